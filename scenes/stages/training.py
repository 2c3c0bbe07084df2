"""Free practice: a balloon for each class rises while it is imagined, and the imagined hand or the feet move."""

import math

import pygame

from decoder.classes import FEET, STANDARD
from game.engine import art, theme
from game.engine.motion import Glide, approach, lerp
from game.rules.snapshot import Snapshot
from scenes.hud import svg
from scenes.hud.cue import icon
from scenes.stages.arms import Arms
from scenes.stages.backdrop import draw_backdrop
from scenes.stages.base import CONSOLE_TOP, blit_faded, scenery
from scenes.stages.limbs import Feet
from scenes.stages.pull import Pull, lead

BALLOON = (140, 200)
LOWEST, HIGHEST = 310, 76  # of a balloon's top
SPACING = 190
DETECTED_S = 1.5  # how long a command keeps its balloon lit


class Training:
    console_top = CONSOLE_TOP

    def __init__(self, first: Snapshot) -> None:
        scenery("backdrop")
        self._heights = {name: Glide(travel_s=0.9) for name in first.classes}
        self._glows = dict.fromkeys(first.classes, 0.0)
        self._balloons = {name: _balloon(name) for name in first.classes}
        self._halo = art.picture("halo", (220, 220))
        self._flame = art.picture("balloon_flame", BALLOON)
        self._pull, self._arms = Pull(first), Arms(first)
        self._feet = Feet(FEET in first.classes)
        self._commands = first.commands
        self._drift_s, self._command_s = 0.0, math.inf

    @staticmethod
    def poster() -> str:
        shapes = svg.part("backdrop")
        for index, (name, top) in enumerate(zip(STANDARD, (230, 90, 260, 170), strict=True)):
            left, colour = 272 + index * SPACING, theme.class_colour(name)
            shapes += svg.placed("balloon", left, top, 1.2, colour)
            shapes += svg.placed(f"class_{name}", left + 46, top + 42, 1.2, colour)
        return shapes

    def update(self, snapshot: Snapshot, dt_s: float, *, reduced_motion: bool) -> None:
        self._drift_s += 0.0 if reduced_motion else dt_s
        self._command_s = 0.0 if snapshot.commands != self._commands else self._command_s + dt_s
        self._commands = snapshot.commands
        self._pull.update(snapshot, dt_s)
        self._arms.update(self._pull, dt_s)
        self._feet.update(self._pull, dt_s, FEET in snapshot.classes)
        for name, height in self._heights.items():
            detected = name == snapshot.command and self._command_s < DETECTED_S
            height.follow(max(0.5 * lead(snapshot, name) + 0.5 * self._pull.now[name], 0.85 if detected else 0), dt_s)
            self._glows[name] = approach(self._glows[name], detected, dt_s, 0.25)

    def draw(self, surface: pygame.Surface) -> None:
        draw_backdrop(surface)
        spacing = min(SPACING, theme.WIDTH // (len(self._heights) + 1))
        for index, (name, height) in enumerate(self._heights.items()):
            left = theme.WIDTH // 2 + round((index - (len(self._heights) - 1) / 2) * spacing) - BALLOON[0] // 2
            top = round(lerp(LOWEST, HIGHEST, height.value) + 4 * math.sin(self._drift_s * 0.9 + index * 1.7))
            blit_faded(surface, self._halo, (left - 40, top - 40), self._glows[name])
            blit_faded(surface, self._flame, (left, top), min(1.0, 2 * self._pull.of(name) + self._glows[name]))
            surface.blit(self._balloons[name], (left, top))
        self._feet.draw(surface)
        self._arms.draw_behind(surface)
        self._arms.draw_in_front(surface)


def _balloon(name: str) -> pygame.Surface:
    image = art.picture("balloon", BALLOON, theme.class_colour(name)).copy()
    image.blit(icon(name, 64), (38, 35))
    return image
