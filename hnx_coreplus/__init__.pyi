from ._errors import ConvergenceError as ConvergenceError
from ._errors import ReadError as ReadError
from .cores._decomposition import HypercoreDecomposition as HypercoreDecomposition
from .cores._decomposition import hypercore_decomposition as hypercore_decomposition
from .cores._kt import k_fraction as k_fraction
from .cores._kt import kt_hypercore as kt_hypercore
from .cores._kt import t_hypercoreness as t_hypercoreness
from .hypergraph._cleaning import largest_component as largest_component
from .hypergraph._cleaning import simplify as simplify
from .hypergraph._frozen import FrozenHypergraph as FrozenHypergraph
from .hypergraph._frozen import freeze as freeze

__version__: str
