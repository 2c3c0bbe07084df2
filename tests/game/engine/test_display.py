import pygame
import pytest

from game.engine import display, theme


@pytest.mark.parametrize(
    ("size", "picture"),
    [
        ((1280, 720), (0, 0, 1280, 720)),
        ((640, 480), (0, 60, 640, 360)),
        ((2000, 1080), (40, 0, 1920, 1080)),
        ((3840, 2160), (0, 0, 3840, 2160)),
    ],
)
def test_the_canvas_fills_any_window_and_the_mouse_follows(size, picture):
    canvas, picture = display.open_window(), pygame.Rect(picture)
    window = pygame.display.set_mode(size, pygame.RESIZABLE)
    canvas.fill("white")
    canvas.fill("red", (960, 540, 320, 180))
    display.present()
    assert window.get_at(picture.move(-2, -2).bottomright).g < 5
    assert window.get_at(picture.move(2, 2).topleft).g > 250
    assert picture.size == size or window.get_at((0, 0))[:3] == theme.INK
    click = pygame.Event(pygame.MOUSEBUTTONDOWN, pos=picture.center, button=1)
    assert display.on_canvas(click).pos == (640, 360)
