import contextlib
import os
import tempfile
from pathlib import Path

import numpy as np

from decoder.sources.simulated import MONTAGE, SimulatedPerson
from tests.emulators.base import Emulator

UV_A_COUNT = 4.5e6 / 24 / (2**23 - 1)
DAISY_MONTAGE = (*MONTAGE, "FC5", "FC6", "CP3", "CP4", "Fp1", "Fp2", "O1", "O2")


class CytonEmulator(Emulator):
    """An OpenBCI Cyton on a pseudo-terminal (POSIX only). `port` is a link, so it keeps its name when replugged.

    `spec` leaves the wiring unsaid; `wired_spec` gives the true one. With `powered` false only the dongle answers.
    """

    def __init__(self, person=None, speed=1.0, daisy=False, powered=True):
        super().__init__(
            person or (SimulatedPerson(channels=DAISY_MONTAGE, rate_hz=125) if daisy else SimulatedPerson()), speed
        )
        self.powered = powered
        self._daisy = daisy
        self._folder = tempfile.TemporaryDirectory(prefix="cyton")
        self.port = Path(self._folder.name) / "tty"
        self.spec = f"brainflow:{'cyton_daisy' if daisy else 'cyton'},port={self.port}"
        self.wired_spec = f"{self.spec},channels={','.join(self.person.info.channels)}"

    def __exit__(self, *exception):
        super().__exit__(*exception)
        self._folder.cleanup()

    @property
    def streaming(self):
        return self.plugged and self._started

    def _connect(self):
        import tty

        self._master, self._slave = os.openpty()
        tty.setraw(self._slave)
        os.set_blocking(self._master, False)
        self.port.symlink_to(os.ttyname(self._slave))
        self._started, self._unsent = False, b""

    def _disconnect(self):
        self.port.unlink()
        os.close(self._master)
        os.close(self._slave)

    def _serve(self):
        with contextlib.suppress(BlockingIOError):
            for command in os.read(self._master, 64).decode():
                if command in "bs":
                    self._started, self._unsent = command == "b", b""
                elif command == "v":
                    self._unsent += b"Emulated board\n$$$"
                elif command == "d":
                    self._unsent += b"Defaults set$$$" if self.powered else b"Failure: no board$$$"
        with contextlib.suppress(BlockingIOError):
            while self._unsent:
                self._unsent = self._unsent[os.write(self._master, self._unsent) :]

    def _send(self, numbers, data_uv):
        counts = np.clip(np.rint(data_uv.T / UV_A_COUNT), -(2**23), 2**23 - 1).astype(int).tolist()
        for number, row in zip(numbers.tolist(), counts, strict=True):
            for counter, values in (
                [(2 * number, row[8:]), (2 * number + 1, row[:8])] if self._daisy else [(number, row)]
            ):
                eeg = b"".join(value.to_bytes(3, "big", signed=True) for value in values)
                self._unsent += bytes([0xA0, counter % 256]) + eeg + bytes(6) + b"\xc0"
