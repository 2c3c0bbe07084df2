"""The window and the fixed-step loop."""

import time
import warnings
from typing import Protocol

import pygame

from game.engine import art, theme

STEP_S = 1 / 60
MAX_CATCH_UP_S = 0.25  # after a longer hiccup the game slips instead of racing


class Game(Protocol):
    running: bool

    @property
    def steps_per_frame(self) -> int:
        """More than 1 draws less often, which leaves the processor to work in the background."""

    def event(self, event: pygame.Event) -> None: ...

    def update(self, dt_s: float) -> None: ...

    def draw(self, surface: pygame.Surface) -> None: ...


def open_window(full_screen: bool = False) -> pygame.Surface:
    """A canvas of fixed size, which SDL scales to the window, mouse positions included."""
    pygame.display.init()
    pygame.font.init()
    pygame.display.set_caption("Mindlane")
    flags = pygame.SCALED | (pygame.FULLSCREEN if full_screen else pygame.RESIZABLE)
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "no fast renderer")
        canvas = pygame.display.set_mode((theme.WIDTH, theme.HEIGHT), flags)
    pygame.display.set_icon(art.picture("logo", (64, 64)))
    return canvas


def desktop_languages() -> list[str]:
    """The codes of the languages that the user chose in the system's settings, best first."""
    return [locale["language"] for locale in pygame.system.get_pref_locales()]


def set_full_screen(wanted: bool) -> None:
    if pygame.display.is_fullscreen() != wanted:
        try:
            with warnings.catch_warnings():
                warnings.filterwarnings("ignore", "re-creating window")
                pygame.display.toggle_fullscreen()
        except pygame.error:  # not every video driver can switch
            open_window(wanted)


def frame(game: Game, steps: int = 1) -> None:
    for event in pygame.event.get():
        game.event(event)
    for _ in range(steps):
        game.update(STEP_S)
    if canvas := pygame.display.get_surface():
        game.draw(canvas)
        pygame.display.flip()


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
