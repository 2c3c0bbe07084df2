import numpy as np
import pytest

from decoder.formats import read_recording
from decoder.formats.timing import lost_by_counter, measure
from tests.decoder.formats import samples
from tests.decoder.formats.samples import EEG_UV, SAMPLES, cues, warns, write


def without(lines, first, count):
    at = len(lines) - SAMPLES + first
    return lines[:at] + lines[at + count :]


@pytest.mark.parametrize("lines", [samples.openbci_v6, samples.brainflow, samples.muse_lsl, samples.emotiv])
def test_a_few_lost_samples_are_filled_and_counted(tmp_path, lines):
    recording = read_recording(write(tmp_path / "a.csv", without(lines(), 254, 2)))
    np.testing.assert_array_equal(recording.data_uv[0, 256:], EEG_UV[0, 256:])
    np.testing.assert_allclose(recording.data_uv[0, 253:257], np.linspace(EEG_UV[0, 253], EEG_UV[0, 256], 4))
    assert cues(recording) == [(2.0, 0.0, "2")]
    assert warns(recording, "filled in: 2 ")


@pytest.mark.parametrize("count", [100, 256, 260], ids=["seen by the counter", "one whole turn", "a turn and a bit"])
@pytest.mark.parametrize("lines", [samples.openbci_v4, samples.openbci_v6, samples.muse_lsl])
def test_a_real_gap_is_marked_and_not_made_up(tmp_path, lines, count):
    recording = read_recording(write(tmp_path / "a.csv", without(lines(), 600, count)))
    np.testing.assert_array_equal(recording.data_uv[0], np.delete(EEG_UV[0], np.s_[600 : 600 + count]))
    assert [event.onset_s * recording.rate_hz for event in recording.events if event.is_bad] == [pytest.approx(600)]
    assert not warns(recording, "rate is wrong")


def test_a_gap_shows_in_bursty_stamps_alone(tmp_path):
    recording = read_recording(write(tmp_path / "a.csv", without(samples.mind_monitor(), 600, 240)))
    assert (recording.rate_hz, cues(recording)[1:]) == (256, [(2.34, 0.0, "BAD_gap")])


def test_a_stretch_of_empty_values_keeps_its_length(tmp_path):
    lines = samples.labelled()
    lines[301:401] = [f"{at / 250:.3f},NaN,,1,Left" for at in range(300, 400)]
    recording = read_recording(write(tmp_path / "a.csv", lines))
    assert (1.2, 0.4, "BAD_gap") in cues(recording)
    assert np.isfinite(recording.data_uv).all()


def test_two_files_joined_end_to_end(tmp_path):
    recording = read_recording(write(tmp_path / "a.csv", samples.labelled() * 2))
    assert (recording.rate_hz, recording.duration_s) == (250, 8)
    assert (4.0, 0.0, "BAD_gap") in cues(recording)


COUNTERS = {
    "Cyton": np.arange(3000) % 256,
    "Daisy": np.arange(3000) * 2 % 256,
    "Ganglion 3": np.arange(3000) // 2 % 100 + 100,
    "Ganglion 2": np.tile(np.r_[0, np.repeat(np.arange(1, 101), 2)], 15),
    "Ganglion 2, 19 bits": np.tile(np.r_[0, np.repeat(np.arange(101, 201), 2)], 15),
    "Muse": (np.arange(3000) // 12 + 65_500) % 65_536,
}


@pytest.mark.parametrize("board", COUNTERS)
def test_counters_of_every_board(board):
    counter = COUNTERS[board].astype(float)
    assert lost_by_counter(counter[5:]).sum() == 0
    assert lost_by_counter(np.delete(counter, np.s_[1080:1092])).sum() == 12


def test_one_garbled_count_does_not_spoil_every_wrap():
    counter = COUNTERS["Cyton"].astype(float)
    counter[1000] = 9999
    assert np.flatnonzero(lost_by_counter(counter)).tolist() == [1000]


@pytest.mark.parametrize("values", [np.zeros(500), EEG_UV[0], np.arange(5000) // 500])
def test_what_counts_nothing_is_no_counter(values):
    assert lost_by_counter(values) is None


def test_a_stall_that_catches_up_loses_nothing():
    stamps_s = (np.arange(5000) // 10 + 1) * 0.04
    stamps_s[2000:2200] = stamps_s[2200]
    timing = measure(5000, stamps_s, None)
    assert (timing.lost.sum(), round(timing.rate_hz)) == (0, 250)


@pytest.mark.parametrize("burst", [120, 250], ids=["a slow USB port", "stamps in whole seconds"])
def test_long_regular_bursts_lose_nothing(burst):
    timing = measure(15_000, np.arange(15_000) // burst * burst / 250, None)
    assert (timing.lost.sum(), round(timing.rate_hz)) == (0, 250)
