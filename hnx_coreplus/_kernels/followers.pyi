import numpy as np
from numpy.typing import NDArray

from .collapse import Collapse

class DirectFollowers:
    def __init__(self, core: Collapse) -> None: ...
    @property
    def counts(self) -> NDArray[np.int32]: ...
    def remove(self, collapser: int) -> NDArray[np.int32]: ...
