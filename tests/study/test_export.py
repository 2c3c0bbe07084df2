import csv
import io
from dataclasses import replace
from datetime import date
from pathlib import Path
from statistics import fmean

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from decoder.decision import Pace
from decoder.feed import Origin
from decoder.journal import read_journal
from decoder.messages import Cancelled
from decoder.recording import BAD_GAP, Event
from decoder.sources.simulated import simulate_recording
from study.export import columns
from study.export.bids import export_bids
from study.export.csvfile import Writer
from study.export.rows import subject_rows
from study.export.tables import export_tables
from study.forms import open_form
from study.logbook import Topic, add_entry
from study.plan import Task, find_plan
from study.questionnaire import find_questionnaire
from study.results import EVERYTHING, Selection
from study.subjects import set_details
from study.visit import Visit

TEXTS = ["=1+1", "<script>alert(1)</script>", 'say "hi"; ok, bye', "two\nlines", "ñ", "-3", " @SUM(A1)", "'tis"]


def test_every_score_of_the_standard_plan_follows_from_the_decisions(store, play, tables):
    plan = find_plan("standard")
    for subject, skill in {"poor": 0.45, "fair": 0.7, "good": 0.95}.items():
        while (visit := Visit(store, subject, plan)).number == 1:
            if visit.next.task is Task.PLAY:
                if subject == "fair" and len(store.runs(subject)) == 1:
                    play(subject, skill=skill, visit=visit, limit_s=31)
                play(subject, skill=skill, visit=visit)
            visit.done(visit.next)
    read = tables()
    assert sorted(run["state"] for run in read["runs"]) == ["finished"] * 27 + ["stopped"]
    for run in read["runs"]:
        turns = [turn for turn in read["decisions"] if turn["run"] == run["run"] and turn["command"]]
        by_cue = {cue: [t["command"] == cue for t in turns if t["cue"] == cue] for cue in run["classes"].split()}
        hits = sum(map(sum, by_cue.values()))
        mean, pooled = fmean(fmean(own) for own in by_cue.values() if own), hits / len(turns)
        expected = {"decisions": len(turns), "score": hits, "mean_hit_rate": mean, "pooled_hit_rate": pooled}
        expected |= {"hit_rate": mean if run["level"] == "bathroom" else pooled}
        expected |= {"completed": hits == (40 if run["level"] == "bathroom" else 20)}
        expected |= {"time_s": float(turns[-1]["time_s"]) if run["state"] == "finished" else 31}
        assert {name: float(run[name]) for name in expected} == pytest.approx(
            {k: float(v) for k, v in expected.items()}
        )
        scores = {
            s["class"]: (int(s["hits"]), int(s["decisions"])) for s in read["class_scores"] if s["run"] == run["run"]
        }
        assert scores == {cue: (sum(own), len(own)) for cue, own in by_cue.items()}
        assert (run["plan_hash"], run["live"], run["origin"]) == (plan.hash, "0", "scripted")
        assert all(run[name] for name in ("level_definition", "seed", "software", "plan_step"))
    for session in read["sessions"]:
        own = [t for t in read["decisions"] if t["subject"] == session["subject"] and t["level"] != "dodge"]
        own = [t for t in own if read["runs"][int(t["run"]) - 1]["state"] == "finished"]
        rates = [fmean(int(t["hit"]) for t in own if t["cue"] == cue) for cue in {t["cue"] for t in own}]
        assert float(session["plan_hit_rate"]) == round(fmean(rates), 2)


def test_free_text_stays_text(store, tables):
    set_details(store, "=cmd()", note="+1")
    add_entry(store, "=cmd()", Topic.MOOD, "@home")
    form = open_form(store, "=cmd()", find_questionnaire("experience"))
    for question, text in zip(form.questions, TEXTS, strict=False):
        form.answer(question, text=text)
    read = tables()
    assert [row["text"].removeprefix("'") for row in read["answers"]] == TEXTS
    cells = [cell for table in read.values() for row in table for cell in row.values()]
    assert [cell for cell in cells if cell.lstrip().startswith(("=", "+", "-", "@"))] == []
    assert (read["subjects"][0]["note"], read["sessions"][0]["mood"]) == ("'+1", "'@home")


@given(st.text(st.characters(exclude_characters="\0")), st.booleans())
def test_any_text_comes_back_and_is_no_formula(text, semicolons):
    file = io.StringIO(newline="")
    Writer(file, semicolons).write([text, -1.5])
    ((cell, number),) = csv.reader(io.StringIO(file.getvalue(), newline=""), delimiter=";" if semicolons else ",")
    assert (cell.removeprefix("'"), number) == (text, "-1,5" if semicolons else "-1.5")
    assert not cell.lstrip().startswith(("=", "+", "-", "@"))


def test_pandas_reads_both_dialects_alike_and_with_the_declared_types(store, play, cli, tmp_path):
    pandas = pytest.importorskip("pandas")
    play("Begoña; 1,5", skill=0.6)
    play("Begoña; 1,5", "dodge", 0.9, pace=Pace.FLUID)
    assert cli("export", "--out", tmp_path / "a", "--json").json["runs"] == 2
    cli("export", "--out", tmp_path / "b", "--semicolons")
    assert (tmp_path / "b" / "runs.csv").read_bytes().startswith(b"\xef\xbb\xbfsubject;")
    for name, declared in columns.TABLES.items():
        table = pandas.read_csv(tmp_path / "a" / f"{name}.csv")
        assert table.equals(pandas.read_csv(tmp_path / "b" / f"{name}.csv", sep=";", decimal=","))
        numeric = {column.name for column in declared if column.type in ("integer", "number", "flag")}
        assert table.empty or numeric - {columns.PROBABILITY} <= set(table.select_dtypes("number"))


def test_every_value_has_a_column_in_the_dictionary_and_in_the_manual(store, play, tables):
    play("a")
    form = open_form(store, "a", find_questionnaire("miq_r"))
    form.finish()
    described = {(row["file"], row["column"]) for row in tables()["dictionary"]}
    rows = subject_rows(store, store.subject("a"), EVERYTHING)
    assert {(f"{table}.csv", name) for table, row in rows for name in row if not name.startswith("p_")} <= described
    manual = (Path(__file__).parents[2] / "docs" / "data.md").read_text(encoding="utf-8")
    for table, declared in columns.TABLES.items():
        lines = manual.split(f"### {table}.csv\n")[1].split("\n#")[0].splitlines()
        assert [line for line in lines if line.startswith("| `")] == [
            f"| `{name}` | {kind} | {meaning} |" for name, kind, meaning in declared
        ]


def test_filters_keep_whole_sessions_and_their_numbers(store, play, tables, clock, cli, tmp_path):
    for subjects in ("ab", "a", "ac"):
        for subject in subjects:
            play(subject, "dodge", 0.0)
        clock.wait(days=1)
    assert [row["subject"] for row in tables(Selection(("c", "b", "c")))["runs"]] == ["c", "b"]
    read = tables(Selection(since=date(2025, 3, 11), until=date(2025, 3, 11)))
    assert [(row["subject"], row["session"], row["attempt"]) for row in read["runs"]] == [("a", "2", "2")]
    assert [len(read[name]) for name in ("subjects", "sessions", "decisions")] == [1, 1, 1]
    for args, told in [
        (["--subject", "z"], "no subject z"),
        (["--since", "01/02/2025"], "year first"),
        (["--since", "2025-02-02", "--until", "2025-02-01"], "Swap"),
        (["--out", tmp_path / "out" / "runs.csv"], "Cannot write"),
    ]:
        ran = cli("export", "--out", tmp_path / "other", *args)
        assert (ran.code, told in ran.err) == (1, True)


def test_a_cancelled_export_leaves_the_last_one_whole(store, play, tables, tmp_path):
    def cancel(share, doing):
        raise Cancelled

    play("a")
    tables()
    before = {path: path.read_bytes() for path in (tmp_path / "out").iterdir()}
    with pytest.raises(Cancelled):
        export_tables(store, tmp_path / "out", progress=cancel)
    assert {path: path.read_bytes() for path in (tmp_path / "out").iterdir()} == before


def test_bids_reads_back_with_the_same_samples_and_events(store, keep_eeg, play, cli, tmp_path):
    mne_bids = pytest.importorskip("mne_bids")
    made = simulate_recording(["left_hand", "jaw"], 2, rest=True)
    cut = made.data_uv[:, :-37] + 40_000  # no whole number of seconds, and an amplifier's offset
    made = replace(made, data_uv=cut, events=(*made.events, Event(3.5, 0, BAD_GAP), Event(1, 1, "puño, ñ")))
    set_details(store, "José/1", age=31, sex="male")
    kept = [
        keep_eeg("José/1", made),
        keep_eeg("josé/1", replace(made, events=()), "play", Origin.LIVE, play("josé/1").id),
    ]
    store.new_recording("José/1", "record", "sim", Origin.LIVE).write_bytes(b"rubbish")
    ran = cli("export", "--out", tmp_path / "out", "--bids", "--json")
    assert (ran.json["recordings"], "was left out" in ran.err) == (2, True)
    paths = sorted(mne_bids.find_matching_paths(ran.json["bids"], extensions=".vhdr"), key=lambda path: path.run)
    assert [(path.task, path.acquisition) for path in paths] == [("calibration", "simulated"), ("highway", None)]
    for path, journal in zip(paths, map(read_journal, kept), strict=True):
        raw = mne_bids.read_raw_bids(path, verbose="error")
        assert (tuple(raw.ch_names), raw.info["sfreq"]) == (journal.channels, journal.rate_hz)
        np.testing.assert_allclose(raw.get_data(units="uV"), journal.data_uv, rtol=2e-7)
        events = [(round(e["onset"], 6), round(e["duration"], 6), e["description"]) for e in raw.annotations]
        assert sorted(events) == sorted((round(e.onset_s, 6), round(e.duration_s, 6), e.name) for e in journal.events)
    assert "José/1\t31\tM\tn/a" in (paths[0].root / "participants.tsv").read_text(encoding="utf-8")
    assert export_bids(store, paths[0].root, Selection(("josé/1",))).folder.name == "bids-2"
