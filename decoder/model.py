"""A trained model and its file: safetensors arrays under a JSON header. Nothing in it is ever executed."""

import hashlib
import json
import math
import os
from dataclasses import asdict, dataclass, fields
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray
from pydantic import TypeAdapter
from safetensors import SafetensorError, safe_open
from safetensors.numpy import save

from decoder.decision import Thresholds
from decoder.features.drift import Anchor
from decoder.files import write_atomically
from decoder.fitting import Classifier, Weights
from decoder.messages import UserError
from decoder.pipelines import registry
from decoder.pipelines.fusion import substate
from decoder.recording import Floats, Recording
from decoder.scorecard import Evaluation
from decoder.windows import WindowStream, features_of

FORMAT = "mindlane-model"
FORMAT_VERSION = 1
LARGEST_BYTES = 2**30
LARGEST_HEADER_BYTES = 2**22


@dataclass(frozen=True)
class TrainingRun:
    name: str
    fingerprint: str


@dataclass(frozen=True, eq=False)
class Card:
    """What a model says about itself. `classes` leave out rest if it has a module of its own."""

    pipeline: str
    classes: tuple[str, ...]
    channels: tuple[str, ...]
    rate_hz: float  # of the first training recording; any rate can be decoded
    thresholds: Thresholds
    sharpness: float
    training: tuple[TrainingRun, ...]
    evaluation: Evaluation
    seed: int


@dataclass(frozen=True, eq=False)
class Model(Card):
    weights: Weights
    quiet: Floats  # the artefact guard's usual levels

    @property
    def has_rest(self) -> bool:
        return bool(self.weights.rest)

    @property
    def best_pair(self) -> tuple[str, str]:
        return self.evaluation.best_pair.classes

    @property
    def simulated(self) -> bool:
        return self.evaluation.simulated

    @property
    def window_s(self) -> float:
        return registry.build(self.pipeline).window_s

    @cached_property
    def version(self) -> str:
        """A short digest of everything in the model."""
        return _digest(_card_json(self), _arrays(self))[:12]

    def trained_on(self, recording: Recording) -> bool:
        return recording.fingerprint() in {run.fingerprint for run in self.training}


def save_model(model: Model, path: Path) -> None:
    """Write the whole file or leave what was there."""
    card, arrays = _card_json(model), _arrays(model)
    header = {"format": FORMAT, "version": str(FORMAT_VERSION), "card": card, "sha256": _digest(card, arrays)}
    write_atomically(path, save(arrays, header))


def load_model(path: Path) -> Model:
    """Read a model and try it on one window, so that a bad one is refused here and not in the middle of a run."""
    header, arrays = _read(path)
    try:
        if header["sha256"] != _digest(header["card"], arrays):
            raise ValueError("checksum")
        card = TypeAdapter(Card).validate_json(header["card"])
        anchor = Anchor(**substate(arrays, "anchor")) if "anchor.start" in arrays else None
        weights = Weights(substate(arrays, "imagery"), substate(arrays, "rest"), anchor)
        model = Model(**vars(card), weights=weights, quiet=arrays["quiet"])
        _check_card(model)
        _try_out(model)
    except (ValueError, LookupError, TypeError, ArithmeticError, RuntimeError, AttributeError) as error:
        raise _damaged(path) from error
    return model


def _read(path: Path) -> tuple[dict[str, str], dict[str, NDArray[Any]]]:
    try:
        if not path.is_file():
            raise UserError("There is no model file at {path}. Make one with `mindlane train`.", path=path)
        with path.open("rb") as raw:
            header_bytes = int.from_bytes(raw.read(8), "little")
        if path.stat().st_size > LARGEST_BYTES or header_bytes > LARGEST_HEADER_BYTES:
            raise _damaged(path)
        with safe_open(os.fspath(path), framework="numpy") as file:
            header = file.metadata() or {}
            if header.get("format") != FORMAT:
                raise _damaged(path)
            if int(header["version"]) > FORMAT_VERSION:
                raise UserError("The model {path} was made by a newer Mindlane. Update Mindlane to use it.", path=path)
            return header, {name: file.get_tensor(name) for name in file.keys()}  # noqa: SIM118 - not a dict
    except OSError as error:
        raise UserError("Cannot read {path}: {reason}.", path=path, reason=error.strerror or error) from error
    except (SafetensorError, ValueError, KeyError, TypeError, AttributeError) as error:
        raise _damaged(path) from error


def _damaged(path: Path) -> UserError:
    return UserError("{path} is not a Mindlane model, or it is damaged. Copy it again, or train a new one.", path=path)


def _check_card(model: Model) -> None:
    limits, evaluation, count = model.thresholds, model.evaluation, len(model.classes)
    sound = (
        len(set(model.classes)) == count >= 2
        and evaluation.classes == model.classes == tuple(score.name for score in evaluation.per_class)
        and np.shape(evaluation.confusion) == (count, count)
        and len(set(model.best_pair) & set(model.classes)) == 2
        and 0 < len(model.channels) <= 256
        and model.quiet.shape == (2, len(model.channels))
        and np.isfinite(model.quiet).all()
        and all(0 < value < math.inf for value in (limits.evidence, model.sharpness, model.rate_hz))
        and all(
            0 <= value < math.inf
            for value in (limits.rest, limits.refractory_s, limits.rest_memory_s, limits.patience_s or 0)
        )
    )
    if not sound:
        raise ValueError("the card contradicts itself")


def _try_out(model: Model) -> None:
    pipeline = registry.build(model.pipeline)
    stream = WindowStream(pipeline, model.channels, model.channels, pipeline.rate_hz)
    samples = int((pipeline.window_s + 0.2) * pipeline.rate_hz)
    stream.push(np.random.default_rng(0).normal(0, 10, (len(model.channels), samples)))
    with np.errstate(all="ignore"):
        probabilities, rest = Classifier(pipeline, model.weights)(features_of(pipeline, stream.windows()[-1:]))
    if probabilities.shape != (1, len(model.classes)) or not np.isfinite([*probabilities[0], *rest]).all():
        raise ValueError("the weights do not fit the card")


def _card_json(model: Model) -> str:
    card = Card(**{field.name: getattr(model, field.name) for field in fields(Card)})
    return json.dumps(TypeAdapter(Card).dump_python(card, mode="json"))


def _arrays(model: Model) -> dict[str, NDArray[Any]]:
    weights = model.weights
    arrays = {"quiet": model.quiet}
    arrays |= {f"anchor.{name}": values for name, values in (asdict(weights.anchor) if weights.anchor else {}).items()}
    arrays |= {f"imagery.{name}": values for name, values in weights.imagery.items()}
    arrays |= {f"rest.{name}": values for name, values in weights.rest.items()}
    return {name: np.array(values, order="C") for name, values in arrays.items()}


def _digest(card: str, arrays: dict[str, NDArray[Any]]) -> str:
    digest = hashlib.sha256(card.encode())
    for name, values in sorted(arrays.items()):
        digest.update(f"{name} {values.dtype.name} {values.shape}".encode() + values.tobytes())
    return digest.hexdigest()
