"""The one form of a graph with attributes, whichever library or file it came from."""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from ...model import InputError, assume, limits, quoted, suggestion
from ..tables import Column, cell_text

# Each attribute is weighed as a column, however few edges have it.
CELLS = limits.Limit(10**8, "attributes × edges or nodes", "Remove the attributes that are idle")


class Edge(NamedTuple):
    """An edge that holds both ways has `back`: those attributes that differ on the way back.

    `place` is for messages.
    """

    tail: Any
    head: Any
    data: dict[Any, Any]
    back: Mapping[Any, Any] | None = None
    place: str = ""


@dataclass
class Graph:
    """A file's numbers stay text or `Decimal`. If it is `numbered`, a program made up the ids.

    A matrix has `rows`, and lists as `nodes` only those that are in use.
    """

    nodes: dict[Hashable, dict[Any, Any]] = field(default_factory=dict)
    edges: list[Edge] = field(default_factory=list)
    attributes: dict[Any, Any] = field(default_factory=dict)
    numbered: bool = False
    rows: range = range(0)

    def add_node(self, name: str, data: dict[str, Any], place: str) -> None:
        if self.nodes.setdefault(name, data) is not data:
            raise InputError(f"{place}: a second node is called {quoted(name)}. Rename one.")

    def check_ends(self) -> None:
        for edge in self.edges:
            for end in edge[:2]:
                if end not in self.nodes:
                    remedy = suggestion(end, map(str, self.nodes)) or " List it among the nodes."
                    raise InputError(f"{edge.place}: there is no node {quoted(end)}.{remedy}")


def attributes_of(
    records: Sequence[Mapping[Any, Any]], but: Iterable[object] = ()
) -> dict[Any, Column]:
    """Return each attribute of some edges or nodes as a column."""
    keys = dict.fromkeys(key for data in records for key in data)
    CELLS.check(len(keys) * len(records))
    # Attributes have no order, so none stands beside another.
    return {
        key: Column(str(key), [_cell(data.get(key)) for data in records], 2 * at + 1)
        for at, key in enumerate(keys)
        if key not in but
    }


def no_attribute(noun: str, key: object, present: Iterable[object], option: str) -> InputError:
    """For one that the user names, with that `option`."""
    meant = suggestion(str(key), map(str, present))
    return InputError(
        f"no {noun} has the attribute {quoted(key)}.{meant} Name the right one with {option}."
    )


def _cell(value: Any) -> str:
    """A value for each time is judged by its first, and any large object by its type."""
    if isinstance(value, list) and value:
        value = value[0]
    is_large = isinstance(value, tuple | dict) or hasattr(value, "geom_type")
    return type(value).__name__ if is_large else cell_text(value)


def doubt_arrows(place: str, directed: bool, at_source: bool, at_target: bool) -> None:
    """An editor's user goes by the arrowheads, which need not agree with the edge."""
    if directed and (at_source or not at_target):
        words = f"The edge on {place} is taken from source to target, however it is drawn."
        assume(words, topic="arrows")
    elif not directed and at_source != at_target:
        words = f"The edge on {place} is taken to hold both ways, however it is drawn."
        assume(words, topic="arrows")
