"""Room for names, so that none covers another or a node."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from ._layout import Points

# From the right, which reads best, round to the corners.
_SIDES = np.array([(1, 0), (-1, 0), (0, 1), (0, -1), (1, 1), (1, -1), (-1, 1), (-1, -1)], float)


def beside(place: Points, radius: float, size: Points) -> Points:
    """Centres for a name of this size next to a dot, the best first."""
    return place + _SIDES * size / 2 + _SIDES / np.hypot(*_SIDES.T)[:, None] * 1.15 * radius


def along(rim: Points, others: Sequence[Points]) -> Points:
    """Centres on an outline, those first that are furthest from the other outlines."""
    from scipy.spatial import KDTree

    points = _evenly(rim, 60)
    if not others:
        return points[np.argsort(-points[:, 1])]
    distances = KDTree(np.concatenate([_evenly(other, 200) for other in others])).query(points)[0]
    return points[np.argsort(-distances, kind="stable")]


def place_names(
    choices: Sequence[Points], sizes: Points, dots: Points, radius: float, frame: Points
) -> Points:
    """For each name in turn, the first of its choices that is free; NaN where none is."""
    centres = np.concatenate([dots, np.full((len(choices), 2), np.nan)])
    halves = np.concatenate([np.full(dots.shape, 0.8 * radius), sizes / 2])
    for name, points in enumerate(choices, len(dots)):
        overlaps = np.abs(points[:, None] - centres) < halves + halves[name]
        inside = (points - halves[name] >= frame[0]) & (points + halves[name] <= frame[1])
        free: NDArray[np.bool_] = inside.all(axis=1) & ~overlaps.all(axis=2).any(axis=1)
        if free.any():
            centres[name] = points[free.argmax()]
    return centres[len(dots) :]


def _evenly(rim: Points, count: int) -> Points:
    closed = np.concatenate([rim, rim[:1]])
    way = np.append(0, np.hypot(*np.diff(closed, axis=0).T).cumsum())
    stops = np.linspace(0, way[-1], count, endpoint=False)
    return np.column_stack([np.interp(stops, way, column) for column in closed.T])
