"""Decides which of the player's classes plays each of a level's."""

from collections import Counter
from collections.abc import Mapping, Sequence

from decoder import classes as names
from decoder.feed import Profile
from decoder.messages import UserError
from game.rules.level import Level, Scenario

_STAND_INS = {
    names.JAW: (names.BOTH_HANDS, names.HAND_OPEN),
    names.FEET: (names.HAND_CLOSE,),
    names.LEFT_HAND: (names.HAND_OPEN,),
    names.RIGHT_HAND: (names.HAND_CLOSE,),
    names.HAND_CLOSE: (names.RIGHT_HAND, names.BOTH_HANDS, names.JAW),
    names.HAND_OPEN: (names.REST, names.LEFT_HAND, names.FEET),
}


def parse_map(texts: Sequence[str]) -> dict[str, str]:
    """`jaw=both_hands,feet=rest` as a mapping from the level's classes to the player's."""
    overrides = {}
    for entry in filter(str.strip, ",".join(texts).split(",")):
        role, _, name = map(names.class_name, entry.partition("="))
        if not role or not name or role in overrides:
            raise UserError("--map cannot use {entry}. Name each class once, as in jaw=both_hands.", entry=entry)
        overrides[role] = name
    return overrides


def cast(level: Level, profile: Profile, overrides: Mapping[str, str]) -> dict[str, str]:
    """A class of the player's for each of the level's. With too few classes, some play two parts."""
    overrides = _checked(level, profile, overrides)
    pool = _pool(level, profile)
    roles = list(dict.fromkeys(level.roles))
    can_hold = len(set(pool)) > 2 and roles[-1] in pool  # of only two classes, rest is needed to open the hand
    if level.scenario is Scenario.HAND and len(roles) == 3 and not (can_hold or roles[2] in overrides):
        roles.pop()
    chosen = dict(overrides)
    for role in roles:
        if role in pool and role not in chosen and role not in overrides.values():
            chosen[role] = role
    for role in roles:
        spare = [name for name in _STAND_INS.get(role, ()) if name in pool and name not in chosen.values()]
        if role not in chosen and spare:
            chosen[role] = spare[0]
    for place, role in enumerate(roles):
        uses, before = Counter(chosen.values()), chosen.get(roles[place - 1]) if place else None
        chosen.setdefault(role, min(pool, key=lambda name: (uses[name], name == before)))
    needed = len(roles) if level.scenario in (Scenario.DODGE, Scenario.HAND) else 2
    if len(set(chosen.values())) < needed:
        raise UserError("This level needs {count} different classes. Change --map.", count=needed)
    return {role: chosen[role] for role in roles}


def _pool(level: Level, profile: Profile) -> tuple[str, ...]:
    everything = (*profile.classes, *[names.REST] * (profile.has_rest and names.REST in level.roles))
    if level.scenario is Scenario.HAND:
        return everything if set(level.roles[:2]) <= set(everything) else profile.best_pair
    return profile.best_pair if level.best_pair else everything


def _checked(level: Level, profile: Profile, overrides: Mapping[str, str]) -> dict[str, str]:
    """The overrides that concern this level. One map can thus serve a whole session."""
    lanes = dict(zip(("left", "right"), level.roles, strict=True)) if level.scenario is Scenario.DODGE else {}
    available = dict.fromkeys((*profile.classes, *[names.REST] * profile.has_rest))
    used = {}
    for role, name in overrides.items():
        if lanes.get(role, role) in level.roles:
            used[lanes.get(role, role)] = name
        elif role not in (*names.KNOWN, "left", "right"):
            known = ", ".join(dict.fromkeys(level.roles))
            raise UserError("This level has no class {name}. Left of = put one of: {known}.", name=role, known=known)
    for name in used.values():
        if name not in available:
            known = ", ".join(available)
            raise UserError("The decoder has no class {name}. Right of = put one of: {known}.", name=name, known=known)
    return used
