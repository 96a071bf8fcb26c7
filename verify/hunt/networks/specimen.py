"""A network as a value, which is cheap to copy, change and compare."""

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from functools import lru_cache
from itertools import chain
from operator import itemgetter
from random import Random
from typing import Any, NamedTuple, TypeVar

from ....model import Affine, InputError, Interval, Network, Node, Objective, Rational, columns_of
from ....model.numbers import simplest

ZERO = Affine(0)
UNIT_RANGE = (Fraction(0), Fraction(1))
NO_TERMINAL = 0
T = TypeVar("T")
Line = Affine | Rational


class Terms(NamedTuple):
    lower: Affine
    upper: Affine | None
    transit: int = 0
    cost: Affine = ZERO


class Arc(NamedTuple):
    """`terms` has one entry for all times, or one for each."""

    tail: int
    head: int
    terms: tuple[Terms, ...]

    def at(self, time: int) -> Terms:
        return self.terms[time % len(self.terms)]

    def with_terms(self, by_time: Iterable[Terms]) -> "Arc":
        return Arc(self.tail, self.head, steady(by_time))

    def changed(self, **fields: Any) -> "Arc":
        """Set some of its terms, for all times."""
        return self.with_terms(terms._replace(**fields) for terms in self.terms)


def arc(tail: int, head: int, upper: Line | None, cost: Line = 0, lower: Line = 0) -> Arc:
    return Arc(tail, head, _terms(lower, upper, cost))


@lru_cache(maxsize=1024, typed=True)
def _terms(*given: Line | None) -> tuple[Terms]:
    """The many arcs of a large network share a few."""
    lower, upper, cost = (x if x is None or isinstance(x, Affine) else Affine(x) for x in given)
    return (Terms(lower or ZERO, upper, 0, cost or ZERO),)


class Specimen(NamedTuple):
    """Nodes are whole numbers from 1, as DIMACS has them.

    Under min-cost both terminals are `NO_TERMINAL`. `node_data` has each node with a supply or a
    capacity, in order, with one entry for all times or one for each.
    """

    source: int
    sink: int
    arcs: tuple[Arc, ...]
    objective: Objective = "max"
    span: Interval | None = None
    horizon: int | None = None
    node_data: tuple[tuple[int, tuple[Node, ...]], ...] = ()

    @classmethod
    def of(cls, network: Network) -> "Specimen":
        """Keep the nodes' names if they are 1 to n, and number them so if not."""
        if columns_of(network).nonlinear:
            raise InputError("a hunt takes only affine bounds. Give one value with --lambda X.")
        names = [str(node) for node in network.nodes]
        if set(names) != {str(number + 1) for number in range(len(names))}:
            names = [str(number + 1) for number in range(len(names))]
            if network.objective != "min-cost":
                names.insert(1, names.pop())
        table = columns_of(network)
        numbers = [*[NO_TERMINAL] * table.nodes.first, *map(int, names)]
        arcs = []
        for tail, head, by_time in table:
            terms = [
                Terms(Affine(a, b), None if c is None else Affine(c, d), h, Affine(*cost or ZERO))
                for h, a, b, c, d, *cost in by_time
            ]
            arcs.append(Arc(numbers[tail], numbers[head], steady(terms)))
        span = network.lambda_range if table.has_range else None
        bare = cls(numbers[0], numbers[1], tuple(arcs), network.objective, span, network.horizon)
        whole = bare.with_node_data((numbers[v], data) for v, data in table.node_data.items())
        return whole.compacted()  # A node that has no arc and no data would leave a gap.

    def network(self) -> Network:
        network = Network(
            *self.terminals,
            objective=self.objective,
            lambda_range=self.span,
            horizon=self.horizon,
        )
        columns = columns_of(network)
        rows: dict[tuple[Terms, ...], list[Any]] = {}
        number = columns.nodes.number
        ends, firsts = [number(end) for arc in self.arcs for end in arc[:2]], []
        for position, (_, _, terms) in enumerate(self.arcs):
            if (by_time := rows.get(terms)) is None:
                each: list[Any] = [
                    (t.transit, *t.lower, *(t.upper or (None, 0)), *t.cost * self.has_costs)
                    for t in terms
                ]
                by_time = rows[terms] = each * (columns.times // len(terms))
            if len(terms) > 1:
                columns.vary(position, by_time)
            firsts.append(by_time[0])
        if firsts:
            columns.extend(ends[::2], ends[1::2], *zip(*firsts, strict=True))
        for node, data in self.node_data:
            given: dict[str, Any] = {
                key: [bound or ("-inf" if key == "supply_lower" else "inf") for bound in bounds]
                for key, bounds in zip(Node._fields, zip(*data, strict=True), strict=True)
            }
            network.set_node(node, **{k: v if len(data) > 1 else v[0] for k, v in given.items()})
        return network

    @property
    def has_costs(self) -> bool:
        return "cost" in self.objective

    @property
    def terminals(self) -> list[int]:
        return [] if self.source == NO_TERMINAL else [self.source, self.sink]

    @property
    def nodes(self) -> list[int]:
        tails, heads = map(itemgetter(0), self.arcs), map(itemgetter(1), self.arcs)
        return sorted({*self.terminals, *tails, *heads, *dict(self.node_data)})

    @property
    def inner(self) -> list[int]:
        return [node for node in self.nodes if node not in (self.source, self.sink)]

    @property
    def all_nodes(self) -> list[Node]:
        return [now for _, by_time in self.node_data for now in by_time]

    @property
    def all_terms(self) -> list[Terms]:
        return [terms for arc in self.arcs for terms in arc.terms]

    @property
    def distinct_terms(self) -> Counter[Terms]:
        """A large network has few, so what looks at each once is quick."""
        return Counter(chain.from_iterable(map(itemgetter(2), self.arcs)))

    @property
    def each_once(self) -> "Specimen":
        """The same numbers with fewer repeats, for looking at them quickly."""
        return self.with_arcs([Arc(0, 0, tuple(self.distinct_terms))])

    @property
    def amounts(self) -> list[Rational]:
        """The constant and the slope of every finite bound, of the arcs and then of the nodes."""
        of_arcs = [x for terms in self.all_terms for x in (*terms.lower, *(terms.upper or ()))]
        return of_arcs + [x for now in self.all_nodes for bound in now for x in bound or ()]

    @property
    def costs(self) -> list[Rational]:
        return [x for terms in self.all_terms for x in terms.cost] if self.has_costs else []

    @property
    def numbers(self) -> list[Rational]:
        return self.amounts + self.costs

    def side(self, arc: Arc) -> int:
        """Return 1 if it leaves the source, -1 if it enters the sink, and 0 if both or neither."""
        return (arc.tail == self.source) - (arc.head == self.sink)

    def search_tree(self, root: int, near: int) -> dict[int, int]:
        """Return the arc by which a search finds each node, going forward (0) or backward (1)."""
        onward: dict[int, list[tuple[int, int]]] = {}
        for position, (tail, head, _) in enumerate(self.arcs):
            onward.setdefault((tail, head)[near], []).append(((head, tail)[near], position))
        found, queue = {root: -1}, [root]
        for node in queue:
            for other, position in onward.get(node, ()):
                if other not in found:
                    found[other] = position
                    queue.append(other)
        return found

    def with_numbers(self, numbers: Iterable[Rational]) -> "Specimen":
        """The inverse of `numbers`."""
        given = map(simplest, numbers)

        def line() -> Affine:
            return Affine(next(given), next(given))

        bounds = iter([(line(), terms.upper and line()) for terms in self.all_terms])
        changed = self.with_nodes(lambda now: Node(*(bound and line() for bound in now)))
        return changed.with_terms(
            lambda terms: Terms(*next(bounds), terms.transit, line() if self.has_costs else ZERO)
        )

    def with_lines(self, change: Callable[[Affine], Affine]) -> "Specimen":
        """Change every finite bound, cost and supply."""
        new = {
            t: Terms(change(t.lower), t.upper and change(t.upper), t.transit, change(t.cost))
            for t in self.distinct_terms
        }
        changed = self.with_nodes(lambda now: Node(*(bound and change(bound) for bound in now)))
        return changed.with_terms(new.__getitem__)

    def with_nodes(self, change: Callable[[Node], Node]) -> "Specimen":
        return self.with_node_data((v, [*map(change, data)]) for v, data in self.node_data)

    def with_node_data(self, entries: Iterable[tuple[int, Sequence[Node]]]) -> "Specimen":
        """Entries for one node add up."""
        data: dict[int, Sequence[Node]] = {}
        for node, by_time in entries:
            data[node] = _together(data[node], by_time) if node in data else by_time
        kept = ((v, steady(data[v])) for v in sorted(data) if set(data[v]) != {Node()})
        return self._replace(node_data=tuple(kept))

    def with_supplies(self, supplies: Iterable[tuple[int, *tuple[Affine, ...]]]) -> "Specimen":
        """Add to each node's supply one line for all times, or one for each. The terminals go."""
        added = ((node, [Node(x, x) for x in by_time]) for node, *by_time in supplies)
        bare = self._replace(source=NO_TERMINAL, sink=NO_TERMINAL)
        return bare.with_node_data([*self.node_data, *added])

    def at_times(self, times: slice) -> "Specimen":
        """Keep these entries of all that changes with time."""
        arcs = (arc.with_terms(arc.terms[times] or arc.terms) for arc in self.arcs)
        return self.with_arcs(arcs).with_node_data((v, d[times] or d) for v, d in self.node_data)

    def with_terms(self, change: Callable[[Terms], Terms]) -> "Specimen":
        return self.with_arcs(arc.with_terms(map(change, arc.terms)) for arc in self.arcs)

    def with_arcs(self, arcs: Iterable[Arc]) -> "Specimen":
        return self._replace(arcs=tuple(arcs))

    def renamed(self, name: dict[int, int]) -> "Specimen":
        arcs = (Arc(name.get(a.tail, a.tail), name.get(a.head, a.head), a.terms) for a in self.arcs)
        source, sink = (name.get(node, node) for node in (self.source, self.sink))
        data = ((name.get(node, node), by_time) for node, by_time in self.node_data)
        return self._replace(source=source, sink=sink, arcs=tuple(arcs)).with_node_data(data)

    def compacted(self) -> "Specimen":
        """Close the gaps in the numbering, and keep its order."""
        return self._numbered(self.nodes)

    def shuffled(self, generator: Random) -> "Specimen":
        """Return the same network with its arcs and its inner nodes in another order."""
        names = dict(zip(self.inner, generator.sample(self.inner, len(self.inner)), strict=True))
        return self.with_arcs(generator.sample(self.arcs, len(self.arcs))).renamed(names)

    def in_usual_order(self) -> "Specimen":
        """Number the source first and the sink last."""
        return self._numbered([*self.terminals[:1], *self.inner, *self.terminals[1:]])

    def _numbered(self, order: list[int]) -> "Specimen":
        moved = {node: number for number, node in enumerate(order, 1) if node != number}
        return self.renamed(moved) if moved else self


def _together(first: Sequence[Node], second: Sequence[Node]) -> list[Node]:
    """Add the supplies, and the capacities of those that have one."""

    def total(a: Affine | None, b: Affine | None) -> Affine | None:
        return a and b and Affine(a.constant + b.constant, a.slope + b.slope)

    times = range(max(len(first), len(second)))
    return [
        Node(total(a[0], b[0]), total(a[1], b[1]), total(a[2], b[2]) or a[2] or b[2])
        for a, b in ((first[time % len(first)], second[time % len(second)]) for time in times)
    ]


def finite_ends(span: Interval | None) -> list[Fraction]:
    """With no finite end, 0 stands in."""
    return [Fraction(end) for end in span or () if not isinstance(end, float)] or [Fraction(0)]


def largest(numbers: Iterable[Rational]) -> Rational:
    """Return the greatest size of any, or 0."""
    return max((max(x, -x) for x in numbers), default=0)


def steady(terms: Iterable[T]) -> tuple[T, ...]:
    by_time = tuple(terms)
    return by_time[:1] if len(by_time) > 1 and len(set(by_time)) == 1 else by_time
