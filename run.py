"""Set up `.venv` if needed, then start Mindlane. `python run.py test` runs the checks instead."""

import hashlib
import os
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
BIN = VENV / ("Scripts" if os.name == "nt" else "bin")
CHECKS = (["ruff", "check"], ["ruff", "format", "--check"], ["mypy"], ["lint-imports"], ["pytest", "-n", "2"])


def install(extras: str) -> None:
    """Install the project, unless this pyproject.toml is already installed with these extras."""
    digest = hashlib.sha256((ROOT / "pyproject.toml").read_bytes() + bytes(ROOT)).hexdigest()
    stamp = VENV / "installed.txt"
    if stamp.exists() and stamp.read_text() in (f"{digest} {extras}", f"{digest} test"):
        return
    print("Installing Mindlane into .venv. The first time takes a few minutes.", file=sys.stderr, flush=True)
    if not stamp.exists():
        venv.create(VENV, with_pip=True, symlinks=os.name != "nt")
    pip = [str(BIN / "python"), "-m", "pip", "install", "--editable", f".[{extras}]"]
    if subprocess.call(pip, cwd=ROOT, stdout=sys.stderr):
        sys.exit("The installation failed. Fix what pip reported above, then run this again.")
    stamp.write_text(f"{digest} {extras}")


def main(args: list[str]) -> int:
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit("Mindlane needs Python 3.11 or later.")
    if args[:1] != ["test"]:
        install("bids,methods")
        return subprocess.call([str(BIN / "mindlane"), *args])
    install("test")
    for tool, *options in CHECKS:
        if code := subprocess.call([str(BIN / tool), *options, *(args[1:] if tool == "pytest" else [])], cwd=ROOT):
            return code
    return 0


if __name__ == "__main__":
    try:
        sys.exit(main(sys.argv[1:]))
    except KeyboardInterrupt:
        sys.exit(130)
