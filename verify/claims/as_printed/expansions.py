"""Grigoraş's expanded, super-expanded and reduced networks, and the residual network (4.5)."""

from fractions import Fraction
from graphlib import CycleError, TopologicalSorter
from typing import Any

from ....model import InputError, Network, columns_of, text
from ...crosscheck.reference import at_text, describe, proved
from ..claim import Claim, Finding
from ..limits import in_time
from ..networks import Pair, as_maximum, network_of, shortest_paths_from
from .running import side_by_side

_SUPER_SOURCE, _SUPER_SINK = "source*", "sink*"


def reduction(claim: Claim) -> Finding:
    """Keep an arc if a path from 1* to n* passes it. Its transit times then sum to at most T."""
    network = claim.network
    arcs = _super_expanded(network)
    pairs = [pair for pair, _, _ in arcs]
    reached = shortest_paths_from(_SUPER_SOURCE, pairs)
    reaching = shortest_paths_from(_SUPER_SINK, [(head, tail) for tail, head in pairs])
    return _solved(claim, [arc for arc in arcs if arc[0][0] in reached and arc[0][1] in reaching])


def super_arcs(claim: Claim) -> Finding:
    return _solved(claim, _super_expanded(claim.network))


def acyclic(claim: Claim) -> Finding:
    order: TopologicalSorter[str] = TopologicalSorter()
    for (tail, head), _, _ in in_time(_super_expanded(claim.network)):
        order.add(head, tail)
    try:
        order.prepare()
    except CycleError as error:
        return Finding(False, f"The expansion has the cycle {' → '.join(error.args[1])}.")
    return Finding(True, "The expansion has no cycle.")


def residual_paths(fault: str, claim: Claim) -> Finding:
    """With the capacities (4.5), a flow has a decreasing path exactly when it is not minimum."""
    network, least = claim.network, claim.answer
    most = proved(as_maximum(network))
    ends = {end for piece in least.pieces for end in piece[:2] if isinstance(end, Fraction)}
    if network.horizon is None or network.objective != "min" or not (ends and most.pieces):
        raise InputError(
            "the procedure needs a dynamic min flow problem with a finite range, a least flow and "
            "a greatest. Give it one."
        )
    for at, answer in ((at, answer) for at in sorted(ends) for answer in (least, most)):
        path = decreasing_path(network, answer.flow(at), at, fault)
        if bool(path) != (answer.value(at) > least.value(at)):
            nodes = " → ".join(head for _, head in path[:-1])
            found = f"the decreasing path {nodes}" if path else "no path"
            return Finding(
                False,
                f"As printed: a flow of value {text(answer.value(at))} has {found}"
                f"{at_text(network, at)}. The proved minimum is {text(least.value(at))}.",
            )
    return Finding(True, "The least flow has no decreasing path, and a greater one has.")


def decreasing_path(network: Network, flow: list[Any], at: Fraction, fault: str = "") -> list[Pair]:
    """Each arc (i, j) at t has its own opposite at θ, with the bounds 0 and the transit -h."""
    arcs = [list(network.arcs(t)) for t in in_time(range(columns_of(network).times))]
    pairs = _super_arcs(network)
    for t, departures in enumerate(arcs):
        for k, arc in enumerate(in_time(departures)):
            if (theta := t + arc.transit) < len(arcs):
                pair = f"{arc.tail}@{t}", f"{arc.head}@{theta}"
                if flow[k][t] > arc.lower.at(at):
                    pairs.append(pair)
                # r(j, i; θ) = u(i, j; ·) - f(i, j; ·), where (4.5) has one time throughout.
                time = theta if fault == "one time" else t
                if (upper := arcs[time][k].upper) is None or flow[k][time] < upper.at(at):
                    pairs.append(pair[::-1])
    return shortest_paths_from(_SUPER_SOURCE, pairs).get(_SUPER_SINK, [])


def _super_expanded(network: Network) -> list[tuple[Pair, Any, Any]]:
    if network.horizon is None:
        raise InputError("the procedure needs a dynamic network. Give it a horizon.")
    times = range(network.horizon + 1)
    arcs: list[tuple[Pair, Any, Any]] = [
        ((f"{arc.tail}@{t}", f"{arc.head}@{t + arc.transit}"), arc.lower, arc.upper or "inf")
        for t in in_time(times)
        for arc in network.arcs(t)
        if t + arc.transit in times
    ]
    return arcs + [(pair, 0, "inf") for pair in _super_arcs(network)]


def _super_arcs(network: Network) -> list[Pair]:
    times = range(columns_of(network).times)
    entering = [(_SUPER_SOURCE, f"{network.source}@{t}") for t in times]
    return entering + [(f"{network.sink}@{t}", _SUPER_SINK) for t in times]


def _solved(claim: Claim, arcs: list[tuple[Pair, Any, Any]]) -> Finding:
    network = claim.network
    static = network_of(
        _SUPER_SOURCE, _SUPER_SINK, network.objective, arcs, lambda_range=network.lambda_range
    )
    return side_by_side(
        lambda: describe(proved(static)), describe(proved(network, "time-expanded"))
    )
