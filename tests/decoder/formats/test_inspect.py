import json

import mne
import numpy as np
import pytest

from decoder.formats import read_recording
from tests.decoder.formats import samples


def test_json_has_the_promised_keys(cli, tmp_path):
    ran = cli("inspect", samples.edf(tmp_path / "a.edf"), "--events", "right_hand=feet", "--json")
    promised = {"sample_rate_hz": 250, "channels": ["C3", "Cz", "C4"], "duration_s": 4}
    assert ran.json.items() >= (promised | {"events": {"left_hand": 1, "feet": 1}}).items()
    assert ran.err == ""


def test_text_and_warnings_go_their_own_ways(cli, tmp_path):
    ran = cli("inspect", samples.write(tmp_path / "a.txt", samples.openbci_v6()))
    assert "OpenBCI GUI text\nRate     250 Hz\nLength   4.0 s" in ran.out
    assert ran.err.startswith("Warning: The file does not say where")


def test_without_a_rate_it_describes_the_rest_and_asks(cli, tmp_path):
    path = samples.write(tmp_path / "a.csv", [line.partition(",")[2] for line in samples.labelled()])
    ran = cli("inspect", path, "--json")
    found = json.loads(ran.out)
    assert (found["sample_rate_hz"], found["samples"], found["events"]["left_hand"]) == (None, 1000, 1)
    assert (ran.code, ran.err.count("\n"), "--rate" in ran.err) == (1, 1, True)
    assert cli("inspect", path, "--rate", 500, "--json").json["duration_s"] == 2


@pytest.mark.parametrize(
    ("flag", "value"), [("--rate", "0"), ("--rate", "nan"), ("--units", "amps"), ("--events", "T1")]
)
def test_a_bad_option_is_named(cli, tmp_path, flag, value):
    ran = cli("inspect", samples.edf(tmp_path / "a.edf"), flag, value)
    assert (ran.code, ran.out, ran.err.startswith(flag)) == (1, "", True)


@pytest.mark.parametrize(
    ("name", "channels", "rate_hz", "said"),
    [
        ("openbci-v4-cyton.txt", 8, 250, "--channels"),
        ("openbci-v6-cyton.txt", 8, 250, "--channels"),
        ("openbci-v5-ganglion.txt", 4, 200, "--channels"),
        ("cyton-labelled-rows.csv", 8, 230.56, "--rate"),
        ("brainflow-synthetic-board.csv", 16, 250, "--board"),
        ("mind-monitor.zip", 4, 256, "bad contact"),
        ("muse-lsl.csv", 4, 256, None),
        ("emotivpro.edf", 14, 128, None),
        ("openbci-labrecorder.xdf", 16, 125, "stamps give 50 Hz"),
        ("minimal.xdf", 3, 10, "too slow"),
        ("rest.gdf", 13, 512, "no unit"),
        ("stim-channel.bdf", 3, 500, None),
        ("eeglab.set", 3, 128, "--channels"),
        ("test_NO.vhdr", 63, 5000, "--channels"),
    ],
)
def test_real_files(cli, eeg, name, channels, rate_hz, said):
    ran = cli("inspect", eeg / "formats" / name, "--json")
    assert (len(ran.json["channels"]), ran.json["sample_rate_hz"]) == (channels, rate_hz)
    assert said in ran.err if said else ran.err == ""
    assert "Lost samples" not in ran.err


def test_a_real_xdf_without_eeg(cli, eeg):
    ran = cli("inspect", eeg / "formats" / "empty-streams.xdf")
    assert (ran.code, "no EEG to decode" in ran.err) == (1, True)


@pytest.mark.parametrize("name", ["physionet/S001R04.edf", "formats/stim-channel.bdf"])
def test_real_edf_agrees_with_mne(eeg, name):
    recording, raw = read_recording(eeg / name), mne.io.read_raw(eeg / name, verbose="error")
    np.testing.assert_allclose(recording.data_uv, raw.get_data("eeg") * 1e6, atol=1e-6)
    timed = [(event.onset_s, event.duration_s) for event in recording.events if event.duration_s]
    np.testing.assert_allclose(np.reshape(timed, (-1, 2)), np.c_[raw.annotations.onset, raw.annotations.duration])
