"""Confirmed findings in the user's terms. docs/explain.md says what each means."""

from bisect import bisect_left
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from fractions import Fraction
from functools import cache, cached_property
from itertools import compress, count, groupby, repeat
from operator import attrgetter, itemgetter
from typing import Any, Literal, NamedTuple, TypeAlias, TypeVar

from ...model import Answer, Network, columns_of, counted, text
from ...model.collector import collector_paused
from ...solvers.explaining import Crossings, Findings, Walks
from .confirming import own_places

BoundName: TypeAlias = Literal["lower", "upper", "capacity", "supply_lower", "supply_upper"]
Record = TypeVar("Record", bound=tuple[Any, ...])


class Route(NamedTuple):
    """A positive amount that goes from `start` to `end`. `times` are those of departure, if any.

    `backward` has the indices into `arcs` at which it goes against the arc, as negative flow.
    """

    amount: Fraction
    start: Hashable
    end: Hashable
    arcs: tuple[int, ...]
    times: tuple[int, ...] = ()
    backward: tuple[int, ...] = ()


class Limit(NamedTuple):
    """A bound of an arc, or else of a node, that counts in some optimal cut, or `always` in each.

    In a dynamic network it does so at `times`, over which `value` is the sum, and at each of
    `always_times` in every cut.
    """

    arc: int | None
    node: Hashable
    bound: BoundName
    value: Fraction
    always: bool
    times: tuple[int, ...] = ()
    always_times: tuple[int, ...] = ()


class Price(NamedTuple):
    """Loosening this bound saves at most `price` a unit, and tightening it costs at least that."""

    arc: int | None
    node: Hashable
    bound: BoundName
    value: Fraction
    price: Fraction
    time: int | None = None


class Explanation:
    """What `explain` returns. With no optimum, the lists are empty and `reasons` say why."""

    def __init__(
        self, network: Network, answer: Answer, at: Fraction, found: Findings | None, most: int
    ) -> None:
        self.network, self.at, self.status = network, at, answer.status
        self.value = answer.value(at) if found else None
        self.amount, self.reasons = answer.amount, () if found else answer.reasons
        # The network may gain arcs later.
        self._own, self._dynamic = network.arc_count, network.horizon is not None
        self._found, self._cuts = found, found.cuts if found else None
        self._sides = self._cuts.sides[:most] if self._cuts else []
        self.complete = not self._cuts or len(self._cuts.sides) <= most
        self.always: list[int] = []
        self.sometimes: list[int] = []
        if found and self._cuts:
            leaving = self._cuts.leaving
            arcs = leaving.sometimes  # They rise, and the nodes' come last.
            if self._dynamic:
                arcs = [*dict.fromkeys(map(found.arcs.__getitem__, arcs))]
            self.sometimes = arcs[: bisect_left(arcs, self._own)]
            self.always = [*filter(leaving.arcs.__contains__, self.sometimes)]

    def __repr__(self) -> str:
        if self.value is None:
            return f"<Explanation: {self.status}>"
        cuts = f"{'more than ' * (not self.complete)}{counted(self.cut_count, 'optimal cut')}"
        return f"<Explanation: value {text(self.value)}{f', {cuts}' * bool(self._cuts)}>"

    @property
    def cut_count(self) -> int:
        """How many cuts are listed."""
        return len(self._sides)

    @cached_property
    def cuts(self) -> list[frozenset[Hashable]]:
        """Source sides as `Answer.cut` gives them, the least first."""
        table = columns_of(self.network)
        names, numbers = table.names, table.numbers

        def places(block: list[Any]) -> Iterator[Hashable]:
            for place in block:
                if isinstance(place, list):
                    yield names[numbers[place[0]]], place[1]
                else:
                    yield from ((names[0], time) for time in range(table.times))

        def nodes(block: list[Any]) -> Iterator[Hashable]:
            return map(names.__getitem__, map(numbers.__getitem__, block))

        named = places if self._dynamic else nodes
        least = frozenset(named(self.least_side()))
        return [least.union(named(more)) for more in self.additions()]

    def least_side(self) -> list[Any]:
        """Return the least source side, as an answer file writes it."""
        return self._block(0) if self._cuts else []

    def additions(self) -> Iterator[list[Any]]:
        """Yield what each source side has beyond the least, as an answer file writes it."""
        for side in self._sides:
            yield [place for number in sorted(side) for place in self._block(number)]

    def _block(self, number: int) -> list[Any]:
        assert self._found
        assert self._cuts
        block = self._cuts.blocks[number]
        return own_places(block) if self._found.of_nodes else block

    @cached_property
    def paths(self) -> list[Route]:
        """From the source to the sink, or back if the value is negative, or supply to demand."""
        return self._routes(self._found.paths) if self._found else []

    @cached_property
    def cycles(self) -> list[Route]:
        """Each has an arc whose bound allows no less, or a negative cost."""
        return self._routes(self._found.cycles) if self._found else []

    @cached_property
    def _exact(self) -> Callable[[int], Fraction]:
        assert self._found
        unit = self._found.optimum.unit
        return cache(lambda amount: Fraction(amount, unit))

    @collector_paused()
    def _routes(self, walks: Walks) -> list[Route]:
        """Each field is made as a column, since there may be as many routes as arcs."""
        assert self._found
        if not (arcs := walks.steps):
            return []
        found, table, own = self._found, columns_of(self.network), self._own
        arc_of, time_of, names = found.arcs, found.times, table.names
        if found.of_nodes:
            arcs = [tuple([k for k in steps if k < 0 or arc_of[k] < own]) for steps in arcs]
        backward = times = [tuple[int, ...]()] * len(arcs)
        if min(found.optimum.amounts) < 0:
            backward = [tuple([k for k, step in enumerate(steps) if step < 0]) for steps in arcs]
            arcs = [tuple([max(step, ~step) for step in steps]) for steps in arcs]
        if self._dynamic:
            times, arcs = _looked_up(arcs, time_of), _looked_up(arcs, arc_of)
        tails, heads = table.tails, table.heads

        def start(k: int) -> Hashable:
            return names[(heads if 0 in backward[k] else tails)[arcs[k][0]]]

        def end(k: int) -> Hashable:
            return names[(tails if len(arcs[k]) - 1 in backward[k] else heads)[arcs[k][-1]]]

        numbers = range(len(arcs))
        alike = walks is found.paths and not found.of_nodes  # From one terminal to the other.
        starts, ends = (repeat(at(0)) if alike else map(at, numbers) for at in (start, end))
        amounts = map(self._exact, walks.amounts)
        routes = _records(Route, zip(amounts, starts, ends, arcs, times, backward, strict=False))
        order = sorted(numbers, key=walks.amounts.__getitem__, reverse=True)
        return [routes[k] for k in order]

    @cached_property
    @collector_paused()
    def limits(self) -> list[Limit]:
        """The bottleneck, with those in every cut first. Lower bounds of 0 are left out."""
        if not self._cuts:
            return []
        ways = self._cuts.leaving, self._cuts.entering
        at_upper, at_lower = ways[::-1] if self.network.objective == "min" else ways
        rows = self._limits(at_upper, "upper") + self._limits(at_lower, "lower")
        return sorted(_records(Limit, rows), key=attrgetter("always"), reverse=True)

    def _limits(self, crossings: Crossings, bound: BoundName) -> list[tuple[Any, ...]]:
        assert self._found
        found, exact, every = self._found, self._exact, crossings.arcs
        bounds = found.optimum.lower if bound == "lower" else found.optimum.upper
        if not self._dynamic:  # Each arc is one link.
            return [
                (arc, None, bound, exact(bounds[arc]), arc in every, (), ())
                if arc < self._own
                else (*self._owner(arc, bound), exact(bounds[arc]), arc in every, (), ())
                for arc in crossings.sometimes
                if bound == "upper" or bounds[arc]
            ]
        rows, always = [], set(crossings.always)
        for arc, group in groupby(crossings.sometimes, found.arcs.__getitem__):
            links = list(group)
            values = [*map(bounds.__getitem__, links)]
            if bound == "upper" or any(values):
                times = tuple(map(found.times.__getitem__, links))
                sure = tuple(compress(times, map(always.__contains__, links)))
                rows.append(
                    (*self._owner(arc, bound), exact(sum(values)), arc in every, times, sure)
                )
        return rows

    def _owner(self, arc: int, bound: BoundName) -> tuple[int | None, Hashable, BoundName]:
        assert self._found
        if arc < self._own:
            return arc, None, bound
        node, kind = self._found.of_nodes[arc - self._own]
        if kind == "inflow":
            return None, node, "capacity"
        return None, node, "supply_lower" if bound == "lower" else "supply_upper"

    @cached_property
    def prices(self) -> list[Price]:
        """Under min-cost, the bounds that have a price, the dearest first.

        Lower bounds of 0 on arcs are left out, and so are supplies that have no range.
        """
        if not (found := self._found) or self._cuts:
            return []
        optimum, reduced = found.optimum, found.optimum.reduced_costs
        of_nodes = enumerate(found.of_nodes, self._own)
        supplies = {arc for arc, (_, kind) in of_nodes if kind == "supply"}
        links = [
            link
            for link in compress(count(), reduced)
            if reduced[link] < 0 or optimum.lower[link] or found.arcs[link] in supplies
        ]
        prices = []
        for link in sorted(links, key=lambda link: -abs(reduced[link])):
            arc, time, at_lower = found.arcs[link], found.times[link], reduced[link] > 0
            owner = self._owner(arc, "lower" if at_lower else "upper")
            if arc in supplies and len(set(self.network.node(owner[1], time)[:2])) == 1:
                continue
            value = self._exact((optimum.lower if at_lower else optimum.upper)[link])
            price = Fraction(abs(reduced[link]), found.cost_unit)
            prices.append(Price(*owner, value, price, time if self._dynamic else None))
        return prices

    @cached_property
    def departures(self) -> dict[str, list[tuple[int, int]]]:
        """The (arc, time) pairs that leave every optimal cut, and those that leave some."""
        if not (found := self._found) or not self._cuts:
            return {"always": [], "sometimes": []}
        leaving = self._cuts.leaving
        return {
            key: [(found.arcs[k], found.times[k]) for k in links if found.arcs[k] < self._own]
            for key, links in (("always", leaving.always), ("sometimes", leaving.sometimes))
        }

    def to_dict(self) -> dict[str, Any]:
        """Return what `--json` prints."""
        least = self.least_side()
        numbers = {"lambda": self.at, "value": self.value, "amount": self.amount}
        document: dict[str, Any] = {
            "status": self.status,
            **{key: text(number) for key, number in numbers.items() if number is not None},
            "reasons": [*self.reasons],
            "cuts": [least + more for more in self.additions()],
            "complete": self.complete,
            "always": self.always,
            "sometimes": self.sometimes,
        }
        if self._dynamic:
            document["departures"] = {k: [*map(list, v)] for k, v in self.departures.items()}
        return document | {
            "limits": [*map(self._written_limit, self.limits)],
            "prices": [*map(self._written_price, self.prices)],
            "paths": [*map(self._written_route, self.paths)],
            "cycles": [*map(self._written_route, self.cycles)],
        }

    def _written_route(self, route: Route) -> dict[str, Any]:
        amount, start, end, arcs, times, backward = route
        written = {"amount": text(amount), "from": str(start), "to": str(end), "arcs": [*arcs]}
        if times:
            written["times"] = [*times]
        if backward:
            written["backward"] = [*backward]
        return written

    def _written_limit(self, limit: Limit) -> dict[str, Any]:
        written = _written_bound(limit) | {"always": limit.always}
        if self._dynamic:
            written |= {"times": [*limit.times], "always_times": [*limit.always_times]}
        return written

    def _written_price(self, price: Price) -> dict[str, Any]:
        when = {"time": price.time} if self._dynamic else {}
        return _written_bound(price) | {"price": text(price.price), **when}


def _looked_up(rows: list[tuple[int, ...]], column: Sequence[int]) -> list[tuple[int, ...]]:
    return [itemgetter(*row)(column) if len(row) > 1 else (column[row[0]],) for row in rows]


def _records(kind: type[Record], rows: Iterable[tuple[Any, ...]]) -> list[Record]:
    """As `kind._make` on each row, with no call into Python for each."""
    return [*map(tuple.__new__, repeat(kind), rows)]


def _written_bound(entry: Limit | Price) -> dict[str, Any]:
    owner = {"node": str(entry.node)} if entry.arc is None else {"arc": entry.arc}
    return {**owner, "bound": entry.bound, "value": text(entry.value)}
