"""Grigoraş's expanded, super-expanded and reduced networks, from Section 2."""

from graphlib import CycleError, TopologicalSorter
from typing import Any

from ....model import InputError, Network
from ...reference import describe, proved
from ..claim import Claim, Finding
from .common import Pair, network_of, shortest_paths_from, side_by_side

_SUPER_SOURCE, _SUPER_SINK = "source*", "sink*"


def reduction(claim: Claim) -> Finding:
    """Keep an arc if a path from 1* to n* passes it. Its transit times then sum to at most T."""
    network = claim.subject.network
    arcs = _super_expanded(network)
    pairs = [pair for pair, _, _ in arcs]
    reached = shortest_paths_from(_SUPER_SOURCE, pairs)
    reaching = shortest_paths_from(_SUPER_SINK, [(head, tail) for tail, head in pairs])
    return _solved(claim, [arc for arc in arcs if arc[0][0] in reached and arc[0][1] in reaching])


def super_arcs(claim: Claim) -> Finding:
    return _solved(claim, _super_expanded(claim.subject.network))


def acyclic(claim: Claim) -> Finding:
    order: TopologicalSorter[str] = TopologicalSorter()
    for (tail, head), _, _ in _super_expanded(claim.subject.network):
        order.add(head, tail)
    try:
        order.prepare()
    except CycleError as error:
        return Finding(False, f"The expansion has the cycle {' → '.join(error.args[1])}.")
    return Finding(True, "The expansion has no cycle.")


def _super_expanded(network: Network) -> list[tuple[Pair, Any, Any]]:
    if network.horizon is None:
        raise InputError("the procedure needs a dynamic network. Give it a horizon.")
    times = range(network.horizon + 1)
    arcs: list[tuple[Pair, Any, Any]] = [
        ((f"{arc.tail}@{t}", f"{arc.head}@{t + arc.transit}"), arc.lower, arc.upper or "inf")
        for t in times
        for arc in network.arcs(t)
        if t + arc.transit in times
    ]
    arcs += [((_SUPER_SOURCE, f"{network.source}@{t}"), 0, "inf") for t in times]
    return arcs + [((f"{network.sink}@{t}", _SUPER_SINK), 0, "inf") for t in times]


def _solved(claim: Claim, arcs: list[tuple[Pair, Any, Any]]) -> Finding:
    network = claim.subject.network
    static = network_of(
        _SUPER_SOURCE, _SUPER_SINK, network.objective, arcs, lambda_range=network.lambda_range
    )
    return side_by_side(
        lambda: describe(proved(static)), describe(proved(network, "time-expanded"))
    )
