"""The main job on a Dask DataFrame of incidences, for tables that no one machine holds.

The calls run on Dask's local scheduler, or on a `Client` when there is one. They need the extra
`dask`, and the package on every worker.
"""

from ._calls import kl_hypercore, kt_hypercore, t_hypercoreness

__all__ = ["kl_hypercore", "kt_hypercore", "t_hypercoreness"]
