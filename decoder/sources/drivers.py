"""Loads device libraries when they are first needed, and explains why one is missing."""

import importlib.resources
from typing import Any

from decoder.messages import UserError


def load_brainflow() -> Any:
    """The module `brainflow.board_shim`, with its native library loaded."""
    try:
        from brainflow import board_shim

        # BrainFlow looks for its library relative to a module, which Python 3.11 refuses. It then falls back on
        # pkg_resources, which setuptools has dropped. The package is the same folder.
        board_shim.files = lambda _: importlib.resources.files("brainflow")
        board_shim.BoardShim.disable_board_logger()
    except (ImportError, OSError) as error:
        raise UserError(
            "The BrainFlow driver cannot be loaded ({why}).\n"
            "Reinstall it with: pip install --force-reinstall brainflow. On ARM Linux, build it from source.",
            why=_brief(error),
        ) from error
    return board_shim


def load_lsl() -> Any:
    """The module `pylsl`."""
    try:
        import pylsl
    except (ImportError, OSError, RuntimeError) as error:
        raise UserError(
            "The LSL driver cannot be loaded ({why}).\nInstall pylsl and liblsl, and name the library in PYLSL_LIB.",
            why=_brief(error),
        ) from error
    return pylsl


def _brief(error: Exception) -> str:
    return " ".join(str(error).split())[:120]
