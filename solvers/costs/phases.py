"""From a network with costs to its answer: where a flow exists, where it has a least, and that."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from operator import attrgetter
from typing import TypeAlias

from ...model import Answer, Columns, Network
from ..core.budget import sweeping
from ..core.expansion import Expansion
from ..core.feasibility import feasible_flow, feasible_region
from ..core.proofs import answer_from
from ..core.push_relabel import saturate
from ..core.residual import Method
from ..core.search import solve_by_search
from ..core.solution import Solution
from .circulation import Circulation, CostMethod, Stretch, circulation_of
from .cycles import bounded_region
from .proofs import CostProof

# For one λ, at which there need be no optimum. It gives a confirmed one, or nothing.
Shortcut: TypeAlias = Callable[[Circulation], Stretch | None]


def solve_costs(
    network: Network,
    method: CostMethod,
    maximise: Method = saturate,
    shortcut: Shortcut | None = None,
) -> Answer:
    """`maximise` serves the phases that know no costs."""
    expansion, (low, high) = Expansion(network), network.lambda_range
    static, found = expansion.static, Solution((low, high), ())
    if network.objective == "min-cost-max":
        found = solve_by_search(static, maximise)
        if not found.segments:
            return answer_from(expansion, found)
    problem = circulation_of(expansion, found.segments[0].line if found.segments else None)
    if low == high and shortcut and (stretch := shortcut(problem)):
        return CostProof(expansion, problem, found, [stretch]).answer()
    if network.objective == "min-cost":
        region, flows = feasible_region(static, partial(feasible_flow, static, maximise))
        found = Solution(region.interval, region.obstacles, flows)
    if found.feasible is None:
        return answer_from(expansion, found)
    bounded = bounded_region(replace(problem, lambda_range=found.feasible))
    stretches = []
    if bounded.interval is not None:
        problem = replace(problem, lambda_range=bounded.interval)
        stretches = sweeping(
            method(problem), attrgetter("end"), partial(_so_far, expansion, problem)
        )
    return CostProof(expansion, problem, found, stretches, bounded.obstacles).answer()


def _so_far(expansion: Expansion, problem: Circulation, stretches: list[Stretch]) -> Answer | None:
    """Return the answer for the network whose range is what the stretches span."""
    span = problem.lambda_range[0], stretches[-1].end
    if span[0] == span[1]:
        return None
    part = replace(problem, lambda_range=span)
    return CostProof(expansion, part, Solution(span, ()), stretches).answer()


def has_lambda_twice(table: Columns) -> bool:
    """Is it both in the costs and elsewhere?"""
    _, _, lower, _, upper, _, cost = table.terms.values()
    timed = [terms for by_time in table.timetables.values() for terms in by_time]
    nodes = (bound for by_time in table.node_data.values() for node in by_time for bound in node)
    elsewhere = any(lower) or any(upper) or any(terms[2] or terms[4] for terms in timed)
    in_costs = any(cost) or any(terms[-1] for terms in timed)
    return in_costs and (elsewhere or any(bound.slope for bound in nodes if bound))
