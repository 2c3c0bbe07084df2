from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats
from sklearn import metrics

from decoder.messages import UserError
from decoder.pipelines import registry
from decoder.recording import Event, Recording
from mindlane.commands.compare import parse_pipelines
from study.compare.people import Runs, days_of, group_files
from study.compare.ranking import roc_curve
from study.compare.significance import holm, paired_p
from study.compare.splits import Design, make_plan


def runs_on(days):
    names = ["left_hand", "rest", "right_hand", "rest"] * 4
    events = tuple(Event(4.0 * at, 4.0, name) for at, name in enumerate(names))
    return Runs([Recording(np.zeros((1, 6400)), 100.0, ("C3",), events) for _ in days], days, None)


def test_without_overlap_it_is_the_plain_paired_test():
    one, other = np.random.default_rng(0).random((2, 12))
    assert paired_p(one - other) == pytest.approx(stats.ttest_rel(one, other).pvalue)


def test_the_correction_stops_overlapping_folds_from_finding_differences_that_are_not_there():
    random, plain, corrected = np.random.default_rng(0), [], []
    for _ in range(200):
        luck = random.normal(size=40)  # of one pipeline over an equal one, on each trial
        differences = [luck[random.permutation(40)[:20]].mean() for _ in range(30)]
        plain.append(paired_p(differences) < 0.05)
        corrected.append(paired_p(differences, overlap=1.0) < 0.05)
    assert np.mean(plain) > 0.5
    assert np.mean(corrected) < 0.09


def test_equal_or_single_differences_prove_nothing():
    assert paired_p([0, 0, 0]) == 1
    assert paired_p([1 / 15] * 3, overlap=0.5, least_deviation=1 / 30) > 0.05
    assert np.isnan(paired_p([0.3]))


def test_holm():
    adjusted = holm({"a": 0.04, "b": 0.01, "c": 0.03, "d": 0.005, "untested": np.nan})
    assert adjusted == pytest.approx({"a": 0.06, "b": 0.03, "c": 0.06, "d": 0.02, "untested": np.nan}, nan_ok=True)


def test_roc_curve_is_scikit_learns():
    random = np.random.default_rng(0)
    truth = random.random(300) < 0.4
    scores = np.round(random.normal(size=300) + truth)
    theirs = np.interp(np.linspace(0, 1, 51), *metrics.roc_curve(truth, scores)[:2])
    np.testing.assert_allclose(roc_curve(scores[truth], scores[~truth]), theirs)


def test_each_day_is_tested_on_earlier_days_only():
    days = [2, 0, 0, 1]
    plan = make_plan(runs_on(days), Design("days"))
    sides = [[{days[plan.trials[at].run] for at in side} for side in (fold.train, fold.test)] for fold in plan.folds]
    assert sides == [[{0}, {1}], [{0, 1}, {2}]]
    with pytest.raises(UserError, match="two days"):
        make_plan(runs_on([0, 0]), Design("days"))


def test_thirty_different_halves_of_the_imagery_trials():
    plan = make_plan(runs_on([0, 0]), Design("halves"))
    assert len(set(plan.folds)) == 30
    for fold in plan.folds:
        assert not set(fold.train) & set(fold.test)
        assert sorted(plan.trials[at].name for at in fold.test) == ["left_hand"] * 4 + ["right_hand"] * 4


def test_people_and_days_from_file_names():
    names = ["S001R04.edf", "S001R08.edf", "B01-day1.edf", "sub-07_run-1.fif", "Íñigo-run2.csv", "P_12_a.edf", "#.edf"]
    assert list(group_files([Path(name) for name in names], "prefix")) == [
        "S001",
        "B01",
        "sub-07",
        "Íñigo",
        "P_12",
        "#",
    ]
    assert days_of([Path(name) for name in ("a-day10.edf", "a-Day2-run1.edf", "a-day2-run2.edf")]) == [1, 0, 0]
    assert days_of([Path("2026-03-02/a.edf"), Path("2025-12-30/b.edf")]) == [1, 0]
    assert days_of([Path("/monday.edf"), Path("/friday.edf")]) == [0, 1]


def test_each_pipeline_is_compared_once():
    assert parse_pipelines(" CSP-LDA, csp2-svm:scheme=sgsm,csp2-svm,,csp-lda") == ["csp-lda", "csp2-svm"]
    assert parse_pipelines("all,cwt-cnn:size=full") == [*registry.entries(), "cwt-cnn:size=full"]


@given(st.lists(st.sampled_from([",", ":", "=", "all", "cwt-cnn", "size", "full"]) | st.text(max_size=3)).map("".join))
def test_any_list_of_pipelines_is_understood_or_explained(text):
    try:
        specs = parse_pipelines(text)
    except UserError:
        return
    assert parse_pipelines(",".join(specs)) == specs
