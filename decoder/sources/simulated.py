"""A simulated person: synthetic EEG that follows the cues.

Everything that does not depend on the cue is made in blocks of fixed length, and the rest is a function of the sample
number. So the signal is the same however it is cut into chunks.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from decoder.classes import REST
from decoder.messages import UserError
from decoder.realtime.feed import Origin
from decoder.recording import Event, Floats, Recording
from decoder.sources import head
from decoder.sources.base import Chunk, Pacer, StreamInfo

MONTAGE = ("Cz", "P3", "C3", "F3", "AFz", "F4", "C4", "P4")
DEFAULT_SKILL = 0.8
BLOCK_S = 2.0
REACTION_S = (0.2, 0.4)
SETTLING_S = 0.15
BLINK_S, BLINK_UV = 0.3, 120.0


class _Noise:
    """Endless Gaussian noise of unit variance with a given amplitude spectrum, as overlapping sine-windowed blocks."""

    def __init__(
        self, rng: np.random.Generator, rows: int, block: int, rate_hz: float, spectrum: Callable[[Floats], Floats]
    ) -> None:
        self._rng, self._rows, self._block = rng, rows, block
        amplitudes = spectrum(np.fft.rfftfreq(2 * block, 1 / rate_hz))
        self._amplitudes = amplitudes * block / np.sqrt(np.sum(amplitudes**2))
        self._window = np.sin(np.pi * (np.arange(2 * block) + 0.5) / (2 * block))
        self._tail = self._draw()[:, block:]

    def _draw(self) -> Floats:
        real, imaginary = self._rng.standard_normal((2, self._rows, len(self._amplitudes)))
        return np.fft.irfft((real + 1j * imaginary) * self._amplitudes) * self._window

    def next_block(self) -> Floats:
        fresh = self._draw()
        block, self._tail = self._tail + fresh[:, : self._block], fresh[:, self._block :]
        return block


@dataclass(frozen=True, eq=False)
class _Effort:
    """From sample `start`, each patch's weakening moves from `before` to `after`; both are (patches, 1)."""

    start: int
    before: Floats
    after: Floats

    def at(self, samples: np.ndarray, rate_hz: float) -> Floats:
        left = np.exp(-np.maximum(samples - self.start, 0) / (SETTLING_S * rate_hz))
        return self.after + (self.before - self.after) * left


class SimulatedPerson:
    """A `Source` and `Listener`. `skill` runs from 0, where imagery leaves no trace, to 1.

    `seed` changes the noise, as another day would, but not the person.
    """

    def __init__(
        self,
        seed: int = 0,
        skill: float = DEFAULT_SKILL,
        channels: Sequence[str] = MONTAGE,
        rate_hz: float = 250.0,
        *,
        blinks_per_min: float = 5.0,
        mains_hz: float = 50.0,
        mains_uv: float = 3.0,
    ) -> None:
        if not 0 <= skill <= 1:
            raise UserError("The simulated person's skill runs from 0 to 1, as in sim:0.4.")
        self.info = StreamInfo(tuple(channels), float(rate_hz), "Simulated person", Origin.SIMULATED)
        self.skill, self._blinks_per_min, self._mains_hz = skill, blinks_per_min, mains_hz
        self._head = head.HeadModel(channels)
        self._rng, self._reactions, self._muscles = np.random.default_rng(seed).spawn(3)
        self._block = round(BLOCK_S * rate_hz)
        motor = self._noise(len(head.PATCHES), head.motor_spectrum)
        alpha = self._noise(2, head.alpha_spectrum)
        background = self._noise(head.BACKGROUND_SOURCES, head.background_spectrum)
        attention = self._noise(1, lambda frequency_hz: np.exp(-2 * frequency_hz))
        self._noises = (motor, attention, background, alpha)
        self._drawn: list[Floats] = []  # the next block of the first few noises
        column = (len(channels), 1)
        self._hum_uv = self._rng.uniform(0.6, 1.4, column) * (mains_uv if mains_hz < rate_hz / 2 else 0.0)
        self._drift_hz, self._drift_phase = self._rng.uniform(0.005, 0.04, column), self._rng.uniform(0, 7, column)
        self._gain = np.ones(column)
        self._pacer = Pacer(rate_hz)
        self._sample = 0
        self._cue: str | None = None
        calm = head.weakening(None)[:, None]
        self._efforts = [_Effort(0, calm, calm)]
        self._artefacts: list[tuple[int, Floats]] = []

    def open(self) -> StreamInfo:
        return self.info

    def close(self) -> None:
        """There is nothing to release."""

    def read(self, dt_s: float) -> list[Chunk]:
        count = self._pacer.samples_in(dt_s)
        self._draw_noise(len(self._drawn) + 1)  # one at a time, so that no frame of a game pays for a whole block
        return [Chunk(self.generate(count))] if count else []

    def hear(self, cue: str | None) -> None:
        if cue == self._cue:
            return
        self._cue = cue
        start = self._sample + round(self._reactions.uniform(*REACTION_S) * self.info.rate_hz)
        self._efforts = [effort for effort in self._efforts if effort.start < start]
        before = self._efforts[-1].at(np.array([start]), self.info.rate_hz)
        self._efforts.append(_Effort(start, before, self.skill * head.weakening(cue)[:, None]))

    def blink(self, amplitude_uv: float = BLINK_UV) -> None:
        """Blink now. The amplitude is that on the forehead."""
        self._add_blink(self._sample, amplitude_uv)

    def clench(self, duration_s: float = 1.0, amplitude_uv: float = 60.0) -> None:
        """Clench the jaw now: muscle noise above 20 Hz, of about this RMS at the temples."""
        count = max(8, round(duration_s * self.info.rate_hz))
        passed = np.minimum(np.fft.rfftfreq(count, 1 / self.info.rate_hz) / 25, 1) ** 2
        noise = np.fft.irfft(np.fft.rfft(self._muscles.standard_normal((2 + len(self._gain), count))) * passed, count)
        muscle = self._head.jaw @ noise[:2] + 0.3 * noise[2:]
        self._artefacts.append((self._sample, amplitude_uv * muscle * np.hanning(count) ** 0.25))

    def set_gain(self, gain: float | Sequence[float]) -> None:
        """Scale every channel, or each one, from now on, as when gel dries or the cap is put on again."""
        self._gain = np.ones_like(self._gain) * np.reshape(gain, (-1, 1))

    def generate(self, count: int) -> Floats:
        """The next `count` samples, as (channels, count) float32 µV."""
        data_uv = np.empty((len(self._gain), count), np.float32)
        done = 0
        while done < count:
            offset = self._sample % self._block
            if offset == 0:
                self._make_block()
            part = slice(offset, min(self._block, offset + count - done))
            samples = self._sample + np.arange(part.stop - offset)
            rhythms = self._rhythms[:, part] * (1 - self._weakening(samples) * self._focus[:, part])
            scalp_uv = self._unaffected_uv[:, part] + self._head.motor @ rhythms
            self._add_artefacts(scalp_uv)
            data_uv[:, done : done + len(samples)] = scalp_uv * self._gain
            done += len(samples)
            self._sample += len(samples)
        return data_uv

    def _noise(self, rows: int, spectrum: Callable[[Floats], Floats]) -> _Noise:
        return _Noise(self._rng, rows, self._block, self.info.rate_hz, spectrum)

    def _draw_noise(self, count: int) -> None:
        self._drawn += [noise.next_block() for noise in self._noises[len(self._drawn) : count]]

    def _make_block(self) -> None:
        self._draw_noise(len(self._noises))
        (self._rhythms, attention, background, alpha), self._drawn = self._drawn, []
        time_s = (self._sample + np.arange(self._block)) / self.info.rate_hz
        self._focus = np.clip(0.9 + 0.25 * attention, 0, 1.2)
        self._unaffected_uv = (
            self._head.background @ background
            + self._head.alpha @ alpha
            + self._rng.standard_normal((len(self._gain), self._block)) * np.sqrt(self.info.rate_hz / 250)
            + self._hum_uv * np.sin(2 * np.pi * self._mains_hz * time_s)
            + 25.0 * np.sin(2 * np.pi * self._drift_hz * time_s + self._drift_phase)
        )
        chance, when, strength = self._rng.random(3)
        if chance < self._blinks_per_min * BLOCK_S / 60:
            self._add_blink(self._sample + int(when * self._block), BLINK_UV * (0.75 + strength / 2))

    def _weakening(self, samples: np.ndarray) -> Floats:
        while len(self._efforts) > 1 and self._efforts[1].start <= samples[0]:
            del self._efforts[0]
        shares = self._efforts[0].at(samples, self.info.rate_hz)
        for effort in self._efforts[1:]:
            shares = np.where(samples >= effort.start, effort.at(samples, self.info.rate_hz), shares)
        return shares

    def _add_blink(self, start: int, amplitude_uv: float) -> None:
        self._artefacts.append((start, amplitude_uv * self._head.eyes * np.hanning(round(BLINK_S * self.info.rate_hz))))

    def _add_artefacts(self, scalp_uv: Floats) -> None:
        first, end = self._sample, self._sample + scalp_uv.shape[1]
        for start, wave_uv in self._artefacts:
            low, high = max(first, start), min(end, start + wave_uv.shape[1])
            if low < high:
                scalp_uv[:, low - first : high - first] += wave_uv[:, low - start : high - start]
        self._artefacts = [(start, wave) for start, wave in self._artefacts if start + wave.shape[1] > end]


def simulate_recording(
    classes: Sequence[str],
    trials_per_class: int,
    seed: int = 0,
    skill: float = DEFAULT_SKILL,
    rest: bool = True,
    *,
    channels: Sequence[str] = MONTAGE,
    rate_hz: float = 250.0,
    trial_s: float = 4.0,
    rest_s: float = 3.0,
    blinks_per_min: float = 5.0,
) -> Recording:
    """A calibration run in shuffled order. A pause precedes each trial, and is marked as `rest` if that is true."""
    person = SimulatedPerson(seed, skill, channels, rate_hz, blinks_per_min=blinks_per_min)
    cues = [name for name in classes if name != REST] * trials_per_class
    steps: list[tuple[str | None, float]] = [(None, 1.0)]
    for index in np.random.default_rng(seed).permutation(len(cues)):
        steps += [(REST if rest or REST in classes else None, rest_s), (cues[index], trial_s)]
    parts, events, sample = [], [], 0
    for cue, duration_s in [*steps, (None, 1.0)]:
        count = round(duration_s * rate_hz)
        person.hear(cue)
        parts.append(person.generate(count))
        if cue is not None and count:
            events.append(Event(sample / rate_hz, count / rate_hz, cue))
        sample += count
    data_uv = np.concatenate(parts, axis=1).astype(np.float64)
    return Recording(data_uv, float(rate_hz), tuple(channels), tuple(events), f"simulated-{seed}", simulated=True)
