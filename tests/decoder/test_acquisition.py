import errno
import os
import tracemalloc
from collections import deque
from dataclasses import replace

import numpy as np
import pytest

from decoder.acquisition import Acquisition, Watchdog
from decoder.feed import Link, Origin
from decoder.journal import duration_s, read_journal
from decoder.messages import UserError
from decoder.recording import Event
from decoder.sources.base import Chunk, StreamInfo
from decoder.sources.simulated import SimulatedPerson
from tests.emulators import wait_until


class Device:
    """A live source that gives, or raises, whatever the test queues. It also keeps the watchdog's time."""

    def __init__(self):
        self.info = StreamInfo(("C3", "C4"), 100.0, "Device", Origin.LIVE)
        self.queue, self.now_s, self.is_open = deque(), 0.0, False
        self.watchdog = Watchdog(retry_s=0.001, poll_s=0.001, clock=lambda: self.now_s)

    def open(self):
        self.is_open = True
        return self.info

    def read(self, dt_s):
        item = self.queue.popleft() if self.queue else 0
        if isinstance(item, Exception):
            raise item
        return [Chunk(np.ones((2, item)))] if item else []

    def close(self):
        self.is_open = False


def test_samples_are_on_disk_before_a_subscriber_sees_them(tmp_path):
    path, seen = tmp_path / "run.mleeg", []
    with Acquisition(SimulatedPerson()) as acquisition:
        acquisition.record(path)
        acquisition.subscribe(lambda chunk: seen.append(duration_s(path)))
        acquisition.tick(1)
        acquisition.tick(1)
    assert seen == [1, 2]


def test_a_journal_starts_at_the_current_sample_with_the_current_cue(tmp_path):
    with Acquisition(SimulatedPerson()) as acquisition:
        acquisition.ask("feet")
        acquisition.tick(5)
        acquisition.record(tmp_path / "run.mleeg")
        for cue in ("feet", "feet", None, "rest"):
            acquisition.ask(cue)
            acquisition.tick(1)
        acquisition.mark("BAD_artefact", 0.5, 1)
        recording = read_journal(tmp_path / "run.mleeg")
        assert np.array_equal(recording.data_uv, acquisition.recent(4))
    assert recording.events == (Event(0, 2, "feet"), Event(0.5, 1, "BAD_artefact"), Event(3, 1, "rest"))
    assert recording.simulated


def test_rewiring_renames_and_drops_inputs():
    with Acquisition(SimulatedPerson()) as acquisition:
        acquisition.rewire((None, "c4", None, None, None, None, None, "C3"))
        acquisition.tick(1)
        assert acquisition.info.channels == ("C4", "C3")
        assert np.array_equal(acquisition.recent(1), SimulatedPerson().generate(250)[[1, 7]])
        acquisition.subscribe(print)
        with pytest.raises(UserError, match="during a run"):
            acquisition.rewire(acquisition.inputs.channels)


def test_a_second_of_silence_stalls_and_the_next_samples_follow_a_gap():
    device, chunks = Device(), []
    with Acquisition(device, watchdog=device.watchdog) as acquisition:
        acquisition.subscribe(chunks.append)
        device.queue.append(5)
        wait_until(lambda: chunks)
        device.now_s = 0.9
        assert acquisition.status.link is Link.FLOWING
        device.now_s = 1.2
        assert acquisition.status.link is Link.STALLED
        device.queue.extend([5, 5])
        wait_until(lambda: len(chunks) == 3)
        assert acquisition.status.link is Link.FLOWING
    assert [chunk.after_gap for chunk in chunks] == [False, True, False]
    assert not device.is_open


def test_a_device_that_comes_back_changed_is_not_mixed_in():
    device = Device()
    with Acquisition(device, watchdog=device.watchdog) as acquisition:
        before, device.info = device.info, replace(device.info, rate_hz=200.0)
        device.queue.extend([UserError("Unplugged."), 5])
        wait_until(lambda: "another rate" in str(acquisition.status.message))
        assert (acquisition.status.link, acquisition.samples) == (Link.STALLED, 0)
        device.info = before
        wait_until(lambda: acquisition.samples == 5 and acquisition.status.link is Link.FLOWING)


def test_a_crashing_driver_fails_with_its_reason():
    device = Device()
    with Acquisition(device, watchdog=device.watchdog) as acquisition:
        device.queue.append(RuntimeError("bad driver"))
        wait_until(lambda: acquisition.status.link is Link.FAILED)
        assert "bad driver" in str(acquisition.status.message)


def test_a_full_disk_is_reported_and_damages_nothing(tmp_path, monkeypatch):
    def full(file):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr("decoder.journal.SYNC_EVERY_S", 0.01)
    with Acquisition(SimulatedPerson()) as acquisition:
        acquisition.record(tmp_path / "run.mleeg")
        acquisition.tick(3)
        with monkeypatch.context() as patch:
            patch.setattr(os, "fsync", full)
            wait_until(lambda: acquisition.tick(0.1) or acquisition.status.link is Link.FAILED)
        assert "disk is full" in str(acquisition.status.message)
        assert acquisition.record(tmp_path / "next.mleeg")
        assert acquisition.status.link is Link.FLOWING
    assert np.allclose(read_journal(tmp_path / "run.mleeg").data_uv[:, :750], SimulatedPerson().generate(750))


def test_memory_stays_flat(tmp_path):
    def held_after(seconds):
        for second in range(seconds):
            acquisition.ask("feet" if second % 2 else "jaw")
            acquisition.tick(1)
        return tracemalloc.get_traced_memory()[0]

    with Acquisition(SimulatedPerson()) as acquisition:
        acquisition.record(tmp_path / "run.mleeg")
        tracemalloc.start()
        early, late = held_after(20), held_after(200)
        tracemalloc.stop()
    assert late - early < 100_000  # the samples alone take 1.6 MB
