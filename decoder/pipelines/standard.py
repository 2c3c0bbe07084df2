"""The default pipeline, its members on their own, and the classic baseline."""

from collections.abc import Sequence

from decoder.pipelines import csp_lda as baseline
from decoder.pipelines.bands import Band, Bands
from decoder.pipelines.base import Learner, Pipeline
from decoder.pipelines.fusion import Fusion
from decoder.pipelines.modular_cnn import ModularCnn
from decoder.pipelines.tangent import BankCsp, Tangent

BROAD = Band(8, 30, order=5)
# Nothing lower or higher: there the eyes and the muscles would do the steering.
NARROW = (Band(7, 10), Band(9, 12), Band(11, 14), Band(13, 18), Band(17, 24), Band(23, 32))
CNN_TRIALS = 120  # a class: the CNN needs more data than the others, and gets half their weight with this many


def fused() -> Pipeline:
    tangent, csp = Tangent(first_band=1), BankCsp(first_band=1)
    linear: dict[str, Learner] = {"tangent": tangent, "csp": csp}
    everything = Fusion(linear | {"cnn": ModularCnn()}, lambda trials: (1, 1, trials / (trials + CNN_TRIALS)))
    return _recentred((BROAD, *NARROW), everything, Fusion(linear, lambda trials: (1, 1)))


def modular_cnn() -> Pipeline:
    return _recentred((BROAD,), ModularCnn())


def tangent_lr() -> Pipeline:
    return _recentred(NARROW, Tangent(), Tangent())


def csp_lda() -> Pipeline:
    return Pipeline(baseline.CspLda(), describe=baseline.describe)


def _recentred(bands: Sequence[Band], learner: Learner, rest: Learner | None = None) -> Pipeline:
    front = Bands(tuple(bands))
    return Pipeline(
        learner, filters=front.filters, describe=front.describe, track=front.track, align=front.align, rest_learner=rest
    )
