"""The track cut into short slices, each with its bend, height and what stands beside it."""

import random
from dataclasses import dataclass
from functools import cached_property

from game.engine import theme
from game.engine.motion import ease, lerp
from game.rules.course import Action, CourseStep
from game.rules.track import STRAIGHT, Track
from scenes.stages.race.looks import BOAT, Look

SLICE_M = 2.5
BEFORE, AFTER = 6, 110  # slices before the start and past the finish
TURNS = {Action.LEFT: -1, Action.RIGHT: 1}
BEND_RADIUS_M = 62.0
SLOPE = 0.11
EASING_M = 18.0  # over which a bend or a slope builds up
SHORE_M = 13.0
SIGN_M = 6.0


@dataclass(frozen=True)
class RoadsideThing:
    """A picture on the ground, `side_m` to the right of the road's middle."""

    art: str
    height_m: float
    side_m: float
    tint: theme.Colour | None = None
    mirrored: bool = False


@dataclass(frozen=True)
class Slice:
    """`section` is -1 before the start, and the number of sections past the finish. Values hold at its near edge."""

    section: int
    step: CourseStep
    opens: bool  # whether it is the first slice of its section
    curvature: float  # radians a metre, to the right
    heading: float
    height_m: float
    shore_m: float
    things: tuple[RoadsideThing, ...]

    @cached_property
    def in_tunnel(self) -> bool:
        return self.step.action is Action.LIGHTS


class Ribbon:
    def __init__(self, track: Track, look: Look) -> None:
        self.slices: list[Slice] = []
        self.finish = len(track.steps)
        dice = random.Random(str(track.steps))
        heading = height_m = 0.0
        steps, lengths_m = (STRAIGHT, *track.steps, STRAIGHT), (BEFORE * SLICE_M, *track.lengths_m, AFTER * SLICE_M)
        for section, (step, length_m) in enumerate(zip(steps, lengths_m, strict=True), -1):
            for number in range(round(length_m / SLICE_M)):
                along_m = number * SLICE_M
                strength = ease(min(along_m, length_m - along_m) / EASING_M)
                curvature = TURNS.get(step.action, 0) * strength / BEND_RADIUS_M
                climbing = strength if step.action is Action.CLIMB else 0.0
                shore_m = SHORE_M + 2 * dice.random() + 300 * climbing**2  # the sea must not run uphill
                things = (*_signs(step, number), *_props(step, look, shore_m, dice))
                self.slices.append(Slice(section, step, number == 0, curvature, heading, height_m, shore_m, things))
                heading += curvature * SLICE_M
                height_m += SLOPE * climbing * SLICE_M

    def locate(self, distance_m: float) -> tuple[int, float]:
        """The slice at this distance from the start, and how far into it that is, from 0 to 1."""
        index, share = divmod(distance_m / SLICE_M + BEFORE, 1)
        return min(len(self.slices) - 2, int(index)), share

    def at(self, distance_m: float) -> tuple[float, float, float]:
        """The curvature, the heading and the height."""
        index, share = self.locate(distance_m)
        near, far = self.slices[index : index + 2]
        return (
            lerp(near.curvature, far.curvature, share),
            lerp(near.heading, far.heading, share),
            lerp(near.height_m, far.height_m, share),
        )


def is_striped(index: int, calm: bool) -> bool:
    """Whether this slice has the second colour of the kerbs and the land. A stripe is two slices long."""
    return index // 2 % 2 == 0 and not calm


def _signs(step: CourseStep, number: int) -> list[RoadsideThing]:
    colour = theme.class_colour(step.cue)
    if number % 4 != 3:
        return []
    if turn := TURNS.get(step.action):
        return [RoadsideThing("race_board", 2.1, -turn * SIGN_M, colour, mirrored=turn < 0)]
    if step.action is Action.CLIMB:
        return [RoadsideThing("race_flag", 3.6, side * SIGN_M, colour, mirrored=side < 0) for side in (-1, 1)]
    return []


def _props(step: CourseStep, look: Look, shore_m: float, dice: random.Random) -> list[RoadsideThing]:
    if step.action is Action.LIGHTS or dice.random() > look.density:
        return []
    prop = dice.choice(look.props)
    side_m = dice.choice((-1, 1)) * dice.uniform(prop.nearest_m, prop.farthest_m)
    if look.sea and -side_m > shore_m - 2:
        if dice.random() < 0.7:
            return []
        prop, side_m = BOAT, -dice.uniform(BOAT.nearest_m, BOAT.farthest_m) - shore_m
    return [RoadsideThing(prop.art, prop.height_m, side_m)]
