"""An optimal flow as a function of λ: one line for each arc on each subinterval.

Without costs, bounds and value are affine on each piece, so the mixture of optimal flows at its
two ends is optimal between them. That holds whatever the proof's kind. With costs the flow may
jump, and the proof's stretches give the subintervals.
"""

import math
from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from functools import cache, partial
from itertools import pairwise
from typing import Any, NamedTuple, TypeAlias, cast

from ..model import (
    Affine,
    Answer,
    End,
    InputError,
    Network,
    Node,
    ProofError,
    columns_of,
    limits,
    proof_of,
    reshaped,
    simplest,
    text,
    to_number,
)
from ..model.columns import Terms
from ..solvers import solve
from ..solvers.core.proofs import ObstacleProof
from ..verify.checker import check
from .flow_lines import each_amount, fault_in, finite_part

_FlowAt: TypeAlias = Callable[[Any], list[Any]]
CELLS = limits.Limit(10**6, "arcs × times × subintervals", "Narrow the range with --lambda LO:HI")


class Subinterval(NamedTuple):
    """For start ≤ λ ≤ end, `flow[arc]` is optimal, or `flow[arc][time]` in a dynamic network.

    Each entry is a line, with `constant`, `slope` and `at(λ)`.
    """

    start: End
    end: End
    flow: list[Any]

    def to_dict(self) -> dict[str, Any]:
        pairs = each_amount(lambda line: [*map(text, line)], self.flow)
        return {"from": text(self.start), "to": text(self.end), "flow": pairs}


def flow_table(network: Network, answer: Answer | None = None) -> list[Subinterval]:
    """Return an optimal flow for every λ that has one, from left to right, all of it confirmed.

    `answer` saves solving again. Raises `InputError` if a capacity is not affine.

    >>> network = Network("s", "t", objective="max", lambda_range=(0, "inf"))
    >>> for tail, head, upper in [("s", "a", "3λ"), ("a", "t", 1)]:
    ...     _ = network.add_arc(tail, head, upper=upper)
    >>> [(str(part.start), str(part.flow[0])) for part in flow_table(network)]
    [('0', '3λ'), ('1/3', '1')]
    """
    check_affine(network)
    answer = answer or solve(network)
    check(network, answer)
    return confirmed_table(network, answer)


def check_affine(network: Network) -> None:
    if columns_of(network).nonlinear:
        raise InputError(
            "a table of the flow needs affine capacities. Narrow the range with --lambda LO:HI to "
            "where they are, or give --at X for the flow at one λ."
        )


def confirmed_table(network: Network, answer: Answer) -> list[Subinterval]:
    """`answer` has passed the checker."""
    try:
        return _table(network, answer, answer.flow)
    except ProofError:  # Taking out the idle cycles may bend a flow within a stretch.
        return _table(network, answer, cast(ObstacleProof, proof_of(answer)).flow_as_found)


def _table(network: Network, answer: Answer, flow_at: _FlowAt) -> list[Subinterval]:
    table: list[Subinterval] = []
    for part in _subintervals(network, answer, cache(flow_at)):
        if table and table[-1].flow == part.flow:
            part = part._replace(start=table.pop().start)
        table.append(part)
    for start, end, flow in table:
        if fault := fault_in(network, answer, (start, end), flow):
            raise ProofError(f"in the table of the flow at λ = {text(fault.at)}, {fault.words}.")
    return table


def cell_count(network: Network, answer: Answer) -> int:
    """Return how large an optimal answer's table is, at most."""
    return columns_of(network).departures * (len(_joints(network, answer)) + 1)


def _joints(network: Network, answer: Answer) -> list[Fraction]:
    if columns_of(network).has_costs:
        stretches = answer.to_dict()["proof"]["stretches"]
        return [Fraction(to_number(each["to"])) for each in stretches[:-1]]
    # One line on all reals may still need a flow that bends.
    return answer.breakpoints or [Fraction(0)] * (answer.bounded == (-math.inf, math.inf))


def _subintervals(network: Network, answer: Answer, flow_at: _FlowAt) -> Iterator[Subinterval]:
    if answer.bounded is None:
        return
    (low, high), has_costs = answer.bounded, columns_of(network).has_costs
    if low == high:
        yield Subinterval(low, high, each_amount(lambda x: Affine(simplest(x)), flow_at(low)))
        return
    CELLS.check(cell_count(network, answer))
    for start, end in pairwise([low, *_joints(network, answer), high]):
        first, last = finite_part((start, end), 3)
        if has_costs:  # At an end of a stretch the flow may be the next one's.
            first, last = (2 * first + last) / 3, (first + 2 * last) / 3
        if has_costs or (first, last) == (start, end):
            run = last - first
            slopes = each_amount(lambda x, y, run=run: (y - x) / run, flow_at(first), flow_at(last))
        else:
            first, sign = (first, 1) if first == start else (last, -1)
            slopes = _slopes_toward(network, sign)
        yield Subinterval(start, end, each_amount(partial(_line, first), flow_at(first), slopes))


def _line(at: Fraction, amount: Fraction, slope: Fraction) -> Affine:
    return Affine(simplest(amount - slope * at), simplest(slope))


def _slopes_toward(network: Network, sign: int) -> list[Any]:
    """Far out only the slopes of the bounds count, and a flow that is best for them will do."""

    def arc_terms(by_time: Sequence[Terms]) -> list[Terms]:
        return [(t[0], sign * t[2], 0, None if t[3] is None else sign * t[4], 0) for t in by_time]

    def node_terms(by_time: Sequence[Node]) -> list[Node]:
        return [Node(*(bound and Affine(sign * bound.slope) for bound in now)) for now in by_time]

    far = solve(reshaped(network, network.horizon, arc_terms, node_terms))
    finite = [end for end in network.lambda_range if isinstance(end, Fraction)]
    return each_amount(lambda x: sign * x, far.flow(finite[0] if finite else 0))
