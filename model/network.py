"""The network: what a user asks about.

Its methods for arrays, graphs and notebooks only hand over to the folder that does the work.
"""

from collections.abc import Callable, Hashable, Iterable, Iterator
from contextlib import nullcontext
from fractions import Fraction
from functools import wraps
from typing import Any, Literal, NamedTuple, ParamSpec, TypeAlias, TypeVar, get_args

from .affine import Affine
from .bounds import Bound, simplified
from .coercion import to_affine, to_count, to_interval, to_upper
from .columns import Columns, Terms
from .errors import InputError, arc_text, counted, printable, quoted, within
from .node_data import BackwardArcs, check_node, node_fields, replaced
from .nodes import Node, Nodes
from .nonlinear.curve import Curve
from .numbers import Interval, Rational, interval_text
from .reading import Reading, accounting, leave_unused
from .symbolic import is_sympy

Objective: TypeAlias = Literal["min", "max", "min-cost", "min-cost-max"]
OBJECTIVES: tuple[Objective, ...] = get_args(Objective)
T = TypeVar("T")
P = ParamSpec("P")
UNUSED_COSTS = "Costs are not used, since the objective is not min-cost or min-cost-max."
_INF = "inf"
_NO_NODE = object()  # None can name a node.


def accounted(read: Callable[P, "Network"]) -> Callable[P, "Network"]:
    """Give the network that a reader returns the account of how it was read."""

    @wraps(read)
    def with_reading(*arguments: P.args, **keywords: P.kwargs) -> "Network":
        with accounting() as reading:
            network = read(*arguments, **keywords)
            network.reading = reading
        return network

    return with_reading


class _ArcFields(NamedTuple):
    tail: Hashable
    head: Hashable
    lower: Affine
    upper: Bound | None
    transit: int


class Arc(_ArcFields):
    """One arc at one time, under the user's node names. `upper` is `None` for infinity.

    `cost` is no member of the tuple, which programs unpack into five.
    """

    cost = Affine(0)


class Network:
    """A flow network whose bounds depend on λ. With a `horizon` it is dynamic.

    >>> network = Network("s", "t", objective="min", lambda_range=(0, 1))
    >>> network.add_arc("s", "a", lower="3 - 2λ", upper=5)
    0
    >>> network.add_arc("a", "t", lower="1/3 + λ")
    1
    >>> network
    <Network: min flow s → t, 3 nodes, 2 arcs, λ in [0, 1]>

    A node is any hashable value, and is known in files by its text: 1 and "1" are one node.
    Bad input raises `InputError` and leaves the network as it was. `reading` has what was assumed
    of the input, and what was left unused.
    """

    def __init__(
        self,
        source: Hashable = _NO_NODE,
        sink: Hashable = _NO_NODE,
        *,
        objective: Objective,
        lambda_range: tuple[object, object] | None = None,
        horizon: int | None = None,
        name: str = "",
        description: str = "",
    ) -> None:
        terminals = _terminals(objective, source, sink)
        self.source: Hashable = terminals[0] if terminals else None
        self.sink: Hashable = terminals[1] if terminals else None
        self.objective = objective
        self.name, self.description = name, description
        self.reading = Reading()
        has_range = lambda_range is not None
        self.lambda_range: Interval = (
            _read("lambda", to_interval, lambda_range) if has_range else (Fraction(0),) * 2
        )
        self.horizon = None if horizon is None else _read("horizon", to_count, horizon)
        self._columns = Columns(
            Nodes(terminals), self.horizon, has_range=has_range, has_costs="cost" in objective
        )
        self._columns.nodes.check(*terminals)
        self._backward = BackwardArcs(self._columns, self.lambda_range)
        self._columns.check_room_for(1)

    def __setattr__(self, attribute: str, value: object) -> None:
        if attribute in ("source", "sink", "objective", "lambda_range", "horizon") and hasattr(
            self, attribute
        ):
            raise AttributeError(f"{attribute} is fixed when a network is made. Make a new one.")
        super().__setattr__(attribute, value)

    @classmethod
    def from_arrays(
        cls,
        tails: Iterable[int],
        heads: Iterable[int],
        *,
        source: int | None = None,
        sink: int | None = None,
        objective: Objective,
        lower: object = 0,
        lower_slope: object = 0,
        upper: object = None,
        upper_slope: object = None,
        transit: object = 0,
        cost: object = None,
        cost_slope: object = None,
        supply: object = None,
        lambda_range: tuple[object, object] | None = None,
        horizon: int | None = None,
    ) -> "Network":
        """Build a network on the nodes 0..n-1 from arrays or sequences with one entry an arc.

        A bound or a cost is constant + slope·λ. One value in place of an array stands for every
        arc. With no `upper` the arcs have no upper bound. `supply` is by node.
        """
        from ..formats.arrays import from_arrays

        settings = {"objective": objective, "lambda_range": lambda_range, "horizon": horizon}
        terms = (transit, lower, lower_slope, upper, upper_slope, cost, cost_slope)
        return from_arrays(cls, (source, sink), settings, (tails, heads), terms, supply)

    @classmethod
    def from_networkx(
        cls,
        graph: Any,
        source: object = None,
        sink: object = None,
        *,
        objective: Objective | None = None,
        lower: str | None = "lower",
        upper: str | None = "capacity",
        transit: str | None = "transit",
        cost: str | None = "weight",
        demand: str | None = "demand",
        node_capacity: str | None = None,
        lambda_range: tuple[object, object] | None = None,
        horizon: int | None = None,
    ) -> "Network":
        """Build a network with one arc for each edge, in order, or two if it has no direction.

        `lower`, `upper`, `transit` and `cost` name edge attributes. `demand`, a negative supply,
        and `node_capacity` name those of nodes; with costs the second is "capacity" by default,
        and "" for none. `source` and `sink` may be lists. What is not given comes from
        `graph.graph`. The objective is by default "min-cost" if there are demands and no
        terminals, and else "max".
        """
        from ..formats.graphs import from_graph

        settings = {"source": source, "sink": sink, "objective": objective}
        settings |= {"lambda_range": lambda_range, "horizon": horizon}
        of_edges = {"lower": lower, "upper": upper, "transit": transit, "cost": cost}
        return from_graph(cls, graph, settings, of_edges, demand, node_capacity)

    def to_networkx(self) -> Any:
        """Return a `MultiDiGraph` from which `from_networkx` makes this network again."""
        from ..formats.graphs import to_graph

        return to_graph(self)

    def add_arc(
        self,
        tail: Hashable,
        head: Hashable,
        *,
        lower: object = 0,
        upper: object = _INF,
        transit: object = 0,
        cost: object = 0,
    ) -> int:
        """Add an arc, and its ends if they are new. Return its position, counted from 0.

        In a dynamic network each keyword is one value for all times, or a list with one for
        each time from 0 to the horizon.
        """
        try:
            self._columns.check_room_for(1)
            plain = type(lower) is int is type(transit) and (type(upper) is int or upper is _INF)
            free = type(cost) is int and not cost
            with nullcontext() if plain and free else accounting(into=self.reading):
                by_time = self._terms(transit, lower, upper, cost)
            symbol = self._one_symbol(lower, upper, cost)
            self._columns.nodes.check(tail, head)
            self._backward.check_arc(tail, head, by_time)
        except InputError as error:
            raise error.within(arc_text(len(self._columns), tail, head)) from None
        self._columns.symbol = symbol
        self._columns.nonlinear |= any(isinstance(terms[3], Curve) for terms in by_time)
        self._columns.append(
            self._columns.nodes.number(tail), self._columns.nodes.number(head), by_time
        )
        return len(self._columns) - 1

    def set_node(
        self,
        name: Hashable,
        *,
        supply: object = None,
        supply_lower: object = None,
        supply_upper: object = None,
        capacity: object = None,
    ) -> None:
        """Give a node, which is added if it is new, a supply or a range of supply, or a capacity.

        A demand is a negative supply. The capacity bounds what arcs bring in at one time. What is
        not given stays as it was. In a dynamic network each may be a list, as for an arc.
        """
        table = self._columns
        number = table.numbers.get(str(name), -1)
        with within(f"node {printable(name)}"), accounting(into=self.reading):
            table.check_room_for(number not in table.node_data)
            given = node_fields(supply, supply_lower, supply_upper, capacity)
            fields = {
                field: self._by_time(key, convert, value) for field, key, convert, value in given
            }
            by_time = replaced(table.node_data.get(number, [Node()]), fields)
            table.check_declared(False, any(b and b.slope for node in by_time for b in node))
            check_node(self.objective, number, by_time, self._backward)
            symbol = self._one_symbol(*(value for *_, value in given))
            table.nodes.check(name)
        table.symbol, number = symbol, table.nodes.number(name)
        table.node_data[number] = by_time * (table.times // len(by_time))
        if set(by_time) == {Node()}:
            del table.node_data[number]

    def node(self, name: Hashable, time: int = 0) -> Node:
        """Return a node's `supply_lower`, `supply_upper` and `capacity` at a time."""
        self._check_time(time)
        if (number := self._columns.numbers.get(str(name))) is None:
            raise InputError(f"there is no node {quoted(str(name))}. See the network's nodes.")
        return (
            self._columns.node_data[number][time] if number in self._columns.node_data else Node()
        )

    @property
    def nodes(self) -> tuple[Hashable, ...]:
        """The source and the sink, if there are such, and then the others."""
        return tuple(self._columns.names[self._columns.nodes.first :])

    @property
    def arc_count(self) -> int:
        return len(self._columns)

    def arcs(self, time: int = 0) -> Iterator[Arc]:
        """Yield the arcs in order, as they are for a departure at `time`."""
        self._check_time(time)
        names = self._columns.names
        for tail, head, by_time in self._columns:
            transit, lower, lower_slope, upper, upper_slope, *cost = by_time[time]
            floor, ceiling = Affine(lower, lower_slope), upper_bound(upper, upper_slope)
            arc = Arc(names[tail], names[head], floor, ceiling, transit)
            if cost:
                arc.cost = Affine(*cost)
            yield arc

    def __repr__(self) -> str:
        return f"<Network: {summary(self)}>"

    def _repr_mimebundle_(self, **wanted: object) -> dict[str, Any]:
        from ..views.notebook import network_forms

        return network_forms(self)

    def _check_time(self, time: int) -> None:
        if not 0 <= time < self._columns.times:
            raise InputError(f"there is no time {time}. Give one from 0 to {self.horizon or 0}.")

    def _terms(self, transit: object, lower: object, upper: object, cost: object) -> list[Terms]:
        columns: list[list[Any]] = [
            self._by_time("transit", to_count, transit),
            self._by_time("lower", to_affine, lower),
            self._by_time("upper", self._upper_terms, upper),
            self._by_time("cost", to_affine, cost),
        ]
        if not self._columns.has_costs:
            if any(map(any, columns[3])):
                leave_unused(UNUSED_COSTS)
            columns[3] = [()]
        times = max(map(len, columns))
        spread = (column * (times // len(column)) for column in columns)
        by_time: list[Terms] = [
            (steps, *floor, *ceiling, *price)
            for steps, floor, ceiling, price in zip(*spread, strict=True)
        ]
        self._columns.check_declared(any(columns[0]), any(any([*terms][2::2]) for terms in by_time))
        return by_time

    def _upper_terms(self, given: object) -> tuple[object, Rational]:
        """A curve that is one line on the range counts as affine, and suits every algorithm."""
        bound = to_upper(given)
        if isinstance(bound, Curve):
            self._columns.check_declared(uses_transit=False, uses_lambda=True)
            bound = simplified(bound.within(self.lambda_range))
        if isinstance(bound, Curve) and self._columns.has_costs:
            raise InputError(f"{quoted(given)} is not affine. With costs, write a + b*lambda.")
        return bound if isinstance(bound, Affine) else (bound, 0)

    def _by_time(self, key: str, convert: Callable[[object], T], given: Any) -> list[T]:
        if not _is_many(given):
            return [_read(key, convert, given)]
        if self.horizon is None:
            raise InputError(
                f'"{key}" is a list, but the network has no horizon. Give one value, or a horizon.'
            )
        if len(given) != self._columns.times:
            raise InputError(
                f'"{key}" lists {counted(len(given), "value")}, but the horizon is {self.horizon}. '
                f"Give {self._columns.times}, one for each time from 0, or one value with no list."
            )
        return [_read(key, convert, value, f" at time {t}") for t, value in enumerate(given)]

    def _one_symbol(self, *bounds: Any) -> Any:
        """Return the sympy symbol that stands for λ. Two would be a second parameter."""
        symbol = self._columns.symbol
        if all(isinstance(bound, int | str) for bound in bounds):
            return symbol
        for value in (v for bound in bounds for v in (bound if _is_many(bound) else [bound])):
            for met in value.free_symbols if is_sympy(value) else ():
                if symbol is not None and met.name != symbol.name:
                    raise InputError(f"λ is the symbol {symbol} so far, not {met}. Use only one.")
                symbol = met
        return symbol


def check_objective(objective: Objective) -> None:
    if objective not in OBJECTIVES:
        raise InputError(
            f'the objective is {quoted(objective)}. Write "min" or "max", or for costs "min-cost" '
            'or "min-cost-max".'
        )


def _terminals(objective: Objective, source: Hashable, sink: Hashable) -> list[Hashable]:
    check_objective(objective)
    if objective == "min-cost":
        if any(end is not None and end is not _NO_NODE for end in (source, sink)):
            raise InputError(
                "the objective min-cost has no source or sink. Give nodes a supply in their place, "
                "or ask for the cheapest maximum flow with the objective min-cost-max."
            )
        return []
    if source is _NO_NODE or sink is _NO_NODE:
        raise InputError(f"the objective {objective} needs a source and a sink. Name both.")
    if str(source) == str(sink):
        raise InputError(f"{quoted(source)} is both source and sink. Name two different nodes.")
    return [source, sink]


def columns_of(network: Network) -> Columns:
    """Return the network's surface, which is for the rest of exactflow and not for users."""
    return network._columns


def upper_bound(upper: Rational | Curve | None, slope: Rational) -> Bound | None:
    """Return the bound that an arc's last two terms stand for."""
    return upper if upper is None or isinstance(upper, Curve) else Affine(upper, slope)


def summary(network: Network) -> str:
    """Return the network's question and size in one line."""
    ends = f" {printable(network.source)} → {printable(network.sink)}"
    parts = [
        f"{network.objective} flow" + ends * (network.objective != "min-cost"),
        counted(len(network.nodes), "node"),
        counted(network.arc_count, "arc"),
    ]
    if network.horizon is not None:
        parts.append(f"horizon {network.horizon}")
    if network._columns.has_range:
        parts.append(f"λ in {interval_text(network.lambda_range)}")
    return ", ".join(parts)


def _read(key: str, convert: Callable[[object], T], value: object, detail: str = "") -> T:
    try:
        return convert(value)
    except InputError as error:
        raise error.within(f'"{key}"{detail}') from None


def _is_many(value: object) -> bool:
    if isinstance(value, int | str):
        return False
    many = isinstance(value, list | tuple | range) and not isinstance(value, Affine)
    return many or getattr(value, "ndim", 0) > 0
