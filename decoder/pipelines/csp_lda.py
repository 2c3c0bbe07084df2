"""The classic baseline: log variance of CSP rows, and linear discriminant analysis."""

from itertools import combinations

import numpy as np

from decoder.features.covariance import covariances
from decoder.features.csp import csp_filters, log_variances
from decoder.messages import Progress
from decoder.pipelines.base import Examples, Features, Predictor, State
from decoder.pipelines.linear import linear_probabilities, linear_state
from decoder.recording import Floats

ROWS = 6


def describe(windows: Floats) -> Features:
    return {"cov": covariances(windows)}


class CspLda:
    """Six rows for each pair of classes, side by side, under one shrinkage LDA with equal priors."""

    def fit(self, examples: Examples, seed: int, progress: Progress) -> State:
        from sklearn.discriminant_analysis import LinearDiscriminantAnalysis

        covs, labels, count = examples.features["cov"], examples.labels, len(examples.classes)
        pairs = combinations(range(count), 2)
        filters = np.concatenate([csp_filters(covs[labels == a], covs[labels == b], ROWS) for a, b in pairs])
        lda = LinearDiscriminantAnalysis(solver="lsqr", shrinkage="auto", priors=np.full(count, 1 / count))
        return {"filters": filters, **linear_state(lda.fit(log_variances(filters, covs), labels))}

    def load(self, state: State) -> Predictor:
        return lambda features: linear_probabilities(state, log_variances(state["filters"], features["cov"]))
