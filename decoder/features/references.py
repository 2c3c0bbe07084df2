"""Spatial references, each a matrix (outputs, channels) that multiplies (channels, samples)."""

import math
from collections.abc import Sequence

import numpy as np

from decoder.channels import match, position
from decoder.features.filters import Filter
from decoder.recording import Floats

NEIGHBOURS = 4


def mixing(matrix: Floats) -> Filter:
    return lambda chunk: matrix @ chunk


def common_average(channels: Sequence[str], kept: Sequence[str]) -> Floats:
    """Each kept channel minus the mean of all."""
    return np.eye(len(channels))[match(kept, channels)] - 1 / len(channels)


def nearest(centre: str, channels: Sequence[str]) -> list[str]:
    """The four electrodes closest to `centre`, or as many as have a known place."""
    here, places = position(centre), {name: position(name) for name in channels if name != centre}
    distances = {name: round(math.dist(here, place), 6) for name, place in places.items() if here and place}
    return sorted(distances, key=lambda name: (distances[name], name))[:NEIGHBOURS]


def laplacian(channels: Sequence[str], centres: Sequence[str]) -> Floats:
    """Each centre minus the mean of its nearest electrodes."""
    identity = np.eye(len(channels))
    around = [identity[match(nearest(centre, channels), channels)].mean(axis=0) for centre in centres]
    return identity[match(centres, channels)] - around
