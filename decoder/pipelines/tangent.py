"""Logistic regression on the tangent vectors of re-centred covariances."""

from dataclasses import dataclass

import numpy as np

from decoder.features.covariance import tangent_vectors
from decoder.messages import Progress
from decoder.pipelines.base import Examples, Features, Predictor, State
from decoder.pipelines.linear import linear_probabilities, linear_state
from decoder.pipelines.views import Views
from decoder.recording import Floats


@dataclass(frozen=True)
class Tangent:
    views: Views
    by: str = "centre"

    def fit(self, examples: Examples, seed: int, progress: Progress) -> State:
        from sklearn.linear_model import LogisticRegression

        logistic = LogisticRegression(C=0.05, class_weight="balanced", max_iter=1000)
        return linear_state(logistic.fit(self._vectors(examples.features), examples.labels))

    def load(self, state: State) -> Predictor:
        return lambda features: linear_probabilities(state, self._vectors(features))

    def _vectors(self, features: Features) -> Floats:
        parts = [tangent_vectors(self.views.whitened(features, at, self.by)[0]) for at in range(len(self.views.views))]
        return np.concatenate(parts, axis=1)
