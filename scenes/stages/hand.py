"""The hand: it grasps one object after another, carries it to a tray and lets it go."""

import math

import pygame
from pygame import Vector2

from game.engine import art
from game.engine.motion import Glide, ease, lerp, span, swell
from game.rules.course import Action, Course
from game.rules.snapshot import Snapshot
from scenes.hud import svg
from scenes.stages.arm import RESTING, arm, arm_shapes
from scenes.stages.base import CONSOLE_TOP, blit_faded, scenery

SCALE = 1.3
OBJECTS = ("bottle", "tulip", "rocket", "milkshake", "pencils")
OBJECT, OBJECT_GRIP = (140, 280), Vector2(70, 176)
KEEPSAKE = (36, 72)
SHELF, SHELF_ROOM = Vector2(936, 142), 8
HOME, PICK, DROP = Vector2(400, 340), Vector2(600, 372), Vector2(850, 368)  # of the middle of the grip
LIFT_PX = 96
SHADOW = Vector2(-55, 89)

# One object's story runs from 0 to 1: the hand reaches, closes, carries, opens and goes back.
REACHED, GRASPED, ARRIVED, RELEASED = 0.16, 0.3, 0.62, 0.76
STORIES_PER_S = 0.42
CATCH_UP_S = 0.55  # commands in quick succession hurry the hand
_WAITS = {Action.CLOSE: (0.0, 0.26), Action.HOLD: (0.43, 0.54), Action.OPEN: (ARRIVED, 0.7)}  # over a step's hits
SLIP_S = 1.4


class Hand:
    console_top = CONSOLE_TOP

    def __init__(self, first: Snapshot) -> None:
        self._room = scenery("workroom")
        self._arm = arm(SCALE)
        self._objects = [art.picture(f"object_{name}", OBJECT) for name in OBJECTS]
        self._keepsakes = [art.picture(f"object_{name}", KEEPSAKE) for name in OBJECTS]
        self._shadow = art.picture("shadow", (110, 22))
        self._total = sum(step.action is Action.CLOSE for step in first.course.steps)
        self._commands = first.commands
        self._told = _story(first.course)  # moves at an even pace; `_story` rounds off its starts and stops
        self._story = Glide(self._told, travel_s=0.25)
        self._ordered = Glide(0.0, travel_s=0.5)  # the empty hand's closure, as last commanded
        self._slip_s = math.inf  # since an order to open came in the middle of carrying

    @staticmethod
    def poster() -> str:
        grip = Vector2(640, 350)
        corner = grip - OBJECT_GRIP * 1.25
        tulip = svg.placed("object_tulip", corner.x, corner.y, 1.25)
        return svg.part("workroom") + arm_shapes(1, grip.x, grip.y, SCALE * 1.25, tulip)

    def update(self, snapshot: Snapshot, dt_s: float, *, reduced_motion: bool) -> None:
        order = snapshot.actions.get(snapshot.command or "")
        self._slip_s += dt_s
        if snapshot.commands != self._commands and order is Action.OPEN and not snapshot.hit and self._slip_s > SLIP_S:
            self._slip_s = 0.0
        self._commands = snapshot.commands
        behind = max(0.0, _story(snapshot.course) - self._told)
        self._told += min(behind, max(STORIES_PER_S, behind / CATCH_UP_S) * dt_s)
        self._story.follow(self._told, dt_s)
        self._ordered.follow(RESTING if order is Action.HOLD else 0.0, dt_s)

    def draw(self, surface: pygame.Surface) -> None:
        whole, story = divmod(self._story.value + 1e-6, 1)
        number, slip = int(whole), swell(self._slip_s / SLIP_S)
        carried, gone = ease(span(story, GRASPED, ARRIVED)), ease(span(story, RELEASED + 0.04, 0.96))
        below = PICK.lerp(DROP, carried)
        held = below - (0, LIFT_PX * math.sin(math.pi * carried) * (1 - slip))
        hand = HOME.lerp(held, ease(story / REACHED) * (1 - ease(span(story, RELEASED, 1))))
        grasp = ease(span(story, REACHED * 0.7, GRASPED)) * (1 - ease(span(story, ARRIVED, RELEASED)))
        closure = max(grasp * (1 - 0.75 * slip), self._ordered.value)
        shown = [(number, held, below, 1 - gone), (number + 1, PICK, PICK, ease(span(story, 0.9, 1)))]
        surface.blit(self._room, (0, 0))
        self._draw_shelf(surface, number, gone)
        self._arm.draw_behind(surface, hand, closure)
        for which, grip, floor, opacity in shown[: max(0, self._total - number)]:
            blit_faded(surface, self._shadow, floor + SHADOW, opacity * (1 - (floor.y - grip.y) / LIFT_PX / 2))
            blit_faded(surface, self._objects[which % len(OBJECTS)], round(grip) - OBJECT_GRIP, opacity)
        self._arm.draw_in_front(surface, hand, closure)

    def _draw_shelf(self, surface: pygame.Surface, moved: int, arriving: float) -> None:
        """The objects moved so far. On a full shelf each new one takes the place of the oldest."""
        for number in range(max(0, moved - SHELF_ROOM), moved + 1):
            opacity = {moved: arriving, moved - SHELF_ROOM: 1 - arriving}.get(number, 1.0)
            place = SHELF + Vector2(number % SHELF_ROOM * 35, 0)
            blit_faded(surface, self._keepsakes[number % len(OBJECTS)], place, opacity)


def _story(course: Course) -> float:
    """The objects moved so far, plus the point in the current one's story at which the hand waits."""
    begun = sum(step.action is Action.CLOSE for step in course.steps[: course.index + 1])
    if course.index == len(course.steps):
        return begun
    step = course.steps[course.index]
    return max(0, begun - 1) + lerp(*_WAITS[step.action], course.step_hits / step.hits)
