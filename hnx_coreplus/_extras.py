"""Importing what an optional extra provides."""

from __future__ import annotations

from importlib import import_module
from types import ModuleType


def require(module: str, extra: str, user: str | None = None) -> ModuleType:
    try:
        return import_module(module)
    except ImportError as error:
        raise ImportError(
            f"{user or extra} needs {module.partition('.')[0]}, which comes with the extra "
            f'hnx_coreplus[{extra}]: in the checkout, run pip install ".[{extra}]"'
        ) from error
