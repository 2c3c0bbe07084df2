"""The causal detector on a live stream: a level for the proportional grip."""

import threading
from collections import deque
from typing import Self

import numpy as np

from decoder.acquisition import Acquisition
from decoder.channels import match
from decoder.detection.detector import Detector
from decoder.detection.envelope import RunningCentre, envelope_of, grip_levels
from decoder.detection.power import MIN_RATE_HZ, CausalPower
from decoder.feed import Link, Origin
from decoder.messages import UserError
from decoder.recording import Floats
from decoder.sources.base import Chunk

MAX_BEHIND_S = 5.0


class LiveGrip:
    """Listens to an acquisition until closed. The delivering thread only queues; `level` does the arithmetic."""

    def __init__(self, detector: Detector, acquisition: Acquisition) -> None:
        info = acquisition.info
        if detector.simulated and info.origin is Origin.LIVE:
            raise UserError("This detector was fitted on simulated EEG. Fit one on the player's own recordings.")
        if info.rate_hz < MIN_RATE_HZ:
            raise UserError("Detection needs EEG at {min_hz:g} Hz or more. Use another source.", min_hz=MIN_RATE_HZ)
        self._detector, self._acquisition, self._rate_hz = detector, acquisition, info.rate_hz
        weights, picks = np.array(detector.weights), np.array(match(detector.channels, info.channels))
        self._weights, self._picks = weights[weights != 0], picks[weights != 0]
        self._power = CausalPower(info.rate_hz)
        self._centre = RunningCentre(detector.centre, detector.spread)
        self._level = 0.0
        self._lock = threading.Lock()
        self._queued: deque[Floats] = deque()
        self._queued_samples = 0
        self._broken = False
        acquisition.subscribe(self._receive)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def level(self) -> float:
        """How closed the hand should be, from 0 to 1. It is 0 without a signal, and for a second after a gap."""
        with self._lock:
            queued, broken = self._queued, self._broken
            self._queued, self._queued_samples, self._broken = deque(), 0, False
        signal_uv = self._weights @ np.concatenate(queued, axis=1) if queued else np.empty(0)
        unusable = not np.isfinite(signal_uv).all() or self._acquisition.status.link is not Link.FLOWING
        if broken or unusable:
            self._power, self._level = CausalPower(self._rate_hz), 0.0
        if not unusable and (power := self._power.push(signal_uv)):
            detector = self._detector
            envelope = envelope_of(power, self._centre.follow(power.log_power), detector.spread, detector.rises)
            self._level = float(grip_levels(envelope, detector.causal_threshold, self._level)[-1])
        return self._level

    def close(self) -> None:
        self._acquisition.unsubscribe(self._receive)

    def _receive(self, chunk: Chunk) -> None:
        data_uv = chunk.data_uv[self._picks]
        with self._lock:
            if chunk.after_gap or self._queued_samples > MAX_BEHIND_S * self._rate_hz:
                self._queued, self._queued_samples, self._broken = deque(), 0, True
            self._queued.append(data_uv)
            self._queued_samples += data_uv.shape[1]
