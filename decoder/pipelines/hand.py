"""The FFT and DWT perceptrons, made for an open, closed or idle right hand under an Emotiv headset."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy import signal

from decoder.classes import REST
from decoder.features.covariance import TINY
from decoder.features.filters import Filter, Fir, Iir, band_pass, chain
from decoder.features.references import common_average, mixing
from decoder.features.statistics import beta_packet, shape_statistics, spectrum_statistics
from decoder.pipelines.base import Examples, Features, Pipeline, State, motor_channels
from decoder.pipelines.electrodes import present, require
from decoder.pipelines.heads import Perceptron, Standardised
from decoder.pipelines.steps import Chain
from decoder.recording import Floats

FRONTAL = ("AF3", "F3", "FC5", "F7")
OCCIPITAL = ("O1", "O2")
OTHERS = ("T7", "P7", "P8", "T8", "FC6", "F4", "F8", "AF4")  # of the headset; they count in the common average
RATE_HZ = 128.0
WINDOW_S = 1.5


@dataclass(frozen=True)
class Statistics:
    """A step: the statistics of the first `frontal` channels side by side, or of all where rest is one of the classes.

    Packet coefficients are z-scored by each channel's mean and deviation in training.
    """

    transform: str
    frontal: int | None

    def fit(self, examples: Examples, seed: int) -> State:
        values = examples.features[self.transform][:, : None if REST in examples.classes else self.frontal]
        if self.transform == "fft":
            return {"channels": np.arange(values.shape[1])}
        mean, deviation = values.mean(axis=(0, 2), keepdims=True), values.std(axis=(0, 2), keepdims=True) + TINY
        return {"channels": np.arange(values.shape[1]), "mean": mean, "deviation": deviation}

    def apply(self, state: State, features: Features) -> Floats:
        values = features[self.transform][:, state["channels"]]
        if self.transform == "dwt":
            values = shape_statistics((values - state["mean"]) / state["deviation"])
        return values.reshape(len(values), -1)


def hand(transform: str, electrodes: str) -> Pipeline:
    everywhere, spectral = electrodes == "motor", transform == "fft"

    def filters(channels: tuple[str, ...], rate_hz: float) -> Filter:
        reference = mixing(common_average(channels, channels if everywhere else present(FRONTAL + OCCIPITAL, channels)))
        offset = Iir(signal.butter(1, 0.16, "highpass", fs=rate_hz, output="sos"))
        return chain(reference, offset, band_pass(0.15, 45, rate_hz), *([Fir(equiripple(rate_hz))] if spectral else []))

    def describe(windows: Floats) -> Features:
        return {transform: spectrum_statistics(windows, RATE_HZ) if spectral else beta_packet(windows)}

    head = Perceptron((90, 30), "tanh") if spectral else Perceptron((50,), "relu")
    learner = Chain(Statistics(transform, None if everywhere else len(FRONTAL)), Standardised(head))
    select = motor_channels if everywhere else _headset
    return Pipeline(learner, select, filters, describe, rate_hz=RATE_HZ, window_s=WINDOW_S)


def equiripple(rate_hz: float) -> Floats:
    """The taps of an 8-30 Hz band-pass."""
    return signal.remez(65, (0, 4, 8, 30, 34, rate_hz / 2), (0, 1, 0), fs=rate_hz)


def _headset(channels: Sequence[str]) -> tuple[str, ...]:
    return require(FRONTAL, channels, or_motor=True) + present(OCCIPITAL + OTHERS, channels)
