"""A network's nodes, numbered in order from the source, 0, and the sink, 1.

Where there are no terminals those two numbers have no name, and the nodes count from 2.
"""

import numbers
from collections.abc import Hashable, Iterable
from functools import cached_property
from itertools import count
from typing import NamedTuple

from .affine import Affine
from .errors import InputError, quoted


class Node(NamedTuple):
    """A node at one time: the range of its net outflow, and the most that its arcs may bring in.

    An infinite bound is `None`.
    """

    supply_lower: Affine | None = Affine(0)
    supply_upper: Affine | None = Affine(0)
    capacity: Affine | None = None


class Nodes:
    """The two indexes are made when first needed: solving a large network needs neither."""

    def __init__(self, terminals: list[Hashable]) -> None:
        self.names = terminals or [None, None]
        self.first = 0 if terminals else 2
        # The input's nodes, whether or not an arc touches them: a run of numbers, and names.
        self.declared_numbers = range(0)
        self.declared_names: dict[str, None] = {}

    def declare(self, nodes: Iterable[Hashable]) -> None:
        """Record nodes that the network may lack, since another solver's cut may hold them."""
        if isinstance(nodes, range):
            self.declared_numbers = nodes
        else:
            self.declared_names |= dict.fromkeys(map(str, nodes))

    def is_idle(self, name: str) -> bool:
        """Is it a node that the input declares, and that no arc touches?"""
        is_number = name.isascii() and name.isdigit() and len(name) < 19 and name == str(int(name))
        declared = name in self.declared_names or (is_number and int(name) in self.declared_numbers)
        return declared and name not in self.by_text

    @cached_property
    def by_text(self) -> dict[str, int]:
        return dict(zip(map(str, self.names[self.first :]), count(self.first)))

    @cached_property
    def _spelling(self) -> dict[Hashable, str]:
        return {name: str(name) for name in self.names[self.first :] if not isinstance(name, str)}

    def add_new(self, names: Iterable[Hashable]) -> None:
        """Add nodes that are known to be distinct, at no cost for the indexes."""
        self.names += names
        for index in ("by_text", "_spelling"):
            vars(self).pop(index, None)

    def check(self, *ends: Hashable) -> None:
        """Refuse names that Python and a file would tell apart differently, as 1 and 1.0."""
        first: dict[str, Hashable] = {}
        spelt: dict[Hashable, str] = {}
        for name in ends:
            words = str(name)
            earlier = spelt.setdefault(name, self._spelling.get(name, words))
            if earlier != words:
                raise InputError(f"one node is written both {earlier} and {words}. Keep to one.")
            known = self.names[self.by_text[words]] if words in self.by_text else name
            known = first.setdefault(words, known)
            if known != name and not all(
                isinstance(v, str | numbers.Integral) for v in (known, name)
            ):
                raise InputError(f"two different nodes are written {quoted(words)}. Rename one.")

    def number(self, name: Hashable) -> int:
        """Return a node's number, adding the node if it is new."""
        number = self.by_text.setdefault(str(name), len(self.names))
        if number == len(self.names):
            self.names.append(name)
        if not isinstance(name, str):
            self._spelling.setdefault(name, str(name))
        return number

    def number_all(self, names: Iterable[str]) -> list[int]:
        """Do as `number` does for many names that are text."""
        known = self.by_text
        found = list(map(known.get, names := list(names)))
        if None not in found:
            return found  # type: ignore[return-value]
        new = [name for name in dict.fromkeys(names) if name not in known]
        known.update(zip(new, count(len(self.names))))
        self.names += new
        return list(map(known.__getitem__, names))
