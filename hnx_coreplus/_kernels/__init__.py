"""Cython loops over arrays. They release the GIL, except where they read Python's objects."""

from importlib.util import find_spec

if find_spec(f"{__name__}.incidence") is None:
    raise ImportError(
        "hnx_coreplus was imported from a source folder whose kernels are not compiled. "
        "Run `pip install -e .` in the checkout, or start Python in another folder."
    )
