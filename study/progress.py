"""Learning curves, for the player's progress screen and for the report."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from enum import StrEnum

from decoder.decision import Pace
from decoder.feed import Origin
from study.records import Outcome, RunState
from study.store import Store
from study.stored import StoredRun


class Measure(StrEnum):
    TIME = "time_s"  # lower is better
    SCORE = "score"  # levels with lives; higher is better


@dataclass(frozen=True)
class Point:
    """`value`, `par` and `chance` are in the curve's measure; `value` is None if the run has only a hit rate."""

    run: StoredRun
    value: float | None
    par: float | None
    chance: float | None
    hit_rate: float
    stars: int


@dataclass(frozen=True)
class Curve:
    """Finished runs that can be compared: same subject, level rules, pace, origin and class count. Oldest first."""

    subject: str
    level: str
    pace: Pace
    origin: Origin
    class_count: int
    measure: Measure
    points: tuple[Point, ...]

    @property
    def chance_hit_rate(self) -> float:
        return 1 / self.class_count

    @property
    def values(self) -> list[float]:
        return [point.value for point in self.points if point.value is not None]

    @property
    def best(self) -> float | None:
        return (min if self.measure is Measure.TIME else max)(self.values, default=None)


def shown_curves(store: Store, subject: str) -> list[Curve]:
    """For the player: by what they were shown, so that the screen cannot reveal a sham arm."""
    return curves((run, run.outcome) for run in store.runs(subject))


def curves(outcomes: Iterable[tuple[StoredRun, Outcome]]) -> list[Curve]:
    groups: defaultdict[tuple[str, tuple[str, str, Pace, Origin, int, Measure]], list[Point]] = defaultdict(list)
    for run, outcome in outcomes:
        if run.state is not RunState.FINISHED or outcome.hit_rate is None:
            continue
        start, measure = run.start, Measure.TIME if run.outcome.par_score is None else Measure.SCORE
        value, par, chance = outcome.time_s if outcome.completed else None, outcome.par_time_s, outcome.chance_time_s
        if measure is Measure.SCORE:
            value, par, chance = outcome.score, outcome.par_score, outcome.chance_score
        key = (start.subject, start.level, start.pace, start.origin, len(start.classes), measure)
        groups[start.level_definition, key].append(Point(run, value, par, chance, outcome.hit_rate, outcome.stars))
    return [Curve(*key, tuple(points)) for (_, key), points in groups.items()]
