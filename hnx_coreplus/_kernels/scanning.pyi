import numpy as np
from numpy.typing import NDArray

def scan_integers(
    text: bytes | memoryview, separator: int
) -> tuple[NDArray[np.int64], NDArray[np.int64]] | None: ...
def outline_json(text: bytes | memoryview, step: int) -> tuple[int, int, list[int]]: ...
