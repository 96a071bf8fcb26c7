"""Parametric minimum flow by partitioning the interval, in O(Kn²m) for K subintervals.

From Parpalea and Ciurea, "Minimum parametric flow. A partitioning approach". On the subinterval
that starts at λ_k, each residual capacity is one line α + β·(λ - λ_k). Shortest decreasing paths
are found as for one λ, and each shrinks the subinterval to where no capacity on it is negative.

Invariant: every residual capacity is nonnegative on the whole subinterval. So an edge is residual
exactly when (α, β) ≠ (0, 0), and the cut that is left at the end is optimal throughout.

The paper starts each subinterval from the same feasible flow, and any would do. We start from the
flow of the subinterval before, made feasible again, so only a few paths are left to find. And a
subinterval ends where the flow after its last path stops being feasible, which may be later than
where an earlier path's bottleneck changes. A trace keeps to the paper in both.
"""

import math
from collections.abc import Callable, Iterator
from fractions import Fraction
from functools import partial
from itertools import count

from ..model import End
from .core.budget import check_time
from .core.feasibility import PhaseOne, feasible_flow
from .core.residual import UNLIMITED, Residual, interleave
from .core.shares import total
from .core.solution import Segment, Solution, solve_in_phases
from .core.static import Flow, StaticNetwork, proportions, slack, weights
from .decreasing_path import decrease, shortest_paths
from .linear.capacities import Capacities
from .linear.resuming import Resumption, TooLongError


def solve(network: StaticNetwork) -> Solution:
    return partition(network, partial(feasible_flow, network, decrease), partial(Sweep, network))


def partition(
    network: StaticNetwork, phase_one: PhaseOne, sweep: "Callable[[Flow, Flow], Sweep]"
) -> Solution:
    def segments(spanning: list[Flow]) -> Iterator[Segment]:
        """Sweep to the right from the first finite λ, but first to the left if that has no end."""
        if spanning[0].at == -math.inf:
            leftward = list(sweep(spanning[1], spanning[0]).segments())
            yield from (s._replace(start=s.end, end=s.start) for s in reversed(leftward))
            spanning = spanning[1:]
            if len(spanning) == 1:
                return
        yield from sweep(spanning[0], spanning[-1]).segments()

    return solve_in_phases(network, phase_one, segments)


class Sweep:
    """The partition from one feasible flow's λ to another's, by the distance t from the first.

    The paper starts from one flow that is feasible for all λ. There may be none, so we start from
    the flow that moves evenly between the two given ones. Bounds, flows and residual capacities are
    lines in t, held as integers in units of 1/`_unit`.
    """

    def __init__(self, network: StaticNetwork, first: Flow, last: Flow) -> None:
        self._network, self._origin = network, Fraction(first.at)
        self._heading = (last.at > first.at) - (last.at < first.at)
        self._length: End = math.inf if isinstance(last.at, float) else abs(last.at - self._origin)
        a, b, factor = proportions(first, last, 0, self._heading) if self._length else (0, 0, 1)
        pairs = zip(first.amounts, last.amounts, strict=True)
        drift = [(a * here + b * there) * first.denominator for here, there in pairs]
        if factor > 1:  # Keep the numbers short.
            common = math.gcd(factor, *drift)
            factor, drift = factor // common, [slope // common for slope in drift]
        self._unit = first.denominator * factor
        w, x = weights(first.at)
        self._lower, upper = network.bounds(w * factor, x * factor)
        self._lower_drift, upper_drift = network.bounds(0, self._heading * self._unit)
        start = [amount * factor for amount in first.amounts]
        self._alpha = interleave(*slack(start, self._lower, upper))
        # An infinite capacity has α alone to say so.
        beta = interleave(*slack(drift, self._lower_drift, upper_drift))
        self._beta = [0 if slope is UNLIMITED else slope for slope in beta]

    def segments(self) -> Iterator[Segment]:
        """Yield runs of subintervals that share a cut, since only a run's ends need a flow."""
        network, capacities = self._network, self._afresh(Fraction(0))
        first, cut = self._flow(capacities, Fraction(0)), network.source_side(capacities.residual)
        longest = total(abs(x) for x in (*self._alpha, *self._beta) if x is not UNLIMITED)
        resumption = Resumption(capacities, network, longest)
        for k in count(1):
            if not (spent := capacities.advance(self._length)):
                break
            start = capacities.start
            try:
                cut_holds = resumption.run(spent)
            except TooLongError:
                capacities, cut_holds = self._afresh(start), False
                resumption = Resumption(capacities, network, longest)
            # A long run is yielded in parts, for a caller who may run out of time.
            if not cut_holds or k.bit_count() == 1:
                last = self._flow(capacities, start)
                yield Segment(first, last, network.capacity(cut), cut)
                first, cut = last, network.source_side(capacities.residual)
        last = self._flow(capacities, self._length) if self._length else first
        yield Segment(first, last, network.capacity(cut), cut)

    def _afresh(self, start: Fraction) -> Capacities:
        """Lines 4 to 10 of the paper's algorithm, from the flow that is feasible throughout."""
        capacities = Capacities(self._network, self._alpha, self._beta, start)
        for path in self._paths(capacities.residual):
            self._decrease(capacities, path)
        return capacities

    def _paths(self, residual: Residual) -> Iterator[list[int]]:
        return shortest_paths(residual, *self._network.decreasing)

    def _decrease(self, capacities: Capacities, path: list[int]) -> None:
        capacities.push(path, capacities.bottleneck(path))

    def _at(self, t: End) -> End:
        return self._heading * t if isinstance(t, float) else self._origin + self._heading * t

    def _flow(self, capacities: Capacities, t: End) -> Flow:
        """Return the flow at t: each lower bound plus what can still be removed."""
        check_time()
        w, x = weights(t)
        falls = (column[: capacities.link : 2] for column in (capacities.alpha, capacities.beta))
        amounts = [
            (lower + a) * w + (drift + b) * x
            for lower, drift, a, b in zip(self._lower, self._lower_drift, *falls, strict=True)
        ]
        denominator = self._unit * (w or 1)
        if (common := math.gcd(denominator, *amounts)) > 1:
            amounts = [amount // common for amount in amounts]
        return Flow(self._at(t), amounts, denominator // common)
