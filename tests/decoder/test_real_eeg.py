from dataclasses import replace

import numpy as np
import pytest

from decoder.decision import Pace
from decoder.evaluation import evaluate
from decoder.formats import read_recording
from decoder.model import save_model
from decoder.policy import Policy
from decoder.scorecard import Advice
from decoder.stream import decode_recording
from decoder.training import train


@pytest.fixture(scope="module")
def s001(eeg):
    return train([read_recording(eeg / "physionet" / f"S001R{run:02}.edf") for run in (4, 6, 8, 10)])


def test_graz_b03_is_told_that_control_is_not_reliable(eeg):
    evaluation = evaluate([read_recording(eeg / "graz" / f"B03-day{day}.edf") for day in (1, 2)])
    assert "not reliable" in str(evaluation.verdict)
    assert evaluation.recommendation is Advice.NO_SIGNAL


def test_rest_gives_few_commands_while_the_levels_can_be_finished(s001, eeg, cli, tmp_path):
    resting = read_recording(eeg / "physionet" / "S001R01.edf")
    policy = Policy(s001.classes, Pace.FLUID, s001.thresholds)
    commands = sum(policy.update(estimate).final for estimate in decode_recording(s001, resting))
    assert commands <= 3 * resting.duration_s / 60
    save_model(s001, tmp_path / "model")
    trials = f"trials:{eeg / 'physionet' / 'S001R12.edf'},{eeg / 'physionet' / 'S001R14.edf'}"
    for level in ("bathroom", "highway"):
        options = ("--source", trials, "--model", tmp_path / "model", "--pace", "fluid", "--seed", 0)
        result = cli("play", level, "--subject", "a", *options, "--headless", "--json").json
        assert result["completed"]
        assert result["hit_rate"] > 0.35


def test_a_minute_of_one_real_class_on_another_day_stays_that_class(eeg):
    model = train([read_recording(eeg / "graz" / "B04-day3.edf")], "tangent-lr")
    day = read_recording(eeg / "graz" / "B04-day4.edf")
    for name in model.classes:
        starts = [round(event.onset_s * 250) for event in day.events if event.name == name][:20]
        joined = replace(day, data_uv=np.hstack([day.data_uv[:, at : at + 1000] for at in starts]), events=())
        assert np.mean([e.probabilities[name] > 0.5 for e in decode_recording(model, joined)[-200:]]) > 0.7
