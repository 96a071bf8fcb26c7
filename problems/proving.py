"""From a job's arcs to a checked answer, and what every job's result has."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from ..model import Answer, Network, ProofError, Rational, Reading, columns_of, limits
from ..solvers import solve
from ..verify.checker import check

SOURCE, SINK = 0, 1
TERMINALS = ("source", "sink")

# The lower bound, its slope, the upper bound and its slope.
Bounds = tuple[Rational, Rational, Rational | None, Rational]


@dataclass(frozen=True, repr=False, eq=False)
class Result(ABC):
    """`answer` has passed the checker for `network`. `reading` has what was assumed or unused."""

    network: Network
    answer: Answer
    _remarks: tuple[str, ...]
    reading: Reading

    def __post_init__(self) -> None:
        self.network.reading = self.reading

    @property
    def notes(self) -> tuple[str, ...]:
        """All that is said of how the input was read."""
        return *self._remarks, *(sentence for _, sentence in self.reading.entries)

    def _how_read(self) -> dict[str, Any]:
        return {"notes": list(self.notes)} | ({"reading": self.reading} if self.reading else {})

    @abstractmethod
    def to_dict(self) -> dict[str, Any]:
        """Return what the command prints with --json."""

    @abstractmethod
    def _rows(self) -> list[Sequence[Any]]:
        """Return the result as a table, with its header."""


def rows_of(result: Result) -> list[Sequence[Any]]:
    return result._rows()


class Draft:
    """A network's nodes and arcs by number, in columns."""

    def __init__(self) -> None:
        self.names = list(TERMINALS)
        self.tails: list[int] = []
        self.heads: list[int] = []
        self._bounds: list[Bounds] = []
        self.costs: dict[int, Rational] = {}  # By arc, where there is one.

    def node(self, name: str) -> int:
        self.names.append(name)
        return len(self.names) - 1

    def arc(self, tail: int, head: int, bounds: Bounds = (0, 0, None, 0)) -> None:
        self.tails.append(tail)
        self.heads.append(head)
        self._bounds.append(bounds)
        limits.LINKS.check(len(self.tails))

    def proved(self, network: Network) -> Answer:
        """Put the arcs into a network that has none, and return its checked answer."""
        table = columns_of(network)
        table.nodes.number_all(self.names)
        numbers = [table.numbers[name] for name in self.names]
        tails, heads = ([numbers[node] for node in ends] for ends in (self.tails, self.heads))
        terms = ([bounds[term] for bounds in self._bounds] for term in range(4))
        costs = [[self.costs.get(arc, 0) for arc in range(len(tails))]] if self.costs else []
        table.extend(tails, heads, [0] * len(tails), *terms, *costs)
        return checked_answer(network)


def checked_answer(network: Network) -> Answer:
    answer = solve(network)
    check(network, answer)
    return answer


def confirm(holds: bool, what: str) -> None:
    """The checker proves the network's answer. This guards the way back to the user's terms."""
    if not holds:
        raise ProofError(f"{what}. This is a fault in exactflow: please report it, with the input.")
