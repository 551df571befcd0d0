"""Remake the paper's tables and figures on the datasets at hand, as docs/paper.md."""

from __future__ import annotations

import argparse
import sys
import warnings
from pathlib import Path

import harness
import matplotlib
from remake import collapse, density, influence, observations
from remake.page import Page
from remake.study import Study

PARTS = (
    observations.datasets,
    observations.landscapes,
    observations.heavy_tails,
    observations.correlations,
    observations.information_gain,
    influence.influence,
    density.density,
    density.cover,
    collapse.collapse,
    collapse.collapse_times,
)


def remake(study: Study, folder: Path) -> None:
    page = Page(folder)
    for part in PARTS:
        print(part.__name__, file=sys.stderr)
        part(study, page)
    page.save(
        f"""
# Our numbers beside the paper's

`python benchmarks/paper.py` writes this page from whichever of the paper's 14 datasets are
[in the data folder](performance.md#running-the-benchmarks). Here these are {len(study.names)}:
{", ".join(study.names)}. A verdict is about them alone.

In the tables, a plain figure equals the printed one. Where they differ, ours is in **bold** and the
printed one follows in brackets.
"""
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--output", type=Path, default=Path(__file__).parents[1] / "docs")
    parser.add_argument("--cache", type=Path, help="a folder that keeps the slow results")
    arguments = parser.parse_args()
    matplotlib.use("agg")
    warnings.filterwarnings("ignore", ".*underflowed")
    study = Study(harness.data_path("").parent, arguments.cache)
    if not study.names:
        sys.exit(f"{study.folder} holds none of the paper's datasets")
    remake(study, arguments.output)


if __name__ == "__main__":
    main()
