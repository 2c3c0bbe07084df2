"""One subject's rows in each exported table, by column name. A column that is left out stays empty."""

import json
from collections.abc import Iterator, Sequence

from study import logbook
from study.forms import Form, forms
from study.logbook import Topic
from study.qualitative import qualitative
from study.questionnaire import Kind
from study.records import Choice, Turn
from study.results import Feedback, Result, Selection, plan_score, results
from study.sham import Allocation, allocations, find_blind
from study.store import Store
from study.stored import ERASED_DONOR, STAND_IN, Session, Subject

Row = dict[str, object]

_RATES = ("decisions", "hit_rate", "mean_hit_rate", "pooled_hit_rate", "chance_hit_rate")
_STANDING = ("completed", "time_s", "score", "p_value", "verdict", "stars")
_MARKS = ("chance_time_s", "chance_score", "par_time_s", "par_score")
_SETTINGS = ("source", "origin", "scenario", "seed", "device", "model_version", "plan_hash", "plan_step")


def subject_rows(store: Store, subject: Subject, selection: Selection) -> Iterator[tuple[str, Row]]:
    """Each with the name of its table."""
    played = results(store, subject.id)
    written = forms(store, subject.id)
    yield "subjects", _subject(store, subject)
    for session in selection.sessions(store, subject.id):
        where: Row = {"subject": subject.id, "session": session.number}
        own = [result for result in played if result.session == session]
        yield "sessions", where | _session(store, session, own)
        for result in own:
            yield from _run_rows(store, result, where)
        for form in written:
            if form.session == session.id:
                yield from (("answers", where | row) for row in _answers(form, played))


def _arm(allocation: Allocation | None) -> str | None:
    return (allocation.arm or allocation.code) if allocation else None


def _subject(store: Store, subject: Subject) -> Row:
    row: Row = {
        name: getattr(subject, name) for name in ("created_at", "age", "sex", "handedness", "note", "consent_at")
    }
    for last in allocations(store, subject.id)[-1:]:
        unblinded_at = find_blind(store, last.plan_name).unblinded_at
        row |= {"plan": last.plan_name, "arm": _arm(last), "unblinded_at": unblinded_at}
    return row | {"subject": subject.id}


def _session(store: Store, session: Session, played: Sequence[Result]) -> Row:
    row: Row = {"started_at": session.started_at, "runs": len(played)}
    entries = logbook.entries(store, session)
    for topic in Topic:
        stamp = "{0.written_at:%Y-%m-%d %H:%M} " * (topic in (Topic.INCIDENT, Topic.NOTE))
        row[topic] = "\n".join(stamp.format(entry) + entry.text for entry in entries if entry.topic is topic)
    if score := plan_score(store, played):
        row |= {"plan": score.last.plan, "arm": _arm(score.last.allocation)}
        row |= {"plan_live": score.last.is_live, "plan_pace": score.last.run.start.pace}
        row |= {"plan_hit_rate": score.hit_rate, "plan_chance_hit_rate": score.chance_hit_rate}
    return row


def _run_rows(store: Store, result: Result, where: Row) -> Iterator[tuple[str, Row]]:
    run = result.run
    where = where | {"run": run.id, "level": run.start.level, "pace": run.start.pace}
    where |= {"live": result.is_live, "feedback": result.feedback}
    yield "runs", where | _settings(result) | _scores(result)
    if result.own is None:
        return
    for score in result.own.class_scores:
        rates = {"hit_rate": score.hit_rate, "chance_hit_rate": result.own.chance_hit_rate}
        yield "class_scores", {**where, "class": score.name, "hits": score.hits, "decisions": score.decisions, **rates}
    for number, turn in enumerate(store.turns(run.id), 1):
        yield "decisions", {**where, "turn": number, **_decision(turn)}


def _settings(result: Result) -> Row:
    run, start = result.run, result.run.start
    row: Row = {name: getattr(start, name) for name in _SETTINGS}
    row |= {"attempt": result.attempt, "started_at": run.started_at, "state": run.state, "software": run.software}
    row |= {"classes": " ".join(start.classes), "class_map": json.dumps(start.class_map, ensure_ascii=False)}
    return row | {"plan": result.plan, "arm": _arm(result.allocation), "level_definition": start.level_definition}


def _scores(result: Result) -> Row:
    if result.feedback is Feedback.BLINDED:
        return {}
    if result.feedback is Feedback.OWN:
        return {name: getattr(result.own, name) for name in (*_RATES, *_STANDING, *_MARKS)}
    donor = result.run.start.yoked_run
    row: Row = {name: getattr(result.own, name) for name in _RATES}
    row |= {f"shown_{name}": getattr(result.run.outcome, name) for name in ("time_s", "score", "hit_rate")}
    return row | {"yoked_to": "stand_in" if donor == STAND_IN else "erased" if donor == ERASED_DONOR else donor}


def _decision(turn: Turn) -> Row:
    row: Row = {"time_s": turn.time_s, "signal_s": turn.signal_s, "cue": turn.cue}
    if turn.true:
        row |= {"command": turn.true.command, "hit": _hit(turn.true, turn.cue), "hold": turn.true.hold}
        row |= {f"p_{name}": share for name, share in turn.true.probabilities.items()}
    if turn.shown:
        row |= {"shown_command": turn.shown.command, "shown_hit": _hit(turn.shown, turn.cue)}
    return row


def _hit(choice: Choice, cue: str | None) -> bool | None:
    return choice.command == cue if choice.command and cue else None


def _answers(form: Form, played: Sequence[Result]) -> Iterator[Row]:
    which: Row = {"form": form.id, "questionnaire": form.questionnaire.name, "language": form.language}
    metric = qualitative(form, played)
    for question in form.questions:
        if answer := form.answers.get(question.id):
            row = which | {"question": question.id, "type": question.type, "wording": form.wording(question.text)}
            row |= {"answered_at": answer.answered_at, "skipped": answer.skipped, "text": answer.text}
            row |= (
                {"rating": metric.ratings.get(question.id)} if question.type is Kind.SCALE else {"choice": answer.value}
            )
            if claim := metric.claims.get(question.id):
                row |= {"measured": " ".join(claim.measured), "matches": claim.matches}
            yield row
    for scale, mean in zip(form.questionnaire.scales, form.scores().values(), strict=True):
        row = which | {"question": scale.id, "type": "score", "wording": form.wording(scale.text)}
        yield row | {"skipped": mean is None, "rating": mean}
