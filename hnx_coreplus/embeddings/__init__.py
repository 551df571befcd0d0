"""The paper's learned baselines, which give each node a vector. Each needs an optional extra."""

from ._node2vec import node2vec
from ._tricl import tricl

__all__ = ["node2vec", "tricl"]
