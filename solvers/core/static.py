"""The static network in integers, on which every algorithm runs.

A point of the range is a pair of weights (w, x), at which a bound is constant·w + slope·x.
λ = p/q is (q, p), which clears the denominator. λ = ±∞ is (0, ±1), where a "flow" is a direction:
the change in flow for each further unit of λ. So infinite ranges need no methods of their own.
"""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import count
from typing import Any, Literal, NamedTuple, cast

from ...model import Affine, End, Interval, limits
from .budget import check_time
from .residual import UNLIMITED, Residual

SOURCE, SINK = 0, 1


def weights(at: End) -> tuple[int, int]:
    if isinstance(at, float):
        return 0, 1 if at > 0 else -1
    return at.denominator, at.numerator


def weighed(line: Affine, w: int, x: int) -> int:
    """Return the value at this point of a line with whole coefficients."""
    return cast(int, line.constant * w + line.slope * x)


class Flow(NamedTuple):
    """Each arc in turn carries its amount / denominator at this λ.

    A kernel may hold the amounts in a shorter form, and make them each time that they are read.
    """

    at: End
    amounts: Iterable[int]
    denominator: int


def proportions(first: Flow, last: Flow, w: int, x: int) -> tuple[int, int, int]:
    """Return a, b and a unit > 0, for the flow that moves evenly through these two.

    At the point (w, x) it is (a·first + b·last) / unit, in the units of the bounds there.
    """
    (w_first, x_first), (w_last, x_last) = weights(first.at), weights(last.at)
    a = (w * x_last - w_last * x) * (w_first or 1) * last.denominator
    b = (w_first * x - w * x_first) * (w_last or 1) * first.denominator
    unit = (w_first * x_last - w_last * x_first) * first.denominator * last.denominator
    common = math.gcd(a, b, unit) * (1 if unit > 0 else -1)
    return a // common, b // common, unit // common


@dataclass
class StaticNetwork:
    """Arcs in columns. An infinite upper bound is `UNLIMITED`, with slope 0."""

    objective: Literal["min", "max"]
    lambda_range: Interval
    node_count: int
    tails: Sequence[int]
    heads: Sequence[int]
    lower: Sequence[int]
    lower_slope: Sequence[int]
    upper: Sequence[int]
    upper_slope: Sequence[int]
    # What the user's bounds were multiplied by.
    scale: int = field(default=1, kw_only=True)

    @property
    def columns(self) -> list[Sequence[int]]:
        return [self.tails, self.heads, self.lower, self.lower_slope, self.upper, self.upper_slope]

    @property
    def decreasing(self) -> tuple[int, int]:
        """The ends of a decreasing path. Maximum flow is minimum flow with them exchanged."""
        return (SOURCE, SINK) if self.objective == "min" else (SINK, SOURCE)

    def bounds(self, w: int, x: int) -> tuple[list[int], list[int]]:
        """Return the lower and the upper bounds at the point with these weights."""
        check_time()
        if (w, x) == (1, 0):
            return list(self.lower), list(self.upper)
        self._check_length(w)
        lower = [c * w + s * x for c, s in zip(self.lower, self.lower_slope, strict=True)]
        upper = [c * w + s * x for c, s in zip(self.upper, self.upper_slope, strict=True)]
        return lower, upper

    def bounds_on(self, arcs: Sequence[int], w: int, x: int) -> tuple[list[int], list[int]]:
        """Return the same for these arcs only."""
        check_time()
        self._check_length(w)
        lower, upper = (
            [constant[arc] * w + slope[arc] * x for arc in arcs]
            for constant, slope in ((self.lower, self.lower_slope), (self.upper, self.upper_slope))
        )
        return lower, upper

    def _check_length(self, w: int) -> None:
        digits = limits.digits_in(self.scale) * limits.digits_in(w)
        limits.LONG_WORK.check(len(self.tails) * digits // 10)  # Multiplying is the quicker work.

    def listed_bounds(self, w: int, x: int) -> tuple[list[int], list[int]]:
        """Return the same as lists of Python's integers, however the columns are held."""
        return self.bounds(w, x)

    def arc_bounds(self, arc: int) -> tuple[Affine, Affine]:
        return (
            Affine(self.lower[arc], self.lower_slope[arc]),
            Affine(self.upper[arc], self.upper_slope[arc]),
        )

    def arcs_that_may_cross(self) -> Iterator[int]:
        """Yield the arcs whose lower bound exceeds their upper bound at some λ."""
        rows = zip(self.lower, self.lower_slope, self.upper, self.upper_slope, strict=True)
        for arc, (lower, lower_slope, upper, upper_slope) in enumerate(rows):
            if (lower_slope != upper_slope or lower > upper) and upper is not UNLIMITED:
                yield arc

    def unlimited_reach(self, start: int, *, backward: bool = False) -> dict[int, int]:
        """Return the nodes that arcs with no upper bound lead to from `start`, or from to it.

        They are in breadth-first order, each with the arc that found it, and `start` with -1.
        """
        onward = defaultdict(list)
        for arc, near, far in self._unlimited_arcs(start, backward):
            onward[near].append((arc, far))
        found, queue = {start: -1}, [start]
        for node in queue:
            for arc, far in onward.get(node, ()):
                if far not in found:
                    found[far] = arc
                    queue.append(far)
        return found

    def _unlimited_arcs(self, start: int, backward: bool) -> Iterable[tuple[int, int, int]]:
        near, far = (self.heads, self.tails) if backward else (self.tails, self.heads)
        arcs = [arc for arc, bound in enumerate(self.upper) if bound is UNLIMITED]
        return [(arc, near[arc], far[arc]) for arc in arcs]

    def residual(self, forward: Sequence[int], backward: Sequence[int]) -> Residual:
        return Residual(self.node_count, self.tails, self.heads, forward, backward)

    def part(self, arcs: Sequence[int]) -> tuple[list[int], list[int], list[int]]:
        """Return the terminals and these arcs' nodes, and the tails and heads as places in that."""
        tails, heads = ([ends[arc] for arc in arcs] for ends in (self.tails, self.heads))
        place = dict(zip(dict.fromkeys([SOURCE, SINK, *tails, *heads]), count()))
        return [*place], [place[node] for node in tails], [place[node] for node in heads]

    def source_side(self, optimal: Residual) -> list[int]:
        """Return the least optimal cut, once no decreasing path is left."""
        return list(optimal.reach(SOURCE, backward=self.objective == "max"))

    def forced_and_allowed(self, nodes: Iterable[int], *, out: bool) -> tuple[Affine, Affine]:
        """Return the least that must leave the nodes and the most that can enter, or reversed."""
        inside = [not out] * self.node_count
        for node in nodes:
            inside[node] = out
        forced = forced_slope = allowed = allowed_slope = 0
        for arc, (tail, head) in enumerate(zip(self.tails, self.heads, strict=True)):
            if inside[tail] and not inside[head]:
                forced += self.lower[arc]
                forced_slope += self.lower_slope[arc]
            elif inside[head] and not inside[tail]:
                allowed += self.upper[arc]
                allowed_slope += self.upper_slope[arc]
        assert allowed is not UNLIMITED
        return Affine(forced, forced_slope), Affine(allowed, allowed_slope)

    def capacity(self, source_side: Iterable[int]) -> Affine:
        """Return the bound that a cut puts on the value, for every λ."""
        minimum = self.objective == "min"
        forced, allowed = self.forced_and_allowed(source_side, out=minimum)
        return difference(forced, allowed) if minimum else difference(allowed, forced)


def listed(column: Any) -> Sequence[int]:
    """Return Python's own integers, however the column is held."""
    return column.tolist() if hasattr(column, "tolist") else column  # type: ignore[no-any-return]


def extended(columns: Iterable[Sequence[int]], rows: Iterable[Sequence[Any]]) -> list[list[int]]:
    """Return the columns with more arcs at their end."""
    return [[*column, *more] for column, *more in zip(columns, *rows, strict=True)]


def difference(first: Affine, second: Affine) -> Affine:
    return Affine(first.constant - second.constant, first.slope - second.slope)


def net_outflow(
    node_count: int, tails: Iterable[int], heads: Iterable[int], amounts: Iterable[int]
) -> list[int]:
    """Return it by node. Arcs past the last amount carry nothing."""
    outflow = [0] * node_count
    for tail, head, amount in zip(tails, heads, amounts, strict=False):
        if amount:
            outflow[tail] += amount
            outflow[head] -= amount
    return outflow


def connected(nodes: Iterable[int], links: Iterable[tuple[int, int]]) -> Iterator[list[int]]:
    """Yield the sets of nodes that the links join, each from its first node."""
    near: dict[int, list[int]] = {node: [] for node in nodes}
    for tail, head in links:
        near[tail].append(head)
        near[head].append(tail)
    seen = set()
    for first in near:
        if first not in seen:
            seen.add(first)
            part = [first]
            for node in part:
                for other in near[node]:
                    if other not in seen:
                        seen.add(other)
                        part.append(other)
            yield part


def slack(flow: Iterable[int], lower: Sequence[int], upper: Sequence[int]) -> tuple[list[int], ...]:
    """Return how far each arc's flow can fall and how far it can rise.

    These are the forward and backward residual capacities of minimum flow.
    """
    fall = [amount - bound for amount, bound in zip(flow, lower, strict=True)]
    return fall, [bound - amount for amount, bound in zip(flow, upper, strict=True)]


def flow_in(residual: Residual, lower: Sequence[int]) -> list[int]:
    """Return the flow that a residual network of minimum flow stands for."""
    return [bound + fall for bound, fall in zip(lower, residual.capacity[::2], strict=False)]
