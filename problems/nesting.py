"""The nested sets that are best as a price falls, read from a proof by levels.

Items cost λ times their own cost. A group, such as an order or an edge, gains something if all of
its items are chosen. In the network the chosen items are the sink's side of a minimum cut.
"""

import math
from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import dataclass
from typing import Any, ClassVar, Generic, NamedTuple, TypeVar

from ..model import Answer, End, Network, Rational, text
from .proving import TERMINALS, Result, confirm

Step = TypeVar("Step", bound=NamedTuple)


@dataclass(frozen=True, repr=False, eq=False)
class Chain(Result, Generic[Step]):
    """A step has its threshold, the items that it adds, and the totals by then."""

    steps: tuple[Step, ...]
    _item: ClassVar[str]

    def to_dict(self) -> dict[str, Any]:
        return {"steps": [*map(document_of, self.steps)]} | self._how_read()

    def _rows(self) -> list[Sequence[Any]]:
        return [("step", "threshold", self._item, *self.steps[0]._fields[2:])] + [
            (number, threshold, str(item), *totals)
            for number, (threshold, added, *totals) in enumerate(self.steps, 1)
            for item in added
        ]


def document_of(record: NamedTuple) -> dict[str, Any]:
    """Return the fields for JSON, where only counts stay numbers."""

    def written(value: Any) -> Any:
        if isinstance(value, tuple):
            return [*map(str, value)]
        return value if isinstance(value, int) else text(value)

    return {field: written(value) for field, value in record._asdict().items()}


def priced_network(about: str) -> Network:
    return Network(*TERMINALS, objective="max", lambda_range=(0, "inf"), description=about)


class Layer(NamedTuple):
    """`items` join for λ below `level`. The rest describes all that is chosen by then."""

    level: End
    items: list[int]
    size: int = 0
    cost: Rational = 0
    groups: int = 0
    gain: Rational = 0


def layers(
    answer: Answer,
    nodes: Sequence[Hashable],
    costs: Sequence[Rational],
    last_to_join: Callable[[list[int]], Iterable[int]],
    group_gains: Iterable[Rational],
    factor: int = 1,
) -> list[Layer]:
    """Return the chain from the highest level down. A cut is `factor` × (cost + forgone gain).

    `last_to_join` gets the position of each item's layer, and gives the greatest in each group.
    """
    levels = answer.levels or {}
    item_levels = [
        levels[node] if cost else math.inf for node, cost in zip(nodes, costs, strict=True)
    ]
    # A Fraction's hash is slow, and most items share their level's very object.
    objects = {id(level): level for level in item_levels}
    falling = {level: at for at, level in enumerate(sorted({*objects.values()}, reverse=True))}
    position = {key: falling[level] for key, level in objects.items()}
    depth = [position[id(level)] for level in item_levels]
    joining: list[list[int]] = [[] for _ in falling]
    gaining: list[list[Rational]] = [[] for _ in falling]
    for item, at in enumerate(depth):
        joining[at].append(item)
    for at, gain in zip(last_to_join(depth), group_gains, strict=True):
        gaining[at].append(gain)
    chain, last = [], Layer(math.inf, [])
    for level, items, gains in zip(falling, joining, gaining, strict=True):
        size, cost = last.size + len(items), last.cost + sum(map(costs.__getitem__, items))
        last = Layer(level, items, size, cost, last.groups + len(gains), last.gain + sum(gains))
        chain.append(last)
    _confirm_best(answer, chain, factor)
    return chain


def _confirm_best(answer: Answer, chain: list[Layer], factor: int) -> None:
    """Each set, added up from the user's data, must give the line that is proved for its range."""
    sets = chain if chain[0].level == math.inf else [Layer(math.inf, []), *chain]
    lines = [(s.level, factor * (chain[-1].gain - s.gain), factor * s.cost) for s in reversed(sets)]
    proved = [(piece.end, piece.intercept, piece.slope) for piece in answer.pieces]
    confirm(lines == proved, "the nested sets do not have the values that are proved")
