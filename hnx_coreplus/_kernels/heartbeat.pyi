from collections.abc import Callable

class Heartbeat:
    def __init__(self, report: Callable[[int], None] | None = None) -> None: ...
