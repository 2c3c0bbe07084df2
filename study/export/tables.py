"""Writes the tidy CSV files, one subject at a time, so that memory does not grow with the study."""

from contextlib import ExitStack
from pathlib import Path

from decoder.classes import class_order
from decoder.messages import Message, Progress, no_progress
from study.export import columns
from study.export.csvfile import Writer
from study.export.files import Exported, replacing, writing
from study.export.rows import subject_rows
from study.results import EVERYTHING, Feedback, Selection
from study.store import Store

ENCODING = "utf-8-sig"  # without the byte-order mark, Excel garbles accents


def export_tables(
    store: Store,
    out: Path,
    selection: Selection = EVERYTHING,
    *,
    semicolons: bool = False,
    progress: Progress = no_progress,
) -> Exported:
    """Write the six tables and `dictionary.csv` into `out`, replacing earlier ones."""
    counts, blinded = dict.fromkeys(columns.TABLES, 0), 0
    with store.snapshot() as view, writing(out), ExitStack() as files:
        subjects = selection.chosen(view)
        headers = _headers(view)
        writers = {
            name: Writer(files.enter_context(replacing(out / f"{name}.csv", ENCODING)), semicolons)
            for name in (*headers, "dictionary")
        }
        for name, header in headers.items():
            writers[name].write(header)
        for line in (columns.DICTIONARY_HEADER, *columns.dictionary()):
            writers["dictionary"].write(line)
        for done, subject in enumerate(subjects):
            progress(done / len(subjects), Message("Exporting {subject}", subject=subject.id))
            for table, row in subject_rows(view, subject, selection):
                writers[table].write(map(row.get, headers[table]))
                counts[table] += 1
                blinded += row.get("feedback") is Feedback.BLINDED
    return Exported(out, counts, _notes(counts["runs"], blinded))


def _headers(store: Store) -> dict[str, list[str]]:
    played = store.query("SELECT DISTINCT value FROM runs, json_each(start, '$.classes')")
    shares = [f"p_{name}" for name in sorted((row["value"] for row in played), key=class_order)]
    return {
        table: [name for each in its for name in (shares if each.name == columns.PROBABILITY else [each.name])]
        for table, its in columns.TABLES.items()
    }


def _notes(runs: int, blinded: int) -> tuple[Message, ...]:
    if blinded:
        return (Message("Runs whose scores are withheld until their plan is unblinded: {n}.", n=blinded),)
    return () if runs else (Message("There are no runs to export."),)
