"""The text that names a source, such as `sim:0.4` or `brainflow:cyton,port=COM3`."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path

from decoder.messages import UserError

OPTIONS = {
    "sim": (),
    "trials": (),
    "replay": (),
    "brainflow": ("port", "mac", "serial", "network", "ip", "ip_port", "channels"),
    "lsl": ("units", "channels"),
    "osc": ("network", "rate", "channels"),
}
LIVE_KINDS = ("brainflow", "lsl", "osc")
MAX_LENGTH = 32_000
_BEFORE_OPTION = re.compile(r",(?=\s*[A-Za-z_]+\s*=)")


@dataclass(frozen=True)
class Spec:
    kind: str
    target: str = ""
    options: Mapping[str, str] = field(default_factory=dict)

    def __str__(self) -> str:
        return f"{self.kind}:{self.target}".removesuffix(":") + "".join(f",{k}={v}" for k, v in self.options.items())

    @property
    def is_live(self) -> bool:
        return self.kind in LIVE_KINDS

    @property
    def allows_network(self) -> bool:
        answer = self.options.get("network", "no").casefold()
        if answer not in ("yes", "no", "true", "false", "1", "0"):
            raise UserError("network={answer} is unclear. Write network=yes or network=no.", answer=answer)
        return answer in ("yes", "true", "1")

    def number(self, key: str, default: int, low: int, high: int) -> int:
        """The option `key` as a whole number; the empty key stands for the target."""
        text = (self.options.get(key) if key else self.target) or str(default)
        if not (text.isdecimal() and len(text) < 10 and low <= int(text) <= high):
            raise UserError(
                "{kind} cannot use {text!r} there. Give a whole number from {low} to {high}.",
                kind=self.kind,
                text=text[:60],
                low=low,
                high=high,
            )
        return int(text)


def parse_spec(text: str) -> Spec:
    """Only the first colon counts, and only a comma before `name=` starts an option, so values may hold both."""
    kind, rest = re.fullmatch(r"([^:,]*):?(.*)", text.strip(), re.DOTALL).groups()  # type: ignore[union-attr]
    kind = kind.strip().casefold()
    if kind not in OPTIONS or len(text) > MAX_LENGTH or "\0" in text:
        raise UserError(
            "{text!r} is no source of EEG. Use sim, trials:FILE, replay:FILE, brainflow:BOARD, lsl:NAME or osc:PORT.",
            text=text[:60],
        )
    if kind not in LIVE_KINDS:
        return Spec(kind, rest.strip())
    target, *pairs = _BEFORE_OPTION.split(rest)
    options: dict[str, str] = {}
    for pair in pairs:
        key, value = (part.strip() for part in pair.split("=", 1))
        if key.casefold() not in OPTIONS[kind] or key.casefold() in options or not value:
            raise UserError(
                "{kind} cannot use the option {pair!r}. Give each of these at most once, with a value: {known}.",
                kind=kind,
                pair=pair[:60],
                known=", ".join(OPTIONS[kind]),
            )
        options[key.casefold()] = value
    return Spec(kind, target.strip(), options)


def split_paths(text: str) -> list[Path]:
    """Files separated by commas. A comma that belongs to the name of an existing file is kept."""
    parts, paths = text.split(","), []
    while parts:
        count = next((n for n in range(1, min(len(parts), 8) + 1) if _exists(",".join(parts[:n]))), 1)
        name, parts = ",".join(parts[:count]), parts[count:]
        if name.strip():
            paths.append(as_path(name))
    return paths


def as_path(text: str) -> Path:
    """A shell expands no `~` after a colon, and Windows copies paths with quotes around them."""
    path = Path(text.strip().strip('"'))
    try:
        return path.expanduser()
    except RuntimeError:
        return path


def _exists(text: str) -> bool:
    try:
        return as_path(text).is_file()
    except (OSError, ValueError):
        return False
