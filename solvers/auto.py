"""The fastest exact method for the network at hand."""

from contextlib import suppress

from ..model import Answer, NotApplicableError
from .core.expansion import Expansion
from .core.proofs import answer_from
from .core.search import solve_by_search
from .monotone.blocks import levels_by_splitting
from .monotone.chain import solve_monotone
from .push_relabel import saturate


def solve(expansion: Expansion) -> Answer:
    network = expansion.static
    low, high = network.lambda_range
    if low < high and any(network.upper_slope):
        # Each level costs a flow in a shrinking block, and the proof stays O(m).
        with suppress(NotApplicableError):
            return solve_monotone(expansion, lambda derived: levels_by_splitting(derived, saturate))
    return answer_from(expansion, solve_by_search(network, saturate))
