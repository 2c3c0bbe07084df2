"""Sorts the named signals of a binary file into EEG, triggers and the rest."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from decoder.formats import limits, roles
from decoder.formats.draft import Draft
from decoder.formats.hints import Hints
from decoder.formats.markers import stim_marks
from decoder.recording import Floats


@dataclass(frozen=True)
class Signals:
    """`read(i)` gives the `samples` values of signal `i`, so that only those that matter are converted."""

    names: Sequence[str]
    scales_uv: Sequence[float | None]
    samples: int
    rate_hz: float | None
    read: Callable[[int], Floats]

    def draft(self, format_name: str, hints: Hints, eeg: Sequence[int], triggers: Sequence[int] = ()) -> Draft:
        """`triggers` adds to the trigger channels that are known by name."""
        limits.check_shape(len(eeg), self.samples)
        data = np.empty((len(eeg), self.samples))
        for row, at in enumerate(eeg):
            data[row] = self.read(at)
        for at in roles.having(roles.INTERPOLATED, self.names):
            data[:, self.read(at) > 0.5] = np.nan
        triggers = sorted({*triggers, *roles.having(roles.MARKER, self.names)} - set(eeg))
        counters = roles.having(roles.COUNTER, self.names)
        others = tuple(name for at, name in enumerate(self.names) if at not in eeg)
        return Draft(
            format_name,
            data,
            tuple(self.names[at] for at in eeg),
            self.rate_hz,
            tuple(self.scales_uv[at] for at in eeg),
            tuple(mark for at in triggers for mark in stim_marks(self.read(at))),
            counter=np.rint(self.read(counters[0])) if counters else None,
            others=others,
            warnings=roles.about_unknown(others, hints),
        )
