"""Every pipeline that can be named. Nothing heavy may be imported here."""

from collections.abc import Callable
from importlib import import_module
from typing import TYPE_CHECKING

from decoder.messages import Message
from decoder.pipelines.registry import DEFAULT, Entry

if TYPE_CHECKING:
    from decoder.pipelines.base import Pipeline


def later(module: str, function: str, *args: object) -> Callable[..., "Pipeline"]:
    """A builder in this package that is imported only when it is called."""
    return lambda **settings: getattr(import_module(f"{__package__}.{module}"), function)(*args, **settings)


def catalogue() -> list[Entry]:
    return [
        Entry(DEFAULT, Message("The modular CNN fused with filter-bank tangent space"), later("standard", "fused")),
        Entry("modular-cnn", Message("CSP6, wavelets and a compact CNN a pair"), later("standard", "modular_cnn")),
        Entry("tangent-lr", Message("Filter-bank tangent space, logistic regression"), later("standard", "tangent_lr")),
        Entry("csp-lda", Message("CSP6 and linear discriminant analysis"), later("standard", "csp_lda")),
    ]
