"""What a hunt has tried, which is all that "nothing wrong" speaks of."""

from collections import Counter
from dataclasses import dataclass, field
from typing import Any

from ...model import Rational, counted, text
from .networks.scope import Case, Scope
from .networks.specimen import largest


@dataclass
class Covered:
    """`judged` counts the replies by their parts. `seen` are the traits that came up."""

    scope: Scope
    judged: Counter[str] = field(default_factory=Counter)
    networks: int = 0
    nodes: int = 0
    arcs: int = 0
    capacity: Rational = 0
    seen: set[str] = field(default_factory=set)

    def count(self, case: Case, parts: set[str]) -> None:
        specimen, seen = case.specimen, set(filter(case.has, self.untried))
        sizes = len(specimen.nodes), len(specimen.arcs), largest(specimen.each_once.amounts)
        self.add(Covered(self.scope, Counter(parts), 1, *sizes, seen))

    def add(self, more: "Covered") -> None:
        self.judged += more.judged
        self.networks += more.networks
        self.nodes, self.arcs = max(self.nodes, more.nodes), max(self.arcs, more.arcs)
        self.capacity = max(self.capacity, more.capacity)
        self.seen |= more.seen

    @property
    def untried(self) -> list[str]:
        """The traits that were allowed, and that no network had. Only a survey tries no arcs."""
        return [name for name in self.scope.traits if name not in (*self.seen, "no-arcs")]

    @property
    def parts(self) -> list[str]:
        """What a solver of this problem could have said."""
        objective = self.scope.objective
        parts = ["value", "flow", *["cut"] * (objective != "min-cost")]
        return (
            parts + ["potentials"] * ("cost" in objective) + ["breakpoints"] * self.scope.parametric
        )

    def to_dict(self) -> dict[str, Any]:
        return {
            **{part: self.judged[part] for part in ("value", "flow", "cut", *self.parts)},
            "nodes": self.nodes,
            "arcs": self.arcs,
            "capacity": text(self.capacity),
            "without": self.scope.left_out,
            "untried": self.untried,
        }

    def sentences(self) -> list[str]:
        if not self.networks:
            return []
        given = [
            f"its {part} on {counted(self.judged[part], 'network')}"
            for part in self.parts
            if self.judged[part]
        ]
        lacking = [part for part in self.parts if not self.judged[part]]
        lines = [f"Judged: {', '.join(given) or 'only whether there is an optimum'}."]
        if lacking:
            were = "were" if lacking[1:] or lacking[0].endswith("s") else "was"
            lines.append(f"Its {_listed(lacking)} {were} not tested, since it gave none.")
        lines.append(
            f"Largest: {counted(self.nodes, 'node')}, {counted(self.arcs, 'arc')}, "
            f"and the capacity {text(self.capacity)}."
        )
        for lead, names in (("Left out", self.scope.left_out), ("Never came up", self.untried)):
            lines += [f"{lead}: {', '.join(names)}."] * bool(names)
        return lines


def _listed(words: list[str]) -> str:
    return " and ".join(filter(None, [", ".join(words[:-1]), words[-1]]))
