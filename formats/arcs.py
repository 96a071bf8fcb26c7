"""The terms of an arc, and their way into a network and out of it.

Readers and writers take the terms from `ARC_TERMS`, and name one only to treat it apart.
"""

from array import array
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from decimal import Decimal
from fractions import Fraction
from functools import cache
from typing import Any, NamedTuple, TypeAlias

from ..model import (
    Affine,
    Bound,
    Curve,
    InputError,
    Network,
    arc_text,
    assume,
    columns_of,
    leave_unused,
    to_affine,
    to_count,
    to_upper,
    upper_bound,
)
from ..model.columns import all_zero
from ..model.network import UNUSED_COSTS
from .bulk import Coded, Pairs, coded, taken


class Term(NamedTuple):
    """`attribute` is its usual name in a graph, and `titles` those in a table, the likeliest first.

    The model holds a line in λ in two columns, the second with "_slope" after the term's name.
    """

    convert: Callable[[object], Any]
    default: int | str
    attribute: str
    titles: str
    is_line: bool = False


_LOWER = "lower lowerbound lb min minimum minflow mincapacity lowercapacity lowerlimit"
_UPPER = "upper upperbound ub capacity cap max maximum maxflow maxcapacity uppercapacity upperlimit"
# By the keywords of `Network.add_arc`, which are the keys in JSON and the roles in a table too.
ARC_TERMS = {
    "lower": Term(to_affine, 0, "lower", _LOWER, is_line=True),
    "upper": Term(to_upper, "inf", "capacity", _UPPER, is_line=True),
    "transit": Term(to_count, 0, "transit", "transit transittime traveltime"),
    "cost": Term(to_affine, 0, "weight", "cost unitcost costperunit costs", is_line=True),
}
ENDS = ("from", "to")

# The names under `ENDS`, as text, and those of the terms that the input has.
ArcColumns: TypeAlias = dict[str, Sequence[Any]]

_BATCH = 4096


def terms_of(network: Network) -> dict[str, Term]:
    """Return the terms that bear on the network's objective."""
    return {name: term for name, term in ARC_TERMS.items() if name in columns_of(network).terms}


def add_arcs(network: Network, arcs: ArcColumns, ends: Pairs | None = None) -> None:
    """Do as `add_arc` would for each. After an error, `arc_count` is the position at fault.

    A reader that has the `ends` as pairs already may give them so.
    """
    if not (ends := Pairs.of(arcs["from"], arcs["to"]) if ends is None else ends):
        return
    usual = {name: Coded([t.default], bytes(len(ends))) for name, t in terms_of(network).items()}
    terms = usual | {k: coded(c) if _is_plain(c) else c for k, c in arcs.items() if k not in ENDS}
    # Reading text may report an assumption, which is to count once.
    readers = {name: cache(term.convert) for name, term in ARC_TERMS.items()}
    if _added_at_once(network, ends, terms, readers):
        return
    for start in range(0, len(ends), _BATCH):
        rows = slice(start, start + _BATCH)
        batch = {name: column[rows] for name, column in terms.items()}
        pairs = Pairs.of(ends.first[rows], ends.second[rows])
        if len(ends) <= _BATCH or not _added_at_once(network, pairs, batch, readers):
            for (tail, head), *values in zip(pairs, *batch.values(), strict=True):
                network.add_arc(tail, head, **dict(zip(batch, values, strict=True)))


def _is_plain(column: Sequence[Any]) -> bool:
    """Do equal values mean the same? True equals 1, and a float may not mean its own value."""
    values = column.values if isinstance(column, Coded) else column
    return set(map(type, values)) <= {int, str, Decimal, Fraction, Affine}


def _added_at_once(
    network: Network, ends: Pairs, terms: ArcColumns, readers: Mapping[str, Callable[[str], Any]]
) -> bool:
    if not all(map(_is_plain, terms.values())):
        return False
    held: dict[str, Sequence[Any]] = {}
    with suppress(InputError):  # Then `add_arc` will say which arc it is.
        for name, given in terms.items():
            term, column, read = ARC_TERMS[name], coded(given), readers[name]
            if term.is_line and set(map(type, column.values)) == {int}:
                held[name] = taken(column.values, column.codes)
                continue
            values = [read(v) if type(v) is str else term.convert(v) for v in column.values]
            if Curve in set(map(type, values)):
                return False
            if term.is_line:
                lines = [bound or (None, 0) for bound in values]
                values = [line[0] for line in lines]
                held[f"{name}_slope"] = taken([line[1] for line in lines], column.codes)
            held[name] = taken(values, column.codes)
        numbers = number_distinct(network, ends.values)
        store_arcs(network, *(taken(numbers, e.codes) for e in (ends.first, ends.second)), **held)
        return True
    return False


def number_distinct(network: Network, names: Iterable[str]) -> Sequence[int]:
    """Do as `number_all` does. For a network's first arcs, that needs no index of the names."""
    nodes, new = columns_of(network).nodes, list(names)
    if len(nodes.names) > 2:
        return nodes.number_all(new)
    terminals = sorted((new.index(name), v) for name, v in nodes.by_text.items() if name in new)
    numbers = array("q", range(2, 2 + len(new) - len(terminals)))
    for removed, (place, number) in enumerate(terminals):
        numbers.insert(place, number)
        del new[place - removed]
    nodes.add_new(new)
    return numbers


def store_arcs(
    network: Network, tails: Sequence[int], heads: Sequence[int], **held: Sequence[Any]
) -> None:
    """Add arcs as the model holds them, with its columns by name. One that is left out is 0."""
    table = columns_of(network)
    if not all(all_zero(held[name]) for name in held.keys() - table.terms.keys()):
        leave_unused(UNUSED_COSTS)
    zero = array("q", [0])
    table.extend(tails, heads, *(held.get(name) or zero * len(tails) for name in table.terms))


def add_ways_back(network: Network) -> None:
    """Add the opposite of each arc, after them all. A loop is its own."""
    table = columns_of(network)
    kept, listed = [], set(zip(table.tails, table.heads, strict=True))

    def named(arc: int) -> str:
        return arc_text(arc, table.names[table.tails[arc]], table.names[table.heads[arc]])

    for arc, (tail, head, by_time) in enumerate(table):
        if tail == head:
            continue
        kept.append(arc)
        if any(terms[1] or terms[2] for terms in by_time):
            raise InputError(
                f"{named(arc)} has a lower bound, and it is not clear which way that holds. Give "
                "each way its own arc, and leave out --undirected."
            )
        if (head, tail) in listed:
            words = f"The input lists {named(arc)} both ways, and each gets an opposite too."
            assume(words, topic="listed both ways")
        if table.has_costs and any(c < 0 == slope for *_, c, slope in map(list[Any], by_time)):
            words = f"The cost of {named(arc)} is negative both ways, so going to and fro pays."
            assume(words, topic="negative both ways")
    first, columns = len(table), (table.heads, table.tails, *table.at_time_zero())
    table.extend(*([column[arc] for arc in kept] for column in columns))
    for twin, arc in enumerate(kept, first):
        if arc in table.timetables:
            table.timetables[twin] = table.timetables[arc]


def written_arcs(
    network: Network, show: Callable[[Bound | None], Any]
) -> Iterator[tuple[Hashable, Hashable, dict[str, Any]]]:
    """Yield each arc's ends, and its terms but for defaults. One that changes with time is a list.

    `show` gives a bound the form in which it is written.
    """
    table = columns_of(network)

    def shown(constant: Any, slope: Any) -> Any:
        return show(upper_bound(constant, slope))

    bound = shown if table.nonlinear else cache(shown)  # Equal curves may be written apart.
    defaults = {
        name: show(term.convert(term.default)) if term.is_line else term.default
        for name, term in ARC_TERMS.items()
    }

    def written(columns: Iterable[Sequence[Any]]) -> Iterator[tuple[str, list[Any]]]:
        held = dict(zip(table.terms, columns, strict=True))
        for name, term in terms_of(network).items():
            values = map(bound, held[name], held[f"{name}_slope"]) if term.is_line else held[name]
            yield name, list(values)

    at_first = list(written(table.at_time_zero()))
    for arc, (tail, head) in enumerate(zip(table.tails, table.heads, strict=True)):
        terms = {name: values[arc] for name, values in at_first}
        if arc in table.timetables:
            by_time = written(zip(*table.timetables[arc], strict=True))
            terms |= {name: values for name, values in by_time if len(set(values)) > 1}
        stated = {name: value for name, value in terms.items() if value != defaults[name]}
        yield table.names[tail], table.names[head], stated
