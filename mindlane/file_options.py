"""The options of every command that reads recordings: what a file does not say itself."""

from collections.abc import Iterable
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from mindlane.console import warn

if TYPE_CHECKING:
    from decoder.formats import Hints
    from decoder.recording import Recording

Events = Annotated[
    str | None, typer.Option("--events", metavar="MARKER=CLASS,...", help="Which marker cues which class.")
]
Rate = Annotated[float | None, typer.Option("--rate", metavar="HZ", help="The sampling rate, if not the file's own.")]
Board = Annotated[
    str | None, typer.Option("--board", metavar="NAME", help="The board that wrote a BrainFlow file, such as cyton.")
]
Channels = Annotated[
    str | None,
    typer.Option("--channels", metavar="C3,Cz,...", help="The electrode on each EEG input, in order; - skips one."),
]
Units = Annotated[
    str | None, typer.Option("--units", metavar="UNIT", help="The file's unit: V, mV, uV, nV, or microvolts a count.")
]
LabelColumn = Annotated[
    str | None, typer.Option("--label-column", metavar="NAME", help="The column that holds a table's labels.")
]
Stream = Annotated[str | None, typer.Option("--stream", metavar="NAME", help="The EEG stream of an XDF file.")]


def make_hints(
    events: str | None = None,
    rate: float | None = None,
    board: str | None = None,
    channels: str | None = None,
    units: str | None = None,
    label_column: str | None = None,
    stream: str | None = None,
) -> "Hints":
    """The options as they were typed, checked and parsed."""
    from decoder.formats.hints import Hints, parse_events

    names = tuple(name.strip() for name in channels.split(",")) if channels else ()
    return Hints(parse_events(events or ""), rate, board, names, units, label_column, stream)


def read_files(paths: Iterable[Path], hints: "Hints | None" = None) -> "list[Recording]":
    """Read recordings and print their warnings, each under its file's name."""
    from decoder.formats import NO_HINTS, read_recording

    recordings = []
    for path in paths:
        recordings.append(read_recording(path, hints or NO_HINTS))
        warn(*(f"{path.name}: {message}" for message in recordings[-1].warnings))
    return recordings
