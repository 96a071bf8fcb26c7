"""The kernel of the curve search for a maximum flow over time, where no arc changes with time.

Ford and Fulkerson: let each unit that reaches the sink earn T + 1, and pay for its transit times.
The best static flow, repeated in time, is then a maximum flow by the horizon T. Its prices give a
minimum cut, which has each node from the time of its price on. So a λ costs one flow of least cost
in the network as it is given, and none in the expansion.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ...model import NotApplicableError
from ..core.budget import check_time
from ..core.feasibility import unlimited_path
from ..core.search import Search
from ..core.solution import Optimum
from ..core.static import SINK, SOURCE, Flow, listed, weighed, weights
from .columns import Marked, NativeExpansion, NativeNetwork
from .costs import Arcs, cheapest
from .integers import LIMIT, Array, holding, magnitude, sums, weighted
from .search import CapacityTest

# A flow of least cost takes about as long as a maximum flow in this many copies of the network.
LEAST_TIMES = 30
_MOST_TIE_BREAKER = 1000


class _Streets(NamedTuple):
    """The arcs as they are given, but for those that never arrive."""

    tails: Array
    heads: Array
    transit: Array
    node_count: int
    times: int


class RepeatedSearch(Search):
    """It raises `NotApplicableError` also where a flow from OR-Tools cannot be confirmed."""

    network: NativeNetwork

    def __init__(self, expansion: NativeExpansion) -> None:
        network, times = expansion.static, 1 + (expansion.horizon or 0)
        bounded_below = network.lower.any() or network.lower_slope.any()
        if not expansion.steady or times < LEAST_TIMES or network.objective != "max":
            raise NotApplicableError("repeated flows are not optimal, or do not pay.")
        if bounded_below or unlimited_path(network):
            raise NotApplicableError("repeated flows know no lower bounds, and need an optimum.")
        super().__init__(network, CapacityTest(network))
        self._node, self._time = expansion.places()
        self._first = first = np.flatnonzero(np.asarray(expansion.departures) == 0)
        self._streets = _Streets(
            self._node[network.tails[first]],
            self._node[network.heads[first]],
            times - np.diff(first, append=len(network.tails)),
            len(expansion.names),
            times,
        )

    def _optimise(self, start: Flow) -> Optimum:
        network, first, (w, x) = self.network, self._first, weights(start.at)
        tails, heads, transit, count, times = self._streets
        upper = weighted(network.upper[first], w, network.upper_slope[first], x)
        columns = tails, heads, 0 * upper, upper, network.infinite[first], transit
        arcs = Arcs(*map(np.append, columns, (SINK, SOURCE, 0, 0, True, -times)))
        if (found := cheapest(arcs, count, _with_ties_broken(arcs.cost, count))) is None:
            raise NotApplicableError("no flow of least cost is confirmed.")
        amounts, prices = found[0][:-1], np.array(found[1])
        marks = self._time >= (prices - prices[SOURCE])[self._node]
        line = network.capacity(cut := Marked(marks))
        arriving = holding(magnitude(amounts) * times, amounts)
        if weighed(line, w, x) != int(found[0][-1]) * times - arriving @ transit:
            raise NotApplicableError("the cut does not have the flow's value.")
        return Optimum(Flow(start.at, _Repeated(self._streets, amounts), w or 1), line, cut)


def _with_ties_broken(cost: Array, count: int) -> Array:
    """Add to each cost too little to matter on any cycle, and the same at each λ.

    Then no flow goes round a cycle that takes no time. And flows at neighbouring breakpoints differ
    on few arcs, which keeps the proof short.
    """
    dearest = 1 + int(abs(cost).max())
    most = min(_MOST_TIE_BREAKER, LIMIT // (2 * dearest * count**3))
    if not most:
        return cost
    return cost * (most * count + 1) + np.random.default_rng(0).integers(1, most + 1, len(cost))


class _Repeated:
    """A static flow with no cycle, which is spread over time on demand.

    An arc's flow rises to its amount as the first units arrive, and falls as the last leave that
    can still reach the sink. The prices show that it has risen before it falls.
    """

    def __init__(self, streets: _Streets, amounts: Array) -> None:
        self._streets, self._used = streets, np.flatnonzero(amounts)
        self._amounts = amounts[self._used]
        tails, heads = streets.tails[self._used], streets.heads[self._used]
        self._depth = _depths(streets.node_count, tails, heads)
        if (heads == SOURCE).any() or (tails == SINK).any():
            raise NotApplicableError("the flow passes through a terminal.")

    def __iter__(self) -> Iterator[int]:
        streets, used = self._streets, self._used
        tails, heads, transit = (column[used] for column in streets[:3])
        rising = self._rising(SOURCE, tails, heads, self._depth[tails])
        falling = self._rising(SINK, heads, tails, -self._depth[heads])  # With time reversed.
        arc, time = np.nonzero(transit[:, None] + np.arange(streets.times) < streets.times)
        departures = streets.times - streets.transit
        spread = np.zeros(departures.sum(), np.int64)
        spread[(np.cumsum(departures) - departures)[used][arc] + time] = np.minimum(
            rising[arc, time], falling[arc, streets.times - 1 - transit[arc] - time]
        )
        return iter(listed(spread))

    def _rising(self, start: int, tails: Array, heads: Array, depth: Array) -> Array:
        """Return the flows by time, if each node fills its arcs in turn as flow arrives."""
        count, times = self._streets.node_count, self._streets.times
        amounts, transit = self._amounts, self._streets.transit[self._used]
        order, total = np.argsort(tails, kind="stable"), sums(tails, amounts, count)
        before = np.empty_like(amounts)
        before[order] = np.cumsum(amounts[order]) - amounts[order]
        before -= (np.cumsum(total) - total)[tails]
        arrived = np.zeros((count, 2 * times), np.int64)
        arrived[start] = total[start]
        flow = np.empty((len(amounts), times), np.int64)
        order = np.argsort(depth)
        for arcs in np.split(order, np.flatnonzero(np.diff(depth[order])) + 1):
            check_time()
            left = arrived[tails[arcs], :times] - before[arcs, None]
            flow[arcs] = sent = np.clip(left, 0, amounts[arcs, None])
            places = (heads[arcs] * 2 * times + transit[arcs])[:, None] + np.arange(times)
            np.add.at(arrived.ravel(), places.ravel(), sent.ravel())
        return flow


def _depths(count: int, tails: Array, heads: Array) -> Array:
    """Return the most arcs on a path to each node."""
    depth = np.zeros(count, np.intp)
    while len(tails):
        check_time()
        entered = np.zeros(count, bool)
        entered[heads] = True
        depth += entered
        if (later := entered[tails]).all():
            raise NotApplicableError("the flow goes round a cycle.")
        tails, heads = tails[later], heads[later]
    return depth
