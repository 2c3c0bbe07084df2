"""`mindlane session`: takes a subject through a study plan."""

import sys
from contextlib import closing
from typing import TYPE_CHECKING, Annotated

import typer

from decoder.messages import Message, UserError
from mindlane import console
from mindlane.options import Data, Json, Subject

if TYPE_CHECKING:
    from game.session import Materials
    from game.session_headless import HeadlessSession
    from scenes.app import App
    from study.store import Store

SOURCES = "brainflow:BOARD, lsl:NAME or osc:PORT; to rehearse, sim, sim:SKILL, keyboard or scripted:0.7."


def register(app: typer.Typer) -> None:
    app.command()(session)


def session(
    subject: Subject,
    plan: Annotated[str, typer.Argument(help="A plan's name, such as controlled, or a YAML file.")] = "standard",
    source: Annotated[str, typer.Option(metavar="SPEC", help=SOURCES)] = "",
    headless: Annotated[bool, typer.Option("--headless", help="No window, and as fast as the source allows.")] = False,
    pipeline: Annotated[str, typer.Option(metavar="NAME", help="In place of the calibration protocol's own.")] = "",
    output: Annotated[
        list[str] | None, typer.Option(metavar="SPEC", help="serial:PORT, udp:PORT, lsl or emotiv:lsl. Repeatable.")
    ] = None,
    data: Data = None,
    as_json: Json = False,
) -> None:
    """Take a subject through a study plan, or resume it where it stopped."""
    from game.outputs import check_specs
    from game.session import Materials, check_source
    from study.folder import data_folder
    from study.plan import find_plan
    from study.store import Store

    if headless and not source:
        raise UserError("--headless needs a source. Add one, such as --source sim.")
    if source:
        check_source(source)
    check_specs(output or [])
    with Store(data_folder(data)) as store:
        materials = Materials(store, find_plan(plan, store.folder), pipeline)
        if headless:
            _show(_run_headless(store, subject, materials, source, output or []), as_json)
        else:
            name = store.ensure_subject(subject).id
            _run_in_window(store, name, materials, source, output)
            value = {"subject": name, "plan": materials.plan.name, "plan_hash": materials.plan.hash}
            console.show(value, "Everything is saved.", as_json)


def _run_headless(
    store: "Store", subject: str, materials: "Materials", source: str, outputs: list[str]
) -> "HeadlessSession":
    from game.outputs import open_outputs
    from game.session_headless import Listener, open_session

    def say(message: Message) -> None:
        print(message, file=sys.stderr)

    with console.progress() as progress, closing(open_outputs(outputs)) as output:
        runner = open_session(store, subject, materials, source, Listener(say, progress))
        with closing(runner):
            if runner.session.subject != (name := store.subject(subject).id):
                console.warn(f"{name} is a person's ID, so this rehearsal is kept under {runner.session.subject}.")
            runner.carry_out(output)
    return runner


def _run_in_window(
    store: "Store", subject: str, materials: "Materials", source: str, outputs: list[str] | None
) -> None:
    from mindlane.window import open_game
    from scenes.session.journey import run_session

    def begin(app: "App") -> None:
        app.output_specs, app.settings.subject = outputs, subject
        run_session(app, subject, materials, source)

    open_game(store, begin)


def _show(runner: "HeadlessSession", as_json: bool) -> None:
    """Under a plan with a sham control no run's scores are printed, in either arm."""
    session, visit = runner.session, runner.session.visit
    ended = visit.ended
    states = [{None: "open", True: "skipped", False: "done"}[ended.get(step.number)] for step in visit.steps]
    scores = () if session.plan.sham else ("completed", "time_s", "chance_time_s", "score", "hit_rate")
    runs = [
        {"run": run.id, "level": run.setup.level.name, **{name: getattr(run.outcome, name) for name in scores}}
        for run in runner.runs
    ]
    value = {
        "subject": session.subject,
        "plan": session.plan.name,
        "plan_hash": session.plan.hash,
        "origin": runner.origin,
        "rehearsal": session.rehearsal,
        "resumed": visit.resumed,
        "complete": "open" not in states,
        "steps": [
            {"step": step.number, "do": step.task, "target": step.target, "state": state}
            for step, state in zip(visit.steps, states, strict=True)
        ],
        "runs": runs,
    }
    mark = f"REHEARSAL, {runner.origin}" if session.rehearsal else "live EEG"
    lines = [f"{session.plan.name}, {session.subject}{', resumed' * visit.resumed}: {mark}"]
    for run in runner.runs:
        rates = run.outcome.hit_rate, run.outcome.chance_hit_rate
        told = "played" if session.plan.sham or None in rates else "hit rate {:.0%} (chance {:.0%})".format(*rates)
        lines.append(f"  {run.setup.level.name:<16}{told}")
    lines.append(
        "Steps: " + ", ".join(f"{states.count(state)} {state}" for state in dict.fromkeys(sorted(states))) + "."
    )
    if "open" in states:
        lines.append("The open steps need the person's own answers. Run this again without --headless.")
    console.show(value, "\n".join(lines), as_json)
