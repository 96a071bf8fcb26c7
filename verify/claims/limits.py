"""How much work a claims file may ask for. docs/claims.md states the limits for users."""

import time
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import TypeVar

from ...model.limits import Limit
from ...solvers import Expired, check_time, deadline

T = TypeVar("T")

NETWORKS = Limit(2_000, 'the sum of "networks" over the claims', "Draw fewer")
STEPS = Limit(100_000, "the count of steps that the procedure takes", 'Lower "step_limit"')
COPIES = Limit(10**6, "arcs × horizon, summed over the networks,", "Use a shorter horizon")
DECIMALS = Limit(10, "the count of rounded decimals in one formula", "Give it in several pieces")
SECONDS = Limit(5, "the time in seconds for the file", "Use smaller networks or fewer claims")
_BYTES_A_SECOND = 100_000


def in_time(items: Iterable[T]) -> Iterator[T]:
    """Yield the items while there is time. Nothing else stops a loop that a file makes long."""
    for item in items:
        check_time()
        yield item


@dataclass
class Clock:
    """A limit on the work that no count foretells. Longer input, in bytes, earns more time.

    It is processor time, so that a busy machine refuses no file.
    """

    input_size: int
    _spent: float = 0

    @contextmanager
    def running(self) -> Iterator[None]:
        left = SECONDS.most + self.input_size // _BYTES_A_SECOND - self._spent
        started = time.process_time()
        try:
            if left <= 0:
                raise Expired
            with deadline(time.process_time, started + left):
                yield
        except Expired:
            SECONDS.check(SECONDS.most + 1)
        self._spent += time.process_time() - started
