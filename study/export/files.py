"""Writing results without leaving half a file behind."""

import os
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from typing import TextIO

from decoder.messages import Message, UserError


@dataclass(frozen=True)
class Exported:
    """`counts` is by what was written: rows for each table, or recordings."""

    folder: Path
    counts: dict[str, int]
    notes: tuple[Message, ...] = ()


@contextmanager
def writing(target: Path) -> Iterator[None]:
    """Explain a failure to write at or under `target`."""
    try:
        yield
    except OSError as error:
        raise UserError(
            "Cannot write {file}: {reason}. Close it if it is open elsewhere, or choose another place.",
            file=error.filename2 or target,
            reason=error.strerror or str(error),
        ) from error


@contextmanager
def replacing(path: Path, encoding: str) -> Iterator[TextIO]:
    """A text file that takes the place of `path` only once it is whole."""
    draft = path.parent / f".{path.name}.{os.getpid()}.part"
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        with draft.open("w", encoding=encoding, errors="replace", newline="") as file:
            yield file
        draft.replace(path)
    finally:
        with suppress(OSError):
            draft.unlink()
