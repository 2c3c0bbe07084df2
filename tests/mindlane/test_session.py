import csv
import json
from collections import defaultdict
from math import comb
from statistics import fmean

import pytest

from game.run import Run
from study.forms import forms
from study.plan import find_plan
from study.store import Store
from tests.plans import LAP, PROTOCOL, pretend_headset, shelve, write_plan

SKILLS = {"able": 1.0, "fair": 0.75, "weak": 0.55}
PAR_S = {"bathroom": 86, "highway": 46}
HITS = {"bathroom": 40, "highway": 20, "dodge": 20}


@pytest.fixture(autouse=True)
def long_steps(monkeypatch):
    """Classic pace decides every 2 s, so steps of 1 s play the same game in a fraction of the time."""
    monkeypatch.setattr("game.headless.STEP_S", 1.0)


def session(cli, subject, source, *more):
    return cli("session", *more, "--subject", subject, "--source", source, "--headless", "--json")


def table(folder, name):
    with (folder / f"{name}.csv").open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def by(rows, column):
    groups = defaultdict(list)
    for row in rows:
        groups[row[column]].append(row)
    return groups


def hits_by_class(decisions):
    given = by([row for row in decisions if row["command"]], "cue")
    return {cue: (sum(row["command"] == cue for row in rows), len(rows)) for cue, rows in given.items()}


def recomputed(run, decisions):
    """A run's scores from its decisions and the published rules, with none of the game's code."""
    level, finished = run["level"], run["state"] == "finished"
    chance = 1 / sum(bool(value) for name, value in decisions[0].items() if name.startswith("p_"))
    counts = hits_by_class(decisions).values()
    hits, total = map(sum, zip(*counts, strict=True))
    mean, time_s = fmean(hit / asked for hit, asked in counts), float(decisions[-1]["time_s"])
    tries = total - (level == "dodge" and hits < total)  # the crash that ends a run was bound to come
    p_value = sum(comb(tries, k) * chance**k * (1 - chance) ** (tries - k) for k in range(hits, tries + 1))
    scores = {
        "decisions": total,
        "score": hits,
        "completed": int(hits == HITS[level]),
        "mean_hit_rate": mean,
        "pooled_hit_rate": hits / total,
        "hit_rate": mean if level == "bathroom" else hits / total,
        "chance_hit_rate": chance,
        "p_value": p_value,
    }
    if level == "dodge":
        guessed = sum(chance**car for car in range(1, 21))
        scores |= {"chance_score": guessed, "par_score": 20}
        stars = 1 + (hits >= (guessed + 20) / 2) + (hits == 20)
    else:
        guessed_s = 2 * HITS[level] / chance
        scores |= {"chance_time_s": guessed_s, "par_time_s": PAR_S[level]}
        stars = 1 + (time_s <= (guessed_s + PAR_S[level]) / 2) + (time_s <= PAR_S[level])
    return scores | ({"time_s": time_s, "stars": stars * (p_value < 0.05)} if finished else {"stars": 0})


def interrupt_run(patch, number, after_s):
    advance, seen = Run.advance, []

    def interrupted(run, dt_s):
        if run not in seen:
            seen.append(run)
        if len(seen) == number and run.snapshot.time_s >= after_s:
            raise KeyboardInterrupt
        advance(run, dt_s)

    patch.setattr(Run, "advance", interrupted)


def test_every_exported_score_of_the_standard_plan_follows_from_the_decisions(cli, data_dir, tmp_path):
    shelve(data_dir, "protocols", "quick", **PROTOCOL | {"trials_per_class": 10, "pipeline": "fused"})
    with pytest.MonkeyPatch.context() as patch:
        interrupt_run(patch, 5, after_s=11)
        assert session(cli, "fair", "sim:0.75", "--pipeline", "csp-lda").code == 130
    told = {name: session(cli, name, f"sim:{skill}", "--pipeline", "csp-lda").json for name, skill in SKILLS.items()}
    assert [(each["complete"], each["resumed"], len(each["runs"])) for each in told.values()] == [
        (True, False, 9),
        (True, True, 5),
        (True, False, 9),
    ]
    out = tmp_path / "out"
    assert cli("export", "--out", out).code == 0
    runs, decisions = table(out, "runs"), by(table(out, "decisions"), "run")
    class_scores = by(table(out, "class_scores"), "run")
    assert sorted(run["state"] for run in runs) == ["finished"] * 27 + ["stopped"]
    for run in runs:
        expected = recomputed(run, decisions[run["run"]])
        assert {name: float(run[name]) for name in expected} == pytest.approx(expected, abs=1e-5), run
        asked = [row for row in class_scores[run["run"]] if int(row["decisions"])]
        counts = hits_by_class(decisions[run["run"]])
        assert {row["class"]: (int(row["hits"]), int(row["decisions"])) for row in asked} == counts
        assert [float(row["hit_rate"]) for row in asked] == pytest.approx(
            [counts[row["class"]][0] / counts[row["class"]][1] for row in asked], abs=1e-5
        )
        assert (run["live"], run["origin"], run["plan_hash"]) == ("0", "simulated", find_plan("standard").hash)
        assert run["software"]
        assert run["device"]
        assert json.loads(run["level_definition"])["name"] == run["level"]
    assert len({run["seed"] for run in runs}) == 28
    rates = {}
    for sitting in table(out, "sessions"):
        own = [run for run in runs if run["subject"] == sitting["subject"] and run["state"] == "finished"]
        assert [run["level"] for run in own] == ["bathroom"] * 3 + ["highway"] * 3 + ["dodge"] * 3
        assert len({run["model_version"] for run in own}) == 1, "resuming must not calibrate again"
        counts = hits_by_class([row for run in own[:6] for row in decisions[run["run"]]]).values()
        rates[sitting["subject"]] = fmean(hits / asked for hits, asked in counts)
        assert float(sitting["plan_hit_rate"]) == round(rates[sitting["subject"]], 2)
    assert rates["able"] > rates["weak"] > 0.25
    assert table(out, "answers") == []
    assert {row["consent_at"] for row in table(out, "subjects")} == {""}
    with Store(data_dir, read_only=True) as store:
        assert [model.pipeline for model in store.models()] == ["csp-lda"] * 3


def test_a_rehearsal_keeps_off_a_persons_id(cli, data_dir):
    write_plan(data_dir, "consent", "calibration", LAP, sham={"seed": 1, "block": 2})
    cli("subject", "--subject", "P01", "--age", 30)
    ran = session(cli, "P01", "scripted:1", "small")
    assert ran.json["subject"] == "P01 (rehearsal)"
    assert "P01 (rehearsal)" in ran.err
    assert [step["state"] for step in ran.json["steps"]] == ["skipped", "skipped", "done"]
    with Store(data_dir, read_only=True) as store:
        assert store.runs("P01") == []
        assert not store.query("SELECT 1 FROM visits WHERE subject = 'P01'")
        assert not store.query("SELECT 1 FROM allocations WHERE live OR subject = 'P01'")


def test_nothing_is_answered_or_agreed_to_in_a_persons_name(cli, data_dir, monkeypatch):
    headset = pretend_headset(monkeypatch)
    write_plan(data_dir, "consent", "logbook", "calibration", LAP, {"do": "questionnaire", "questionnaire": "miq_r"})
    refused = session(cli, "P01", headset, "small")
    assert refused.code == 1
    assert "No consent is recorded for P01" in refused.err
    assert cli("recordings", "--json").json == []
    cli("subject", "--subject", "P01", "--consent")
    told = session(cli, "P01", headset, "small").json
    assert [step["state"] for step in told["steps"]] == ["done", "open", "done", "done", "open"]
    assert (told["subject"], told["complete"], told["rehearsal"]) == ("P01", False, False)
    with Store(data_dir, read_only=True) as store:
        assert forms(store, "P01") == []


def test_a_person_cannot_take_over_a_rehearsals_id(cli, data_dir, monkeypatch):
    headset = pretend_headset(monkeypatch)
    write_plan(data_dir, LAP)
    assert session(cli, "S1", "scripted:1", "small").json["subject"] == "S1"
    assert "new ID" in session(cli, "S1", headset, "small").err


def test_a_run_that_meets_its_time_limit_is_not_offered_for_ever(cli, data_dir):
    write_plan(data_dir, {"do": "play", "level": "brief"}, {"do": "play", "level": "training"})
    shelve(data_dir, "levels", "brief", scenario="highway", time_limit_s=30)
    told = session(cli, "S1", "scripted:0", "small").json
    assert (told["complete"], told["runs"][0]["time_s"], len(told["runs"])) == (True, 30, 2)


@pytest.mark.parametrize(
    ("step", "more", "said"),
    [
        ({"do": "play", "level": "nowhere"}, ["--source", "sim"], "steps[2]: There is no level nowhere"),
        ({"do": "calibration", "protocol": "none"}, ["--source", "sim"], "steps[2]: none is unknown"),
        (LAP, ["--source", "sim", "--pipeline", "magic"], "magic"),
        (LAP, ["--source", "sim:7"], "skill"),
        (LAP, ["--source", "keyboard"], "needs a window"),
        (LAP, ["--source", "replay:x.edf"], "recording"),
        (LAP, [], "needs a source"),
    ],
)
def test_a_mistake_shows_before_anything_is_begun(cli, data_dir, step, more, said):
    write_plan(data_dir, LAP, step)
    ran = cli("session", "small", "--subject", "S1", "--headless", *more)
    assert (ran.code, ran.out) == (1, "")
    assert said in ran.err
    assert cli("subjects", "--json").json == []
