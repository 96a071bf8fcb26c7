"""The proof by levels for curved capacities. docs/nonlinear.md specifies what differs."""

from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from ...model import Curve, text
from ...model.nonlinear.algebraic import Point, public
from ...model.nonlinear.polynomials import mirrored, plus, polynomial_text
from ..core.expansion import Expansion
from ..core.feasibility import Region
from ..core.obstacles import Obstacle
from ..monotone.blocks import Levels
from ..monotone.chain import LevelProof
from .field import as_polynomial


@dataclass(frozen=True, kw_only=True)
class NegativeCapacity(Obstacle):
    """An arc whose capacity is negative below a limit if it `rises`, and otherwise above."""

    arc: int
    capacity: Curve
    limit: Point | None  # None if it is negative on the whole range.
    rises: bool

    def reason(self, expansion: Expansion) -> str:
        when = "No flow exists"
        if self.limit is not None:
            when += f" for λ {'<' if self.rises else '>'} {text(public(self.limit))}"
        words = expansion.arc_words(self.arc)
        return f"{when}: the capacity {self.capacity} of {words} is negative."


class CurvedProof(LevelProof):
    def __init__(self, expansion: Expansion, feasible: Region, levels: Levels) -> None:
        super().__init__(expansion, feasible.obstacles, levels)
        self._feasible = feasible

    def cut_changes(self) -> list[Any]:
        low, high = self._feasible.low, self._feasible.high
        return [public(at) for at in self.chain.levels[:: self.chain.direction] if low < at < high]

    def _amount_words(self, numerator: Any, denominator: int) -> str:
        in_mu = plus((), as_polynomial(numerator), Fraction(1, denominator))
        words = polynomial_text(in_mu if self.chain.direction > 0 else mirrored(in_mu))
        return words.replace("λ", "lambda")
