"""Pictures of the hypergraph itself."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from .._arguments import Threshold, as_count, as_thresholds, brief
from .._kernels.distinct import distinct_edges
from ..cores._kt import kt_hypercore
from ..cores._steps import PeelingStep
from ..hypergraph._frozen import FrozenHypergraph, HypergraphLike, as_labeled
from ..hypergraph._labeled import LabeledIncidence
from ..hypergraph._labels import Label
from ..hypergraph._scores import in_node_order
from ._canvas import MAX_NODES, Canvas
from ._style import AS_TYPED, BLUE, FADED, INK, SEQUENTIAL, VERMILION, axes, colorbar, legend

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_SIZE = (6.5, 6.0)
_SHOWN_EDGES = 200


def scores(
    H: HypergraphLike,
    scores: Mapping[Label, float],
    *,
    label: str = "score",
    max_nodes: int = 100,
    pos: Mapping[Label, Any] | None = None,
    seed: int = 0,
    ax: Axes | None = None,
) -> Axes:
    """Draw `H` with its nodes coloured by any score, beside a colour bar.

    Equal edges are drawn once, and singletons not at all.

    Parameters
    ----------
    label : str
        The colour bar's caption.
    max_nodes : int
        Of a larger hypergraph, only this many nodes of the highest scores are drawn. So are only
        the 200 smallest edges. The title then says so.
    pos : mapping, optional
        From each node to its (x, y).
    seed : int
        Chooses among layouts.
    """
    from matplotlib.ticker import MaxNLocator

    labeled = as_labeled(H)
    values = in_node_order(labeled.nodes, scores, "scores")
    kept = np.zeros(len(values), bool)
    order = np.lexsort((-labeled.graph.degrees(), -values.astype(np.float64)))
    kept[order[: min(as_count(max_nodes, "max_nodes"), MAX_NODES)]] = True
    shown, n_distinct = _excerpt(labeled, kept)
    canvas, ax = Canvas(shown, pos, seed), axes(ax, _SIZE)

    canvas.outline(ax, canvas.members, "#8492A0", 1.0, dashed=False)
    dots = canvas.dots(ax, array=values[kept], cmap=SEQUENTIAL)
    ticks = MaxNLocator(integer=values.dtype.kind != "f")
    colorbar(ax, dots, label, shrink=0.7, ticks=ticks)
    notes = [] if kept.all() else [f"top {kept.sum()} of {len(kept):,} nodes"]
    if n_distinct > _SHOWN_EDGES:
        notes.append(f"{_SHOWN_EDGES} of {n_distinct:,} distinct edges")
    ax.set_title(", ".join(notes), fontsize=10)
    return ax


def core(
    H: HypergraphLike,
    k: int | None = None,
    t: Threshold = 0.5,
    *,
    pos: Mapping[Label, Any] | None = None,
    seed: int = 0,
    ax: Axes | None = None,
) -> Axes:
    """Draw the (k,t)-hypercore inside all of `H`, with what it lost faded.

    `H` may have 200 nodes and 600 edges. `pos` and `seed` are as in `scores`.
    """
    labeled = as_labeled(H)
    inner = kt_hypercore(FrozenHypergraph(labeled), k, t)
    return _draw_core(Canvas(labeled, pos, seed), labeled, inner, k, t, axes(ax, _SIZE))


def cores(
    H: HypergraphLike,
    k: int | None,
    thresholds: Iterable[Threshold] = (0, "1/2", "2/3", 1),
    *,
    pos: Mapping[Label, Any] | None = None,
    seed: int = 0,
    ax: Sequence[Axes] | None = None,
) -> list[Axes]:
    """Draw `core` for several thresholds in a row, on one layout. `ax` holds one axes for each."""
    labeled, listed = as_labeled(H), as_thresholds(thresholds)
    if not listed or (ax is not None and np.size(np.asarray(ax, object)) != len(listed)):
        raise ValueError("thresholds must not be empty, and ax must hold one axes for each")
    canvas, F = Canvas(labeled, pos, seed), FrozenHypergraph(labeled)
    inner = [kt_hypercore(F, k, t) for t in listed]
    if ax is None:
        import matplotlib.pyplot as plt

        ax = plt.subplots(1, len(listed), figsize=(3.2 * len(listed), 3.4), layout="constrained")[1]
    panels = zip(inner, listed, np.ravel(np.asarray(ax, object)), strict=True)
    return [_draw_core(canvas, labeled, hypercore, k, t, panel) for hypercore, t, panel in panels]


def peeling_step(
    H: HypergraphLike,
    steps: Sequence[PeelingStep],
    index: int = 0,
    *,
    pos: Mapping[Label, Any] | None = None,
    seed: int = 0,
    ax: Axes | None = None,
) -> Axes:
    """Draw `steps[index]` from `peeling_steps`: what left before, what leaves now, what stays."""
    from matplotlib.lines import Line2D

    if not isinstance(steps, Sequence) or not all(isinstance(s, PeelingStep) for s in steps):
        raise TypeError(f"steps must be the list that peeling_steps returns, got {brief(steps)}")
    if as_count(index, "index", minimum=-len(steps)) >= len(steps):
        raise ValueError(f"index is {index}, but there are {len(steps)} steps")
    labeled, now = as_labeled(H), steps[index]
    node_color, edge_color = np.full(len(labeled.nodes), BLUE), np.full(len(labeled.edges), BLUE)
    for step in steps[: index % len(steps) + 1]:
        color = VERMILION if step is now else FADED
        node_color[[labeled.nodes.id_of(node, "steps") for node in step.nodes]] = color
        edge_color[[labeled.edges.id_of(edge, "steps", "an edge") for edge in step.edges]] = color

    canvas, ax = Canvas(labeled, pos, seed), axes(ax, _SIZE)
    present = [
        members if color == FADED else [node for node in members if node_color[node] != FADED]
        for members, color in zip(canvas.members, edge_color, strict=True)
    ]
    for color in (FADED, BLUE, VERMILION):
        group = [members for members, own in zip(present, edge_color, strict=True) if own == color]
        canvas.outline(ax, group, color, 2.2 if color == VERMILION else 1.3, dashed=color != BLUE)
    canvas.dots(ax, node_color == FADED, facecolor=node_color.tolist())
    marks = [Line2D([], [], marker="o", color=color) for color in (BLUE, VERMILION, FADED)]
    names = ["stays", "leaves now", "left before"]
    legend(ax, marks, names, loc="upper center", bbox_to_anchor=(0.5, 0), ncols=3, fontsize=8)
    ax.set_title(f"round {now.round}")
    return ax


def _draw_core(
    canvas: Canvas,
    labeled: LabeledIncidence,
    inner: FrozenHypergraph,
    k: int | None,
    t: Threshold,
    ax: Axes,
) -> Axes:
    inside = np.array([node in inner for node in labeled.nodes.values], bool)
    alive = set(inner.edges)
    edges = list(zip(labeled.edges.values, canvas.members, strict=True))
    lost = [members for edge, members in edges if edge not in alive or not inside[members].all()]
    left = [[v for v in members if inside[v]] for edge, members in edges if edge in alive]
    canvas.outline(ax, lost, FADED, 1.0, dashed=True)
    canvas.outline(ax, left, BLUE, 1.4, dashed=False)
    canvas.dots(ax, ~inside, facecolor=np.where(inside, INK, FADED).tolist())
    level = "innermost core" if k is None else f"k = {k}"
    ax.set_title(
        f"{level}, t = {t:.3g}" if isinstance(t, float) else f"{level}, t = {t}", **AS_TYPED
    )
    return ax


def _excerpt(labeled: LabeledIncidence, nodes: NDArray[np.bool_]) -> tuple[LabeledIncidence, int]:
    """The distinct edges among these nodes, the smallest first if there are too many."""
    among = labeled.restrict(nodes, np.ones(len(labeled.edges), bool))
    distinct = np.flatnonzero(distinct_edges(among.graph, 2))
    edges = np.zeros(len(among.edges), bool)
    edges[distinct[np.argsort(among.graph.sizes()[distinct], kind="stable")[:_SHOWN_EDGES]]] = True
    return among.restrict(np.ones(len(among.nodes), bool), edges), len(distinct)
