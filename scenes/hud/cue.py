"""The picture and the icon of each class."""

from functools import lru_cache

import pygame

from decoder.classes import KNOWN
from game.engine import art, text, theme
from scenes.hud import svg
from scenes.hud.figures import FIGURES, OWN_CLASS

REELS_KEPT = 16  # each is one class at one size: about 2 MB in the play view, 20 MB at 400 pixels square
PANEL_RADIUS = 12
DIM_ALPHA = 140


@lru_cache(maxsize=128)
def icon(name: str, size_px: int) -> pygame.Surface:
    """The class's round icon in its colour. A lab's own class shows its initials. The surface is shared."""
    image = art.picture(f"class_{name if name in KNOWN else 'own'}", (size_px, size_px), theme.class_colour(name))
    if name not in KNOWN:
        image = image.copy()
        words = name.replace("_", " ").split() or ["?"]
        initials = (words[0][0] + words[-1][0]).upper() if len(words) > 1 else words[0][:2].capitalize()
        letters = text.font(max(6, round(size_px * 0.42)), True).render(initials, True, theme.CARD)
        image.blit(letters, letters.get_rect(center=image.get_rect().center))
    return image


def draw_cue(
    surface: pygame.Surface, name: str, box: pygame.typing.RectLike, time_s: float | None, *, dim: bool = False
) -> None:
    """Fill `box` with the class's picture as it is `time_s` into its loop, or still. `dim` stills and pales it."""
    box = pygame.Rect(box)
    if min(box.size) < 1:
        return
    figure = FIGURES.get(name, OWN_CLASS)
    frame = figure.still
    if time_s is not None and not dim:
        frame = figure.reel[int(time_s / figure.loop_s * len(figure.reel)) % len(figure.reel)]
    art.fill(surface, box, theme.mix(theme.class_colour(name), theme.CARD, 0.84), PANEL_RADIUS)
    _frame(name, box.size, frame).draw(surface, *box.topleft)
    if name not in FIGURES:
        badge = icon(name, max(1, round(min(box.size) * 0.36)))
        surface.blit(badge, badge.get_rect(center=box.center))
    if dim:
        surface.blit(art.rounded(box.size, theme.PAPER, PANEL_RADIUS, DIM_ALPHA), box)


def prepare_cue(name: str, size: tuple[int, int]) -> None:
    """Render the class's frames at this size now. Otherwise each is rendered when it is first drawn."""
    for frame in FIGURES.get(name, OWN_CLASS).reel:
        _frame(name, size, frame)


@lru_cache(maxsize=REELS_KEPT)
def _reel(name: str, size: tuple[int, int]) -> dict[int, svg.Sprite]:
    return {}


def _frame(name: str, size: tuple[int, int], frame: int) -> svg.Sprite:
    rendered = _reel(name, size)
    if frame not in rendered:
        figure = FIGURES.get(name, OWN_CLASS)
        scale = min(size[0] / figure.room[0], size[1] / figure.room[1])
        shapes = svg.tinted(figure.draw(frame), theme.class_colour(name))
        placed = svg.group(f"translate({size[0] / 2} {size[1] / 2}) scale({scale})", shapes)
        rendered[frame] = svg.sprite(placed, size)
    return rendered[frame]
