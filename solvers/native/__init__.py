"""What `auto` runs on a large network: our schemes on numpy arrays, around OR-Tools' maximum flow.

Importing this package needs the extra `fast`. integers.py says why nothing can wrap around.
"""

from contextlib import suppress

from ...model import Answer, Network, NotApplicableError
from ..core.proofs import answer_from
from .chain import solve_monotone
from .columns import NativeExpansion
from .search import solve_by_probing


def solve(network: Network) -> Answer:
    expansion = NativeExpansion(network)
    low, high = network.lambda_range
    if low < high and expansion.static.upper_slope.any():
        with suppress(NotApplicableError):
            return solve_monotone(expansion)
    return answer_from(expansion, solve_by_probing(expansion.static))
