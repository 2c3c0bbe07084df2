"""The bathroom: the player's hands reach the hair dryer, lift it, carry it to its outline and let it go."""

import math
from itertools import pairwise

import pygame
from pygame import Vector2

from decoder.classes import FEET, JAW
from game.engine import art, theme
from game.engine.motion import Glide, ease, lerp, span
from game.rules.course import Action, Course
from game.rules.snapshot import Snapshot
from scenes.hud import svg
from scenes.hud.cue import icon
from scenes.stages.arm import arm_shapes
from scenes.stages.arms import SCALE, Arms, mirrored, sides_for, usual_side
from scenes.stages.base import CONSOLE_TOP, blit_faded, scenery
from scenes.stages.effects import Sparkle, draw_glow, glow_image
from scenes.stages.keepsakes import draw_keepsakes
from scenes.stages.limbs import Feet, Reflection
from scenes.stages.pull import Pull

START, DOCK, OUTLINE = Vector2(1105, 630), Vector2(890, 404), Vector2(330, 318)  # of the right hand's grip
DRYER, DRYER_GRIP = (200, 200), Vector2(66, 132)
LAMPS = pygame.Rect(488, 78, 304, 100)
GLASS = pygame.Rect(479, 180, 322, 199)  # the mirror, below the lamps
ROW_PX = 24
SHELF = pygame.Rect(84, 472, 150, 8)
AHEAD = 0.8  # how much of the next hit's way a full pull covers
_STRAINS = {  # how much farther a full pull takes the hand, so that it shows however short a hit's way is
    Action.REACH: Vector2(-34, -44),
    Action.LIFT: Vector2(0, -30),
    Action.CARRY: Vector2(-22, -8),
    Action.RELEASE: Vector2(0, 0),
}
BREEZE: theme.Colour = (112, 176, 214)


class Bathroom:
    """The room is mirrored when the left arm does the reaching."""

    console_top = CONSOLE_TOP

    def __init__(self, first: Snapshot) -> None:
        self._sides = _sides(first)
        self._side = self._sides[0][0] if len(self._sides[0]) == 1 else usual_side(first)
        flipped = self._side == "left"
        self._room = pygame.transform.flip(scenery("bathroom"), flipped, False)
        draw_keepsakes(self._room, first.keepsakes, SHELF.move_to(center=mirrored(Vector2(SHELF.center), self._side)))
        self._dryer = pygame.transform.flip(art.picture("dryer", DRYER), flipped, False)
        self._outline = pygame.transform.flip(art.picture("dryer_outline", DRYER), flipped, False)
        self._arms = Arms(first, [side for sides in self._sides for side in sides], self._sides[0])
        self._reflection, self._feet = Reflection(first, GLASS), Feet(first.course.cue == FEET)
        self._glows = {name: glow_image(name, 300) for name in first.classes}
        self._pull, self._sparkle = Pull(first), Sparkle(first, 150)
        self._course = first.course
        self._shares = [Glide(share, travel_s=0.6) for share in _shares(first.course, 0)]
        self._strains = [Glide(travel_s=0.6) for _ in self._shares]
        self._done_s = self._blown_s = 0.0

    @staticmethod
    def poster() -> str:
        grip = Vector2(660, 350)
        corner = grip - DRYER_GRIP * 1.3
        dryer = svg.placed("dryer", corner.x, corner.y, 1.3)
        return svg.part("bathroom") + arm_shapes(1, grip.x, grip.y, SCALE * 1.2, dryer)

    def update(self, snapshot: Snapshot, dt_s: float, *, reduced_motion: bool) -> None:
        self._course = course = snapshot.course
        self._pull.update(snapshot, dt_s)
        self._sparkle.update(snapshot, dt_s, reduced_motion=reduced_motion)
        pull = self._pull.now.get(course.cue or "", 0.0)
        for index, share in enumerate(_shares(course, AHEAD * pull)):
            self._shares[index].follow(share, dt_s)
            self._strains[index].follow(pull if index == course.index else 0.0, dt_s)
        self._done_s += dt_s if course.completed else 0.0
        self._blown_s += 0.0 if reduced_motion else dt_s
        at_work = self._sides[min(course.index, len(self._sides) - 1)] if self._done_s < 0.7 else ()
        self._arms.update(self._pull, dt_s, at_work)
        self._reflection.update(self._pull, dt_s, course.cue == JAW)
        self._feet.update(self._pull, dt_s, course.cue == FEET)

    def draw(self, surface: pygame.Surface) -> None:
        dryer, hand, closure = self._pose()
        surface.blit(self._room, (0, 0))
        self._reflection.draw(surface)
        for row in range(len(self._shares)):
            self._draw_lamps(surface, row)
        blit_faded(surface, self._outline, self._box(OUTLINE), 1 - self._shares[-1].value)
        if cue := self._course.cue:
            draw_glow(surface, self._glows[cue], mirrored(hand, self._side), self._pull.of(cue))
        self._draw_breeze(surface, dryer)
        self._feet.draw(surface)
        self._arms.draw_behind(surface, mirrored(hand, self._side), closure)
        surface.blit(self._dryer, self._box(dryer))
        self._arms.draw_in_front(surface, mirrored(hand, self._side), closure)
        self._sparkle.draw(surface, mirrored(hand, self._side))

    def _pose(self) -> tuple[Vector2, Vector2, float]:
        """The dryer's grip, the hand's, and how far the hand is closed."""
        reach, lift, carry, release = (shown.value for shown in self._shares)
        reaching, *_, releasing = (strain.value for strain in self._strains)
        moves = [way * strain.value for way, strain in zip(_STRAINS.values(), self._strains, strict=True)]
        dryer = Vector2(lerp(DOCK.x, OUTLINE.x, carry), lerp(DOCK.y, OUTLINE.y - 10, lift) + 10 * release)
        dryer += moves[1] + moves[2]
        hand = dryer + (START - DOCK) * (1 - reach) + moves[0] * span(reach, 1, 0.8)
        held = lerp(0.08 + 0.55 * reaching, 1, ease(span(reach, 0.9, 1)))
        return dryer, hand, held * (1 - 0.7 * release) * (1 - 0.55 * releasing)

    def _box(self, grip: Vector2) -> pygame.Rect:
        middle = mirrored(grip - DRYER_GRIP + Vector2(DRYER) / 2, self._side)
        return pygame.Rect((0, 0), DRYER).move_to(center=round(middle))

    def _draw_breeze(self, surface: pygame.Surface, grip: Vector2) -> None:
        """Once it is held, the dryer blows as hard as the player pulls."""
        length_px = 130 * self._pull.cued * span(self._shares[0].value, 0.95, 1)
        if length_px < 6:
            return
        for stream in (-1, 0, 1):
            points = []
            for step in range(14):
                along = length_px * step / 13 * (1 - 0.2 * abs(stream))
                across = stream * (16 + along * 0.16) + 4 * math.sin(along / 13 - 7 * self._blown_s + stream)
                points.append(mirrored(grip + Vector2(136 + along, -88 + across), self._side))
            for start, end in pairwise(points):
                pygame.draw.aaline(surface, BREEZE, start, end, 3)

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
            blit_faded(surface, lit, place, span(self._shares[row].value * step.hits - lamp, 0.02, 0.99) ** 3)


def _sides(first: Snapshot) -> list[tuple[str, ...]]:
    """The arms at work in each step: the imagined ones, else the affected one, else those that hold the dryer."""
    sides: list[tuple[str, ...]] = []
    for step in first.course.steps:
        sides.append(sides_for(step.cue, sides[-1] if sides and not first.affected_side else (usual_side(first),)))
    return sides


def _shares(course: Course, ahead: float) -> list[float]:
    """How much of each step is done, with `ahead` of the next hit counted in."""
    return [
        (course.step_hits + ahead) / step.hits if index == course.index else float(index < course.index)
        for index, step in enumerate(course.steps)
    ]
