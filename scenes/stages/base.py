"""What every stage is to the play view."""

from typing import Protocol

import pygame

from game.rules.snapshot import Snapshot

CONSOLE_TOP = 500  # the action is staged just above this line


class Stage(Protocol):
    """One scenario's moving picture. It is made from a run's first snapshot and fills the canvas."""

    console_top: int

    def update(self, snapshot: Snapshot, dt_s: float, *, reduced_motion: bool) -> None: ...

    def draw(self, surface: pygame.Surface) -> None: ...
