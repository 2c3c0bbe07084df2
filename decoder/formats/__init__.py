"""Reads recordings, whatever software wrote them."""

from pathlib import Path

from decoder.channels import canonical, electrodes
from decoder.formats.cues import name_cues
from decoder.formats.hints import NO_HINTS, Hints
from decoder.messages import UserError
from decoder.recording import Event, Recording

__all__ = ["NO_HINTS", "Hints", "read_recording"]


def read_recording(path: Path, hints: Hints = NO_HINTS) -> Recording:
    import mne

    try:
        raw = mne.io.read_raw(path, preload=True, verbose="error")
    except Exception as error:
        raise UserError("{name} cannot be read: {why}", name=path.name, why=error) from error
    picks = electrodes(raw.ch_names)
    marks = [Event(a["onset"] - raw.first_time, a["duration"], str(a["description"])) for a in raw.annotations]
    events, warnings = name_cues(marks, path.name, hints.events)
    names = tuple(canonical(raw.ch_names[at]) for at in picks)
    return Recording(
        raw.get_data(picks) * 1e6, raw.info["sfreq"], names, tuple(events), path.name, False, tuple(warnings)
    )
