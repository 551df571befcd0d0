"""The commands that describe a hypergraph as a whole."""

from __future__ import annotations

import sys
from pathlib import Path
from typing import Any

import click

import hnx_coreplus as cp

from ._options import LIMITS, jobs_option, limit_options, prints_table, reads_source
from ._output import Table, output_option


@click.command()
@prints_table
@reads_source
def info(F: cp.FrozenHypergraph) -> Table:
    """Counts, sizes and the depth of the cores.

    \b
    Example:
      hnx-coreplus info lesmis --simplify
    """
    return Table(["statistic", "value"], list(cp.statistics(F).items()))


@click.command()
@output_option((".html", ".htm"), required=True)
@click.option(
    "--method",
    type=click.Choice(["pearson", "spearman", "kendall"]),
    default="pearson",
    help="How the measures are correlated.",
)
@limit_options(*LIMITS)
@jobs_option
@reads_source
def report(F: cp.FrozenHypergraph, output: Path, **options: Any) -> None:
    """One self-contained web page about a hypergraph.

    \b
    Example:
      hnx-coreplus report lesmis --output report.html
    """
    from ..io._atomic import write_atomically
    from ._report import report_page

    write_atomically(output, report_page(F, _title(F), **options).encode(errors="backslashreplace"))


@click.command()
@output_option((".html", ".htm"), required=True)
@click.option("--names", metavar="PROPERTY", help="Name the nodes by this property.")
@reads_source
def explore(F: cp.FrozenHypergraph, output: Path, names: str | None) -> None:
    """A web page on which to drag k and t. It needs no network.

    \b
    Example:
      hnx-coreplus explore lesmis --output explorer.html
    """
    cp.plot.explorer(F, title=_title(F), node_labels=names).save(output)


def _title(F: cp.FrozenHypergraph) -> str:
    source = click.get_current_context().params["source"]
    return str(F.name or ("Hypergraph" if source == "-" else Path(source).resolve().name))


@click.command()
@click.argument("name", required=False)
@prints_table
def datasets(name: str | None) -> Table:
    """The named datasets, or one's credit and terms.

    \b
    Examples:
      hnx-coreplus datasets
      hnx-coreplus datasets contact-high
    """
    from ..io.datasets._loading import dataset_named

    known = cp.list_datasets()
    titles = ["name", "nodes", "edges", "offline", "description", "credit", "terms"]
    rows = {key: [key, *(getattr(known[key], title) for title in titles[1:])] for key in known}
    if name is not None:
        if (found := dataset_named(name)) is None:
            raise click.UsageError(
                f"there is no dataset {name!r}; the names are {', '.join(known)}"
            )
        return Table(["field", "value"], list(zip(titles, rows[found], strict=True)))
    if sys.stdout.isatty() and click.get_current_context().params["output"] is None:
        summary = "`hnx-coreplus datasets NAME` shows the credit and the terms."
        return Table(titles[:5], list(rows.values()), summary=summary)
    return Table(titles, list(rows.values()))
