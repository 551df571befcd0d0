"""Pictures, on Matplotlib.

Each function takes `ax=`, makes a new figure without it, and returns the axes; only `explorer`
makes a web page. None changes Matplotlib's settings or its input.
"""

from ._applications import collapse_curves, cover_curves, influence
from ._drawings import core, cores, peeling_step, scores
from ._explorer import Explorer, explorer
from ._findings import hierarchy, over_time, significance
from ._heatmaps import correlations, distances, landscape, rankings
from ._profiles import density, distribution, information_gain

__all__ = [
    "Explorer",
    "collapse_curves",
    "core",
    "cores",
    "correlations",
    "cover_curves",
    "density",
    "distances",
    "distribution",
    "explorer",
    "hierarchy",
    "influence",
    "information_gain",
    "landscape",
    "over_time",
    "peeling_step",
    "rankings",
    "scores",
    "significance",
]
