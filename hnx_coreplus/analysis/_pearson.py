"""Pearson's r, defined for every input."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import NDArray


def standardize(scores: NDArray[Any]) -> NDArray[np.float64]:
    """Centre and scale to length 1, so that r is a dot product. Constant scores give zeros."""
    values = scores.astype(np.float64)
    largest = np.abs(values).max(initial=0)
    # Scores that differ by rounding alone are constant, too.
    if largest == 0 or np.ptp(values) <= 1e-12 * largest:
        return np.zeros(len(values))
    values /= largest
    values -= values.mean()
    return values / np.linalg.norm(values)


def pearson(first: NDArray[Any], second: NDArray[Any]) -> float:
    """0 if either is constant, since it then tells nothing about the other."""
    return float(np.clip(standardize(first) @ standardize(second), -1, 1))
