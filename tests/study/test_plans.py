import pytest

from decoder.messages import UserError
from game.rules.level import find_level
from study.plan import Task, find_plan, plan_files
from study.subjects import set_consent
from study.visit import Visit, is_unfinished

SHORT = "name: short\nsteps: [{do: logbook, sessions: [1]}, {do: play, level: highway, runs: 2}, {do: break}]"


def test_the_standard_plan_has_three_runs_of_each_level(store):
    set_consent(store, "a")
    visit = Visit(store, "a", find_plan("standard"))
    assert [step.task for step in visit.steps[:4]] == [Task.CONSENT, Task.LOGBOOK, Task.SIGNAL_CHECK, Task.CALIBRATION]
    assert [step.target for step in visit.steps[4:]] == [
        *["bathroom"] * 3,
        *["highway"] * 3,
        *["dodge"] * 3,
        "experience",
    ]
    assert visit.next.task is Task.LOGBOOK
    assert store.is_frozen("a")


def test_shipped_plans_name_real_levels():
    named = {item.level for name in plan_files() for item in find_plan(name).steps if item.level}
    assert {find_level(name).name for name in named} == named


def test_the_hash_follows_the_meaning(write_plan):
    assert write_plan(SHORT).hash == write_plan(f"# note\nPace: Classic\n{SHORT}").hash
    assert write_plan(SHORT).hash != write_plan(SHORT.replace("runs: 2", "runs: 3")).hash
    assert len({write_plan(SHORT.replace("short", name)).hash for name in ("a\u00f1o", "an\u0303o")}) == 1
    assert find_plan("standard").hash == "d1a564b433b8bb69"  # stored with runs, so it must outlast updates


def test_a_visit_resumes_where_it_stopped(store, play, write_plan, clock):
    plan = write_plan(SHORT)
    visit = Visit(store, "a", plan)
    visit.skip(visit.next)
    play("a", visit=visit)  # finished, but the program died before the step was ticked off
    visit = Visit(store, "a", plan)
    assert (visit.resumed, visit.ended, visit.next.run) == (True, {1: True, 2: False}, 2)
    stopped = play("a", visit=visit, limit_s=5)
    clock.wait(days=1)
    visit = Visit(store, "a", plan)
    assert visit.next.number == stopped.start.plan_step == 3
    assert visit.seed(visit.next) != stopped.start.seed
    while visit.next:
        visit.done(visit.next)
    assert not is_unfinished(store, "a", plan)
    second = Visit(store, "a", plan)
    assert (second.number, second.resumed, second.next.number, second.ended) == (2, False, 2, {})


def test_files_are_found_beside_the_plan(store, write_plan, tmp_path):
    (tmp_path / "q.yaml").write_text("name: q\ntitle: Q\nquestions: [{id: a, type: text, text: A}]", encoding="utf-8")
    plan = write_plan("name: p\nsteps: [{do: questionnaire, questionnaire: q.yaml}]")
    assert Visit(store, "a", plan).next.target == str(tmp_path / "q.yaml")


@pytest.mark.parametrize(
    ("text", "told"),
    [
        ("steps: [{do: play}]", r"steps\[1\]: level is missing"),
        ("steps: [{do: logbook, runs: 2}]", "runs means nothing"),
        ("steps: [{do: dance}]", "signal_check"),
        ("steps: [{do: questionnaire, questionnaire: mood}]", r"steps\[1\]: mood is unknown.*experience"),
        ("sham: {seed: 1, block: 3}\nsteps: [{do: logbook}]", "sham.block.*multiple of 2"),
    ],
)
def test_a_mistake_is_named(write_plan, text, told):
    with pytest.raises(UserError, match=f"plan.yaml.*{told}"):
        write_plan(f"name: p\n{text}")
