"""The window, and the canvas of fixed size that is scaled into it."""

import os
from collections.abc import Callable
from functools import cache

import pygame

from game.engine import art, theme

SIZE = (theme.WIDTH, theme.HEIGHT)
SMOOTH_UP_TO = 2 * theme.WIDTH  # wider than this, smoothing costs a frame and is hardly seen
DESKTOP_SHARE = 0.9  # the most of a small desktop that the window takes at first


@cache
def canvas() -> pygame.Surface:
    return pygame.Surface(SIZE)


def open_window(full_screen: bool = False) -> pygame.Surface:
    """Open the window and return the canvas. SDL's scaling is not used, since it allows only whole multiples."""
    pygame.display.init()
    pygame.font.init()
    if pygame.display.get_driver() == "x11":  # else SDL goes through OpenGL, which is slow without a graphics card
        os.environ.setdefault("SDL_FRAMEBUFFER_ACCELERATION", "0")
    pygame.display.set_caption("Mindlane")
    desktop = pygame.Rect((0, 0), pygame.display.get_desktop_sizes()[0])
    room = desktop.scale_by(DESKTOP_SHARE)
    if full_screen:
        pygame.display.set_mode(desktop.size, pygame.FULLSCREEN)
    else:
        pygame.display.set_mode(min(SIZE, pygame.Rect((0, 0), SIZE).fit(room).size), pygame.RESIZABLE)
    pygame.display.set_icon(art.picture("logo", (64, 64)))
    return canvas()


def set_full_screen(wanted: bool) -> None:
    if pygame.display.is_fullscreen() == wanted:
        return
    if not wanted:  # X11 ignores a new size that comes with leaving full screen, so leave first
        pygame.display.set_mode(pygame.display.get_window_size(), pygame.RESIZABLE)
    open_window(wanted)


def on_canvas(event: pygame.Event) -> pygame.Event:
    """The event with any mouse position moved from the window to the canvas."""
    if event.type in (pygame.MOUSEMOTION, pygame.MOUSEBUTTONDOWN, pygame.MOUSEBUTTONUP):
        area, (x, y) = _area(), event.pos
        event.pos = (x - area.left) * SIZE[0] // area.width, (y - area.top) * SIZE[1] // area.height
    return event


def show(draw: Callable[[pygame.Surface], object]) -> None:
    """Draw a frame and show it. A window that is just like the canvas is drawn on directly, which saves a copy."""
    window = pygame.display.get_surface()
    if window and window.size == SIZE and window.get_masks() == canvas().get_masks():
        draw(window)
        pygame.display.flip()
    else:
        draw(canvas())
        present()


def present() -> None:
    """Show the canvas as large as fits, with plain bars beside it."""
    window, area = pygame.display.get_surface(), _area()
    if window is None or not window.get_rect().contains(area):
        return
    if area.size != window.size:
        window.fill(theme.INK)
    if area.size == SIZE:
        window.blit(canvas(), area)
    else:
        scale = pygame.transform.smoothscale if area.width <= SMOOTH_UP_TO else pygame.transform.scale
        scale(canvas(), area.size, window.subsurface(area))
    pygame.display.flip()


def _area() -> pygame.Rect:
    area = canvas().get_rect().fit((0, 0), pygame.display.get_window_size())
    return area.move_to(width=max(1, area.width), height=max(1, area.height))


def desktop_languages() -> list[str]:
    """The codes of the languages that the user chose in the system's settings, best first."""
    return [locale["language"] for locale in pygame.system.get_pref_locales()]
