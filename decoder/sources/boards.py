"""Any board that BrainFlow drives, with presets for OpenBCI and Muse."""

import contextlib
import re
from dataclasses import dataclass
from typing import Any

from decoder.feed import Origin
from decoder.messages import UserError
from decoder.sources.base import Chunk, StreamInfo
from decoder.sources.drivers import load_brainflow
from decoder.sources.loss import Mender, PacketCounter
from decoder.sources.spec import Spec

BUFFER_S = 60
OPENBCI_DONGLE = (0x0403, 0x6015)
_NETWORKED = re.compile(r"WIFI|NOTION|CROWN|GALEA|EMOTIBIT|BIOLISTENER")
_NOT_HEADSETS = ("NO_BOARD", "PLAYBACK_FILE_BOARD", "STREAMING_BOARD")


@dataclass(frozen=True)
class Preset:
    """`counter` holds the arguments of its `PacketCounter`. `fixed` electrodes cannot be moved by the user."""

    board: str
    title: str
    needs_port: bool = False
    rail_uv: float | None = None
    counter: tuple[int, int, int] | None = None
    fixed: bool = False


_MUSE = (65_536, 1, 12)
PRESETS = {
    "cyton": Preset("CYTON_BOARD", "OpenBCI Cyton", True, 187_500, (256, 1, 1)),
    "cyton_daisy": Preset("CYTON_DAISY_BOARD", "OpenBCI Cyton+Daisy", True, 187_500, (256, 2, 1)),
    "ganglion": Preset("GANGLION_BOARD", "OpenBCI Ganglion (dongle)", True, 15_686, (100, 1, 2)),
    "ganglion_native": Preset("GANGLION_NATIVE_BOARD", "OpenBCI Ganglion (Bluetooth)", False, 15_686, (100, 1, 2)),
    "muse_2": Preset("MUSE_2_BOARD", "Muse 2", False, 1000, _MUSE, fixed=True),
    "muse_s": Preset("MUSE_S_BOARD", "Muse S", False, 1000, _MUSE, fixed=True),
    "muse_2_bled": Preset("MUSE_2_BLED_BOARD", "Muse 2 (dongle)", True, fixed=True),
    "synthetic": Preset("SYNTHETIC_BOARD", "BrainFlow test signal", counter=(256, 1, 1), fixed=True),
}
_ALIASES = {"daisy": "cytondaisy", "muse": "muse2"}


class BrainFlowSource:
    """`brainflow:BOARD`, where the board is a preset, or BrainFlow's own name or number for it."""

    def __init__(self, spec: Spec) -> None:
        self._spec = spec
        self._port = spec.options.get("port", "")
        self._ip_port = spec.number("ip_port", 0, 0, 65_535)
        self._shim: Any = None

    def open(self) -> StreamInfo:
        self._driver = driver = load_brainflow()
        board, preset = self._board()
        about = driver.BoardShim.get_board_descr(board)
        self._rows, self._counter_row = about.get("eeg_channels"), about.get("package_num_channel", 0)
        if not self._rows:
            raise UserError("{board} measures no EEG. Choose another board.", board=preset.title)
        self._connect(board, preset, about["sampling_rate"])
        self._counter = PacketCounter(*preset.counter) if preset.counter else None
        self._mender = Mender(about["sampling_rate"])
        names = tuple(about.get("eeg_names", "").split(","))
        if len(set(names)) != len(self._rows) or not all(names):
            names = tuple(f"Ch{at + 1}" for at in range(len(self._rows)))
        origin = Origin.SIMULATED if preset is PRESETS["synthetic"] else Origin.LIVE
        rate_hz = float(about["sampling_rate"])
        return StreamInfo(names, rate_hz, preset.title, origin, preset.rail_uv, named=preset.fixed, realtime=True)

    def read(self, dt_s: float) -> list[Chunk]:
        try:
            rows = self._shim.get_board_data()
        except self._driver.BrainFlowError as error:
            raise UserError("The board stopped answering. Check its power and range. Reconnecting.") from error
        if not rows.shape[1]:
            return []
        lost, stale = self._counter.count(rows[self._counter_row]) if self._counter else (None, 0)
        return self._mender.mend(rows[self._rows], lost, stale)

    def close(self) -> None:
        shim, self._shim = self._shim, None
        if shim is not None:
            with contextlib.suppress(self._driver.BrainFlowError):  # an unplugged board cannot be told to stop
                shim.release_session()

    def _board(self) -> tuple[Any, Preset]:
        target = self._spec.target
        wanted = _ALIASES.get(_bare(target), _bare(target))
        numbered = re.fullmatch(r"-?\d+", target)
        found = [b for b in self._driver.BoardIds if (str(b.value) == target if numbered else _bare(b.name) == wanted)]
        if not found:
            raise UserError(
                "BrainFlow knows no board {board!r}. Use its name or number there, or one of: {presets}.",
                board=target[:60],
                presets=", ".join(PRESETS),
            )
        name = found[0].name
        if name in _NOT_HEADSETS:
            raise UserError("{board} is no headset. Use replay: for a file, or lsl: for a stream.", board=name)
        if _NETWORKED.search(name) and not self._spec.allows_network:
            raise UserError("{board} talks over the network. Allow that by adding ,network=yes.", board=name)
        return found[0], next((each for each in PRESETS.values() if each.board == name), Preset(name, name))

    def _connect(self, board: Any, preset: Preset, rate_hz: int) -> None:
        class Shim(self._driver.BoardShim):  # type: ignore[name-defined]
            def __del__(self) -> None:
                """BrainFlow's own would release whichever session has the same port by then, such as the next."""

        params, options = self._driver.BrainFlowInputParams(), self._spec.options
        params.serial_port = self._port or (_only_dongle(preset) if preset.needs_port else "")
        params.mac_address, params.serial_number = options.get("mac", ""), options.get("serial", "")
        params.ip_address, params.ip_port = options.get("ip", ""), self._ip_port
        shim = Shim(board, params)
        try:
            shim.prepare_session()
            self._shim = shim
            shim.start_stream(BUFFER_S * rate_hz)
        except self._driver.BrainFlowError as error:
            self.close()
            code = self._driver.BrainFlowExitCodes(error.exit_code).name
            raise _explained(code, preset.title, params.serial_port) from error


def _bare(name: str) -> str:
    return re.sub(r"[^a-z0-9]|board", "", name.casefold())


def _only_dongle(preset: Preset) -> str:
    from serial.tools.list_ports import comports

    dongles = [port.device for port in comports() if (port.vid, port.pid) == OPENBCI_DONGLE]
    if len(dongles) == 1 and preset.board.startswith("CYTON"):
        return dongles[0]
    raise UserError(
        "It is not clear which port {board} is on. Plug its dongle in, find it with `mindlane devices`, "
        "and add ,port=NAME.",
        board=preset.title,
    )


def _explained(code: str, board: str, port: str) -> UserError:
    if code in ("UNABLE_TO_OPEN_PORT_ERROR", "SET_PORT_ERROR", "PORT_ALREADY_OPEN_ERROR") and port:
        return UserError(
            "The port {port} cannot be opened. Plug the dongle in and close other programs that use it.\n"
            "On Linux, you must be in the group dialout.",
            port=port,
        )
    if code == "BOARD_NOT_READY_ERROR":
        return UserError("{board} does not answer. Switch it on, charge it and bring it closer.", board=board)
    if code == "ANOTHER_BOARD_IS_CREATED_ERROR":
        return UserError("{board} is connected already. Disconnect it first.", board=board)
    return UserError(
        "BrainFlow could not start {board} ({code}). Check its power, Bluetooth, and the options it needs.",
        board=board,
        code=code,
    )
