"""The whole curve from a method for one λ, by line intersection.

The value is the upper envelope of the cuts' lines for minimum flow, and the lower envelope for
maximum flow. Take the lines that are optimal at two values of λ, and solve where they cross. If the
value there is on both lines, that is the only breakpoint between. If not, there is a new line, and
both halves are searched. K pieces cost at most 2K + 1 runs of the method after the ends.
"""

from abc import ABC, abstractmethod
from collections.abc import Iterator
from fractions import Fraction
from functools import cached_property, partial

from .between import Between, Side
from .budget import check_time
from .entries import as_entries
from .feasibility import PhaseOne, feasible_flow
from .residual import Method
from .solution import Optimum, Segment, Solution, solve_in_phases
from .static import Flow, StaticNetwork, flow_in, slack, weights

# In arcs. Below this little is saved, and flows found afresh make simpler tables to read.
WARM_FROM = 64


class Search(ABC):
    """A kernel supplies the flows: those below in Python, and native/search.py on arrays."""

    def __init__(self, network: StaticNetwork, phase_one: PhaseOne) -> None:
        self.network, self._phase_one = network, phase_one

    def solve(self) -> Solution:
        return solve_in_phases(self.network, self._phase_one, self._segments)

    def _segments(self, spanning: list[Flow]) -> Iterator[Segment]:
        left, *ahead = map(self._optimise, spanning)
        if not ahead:
            yield Segment(left.flow, left.flow, left.line, left.cut)
            return
        ahead.reverse()  # A stack with the nearest on top, in place of recursion.
        last: Segment | None = None
        while ahead:
            check_time()
            right = ahead[-1]
            covering = left
            if left.line.slope != right.line.slope:
                rise = Fraction(right.line.constant - left.line.constant)
                crossing = rise / (left.line.slope - right.line.slope)
                if left.flow.at < crossing < right.flow.at:
                    found = self._between(crossing, left, right)
                    if found.flow is left.flow:
                        left = found
                    else:
                        ahead.append(found)
                    continue
                covering = right if crossing == left.flow.at else left
            elif isinstance(left.flow.at, float):
                covering = right  # At infinity only a line's slope is known to be optimal.
            if last and last.line == covering.line and not left.flow.denominator:
                last = last._replace(end=right.flow)  # If time runs out, each end needs its flow.
            else:
                start = self._flow_at_breakpoint(last) if last else left.flow
                if last:
                    yield last._replace(end=start)
                last = Segment(start, right.flow, covering.line, covering.cut)
            left = ahead.pop()
        assert last is not None
        yield last

    @abstractmethod
    def _optimise(self, start: Flow) -> Optimum: ...

    def _between(self, crossing: Fraction, left: Optimum, right: Optimum) -> Optimum:
        """Solve at the crossing. A kernel may choose another λ between the neighbours.

        It may also return the left neighbour's flow, with a line that is optimal up to the right.
        """
        start = self._phase_one(crossing)
        assert isinstance(start, Flow), "feasible flows interpolate"
        return self._optimise(start)

    def _flow_at_breakpoint(self, before: Segment) -> Flow:
        """A kernel may put off finding a flow until it is asked here. Its denominator is then 0."""
        return before.end


class MethodSearch(Search):
    """Both phases run one method, afresh at each λ."""

    def __init__(self, network: StaticNetwork, method: Method) -> None:
        super().__init__(network, partial(feasible_flow, network, method))
        self._method = method

    def _optimise(self, start: Flow) -> Optimum:
        network = self.network
        lower, upper = network.bounds(*weights(start.at))
        residual = network.residual(*slack(start.amounts, lower, upper))
        self._method(residual, *network.decreasing)
        cut = network.source_side(residual)
        return Optimum(start._replace(amounts=flow_in(residual, lower)), network.capacity(cut), cut)


class WarmSearch(MethodSearch):
    """Only the ends start afresh. Every other λ starts from its two neighbours."""

    def _optimise(self, start: Flow) -> Optimum:
        network, (flow, line, cut) = self.network, super()._optimise(start)
        return Optimum(as_entries(network, flow), line, Side.of(cut, network.node_count))

    @cached_property
    def _inside(self) -> Between:
        return Between(self.network, self._method)

    def _between(self, crossing: Fraction, left: Optimum, right: Optimum) -> Optimum:
        return self._inside.optimum(crossing, left, right)


def solve_by_search(network: StaticNetwork, method: Method) -> Solution:
    low, high = network.lambda_range
    warm = low < high and len(network.tails) >= WARM_FROM
    return (WarmSearch if warm else MethodSearch)(network, method).solve()
