"""The picture and the icon of each class."""

from functools import lru_cache

import pygame

from decoder.classes import KNOWN
from game.engine import art, text, theme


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


def prepare_cue(name: str, size: tuple[int, int]) -> None:
    """Render every frame now."""


def draw_cue(
    surface: pygame.Surface, name: str, box: pygame.typing.RectLike, time_s: float, *, dim: bool = False
) -> None:
    box = pygame.Rect(box)
    image = icon(name, min(box.size))
    surface.blit(image, image.get_rect(center=box.center))
