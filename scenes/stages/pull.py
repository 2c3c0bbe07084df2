"""The pull: how near each class is to becoming a command, from 0 to 1. Every stage moves with it, at both paces."""

from collections.abc import Mapping

from decoder.realtime.decision import Hold, Pace
from game.engine.motion import Glide, clamp, lerp
from game.rules.course import Action
from game.rules.snapshot import Snapshot

TRAVEL_S = 0.4  # long enough to smooth ten updates a second, short enough to feel immediate
EARLY_SHARE = 0.25  # in classic pace, how much a lead counts as a turn begins, when its window is mostly the last turn
FAINT = 0.25  # the most that a class pulls while it cannot yet be told from rest


def lead(snapshot: Snapshot, name: str) -> float:
    """How far the class's probability is above an even share, from 0 to 1. It is 0 while commands are held."""
    return 0.0 if snapshot.hold else _above_even(snapshot, name)


def _above_even(snapshot: Snapshot, name: str) -> float:
    even = 1 / max(2, len(snapshot.classes))
    return clamp((snapshot.probabilities.get(name, 0.0) - even) / (1 - even))


class Pull:
    """Tracks each class's pull. It reaches 1 when a command is given.

    In fluid pace it is the evidence. Where imagery must be told from rest, a weak player seldom has any, so there the
    likeliest class also pulls faintly. Classic pace gathers no evidence, so there it is the class's `lead`, which
    counts for more as the turn goes on. `now` holds the raw pulls, and `of` gives them smoothed.
    """

    def __init__(self, first: Snapshot) -> None:
        self.now = dict.fromkeys(first.classes, 0.0)
        self._eased = {name: Glide(travel_s=TRAVEL_S) for name in first.classes}
        self._cued = Glide(travel_s=TRAVEL_S)
        self._commands = first.commands
        self._against_rest = not first.course.steps or bool(first.race) or Action.CLOSE in first.actions.values()
        self._spent: Mapping[str, float] | None = None  # the evidence that gave the last command

    def update(self, snapshot: Snapshot, dt_s: float) -> None:
        if snapshot.commands != self._commands:
            self._commands, self._spent = snapshot.commands, snapshot.evidence
        elif snapshot.evidence != self._spent:
            self._spent = None
        self.now = {name: self._measure(snapshot, name) for name in self.now}
        for name, eased in self._eased.items():
            eased.follow(self.now[name], dt_s)
        cue = snapshot.course.cue
        self._cued.follow(self.now.get(cue, 0.0) if cue else max(self.now.values()), dt_s)

    def of(self, name: str | None) -> float:
        return clamp(self._eased[name].value) if name in self._eased else 0.0

    @property
    def cued(self) -> float:
        """The pull towards what is asked for, or the strongest where nothing is."""
        return clamp(self._cued.value)

    @property
    def leader(self) -> str:
        return max(self._eased, key=self.of)

    def _measure(self, snapshot: Snapshot, name: str) -> float:
        if snapshot.course.over:
            return 0.0
        if snapshot.pace is Pace.CLASSIC:
            return lead(snapshot, name) ** 0.5 * lerp(EARLY_SHARE, 1, snapshot.turn_share)
        evidence = 0.0 if self._spent is not None else clamp(snapshot.evidence.get(name, 0.0))
        if self._against_rest and snapshot.hold in (None, Hold.REST):
            return max(evidence, FAINT * _above_even(snapshot, name) ** 0.5)
        return evidence
