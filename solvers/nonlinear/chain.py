"""From a network with curved capacities to its answer: the class, the interval and the scan."""

import math
from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import pairwise

from ...model import Answer, Curve, Interval, NotApplicableError, limits, text
from ...model.nonlinear.algebraic import Point, public
from ...model.nonlinear.curve import total
from ...model.nonlinear.polynomials import Polynomial, plus
from ..core.budget import check_time
from ..core.expansion import Expansion
from ..core.feasibility import Region, unlimited_path
from ..core.pieces import pieces_from
from ..core.proofs import answer_from
from ..core.residual import UNLIMITED
from ..core.solution import Solution
from ..core.static import SOURCE, StaticNetwork
from ..monotone.blocks import Levels
from ..monotone.derived import Derived, derive, monotone_direction
from ..monotone.proofs import Chain
from .proofs import CurvedProof, NegativeCapacity
from .shapes import last_at_most_zero, trends


def solve_curved(expansion: Expansion, find_levels: Callable[[Derived], Levels]) -> Answer:
    network = expansion.static
    limits.check_capacities([curve.parts for curve in expansion.curves.values()])
    rising = [(slope > 0) - (slope < 0) for slope in network.upper_slope]
    for arc, curve in expansion.curves.items():
        rising[arc] = _trend(expansion, arc, curve)
    direction = monotone_direction(expansion, rising)
    capacities = {
        arc: expansion.curves.get(arc) or Curve.of(*expansion.unscaled(network.arc_bounds(arc)[1]))
        for arc, upper in enumerate(network.upper)
        if upper is not UNLIMITED
    }
    region = _where_none_is_negative(network.lambda_range, capacities, rising)
    if region.interval is None:
        return answer_from(expansion, Solution(None, region.obstacles))
    shown = public(region.low), public(region.high)
    if path := unlimited_path(network):
        return answer_from(expansion, Solution(shown, region.obstacles, path=path))
    # Levels are sought on the whole range, since the feasible ends may be irrational.
    proof = CurvedProof(expansion, region, find_levels(_derive(expansion, direction, capacities)))
    formulas = _scan(network, capacities, proof.chain, region)
    return Answer("optimal", shown, pieces_from(formulas), proof)


def _trend(expansion: Expansion, arc: int, curve: Curve) -> int:
    found = trends(curve, expansion.static.lambda_range)
    if len(found) > 1:
        raise NotApplicableError(
            f"the capacity {curve} of {expansion.arc_words(arc)} is not monotone: "
            f"it rises at λ = {text(found[1])} and falls at λ = {text(found[-1])}."
        )
    return sum(found)


def _where_none_is_negative(
    span: Interval, capacities: dict[int, Curve], rising: list[int]
) -> Region:
    region, (first, last) = Region(*span), span
    for arc, capacity in capacities.items():
        check_time()
        if not rising[arc] and capacity.at(0) >= 0:
            continue
        rises = rising[arc] > 0
        falling, within = (capacity.mirrored(), (-last, -first)) if rises else (capacity, span)
        limit = last_at_most_zero(-falling, within)
        if rises and limit is not None:
            limit = -limit
        obstacle = NegativeCapacity(arc=arc, capacity=capacity, limit=limit, rises=rises)
        region.exclude_beyond(limit, obstacle, below=rises)
        if limit is None:
            break
    return region


def _derive(expansion: Expansion, direction: int, capacities: dict[int, Curve]) -> Derived:
    """Return the derived network, with all that varies in `curves` and nothing in `slope`."""
    network = expansion.static
    derived = derive(network, direction, network.lambda_range)
    terms = {node: [Curve.of(0, slope)] for node, slope in enumerate(derived.slope) if slope}
    for arc in expansion.curves:
        tail, head = network.tails[arc], network.heads[arc]
        node, sign = (head, 1) if tail == SOURCE else (tail, -1)
        check_time()
        if node not in derived.side:
            in_mu = capacities[arc] if direction > 0 else capacities[arc].mirrored()
            terms.setdefault(node, []).append(in_mu * Curve.of(sign * expansion.scale))
    curves = {node: total(parts) for node, parts in terms.items()}
    return replace(derived, slope=[0] * len(derived.slope), curves=curves)


def _scan(
    network: StaticNetwork, capacities: dict[int, Curve], chain: Chain, feasible: Region
) -> Iterator[tuple[Point, Point, Polynomial]]:
    """The single scan. An arc is in the cut from its tail's level to its head's, knot by knot."""
    changes: dict[Point, Polynomial] = {-math.inf: (), math.inf: ()}
    for arc, capacity in capacities.items():
        ranks = [chain.rank[ends[arc]] for ends in (network.tails, network.heads)]
        if ranks[0] < ranks[1]:
            first, last = (chain.levels[rank] for rank in ranks[:: chain.direction])
            for start, end, part in capacity.stretches():
                check_time()
                if (entering := max(start, first)) < (leaving := min(end, last)):
                    changes[entering] = plus(changes.get(entering, ()), part)
                    changes[leaving] = plus(changes.get(leaving, ()), part, -1)
    formula: Polynomial = ()
    low, high = feasible.low, feasible.high
    for left, right in pairwise(sorted(changes)):
        formula = plus(formula, changes[left])
        if max(left, low) < min(right, high) or left < low == high <= right:
            yield max(left, low), min(right, high), formula
