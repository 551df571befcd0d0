import numpy as np
from numpy.typing import NDArray

from .incidence import Incidence

def components(graph: Incidence) -> NDArray[np.int32]: ...
