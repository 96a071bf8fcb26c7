"""From levels that were found in Python to the answer."""

import math
from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from itertools import pairwise
from typing import Any

from ...model import Affine, Answer, ratio_text
from ..core.budget import check_time
from ..core.expansion import Expansion
from ..core.feasibility import unlimited_path, where_bounds_meet
from ..core.obstacles import Obstacle
from ..core.pieces import affine_pieces
from ..core.proofs import answer_from
from ..core.push_relabel import saturate
from ..core.search import solve_by_search
from ..core.static import SINK, SOURCE, Flow, StaticNetwork
from .blocks import Levels
from .derived import Derived, derive, monotone_direction
from .proofs import Chain, ChainProof


def solve_monotone(expansion: Expansion, find_levels: Callable[[Derived], Levels]) -> Answer:
    """Return the answer with its proof by levels, or raise `NotApplicableError`."""
    network, direction = expansion.static, monotone_direction(expansion)
    # With no lower bounds, the zero flow is feasible wherever no capacity is negative.
    region = where_bounds_meet(network)
    if region.interval is None or unlimited_path(network):
        # There are no levels, and the shared phases stop before any flow is sent.
        return answer_from(expansion, solve_by_search(network, saturate))
    levels = find_levels(derive(network, direction, region.interval))
    proof = LevelProof(expansion, region.obstacles, levels)
    ends, *terms = proof.chain.curve(*_scan(network, proof.chain), region.interval)
    lines = [(*span, line) for span, line in zip(pairwise(ends), map(Affine, *terms), strict=True)]
    return Answer("optimal", region.interval, affine_pieces(lines, expansion.scale), proof)


def _scan(network: StaticNetwork, chain: Chain) -> tuple[list[int], list[int]]:
    """The paper's post-processing, in a single scan: what each level adds to the cut's capacity.

    An arc enters the cut at its tail's level and leaves at its head's. The sum starts with the
    source's arcs, and is a function of λ.
    """
    rank = chain.rank
    constant_step, slope_step = [0] * len(chain.levels), [0] * len(chain.levels)
    rows = zip(network.tails, network.heads, network.upper, network.upper_slope, strict=True)
    for tail, head, upper, upper_slope in rows:
        if rank[tail] < rank[head]:
            constant_step[rank[tail]] += upper
            constant_step[rank[head]] -= upper
            slope_step[rank[tail]] += upper_slope
            slope_step[rank[head]] -= upper_slope
    return constant_step[:-1], slope_step[:-1]


def _chain_of(levels: Levels) -> Chain:
    """The terminals and their tied nodes are at the infinities."""
    check_time()
    derived = levels.derived
    tied = {v: -math.inf if side == SOURCE else math.inf for v, side in derived.side.items()}
    level: dict[int, Any] = tied | levels.level
    ordered = sorted(set(level.values()))
    position = {value: rank for rank, value in enumerate(ordered)}
    in_lambda = ordered if derived.direction > 0 else [-value for value in ordered]
    rank = [position[level[node]] for node in range(len(level))]
    return Chain(derived.direction, derived.ties, in_lambda, rank)


class LevelProof(ChainProof):
    def __init__(self, expansion: Expansion, obstacles: Sequence[Obstacle], levels: Levels) -> None:
        super().__init__(expansion, obstacles, _chain_of(levels))
        self._arcs, self._numerator = levels.derived.arcs, levels.numerator
        self._denominator = levels.denominator

    def _found_flow(self, lam: Fraction) -> Flow:
        """Put the terminal arcs' capacities back, and keep as much of the inner flow as fits."""
        _, capacity, unit = self.expansion.bounds_at(lam, math.lcm(*set(self._denominator)))
        if not self.expansion.nonlinear:  # There the inner flow may be irrational.
            for arc, numerator, denominator in self._inner_flow():
                capacity[arc] = numerator * (unit // denominator)
        residual = self.expansion.static.residual(capacity, [0] * len(capacity))
        saturate(residual, SOURCE, SINK)
        return Flow(lam, residual.capacity[1::2], unit)

    def _flow_words(self) -> list[str]:
        words = ["0"] * len(self.expansion.arcs)
        for arc, numerator, denominator in self._inner_flow():
            check_time()
            words[arc] = self._amount_words(numerator, denominator * self.expansion.scale)
        return words

    def _amount_words(self, numerator: Any, denominator: int) -> str:
        return ratio_text(numerator, denominator)

    def _inner_flow(self) -> Iterator[tuple[int, int, int]]:
        return zip(self._arcs, self._numerator, self._denominator, strict=True)
