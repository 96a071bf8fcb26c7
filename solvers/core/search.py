"""The whole curve from a method for one λ, by line intersection.

The value is the upper envelope of the cuts' lines for minimum flow, and the lower envelope for
maximum flow. Take the lines that are optimal at two values of λ, and solve where they cross. If the
value there is on both lines, that is the only breakpoint between. If not, there is a new line, and
both halves are searched. K pieces cost at most 2K + 1 runs of the method after the ends.
"""

from collections.abc import Callable, Collection, Iterator
from fractions import Fraction
from functools import partial
from typing import NamedTuple

from ...model import Affine
from .feasibility import PhaseOne, feasible_flow
from .residual import Method
from .solution import Segment, Solution, solve_in_phases
from .static import Flow, StaticNetwork, flow_in, slack, weights


class Optimum(NamedTuple):
    flow: Flow
    line: Affine
    cut: Collection[int]


def solve_by_search(network: StaticNetwork, method: Method) -> Solution:
    return search(
        network, partial(feasible_flow, network, method), partial(optimum_from, network, method)
    )


def search(
    network: StaticNetwork, phase_one: PhaseOne, optimise: Callable[[Flow], Optimum]
) -> Solution:
    def optimum_at(at: Fraction, left: Optimum, right: Optimum) -> Optimum:
        start = phase_one(at)
        assert isinstance(start, Flow), "feasible flows interpolate"
        return optimise(start)

    return solve_in_phases(
        network, phase_one, lambda flows: segments_between([*map(optimise, flows)], optimum_at)
    )


def segments_between(
    ends: list[Optimum], optimum_at: Callable[[Fraction, Optimum, Optimum], Optimum]
) -> Iterator[Segment]:
    """`optimum_at` is told the neighbours too, and may solve at another λ between them.

    It may also return the left neighbour's flow, with a line that is optimal up to the right one.
    """
    left, *ahead = ends
    if not ahead:
        yield Segment(left.flow, left.flow, left.line, left.cut)
    ahead.reverse()  # A stack with the nearest on top, in place of recursion.
    while ahead:
        right = ahead[-1]
        covering = left
        if left.line.slope != right.line.slope:
            rise = Fraction(right.line.constant - left.line.constant)
            crossing = rise / (left.line.slope - right.line.slope)
            if left.flow.at < crossing < right.flow.at:
                found = optimum_at(crossing, left, right)
                if found.flow is left.flow:
                    left = found
                else:
                    ahead.append(found)
                continue
            covering = right if crossing == left.flow.at else left
        elif isinstance(left.flow.at, float):
            covering = right  # At infinity only a line's slope is known to be optimal.
        yield Segment(left.flow, right.flow, covering.line, covering.cut)
        left = ahead.pop()


def optimum_from(network: StaticNetwork, method: Method, start: Flow) -> Optimum:
    lower, upper = network.bounds(*weights(start.at))
    residual = network.residual(*slack(start.amounts, lower, upper))
    method(residual, *network.decreasing)
    cut = network.source_side(residual)
    return Optimum(start._replace(amounts=flow_in(residual, lower)), network.capacity(cut), cut)
