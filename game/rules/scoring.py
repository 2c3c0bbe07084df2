"""Scores a run beside par and chance."""

import math
import random
from collections import Counter
from dataclasses import dataclass, replace
from itertools import groupby

from decoder.realtime.decision import WINDOW_S, Pace
from game.rules import chance
from game.rules.course import Course
from game.rules.level import Level, Scenario
from study.storage.run_data import ClassHits, Outcome, Verdict, counted_outcome

SIGNIFICANCE = 0.05
FEWEST_DECISIONS = 10  # an abandoned run with fewer says nothing either way
PAR_DECISIONS = 3  # classic par allows this many beyond a perfect run
PAR_COMMAND_S = 2.0  # fluid par allows this for each hit
PAR_UNCUED_S = 2.5  # and this in the hand, where imagery must also be told from rest


@dataclass(frozen=True)
class Timing:
    """`memory_s` is how far back a decision looks, and `refractory_s` the wait after a command in fluid pace."""

    pace: Pace
    memory_s: float = WINDOW_S
    refractory_s: float = 0.0


class Scorer:
    """Follows a course command by command.

    With `assistance`, that share of the misses moves the course on all the same. They stay misses in the hit rates
    and in the test against chance, and the guesser whose time or score is given gets the same help.
    `favoured` says that one class was dealt more cues than the others, which makes guessing pay better.
    """

    def __init__(
        self,
        level: Level,
        course: Course,
        classes: tuple[str, ...],
        timing: Timing,
        *,
        assistance: float = 0.0,
        seed: int = 0,
        favoured: bool = False,
    ) -> None:
        self.course = course
        self._level, self._classes, self._timing = level, classes, timing
        self._chance = 1 / len(classes)
        if favoured:
            cues = Counter(step.cue for step in course.steps)
            self._chance = chance.best_guess_rate(cues.values(), one_try=course.lives is not None)
        self._assistance, self._rng = assistance, random.Random(f"help {seed}")
        self._credit = self._rng.random()  # towards the next helped miss
        self._chance_success = self._chance + (1 - self._chance) * assistance
        self._asked: Counter[str] = Counter()
        self._hits: Counter[str] = Counter()
        self._commands = 0
        self._last_s = 0.0
        self._tries: list[bool] = []
        self._pairs: list[tuple[bool, bool]] = []  # of consecutive tries at a step that takes several hits
        self._step = -1
        self._chance_score = (
            chance.steps_passed(len(course.steps), course.lives, self._chance_success) if course.lives else None
        )

    def add(self, time_s: float, command: str) -> bool | None:
        """Count a command. Return whether it was a hit, or None if nothing was asked for."""
        cue = self.course.cue
        self._commands += 1
        if cue is None:
            return None
        self._last_s = time_s
        self._asked[cue] += 1
        self._hits[cue] += command == cue
        if self._step == self.course.index and self.course.steps[self._step].hits > 1:
            self._pairs.append((self._tries[-1], command == cue))
        self._step = self.course.index
        self._tries.append(command == cue)
        helped = command != cue and self._forgives()
        self.course = self.course.after(cue if helped else command)
        return command == cue

    def _forgives(self) -> bool:
        """Help is spread evenly over the misses, so that bad luck leaves nobody stuck on a cue.

        With lives nobody can be stuck, and it comes at random, as the guesser's score assumes.
        """
        if self.course.lives:
            return self._rng.random() < self._assistance
        whole, self._credit = divmod(self._credit + self._assistance, 1)
        return whole > 0

    def standing(self, time_s: float) -> Outcome:
        """The outcome so far, which is stored with each decision."""
        return self.outcome(time_s)

    def outcome(self, time_s: float) -> Outcome:
        if not self.course.steps:
            return Outcome(time_s=time_s, decisions=self._commands)
        scores = tuple(ClassHits(name, self._hits[name], self._asked[name]) for name in self._classes)
        rates = [score.hit_rate for score in scores if score.hit_rate is not None]
        p_value = self._p_value()
        verdict = self._verdict(p_value, rates)
        most_stars = 2 if self.course.hits > sum(self._tries) else 3  # par counts only when reached unaided
        return replace(
            counted_outcome(self._level.scenario, scores),
            completed=self.course.completed,
            time_s=time_s,
            decisions=self._commands,
            score=self.course.hits,
            chance_hit_rate=self._chance,
            chance_time_s=self._chance_time_s(),
            chance_score=self._chance_score,
            par_time_s=self._par_time_s(),
            par_score=len(self.course.steps) if self.course.lives else None,
            p_value=p_value,
            verdict=verdict,
            stars=min(self._stars(time_s), most_stars) if verdict is Verdict.ABOVE_CHANCE else 0,
            details={"streak": _longest_streak(self._tries), "helped": self.course.hits - sum(self._tries)},
        )

    def _p_value(self) -> float:
        """The binomial test's p-value. No sample counts towards two commands, so each is a separate guess.

        But an EEG state can last over several commands, and in a long step one lucky streak then counts many times.
        Where hits and misses clearly come in streaks, correspondingly fewer guesses are counted.
        """
        tries = self._tries
        if self.course.lives_left == 0 and not tries[-1]:  # the crash that ends a run was bound to come
            tries = tries[:-1]
        share = chance.independent_share(self._pairs)
        return chance.tail(math.floor(sum(tries) * share), math.ceil(len(tries) * share), self._chance)

    def _verdict(self, p_value: float, rates: list[float]) -> Verdict:
        """Whether the run beat chance.

        A decoder that is stuck on one class hits all through that class's step, so an unfinished run must beat chance
        in every class.
        """
        lucky = p_value >= SIGNIFICANCE
        if self.course.over:
            return Verdict.NOT_ABOVE_CHANCE if lucky else Verdict.ABOVE_CHANCE
        if self._commands < FEWEST_DECISIONS:
            return Verdict.TOO_SHORT
        if lucky:
            return Verdict.NOT_ABOVE_CHANCE
        every_class = len(rates) == len(self._classes) and min(rates) > self._chance
        return Verdict.ABOVE_CHANCE if every_class else Verdict.TOO_SHORT

    def _chance_time_s(self) -> float | None:
        """The mean time of a player who guesses; in fluid pace, as often as this player gave commands."""
        guesses = self.course.hits_needed / self._chance_success
        if self.course.lives:
            return None
        if self._timing.pace is Pace.CLASSIC:
            return round(guesses * WINDOW_S, 3)
        if not self._commands:
            return None
        return round(guesses * self._last_s / self._commands, 3)

    def _par_time_s(self) -> float | None:
        if self.course.lives:
            return None
        if given := self._level.par_for(self._timing.pace):
            return given
        if self._timing.pace is Pace.CLASSIC:
            return (self.course.hits_needed + PAR_DECISIONS) * WINDOW_S
        return self.course.hits_needed * (PAR_UNCUED_S if self._level.scenario is Scenario.HAND else PAR_COMMAND_S)

    def _stars(self, time_s: float) -> int:
        """One for beating chance, two for getting halfway from chance to par, three for par."""
        if self._chance_score is not None:
            if not self.course.over:
                return 0
            way = (self.course.hits - self._chance_score) / (len(self.course.steps) - self._chance_score)
            return 3 if way >= 1 else 2 if way >= 0.5 else 1
        par_s, chance_s = self._par_time_s(), self._chance_time_s()
        if not self.course.completed or par_s is None or chance_s is None:
            return 0
        return 3 if time_s <= par_s else 2 if time_s <= (par_s + chance_s) / 2 else 1


def _longest_streak(tries: list[bool]) -> int:
    return max((len(list(row)) for hit, row in groupby(tries) if hit), default=0)
