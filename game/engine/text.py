"""Drawing text in the one typeface, Noto Sans, which pygame_gui ships."""

import importlib.util
from functools import cache, lru_cache
from pathlib import Path
from typing import Literal

import pygame

from game.engine import theme

Align = Literal["left", "center", "right"]
SMALLEST = 13
LINE_SPACING = 1.35
LARGE_SCALE, LARGE_MOST_PX = 1.3, 7  # larger text grows by this factor, but by no more than so many pixels
LARGE_LINE_SPACING = 1.2
_large = False


def set_large(wanted: bool) -> None:
    """Make all text larger, each as far as its box allows."""
    global _large
    _large = wanted


def shown_size(size: int) -> int:
    """The size that text asked for at `size` has where there is room. Tiny labels inside drawings do not grow."""
    return min(round(size * LARGE_SCALE), size + LARGE_MOST_PX) if _large and size >= SMALLEST else size


def font_path(bold: bool) -> Path:
    package = importlib.util.find_spec("pygame_gui")
    if package is None or package.origin is None:
        raise ModuleNotFoundError("pygame_gui")
    return Path(package.origin).parent / "data" / f"NotoSans-{'Bold' if bold else 'Regular'}.ttf"


@cache
def font(size: int, bold: bool = False) -> pygame.Font:
    pygame.font.init()
    return pygame.Font(font_path(bold), size)


def width_of(text: str, size: int, bold: bool = False) -> int:
    """Pixels that `text` takes on one line, for a box that grows with it."""
    return _width(text, shown_size(size), bold)


def write(
    surface: pygame.Surface,
    text: str,
    box: pygame.typing.RectLike,
    size: int = theme.BODY,
    colour: theme.Colour = theme.INK,
    *,
    bold: bool = False,
    align: Align = "left",
    middle: bool = False,
) -> pygame.Rect:
    """Draw `text` inside `box`, wrapped, from its top or in its `middle`. Return the area used.

    Text that is too long shrinks, and as a last resort is cut short with an ellipsis.
    """
    box = pygame.Rect(box)
    image, rise_px = _render(text, box.size, size, shown_size(size), colour, bold, align)
    area = image.get_rect(**{{"left": "left", "center": "centerx", "right": "right"}[align]: _edge(box, align)})
    area.top = box.centery - area.height // 2 if middle else box.top - rise_px
    surface.blit(image, area)
    return area


def fit(text: str, room: tuple[int, int], size: int, bold: bool) -> tuple[int, list[str], bool]:
    """The largest size up to `size` at which `text` fits in `room`, its lines, and whether it had to be cut."""
    for tried in range(size, min(size, SMALLEST) - 1, -1):
        lines = _wrap(text, font(tried, bold), room[0])
        most = max(1, (room[1] + tried // 3) // round(tried * LINE_SPACING))
        if len(lines) <= most:
            return tried, lines, False
    return tried, [*lines[: most - 1], lines[most - 1][:-2] + "…"], True


def enlarge(text: str, room: tuple[int, int], size: int, largest: int, bold: bool) -> tuple[int, list[str]] | None:
    """The largest size above `size` at which `text` fits in `room` with no word broken, and its lines."""
    words = text.replace("\0", "").split()
    for tried in range(largest, size, -1):
        face = font(tried, bold)
        lines = _wrap(text, face, room[0])
        height = tried + (len(lines) - 1) * round(tried * LARGE_LINE_SPACING)
        if height <= room[1] and all(face.size(word)[0] <= room[0] for word in words):
            return tried, lines
    return None


@lru_cache(maxsize=256)
def _width(text: str, size: int, bold: bool) -> int:
    return font(size, bold).size(text.replace("\0", ""))[0]


def _edge(box: pygame.Rect, align: Align) -> int:
    return {"left": box.left, "center": box.centerx, "right": box.right}[align]


def _wrap(text: str, face: pygame.Font, width: int) -> list[str]:
    lines = []
    for paragraph in text.replace("\0", "").split("\n"):
        line = ""
        for word in paragraph.split(" "):
            if line and face.size(f"{line} {word}")[0] > width:
                lines.append(line)
                line = ""
            line = f"{line} {word}" if line else word
            while len(line) > 1 and face.size(line)[0] > width:
                cut = max(1, len(face.metrics(line)) * width // face.size(line)[0] - 1)
                lines.append(line[:cut])
                line = line[cut:]
        lines.append(line)
    return lines


@lru_cache(maxsize=512)
def _render(
    text: str, room: tuple[int, int], size: int, largest: int, colour: theme.Colour, bold: bool, align: Align
) -> tuple[pygame.Surface, int]:
    """The text's image, and how far to raise it so that larger letters stay inside the box."""
    if larger := enlarge(text, room, size, largest, bold):
        size, lines = larger
        step, rise_px = round(size * LARGE_LINE_SPACING), round(size * 0.28)
    else:
        size, lines, _ = fit(text, room, size, bold)
        step, rise_px = round(size * LINE_SPACING), 0
    images = [font(size, bold).render(line or " ", True, colour) for line in lines]
    width = max(image.get_width() for image in images)
    sheet = pygame.Surface((width, step * (len(images) - 1) + images[-1].get_height()), pygame.SRCALPHA)
    for row, image in enumerate(images):
        spare = width - image.get_width()
        sheet.blit(image, ({"left": 0, "center": spare // 2, "right": spare}[align], row * step))
    return sheet, rise_px
