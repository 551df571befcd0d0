"""Recompute the paper's tables, and print the page docs/paper.md. Takes about ten minutes."""

from __future__ import annotations

import warnings
from collections.abc import Iterator
from functools import cache

import harness
import numpy as np
import pandas as pd
import printed
from harness import print_header, print_row

import hnx_coreplus as cp

dataset = cache(harness.dataset)


def section(title: str, text: str) -> None:
    print(f"\n## {title}\n\n{text.strip()}")


def beside(ours: float, theirs: float, spec: str, tolerance: float) -> str:
    """Our figure alone if it agrees, and otherwise in bold before the printed one."""
    if abs(ours - theirs) <= tolerance:
        return format(ours, spec)
    return f"**{ours:{spec}}** ({theirs:{spec}})"


def statistics() -> None:
    section("Datasets", "After the paper's preprocessing, which is `simplify`.")
    print_header("dataset", "nodes", "edges", "largest degree", "largest edge")
    for name, row in printed.STATISTICS.items():
        F = dataset(name)
        ours = *F.shape, max(cp.degree(F).values()), max(map(len, F.incidence_dict.values()))
        print_row([name, *(beside(a, b, ",", 0) for a, b in zip(ours, row, strict=True))])


def information_gain() -> None:
    section(
        "Information gain over the degree",
        """
Most printed values for the two neighbour measures **do not follow from the paper's definitions**.
We follow the definitions; the tests hold our neighbour cores equal to a direct transcription.
""",
    )
    print_header("dataset", *printed.GAIN_MEASURES)
    for name, row in printed.INFORMATION_GAIN.items():
        table = cp.centrality_table(dataset(name), printed.GAIN_MEASURES)
        ours = [cp.information_gain(dataset(name), table[measure]) for measure in table]
        print_row([name, *(beside(a, b, ".3f", 6e-4) for a, b in zip(ours, row, strict=True))])


def heavy_tails() -> None:
    section(
        "Heavy tails",
        """
The log-likelihood ratio R, from the continuous fit of `powerlaw` with no cap on the exponent.
""",
    )
    print_header("dataset", *(f"t = {t}" for t in printed.TAIL_THRESHOLDS))
    for name, row in printed.HEAVY_TAIL_RATIO.items():
        D = cp.hypercore_decomposition(dataset(name))
        ours = [cp.heavy_tail_test(D.hypercoreness(t)).ratio for t in printed.TAIL_THRESHOLDS]
        print_row([name, *(beside(a, b, ".2f", 0.02) for a, b in zip(ours, row, strict=True))])


def influence() -> None:
    section(
        "Influence",
        """
Pearson's r between the t-hypercoreness at the paper's best t and the influence: on the largest
component, with γ = 1 and 2,000 outbreaks from each node. The rank is among the 15 default
measures of `centrality_table`. For email-Enron the supplement prints β = 0.01, but the printed r
belongs to β = 0.05.
""",
    )
    print_header("dataset", "β", "t", "r", "printed r", "rank", "best measure")
    learned = []
    for name, (beta, t, r) in printed.INFLUENCE.items():
        F = cp.largest_component(dataset(name))
        reach = cp.influence(F, beta, runs=2000, seed=0, n_jobs=-1)
        ranking = cp.rank_indicators(F, reach)
        ours, best = ranking[f"t={t}"], f"{ranking.index[0]}, {ranking.iloc[0]:.3f}"
        print_row([name, beta, t, f"{ours:.3f}", f"{r:.3f}", 1 + (ranking > ours).sum(), best])
        if name in ("NDC-classes", "email-Eu"):
            learned += [[name, *row] for row in learned_baselines(F, reach, ranking)]
    print(
        """
The learned baselines, with their default settings, among those 15 measures and each other.
The regression has 128 features and, at 10% of the nodes, fewer samples than that. The last
column gives it enough: each tenth of the nodes is predicted from the other nine. On email-Eu
node2vec stays poor even so, which makes the embedding the main cause, and not the regression."""
    )
    print_header("dataset", "embedding", "r", "rank of 17", "r, from nine tenths")
    for row in learned:
        print_row(row)


def learned_baselines(F: cp.FrozenHypergraph, reach: dict, ranking: pd.Series) -> Iterator[list]:
    from sklearn.linear_model import LinearRegression
    from sklearn.model_selection import KFold, cross_val_predict

    vectors = {name: getattr(cp.embeddings, name)(F, seed=0) for name in ("node2vec", "tricl")}
    scores, target = cp.rank_indicators(F, reach, vectors), list(reach.values())
    for name, score in scores.items():
        features = np.array([vectors[name][node] for node in reach], float)
        folds = KFold(10, shuffle=True, random_state=0)
        r = np.corrcoef(cross_val_predict(LinearRegression(), features, target, cv=folds), target)
        rank = 1 + (ranking > score).sum() + (scores > score).sum()
        yield [name, f"{score:.3f}", rank, f"{r[0, 1]:.3f}"]


def cover() -> None:
    section(
        "Dense cover",
        """
Edges covered by 100 nodes. The paper shows only averages, in a figure. The gain is that of
"refined" over the best of the paper's three methods.
""",
    )
    methods = ("hypercoreness", "degree", "greedy", "refined")
    print_header("dataset", "t", *methods, "gain")
    for name in printed.STATISTICS:
        for t in (0.6, 0.7, 0.8):
            counts = [cp.max_cover(dataset(name), 100, t, method).covered for method in methods]
            gain = counts[-1] / max(counts[:-1]) - 1
            print_row([name, t, *(f"{count:,}" for count in counts), f"{gain:.1%}"])


def collapse() -> None:
    section(
        "Collapse",
        """
The nodes that the core of threads-math loses to 100 collapsers, those included. The paper leaves
the order of equally good candidates open; we take the earlier node.
""",
    )
    print_header("k", "t", "hyperckc", "hycom", "hycom+", "best printed", "refined")
    for (k, t), row in printed.COLLAPSE.items():
        *ours, refined = (
            cp.find_collapsers(dataset("threads-math"), k, t, 100, method).reduction
            for method in ("hyperckc", "hycom", "hycom+", "refined")
        )
        cells = [beside(a, b, ",", 0) for a, b in zip(ours, (*row[:2], row[-1]), strict=True)]
        print_row([k, t, *cells, f"{max(row):,}", f"{refined:,}"])


if __name__ == "__main__":
    warnings.filterwarnings("ignore", ".*underflowed")
    print(
        """# Our numbers beside the paper's

This page is the output of `python benchmarks/paper.py > docs/paper.md`, on six of the paper's
datasets ([how to get them](performance.md#running-the-benchmarks)). A plain figure equals the
printed one. Where they differ, ours is in **bold** and the printed one follows in brackets."""
    )
    for part in (statistics, information_gain, heavy_tails, influence, cover, collapse):
        part()
    section(
        "Distances",
        """
`hsmd` takes logarithms to the base |V|, as the paper's text says. The authors' code uses |E|, so
the paper's heatmap is not comparable cell by cell. `rdmd` uses natural logarithms.
""",
    )
