"""`mindlane recordings`: the stored raw EEG."""

from typing import TYPE_CHECKING, Annotated, Any

import typer

from decoder.messages import UserError
from mindlane.console import show, warn
from mindlane.options import Data, Json

if TYPE_CHECKING:
    from study.stored import StoredRecording

Only = Annotated[str | None, typer.Option("--subject", metavar="ID", help="Only this subject's.")]


def register(app: typer.Typer) -> None:
    app.command()(recordings)


def recordings(subject: Only = None, data: Data = None, as_json: Json = False) -> None:
    """List stored EEG, including whatever a crash cut short."""
    from study.folder import data_folder
    from study.store import Store

    with Store(data_folder(data), read_only=True) as store:
        rows = [_row(each) for each in store.recordings(None if subject is None else store.subject(subject).id)]
    show(rows, "\n".join(map(_line, rows)) or "There are no recordings yet.", as_json)


def _row(stored: "StoredRecording") -> dict[str, Any]:
    from decoder.journal import duration_s

    seconds, problem = 0.0, None
    try:
        seconds = duration_s(stored.path)
    except UserError as error:
        problem = str(error)
        warn(problem)
    return {
        "subject": stored.subject,
        "duration_s": seconds,
        "kind": stored.kind,
        "origin": stored.origin,
        "source": stored.source,
        "session": stored.session,
        "run": stored.run_id,
        "created_at": stored.created_at.isoformat(timespec="seconds"),
        "path": stored.path,
        "problem": problem,
    }


def _line(row: dict[str, Any]) -> str:
    return "{created_at}  {subject:<12} {kind:<11} {origin:<9} {duration_s:8.1f} s  {path}".format(**row)
