"""Is a flow that is affine in λ optimal on a whole interval?

Bounds and amounts are lines, so each condition is a line that must not be negative, and the ends
of the interval decide it; an infinite end by the slope. A feasible flow is optimal if its value is
the proved one. This shares nothing with the code that finds flows.
"""

import math
from collections import defaultdict
from collections.abc import Callable, Iterator
from fractions import Fraction
from functools import cache
from itertools import pairwise
from typing import Any, NamedTuple

from ..model import (
    Affine,
    Answer,
    Interval,
    Network,
    Node,
    arc_text,
    columns_of,
    has_optimum,
    printable,
    text,
)
from ..model.nonlinear.polynomials import Polynomial, evaluate, plus, times
from ..solvers import check_time

_ZERO = Affine(0)


class Fault(NamedTuple):
    """`feasible` says that the flow keeps every bound, and is only not the best."""

    at: Fraction
    words: str
    feasible: bool = False


class _Limited(NamedTuple):
    """An amount with its bounds. `place` is its kind, its arc or node, and its time."""

    place: tuple[str, int, int]
    amount: Affine
    lower: Affine | None
    upper: Affine | None


def fault_in(network: Network, answer: Answer, span: Interval, flow: list[Any]) -> Fault | None:
    """`answer` has passed the checker. `flow` has a line by arc, or by arc and time."""
    rows = as_rows(network, flow)
    for limited in _conditions(network, rows):
        for sign, bound in ((1, limited.lower), (-1, limited.upper)):
            if bound is None or bound == limited.amount:
                continue
            slack = _sum(_ZERO, _sum(limited.amount, bound, -1), sign)
            if (at := _negative_at(slack, span)) is not None:
                return Fault(at, _breach(network, limited, bound, at))
    size, cost = _size_and_cost(network, rows)
    return _shortfall(answer, span, size, cost if columns_of(network).has_costs else size)


def as_rows(network: Network, flow: list[Any]) -> list[list[Any]]:
    """Return a flow by arc and time. A static network has the one time 0."""
    return flow if network.horizon is not None else [[amount] for amount in flow]


def each_amount(function: Callable[..., Any], *flows: list[Any]) -> list[Any]:
    """Apply it to the entries of flows by arc, or by arc and time. Most entries are alike."""
    once = cache(function)
    rows = zip(*flows, strict=True)
    return [[*map(once, *row)] if isinstance(row[0], list) else once(*row) for row in rows]


def finite_part(span: Interval, width: int) -> tuple[Fraction, Fraction]:
    """Return the span, or if it has no end, a part of it of this width."""
    low, high = span
    if isinstance(low, float):
        low = Fraction(-1) if isinstance(high, float) else high - width
    return low, low + width if isinstance(high, float) else high


def _conditions(network: Network, rows: list[list[Affine]]) -> Iterator[_Limited]:
    table = columns_of(network)
    sent, got = (defaultdict[tuple[int, int], Affine](lambda: _ZERO) for _ in range(2))
    for arc, ((tail, head, by_time), row) in enumerate(zip(table, rows, strict=True)):
        check_time()
        for time, (terms, line) in enumerate(zip(by_time, row, strict=True)):
            if (arrival := time + terms[0]) >= table.times:
                yield _Limited(("late", arc, time), line, _ZERO, _ZERO)
                continue
            upper = None if terms[3] is None else Affine(terms[3], terms[4])
            yield _Limited(("arc", arc, time), line, Affine(terms[1], terms[2]), upper)
            if any(line):
                sent[tail, time] = _sum(sent[tail, time], line)
                got[head, arrival] = _sum(got[head, arrival], line)
    with_data = ((node, time) for node in table.node_data for time in range(table.times))
    for node, time in sorted({*sent, *got, *with_data}):
        if node > 1:  # The numbers 0 and 1 are the terminals, or no nodes.
            data = table.node_data[node][time] if node in table.node_data else Node()
            net = _sum(sent[node, time], got[node, time], -1)
            yield _Limited(("balance", node, time), net, data.supply_lower, data.supply_upper)
            yield _Limited(("inflow", node, time), got[node, time], None, data.capacity)


def _size_and_cost(network: Network, rows: list[list[Affine]]) -> tuple[Polynomial, Polynomial]:
    size: Polynomial = ()
    cost: Polynomial = ()
    for (tail, head, by_time), row in zip(columns_of(network), rows, strict=True):
        for terms, line in zip(by_time, row, strict=True):
            if any(line) and (tail == 0) != (head == 0):
                size = plus(size, line, 1 if tail == 0 else -1)
            if any(line) and any(terms[5:]):
                cost = plus(cost, times(line, terms[5:]))
    return size, cost


def _shortfall(answer: Answer, span: Interval, size: Polynomial, value: Polynomial) -> Fault | None:
    """Two polynomials of degree 2 at most that agree at three points of a piece are the same."""
    low, high = span
    ends = [end for end in (*(answer.bounded or ()), *answer.breakpoints) if low < end < high]
    parts = (finite_part(part, 2) for part in pairwise([low, *sorted(ends), high]))
    for at in (at for start, end in parts for at in (start, end, (start + end) / 2)):
        if not has_optimum(answer, at):
            return Fault(at, "there is no optimum, since the problem is unbounded")
        if answer.amount not in (None, found := evaluate(size, at)):
            best = text(answer.amount or 0)
            return Fault(at, f"its amount is {text(found)}, and the greatest {best}", True)
        if (found := evaluate(value, at)) != answer.value(at):
            best = text(answer.value(at))
            return Fault(at, f"its value is {text(found)}, and the optimum {best}", True)
    return None


def _negative_at(line: Affine, span: Interval) -> Fraction | None:
    """Return a λ of the span at which the line is below 0, if there is one."""
    if not line.slope and line.constant >= 0:
        return None
    for end in span:
        if isinstance(end, Fraction) and line.at(end) < 0:
            return end
    if not line.slope:
        return Fraction(0)
    root = Fraction(-line.constant, line.slope)
    if line.slope < 0 and span[1] == math.inf:
        return Fraction(math.floor(root) + 1)
    return Fraction(math.ceil(root) - 1) if line.slope > 0 and span[0] == -math.inf else None


def _sum(first: Affine, second: Affine, sign: int = 1) -> Affine:
    return Affine(first.constant + sign * second.constant, first.slope + sign * second.slope)


def _breach(network: Network, limited: _Limited, bound: Affine, at: Fraction) -> str:
    table, (kind, number, time) = columns_of(network), limited.place
    amount, allowed = limited.amount.at(at), bound.at(at)
    if kind in ("arc", "late"):
        ends = table.names[table.tails[number]], table.names[table.heads[number]]
        carries = (
            f"{arc_text(number, *ends, time if table.dynamic else None)} carries {text(amount)}"
        )
        if kind == "late":
            return f"{carries}, which would arrive after the horizon"
        how = "below its lower" if amount < allowed else "above its upper"
        return f"{carries}, {how} bound {text(allowed)}"
    node = f"node {printable(table.names[number])}" + f" at time {time}" * table.dynamic
    if kind == "inflow":
        return f"{node} gets {text(amount)}, above its capacity {text(allowed)}"
    how = "" if limited.lower == limited.upper else "at least " if amount < allowed else "at most "
    return f"{node} has the net outflow {text(amount)}, which must be {how}{text(allowed)}"
