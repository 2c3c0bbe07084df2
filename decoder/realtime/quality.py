"""The signal check: what is wrong with each electrode and with the link, and how to put it right.

Levels are the median over one-second segments, so that a blink or a cough does not condemn an electrode.
"""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from enum import StrEnum
from functools import partial

import numpy as np

from decoder.channels import is_motor, position
from decoder.foreground import give_way
from decoder.messages import Message
from decoder.realtime.acquisition import Acquisition
from decoder.realtime.feed import Origin
from decoder.recording import BAD_GAP, Floats, Recording
from decoder.sources.base import StreamInfo
from decoder.sources.delivery import Delivery
from decoder.sources.problems import BURST_S as BURST_S
from decoder.sources.problems import LOSS_SHARE as LOSS_SHARE
from decoder.sources.problems import RATE_TOLERANCE as RATE_TOLERANCE
from decoder.sources.problems import Problem as Problem
from decoder.sources.problems import board_problem, link_problems, stored_unit_problem, unit_problem
from decoder.sources.setup import MAINS_HZ as MAINS_HZ

CHECK_S = 4.0
RAILED_SHARE, NEAR_RAIL_SHARE = 0.9, 0.75
CLIPPED_SHARE = 0.25  # of the samples at their very highest or lowest value
FLAT_UV = 0.1
HUM_UV, STRONG_HUM_UV = 20.0, 300.0  # the decoder filters hum out, but strong hum means a bad reference
HUM_OVER_OTHERS = 5.0
NOISE_UV, NOISE_BAND_HZ = 20.0, (20, 45)
SWING_UV, SWING_BAND_HZ = 100.0, (1, 6)
MAX_SUMMARY_CHECKS = 200


class State(StrEnum):
    GOOD = "good"
    RAILED = "railed"
    FLAT = "flat"
    POOR_CONTACT = "poor_contact"
    HUM = "hum"
    NOISY = "noisy"


@dataclass(frozen=True)
class Electrode:
    """Levels are µV RMS: `level_uv` from 1 to 45 Hz, and `hum_uv` at the mains frequency."""

    name: str
    state: State
    level_uv: float
    hum_uv: float

    @property
    def usable(self) -> bool:
        return self.state is State.GOOD or (self.state is State.HUM and self.hum_uv < STRONG_HUM_UV)


@dataclass(frozen=True, eq=False)
class Check:
    """`problems` come worst first. `density` is (channels, frequencies) in µV²/Hz. Empty before one second of EEG."""

    electrodes: tuple[Electrode, ...]
    problems: tuple[Problem, ...]
    frequencies_hz: Floats
    density: Floats
    mains_hz: int | None = None

    @property
    def warning(self) -> Message | None:
        """The worst problem that is not minor, as a warning to show during play."""
        worst = next((problem for problem in self.problems if not problem.minor), None)
        return Message("{what} {fix}", what=worst.what, fix=worst.fix) if worst else None


@dataclass(frozen=True)
class Summary:
    """The signal quality of a whole recording: each electrode's commonest state, median levels and usable share."""

    electrodes: tuple[Electrode, ...]
    good_shares: tuple[float, ...]
    problems: tuple[Problem, ...]
    gaps: int

    @property
    def good_share(self) -> float | None:
        return float(np.mean(self.good_shares)) if self.good_shares else None


def check_acquisition(acquisition: Acquisition, only: Sequence[str] | None = None) -> Check:
    """Check the last few seconds, of all channels or of `only` those."""
    data_uv, info, delivery = acquisition.recent(CHECK_S), acquisition.info, acquisition.delivery
    if only is not None:
        picks = [info.channels.index(name) for name in only]
        loose = tuple(at for at, pick in enumerate(picks) if pick in delivery.loose)
        data_uv, info, delivery = data_uv[picks], replace(info, channels=tuple(only)), replace(delivery, loose=loose)
    return check(data_uv, info, delivery, acquisition.recent_inputs(CHECK_S))


def check(
    data_uv: Floats, info: StreamInfo, delivery: Delivery | None = None, inputs_uv: Floats | None = None
) -> Check:
    """Judge raw (channels, samples) µV, offsets and all. `inputs_uv` is all the device's inputs, if those are more."""
    delivery = delivery or Delivery()
    others = (*link_problems(info, delivery), *_montage_problems(info))
    length = max(4, round(info.rate_hz))
    if data_uv.shape[1] < length:
        return Check((), others, np.empty(0), np.empty((len(info.channels), 0)))
    segments = data_uv[:, data_uv.shape[1] % length :].astype(np.float64).reshape(len(data_uv), -1, length)
    give_way()
    frequencies_hz, density = _spectra(segments, info.rate_hz)

    band_uv = partial(_rms_uv, frequencies_hz, density)
    give_way()
    mains_hz = max(MAINS_HZ, key=lambda hz: band_uv(hz - 1, hz + 1).sum())
    hum_uv, level_uv = band_uv(mains_hz - 1, mains_hz + 1), band_uv(1, 45)
    reach = np.median(np.abs(segments - info.centre_uv).max(axis=-1), axis=1) / (info.rail_uv or np.inf)
    flat = band_uv(1, info.rate_hz) < FLAT_UV
    stands_out = hum_uv > max(HUM_UV, HUM_OVER_OTHERS * float(np.median(hum_uv[~flat]))) if not flat.all() else flat
    give_way()
    loose = np.isin(np.arange(len(data_uv)), delivery.loose)
    tests = {
        State.RAILED: (reach >= RAILED_SHARE) | (~flat & (level_uv > SWING_UV / 2) & _clipped(segments)),
        State.FLAT: flat,
        State.POOR_CONTACT: loose | stands_out | (reach >= NEAR_RAIL_SHARE) | (band_uv(*SWING_BAND_HZ) > SWING_UV),
        State.NOISY: band_uv(*NOISE_BAND_HZ) > NOISE_UV,
        State.HUM: hum_uv > HUM_UV,
    }
    give_way()
    states = [next((state for state, hit in tests.items() if hit[at]), State.GOOD) for at in range(len(data_uv))]
    electrodes = tuple(map(Electrode, info.channels, states, level_uv.tolist(), hum_uv.tolist()))
    unit = unit_problem(float(np.median(level_uv)), info)
    board = board_problem(data_uv if inputs_uv is None else inputs_uv, info.rate_hz)
    problems = _ranked([board, unit], _electrode_problems(electrodes, mains_hz), others)
    return Check(electrodes, problems, frequencies_hz, density.mean(axis=1), mains_hz)


def traces(data_uv: Floats, rate_hz: float, points: int = 500) -> Floats:
    """EEG for drawing: filtered to 1-40 Hz and reduced to at most `points` samples.

    Not causal, so never for decoding.
    """
    count = data_uv.shape[1]
    if count < 2:
        return np.zeros(data_uv.shape)
    spectrum = np.fft.rfft(np.concatenate([data_uv, data_uv[:, ::-1]], axis=1).astype(np.float64))
    frequencies_hz = np.fft.rfftfreq(2 * count, 1 / rate_hz)
    passed = (1 - 1 / (1 + frequencies_hz**4)) / (1 + (frequencies_hz / 40) ** 24)
    shown = min(points, count)
    return np.fft.irfft(spectrum * passed, 2 * shown)[:, :shown] * shown / count


def summarise(recording: Recording) -> Summary:
    """Check a stored recording at evenly spread places."""
    info = StreamInfo(recording.channels, recording.rate_hz, recording.name, Origin.RECORDED)
    length, total = max(1, round(CHECK_S * recording.rate_hz)), recording.data_uv.shape[1]
    starts = np.linspace(0, max(0, total - length), min(MAX_SUMMARY_CHECKS, max(1, total // length))).astype(int)
    checks = [check(recording.data_uv[:, start : start + length], info) for start in starts]
    electrodes, good_shares = [], []
    for history in zip(*(each.electrodes for each in checks), strict=True):
        states = Counter(electrode.state for electrode in history)
        level_uv, hum_uv = np.median([(electrode.level_uv, electrode.hum_uv) for electrode in history], axis=0).tolist()
        electrodes.append(Electrode(history[0].name, states.most_common(1)[0][0], level_uv, hum_uv))
        good_shares.append(sum(electrode.usable for electrode in history) / len(history))
    mains_hz = Counter(each.mains_hz for each in checks).most_common(1)[0][0]
    unit = stored_unit_problem(float(np.median([each.level_uv for each in electrodes]))) if electrodes else None
    boards = Counter(next((one for one in each.problems if one.kind == "board"), None) for each in checks)
    causes = [boards.most_common(1)[0][0], unit]
    problems = _ranked(causes, _electrode_problems(electrodes, mains_hz), _montage_problems(info))
    gaps = sum(event.name == BAD_GAP for event in recording.events)
    return Summary(tuple(electrodes), tuple(good_shares), problems, gaps)


def _ranked(
    causes: Iterable[Problem | None], of_electrodes: Iterable[Problem], others: Iterable[Problem]
) -> tuple[Problem, ...]:
    """Worst first. A wrong board or unit makes sound electrodes look bad, so it replaces what is said of them."""
    found = [problem for problem in causes if problem]
    if not any(problem.of_setup for problem in found):
        found = [*of_electrodes, *found]
    return tuple(sorted((*found, *others), key=lambda problem: (not problem.of_setup, problem.minor)))


def _spectra(segments: Floats, rate_hz: float) -> tuple[Floats, Floats]:
    """One-sided power density of each detrended segment, under a Hann window."""
    length = segments.shape[-1]
    ramp, window = np.linspace(-1, 1, length), np.hanning(length + 1)[:-1]
    centred = segments - segments.mean(axis=-1, keepdims=True)
    level = centred - (centred @ ramp / (ramp @ ramp))[..., None] * ramp
    density = 2 * np.abs(np.fft.rfft(level * window)) ** 2 / (rate_hz * (window @ window))
    return np.fft.rfftfreq(length, 1 / rate_hz), density


def _rms_uv(frequencies_hz: Floats, density: Floats, low_hz: float, high_hz: float) -> Floats:
    band = (frequencies_hz > low_hz - 0.5) & (frequencies_hz < high_hz + 0.5)
    return np.sqrt(np.median(density[..., band].sum(axis=-1), axis=1) * frequencies_hz[1])


def _clipped(segments: Floats) -> np.ndarray:
    rows = segments.reshape(len(segments), -1)
    at_limit = (rows == rows.max(axis=1, keepdims=True)) | (rows == rows.min(axis=1, keepdims=True))
    return at_limit.mean(axis=1) > CLIPPED_SHARE


def _electrode_problems(electrodes: Sequence[Electrode], mains_hz: int | None) -> Iterator[Problem]:
    if len(electrodes) > 1 and not any(electrode.usable for electrode in electrodes):
        fix = Message("Check the reference and ground electrodes first: they affect all the others.")
        yield Problem("all_bad", Message("Every channel is bad."), fix)
    for state in State:
        names = [electrode.name for electrode in electrodes if electrode.state is state]
        if names and state is not State.GOOD:
            what, fix = _advice(state, ", ".join(names[:8]) + (", ..." if names[8:] else ""), mains_hz)
            yield Problem(state, what, fix, all(each.usable for each in electrodes if each.state is state))


def _advice(state: State, names: str, mains_hz: int | None) -> tuple[Message, Message]:
    return {
        State.RAILED: (
            Message("Railed: {names}.", names=names),
            Message("Press the electrode onto the skin and check its lead."),
        ),
        State.FLAT: (
            Message("Flat: {names}.", names=names),
            Message("Plug the lead in, or switch off an input that is not used."),
        ),
        State.POOR_CONTACT: (
            Message("Poor contact: {names}.", names=names),
            Message("Part the hair, add gel or saline, and seat the electrode again."),
        ),
        State.HUM: (
            Message("Mains hum at {hz} Hz: {names}.", hz=mains_hz, names=names),
            Message("Unplug the laptop's charger, move away from cables and check the ground electrode."),
        ),
        State.NOISY: (
            Message("Noisy: {names}.", names=names),
            Message("Relax the jaw, neck and forehead, and keep the leads still."),
        ),
    }[state]


def _montage_problems(info: StreamInfo) -> Iterator[Problem]:
    if any(map(is_motor, info.channels)):
        return
    if any(map(position, info.channels)):
        what = Message("No electrode lies over the motor cortex.")
        fix = Message("Expect weak control. If you can, move electrodes to C3, Cz and C4.")
    else:
        what = Message("It is not known where the electrodes are.")
        fix = Message("Name the electrode on each input.")
    yield Problem("no_motor", what, fix, minor=True)
