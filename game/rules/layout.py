"""Lays a level out as a course for one player."""

import random
from collections.abc import Mapping, Sequence

from decoder.classes import class_order
from game.rules.course import Action, Course, Step
from game.rules.level import Level, Scenario

_ACTIONS = {
    Scenario.BATHROOM: (Action.REACH, Action.LIFT, Action.CARRY, Action.RELEASE),
    Scenario.DODGE: (Action.LEFT, Action.RIGHT),
    Scenario.HAND: (Action.CLOSE, Action.OPEN, Action.HOLD),
}


def classes_in_play(casting: Mapping[str, str]) -> tuple[str, ...]:
    return tuple(sorted(set(casting.values()), key=class_order))


def duties(level: Level, casting: Mapping[str, str]) -> list[tuple[Action, str]]:
    """What the player does with which class. Empty where every class does the same."""
    pairs = zip(_ACTIONS.get(level.scenario, ()), level.roles, strict=False)
    return [(action, casting[role]) for action, role in pairs if role in casting]


def lay_out(level: Level, casting: Mapping[str, str], seed: int) -> Course:
    dice = random.Random(f"course {seed}")
    parts = duties(level, casting)
    match level.scenario:
        case Scenario.TRAINING:
            return Course(())
        case Scenario.BATHROOM:
            return Course(tuple(Step(action, name, level.hits_per_step or 10) for action, name in parts))
        case Scenario.HIGHWAY:
            return Course(_dealt([Step(Action.DRIVE, name) for name in classes_in_play(casting)], level.cues, dice))
        case Scenario.DODGE:
            return Course(_dealt([Step(*part) for part in parts], level.cars, dice), level.lives)
        case Scenario.HAND:
            close, release, *hold = (Step(action, name, level.hits_per_step or 1) for action, name in parts)
            return Course((close, *hold, release) * level.objects)


def _dealt(kinds: Sequence[Step], count: int, dice: random.Random) -> tuple[Step, ...]:
    """`count` steps in random order, with the kinds as even as they can be."""
    rounds, spare = divmod(count, len(kinds))
    steps = [*kinds] * rounds + dice.sample(kinds, spare)
    dice.shuffle(steps)
    return tuple(steps)
