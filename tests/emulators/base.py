import threading
import time

import numpy as np

from decoder.sources.base import Pacer

STEP_S = 0.005


def wait_until(condition, deadline_s=30.0):
    """Polls a real device or thread, and returns the condition's first true value."""
    end_s = time.monotonic() + deadline_s
    while not (value := condition()):
        assert time.monotonic() < end_s, "the condition never came true"
        time.sleep(STEP_S)
    return value


class Emulator:
    """A context manager whose `spec` is the source to open.

    It sends `speed` seconds of EEG a second; anything but 1 rightly draws the signal check's warning about the rate.
    At speed 0 it sends only on `advance`. `speed` and `lose` may change at any time.
    `lose(sample_number)` says which samples never arrive.
    """

    spec: str

    def __init__(self, person, speed=1.0):
        self.person = person
        self.speed = speed
        self.lose = lambda sample: False
        self.plugged = False
        self._parts = []
        self._samples = 0
        self._pacer = Pacer(person.info.rate_hz)
        self._lock = threading.RLock()
        self._stopping = threading.Event()
        self._thread = threading.Thread(target=self._run, daemon=True)

    def __enter__(self):
        self.replug()
        self._thread.start()
        return self

    def __exit__(self, *exception):
        self._stopping.set()
        self._thread.join()
        self.unplug()

    @property
    def streaming(self):
        """Whether samples sent now would reach a listener, as far as the device can tell."""
        return self.plugged

    @property
    def made_uv(self):
        """Everything made while streaming, lost samples too, as (channels, samples)."""
        with self._lock:
            return np.concatenate(self._parts, axis=1)

    def hear(self, cue):
        with self._lock:
            self.person.hear(cue)

    def follow(self, acquisition):
        """Let the person see every cue that is asked for through `acquisition`, as a wearer sees the screen."""
        ask = acquisition.ask
        acquisition.ask = lambda cue: (self.hear(cue), ask(cue))[1]

    def advance(self, seconds):
        with self._lock:
            if self.streaming and (count := self._pacer.samples_in(seconds)):
                data_uv = self.person.generate(count)
                kept = [at for at in range(count) if not self.lose(self._samples + at)]
                self._parts.append(data_uv)
                self._send(self._samples + np.array(kept, int), data_uv[:, kept])
                self._samples += count

    def unplug(self):
        with self._lock:
            if self.plugged:
                self.plugged = False
                self._disconnect()

    def replug(self):
        with self._lock:
            if not self.plugged:
                self._connect()
                self.plugged = True

    def _run(self):
        last_s = time.monotonic()
        while not self._stopping.wait(STEP_S):
            now_s = time.monotonic()
            with self._lock:
                if self.plugged:
                    self._serve()
                self.advance(min((now_s - last_s) * self.speed, 0.5))
            last_s = now_s

    def _serve(self):
        """Answer the driver, for a device that is spoken to."""
