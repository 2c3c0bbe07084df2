"""FIF, BrainVision and EEGLAB, through MNE."""

import re
import struct
import warnings
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from decoder.formats import limits, roles
from decoder.formats.draft import CUT_SHORT, Draft, Mark, library_reading, listed
from decoder.formats.hints import Hints
from decoder.formats.matlab import check_matlab
from decoder.formats.signals import Signals
from decoder.messages import Message, UserError

_VOLT_UV = 1e6
_SIGNS_OF_A_CUT = re.compile(r"Invalid tag|tag directory|Omitted \d+ annotation")
_SAMPLE_BYTES = {"INT_16": 2, "UINT_16": 2, "INT_32": 4, "IEEE_FLOAT_32": 4}


def read_fif(path: Path, hints: Hints) -> Draft:
    import mne

    _check_tags(path)
    with library_reading("FIF") as caught, _quiet():
        return _noting_a_cut(draft_of("FIF", mne.io.read_raw_fif(path, on_split_missing="warn"), hints), caught)


def read_eeglab(path: Path, hints: Hints) -> Draft:
    import mne

    with library_reading("EEGLAB") as caught, _quiet():
        check_matlab(path)
        try:
            raw = mne.io.read_raw_eeglab(path)
        except TypeError as error:
            if "trials" not in str(error):
                raise
            raise UserError("It is cut into epochs. Save the continuous recording from EEGLAB.") from error
        return _noting_a_cut(draft_of("EEGLAB", raw, hints), caught)


def read_brainvision(path: Path, hints: Hints) -> Draft:
    import mne

    with library_reading("BrainVision") as caught, _quiet():
        lines = re.findall(r"(?m)^(\w+)=(.*)$", path.read_text(encoding="latin-1"))
        header = {key.lower(): value.strip() for key, value in lines}
        raw = mne.io.read_raw_brainvision(path)
        cut = _is_cut(header, Path(raw.filenames[0]).stat().st_size, raw.n_times)
        if cut and header.get("dataorientation", "").upper() == "VECTORIZED":
            raise UserError("Its data file is cut short, and it stores one channel after another. Copy it again.")
        draft = _noting_a_cut(draft_of("BrainVision", raw, hints), caught, cut)
    if not draft.marks and not path.with_suffix(".vmrk").is_file():
        return replace(draft, warnings=(*draft.warnings, Message("Its .vmrk file is missing, so it has no markers.")))
    return draft


def draft_of(format_name: str, raw: Any, hints: Hints, scales_uv: Sequence[float | None] | None = None) -> Draft:
    """The draft of an MNE `Raw`, whose values are volts unless `scales_uv` says otherwise."""
    names, types, rate_hz = raw.ch_names, raw.get_channel_types(), float(raw.info["sfreq"])
    limits.check_shape(len(names))
    eeg = roles.eeg_inputs(names, hints, [at for at, kind in enumerate(types) if kind == "eeg"])
    combined = roles.having(roles.MARKER, names)
    triggers = combined or [at for at, kind in enumerate(types) if kind == "stim"]
    picks = sorted({*eeg, *triggers, *roles.having(roles.COUNTER, names), *roles.having(roles.INTERPOLATED, names)})
    limits.check_shape(len(picks), raw.n_times)
    samples = _readable_samples(raw) if eeg else 0
    rows = dict(zip(picks, raw.get_data(picks, stop=samples), strict=True)) if samples else {}
    if not rows:
        return Draft(format_name, np.empty((len(eeg), 0)), tuple(names[at] for at in eeg), others=tuple(names))
    signals = Signals(names, scales_uv or [_VOLT_UV] * len(names), samples, rate_hz, rows.__getitem__)
    draft, notes = signals.draft(format_name, hints, eeg, triggers), raw.annotations
    starts = (notes.onset - raw.first_time) * rate_hz
    marks = map(Mark, starts.tolist(), (starts + notes.duration * rate_hz).tolist(), map(str, notes.description))
    found = [CUT_SHORT] if samples < raw.n_times else []
    if bad := [name for name in draft.names if name in raw.info["bads"]]:
        found.append(Message("The file marks {names} as bad. --channels picks the ones to use.", names=listed(bad)))
    return replace(draft, marks=(*draft.marks, *marks), warnings=(*found, *draft.warnings))


def _check_tags(path: Path) -> None:
    """MNE follows a FIF file's chain of tags for ever if damage has bent it into a loop."""
    at, seen = 0, set()
    with path.open("rb") as file:
        while at >= 0 and file.seek(at) == at and len(tag := file.read(16)) == 16:
            kind, _, size, following = struct.unpack(">4i", tag)
            if at in seen or size < 0 or (at and not kind):
                raise UserError("It is damaged at byte {at}. Copy or export it again.", at=at)
            seen.add(at)
            at = following or at + 16 + size


def _readable_samples(raw: Any) -> int:
    """How many samples are really there, by bisection where the last one cannot be read."""
    good, bad, trying = 0, int(raw.n_times) + 1, int(raw.n_times)
    while bad - good > 1:
        try:
            raw.get_data([0], start=trying - 1, stop=trying)
            good = trying
        except (ValueError, RuntimeError, AssertionError, AttributeError):
            bad = trying
        trying = (good + bad) // 2
    return good


def _is_cut(header: dict[str, str], size: int, samples: int) -> bool:
    frame = _SAMPLE_BYTES.get(header.get("binaryformat", ""), 0) * int(header.get("numberofchannels", 0))
    if not frame or header.get("dataformat", "").upper() != "BINARY":
        return False
    return size % frame > 0 or size < frame * max(samples, int(header.get("datapoints") or 0))


def _noting_a_cut(draft: Draft, caught: list[warnings.WarningMessage], cut: bool = False) -> Draft:
    said = [str(warning.message) for warning in caught]
    cut = cut or any(_SIGNS_OF_A_CUT.search(text) or "Split raw file" in text for text in said)
    return replace(draft, warnings=(CUT_SHORT, *draft.warnings)) if cut and CUT_SHORT not in draft.warnings else draft


def _quiet() -> Any:
    """MNE then still raises its warnings, which tell of damage, and prints nothing."""
    import mne

    return mne.utils.catch_logging("warning")
