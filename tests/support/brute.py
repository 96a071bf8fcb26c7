"""The answer by trying every set of nodes: Hoffman's condition, then the envelope of all cuts."""

import math
from fractions import Fraction
from itertools import combinations, pairwise


def departures(network):
    """Yield (arc, time, tail, head, lower, upper), with "source", "sink" or (name, time) ends."""
    terminals = {network.source: "source", network.sink: "sink"}
    horizon = network.horizon or 0
    for time in range(horizon + 1):
        for position, arc in enumerate(network.arcs(time)):
            if time + arc.transit <= horizon:
                tail = terminals.get(arc.tail, (arc.tail, time))
                head = terminals.get(arc.head, (arc.head, time + arc.transit))
                yield position, time, tail, head, arc.lower, arc.upper


def least_outflow(arcs, inside):
    """Lower bounds out less upper bounds in, as (constant, slope), or None for minus infinity."""
    constant = slope = Fraction(0)
    for _, _, tail, head, lower, upper in arcs:
        if tail in inside and head not in inside:
            constant, slope = constant + lower[0], slope + lower[1]
        if head in inside and tail not in inside:
            if upper is None:
                return None
            constant, slope = constant - upper[0], slope - upper[1]
    return constant, slope


def brute_force(network):
    """Return the status, feasible interval, breakpoints and pieces as an answer file has them."""
    arcs = list(departures(network))
    inner = sorted({end for arc in arcs for end in arc[2:4]} - {"source", "sink"})
    subsets = [set(c) for size in range(len(inner) + 1) for c in combinations(inner, size)]
    at_most_zero = [(lo[0] - up[0], lo[1] - up[1]) for *_, lo, up in arcs if up is not None]
    for inside in subsets:
        at_most_zero += [least_outflow(arcs, inside | both) for both in (set(), {"source", "sink"})]
    low, high = network.lambda_range
    for constant, slope in filter(None, at_most_zero):
        if slope == 0 and constant > 0:
            return {"status": "infeasible"}
        if slope > 0:
            high = min(high, Fraction(-constant) / slope)
        if slope < 0:
            low = max(low, Fraction(-constant) / slope)
    if low > high:
        return {"status": "infeasible"}
    feasible = [str(low), str(high)]

    # The greatest flow out of the source is minus the least flow out of the sink.
    sign, terminal = (1, "source") if network.objective == "min" else (-1, "sink")
    lines = {least_outflow(arcs, inside | {terminal}) for inside in subsets} - {None}
    if not lines:
        return {"status": "unbounded", "feasible": feasible}
    pieces = [
        {"from": str(a), "to": str(b), "intercept": str(sign * c), "slope": str(sign * s)}
        for a, b, (c, s) in upper_envelope(lines, low, high)
    ]
    joints = [piece["to"] for piece in pieces[:-1]]
    return {"status": "optimal", "feasible": feasible, "breakpoints": joints, "pieces": pieces}


def upper_envelope(lines, low, high):
    if low == high:
        return [(low, high, (max(c + s * low for c, s in lines), 0))]
    lines = [(max(c for c, s in lines if s == slope), slope) for slope in {s for _, s in lines}]
    crossings = {(c - d) / (t - s) for (c, s), (d, t) in combinations(lines, 2)}
    stretches = []
    for start, end in pairwise([low, *sorted(x for x in crossings if low < x < high), high]):
        finite = [x for x in (start, end) if abs(x) != math.inf] or [0]
        inside = Fraction(sum(finite), len(finite)) + (end == math.inf) - (start == -math.inf)
        best = max(lines, key=lambda line: line[0] + line[1] * inside)
        if stretches and stretches[-1][2] == best:
            start = stretches.pop()[0]
        stretches.append((start, end, best))
    return stretches


def flow_value(network, flow, lam):
    """Assert that a flow from `Answer.flow` is feasible, and return its value."""
    outflow = {"source": 0}
    for arc, time, tail, head, lower, upper in departures(network):
        amount = flow[arc] if network.horizon is None else flow[arc][time]
        assert type(amount) is Fraction
        assert lower.at(lam) <= amount
        assert upper is None or amount <= upper.at(lam)
        outflow[tail] = outflow.get(tail, 0) + amount
        outflow[head] = outflow.get(head, 0) - amount
    assert not any(net for node, net in outflow.items() if node not in ("source", "sink"))
    return outflow["source"]


def cut_capacity(network, cut, lam):
    """Return the capacity of a cut from `Answer.cut`."""
    places = {(node, 0) for node in cut} if network.horizon is None else set(cut)
    assert (network.source, 0) in places
    assert all(node != network.sink for node, _ in places)
    arcs, inside = list(departures(network)), places | {"source"}
    if network.objective == "min":
        constant, slope = least_outflow(arcs, inside)
        return constant + slope * lam
    constant, slope = least_outflow(arcs, {end for arc in arcs for end in arc[2:4]} - inside)
    return -constant - slope * lam
