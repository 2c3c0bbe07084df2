"""The scenarios' pictures, one a file."""

import pygame

from game.engine import art, theme
from game.rules.snapshot import Snapshot
from scenes.stages.backdrop import draw_backdrop


class Plain:
    console_top = 500

    def __init__(self, first: Snapshot) -> None: ...

    def update(self, snapshot: Snapshot, dt_s: float, *, reduced_motion: bool) -> None: ...

    def draw(self, surface: pygame.Surface) -> None:
        draw_backdrop(surface)


STAGES = dict.fromkeys(("training", "bathroom", "highway", "dodge", "hand"), Plain)


def thumbnail(scenario: str, size: tuple[int, int]) -> pygame.Surface:
    return art.rounded(size, theme.ACCENT_SOFT, 12)
