"""The player's feet and jaw in a scene. Unlike a cue's picture, they move only as far as they are imagined."""

import math

import pygame

from decoder.classes import FEET, JAW
from game.engine import art, theme
from game.engine.motion import Glide, approach, lerp
from game.rules.snapshot import Snapshot
from scenes.hud import svg
from scenes.hud.figures import FIGURES
from scenes.stages.arm import CLOTH
from scenes.stages.base import blit_faded
from scenes.stages.pull import Pull

TURNS_PER_S = 1.1  # of the pedals, under a full pull
FOOT, FOOT_FROM_MIDDLE_PX, FOOT_TOP, STROKE_PX = (110, 260), 338, 548, 30


class Feet:
    """Both feet from the player's own point of view. They pedal at the lower edge of the canvas while `in_use`."""

    def __init__(self, in_use: bool) -> None:
        right = art.picture("own_foot", FOOT, theme.class_colour(FEET))
        self._images = {1: right, -1: pygame.transform.flip(right, True, False)}
        self._shown = Glide(float(in_use), travel_s=0.7)
        self._turns = self._pull = 0.0

    def update(self, pull: Pull, dt_s: float, in_use: bool) -> None:
        self._shown.follow(in_use, dt_s)
        self._pull = pull.of(FEET)
        self._turns += TURNS_PER_S * self._pull * dt_s

    def draw(self, surface: pygame.Surface) -> None:
        for side, image in self._images.items():
            raised_px = STROKE_PX * math.sqrt(self._pull) * (1 + side * math.sin(math.tau * self._turns))
            top = round(lerp(theme.HEIGHT, FOOT_TOP - raised_px, self._shown.value))
            surface.blit(image, image.get_rect(midtop=(theme.WIDTH // 2 + side * FOOT_FROM_MIDDLE_PX, top)))


class Reflection:
    """The player's face in a mirror's `glass`, while a step asks for the jaw. The mouth opens with the pull."""

    def __init__(self, first: Snapshot, glass: pygame.Rect) -> None:
        face = FIGURES[JAW]
        place = f"translate({glass.width / 2} {glass.height / 2}) scale({glass.height / face.room[1]})"
        opening = range(face.still + 1) if JAW in first.classes else ()
        self._frames = [svg.sprite(svg.group(place, svg.tinted(face.draw(at), CLOTH)), glass.size) for at in opening]
        self._glass, self._opacity, self._pull = glass, float(first.course.cue == JAW), 0.0

    def update(self, pull: Pull, dt_s: float, in_use: bool) -> None:
        self._opacity, self._pull = approach(self._opacity, in_use, dt_s, 0.15), pull.of(JAW)

    def draw(self, surface: pygame.Surface) -> None:
        if self._frames:
            frame = self._frames[round(self._pull * (len(self._frames) - 1))]
            blit_faded(surface, frame.image, self._glass.move(frame.corner), self._opacity)
