"""An arm that reaches in from the left, thumb up, and closes round whatever is drawn between its two layers."""

from functools import cache

import pygame

from game.engine.motion import clamp
from scenes.hud import svg
from scenes.hud.hand_model import GRIP, OPEN, RELAXED, layers

FRAMES = 17
RESTING = 0.25  # the closure at which the hand is relaxed
GRIP_FROM_WRIST = 90  # in the hand model's units, as is REACH
REACH = 125  # no part of the hand is farther than this from the middle of its grip
SLEEVE = (360, 130)


def arm_shapes(closure: float, x: float, y: float, scale: float, held: str = "") -> str:
    """The whole arm as SVG, with the middle of its grip at (x, y)."""
    back, front = _hand_shapes(closure, x, y, scale)
    sleeve = svg.placed("sleeve", x - (SLEEVE[0] + GRIP_FROM_WRIST + 17) * scale, y - SLEEVE[1] / 2 * scale, scale)
    return back + sleeve + held + front


def _hand_shapes(closure: float, x: float, y: float, scale: float) -> tuple[str, str]:
    if closure < RESTING:
        pose = OPEN.towards(RELAXED, closure / RESTING)
    else:
        pose = RELAXED.towards(GRIP, (closure - RESTING) / (1 - RESTING))
    transform = f"translate({x} {y}) rotate(90) scale({-scale} {scale}) translate(0 {GRIP_FROM_WRIST})"
    back, front = layers(pose)
    return svg.group(transform, back), svg.group(transform, front)


class Arm:
    """`closure` runs from 0 (spread) to 1 (gripping); `at` is the middle of the grip."""

    def __init__(self, scale: float) -> None:
        self._half_px = half = round(REACH * scale)
        self._frames = [
            [svg.sprite(layer, (2 * half, 2 * half)) for layer in _hand_shapes(frame / (FRAMES - 1), half, half, scale)]
            for frame in range(FRAMES)
        ]
        self._wrist_px = round((GRIP_FROM_WRIST + 17) * scale)
        self._sleeve = svg.render(
            svg.placed("sleeve", 0, 0, scale), (round(SLEEVE[0] * scale), round(SLEEVE[1] * scale))
        )

    def draw_behind(self, surface: pygame.Surface, at: pygame.Vector2, closure: float) -> None:
        self._draw_layer(surface, at, closure, 0)
        surface.blit(self._sleeve, self._sleeve.get_rect(midright=(round(at.x) - self._wrist_px, round(at.y))))

    def draw_in_front(self, surface: pygame.Surface, at: pygame.Vector2, closure: float) -> None:
        self._draw_layer(surface, at, closure, 1)

    def _draw_layer(self, surface: pygame.Surface, at: pygame.Vector2, closure: float, layer: int) -> None:
        frame = self._frames[round(clamp(closure) * (FRAMES - 1))]
        frame[layer].draw(surface, at.x - self._half_px, at.y - self._half_px)


@cache
def arm(scale: float) -> Arm:
    return Arm(scale)
