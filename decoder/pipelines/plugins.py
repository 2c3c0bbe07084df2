"""Finds a lab's own pipelines: one Python file each, in a folder that the lab fills. Listing them runs none."""

import os
import re
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

import platformdirs

from decoder.messages import Message
from decoder.pipelines.registry import Entry

if TYPE_CHECKING:
    from decoder.pipelines.base import Pipeline

PREFIX = "lab-"  # so that no later built-in pipeline can take a lab's name


def plugin_folder() -> Path:
    """MINDLANE_PIPELINES, else one in the user's settings. It ignores --data, since data folders are passed around."""
    default = platformdirs.user_config_path("mindlane", appauthor=False) / "pipelines"
    return Path(os.path.expanduser(os.environ.get("MINDLANE_PIPELINES") or default)).absolute()  # noqa: PTH111


def plugin_files() -> dict[str, Path]:
    """By pipeline name. A name in a model file can only ever choose among these."""
    try:
        paths = sorted(path for path in plugin_folder().iterdir() if path.suffix.casefold() == ".py")
    except OSError:
        return {}
    return {PREFIX + re.sub(r"\W+", "-", p.stem.casefold()): p for p in paths if not p.name.startswith(("_", "."))}


def plugins() -> list[Entry]:
    return [
        Entry(name, Message("This lab's own, from {path}", path=path), partial(_build, path))
        for name, path in plugin_files().items()
    ]


def _build(path: Path) -> "Pipeline":
    from decoder.pipelines.estimator import from_file

    return from_file(path)
