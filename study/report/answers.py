"""Questionnaire answers beside the scores, and the arms of a sham-controlled plan."""

from collections import Counter
from dataclasses import dataclass
from statistics import fmean, stdev

from decoder.decision import Pace
from decoder.feed import Origin
from study.forms import Form
from study.qualitative import Qualitative
from study.questionnaire import Question, Questionnaire, Role
from study.report.performance import mean
from study.report.scope import Person, Scope, grouped
from study.sham import Allocation, Blind


@dataclass(frozen=True)
class Sheet:
    """One filled-in form."""

    form: Form
    session: int
    metric: Qualitative
    arms: list[Allocation]

    @property
    def hit_rate(self) -> float | None:
        return mean(score.hit_rate for score in self.metric.class_scores)

    def rate_of(self, name: str) -> float | None:
        return next((score.hit_rate for score in self.metric.class_scores if score.name == name), None)


@dataclass(frozen=True)
class Poll:
    """All forms of one questionnaire."""

    questionnaire: Questionnaire
    sheets: list[Sheet]

    def counts(self, question: Question) -> Counter[str]:
        return Counter(value for sheet in self.sheets if (value := sheet.form.value(question)) is not None)

    def rating(self, question: Question) -> float | None:
        return mean(sheet.metric.ratings.get(question.id) for sheet in self.sheets)

    def matches(self, question: Question) -> list[bool]:
        """One for each answer that could be checked."""
        claims = (sheet.metric.claims.get(question.id) for sheet in self.sheets)
        return [claim.matches for claim in claims if claim and claim.matches is not None]


@dataclass(frozen=True)
class ArmRow:
    """`rates` holds each subject's mean plan hit rate."""

    allocation: Allocation
    origin: Origin
    pace: Pace
    chance: float
    rates: list[float]
    guesses: Counter[str]

    @property
    def mean(self) -> float:
        return fmean(self.rates)

    @property
    def deviation(self) -> float | None:
        return stdev(self.rates) if len(self.rates) > 1 else None


def polls(scope: Scope) -> list[Poll]:
    sheets = []
    for person in scope.counted:
        numbers = {day.session.id: day.session.number for day in person.days}
        sheets += [
            Sheet(form, numbers[form.session], metric, person.arms) for form, metric in person.forms if form.answers
        ]
    groups = grouped(sheets, lambda sheet: sheet.form.questionnaire.definition())
    return [Poll(same[0].form.questionnaire, same) for same in groups.values()]


def arm_rows(scope: Scope, blind: Blind) -> list[ArmRow]:
    rows: dict[tuple[str, Origin, Pace, float], ArmRow] = {}
    for person in scope.people:
        scores = [
            day.plan_score for day in person.days if day.plan_score and day.plan_score.last.plan == blind.plan_name
        ]
        groups = grouped(
            scores, lambda each: (each.last.run.start.origin, each.last.run.start.pace, each.chance_hit_rate)
        )
        for key, same in groups.items():
            if allocation := same[0].last.allocation:
                row = rows.setdefault((allocation.code, *key), ArmRow(allocation, *key, [], Counter()))
                row.rates.append(fmean(score.hit_rate for score in same))
                row.guesses.update(_guesses(person)[-1:])
    return [rows[key] for key in sorted(rows, key=lambda key: (key[1:], key[0]))]


def _guesses(person: Person) -> list[str]:
    claims = (claim for _, metric in person.forms for claim in metric.claims.values())
    return [claim.said for claim in claims if claim.question.role is Role.ARM_GUESS]
