"""Prepares a run: opens its feed, maps the level's classes to the player's, and sets the amount of help."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace

from decoder.classes import KNOWN
from decoder.messages import UserError
from decoder.realtime.decision import Pace
from decoder.realtime.feed import Feed, Profile
from game.play.preferences import Choices, load_choices, own_runs
from game.play.rig import ImitatedRig, Rig
from game.rules.assistance import assistance_for
from game.rules.class_map import map_classes
from game.rules.layout import classes_in_play
from game.rules.level import Level
from study.design.donor import Donor
from study.storage.run_data import RunStart, current_rules
from study.storage.store import Store


@dataclass(frozen=True)
class Setup:
    """The request for one run. `only` limits the decoder to some of its classes, such as its best pair.

    `assistance` is the share of misses that help makes up for. A `tailored` run takes the player's choices from the
    opening card, and in an adaptive level sets the help from their latest results.
    """

    subject: str
    level: Level
    pace: Pace
    seed: int
    overrides: Mapping[str, str] = field(default_factory=dict)
    only: tuple[str, ...] = ()
    donor: Donor | None = None
    plan_hash: str = ""
    plan_step: int | None = None
    assistance: float = 0.0
    tailored: bool = False


@dataclass(frozen=True)
class Prepared:
    """A run that is ready to start. `profile` has the classes allowed in it, and `abilities` all the feed's."""

    feed: Feed
    profile: Profile
    abilities: Profile
    affected_side: str
    start: RunStart


def prepare(setup: Setup, rig: Rig, store: Store) -> Prepared:
    """Prepare the run that `setup` asks for. This opens a feed, which the caller must close."""
    choices = Choices(assisted=False)
    if setup.tailored:
        choices = load_choices(store, setup.subject, setup.level.name, rig.origin)
    if choices.only:
        with suppress(UserError):  # the choice was made for a model with other classes
            return _prepare(replace(setup, only=choices.only, overrides=choices.overrides), rig, store, choices)
    return _prepare(setup, rig, store, choices)


def _prepare(setup: Setup, rig: Rig, store: Store, choices: Choices) -> Prepared:
    level, side = setup.level, store.affected_side(setup.subject)
    pace = level.pace_for(setup.pace)
    wanted = {role: role if choices.only else setup.overrides.get(role, role) for role in level.roles}
    wanted |= {name: name for name in setup.only if name in KNOWN and name not in wanted}
    feed = rig.feed(wanted, pace, setup.seed)
    try:
        profile = feed.profile.narrowed(setup.only)
        class_map = map_classes(level, profile, setup.overrides, side)
    except UserError:
        feed.close()
        raise
    classes, assistance = classes_in_play(class_map), setup.assistance
    if level.adaptive and choices.assisted:
        runs = own_runs(store, setup.subject, profile.origin)
        assistance = assistance_for(runs, level.scenario, len(classes), eeg=not isinstance(rig, ImitatedRig))
    start = RunStart(
        subject=setup.subject,
        level=level.name,
        scenario=level.scenario,
        level_definition=level.definition(),
        source=rig.source,
        origin=profile.origin,
        pace=pace,
        seed=setup.seed,
        classes=classes,
        class_map=class_map,
        device=profile.device,
        model_version=rig.model_version,
        plan_hash=setup.plan_hash,
        plan_step=setup.plan_step,
        yoked_run=setup.donor.run_id if setup.donor else None,
        rules_version=current_rules(pace),
        assistance=assistance,
    )
    rests_on_request = isinstance(rig, ImitatedRig) and not rig.classes
    abilities = replace(feed.profile, has_rest=feed.profile.has_rest or rests_on_request)
    return Prepared(feed, profile, abilities, side, start)
