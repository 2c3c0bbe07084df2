"""Easing. Shares run from 0 to 1, and every curve holds still outside that range."""

import math
from dataclasses import dataclass


def clamp(value: float, low: float = 0.0, high: float = 1.0) -> float:
    return min(high, max(low, value))


def lerp(start: float, end: float, share: float) -> float:
    return start + (end - start) * share


def span(value: float, start: float, end: float) -> float:
    """How far `value` has come from `start` to `end`."""
    return clamp((value - start) / (end - start))


def ease(share: float) -> float:
    """Starts and ends slowly."""
    share = clamp(share)
    return share * share * (3 - 2 * share)


def ease_out(share: float) -> float:
    """Starts briskly and ends slowly."""
    return 1 - (1 - clamp(share)) ** 3


def swell(share: float) -> float:
    """Rises from 0 to 1 and falls back, smoothly at both ends."""
    return math.sin(math.pi * clamp(share)) ** 2


def approach(value: float, target: float, dt_s: float, lag_s: float) -> float:
    """`value` after following `target` for `dt_s`, with time constant `lag_s`, whatever the frame rate."""
    return target + (value - target) * math.exp(-dt_s / lag_s)


@dataclass
class Glide:
    """A value that follows a target like a critically damped spring, arriving within about `travel_s`."""

    value: float = 0.0
    travel_s: float = 0.6
    speed: float = 0.0  # units a second

    def follow(self, target: float, dt_s: float) -> float:
        rate = 6 / self.travel_s
        gap = self.value - target
        push = self.speed + rate * gap
        decay = math.exp(-rate * dt_s)
        self.value = target + (gap + push * dt_s) * decay
        self.speed = (self.speed - rate * push * dt_s) * decay
        return self.value
