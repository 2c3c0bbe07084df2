"""SVG art and the shapes that every screen uses, rendered once and cached."""

import io
from functools import lru_cache

import pygame

import assets
from game.engine import theme

TINT = b"#ff00ff"  # stands, in an SVG file, for the colour chosen when it is drawn


@lru_cache(maxsize=256)
def picture(name: str, size: tuple[int, int], tint: theme.Colour | None = None) -> pygame.Surface:
    """`assets/art/<name>.svg`, as large as fits in `size`. The surface is shared: do not draw on it."""
    source = (assets.FOLDER / "art" / f"{name}.svg").read_bytes()
    if tint:
        source = source.replace(TINT, b"#%02x%02x%02x" % tint)
    return pygame.image.load_sized_svg(io.BytesIO(source), size).convert_alpha()


@lru_cache(maxsize=256)
def rounded(size: tuple[int, int], colour: theme.Colour, radius: int, alpha: int = 255) -> pygame.Surface:
    """A rounded rectangle with smooth corners."""
    width, height = max(1, size[0]), max(1, size[1])
    radius = min(radius, width // 2, height // 2)
    shape = f'<rect width="{width}" height="{height}" rx="{radius}" fill="rgb{colour}" opacity="{alpha / 255}"/>'
    source = f'<svg width="{width}" height="{height}">{shape}</svg>'.replace(", ", ",")
    return pygame.image.load_sized_svg(io.BytesIO(source.encode()), (width, height)).convert_alpha()


def fill(
    surface: pygame.Surface, box: pygame.typing.RectLike, colour: theme.Colour, radius: int = theme.RADIUS
) -> None:
    box = pygame.Rect(box)
    surface.blit(rounded(box.size, colour, radius), box)


def card(surface: pygame.Surface, box: pygame.typing.RectLike, colour: theme.Colour = theme.CARD) -> None:
    """A raised panel."""
    box = pygame.Rect(box)
    surface.blit(_raised(box.size, colour), box.move(-1, 0))


@lru_cache(maxsize=64)
def _raised(size: tuple[int, int], colour: theme.Colour) -> pygame.Surface:
    """A panel and its shadow as one picture, which halves the time to draw them."""
    width, height = size
    image = pygame.Surface((width + 2, height + 4), pygame.SRCALPHA)
    image.blit(rounded.__wrapped__((width + 2, height + 2), theme.INK, theme.RADIUS + 1, 22), (0, 2))
    image.blit(rounded.__wrapped__(size, colour, theme.RADIUS), (1, 0))
    return image


def bar(surface: pygame.Surface, box: pygame.typing.RectLike, share: float, colour: theme.Colour) -> None:
    """A horizontal bar filled to `share`, from 0 to 1."""
    box = pygame.Rect(box)
    fill(surface, box, theme.LINE, box.height // 2)
    filled = round(box.width * min(1.0, max(0.0, share)))
    surface.blit(rounded(box.size, colour, box.height // 2), box, (0, 0, filled, box.height))
