"""What the tests and the examples in docstrings share."""

import os

import pytest

import hnx_coreplus

os.environ.setdefault("MPLBACKEND", "Agg")
# It imports PyTorch, which is optional, and has no examples.
collect_ignore = ["hnx_coreplus/embeddings/_tricl_model.py"]


@pytest.fixture(autouse=True)
def _short_name_for_examples(doctest_namespace):
    doctest_namespace["cp"] = hnx_coreplus
