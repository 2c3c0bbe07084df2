"""The player's racing car and the ghosts."""

import math
from functools import lru_cache

import pygame
from pygame import Vector2

from game.engine import art, text, theme
from game.engine.motion import clamp, span
from scenes.hud import svg
from scenes.stages.base import blit_faded
from scenes.stages.race.camera import FARTHEST_M
from scenes.stages.race.shapes import Edge
from scenes.stages.race.sprites import scalable

CAR = (190, 130)
FRAME = (230, 170)
FOOT = Vector2(115, 150)  # where the wheels meet the road, in a frame
HEIGHT_M = 1.52
LEANS, LEAN_DEGREES = 12, 6.0
EXHAUSTS = (Vector2(-15, -20), Vector2(15, -20))
GHOST_OPACITY = 0.6


class RacingCar:
    def __init__(self, paint: theme.Colour) -> None:
        self._frames = _frames(paint)
        self._brakes, self._dust = art.picture("race_brakes", CAR), scalable("race_dust", px=60)
        self._flame = scalable("race_flame", px=90)

    def draw(
        self, surface: pygame.Surface, foot: Vector2, lean: float, thrust: float, braking: float, time_s: float
    ) -> None:
        """`lean` runs from -1 to 1, `thrust` and `braking` from 0 to 1. `time_s` moves the flames and the dust."""
        lean = clamp(lean, -1, 1)
        surface.blit(self._frames[round((lean + 1) * LEANS)], foot - FOOT)
        tilt = lean * LEAN_DEGREES
        if braking > 0.02:
            brakes = pygame.transform.rotate(self._brakes, -tilt)
            blit_faded(surface, brakes, brakes.get_rect(center=foot + Vector2(0, -61).rotate(tilt)), braking)
            for puff in range(6):
                age = (time_s * 0.9 + puff / 6) % 1
                at = foot + Vector2((1 if puff % 2 else -1) * (84 + 46 * age), 6 - 8 * age)
                self._dust.draw(surface, (at.x, at.y), 18 + 30 * age, braking * math.sin(math.pi * age))
        for exhaust in EXHAUSTS if thrust > 0.03 else ():
            for puff in (2, 1, 0):
                size_px = thrust * (58 - 12 * puff) * (1 + 0.05 * math.sin(time_s * 9 + puff))
                at = foot + (exhaust + Vector2(exhaust.x * 0.4, 14) * puff * thrust).rotate(tilt)
                self._flame.draw(surface, (at.x, at.y + size_px / 2), size_px, 1 - 0.3 * puff)


class Ghost:
    """A see-through car in its own lane, with its name over it."""

    def __init__(self, name: str, paint: theme.Colour, lane_m: float) -> None:
        self._car, self._lane_m = scalable("race_car", paint, px=200), lane_m
        self._label = art.rounded((text.width_of(name, 14, True) + 22, 24), theme.INK, 12, 190).copy()
        text.write(self._label, name, self._label.get_rect(), 14, theme.CARD, bold=True, align="center", middle=True)

    def draw(self, surface: pygame.Surface, edge: Edge) -> None:
        opacity = span(edge.depth_m, 4.2, 5.8) * span(edge.depth_m, FARTHEST_M * 0.8, FARTHEST_M * 0.5)
        self._car.draw(surface, edge.point(self._lane_m), HEIGHT_M * edge.scale, GHOST_OPACITY * opacity)
        x, y = edge.point(self._lane_m, HEIGHT_M)
        blit_faded(
            surface, self._label, self._label.get_rect(midbottom=(x, y - 4)), opacity * span(edge.depth_m, 45, 30)
        )


@lru_cache(maxsize=2)
def _frames(paint: theme.Colour) -> list[pygame.Surface]:
    car = svg.placed("race_car", -CAR[0] / 2, -126, tint=paint)
    turns = (f"translate({svg.point(FOOT)}) rotate({LEAN_DEGREES * step / LEANS})" for step in range(-LEANS, LEANS + 1))
    return [svg.render(svg.group(turn, car), FRAME) for turn in turns]
