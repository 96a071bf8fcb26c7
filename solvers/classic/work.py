"""A limit on the work of methods whose time grows with the capacities."""

from ...model import WorkLimitError

DEFAULT_WORK_LIMIT = 20_000_000


class Work:
    """Counts the edges that one solve handles, so that the limit is the same on every machine."""

    def __init__(self, limit: int) -> None:
        self._limit, self._done = limit, 0

    def spend(self, edges: int) -> None:
        self._done += edges
        if self._done > self._limit:
            raise WorkLimitError(
                f"it passed the work limit of {self._limit:,} edges. "
                "Raise that with --work-limit, or use another algorithm."
            )
