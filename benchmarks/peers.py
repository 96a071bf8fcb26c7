"""Other programs on a workload. Each starts from the arrays, as exactflow does."""

from fractions import Fraction

import numpy as np
from workloads import SINK, SOURCE, Workload


def or_tools(work: Workload) -> int:
    """One maximum flow. A dynamic network is expanded first."""
    from ortools.graph.python.max_flow import SimpleMaxFlow

    tails, heads, capacities = work.tails, work.heads, work.capacities()
    if "horizon" in work.settings:
        times, transit = work.settings["horizon"] + 1, work.settings["transit"]
        arc, time = np.nonzero(transit[:, None] + np.arange(times) < times)
        tails, heads = (
            np.where(nodes > SINK, 2 + (nodes - 2) * times + when, nodes)
            for nodes, when in ((tails[arc], time), (heads[arc], time + transit[arc]))
        )
        capacities = capacities[arc]
    solver = SimpleMaxFlow()
    solver.add_arcs_with_capacity(tails, heads, capacities)
    assert solver.solve(SOURCE, SINK) == SimpleMaxFlow.OPTIMAL
    return solver.optimal_flow()


def _graph(work: Workload, **columns: np.ndarray):
    import networkx

    graph = networkx.DiGraph()
    rows = zip(*(c.tolist() for c in (work.tails, work.heads, *columns.values())), strict=True)
    graph.add_edges_from((u, v, dict(zip(columns, rest, strict=True))) for u, v, *rest in rows)
    return graph


def networkx_flow(work: Workload):
    """Return the call to time. Building the graph is left out, in NetworkX's favour."""
    import networkx

    graph = _graph(work, capacity=work.capacities())
    return lambda: networkx.maximum_flow(graph, SOURCE, SINK)[0]


def pseudoflow_curve(work: Workload) -> list[float]:
    from pseudoflow import hpf

    graph = _graph(work, constant=work.settings["upper"], slope=work.settings["upper_slope"])
    low, high = map(float, work.settings["lambda_range"])
    ends, _, _ = hpf(graph, SOURCE, SINK, "constant", "slope", [low, high])
    return [end for end in ends if low < end < high]


def highs_values(work: Workload, points: list[Fraction]) -> list[float]:
    """The minimum flow at each point. The program is built once, and only its bounds change."""
    import pulp

    problem = pulp.LpProblem("flow", pulp.LpMinimize)
    flows = [problem.add_variable(f"x{arc}") for arc in range(len(work.tails))]
    rows = {}
    for flow, tail, head in zip(flows, work.tails.tolist(), work.heads.tolist(), strict=True):
        rows.setdefault(tail, []).append((flow, 1))
        rows.setdefault(head, []).append((flow, -1))
    problem += pulp.lpSum(sign * flow for flow, sign in rows[SOURCE])
    for node in rows.keys() - {SOURCE, SINK}:
        problem += pulp.lpSum(sign * flow for flow, sign in rows[node]) == 0
    values = []
    for at in map(float, points):
        bounds = (
            (work.settings[key] + at * work.settings[f"{key}_slope"]).tolist()
            for key in ("lower", "upper")
        )
        for flow, lower, upper in zip(flows, *bounds, strict=True):
            flow.lowBound, flow.upBound = lower, upper
        problem.solve(pulp.HiGHS(msg=False))
        values.append(pulp.value(problem.objective))
    return values
