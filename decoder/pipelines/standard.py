"""The default pipeline, its two members, and the classic baseline."""

from decoder.pipelines import csp_lda as baseline
from decoder.pipelines.base import Learner, Pipeline
from decoder.pipelines.fusion import Fusion
from decoder.pipelines.modular_cnn import ModularCnn
from decoder.pipelines.tangent import Tangent
from decoder.pipelines.views import View, Views

BROAD = Views((View(8, 30, order=5),))
BANK = Views((*BROAD.views, View(8, 13), View(13, 20), View(20, 30)))


def fused() -> Pipeline:
    return _recentred(BANK, Fusion({"tangent": Tangent(BANK), "cnn": ModularCnn(BANK)}), Tangent(BANK))


def modular_cnn() -> Pipeline:
    return _recentred(BROAD, ModularCnn(BROAD))


def tangent_lr() -> Pipeline:
    return _recentred(BANK, Tangent(BANK))


def csp_lda() -> Pipeline:
    return Pipeline(baseline.CspLda(), describe=baseline.describe)


def _recentred(views: Views, learner: Learner, rest: Learner | None = None) -> Pipeline:
    return Pipeline(learner, filters=views.filters, describe=views.describe, track=views.track, rest_learner=rest)
