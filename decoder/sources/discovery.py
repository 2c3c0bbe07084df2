"""Lists what a user could connect to. Nothing is opened, and only LSL's own search uses the network."""

from dataclasses import dataclass

from decoder.messages import Message, UserError
from decoder.sources.boards import OPENBCI_DONGLE, PRESETS
from decoder.sources.drivers import load_brainflow
from decoder.sources.lsl import SCAN_S, find_streams
from decoder.sources.spec import Spec


@dataclass(frozen=True)
class Board:
    """A kind of headset that BrainFlow can drive. It need not be present."""

    title: str
    spec: str
    needs_port: bool

    def on_port(self, port: str) -> str:
        return f"{self.spec},port={port}"


@dataclass(frozen=True)
class Port:
    name: str
    description: str
    is_openbci_dongle: bool


@dataclass(frozen=True)
class Stream:
    name: str
    spec: str
    type: str
    channels: int
    rate_hz: float
    host: str


@dataclass(frozen=True)
class Devices:
    """`problems` explains each driver that is missing."""

    boards: tuple[Board, ...] = ()
    ports: tuple[Port, ...] = ()
    streams: tuple[Stream, ...] = ()
    problems: tuple[Message, ...] = ()


def discover(scan_s: float = SCAN_S) -> Devices:
    """Takes a little over `scan_s`; safe to call from any thread. Likely candidates come first."""
    boards, streams, problems = [], [], []
    try:
        load_brainflow()
        boards = [Board(each.title, f"brainflow:{key}", each.needs_port) for key, each in PRESETS.items()]
    except UserError as error:
        problems.append(error.message)
    try:
        for each in find_streams(scan_s):
            shape = (each.type(), each.channel_count(), each.nominal_srate(), each.hostname())
            streams.append(Stream(each.name(), str(Spec("lsl", each.name())), *shape))
    except UserError as error:
        problems.append(error.message)
    streams.sort(key=lambda stream: (stream.type.casefold() != "eeg", stream.name))
    return Devices(tuple(boards), _ports(), tuple(streams), tuple(problems))


def _ports() -> tuple[Port, ...]:
    from serial.tools.list_ports import comports

    ports = [
        Port(port.device, "" if port.description == "n/a" else port.description, (port.vid, port.pid) == OPENBCI_DONGLE)
        for port in comports()
    ]
    return tuple(sorted(ports, key=lambda port: (not port.is_openbci_dongle, not port.description, port.name)))
