"""Raw EEG with its events as a BIDS data set, written by mne-bids in BrainVision's 32-bit format."""

import csv
import re
import shutil
from collections.abc import Iterable
from datetime import UTC
from importlib.util import find_spec
from itertools import count
from pathlib import Path
from typing import Any

from decoder.feed import Origin
from decoder.journal import read_journal
from decoder.messages import Message, Progress, UserError, no_progress
from decoder.recording import Recording
from study.export.csvfile import as_text
from study.export.files import Exported, writing
from study.results import EVERYTHING, Selection, open_recordings, results
from study.store import Store, software_version
from study.stored import StoredRecording, Subject

_SEXES = {"female": "F", "male": "M", "other": "O"}
_HANDS = {"right": "R", "left": "L", "both": "A"}
_PARTICIPANTS_JSON = """{
    "pseudonym": {"Description": "The subject column of Mindlane's CSV files"},
    "age": {"Description": "Age", "Units": "year"},
    "sex": {"Description": "Sex", "Levels": {"F": "female", "M": "male", "O": "other"}},
    "handedness": {"Description": "Handedness", "Levels": {"R": "right", "L": "left", "A": "both"}}
}
"""


def export_bids(
    store: Store, out: Path, selection: Selection = EVERYTHING, *, progress: Progress = no_progress
) -> Exported:
    """Write a new data set at `out`, or at `out-2`, `out-3`... if that exists, since it may hold someone's analyses."""
    if not (find_spec("mne_bids") and find_spec("pybv")):
        raise UserError("BIDS export needs extra packages. Install them with: pip install mne-bids pybv")
    with store.snapshot() as view:
        subjects = {subject.id: subject for subject in selection.chosen(view)}
        numbers = {session.id: session.number for session in view.sessions()}
        played = {name: results(view, name, selection) for name in subjects}
        chosen = [each for name in subjects for each in open_recordings(view, name, played[name], selection)]
    runs = {result.run.id: result for found in played.values() for result in found}
    notes = [Message("EEG from blinded runs is withheld.")] * any(result.own is None for result in runs.values())
    written: list[Subject] = []
    with writing(out):
        root = next(
            path for path in (out.with_name(out.name + f"-{n}" * (n > 1)) for n in count(1)) if not path.exists()
        )
        try:
            for done, stored in enumerate(chosen):
                progress(done / len(chosen), Message("Exporting {subject}", subject=stored.subject))
                if recording := _read(stored, notes):
                    task = runs[stored.run_id].run.start.level if stored.run_id in runs else stored.kind
                    _write(recording, stored, root, subjects[stored.subject].folder, numbers[stored.session], task)
                    written.append(subjects[stored.subject])
            if written:
                _describe(root, dict.fromkeys(written))
        except BaseException:
            shutil.rmtree(root, ignore_errors=True)
            raise
    notes += [] if written else [Message("There is no EEG to export.")]
    return Exported(root, {"recordings": len(written)}, tuple(notes))


def _read(stored: StoredRecording, notes: list[Message]) -> Recording | None:
    try:
        recording = read_journal(stored.path)
    except UserError as error:
        notes.append(Message("{file} was left out. {why}", file=stored.path, why=error.message))
        return None
    return recording if recording.data_uv.shape[1] else None


def _write(recording: Recording, stored: StoredRecording, root: Path, label: str, session: int, task: str) -> None:
    import mne_bids

    path = mne_bids.BIDSPath(
        subject=label,
        session=f"{session:02}",
        task=re.sub("[^a-z0-9]", "", task) or stored.kind,
        acquisition=None if stored.origin is Origin.LIVE else str(stored.origin),
        run=stored.id,
        datatype="eeg",
        root=root,
    )
    path = mne_bids.write_raw_bids(
        _raw(recording, stored), path, format="BrainVision", allow_preload=True, verbose="error"
    )
    about = {"Manufacturer": "n/a", "MindlaneSource": stored.source, "MindlaneOrigin": str(stored.origin)}
    entries = about | {"MindlaneRun": "n/a" if stored.run_id is None else stored.run_id}
    mne_bids.update_sidecar_json(path.copy().update(suffix="eeg", extension=".json"), entries, verbose="error")


def _raw(recording: Recording, stored: StoredRecording) -> Any:
    import mne

    info = mne.create_info(list(recording.channels), recording.rate_hz, "eeg", verbose="error")
    raw = mne.io.RawArray(recording.data_uv * 1e-6, info, verbose="error")
    raw.set_meas_date(stored.created_at.astimezone(UTC))
    columns = ([getattr(event, field) for event in recording.events] for field in ("onset_s", "duration_s", "name"))
    return raw.set_annotations(mne.Annotations(*columns), verbose="error")


def _describe(root: Path, subjects: Iterable[Subject]) -> None:
    import mne_bids

    maker = {"Name": "Mindlane", "Version": software_version()}
    mne_bids.make_dataset_description(path=root, name="Mindlane", generated_by=[maker], overwrite=True, verbose="error")
    (root / "participants.json").write_text(_PARTICIPANTS_JSON, encoding="utf-8")
    with (root / "participants.tsv").open("w", encoding="utf-8", newline="") as file:
        table = csv.writer(file, delimiter="\t", lineterminator="\n")
        table.writerow(("participant_id", "pseudonym", "age", "sex", "handedness"))
        for each in subjects:
            details = (each.age, _SEXES.get(each.sex), _HANDS.get(each.handedness))
            table.writerow(
                (f"sub-{each.folder}", as_text(each.id), *("n/a" if item is None else item for item in details))
            )
