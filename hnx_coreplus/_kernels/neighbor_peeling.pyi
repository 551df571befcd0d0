import numpy as np
from numpy.typing import NDArray

from .incidence import Incidence

def neighbor_coreness(graph: Incidence, with_degree: bool) -> NDArray[np.int32]: ...
def neighbor_core(graph: Incidence, k: int, d: int) -> NDArray[np.bool_]: ...
