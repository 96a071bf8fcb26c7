"""What may be said of a node: its supply, or a range for it, and its capacity."""

from collections.abc import Callable, Hashable, Mapping, Sequence
from typing import Any, TypeAlias

from .affine import Affine
from .coercion import infinite_sign, to_affine
from .columns import Columns, Terms
from .errors import InputError, arc_text, printable
from .nodes import Node
from .numbers import Interval, Rational

# A field of `Node`, the key under which the user gave it, its reader, and what was given.
Field: TypeAlias = tuple[str, str, Callable[[object], Affine | None], object]

_NO_BACKWARD = "Raise that bound to 0, or leave the capacity out."


def node_fields(supply: object, lower: object, upper: object, capacity: object) -> list[Field]:
    if supply is not None and (lower is not None or upper is not None):
        raise InputError('it has both "supply" and a range of supply. Give one.')
    if (lower is None) != (upper is None):
        raise InputError(
            'a range of supply needs both "supply_lower" and "supply_upper". Give the other too: '
            'a number such as 0, or "-inf" or "inf".'
        )
    fields: list[Field] = [
        ("supply_lower", "supply", _supply, supply),
        ("supply_upper", "supply", _supply, supply),
        ("supply_lower", "supply_lower", _least, lower),
        ("supply_upper", "supply_upper", _most, upper),
        ("capacity", "capacity", _most, capacity),
    ]
    return [field for field in fields if field[3] is not None]


def _supply(value: object) -> Affine:
    if infinite_sign(value):
        raise InputError('it is infinite. Give a range, by "supply_lower" and "supply_upper".')
    return to_affine(value)


def _least(value: object) -> Affine | None:
    return None if infinite_sign(value) < 0 else to_affine(value)


def _most(value: object) -> Affine | None:
    return None if infinite_sign(value) > 0 else to_affine(value)


def replaced(before: Sequence[Node], fields: Mapping[str, Sequence[Any]]) -> list[Node]:
    """Each sequence has one entry for all times, or one for each."""
    times = max(map(len, [before, *fields.values()]))
    return [
        before[time % len(before)]._replace(
            **{field: values[time % len(values)] for field, values in fields.items()}
        )
        for time in range(times)
    ]


class BackwardArcs:
    """Arcs that may carry negative flow, at whose ends it is not plain what a capacity bounds."""

    def __init__(self, table: Columns, lambda_range: Interval) -> None:
        self._table, self._range = table, lambda_range
        self._at_node: dict[int, int] = {}
        self._seen = 0

    def check_arc(self, tail: Hashable, head: Hashable, by_time: Sequence[Terms]) -> None:
        table = self._table
        for name in (tail, head) if table.node_data and self._may_be_negative(by_time) else ():
            if any(n.capacity for n in table.node_data.get(table.numbers.get(str(name), -1), ())):
                raise InputError(
                    f"its lower bound can be negative, and node {printable(name)} has a capacity. "
                    + _NO_BACKWARD
                )

    def check_node(self, node: int) -> None:
        table = self._table
        lower, slope = (table.terms[name] for name in ("lower", "lower_slope"))
        for arc in range(self._seen, len(table)):
            by_time = table.timetables.get(arc) or [(0, lower[arc], slope[arc], 0, 0)]
            if self._may_be_negative(by_time):
                self._at_node[table.tails[arc]] = self._at_node[table.heads[arc]] = arc
        self._seen = len(table)
        if (arc := self._at_node.get(node, -1)) >= 0:
            words = arc_text(arc, table.names[table.tails[arc]], table.names[table.heads[arc]])
            raise InputError(
                f"it has a capacity, and the lower bound of {words} can be negative. {_NO_BACKWARD}"
            )

    def _may_be_negative(self, by_time: Sequence[Terms]) -> bool:
        return any(is_ever_negative(terms[1], terms[2], self._range) for terms in by_time)


def is_ever_negative(constant: Rational, slope: Rational, span: Interval | None) -> bool:
    if not slope or span is None:
        return constant < 0
    worst = span[slope < 0]
    return isinstance(worst, float) or constant + slope * worst < 0


def check_node(
    objective: str, number: int, by_time: Sequence[Node], backward: BackwardArcs
) -> None:
    """`number` is -1 for a new node."""
    if objective != "min-cost" and any(node[:2] != Node()[:2] for node in by_time):
        raise InputError(
            f"it has a supply, which the objective {objective} cannot use. Ask for the objective "
            "min-cost, with no source or sink, or leave the supply out."
        )
    if any(node.capacity for node in by_time):
        if number in (0, 1):
            raise InputError(
                f"it is the {'sink' if number else 'source'}, which can have no capacity. "
                "Leave that out, or put the limit on an arc to a new terminal."
            )
        backward.check_node(number)
