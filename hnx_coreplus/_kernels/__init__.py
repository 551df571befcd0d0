"""Cython loops over arrays. All but `numbering` know no labels and release the GIL."""

from importlib.util import find_spec

if find_spec(f"{__name__}.incidence") is None:
    raise ImportError(
        "hnx_coreplus was imported from a source folder whose kernels are not compiled. "
        "Run `pip install -e .` in the checkout, or start Python in another folder."
    )
