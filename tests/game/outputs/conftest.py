"""The far ends of outputs: a pseudo-terminal, a loopback socket and LSL inlets."""

import os
import select
import socket
import threading
import time
import uuid
from contextlib import suppress

import pytest

from game.outputs import open_outputs

DEADLINE_S = 30.0


def _until(condition):
    give_up_s = time.monotonic() + DEADLINE_S
    while not condition():
        assert time.monotonic() < give_up_s, "it never happened"
        time.sleep(0.005)


class Board:
    """An Arduino that never answers. Its port keeps its name when it is plugged in again."""

    def __init__(self, port):
        self.port, self.heard, self._ends = port, b"", ()

    def plug(self):
        import tty

        self._ends, self.heard = os.openpty(), b""
        tty.setraw(self._ends[1])
        self.port.symlink_to(os.ttyname(self._ends[1]))

    def unplug(self):
        self.port.unlink(missing_ok=True)
        ends, self._ends = self._ends, ()
        for end in ends:
            os.close(end)

    def say(self, text):
        os.write(self._ends[0], text)

    def read(self):
        while select.select(self._ends[:1], [], [], 0)[0]:
            self.heard += os.read(self._ends[0], 4096)
        return self.heard

    def expect(self, wanted):
        _until(lambda: len(self.read()) >= len(wanted))
        assert self.heard == bytes(wanted)

    def hand(self, options=""):
        return f"serial:{self.port},reset=0,gap=0.005,keepalive=0{options}"


class Receiver:
    def __init__(self):
        self.socket = socket.socket(type=socket.SOCK_DGRAM)
        self.socket.bind(("127.0.0.1", 0))
        self.socket.settimeout(DEADLINE_S)
        self.spec = f"udp:{self.socket.getsockname()[1]}"

    def expect(self, wanted):
        assert [self.socket.recv(2000) for _ in wanted] == wanted
        assert not select.select([self.socket], [], [], 0)[0]


class Inlet(threading.Thread):
    """Records one stream until its outlet goes."""

    def __init__(self, name):
        super().__init__(name=name, daemon=True)
        self.samples, self.stamps = [], []
        self.start()

    def run(self):
        import pylsl

        (found,) = pylsl.resolve_byprop("name", self.name, timeout=DEADLINE_S)
        inlet = pylsl.StreamInlet(found, recover=False)
        self.info = inlet.info(DEADLINE_S)
        inlet.open_stream(DEADLINE_S)
        with suppress(pylsl.util.LostError):
            while True:
                sample, stamp = inlet.pull_sample(timeout=0.05)
                if sample is not None:
                    self.samples.append(sample)
                    self.stamps.append(stamp)

    def everything(self):
        self.join(DEADLINE_S)
        assert not self.is_alive()
        return self.samples


@pytest.fixture
def until():
    return _until


@pytest.fixture
def new_board(tmp_path):
    if not hasattr(os, "openpty"):
        pytest.skip("needs a pseudo-terminal")
    boards = []

    def new():
        boards.append(Board(tmp_path / f"tty{len(boards)}"))
        boards[-1].plug()
        return boards[-1]

    yield new
    for board in boards:
        board.unplug()


@pytest.fixture
def board(new_board):
    return new_board()


@pytest.fixture
def receiver():
    receiver = Receiver()
    with receiver.socket:
        yield receiver


@pytest.fixture
def stream_name():
    return f"test-{uuid.uuid4().hex}"


@pytest.fixture
def inlet(stream_name):
    return lambda suffix: Inlet(f"{stream_name}-{suffix}")


@pytest.fixture
def opened():
    outputs = []

    def open_them(*specs):
        outputs.append(open_outputs(specs))
        return outputs[-1]

    yield open_them
    for output in outputs:
        output.close()
