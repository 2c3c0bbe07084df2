import pytest
from hypothesis import given
from hypothesis import strategies as st

from decoder.formats.cues import name_cues
from decoder.formats.hints import Hints, parse_events
from decoder.messages import UserError
from decoder.recording import Event


def named(markers, file_name="a.edf", **given):
    events, warnings = name_cues([Event(at + 1, 4, name) for at, name in enumerate(markers)], file_name, given)
    return [event.name for event in events], " ".join(map(str, warnings))


def test_classes_in_any_spelling_and_other_markers_untouched():
    found = named(["Left Hand", "RIGHT-HAND", "bothHands", " feet", "Start Of Run"])
    assert found == (["left_hand", "right_hand", "both_hands", "feet", "Start Of Run"], "")


@pytest.mark.parametrize("run", range(3, 15))
def test_physionet_task_runs(run):
    names, said = named(["T0", "T1", "T2"], f"s104r{run:02}_raw.fif")
    assert names == (
        ["rest", "left_hand", "right_hand"] if run in (3, 4, 7, 8, 11, 12) else ["rest", "both_hands", "feet"]
    )
    assert ("not imagined" in said) == (run in (3, 5, 7, 9, 11, 13))


def test_only_open_eyes_count_as_rest_unless_asked():
    assert named(["T0"], "S001R01.edf") == (["rest"], "")
    assert named(["T0"], "S001R02.edf")[0] == ["eyes_closed"]
    assert named(["T0"], "S001R02.edf", T0="rest") == (["rest"], "")


def test_a_renamed_physionet_run_is_not_guessed():
    names, said = named(["T0", "T1", "T2"])
    assert (names, "--events" in said) == (["T0", "T1", "T2"], True)


def test_events_overrule_and_a_typo_is_pointed_out():
    assert named(["T0", "T1", "T2"], "S001R06.edf", t1="Jaw") == (["rest", "jaw", "feet"], "")
    assert named(["-1", "1"], **{"-1": "left_hand", "1.0": "feet"})[0] == ["left_hand", "feet"]
    assert named(["T1"], T3="feet")[1] == "It has no marker T3, only T1."


def test_a_likely_class_is_said_aloud():
    assert named(["Left"]) == (["left_hand"], "Labels are read as Left=left_hand; --events sets other classes.")
    assert named(["Left"], left="feet") == (["feet"], "")


def test_typed_events():
    assert Hints(parse_events(" T1 = Left Hand,T2=fist,T3=fist,")).classes == ("left_hand", "fist")


@pytest.mark.parametrize("text", ["T1", "=feet", "T1=", "T1=feet,T1=jaw", "T1=feet T2=jaw"])
def test_mistyped_events(text):
    with pytest.raises(UserError, match="--events"):
        parse_events(text)


@given(st.text("T1=, -/_é\n"))
def test_any_events_text_gives_a_mapping_or_a_message(text):
    try:
        events = parse_events(text)
    except UserError:
        return
    assert all(event.name for event in name_cues([Event(0, 0, "T1")], "", events)[0])
