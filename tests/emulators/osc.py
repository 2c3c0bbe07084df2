import socket

from pythonosc.osc_message_builder import build_msg

from decoder.sources.osc import CHANNELS
from decoder.sources.simulated import SimulatedPerson
from tests.emulators.base import Emulator

OFFSET_UV = 850


def free_udp_port():
    with socket.socket(socket.AF_INET, socket.SOCK_DGRAM) as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


class OscEmulator(Emulator):
    """Mind Monitor, sending to a free port on loopback. Like the app, it cannot tell whether anyone listens.

    `fit` is its horseshoe: 1 good, 2 medium, 4 bad. Lost samples are sent as NaN.
    """

    def __init__(self, person=None, speed=1.0):
        super().__init__(person or SimulatedPerson(channels=CHANNELS, rate_hz=256), speed)
        self.port = free_udp_port()
        self.spec = f"osc:{self.port}"
        self.fit = [1.0, 1.0, 1.0, 1.0]
        self._next = 0

    def send(self, datagram):
        self._socket.sendto(datagram, ("127.0.0.1", self.port))

    def _connect(self):
        self._socket = socket.socket(socket.AF_INET, socket.SOCK_DGRAM)

    def _disconnect(self):
        self._socket.close()

    def _send(self, numbers, data_uv):
        for number, row in zip(numbers.tolist(), (data_uv.T + OFFSET_UV).tolist(), strict=True):
            for _ in range(number - self._next):
                self.send(build_msg("/muse/eeg", [float("nan")] * 5).dgram)
            if number % 26 == 0:
                self.send(build_msg("/muse/elements/horseshoe", self.fit).dgram)
                self.send(build_msg("/muse/acc", [0.0, 0.0, 1.0]).dgram)
            self.send(build_msg("/muse/eeg", [*row, 800.0]).dgram)
            self._next = number + 1
