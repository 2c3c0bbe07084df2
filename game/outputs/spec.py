"""The text that names an output: `KIND[:TARGET][,option=value...]`."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

from decoder.classes import class_name
from decoder.messages import UserError

MAX_LENGTH = 1000
MAX_OUTPUTS = 16
LOOPBACK = "127.0.0.1"


@dataclass(frozen=True)
class HandSpec:
    port: str
    proportional: bool = False
    baud: int = 9600
    reset_s: float = 3.0
    gap_s: float = 0.1
    keepalive_s: float = 0.5


@dataclass(frozen=True)
class LslSpec:
    name: str = "Mindlane"
    wait_s: float = 5.0


@dataclass(frozen=True)
class EmotivLslSpec:
    name: str = "Mindlane"
    wait_s: float = 5.0
    channels: int = 3


@dataclass(frozen=True)
class EmotivSerialSpec:
    port: str
    baud: int = 115200
    reset_s: float = 0.0
    as_text: bool = False


@dataclass(frozen=True)
class UdpSpec:
    """With no `payloads`, every command is sent as the name of its class."""

    host: str
    port: int
    payloads: Mapping[str, bytes]
    safe: bytes = b"stop"


Spec = HandSpec | LslSpec | EmotivLslSpec | EmotivSerialSpec | UdpSpec


def check_spec(text: str) -> Spec:
    """Read one output, or raise `UserError`. Opens nothing."""
    text = text.strip()
    if len(text) > MAX_LENGTH or not text.isprintable():
        raise UserError("An output is one line of at most {limit} characters, like serial:COM3.", limit=MAX_LENGTH)
    head, *pairs = text.split(",")
    kind, _, target = head.partition(":")
    read = _KINDS.get(kind.strip().lower())
    if read is None:
        raise UserError(
            "There is no output '{text}'. Use serial:PORT, udp:PORT, lsl, emotiv:lsl or emotiv:PORT.", text=text
        )
    options = _Options(pairs)
    spec = read(target.strip(), options)
    options.refuse_unread()
    return spec


def check_specs(texts: Sequence[str]) -> list[Spec]:
    """Read outputs that are to run together, or raise `UserError`. Opens nothing."""
    if len(texts) > MAX_OUTPUTS:
        raise UserError("At most {limit} outputs can run at once. Remove some.", limit=MAX_OUTPUTS)
    specs = [check_spec(text) for text in texts]
    targets = [_target(spec) for spec in specs]
    for text, target in zip(texts, targets, strict=True):
        if targets.count(target) > 1:
            raise UserError("Two outputs use the same port or name as '{text}'. Remove one.", text=text)
    return specs


def _target(spec: Spec) -> object:
    if isinstance(spec, LslSpec | EmotivLslSpec):
        return type(spec), spec.name
    return (spec.host, spec.port) if isinstance(spec, UdpSpec) else spec.port


class _Options:
    """The `option=value` pairs of one output. Each is taken once; what is left over is a mistake."""

    def __init__(self, pairs: Sequence[str]) -> None:
        self.unread: dict[str, str] = {}
        self._known: list[str] = []
        for pair in filter(str.strip, pairs):
            key, _, value = (part.strip() for part in pair.partition("="))
            if not class_name(key) or not value:
                raise UserError(
                    "'{pair}' is not an output option. Write name=value, with a point in decimals.", pair=pair
                )
            if class_name(key) in self.unread:
                raise UserError("The output option {name} is given twice. Keep one.", name=key)
            self.unread[class_name(key)] = value

    def take(self, key: str, default: object) -> str:
        self._known.append(key)
        return self.unread.pop(key, str(default))

    def number(self, key: str, default: float, low: float, high: float) -> float:
        text = self.take(key, default)
        if not re.fullmatch(r"[0-9]+\.?[0-9]*|\.[0-9]+", text) or not low <= float(text) <= high:
            raise UserError(
                "The output option {name} must be a number from {low} to {high}, not '{text}'.",
                name=key,
                low=low,
                high=high,
                text=text,
            )
        return float(text)

    def choice(self, key: str, *choices: str) -> str:
        """One of `choices`, the first by default."""
        text = self.take(key, choices[0])
        if text.lower() not in choices:
            raise UserError(
                "The output option {name} must be one of {choices}, not '{text}'.",
                name=key,
                choices=", ".join(choices),
                text=text,
            )
        return text.lower()

    def baud(self, default: int) -> int:
        return round(self.number("baud", default, 300, 2_000_000))

    def refuse_unread(self) -> None:
        for key in self.unread:
            raise UserError("This output has no option {name}. It has {known}.", name=key, known=", ".join(self._known))


def _hand(port: str, options: _Options) -> HandSpec:
    if not port:
        raise UserError("Name the hand's port, as in serial:COM3 or serial:/dev/ttyACM0.")
    return HandSpec(
        port,
        options.choice("mode", "switch", "proportional") == "proportional",
        options.baud(HandSpec.baud),
        options.number("reset", HandSpec.reset_s, 0, 30),
        options.number("gap", HandSpec.gap_s, 0.005, 1),
        options.number("keepalive", HandSpec.keepalive_s, 0, 60),
    )


def _lsl(name: str, options: _Options) -> LslSpec:
    return LslSpec(_stream_name(name or LslSpec.name), options.number("wait", LslSpec.wait_s, 0, 600))


def _stream_name(name: str) -> str:
    """LSL puts names into search queries unescaped, so a quote would make the stream impossible to find."""
    if not re.fullmatch(r"[\w .-]{1,60}", name):
        raise UserError("'{name}' cannot name an LSL stream. Use up to 60 letters, digits and dashes.", name=name)
    return name


def _emotiv(target: str, options: _Options) -> EmotivLslSpec | EmotivSerialSpec:
    way, _, name = target.partition(":")
    if way.lower() in ("", "lsl"):
        stream = _lsl(name.strip(), options)
        return EmotivLslSpec(stream.name, stream.wait_s, int(options.choice("channels", "3", "1")))
    return EmotivSerialSpec(
        name.strip() if way.lower() == "serial" and name.strip() else target,
        options.baud(EmotivSerialSpec.baud),
        options.number("reset", EmotivSerialSpec.reset_s, 0, 30),
        options.choice("format", "byte", "text") == "text",
    )


def _udp(target: str, options: _Options) -> UdpSpec:
    found = re.fullmatch(r"(?:/{2})?(?:(?:\[([0-9A-Fa-f:.]+)\]|([A-Za-z0-9_.-]*)):)?([0-9]{1,5})", target)
    if not found or not 0 < int(found[3]) < 65536:
        raise UserError("Write udp:PORT or udp:HOST:PORT, with a port from 1 to 65535, not 'udp:{text}'.", text=target)
    safe = _payload(options.take("safe", UdpSpec.safe.decode()))
    payloads = {name: _payload(options.take(name, "")) for name in list(options.unread)}
    return UdpSpec(found[1] or found[2] or LOOPBACK, int(found[3]), payloads, safe)


def _payload(text: str) -> bytes:
    """`0x01ff` is two bytes. Anything else is its UTF-8 text."""
    if not text.lower().startswith("0x"):
        return text.encode()
    if not re.fullmatch(r"([0-9A-Fa-f]{2})+", text[2:]):
        raise UserError("'{text}' is not a run of bytes. Write two hex digits for each, as in 0x01ff.", text=text)
    return bytes.fromhex(text[2:])


_KINDS: Mapping[str, Callable[[str, _Options], Spec]] = {"serial": _hand, "lsl": _lsl, "emotiv": _emotiv, "udp": _udp}
