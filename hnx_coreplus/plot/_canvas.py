"""Drawing a small hypergraph with HyperNetX."""

from __future__ import annotations

import warnings
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from .._arguments import brief
from ..hypergraph._labeled import LabeledIncidence, split
from ..hypergraph._labels import Label
from ..hypergraph.convert._collections import from_edges
from ..hypergraph.convert._to_hypernetx import to_hypernetx
from ._layout import layout
from ._style import AS_TYPED, INK

if TYPE_CHECKING:
    from matplotlib.axes import Axes

# Beyond these, outlines hide each other and HyperNetX takes very long.
MAX_NODES, MAX_EDGES = 200, 600
_LABELLED_UP_TO = 100
_CROWDED_FROM = 30
# A node's radius as a share of the picture's width, among many nodes and among few.
_RADIUS = (0.011, 0.022)


class Canvas:
    """Places for the nodes of one hypergraph, on which any of its parts can be drawn."""

    def __init__(
        self, labeled: LabeledIncidence, pos: Mapping[Label, Any] | None, seed: int
    ) -> None:
        graph = labeled.graph
        if graph.n_nodes > MAX_NODES or graph.n_edges > MAX_EDGES:
            raise ValueError(
                f"H has {graph.n_nodes:,} nodes and {graph.n_edges:,} edges, and a drawing holds "
                f"{MAX_NODES} and {MAX_EDGES}; draw an inner core, or use plot.landscape"
            )
        self.labels = labeled.nodes.values
        self.members = split(graph.members.tolist(), graph.edge_offsets)
        self.places = layout(graph.n_nodes, self.members, seed) if pos is None else self._given(pos)
        self.width = float(np.ptp(self.places, axis=0).max()) if graph.n_nodes else 0.0
        self.width = self.width or 1.0
        self.radius = self.width * float(np.interp(graph.n_nodes, (12, 60), _RADIUS[::-1]))

    def outline(
        self, ax: Axes, edges: Sequence[Sequence[int]], color: str, width: float, dashed: bool
    ) -> None:
        """Draw a band around each of these sets of node ids; in a crowd, equal ones once."""
        import matplotlib

        # Importing HyperNetX sets the figure size.
        with matplotlib.rc_context():
            import hypernetx as hnx
        from hypernetx.drawing.rubber_band import get_default_radius

        drawn: list[Any] = [members for members in edges if members]
        is_crowded = len(self.members) >= _CROWDED_FROM
        if is_crowded:
            drawn = list(dict.fromkeys(map(frozenset, drawn)))
        if not drawn:
            return
        # A copy with plain ids: hnx.draw writes into its argument, and fails on tuple labels.
        H, places = to_hypernetx(from_edges(drawn)), dict(enumerate(self.places))
        most_bands = max(map(len, H.nodes.memberships.values()))
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", FutureWarning)
            hnx.draw(
                H,
                pos=places,
                ax=ax,
                node_radius=float(self.radius / (get_default_radius(H, places) or self.width)),
                edges_kwargs={
                    "edgecolors": color,
                    "dr": self.radius * min(0.6, 2.5 / most_bands),
                    "linewidth": 0.55 * width if is_crowded else width,
                    "linestyle": "dashed" if dashed and not is_crowded else "solid",
                    "alpha": 0.65 if is_crowded else 1.0,
                },
                nodes_kwargs={"facecolors": "none"},
                with_edge_labels=False,
                with_node_labels=False,
            )

    def dots(self, ax: Axes, faded: NDArray[np.bool_] | None = None, **colors: Any) -> Any:
        """Draw every node, isolated ones too, and frame the picture."""
        from matplotlib.collections import EllipseCollection
        from matplotlib.patheffects import withStroke

        sizes = np.full(len(self.places), 2 * self.radius)
        dots = EllipseCollection(
            sizes,
            sizes,
            0,
            units="xy",
            offsets=self.places,
            offset_transform=ax.transData,
            zorder=3,
        )
        dots.set(edgecolor="white", linewidth=0.5, **colors)
        ax.add_collection(dots)
        for node, label in enumerate(self.labels if len(self.labels) <= _LABELLED_UP_TO else ()):
            ax.text(
                self.places[node, 0] + 1.25 * self.radius,
                self.places[node, 1],
                str(label),
                color="#8A8A8A" if faded is not None and faded[node] else INK,
                fontsize=10 if len(self.labels) <= 25 else 7,
                va="center",
                zorder=4,
                path_effects=[withStroke(linewidth=2, foreground="white")],
                **AS_TYPED,
            )
        if len(self.places):
            margin = 6 * self.radius
            (left, bottom), (right, top) = self.places.min(axis=0), self.places.max(axis=0)
            ax.set(xlim=(left - margin, right + margin), ylim=(bottom - margin, top + margin))
        ax.set_aspect("equal", adjustable="box")
        ax.set_axis_off()
        return dots

    def _given(self, pos: Mapping[Label, Any]) -> NDArray[np.float64]:
        for label in self.labels:
            if label not in pos or np.shape(pos[label]) != (2,):
                raise ValueError(f"pos must give an (x, y) for node {brief(label)}")
        return np.array([pos[label] for label in self.labels], float).reshape(-1, 2)
