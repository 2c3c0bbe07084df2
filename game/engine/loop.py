"""The fixed-step loop."""

import time
from typing import Protocol

import pygame

from decoder import foreground
from game.engine import display

STEP_S = 1 / 60
MAX_CATCH_UP_S = 0.25  # after a longer stall, the lost time is skipped and not caught up


class Game(Protocol):
    running: bool

    @property
    def steps_per_frame(self) -> int:
        """Updates for each frame drawn. More than 1 leaves processor time for work in the background."""

    def event(self, event: pygame.Event) -> None: ...

    def update(self, dt_s: float) -> None: ...

    def draw(self, surface: pygame.Surface) -> None: ...


def frame(game: Game, steps: int = 1) -> None:
    with foreground.busy():
        for event in pygame.event.get():
            game.event(display.on_canvas(event))
        for _ in range(steps):
            game.update(STEP_S)
        display.show(game.draw)


def run(game: Game) -> None:
    """Update in fixed steps that keep up with the wall clock, and draw once after each batch of them."""
    due_s = time.perf_counter()
    while game.running:
        now_s = time.perf_counter()
        due_s = max(due_s, now_s - MAX_CATCH_UP_S)
        steps = 1 + int(max(0.0, now_s - due_s) / STEP_S)
        frame(game, steps)
        due_s += steps * STEP_S
        time.sleep(max(0.0, due_s + (game.steps_per_frame - 1) * STEP_S - time.perf_counter()))
