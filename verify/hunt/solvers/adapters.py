"""Ready adapters, which are also examples to copy. Each takes a network and says what it finds.

None of these libraries is a dependency of exactflow.
"""

from collections import defaultdict
from collections.abc import Callable, Mapping
from fractions import Fraction
from functools import partial
from types import SimpleNamespace
from typing import Any, NamedTuple

from ....model import Network, Objective, Rational
from ....solvers import ALGORITHMS, FOR_COSTS, solve
from ..networks.inputs import BEYOND_DIMACS
from ..networks.scope import Case
from .outputs import Reader, ValuePattern, glpk, usual


def _arcs(network: Network) -> list[Any]:
    return list(network.arcs())


def _supplies(network: Network) -> dict[Any, Rational]:
    supplies = {name: network.node(name).supply_lower for name in network.nodes}
    return {name: supply.constant for name, supply in supplies.items() if supply}


def _merged(network: Network) -> dict[tuple[Any, Any], Rational]:
    """Return one capacity for each pair of nodes, for libraries that have no parallel arcs."""
    capacity: dict[tuple[Any, Any], Rational] = defaultdict(int)
    for arc in _arcs(network):
        capacity[arc.tail, arc.head] += arc.upper.constant
    return capacity


def networkx(network: Network, number: Callable[[Any], Any] = int) -> dict[str, Any]:
    import networkx as nx

    if "cost" in network.objective:
        return _networkx_costs(network)
    graph = nx.DiGraph()
    graph.add_nodes_from(network.nodes)
    for (tail, head), capacity in _merged(network).items():
        graph.add_edge(tail, head, capacity=number(capacity))
    value, flow = nx.maximum_flow(graph, network.source, network.sink)
    _, (cut, _) = nx.minimum_cut(graph, network.source, network.sink)
    return {"value": value, "flow": flow, "cut": cut}


networkx_float = partial(networkx, number=float)


def _networkx_costs(network: Network) -> dict[str, Any]:
    import networkx as nx

    graph = nx.MultiDiGraph() if network.objective == "min-cost" else nx.DiGraph()
    graph.add_nodes_from(network.nodes)
    for arc in _arcs(network):
        limit = {"capacity": arc.upper.constant} if arc.upper else {}
        graph.add_edge(arc.tail, arc.head, weight=arc.cost.constant, **limit)
    try:
        if network.objective == "min-cost-max":
            flow = nx.max_flow_min_cost(graph, network.source, network.sink)
            return {"value": nx.cost_of_flow(graph, flow), "flow": flow}
        nx.set_node_attributes(graph, {v: -x for v, x in _supplies(network).items()}, "demand")
        return dict(zip(("value", "flow"), nx.network_simplex(graph), strict=True))
    except nx.NetworkXUnfeasible:
        return {"status": "infeasible"}
    except nx.NetworkXUnbounded:
        return {"status": "unbounded"}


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

    if "cost" in network.objective:
        return _ortools_costs(network)
    solver = max_flow.SimpleMaxFlow()
    arcs = [solver.add_arc_with_capacity(a.tail, a.head, a.upper.constant) for a in _arcs(network)]
    if (status := solver.solve(network.source, network.sink)) != solver.OPTIMAL:
        raise RuntimeError(status)
    return {"value": solver.optimal_flow(), "flow": [solver.flow(arc) for arc in arcs]}


def _ortools_costs(network: Network) -> dict[str, Any]:
    from ortools.graph.python import min_cost_flow

    solver, arcs = min_cost_flow.SimpleMinCostFlow(), _arcs(network)
    for arc in arcs:
        solver.add_arc_with_capacity_and_unit_cost(*arc[:2], arc.upper.constant, arc.cost.constant)
    if network.objective == "min-cost":
        supplies, run = _supplies(network), solver.solve
    else:
        most = sum(arc.upper.constant for arc in arcs if arc.tail == network.source)
        supplies = {network.source: most, network.sink: -most}
        run = solver.solve_max_flow_with_min_cost
    for node, supply in supplies.items():
        solver.set_node_supply(node, supply)
    if (status := run()) in (solver.INFEASIBLE, solver.UNBALANCED):
        return {"status": "infeasible"}
    if status != solver.OPTIMAL:
        raise RuntimeError(status)
    return {"value": solver.optimal_cost(), "flow": [*map(solver.flow, range(len(arcs)))]}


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
    """`takes` has the objectives that it solves, each with what it does not claim to take.

    `runs` is a function here, or for a program its command by objective. `package` provides it.
    """

    runs: str | Mapping[Objective, str]
    takes: Mapping[Objective, tuple[str, ...]]
    package: str = ""
    tolerance: Fraction = Fraction(0)
    parametric: bool = False
    read: Reader = usual

    @property
    def is_program(self) -> bool:
        return not isinstance(self.runs, str)

    def target(self, objective: Objective) -> str:
        return f"{__name__}:{self.runs}" if isinstance(self.runs, str) else self.runs[objective]

    def unclaimed(self, case: Case) -> str | None:
        """Name something in a network that it does not claim to take, and may not hand on."""
        objective = case.specimen.objective
        if objective not in self.takes:
            return f"the objective {objective}"
        if case.specimen.span and self.package and not self.parametric:
            return "a range of λ"
        return next(filter(case.has, self.takes[objective]), None)


_FLOATS = (*(name for name in BEYOND_DIMACS if name != "decimals"), "sums-past-2^53")
_INT64 = (*BEYOND_DIMACS, "sums-past-2^63")
_PLAIN_COSTS = (*BEYOND_DIMACS, "node-capacity", "supply-ranges")
_ENDLESS_COSTS = tuple(name for name in _PLAIN_COSTS if name != "infinite-capacity")
# OR-Tools multiplies the costs by the count of nodes, and declines what then may overflow.
_SCALED_COSTS = (*_PLAIN_COSTS, "sums-past-2^53")
_ROUNDING = Fraction(1, 10**9)
_BY_CUTS: dict[Objective, tuple[str, ...]] = {"max": (), "min": ()}
_BY_COSTS: dict[Objective, tuple[str, ...]] = {"min-cost": (), "min-cost-max": ()}

ADAPTERS = {
    "networkx": Adapter(
        "networkx",
        {
            "max": BEYOND_DIMACS,
            "min-cost": _ENDLESS_COSTS,
            "min-cost-max": (*_ENDLESS_COSTS, "parallel-arcs"),
        },
        "networkx",
    ),
    "networkx-float": Adapter("networkx_float", {"max": _FLOATS}, "networkx", _ROUNDING),
    "scipy": Adapter("scipy", {"max": _INT64}, "scipy"),
    "ortools": Adapter(
        "ortools",
        {"max": _INT64, "min-cost": _SCALED_COSTS, "min-cost-max": _SCALED_COSTS},
        "ortools",
    ),
    "igraph": Adapter("igraph", {"max": _FLOATS}, "igraph", _ROUNDING),
    "pseudoflow": Adapter(
        "pseudoflow",
        {
            "max": (
                *BEYOND_DIMACS, "sums-past-2^31", "non-monotone", "mirrored", "infeasible",
                "loops", "infinite-range", "parallel-arcs", "arcs-into-source", "arcs-out-of-sink",
                "direct-arc",
            )
        },
        "pseudoflow",
        _ROUNDING,
        parametric=True,
    ),
    "lemon": Adapter(
        dict.fromkeys(("max", "min-cost"), "dimacs-solver -long {}"),
        {
            "max": ("decimals", "sums-past-2^63"),
            # It takes supplies as limits, and says so.
            "min-cost": ("decimals", "sums-past-2^63", "unbalanced-supplies"),
        },
        "liblemon-utils",
        read=ValuePattern(
            r"(?:Max flow value|Min flow cost): (\S+)|(?P<infeasible>Feasible flow: not found)"
        ),
    ),
    "glpk": Adapter(
        {"max": "glpsol --maxflow {} -w {out}", "min-cost": "glpsol --mincost {} -w {out}"},
        # Beside costs of 10¹⁰, a gain of 1 is within the tolerance of its test for an optimum.
        {"max": ("sums-past-2^53", "no-arcs"), "min-cost": ("sums-past-2^31", "no-arcs")},
        "glpk-utils",
        Fraction(1, 10**7),  # Its simplex method's own.
        read=glpk,
    ),
    **{name: Adapter(f"ours.{name}", _BY_CUTS) for name in ALGORITHMS},
    **{name: Adapter(f"ours.{name}", _BY_COSTS) for name in FOR_COSTS},
    "auto": Adapter("ours.auto", _BY_CUTS | _BY_COSTS),
    "spm": Adapter("ours.spm", {"max": ("lower-bounds", "non-monotone")}),
    "successive-shortest-path": Adapter(
        "ours.successive-shortest-path", {"min-cost": ("lambda-in-costs",), "min-cost-max": ()}
    ),
}  # fmt: skip
