"""Confirm an explanation on the checker's own unrolling, with no code of the solvers'.

The routes are added up to a flow, which must keep within the bounds and have the answer's value.
A cut is optimal, and proves that flow so, exactly when the flow is at the limiting bound on each
link across it. So a place on the source's side needs another there, if a link between them is not
at that bound. With costs, the checker must accept the flow and its prices.
"""

import math
from collections import defaultdict
from collections.abc import Iterable, Sequence
from fractions import Fraction
from itertools import chain, compress
from operator import le
from typing import Any

from ...model import (
    Answer,
    Columns,
    Network,
    ProofError,
    Rational,
    columns_of,
    proof_of,
    ratio_text,
    simplest,
    text,
)
from ...solvers import check_time
from ...solvers.explaining import Crossings, Cuts, Findings
from ...verify.checker import check
from ...verify.checker.core.unrolled import SINK, SOURCE, Unrolled
from ...verify.crosscheck.measures import reduced_costs, unrolled_at


def confirm(network: Network, answer: Answer, at: Fraction, found: Findings, most: int) -> None:
    """Return, or raise `ProofError`."""
    unrolled, table, unit = unrolled_at(network, at), columns_of(network), found.optimum.unit
    lower, upper = _scaled(unrolled.links.columns[2:], at, unit)
    if upper != found.optimum.upper:
        upper = [math.inf if bound is None else bound for bound in upper]
        _require(upper == found.optimum.upper, "a bound is not the network's")
    _require(lower == found.optimum.lower, "a bound is not the network's")
    amounts, sent, taken = _added_up(unrolled, found)
    if table.dynamic:
        times = table.times
        slots = [arc * times + time for arc, time in zip(found.arcs, found.times, strict=True)]
        timely = set(found.times).issubset(range(times))
        _require(timely and slots == unrolled.slots, "a link has the wrong arc or time")
    if table.has_costs:
        words = {amount: ratio_text(amount, unit) for amount in set(amounts)}
        flow = _by_arc(table, found, [*map(words.__getitem__, amounts)])[: len(table)]
        point = {"lambda": text(at), "value": text(answer.value(at)), "flow": flow}
        point |= proof_of(answer).written_dual(at)
        check(network, answer.to_dict() | {"at": [point]})
        [costs] = _scaled(unrolled.costs, at, found.cost_unit)
    else:
        _require(
            not any(sent[SINK + 1 :] + taken[SINK + 1 :]), "a path starts or ends at an inner node"
        )
        within = all(map(le, lower, amounts)) and all(map(le, amounts, upper))
        _require(within, "its flow breaks a bound")
        value = Fraction(sent[SOURCE] - taken[SOURCE], unit)
        _require(value == answer.value(at), f"its flow has the value {text(value)}")
        costs = [0] * len(amounts)
    for steps in found.cycles.steps:
        gains = sum(costs[step] if step >= 0 else -costs[~step] for step in steps) < 0
        held = any(amounts[s] == lower[s] if s >= 0 else amounts[~s] == upper[~s] for s in steps)
        _require(gains or held, "nothing forces one of its cycles")
    if network.objective == "min-cost":
        reduced = reduced_costs(unrolled, costs, point["prices"], found.cost_unit)
        _require(reduced == found.optimum.reduced_costs, "a bound's price is not the dual's")
    else:
        assert found.cuts
        blocks = _Blocks(unrolled, found.cuts, amounts, lower, upper)
        blocks.confirm_sides(
            most, 2 + (len(table.names) - 2) * table.times, entrances=bool(table.node_data)
        )
        blocks.confirm_crossings(found.cuts.leaving, found.arcs, 1, dynamic=table.dynamic)
        blocks.confirm_crossings(found.cuts.entering, found.arcs, -1, dynamic=table.dynamic)


def _require(holds: object, otherwise: str) -> None:
    if not holds:
        raise ProofError(f"the explanation is wrong: {otherwise}.")


def _scaled(columns: Sequence[Sequence[Any]], at: Fraction, unit: Rational) -> list[list[Any]]:
    """Each pair of columns is constants, of which None is infinite, and slopes."""
    lam = simplest(at * unit)
    return [
        [*constants]
        if unit == 1 and not (lam and any(slopes))
        else [
            c if c is None else c * unit + s * lam for c, s in zip(constants, slopes, strict=True)
        ]
        for constants, slopes in zip(columns[::2], columns[1::2], strict=True)
    ]


def _by_arc(table: Columns, found: Findings, by_link: list[Any]) -> list[Any]:
    """Arrange a value for each link as a proof does."""
    if not table.dynamic:
        return by_link
    rows = [["0"] * table.times for _ in range(len(table) + len(found.of_nodes))]
    for arc, time, value in zip(found.arcs, found.times, by_link, strict=True):
        rows[arc][time] = value
    return rows


def _added_up(unrolled: Unrolled, found: Findings) -> tuple[list[int], list[int], list[int]]:
    """Return each link's amount, and how much the paths start with and end with at each place."""
    tails, heads = map(list, unrolled.links.columns[:2])
    starts, ends, sums = tails + heads[::-1], heads + tails[::-1], [0] * (2 * len(tails))
    sent, taken = [0] * unrolled.place_count, [0] * unrolled.place_count
    for walks, closed in ((found.paths, False), (found.cycles, True)):
        _require(all(walks.steps) and min(walks.amounts, default=1) > 0, "a route is empty")
        for steps, amount in zip(*walks, strict=True):
            place = first = starts[steps[0]]
            for step in steps:
                if starts[step] != place:
                    _require(False, "a route has a gap")
                place = ends[step]
                sums[step] += amount
            if (place == first) != closed:
                _require(False, "a route ends in the wrong place")
            if not closed:
                sent[first] += amount
                taken[place] += amount
    # With this, the balances at the places put the paths' ends where they belong.
    _require(not any(compress(sent, taken)), "a path starts where another ends")
    along, against = sums[: len(tails)], sums[: len(tails) - 1 : -1]
    if any(against):
        along = [a - b for a, b in zip(along, against, strict=True)]
    return along, sent, taken


def _reach(start: Iterable[int], *graphs: Any, least: int = 0) -> set[int]:
    """Return all that the start leads to through numbers from `least` up."""
    seen = set(start)
    for member in (queue := [*seen]):
        for graph in graphs:
            for other in graph[member]:
                if other not in seen and other >= least:
                    seen.add(other)
                    queue.append(other)
    return seen


def _count_reached(start: set[int], graph: Sequence[Iterable[int]]) -> int:
    """For the whole network, flags are faster than the set of `_reach`."""
    unseen, queue = [True] * len(graph), [*start]
    for place in start:
        unseen[place] = False
    for place in queue:
        for other in graph[place]:
            if unseen[other]:
                unseen[other] = False
                queue.append(other)
    return len(queue)


class _Blocks:
    """Once it is made, the optimal cuts are the unions of blocks that hold all that they need.

    Each has the first block and lacks the last, and no block needs a later one.
    """

    def __init__(
        self, unrolled: Unrolled, cuts: Cuts, amounts: list[int], lower: list[Any], upper: list[Any]
    ) -> None:
        self._cuts, self._last = cuts, len(cuts.blocks) - 1
        members = [unrolled.read_places(block, "a block") for block in cuts.blocks]
        block = [-1] * unrolled.place_count
        for k, places in enumerate(members):
            for place in places:
                block[place] = k
        _require(sum(map(len, cuts.blocks)) == len(block) - block.count(-1), "blocks overlap")
        _require((block[SOURCE], block[SINK]) == (0, self._last), "a terminal is misplaced")
        last = self._last
        # The first block need only be reached from the source, and the last reach the sink.
        onward: list[Any] = [[] if k < last else () for k in block]
        back: list[Any] = [[] if k else () for k in block]
        self._needs: list[set[int]] = [set() for _ in members]
        self._between = defaultdict[tuple[int, int], list[int]](list)
        needs, between = self._needs, self._between
        if unrolled.sign < 0:
            lower, upper = upper, lower
        rows = zip(
            range(len(amounts)), *unrolled.links.columns[:2], amounts, lower, upper, strict=True
        )
        for link, tail, head, amount, if_leaving, if_entering in rows:
            a, b = block[tail], block[head]
            if a != b:
                between[a, b].append(link)
                if amount != if_leaving:
                    needs[a].add(b)
                if amount != if_entering:
                    needs[b].add(a)
                continue
            if a < last:
                if amount != if_leaving:
                    onward[tail].append(head)
                if amount != if_entering:
                    onward[head].append(tail)
            if a:
                if amount != if_leaving:
                    back[head].append(tail)
                if amount != if_entering:
                    back[tail].append(head)
        _require(all(min(pair) >= 0 for pair in between), "a place is in no block")
        in_order = all(max(needed, default=0) <= k for k, needed in enumerate(self._needs))
        _require(in_order, "a block needs a later one")
        roots = [min(places) for places in members[1:-1]]
        for terminal, graph, spanned in ((SOURCE, onward, members[:-1]), (SINK, back, members[1:])):
            whole = _count_reached({terminal, *roots}, graph) == sum(map(len, spanned))
            _require(whole, "an optimal cut splits a block")

    def confirm_sides(self, most: int, places: int, *, entrances: bool) -> None:
        blocks = self._cuts.blocks
        counts = [*map(len, map(own_places, blocks) if entrances else blocks)]
        _require(sum(counts) == places, "a node is in no block")
        named = frozenset(k for k in range(1, self._last) if counts[k])
        sides = set(map(frozenset, self._cuts.sides))
        _require(len(sides) == len(self._cuts.sides), "a cut is listed twice")

        def closed(side: Iterable[int]) -> frozenset[int]:
            check_time()
            return named & _reach(side, self._needs)

        _require(all(closed(side) == side for side in sides), "a cut is not optimal")
        if len(sides) <= most:  # Any other would grow from the least, a block at a time.
            grown = (closed([*side, k]) for side in sides for k in named - side)
            _require(sides.issuperset(chain([frozenset[int]()], grown)), "a cut is missing")

    def confirm_crossings(
        self, claimed: Crossings, arcs: Sequence[int], way: int, *, dynamic: bool
    ) -> None:
        last, needs = self._last, self._needs
        between = self._between if way > 0 else {(b, a): k for (a, b), k in self._between.items()}
        crossing = {
            (a, b): links
            for (a, b), links in between.items()
            if a < b
            or (a < last and b > 0 and b not in needs[a] and b not in _reach([a], needs, least=b))
        }
        sometimes = sorted(chain.from_iterable(crossing.values()))
        _require(claimed.sometimes == sometimes, "the arcs in some cut differ")
        always = crossing.get((0, last), [])
        every = {arcs[link] for link in always}
        # An arc is in every cut if the source would need the sink, were the arc no limit at all.
        by_arc = defaultdict[int, list[tuple[int, int]]](list)
        for pair, links in crossing.items() if dynamic else ():
            for link in links:
                by_arc[arcs[link]].append(pair)
        for arc, pairs in by_arc.items():
            if arc not in every and min(pairs)[0] == 0 and any(b == last for _, b in pairs):
                lifted = defaultdict[int, list[int]](list)
                for a, b in pairs:
                    lifted[a].append(b)
                every |= {arc} if last in _reach([0], needs, lifted) else set()
        _require((claimed.always, claimed.arcs) == (always, every), "the arcs in every cut differ")


def own_places(block: list[Any]) -> list[Any]:
    """Leave out the entrances of nodes with a capacity."""
    return [v for v in block if type(v[0] if type(v) is list else v) is not dict]
