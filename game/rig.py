"""What a player plays with: a source and, for EEG, its connection and a model. It lasts from run to run."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Protocol

from decoder.classes import REST, STANDARD, class_order
from decoder.decision import WINDOW_S, Pace, Thresholds
from decoder.feed import Feed, Origin, Profile
from decoder.imitation import ImitatedFeed, KeyboardFeed
from decoder.messages import UserError

if TYPE_CHECKING:
    from decoder.acquisition import Acquisition
    from decoder.model import Model

KEY_MEMORY_S = 0.5  # in fluid pace one tap of a key is one command
KEY_THRESHOLDS = Thresholds(evidence=0.12, refractory_s=0.5)
MAX_DELAY_S = 5.0


class Rig(Protocol):
    @property
    def source(self) -> str:
        """As it is typed and stored, such as `scripted:0.7`."""

    @property
    def origin(self) -> Origin: ...

    @property
    def model_version(self) -> str: ...

    def feed(self, wanted: Mapping[str, str], pace: Pace, seed: int) -> Feed:
        """A new feed for one run. `wanted` maps the level's classes to those that the user asked for."""

    def close(self) -> None: ...


@dataclass
class ImitatedRig:
    """The keyboard or a script. Unless it imitates a model's `classes`, it knows whichever a level wants."""

    origin: Origin
    accuracy: float = 1.0
    delay_s: float = 0.0
    classes: tuple[str, ...] = ()
    best_pair: tuple[str, str] | None = None
    held: Callable[[], str | None] = lambda: None
    model_version: str = ""

    @property
    def source(self) -> str:
        if self.origin is Origin.SCRIPTED:
            return f"scripted:{self.accuracy}"
        options = {"error": round(1 - self.accuracy, 6), "delay": self.delay_s}
        return ":".join(filter(None, ("keyboard", ",".join(f"{key}={n:g}" for key, n in options.items() if n))))

    def feed(self, wanted: Mapping[str, str], pace: Pace, seed: int) -> Feed:
        classes = self.classes or tuple(dict.fromkeys(wanted.values()))
        if len(classes) < 2:
            classes = tuple(dict.fromkeys((*classes, *STANDARD)))
        first, second, *_ = sorted(classes, key=class_order)
        profile = Profile(self.origin, classes, self.best_pair or (first, second), REST in classes)
        if self.origin is Origin.SCRIPTED:
            return ImitatedFeed(profile, self.accuracy, seed)
        memory_s = KEY_MEMORY_S if pace is Pace.FLUID else WINDOW_S
        profile = replace(profile, thresholds=KEY_THRESHOLDS, memory_s=memory_s)
        return KeyboardFeed(profile, self.accuracy, seed, lambda: self.held(), self.delay_s)

    def close(self) -> None:
        """There is nothing to let go of."""


@dataclass
class EegRig:
    """EEG through a model. With `threaded`, decoding runs in the background."""

    source: str
    acquisition: "Acquisition"
    model: "Model"
    threaded: bool = True

    @property
    def origin(self) -> Origin:
        return self.acquisition.info.origin

    @property
    def model_version(self) -> str:
        return self.model.version

    def feed(self, wanted: Mapping[str, str], pace: Pace, seed: int) -> Feed:
        from decoder.live import EegFeed

        return EegFeed(self.acquisition, self.model, self.threaded)

    def close(self) -> None:
        self.acquisition.close()


def imitated_rig(source: str) -> ImitatedRig | None:
    """The rig for `keyboard[:error=0.2,delay=0.5]` or `scripted:P`; None for any other source."""
    kind, _, options = (part.strip().lower() for part in source.partition(":"))
    if kind == "scripted":
        return ImitatedRig(Origin.SCRIPTED, _number(options, 1, source))
    if kind != "keyboard":
        return None
    given = dict(option.replace(" ", "").partition("=")[::2] for option in options.split(",") if option)
    if set(given) - {"error", "delay"}:
        raise UserError("{source} has an unknown option. Write it like keyboard:error=0.2,delay=0.5.", source=source)
    error, delay_s = _number(given.get("error", "0"), 1, source), _number(given.get("delay", "0"), MAX_DELAY_S, source)
    return ImitatedRig(Origin.KEYBOARD, 1 - error, delay_s)


def _number(text: str, most: float, source: str) -> float:
    try:
        value = float(text.replace(",", "."))
    except ValueError:
        value = math.nan
    if not 0 <= value <= most:
        raise UserError("{source} needs a number from 0 to {most:g}, such as 0.7.", source=source, most=most)
    return value
