"""EEG from the Lab Streaming Layer."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from decoder.channels import canonical, electrodes, position
from decoder.feed import Origin
from decoder.formats.hints import microvolts_in
from decoder.messages import Message, UserError
from decoder.recording import Floats
from decoder.sources.base import MAX_CHANNELS, MAX_RATE_HZ, Chunk, StreamInfo
from decoder.sources.drivers import load_lsl
from decoder.sources.loss import Mender, PacketCounter, StampCounter
from decoder.sources.spec import Spec

SCAN_S = 1.2
TIMEOUT_S = 3.0
BUFFER_S = 30
MIN_RATE_HZ = 20
LIKELY_VOLTS = 1e-2  # EEG in µV never moves this little from sample to sample, and EEG in volts never this much
_POWERS_OF_VOLTS = {"0": 1e6, "-3": 1e3, "-6": 1.0}  # how MNE-LSL states units


def find_streams(scan_s: float = SCAN_S) -> list[Any]:
    """Every regular numeric stream in sight, as pylsl describes it. Takes `scan_s`."""
    pylsl = load_lsl()
    streams = {stream.uid(): stream for stream in pylsl.resolve_streams(scan_s)}.values()
    return [each for each in streams if each.nominal_srate() > 0 and each.channel_format() != pylsl.cf_string]


class LslSource:
    """`lsl:NAME`, or plain `lsl` for the only EEG stream. Only electrodes are kept, and units become µV."""

    def __init__(self, spec: Spec) -> None:
        self._name = spec.target
        self._inlet: Any = None
        units = spec.options.get("units")
        self._given_uv = microvolts_in(units) if units else None
        self._guessed_uv: float | None = None
        if units and self._given_uv is None:
            raise UserError("units={units} is unknown. Give V, mV, uV, nV, or the microvolts in a count.", units=units)

    def open(self) -> StreamInfo:
        pylsl = load_lsl()
        self._errors = (pylsl.util.LostError, pylsl.util.TimeoutError)
        stream = self._resolve(pylsl)
        self._name = stream.name()
        if stream.channel_format() == pylsl.cf_string or stream.nominal_srate() < MIN_RATE_HZ:
            raise UserError("The stream {name} holds no raw EEG. Choose one from `mindlane devices`.", name=self._name)
        if not 0 < stream.channel_count() <= MAX_CHANNELS or not stream.nominal_srate() <= MAX_RATE_HZ:
            raise UserError("The stream {name} is past the limits of 512 channels and 20 kHz.", name=self._name)
        self._inlet = pylsl.StreamInlet(stream, max_buflen=BUFFER_S, recover=False)
        try:
            described = self._inlet.info(TIMEOUT_S)
            self._inlet.open_stream(TIMEOUT_S)
            return self._describe(described)
        except self._errors as error:
            self.close()
            raise UserError("The stream {name} does not answer. Check the firewall.", name=self._name) from error
        except UserError:
            self.close()
            raise

    def read(self, dt_s: float) -> list[Chunk]:
        try:
            rows, stamps_s = self._inlet.pull_chunk(0.0, max_samples=4096, as_numpy=True)
        except self._errors as error:
            raise UserError("The stream {name} has stopped. Start it again.", name=self._name) from error
        if not len(stamps_s):
            return []
        lost = self._stamps.count(np.asarray(stamps_s))
        if self._counter_at is not None:
            lost = np.maximum(self._counter.count(rows[:, self._counter_at])[0], np.where(lost > self._wrap, lost, 0))
        stale = 0 if self._filled_at is None else int(np.count_nonzero(rows[:, self._filled_at]))
        return self._mender.mend(rows[:, self._picks].T.astype(np.float64) * self._scale_uv, lost, stale)

    def close(self) -> None:
        inlet, self._inlet = self._inlet, None
        if inlet is not None:
            inlet.close_stream()

    def _resolve(self, pylsl: Any) -> Any:
        quotable = self._name and "'" not in self._name
        if quotable and (exact := pylsl.resolve_byprop("name", self._name, timeout=SCAN_S)):
            return exact[0]
        streams = find_streams()
        if self._name:
            found = [each for each in streams if each.name().casefold() == self._name.casefold()]
        else:
            found = [each for each in streams if each.type().casefold() == "eeg"]
        names = ", ".join(sorted(each.name() for each in found or streams)) or "-"
        if len(found) > 1:
            raise UserError("Several LSL streams fit: {names}. Name one, as in lsl:NAME.", names=names)
        if not found:
            raise UserError(
                "No LSL stream {name} was found. Start it in the headset's software. In sight: {names}.",
                name=self._name or "EEG",
                names=names,
            )
        return found[0]

    def _describe(self, stream: Any) -> StreamInfo:
        rate_hz = stream.nominal_srate()
        labels = [label or f"Ch{at + 1}" for at, label in enumerate(_described(stream, "label"))]
        self._picks = electrodes(labels)
        if not self._picks:
            raise UserError("The stream {name} holds no raw EEG. Choose one from `mindlane devices`.", name=self._name)
        names = tuple(canonical(labels[at]) for at in self._picks)
        if len({name.casefold() for name in names}) < len(names):
            names = tuple(f"Ch{at + 1}" for at in range(len(names)))
        # Emotiv's counter restarts each second, and its own stand-in samples are flagged.
        self._filled_at = next((at for at, label in enumerate(labels) if label.startswith("Interpolate")), None)
        self._counter_at = labels.index("Counter") if "Counter" in labels and self._filled_at is not None else None
        self._counter, self._wrap = PacketCounter(round(rate_hz)), rate_hz / 2
        self._stamps, self._mender = StampCounter(rate_hz), Mender(rate_hz)
        units = _described(stream, "unit")
        self._scale_uv, warnings = self._scale([units[at] for at in self._picks], rate_hz)
        named = any(map(position, names))
        return StreamInfo(names, rate_hz, self._name, Origin.LIVE, named=named, warnings=warnings)

    def _scale(self, units: Sequence[str], rate_hz: float) -> tuple[Floats | float, tuple[Message, ...]]:
        if self._given_uv:
            return self._given_uv, ()
        declared = [_POWERS_OF_VOLTS.get(unit) or microvolts_in(unit) for unit in units]
        if all(declared):
            return np.array(declared, float)[:, None], ()
        if self._guessed_uv is None:  # these first samples are spent on it, once
            rows, _ = self._inlet.pull_chunk(TIMEOUT_S, max_samples=round(rate_hz / 4), as_numpy=True)
            if len(rows) < 2:
                raise UserError("The stream {name} sends no samples. Start it in its software.", name=self._name)
            steps = np.abs(np.diff(np.nan_to_num(rows[:, self._picks].astype(float), posinf=0, neginf=0), axis=0))
            self._guessed_uv = 1e6 if np.any(steps > 0) and np.median(steps[steps > 0]) < LIKELY_VOLTS else 1.0
        unit = "V" if self._guessed_uv > 1 else "µV"
        warning = Message(
            "{name} states no unit, and looks like {unit}. If that is wrong, add ,units= with V, mV or uV.",
            name=self._name,
            unit=unit,
        )
        return self._guessed_uv, (warning,)


def _described(stream: Any, field: str) -> list[str]:
    """One field of every channel, empty where the sender gave none. pylsl's own getters print to standard output."""
    values, channel = [], stream.desc().child("channels").child("channel")
    for _ in range(stream.channel_count()):
        values.append("" if channel.empty() else channel.child_value(field).strip())
        channel = channel if channel.empty() else channel.next_sibling()
    return values
