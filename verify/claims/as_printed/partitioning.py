"""Grigoraş's MFPSN, SDDP and RCDADP. With no fault, this is Parpalea and Ciurea's algorithm.

They ask for any shortest path, which a breadth-first search gives. Grigoraş finds it by SDDP.
"""

import math
from collections.abc import Callable, Iterator
from fractions import Fraction
from functools import partial
from typing import Any, TypeAlias

from ....model import Affine, InputError, interval_text
from ....solvers import check_time
from ...crosscheck.reference import describe
from ..claim import Claim, Finding
from ..networks import Pair, SimpleNetwork, shortest_paths_from
from .running import Steps, StuckError, side_by_side

# Returns the arcs of the residual network as it now is.
_Residual: TypeAlias = Callable[[], list[Pair]]


def partition(fault: str, claim: Claim) -> Finding:
    network = SimpleNetwork(claim, "min")
    if not 0 == network.low < network.high or not claim.answer.pieces:
        raise InputError(
            "the procedure needs a range from 0 to Λ > 0, and a minimum. Give it those."
        )
    label = "As printed" if fault else "Line by line"
    return side_by_side(lambda: _mfpsn(network, claim, fault), describe(claim.answer), label)


def _mfpsn(network: SimpleNetwork, claim: Claim, fault: str) -> str:
    flow, steps = network.starting_flow(claim), Steps(claim)
    search = _SEARCHES[claim.one_of("search", _SEARCHES, "breadth-first")]
    alpha_0 = network.residual(flow)
    sign = 1 if fault == "sign" else -1
    beta_0 = {pair: sign * network.lower.get(pair, Affine(0)).slope for pair in alpha_0}
    pieces: list[tuple[Fraction, Fraction, Affine]] = []
    start = Fraction(0)
    while start != network.high:
        check_time()
        alpha = {pair: alpha_0[pair] + start * beta_0[pair] for pair in alpha_0}
        beta, end = dict(beta_0), network.high
        constant, slope = network.outflow(flow, network.source), Fraction(0)
        for path in search(network, partial(_residual, alpha, beta)):
            steps.take("paths")
            a, b, end = _rcdadp(path, alpha, beta, start, end, fault, Steps(claim))
            if not a and not b:
                nodes = " → ".join([network.source, *(head for _, head in path)])
                raise StuckError(f"{nodes} gets the capacity 0, and so is found again without end")
            constant, slope = constant - a + b * start, slope - b
        if end <= start:
            raise StuckError(f"the subinterval that starts at {start} ends at {end}")
        line = Affine(constant, slope)
        pieces.append((pieces.pop()[0] if pieces and pieces[-1][2] == line else start, end, line))
        start = end
    return ", ".join(f"{line} on {interval_text((a, b))}" for a, b, line in pieces)


def _residual(alpha: dict[Pair, Any], beta: dict[Pair, Any]) -> list[Pair]:
    """The arcs whose capacity is positive somewhere in the subinterval."""
    return [pair for pair in alpha if (alpha[pair], beta[pair]) > (0, 0)]


def _breadth_first(network: SimpleNetwork, residual: _Residual) -> Iterator[list[Pair]]:
    while path := shortest_paths_from(network.source, residual()).get(network.sink):
        yield path


def _sddp(network: SimpleNetwork, residual: _Residual) -> Iterator[list[Pair]]:
    """Lines 04 to 24. By line 20 a label is a distance from the source. The least of none is ∞."""
    source, sink, arcs = network.source, network.sink, residual()
    reached = shortest_paths_from(source, arcs)
    d = {i: len(reached[i]) if i in reached else math.inf for i in network.nodes}
    p: dict[str, str] = {}
    j = sink
    while d[sink] < len(network.nodes):
        check_time()
        tails = [i for i, head in arcs if head == j]
        if admissible := [i for i in tails if d[j] == d[i] + 1]:
            p[admissible[0]], j = j, admissible[0]
            if j == source:
                path = []
                while j != sink:  # Line 03 of RCDADP, which leaves j as line 16 sets it.
                    path.append((j, p[j]))
                    j = p[j]
                yield path
                arcs = residual()
        else:
            d[j] = min((d[i] + 1 for i in tails), default=math.inf)
            if j != sink:
                j = p[j]


_SEARCHES = {"breadth-first": _breadth_first, "sddp": _sddp}


def _rcdadp(
    path: list[Pair],
    alpha: dict[Pair, Any],
    beta: dict[Pair, Any],
    start: Fraction,
    end: Fraction,
    fault: str,
    steps: Steps,
) -> tuple[Fraction, Fraction, Fraction]:
    a = min(alpha[arc] for arc in path)
    b = min(beta[arc] for arc in path if fault == "least slope" or alpha[arc] == a)
    position = 0
    while position < len(path):
        check_time()
        arc, reverse = path[position], path[position][::-1]
        if beta[reverse if fault == "reversed arc" else arc] < b:
            if beta[arc] == b:
                raise StuckError(f"line 11 divides by zero at the arc {' → '.join(arc)}")
            end = min(end, start + (alpha[arc] - a) / Fraction(b - beta[arc]))
        alpha[arc], beta[arc] = alpha[arc] - a, beta[arc] - b
        alpha[reverse], beta[reverse] = alpha[reverse] + a, beta[reverse] + b
        if fault == "no advance":
            steps.take("passes of the loop in line 07")
        else:
            position += 1
    return a, b, end
