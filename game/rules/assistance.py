"""Adaptive difficulty: how much help lets a player succeed about seven times in ten."""

from collections import Counter
from collections.abc import Sequence

from game.rules.level import Scenario
from study.storage.rows import StoredRun

SUCCESS = 0.7
MOST_ASSISTANCE = 0.7
RECENT_DECISIONS = 40
FEWEST_DECISIONS = 8
RECENT_RACES = RECENT_HANDS = 2
FIRST_HAND = 0.3  # telling left from right says little about telling a hand from rest, so a first try gets this much


def assistance_for(runs: Sequence[StoredRun], scenario: Scenario, class_count: int, *, eeg: bool = False) -> float:
    """The share of failures that help should make up for, in steps of 0.1, from the player's own latest `runs`."""
    own_measure = {Scenario.RACE: recent_sections_won, Scenario.HAND: weakest_in_hand}.get(scenario)
    if own_measure and (rate := own_measure(runs)) is not None:
        return _making_up(rate)
    least = FIRST_HAND if scenario is Scenario.HAND and eeg else 0.0
    return max(least, _making_up(recent_hit_rate(runs, class_count)))


def _making_up(rate: float | None) -> float:
    if rate is None or rate >= SUCCESS:
        return 0.0
    return min(MOST_ASSISTANCE, round((SUCCESS - rate) / (1 - rate), 1))


def weakest_in_hand(runs: Sequence[StoredRun]) -> float | None:
    """The lowest hit rate of any class in the latest runs of the hand, where one that fails holds up the level."""
    played = [run.outcome for run in runs if run.start.scenario == Scenario.HAND]
    hits: Counter[str] = Counter()
    asked: Counter[str] = Counter()
    for outcome in [each for each in played if each.decisions >= FEWEST_DECISIONS][-RECENT_HANDS:]:
        hits.update({score.name: score.hits for score in outcome.class_scores})
        asked.update({score.name: score.decisions for score in outcome.class_scores})
    return min((hits[name] / count for name, count in asked.items() if count), default=None)


def recent_hit_rate(runs: Sequence[StoredRun], class_count: int) -> float | None:
    """The hit rate to expect with `class_count` classes, if the player stays as far above chance as lately."""
    lead, decisions = 0.0, 0
    for outcome in (run.outcome for run in reversed(runs)):
        if outcome.pooled_hit_rate is not None and outcome.chance_hit_rate and decisions < RECENT_DECISIONS:
            counted = min(outcome.decisions, RECENT_DECISIONS - decisions)
            lead += counted * (outcome.pooled_hit_rate - outcome.chance_hit_rate) / (1 - outcome.chance_hit_rate)
            decisions += counted
    if decisions < FEWEST_DECISIONS:
        return None
    chance = 1 / class_count
    return chance + (1 - chance) * max(0.0, lead / decisions)


def recent_sections_won(runs: Sequence[StoredRun]) -> float | None:
    """The share of sections that the player won without help in their latest races."""
    races = [run.outcome.details for run in runs if run.outcome.completed and "sections" in run.outcome.details]
    if not races:
        return None
    won, sections = (sum(int(race[key]) for race in races[-RECENT_RACES:]) for key in ("sections_won", "sections"))
    return won / sections
