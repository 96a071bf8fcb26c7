"""Ready adapters, which are also examples to copy. Each takes a network and says what it finds.

None of these libraries is a dependency of exactflow.
"""

from collections import defaultdict
from collections.abc import Callable
from fractions import Fraction
from functools import partial
from types import SimpleNamespace
from typing import Any, NamedTuple

from ....model import Network, Rational
from ....solvers import ALGORITHMS, solve
from ..networks.families import BEYOND_DIMACS


def _arcs(network: Network) -> list[Any]:
    return list(network.arcs())


def _merged(network: Network) -> dict[tuple[Any, Any], Rational]:
    """Return one capacity for each pair of nodes, for libraries that have no parallel arcs."""
    capacity: dict[tuple[Any, Any], Rational] = defaultdict(int)
    for arc in _arcs(network):
        capacity[arc.tail, arc.head] += arc.upper.constant
    return capacity


def networkx(network: Network, number: Callable[[Any], Any] = int) -> dict[str, Any]:
    import networkx as nx

    graph = nx.DiGraph()
    graph.add_nodes_from(network.nodes)
    for (tail, head), capacity in _merged(network).items():
        graph.add_edge(tail, head, capacity=number(capacity))
    value, flow = nx.maximum_flow(graph, network.source, network.sink)
    _, (cut, _) = nx.minimum_cut(graph, network.source, network.sink)
    return {"value": value, "flow": flow, "cut": cut}


networkx_float = partial(networkx, number=float)


def scipy(network: Network) -> dict[str, Any]:
    import numpy as np
    from scipy.sparse import csr_array
    from scipy.sparse.csgraph import maximum_flow

    capacity, size = _merged(network), 1 + len(network.nodes)
    ends = np.array(list(capacity), dtype=np.int32).reshape(-1, 2).T
    matrix = csr_array((np.array(list(capacity.values()), dtype=np.int64), ends), (size, size))
    return {"value": maximum_flow(matrix, network.source, network.sink).flow_value}


def ortools(network: Network) -> dict[str, Any]:
    from ortools.graph.python import max_flow

    solver = max_flow.SimpleMaxFlow()
    arcs = [solver.add_arc_with_capacity(a.tail, a.head, a.upper.constant) for a in _arcs(network)]
    if (status := solver.solve(network.source, network.sink)) != solver.OPTIMAL:
        raise RuntimeError(status)
    return {"value": solver.optimal_flow(), "flow": [solver.flow(arc) for arc in arcs]}


def igraph(network: Network) -> dict[str, Any]:
    import igraph as ig

    arcs = _arcs(network)
    graph = ig.Graph(n=1 + len(network.nodes), edges=[arc[:2] for arc in arcs], directed=True)
    found = graph.maxflow(network.source, network.sink, [float(arc.upper.constant) for arc in arcs])
    return {"value": found.value, "flow": found.flow, "cut": set(found.partition[0]) - {0}}


def pseudoflow(network: Network) -> dict[str, Any]:
    import networkx as nx
    from pseudoflow import hpf

    graph = nx.DiGraph()
    graph.add_nodes_from(network.nodes)
    for arc in _arcs(network):
        graph.add_edge(arc.tail, arc.head, constant=arc.upper.constant, slope=arc.upper.slope)
    low, high = map(float, network.lambda_range)
    ends, _, _ = hpf(graph, network.source, network.sink, "constant", "slope", [low, high])
    # It lists the upper end of each interval, so the end of the range is among them.
    return {"breakpoints": [end for end in ends if low < end < high]}


ours = SimpleNamespace(**{name: partial(solve, algorithm=name) for name in ALGORITHMS})


class Adapter(NamedTuple):
    """`without` is what the library does not claim to take."""

    function: str
    package: str = ""
    without: tuple[str, ...] = ()
    tolerance: Fraction = Fraction(0)
    parametric: bool = False

    @property
    def target(self) -> str:
        return f"{__name__}:{self.function}"


_FLOATS = (*(name for name in BEYOND_DIMACS if name != "decimals"), "sums-past-2^53")
_ROUNDING = Fraction(1, 10**9)

ADAPTERS = {
    "networkx": Adapter("networkx", "networkx", BEYOND_DIMACS),
    "networkx-float": Adapter("networkx_float", "networkx", _FLOATS, _ROUNDING),
    "scipy": Adapter("scipy", "scipy", (*BEYOND_DIMACS, "sums-past-2^63")),
    "ortools": Adapter("ortools", "ortools", (*BEYOND_DIMACS, "sums-past-2^63")),
    "igraph": Adapter("igraph", "igraph", _FLOATS, _ROUNDING),
    "pseudoflow": Adapter(
        "pseudoflow",
        "pseudoflow",
        (
            *BEYOND_DIMACS, "sums-past-2^31", "non-monotone", "mirrored", "infeasible", "loops",
            "infinite-range", "parallel-arcs", "arcs-into-source", "arcs-out-of-sink", "direct-arc",
        ),
        _ROUNDING,
        parametric=True,
    ),
    **{name: Adapter(f"ours.{name}") for name in ALGORITHMS},
    "spm": Adapter("ours.spm", without=("lower-bounds", "non-monotone")),
}  # fmt: skip
