"""The commands for the three applications."""

from __future__ import annotations

from typing import Any

import click

import hnx_coreplus as cp

from ._options import (
    given,
    jobs_option,
    k_option,
    limit_options,
    prints_table,
    reads_source,
    seed_option,
    t_option,
)
from ._output import Table

_budget_option = click.option("--budget", type=int, required=True, help="Nodes to choose.")


@click.command()
@click.option("--beta", type=float, required=True, help="The transmission rate, from 0 to 1.")
@click.option("--gamma", type=float, default=1.0, help="The recovery rate.")
@click.option("--runs", type=int, default=1000, help="Outbreaks for each node.")
@seed_option
@jobs_option
@prints_table
@reads_source
def influence(F: cp.FrozenHypergraph, **options: Any) -> Table:
    """The mean size of the outbreaks from each node.

    \b
    Example:
      hnx-coreplus influence lesmis --beta 0.05 --seed 1
    """
    return Table(["node", "influence"], list(cp.influence(F, **options).items()), rank_by=1)


@click.command()
@_budget_option
@t_option(default="1/2", help="The share of its members that covers an edge.")
@click.option(
    "--method",
    type=click.Choice(["hypercoreness", "degree", "greedy", "refined"]),
    default="hypercoreness",
)
@prints_table
@reads_source
def cover(F: cp.FrozenHypergraph, **options: Any) -> Table:
    """Few nodes that cover many edges.

    Each row has the number of edges that are covered up to that node.

    \b
    Example:
      hnx-coreplus cover lesmis --budget 10 --t 0.7 --method refined
    """
    result = cp.max_cover(F, **options)
    summary = f"They cover {result.covered:,} of {F.shape[1]:,} edges."
    rows = list(zip(result.nodes, result.curve, strict=True))
    return Table(["node", "covered"], rows, summary=summary)


@click.command()
@k_option(required=True)
@t_option(default="1/2")
@_budget_option
@click.option(
    "--method", type=click.Choice(["hycom+", "hycom", "hyperckc", "refined"]), default="hycom+"
)
@click.option("--candidates", type=int, default=1, help="Tried in each round; -1 for all.")
@limit_options("max_work")
@prints_table
@reads_source
def collapse(F: cp.FrozenHypergraph, **options: Any) -> Table:
    """Few nodes whose loss shrinks a core most.

    Each row has the node's number of followers, and the core's loss up to that node.

    \b
    Example:
      hnx-coreplus collapse lesmis --k 5 --t 0.6 --budget 3
    """
    result = cp.find_collapsers(F, **given(options))
    rows = list(zip(result.collapsers, map(len, result.followers), result.curve, strict=True))
    summary = f"The core loses {result.reduction:,} of its {result.core_size:,} nodes."
    return Table(["node", "followers", "reduction"], rows, summary=summary)
