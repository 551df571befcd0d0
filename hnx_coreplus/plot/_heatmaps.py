"""Pictures in which colour is the value."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np

from .._arguments import brief
from ..analysis._distances import with_core
from ..cores._decomposition import HypercoreDecomposition, Stages
from ..hypergraph._types import HypergraphLike
from ._style import AS_TYPED, DIVERGING, SEQUENTIAL, axes, colorbar, label_axes, plain_log_ticks

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.axes import Axes

_NUMBERED_UP_TO = 16
_MAX_TICKS = 30
_MOST_CELLS = 1000


def landscape(H: HypergraphLike | HypercoreDecomposition, *, ax: Axes | None = None) -> Axes:
    """The number of nodes in the (k,t)-hypercore for all k and t; blank where it is empty.

    Beyond 1,000 steps along an axis, that many are drawn.

    Parameters
    ----------
    H : hypergraph or HypercoreDecomposition
        An `hnx.Hypergraph`, a dict or list of edges, a table, or anything else that `freeze` takes.
        A ready decomposition of it serves too.
    ax : matplotlib.axes.Axes, optional
        Where to draw. By default a new figure.

    Returns
    -------
    matplotlib.axes.Axes
        The axes that were drawn on.

    Examples
    --------
    >>> ax = cp.plot.landscape(cp.load_dataset("lesmis"))
    """
    from matplotlib.colors import LogNorm

    stages, ax = Stages(with_core(H, "H"), _MOST_CELLS), axes(ax)
    levels = np.arange(1, stages.highest + 1)
    if stages.highest > _MOST_CELLS:
        levels = np.unique(np.geomspace(1, stages.highest, _MOST_CELLS).round().astype(int))
    sizes = np.array([row[levels - 1] for row in stages.sizes()])
    mesh = ax.pcolormesh(
        np.append(np.sqrt(0.5), levels + 0.5),
        np.append(0, stages.t_ends),
        np.ma.masked_equal(sizes, 0),
        cmap=SEQUENTIAL,
        norm=LogNorm(2, max(sizes.max(), 3)),
        rasterized=True,
    )
    ax.set_xscale("log")
    plain_log_ticks(ax.xaxis, is_whole=True)
    label_axes(ax, "k, the degree that a node needs", "t, the share of members that an edge needs")
    plain_log_ticks(colorbar(ax, mesh, "nodes in the core").ax.yaxis, is_whole=True)
    return ax


def correlations(table: pd.DataFrame, *, ax: Axes | None = None) -> Axes:
    """A heatmap of correlations.

    Parameters
    ----------
    table : pandas.DataFrame
        The result of `threshold_correlations`, `measure_correlations` or `DataFrame.corr`.
    ax : matplotlib.axes.Axes, optional
        Where to draw. By default a new figure.

    Returns
    -------
    matplotlib.axes.Axes
        The axes that were drawn on.

    Examples
    --------
    >>> davis = cp.load_dataset("davis")
    >>> ax = cp.plot.correlations(cp.threshold_correlations(davis))
    """
    values = _values(table)
    if (values < 0).any():
        return _heatmap(table, ax, "Pearson's r", "measure", cmap=DIVERGING, vmin=-1, vmax=1)
    lowest = min(np.nanmin(values, initial=1), 0.9)
    return _heatmap(table, ax, "Pearson's r", "measure", cmap=SEQUENTIAL, vmin=lowest, vmax=1)


def distances(table: pd.DataFrame, *, label: str = "distance", ax: Axes | None = None) -> Axes:
    """A heatmap of the distances between hypergraphs.

    Parameters
    ----------
    table : pandas.DataFrame
        The result of `distance_matrix`.
    label : str
        The colour bar's caption.
    ax : matplotlib.axes.Axes, optional
        Where to draw. By default a new figure.

    Returns
    -------
    matplotlib.axes.Axes
        The axes that were drawn on.

    Examples
    --------
    >>> table = cp.distance_matrix({name: cp.load_dataset(name) for name in ("lesmis", "davis")})
    >>> ax = cp.plot.distances(table, label="HSMD")
    """
    highest = np.nanmax(_values(table), initial=0) or 1
    return _heatmap(table, ax, label, "hypergraph", cmap=f"{SEQUENTIAL}_r", vmin=0, vmax=highest)


def _values(table: Any) -> Any:
    if not hasattr(table, "columns") or table.size == 0:
        raise TypeError(f"table must be a DataFrame with some numbers in it, got {brief(table)}")
    return table.to_numpy(float)


def _heatmap(table: Any, ax: Axes | None, label: str, kind: str, **colors: Any) -> Axes:
    values, ax = _values(table), axes(ax, (7.0, 6.0))
    image = ax.imshow(values, aspect="auto", interpolation="nearest", **colors)
    for axis, names in ((ax.xaxis, table.columns), (ax.yaxis, table.index)):
        stride = -(-len(names) // _MAX_TICKS)
        texts = [
            f"{name:.3g}" if isinstance(name, float) else str(name) for name in names[::stride]
        ]
        slanted = axis is ax.xaxis and max(map(len, texts)) > 4
        slant: Any = {"rotation": 45, "ha": "right", "rotation_mode": "anchor"} if slanted else {}
        axis.set_ticks(range(0, len(names), stride), texts, **slant, **AS_TYPED)
    if max(values.shape) <= _NUMBERED_UP_TO:
        for (row, column), value in np.ndenumerate(values):
            red, green, blue, _ = image.cmap(image.norm(value))
            color = "black" if 0.3 * red + 0.6 * green + 0.1 * blue > 0.5 else "white"
            size = 9 if max(values.shape) <= 8 else 7
            ax.text(column, row, f"{value:.2f}", ha="center", va="center", color=color, size=size)
    label_axes(ax, table.columns.name or kind, table.index.name or kind)
    colorbar(ax, image, label)
    return ax
