"""A bar is drawn anew inside long work, and not only between its pieces."""

import numpy as np
import pytest
import tqdm

import hnx_coreplus as cp

DENSE = [list(range(start, start + 1500)) for start in range(0, 900, 100)]
MIXED = np.random.default_rng(0).integers(5000, size=(400, 200)).tolist()
LARGE = [range(100_000)] * 80


@pytest.mark.parametrize(
    ("call", "n_pieces"),
    [
        (lambda: cp.clique_coreness(DENSE, progress=True), 0),
        (lambda: cp.hyper_eigenvector_centrality(DENSE, progress=True), 0),
        (lambda: cp.clique_eigenvector_centrality(DENSE, weighted=True, progress=True), 0),
        (lambda: cp.kg_hypercoreness(DENSE, 2, progress=True), 0),
        (lambda: cp.kg_hypercore(DENSE, None, 2, progress=True), 0),
        (lambda: cp.neighbor_hypercoreness(MIXED, progress=True), 0),
        (lambda: cp.neighbor_degree_hypercore(MIXED, None, 2, progress=True), 0),
        (lambda: cp.clique_adjacency(DENSE, progress=True), 0),
        (lambda: cp.clique_expansion([range(600)], progress=True), 0),
        (lambda: cp.threshold_correlations(DENSE, progress=True), 0),
        (lambda: cp.t_hypercoreness(LARGE, progress=True), 0),
        (lambda: cp.k_fraction(LARGE, 2, progress=True), 0),
        (lambda: cp.max_cover(LARGE, 10**5, 0.5, "greedy", progress=True), 0),
        (lambda: cp.centrality_table(DENSE, ["coreness-U"], progress=True), 1),
        (lambda: cp.influence(DENSE, 0.9, runs=15, nodes=range(8), progress=True), 1),
    ],
)
def test_the_bar_moves(monkeypatch, call, n_pieces):
    updates = []
    monkeypatch.setattr(tqdm.tqdm, "update", lambda bar, count: updates.append(count))
    call()
    assert len(updates) > n_pieces + 2


@pytest.mark.parametrize(("quiet_seconds", "is_shown"), [(0, True), (60, False)])
def test_a_terminal_gets_the_bar_once_the_work_is_long(
    monkeypatch, capsys, quiet_seconds, is_shown
):
    monkeypatch.setattr("sys.stderr.isatty", lambda: True)
    monkeypatch.setattr("hnx_coreplus._progress._QUIET_SECONDS", quiet_seconds)
    cp.clique_coreness(DENSE)
    assert ("peeling" in capsys.readouterr().err) == is_shown
