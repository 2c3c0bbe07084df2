"""The bathroom: a hand reaches the hair dryer, lifts it, carries it to its outline and lets it go."""

import pygame
from pygame import Vector2

from game.engine import art, theme
from game.engine.motion import Glide, ease, lerp, span
from game.rules.course import Course
from game.rules.snapshot import Snapshot
from scenes.hud import svg
from scenes.hud.cue import icon
from scenes.stages.arm import arm, arm_shapes
from scenes.stages.base import CONSOLE_TOP, blit_faded, scenery

SCALE = 0.9
START, DOCK, OUTLINE = Vector2(230, 404), Vector2(890, 404), Vector2(330, 318)  # of the middle of the grip
DRYER, DRYER_GRIP = (200, 200), Vector2(66, 132)
LAMPS = pygame.Rect(488, 78, 304, 100)
ROW_PX = 24


class Bathroom:
    console_top = CONSOLE_TOP

    def __init__(self, first: Snapshot) -> None:
        self._room = scenery("bathroom")
        self._arm = arm(SCALE)
        self._dryer = art.picture("dryer", DRYER)
        self._outline = art.picture("dryer_outline", DRYER)
        self._course = first.course
        self._shares = [Glide(share, travel_s=0.8) for share in _shares(first.course)]
        self._done_s = 0.0

    @staticmethod
    def poster() -> str:
        grip = Vector2(690, 340)
        corner = grip - DRYER_GRIP * 1.3
        dryer = svg.placed("dryer", corner.x, corner.y, 1.3)
        return svg.part("bathroom") + arm_shapes(1, grip.x, grip.y, SCALE * 1.3, dryer)

    def update(self, snapshot: Snapshot, dt_s: float, *, reduced_motion: bool) -> None:
        self._course = snapshot.course
        for shown, share in zip(self._shares, _shares(snapshot.course), strict=True):
            shown.follow(share, dt_s)
        self._done_s += dt_s if snapshot.course.completed else 0.0

    def draw(self, surface: pygame.Surface) -> None:
        reach, lift, carry, release = (shown.value for shown in self._shares)
        dryer = Vector2(lerp(DOCK.x, OUTLINE.x, carry), lerp(DOCK.y, OUTLINE.y - 10, lift) + 10 * release)
        hand = dryer + (START - DOCK) * (1 - reach) - (170 * ease(span(self._done_s, 0.6, 1.7)), 0)
        closure = lerp(0.15, 1, ease(span(reach, 0.93, 1))) * (1 - release)
        surface.blit(self._room, (0, 0))
        for row in range(len(self._shares)):
            self._draw_lamps(surface, row)
        blit_faded(surface, self._outline, OUTLINE - DRYER_GRIP, 1 - release)
        self._arm.draw_behind(surface, hand, closure)
        surface.blit(self._dryer, round(dryer) - DRYER_GRIP)
        self._arm.draw_in_front(surface, hand, closure)

    def _draw_lamps(self, surface: pygame.Surface, row: int) -> None:
        step, middle = self._course.steps[row], LAMPS.top + 14 + row * ROW_PX
        if row == self._course.index:
            art.fill(surface, (LAMPS.left + 2, middle - 12, LAMPS.width - 4, ROW_PX), theme.CARD, 12)
        surface.blit(icon(step.cue, 20), (LAMPS.left + 5, middle - 10))
        pitch = min(27, (LAMPS.width - 36) / step.hits)
        size = (min(18, int(pitch) - 1),) * 2
        unlit, lit = art.picture("lamp_off", size), art.picture("lamp_on", size, theme.class_colour(step.cue))
        for lamp in range(step.hits):
            place = unlit.get_rect(center=(LAMPS.left + 31 + pitch * (lamp + 0.5), middle))
            surface.blit(unlit, place)
            blit_faded(surface, lit, place, span(self._shares[row].value * step.hits - lamp, 0.02, 0.9))


def _shares(course: Course) -> list[float]:
    """How much of each step is done."""
    return [
        course.step_hits / step.hits if index == course.index else float(index < course.index)
        for index, step in enumerate(course.steps)
    ]
