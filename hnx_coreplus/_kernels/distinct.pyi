import numpy as np
from numpy.typing import NDArray

from .incidence import Incidence

def distinct_edges(graph: Incidence, min_size: int) -> NDArray[np.bool_]: ...
def distinct_coreness(graph: Incidence, min_size: int) -> NDArray[np.int32]: ...
