"""The explorer: one web page on which to drag k and t."""

from ._page import Explorer, explorer

__all__ = ["Explorer", "explorer"]
