import csv
import io
import re

import numpy as np
import pytest

from decoder.formats import Hints, read_recording
from decoder.messages import UserError
from tests.decoder.formats import samples
from tests.decoder.formats.samples import EEG_UV, MOTOR, TEXT, cues, warns, write

EIGHT, MUSE = tuple(f"Ch{at}" for at in range(1, 9)), ("TP9", "AF7", "AF8", "TP10")
LABELS = [(0.0, 1.0, "rest"), (1.0, 2.0, "left_hand"), (3.0, 1.0, "right_hand")]
EXPECTED = {
    samples.openbci_v4: (EIGHT, 250, []),
    samples.openbci_v6: (EIGHT, 250, [(2.0, 0.0, "2")]),
    samples.brainflow: (EIGHT, 250, [(2.0, 0.0, "2")]),
    samples.mind_monitor: (MUSE, 256, [(2.0, 0.0, "/muse/elements/blink")]),
    samples.muse_lsl: (MUSE, 256, [(2.0, 0.0, "2")]),
    samples.emotiv: (("AF3", "FC5"), 128, [(2.0, 0.0, "2")]),
    samples.labelled: (MOTOR, 250, LABELS),
}


@pytest.fixture
def read(tmp_path):
    return lambda lines, **hints: read_recording(write(tmp_path / "a.csv", lines), Hints(**hints))


def through_a_spreadsheet(text, change=str.strip, **dialect):
    """Every row is padded to the same width."""
    rows = [re.split("[,\t]", line) for line in text.splitlines()]
    out, width = io.StringIO(), max(map(len, rows))
    csv.writer(out, **dialect).writerows([*map(change, row), *[""] * (width - len(row))] for row in rows)
    return out.getvalue().encode()


RESAVED = {
    "as written": str.encode,
    "BOM": lambda text: text.encode("utf-8-sig"),
    "UTF-16": lambda text: text.replace("\n", "\r\n").encode("utf-16"),
    "UTF-16 without BOM": lambda text: text.encode("utf-16-be"),
    "old Mac": lambda text: text.replace("\n", "\r").encode(),
    "no last line break": lambda text: text.rstrip("\n").encode(),
    "blank rows": lambda text: ("\n" + text.replace("\n", "\n\n,,,\n", 40) + "\n \n").encode(),
    "title": lambda text: ("Señal del sujeto 3\nExported,2024-01-31\n\n" + text + "End of export\n").encode("cp1252"),
    "upper case": lambda text: text.upper().encode(),
    "lower case": lambda text: text.lower().encode(),
    "other dates": lambda text: re.sub(r"2024-(\d\d)-(\d\d) ", r"\2/\1/24 ", text).encode(),
    "quoted": lambda text: through_a_spreadsheet(text, quoting=csv.QUOTE_ALL),
    "tabs": lambda text: through_a_spreadsheet(text, delimiter="\t"),
    "decimal commas": lambda text: through_a_spreadsheet(
        text, lambda c: re.sub(r"(\d)\.(\d)", r"\1,\2", c), delimiter=";"
    ),
}


@pytest.mark.parametrize("saved", RESAVED)
@pytest.mark.parametrize("lines", TEXT)
def test_every_format_however_it_was_saved(tmp_path, lines, saved):
    (tmp_path / "a.csv").write_bytes(RESAVED[saved]("\n".join(lines()) + "\n"))
    recording = read_recording(tmp_path / "a.csv")
    assert (recording.channels, recording.rate_hz, cues(recording)) == EXPECTED[lines]
    np.testing.assert_array_equal(recording.data_uv, EEG_UV[: len(recording.channels)])
    assert not any(warns(recording, words) for words in ("cut short", "ost samples", "Gaps", "is wrong"))


@pytest.mark.parametrize("keep", [3, 12, 19, -3])
@pytest.mark.parametrize("lines", [samples.openbci_v4, samples.brainflow, samples.muse_lsl, samples.labelled])
def test_a_cut_last_line_is_dropped_with_a_warning(tmp_path, lines, keep):
    *whole, last = lines()
    (tmp_path / "a.csv").write_bytes("\n".join([*whole, last[:keep]]).encode())
    recording = read_recording(tmp_path / "a.csv")
    np.testing.assert_array_equal(recording.data_uv, EEG_UV[: len(recording.channels), :-1])
    assert warns(recording, "cut short")


def test_emotiv_promises_a_length_and_flags_filled_samples(read):
    lines = samples.emotiv()[:-100]
    lines[12] = lines[12].replace(",10,0,", ",10,1,")
    recording = read(lines)
    assert warns(recording, "cut short")
    assert warns(recording, "filled in: 1 ")


def test_early_emotiv_has_its_names_in_the_metadata(read):
    first = "title:A, recorded:01.02.17 10.00.00, sampling:128, labels:COUNTER INTERPOLATED AF3 F7 RAW_CQ, chan:5"
    recording = read([first] + [f"{at % 128}, 0, {EEG_UV[0, at]}, {EEG_UV[1, at]}, 0" for at in range(300)])
    assert (recording.channels, recording.rate_hz, recording.data_uv.shape) == (("AF3", "F7"), 128, (2, 300))


def test_openbci_with_zeros_where_its_names_belong(read):
    lines = samples.openbci_v6()
    lines[4] = ",".join("0" * 15)
    np.testing.assert_array_equal(read(lines).data_uv, EEG_UV[:8])


def test_openbci_before_it_stated_a_channel_count(read):
    recording = read([line.rpartition(",")[0] or line for line in samples.openbci_v4() if "Number" not in line])
    np.testing.assert_array_equal(recording.data_uv, EEG_UV[:8])
    assert warns(recording, "columns fit 8")


def test_unnamed_inputs_are_asked_for(read):
    assert warns(read(samples.openbci_v4()), "--channels")
    recording = read(samples.openbci_v4(), channels=("c4", "-", "C3", *"-----"))
    assert (recording.channels, recording.warnings) == (("C4", "C3"), ())
    np.testing.assert_array_equal(recording.data_uv, EEG_UV[[0, 2]])
    with pytest.raises(UserError, match="gives 2 names, but it has 8"):
        read(samples.openbci_v4(), channels=("C3", "C4"))


def test_a_files_own_names_pick_channels_and_never_relabel_them(read):
    recording = read(samples.labelled(), channels=("C4", "C3", "Cz"))
    np.testing.assert_array_equal(recording.data_uv, EEG_UV[[2, 0, 1]])


def test_brainflow_boards(read):
    assert warns(read(samples.brainflow()), "fit cyton;")
    daisy = read(samples.brainflow(16, 32, 125))
    assert (daisy.rate_hz, daisy.channels[-1], daisy.simulated) == (125, "Ch16", False)
    assert read(samples.brainflow(16, 32, 250)).simulated
    with pytest.raises(UserError, match=r"--board.*muse_2"):
        read(samples.brainflow(4, 8, 256))
    assert read(samples.brainflow(4, 8, 256), board="Muse 2").channels == MUSE
    assert read(samples.brainflow(), board="0").channels == EIGHT
    with pytest.raises(UserError, match="These do: cyton"):
        read(samples.brainflow(), board="ganglion")


def test_mind_monitor_rates(read):
    assert read(samples.mind_monitor(220)).rate_hz == 220
    with pytest.raises(UserError, match="Recording Interval"):
        read(samples.mind_monitor(1))


def test_a_muse_table_without_times_needs_a_rate_and_marks_bad_contact(read):
    lines = ["EEG_TP10,EEG_TP9,EEG_AF8,EEG_AF7,Conectivity,Label"] + [
        f"{','.join(map(str, EEG_UV[:4, at]))},{4 if 100 <= at < 125 else 2},{line.split(',')[-1]}"
        for at, line in enumerate(samples.labelled()[1:])
    ]
    with pytest.raises(UserError, match="--rate"):
        read(lines)
    recording = read(lines, rate_hz=250)
    assert recording.channels == ("TP10", "TP9", "AF8", "AF7")
    assert cues(recording) == sorted([*LABELS, (0.4, 0.1, "BAD_artefact")])


def test_numbered_labels_count_zero_and_any_column_can_be_picked(read):
    lines = ["# fs = 250", "C3 (mV),C4 (mV),what"] + [
        f"{EEG_UV[0, at]},{EEG_UV[1, at]},{at // 500}.0" for at in range(1000)
    ]
    recording = read(lines, label_column="What", events={"0": "rest", "1": "fist"})
    assert (recording.channels, cues(recording)) == (("C3", "C4"), [(0.0, 2.0, "rest"), (2.0, 2.0, "fist")])
    np.testing.assert_allclose(recording.data_uv, EEG_UV[:2] * 1000)
    with pytest.raises(UserError, match="no column cue"):
        read(lines, label_column="cue")


def test_a_table_without_names(read):
    recording = read([line.replace(",", "  ") for line in samples.labelled()[1:]])
    assert (recording.channels, recording.rate_hz, cues(recording)) == (EIGHT[:3], 250, LABELS)
    assert warns(recording, "no names")


def test_a_row_of_units_and_a_row_of_totals(read):
    names, *rows = samples.labelled()
    recording = read([names, "s,mV,mV,mV,-", *rows, "Total,1,2,3,"])
    np.testing.assert_allclose(recording.data_uv, EEG_UV[:3] * 1000)


@pytest.mark.parametrize(
    "stamp", ["{ms}", "{unix_us}", "{days:.12f}", "1/31/2024 1:00:{s:06.3f} PM", "2024-01-31T13:00:{s:06.3f}+01:00"]
)
def test_spellings_of_time(read, stamp):
    times = [
        {"s": at / 250, "ms": at * 4, "unix_us": 17 * 10**14 + at * 4000, "days": 45322 + at / 250 / 86400}
        for at in range(999)
    ]
    assert (
        read(["Time,C3"] + [f"{stamp.format(**time)},{EEG_UV[0, at]}" for at, time in enumerate(times)]).rate_hz == 250
    )


@pytest.mark.parametrize("stamp", ["{at}", "1.7E+12"])
def test_times_that_tell_no_rate(read, stamp):
    with pytest.raises(UserError, match="--rate"):
        read(["Time,C3"] + [f"{stamp.format(at=at)},{EEG_UV[0, at]}" for at in range(300)])


def test_thousands_marks(read):
    assert read(["C3;C4", *["1.234,5;-61.379,25"] * 9], rate_hz=250).data_uv[:, 0].tolist() == [1234.5, -61379.25]
    assert read(["C3,C4", *['"1,234.5",7'] * 9], rate_hz=250).data_uv[:, 0].tolist() == [1234.5, 7]
    with pytest.raises(UserError, match="1,234 may mark decimals or thousands"):
        read(["C3,C4", *['"1,234",7'] * 9], rate_hz=250)


@pytest.mark.parametrize("damage", ['0.400,"1.0,2.0', "0.400,oops,1,2,None", "0.400,1,2,0.404,1,2,3,None"])
def test_a_damaged_row_is_named_and_spoils_no_other(read, damage):
    lines = samples.labelled()
    lines[401] = damage.replace("0.400", "1.600")
    recording = read(lines)
    np.testing.assert_array_equal(np.delete(recording.data_uv, 400, axis=1), np.delete(EEG_UV[:3], 400, axis=1))
    assert warns(recording, "line 402")
