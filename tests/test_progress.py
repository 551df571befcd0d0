"""A bar is drawn anew inside long work, and not only between its pieces."""

import pytest
import tqdm

import hnx_coreplus as cp

DENSE = [list(range(start, start + 1500)) for start in range(0, 900, 100)]


@pytest.mark.parametrize(
    ("call", "n_pieces"),
    [
        (lambda: cp.clique_coreness(DENSE, progress=True), 0),
        (lambda: cp.hyper_eigenvector_centrality(DENSE, progress=True), 0),
        (lambda: cp.clique_eigenvector_centrality(DENSE, weighted=True, progress=True), 0),
        (lambda: cp.centrality_table(DENSE, ["coreness-U"], progress=True), 1),
        (lambda: cp.influence(DENSE, 0.9, runs=15, nodes=range(8), progress=True), 1),
    ],
)
def test_the_bar_moves(monkeypatch, call, n_pieces):
    updates = []
    monkeypatch.setattr(tqdm.tqdm, "update", lambda bar, count: updates.append(count))
    call()
    assert len(updates) > n_pieces + 2
