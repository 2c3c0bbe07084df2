"""A short, slow shower of paper."""

import math
import random
from dataclasses import dataclass

import pygame

from decoder.classes import KNOWN
from game.engine import theme
from game.engine.motion import ease, span

LIFE_S = 3.2
PIECES = 90
DRAG_S = 0.4
FALL_PX_PER_S = 120


@dataclass(frozen=True)
class _Piece:
    throw: pygame.Vector2  # how far the burst carries it, in pixels
    colour: theme.Colour
    size: float
    spin: float  # radians a second


class Confetti:
    """Bursts when made, drifts down and is gone after `LIFE_S`. It stays `within` a box, to keep clear of text."""

    def __init__(self, within: pygame.typing.RectLike = (0, 0, theme.WIDTH, theme.HEIGHT), seed: int = 0) -> None:
        chance = random.Random(seed)
        colours = [theme.GOLD, theme.CARD, *map(theme.class_colour, KNOWN[:6])]
        self._box = pygame.Rect(within)
        self._reach = pygame.Vector2(self._box.width / theme.WIDTH, self._box.height / theme.HEIGHT)
        self._age_s = 0.0
        self._pieces = [
            _Piece(
                pygame.Vector2(chance.gauss(0, 260), chance.uniform(-390, -40)),
                chance.choice(colours),
                chance.uniform(5, 9),
                chance.choice((-1, 1)) * chance.uniform(2, 5),
            )
            for _ in range(round(PIECES * math.sqrt(self._reach.x)))
        ]

    @property
    def done(self) -> bool:
        return self._age_s >= LIFE_S

    def update(self, dt_s: float) -> None:
        self._age_s += dt_s

    def draw(self, surface: pygame.Surface) -> None:
        if self.done:
            return
        age_s = self._age_s
        thrown = 1 - math.exp(-age_s / DRAG_S)
        scale = ease(age_s / 0.2) * (1 - span(age_s, LIFE_S - 0.8, LIFE_S))
        surface.set_clip(self._box)
        for piece in self._pieces:
            turn = piece.spin * age_s + piece.size * 9
            drift = (12 * math.sin(turn), FALL_PX_PER_S * age_s * piece.size / 7)
            centre = self._box.center + (piece.throw * thrown + drift).elementwise() * self._reach
            along = pygame.Vector2(piece.size * scale, 0).rotate_rad(turn)
            across = along.rotate(90) * (0.4 + 0.25 * math.cos(turn * 1.7))
            corners = [
                centre + along + across,
                centre + along - across,
                centre - along - across,
                centre - along + across,
            ]
            pygame.draw.polygon(surface, piece.colour, corners)
            pygame.draw.aalines(surface, piece.colour, True, corners)
        surface.set_clip(None)
