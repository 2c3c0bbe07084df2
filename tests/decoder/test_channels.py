import mne
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from decoder.channels import canonical, electrodes, is_motor, match, position
from decoder.messages import UserError


@pytest.mark.parametrize(
    "name", ["Fc3.", " fc3 ", "EEG FC3-REF", "EEG.FC3", "EEG:Fc3", "RAW_FC3", "FC3 (µV)", "FC3-A2"]
)
def test_one_spelling(name):
    assert canonical(name) == "FC3"


def test_channels_match_whatever_their_order_or_age():
    assert match(["C3", "T7", "Ch2", "mine"], ["MINE", "t3", "Channel 2", "C3.."]) == [3, 1, 2, 0]


def test_missing_channels_are_named_and_a_bipolar_pair_is_no_stand_in():
    with pytest.raises(UserError, match="lacks these channels: C3, C4"):
        match(["C3", "Cz", "C4"], ["Cz", "C3-P3"])


@pytest.mark.parametrize(
    ("names", "expected"),
    [
        ("Timestamp,EEG.Counter,EEG.AF3,EEG.RawCq,CQ.AF3,POW.AF3.Theta,Delta_TP9,HSI_TP9,DC01", [2]),
        ("EEG-Fz,EEG-0,EOG-left,EOG:ch01,EMG1", [0, 1]),
        ("A1,B32,EXG1,Status", [0, 1]),
        ("Sample Index,EXG Channel 0,Accel Channel 0", [1]),
        ("front,back,Battery", [0, 1]),
    ],
)
def test_only_electrodes_are_eeg(names, expected):
    assert electrodes(names.split(",")) == expected


def test_motor_cortex():
    names = ["FC5", "c3.", "CPz", "FCC3h", "F3", "T7", "FT7", "TP9", "P3", "Ch1"]
    assert [name for name in names if is_motor(name)] == names[:4]


def test_positions_agree_with_a_real_cap():
    for name, (x, y, z) in mne.channels.make_standard_montage("biosemi64").get_positions()["ch_pos"].items():
        radius, angle = np.arctan2(np.hypot(x, y), z) / np.radians(115), np.arctan2(y, x)
        assert position(name) == pytest.approx((radius * np.cos(angle), radius * np.sin(angle)), abs=0.06), name


@given(st.text("EGFCPTzh0159 .-_(µV)", max_size=9))
def test_any_name_matches_itself_and_lies_on_the_head_or_nowhere(name):
    assert match([name], [name]) == [0]
    assert np.hypot(*position(name) or (0, 0)) < 1.01
