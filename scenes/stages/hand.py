"""The hand: it grasps one object after another, carries it to a tray and lets it go."""

import math

import pygame
from pygame import Vector2

from decoder.classes import FEET
from game.engine import art
from game.engine.motion import Glide, clamp, ease, lerp, span, swell
from game.rules.course import Action, Course
from game.rules.snapshot import Snapshot
from scenes.hud import svg
from scenes.stages.arm import RESTING, arm_shapes
from scenes.stages.arms import SCALE, Arms, mirrored, sides_for, usual_side
from scenes.stages.base import CONSOLE_TOP, blit_faded, scenery
from scenes.stages.effects import Sparkle, draw_glow, glow_image
from scenes.stages.keepsakes import draw_keepsakes
from scenes.stages.limbs import Feet
from scenes.stages.pull import Pull

OBJECTS = ("bottle", "tulip", "rocket", "milkshake", "pencils")
OBJECT, OBJECT_GRIP = (140, 280), Vector2(70, 176)
KEEPSAKE = (36, 72)
SHELF, SHELF_ROOM = Vector2(954, 178), 8  # the middle of the first object that has been moved
OWN_SHELF = pygame.Rect(50, 356, 288, 12)  # for what the player has won
HOME, PICK, DROP = Vector2(860, 430), Vector2(660, 372), Vector2(930, 368)  # of the middle of the right hand's grip
LIFT_PX = 96
SHADOW = Vector2(0, 100)

# An object's `story` is its progress from 0 to 1: the hand reaches, closes, carries, opens and goes back.
REACHED, GRASPED, ARRIVED, RELEASED = 0.2, 0.3, 0.62, 0.76
STORIES_PER_S = 0.42
CATCH_UP_S = 0.55  # commands in quick succession hurry the hand
_WAITS = {Action.CLOSE: (0.0, 0.27), Action.HOLD: (0.4, 0.56), Action.OPEN: (ARRIVED, 0.73)}  # over a step's hits
SLIP_S = 1.4


class Hand:
    """The arm is the one whose movement closes the hand, else the affected one. The room is mirrored for the left."""

    console_top = CONSOLE_TOP

    def __init__(self, first: Snapshot) -> None:
        self._classes = {action: name for name, action in first.actions.items()}
        self._at_work = sides_for(self._classes.get(Action.CLOSE, ""), (usual_side(first),))
        self._side = self._at_work[0] if len(self._at_work) == 1 else usual_side(first)
        self._room = pygame.transform.flip(scenery("workroom"), self._side == "left", False)
        if first.keepsakes:
            shelf = OWN_SHELF.move_to(center=mirrored(Vector2(OWN_SHELF.center), self._side))
            art.fill(self._room, shelf, (211, 167, 114), 4)
            draw_keepsakes(self._room, first.keepsakes, shelf)
        self._arms = Arms(first, self._at_work, self._at_work)
        self._feet = Feet(FEET in first.classes)
        self._objects = [art.picture(f"object_{name}", OBJECT) for name in OBJECTS]
        self._keepsakes = [art.picture(f"object_{name}", KEEPSAKE) for name in OBJECTS]
        self._shadow = art.picture("shadow", (110, 22))
        self._glows = {name: glow_image(name, 320) for name in first.classes}
        self._pull, self._sparkle = Pull(first), Sparkle(first, 150)
        self._total = sum(step.action is Action.CLOSE for step in first.course.steps)
        self._now = first
        self._told = _story(first.course, 0)  # moves at an even pace; `_story` rounds off its starts and stops
        self._story = Glide(self._told, travel_s=0.25)
        self._slip_s = math.inf  # since an order to open came in the middle of carrying

    @staticmethod
    def poster() -> str:
        grip = Vector2(620, 360)
        corner = grip - OBJECT_GRIP * 1.25
        tulip = svg.placed("object_tulip", corner.x, corner.y, 1.25)
        return svg.part("workroom") + arm_shapes(1, grip.x, grip.y, SCALE * 1.25, tulip)

    def update(self, snapshot: Snapshot, dt_s: float, *, reduced_motion: bool) -> None:
        opened = snapshot.commands != self._now.commands and snapshot.command == self._classes.get(Action.OPEN)
        self._slip_s = 0.0 if opened and not snapshot.hit and self._slip_s > SLIP_S else self._slip_s + dt_s
        self._now = snapshot
        self._pull.update(snapshot, dt_s)
        self._sparkle.update(snapshot, dt_s, reduced_motion=reduced_motion)
        behind = _story(snapshot.course, self._pull.now.get(snapshot.course.cue or "", 0.0)) - self._told
        most = max(STORIES_PER_S, behind / CATCH_UP_S) * dt_s
        self._told += clamp(behind, -most, most)
        self._story.follow(self._told, dt_s)
        self._arms.update(self._pull, dt_s, self._at_work)
        self._feet.update(self._pull, dt_s, FEET in snapshot.classes)

    def draw(self, surface: pygame.Surface) -> None:
        whole, story = divmod(self._story.value + 1e-4, 1)
        number, slip = int(whole), swell(self._slip_s / SLIP_S)
        carried, gone = ease(span(story, GRASPED, ARRIVED)), ease(span(story, RELEASED + 0.04, 0.96))
        below = PICK.lerp(DROP, carried)
        held = below - (0, LIFT_PX * math.sin(math.pi * carried) * (1 - slip))
        hand = mirrored(HOME.lerp(held, span(story, 0, REACHED) * (1 - ease(span(story, RELEASED, 1)))), self._side)
        closure = self._closure(story, slip)
        shown = [(number, held, below, 1 - gone), (number + 1, PICK, PICK, ease(span(story, 0.9, 1)))]
        surface.blit(self._room, (0, 0))
        self._draw_shelf(surface, number, gone)
        if cue := self._now.course.cue:
            draw_glow(surface, self._glows[cue], mirrored(held, self._side), self._pull.of(cue))
        self._feet.draw(surface)
        self._arms.draw_behind(surface, hand, closure)
        for which, grip, floor, opacity in shown[: max(0, self._total - number)]:
            shadow = self._shadow.get_rect(center=mirrored(floor + SHADOW, self._side))
            blit_faded(surface, self._shadow, shadow, opacity * (1 - (floor.y - grip.y) / LIFT_PX / 2))
            corner = round(mirrored(grip, self._side)) - OBJECT_GRIP
            blit_faded(surface, self._objects[which % len(OBJECTS)], corner, opacity)
        self._arms.draw_in_front(surface, hand, closure)
        self._sparkle.draw(surface, hand)

    def _closure(self, story: float, slip: float) -> float:
        """How far the fingers are closed at this point of the movement. A pull towards opening loosens them."""
        closing = lerp(RESTING * 0.6, 1, span(story, 0, GRASPED) ** 1.5)
        grasp = lerp(closing, RESTING * 0.6, span(story, ARRIVED, RELEASED))
        opening = self._pull.of(self._classes.get(Action.OPEN))
        return grasp * (1 - 0.75 * slip) * (1 - opening * lerp(1, 0.3, grasp))

    def _draw_shelf(self, surface: pygame.Surface, moved: int, arriving: float) -> None:
        """The objects moved so far. On a full shelf each new one takes the place of the oldest."""
        for number in range(max(0, moved - SHELF_ROOM), moved + 1):
            opacity = {moved: arriving, moved - SHELF_ROOM: 1 - arriving}.get(number, 1.0)
            image = self._keepsakes[number % len(OBJECTS)]
            place = mirrored(SHELF + Vector2(number % SHELF_ROOM * 35, 0), self._side)
            blit_faded(surface, image, image.get_rect(center=place), opacity)


def _story(course: Course, pull: float) -> float:
    """The number of objects moved, plus how far hits and the pull have brought the current one, from 0 to 1."""
    begun = sum(step.action is Action.CLOSE for step in course.steps[: course.index + 1])
    if course.index == len(course.steps):
        return begun
    step = course.steps[course.index]
    return max(0, begun - 1) + lerp(*_WAITS[step.action], (course.step_hits + pull) / step.hits)
