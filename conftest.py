"""What the tests and the examples in docstrings share."""

import os
import sys
from importlib.util import find_spec

import pytest

import hnx_coreplus

os.environ.setdefault("MPLBACKEND", "Agg")
# It imports PyTorch, which is optional, and has no examples.
collect_ignore = ["hnx_coreplus/embeddings/_tricl_model.py"]


@pytest.fixture(autouse=True)
def _for_examples(doctest_namespace, request):
    if request.node.name.endswith("_tricl.tricl") and find_spec("torch") is None:
        pytest.skip("TriCL needs PyTorch: pip install '.[tricl]'")
    doctest_namespace["cp"] = hnx_coreplus
    yield
    if pyplot := sys.modules.get("matplotlib.pyplot"):
        pyplot.close("all")
