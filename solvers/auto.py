"""The fastest exact method for the network at hand."""

import logging
from collections.abc import Callable
from contextlib import suppress
from functools import cache

from ..model import Answer, Network, NotApplicableError, columns_of
from .core.expansion import Expansion
from .core.proofs import answer_by
from .core.push_relabel import saturate
from .core.search import solve_by_search
from .costs import network_simplex
from .costs.phases import solve_costs
from .monotone.blocks import Levels
from .monotone.chain import solve_monotone

# In arcs × times. Below the first, Python is done before numpy is imported.
NATIVE_FROM = 500
HINT_FROM = 50_000


def solve(network: Network) -> Answer:
    size = columns_of(network).departures
    if size >= NATIVE_FROM and (native := _native()):
        return native(network)
    if size >= HINT_FROM:
        _hint()
    if columns_of(network).has_costs:
        return solve_costs(network, network_simplex.solve)
    return solve_in_python(Expansion(network))


def solve_in_python(expansion: Expansion) -> Answer:
    network = expansion.static
    low, high = network.lambda_range
    if low < high and any(network.upper_slope):
        # Each level costs a flow in a shrinking block, and the proof stays O(m).
        with suppress(NotApplicableError):
            return solve_monotone(expansion, Levels.from_no_flow)
    return answer_by(expansion, lambda: solve_by_search(network, saturate))


@cache
def _native() -> Callable[[Network], Answer] | None:
    try:
        from .native import solve as native
    except ImportError:
        return None
    return native


@cache
def _hint() -> None:
    logging.getLogger("exactflow").warning(
        "Note: a network this large is solved far faster after pip install numpy ortools."
    )
