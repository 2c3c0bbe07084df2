"""Common spatial patterns."""

import numpy as np

from decoder.features.covariance import TINY, inverse_root, shrink
from decoder.recording import Floats


def csp_filters(first: Floats, second: Floats, rows: int, shrinkage: float = 0.01) -> Floats:
    """Spatial filters (rows, channels) from two classes' covariances, each (windows, channels, channels).

    Covariances are normalised by their trace. The first rows pass most of `first`, the last most of `second`.
    With fewer channels than `rows`, there is one row a channel.
    """
    one, other = (shrink(_normalised_mean(covs), shrinkage) for covs in (first, second))
    whitener = inverse_root(one + other)
    filters = (np.linalg.eigh(whitener @ one @ whitener)[1].T @ whitener)[::-1]
    if len(filters) <= rows:
        return np.ascontiguousarray(filters)
    return np.concatenate([filters[: rows - rows // 2], filters[len(filters) - rows // 2 :]])


def log_variances(filters: Floats, covs: Floats) -> Floats:
    """The log power (windows, rows) that each filter passes."""
    return np.log(np.maximum(((filters @ covs) * filters).sum(axis=-1), TINY))


def _normalised_mean(covs: Floats) -> Floats:
    traces = np.trace(covs, axis1=-2, axis2=-1).astype(np.float64)
    return (covs / (traces[:, None, None] + TINY)).mean(axis=0)
