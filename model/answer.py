"""The answer: the optimal value as a function of λ, and the proof that comes with it."""

from abc import ABC, abstractmethod
from bisect import bisect_left
from collections.abc import Hashable
from dataclasses import dataclass, field
from fractions import Fraction
from operator import attrgetter
from typing import Any, Literal, NamedTuple, TypeAlias

from .affine import Affine
from .coercion import to_number
from .errors import InputError
from .network import counted
from .numbers import End, Interval, interval_text, text
from .symbolic import piecewise

ANSWER_FORMAT = "exactflow-answer/1"

Status: TypeAlias = Literal["optimal", "unbounded", "infeasible"]


class Piece(NamedTuple):
    """The value is intercept + slope·λ for start ≤ λ ≤ end."""

    start: End
    end: End
    intercept: Fraction
    slope: Fraction

    def __str__(self) -> str:
        return str(Affine(self.intercept, self.slope))


class Proof(ABC):
    """A solver's evidence, from which flows and cuts are made on demand.

    The checker never calls these methods. It reads the document that `to_dict` writes.
    """

    @abstractmethod
    def to_dict(self) -> dict[str, Any]: ...

    @abstractmethod
    def reasons(self) -> tuple[str, ...]: ...

    @abstractmethod
    def flow(self, lam: Fraction) -> list[Any]: ...

    @abstractmethod
    def cut(self, lam: Fraction) -> frozenset[Hashable]: ...

    def levels(self) -> dict[Hashable, End] | None:
        return None


@dataclass(frozen=True, repr=False)
class Answer:
    """What `solve` returns. It is a claim until `check` accepts it.

    `feasible` is the interval of λ at which a flow exists, or `None`. `pieces` cover it from left
    to right if the status is "optimal". Two answers are equal if they claim the same.
    """

    status: Status
    feasible: Interval | None
    pieces: tuple[Piece, ...]
    _proof: Proof = field(compare=False)
    _symbol: Any = field(compare=False, default=None)

    @property
    def breakpoints(self) -> list[Fraction]:
        """The values of λ at which the slope changes."""
        return [Fraction(piece.end) for piece in self.pieces[:-1]]

    @property
    def reasons(self) -> tuple[str, ...]:
        """Why part or all of the range is infeasible, or the value unbounded, in words."""
        return self._proof.reasons()

    @property
    def levels(self) -> dict[Hashable, End] | None:
        """For a proof by levels, the λ at which each inner node changes side; otherwise `None`."""
        return self._proof.levels()

    def value(self, lam: object = None) -> Fraction:
        """Return the optimal value at λ, which may be left out if only one λ is feasible."""
        at = self._optimal_at(lam)
        piece = self.pieces[bisect_left(self.pieces, at, key=attrgetter("end"))]
        return piece.intercept + piece.slope * at

    def flow(self, lam: object = None) -> list[Any]:
        """Return an optimal flow at λ: `flow[arc]`, or `flow[arc][time]` in a dynamic network."""
        return self._proof.flow(self._optimal_at(lam))

    def cut(self, lam: object = None) -> frozenset[Hashable]:
        """Return the source side of a cut whose capacity is the value at λ.

        In a dynamic network its members are (node, time) pairs.
        """
        return self._proof.cut(self._optimal_at(lam))

    def to_sympy(self, symbol: Any = None) -> Any:
        """Return the value as a sympy `Piecewise`, undefined outside `feasible`.

        Its variable is `symbol`, else the one in the network's bounds, else `Symbol("lambda")`.
        """
        self._optimal_interval()
        return piecewise(self.pieces, self._symbol if symbol is None else symbol)

    def to_dict(self) -> dict[str, Any]:
        """Return the content of the answer file."""
        return {**claims(self), "proof": self._proof.to_dict()}

    def __repr__(self) -> str:
        if self.feasible is None:
            return "<Answer: infeasible>"
        where = f"on {interval_text(self.feasible)}"
        if self.status == "unbounded":
            return f"<Answer: unbounded {where}>"
        curve = self.pieces[0] if len(self.pieces) == 1 else counted(len(self.pieces), "piece")
        return f"<Answer: optimal {where}, {curve}>"

    def _optimal_interval(self) -> Interval:
        if self.status != "optimal" or self.feasible is None:
            raise InputError(f"the problem is {self.status}, so it has no optimum. See .reasons.")
        return self.feasible

    def _optimal_at(self, lam: object) -> Fraction:
        low, high = interval = self._optimal_interval()
        if lam is None:
            if low != high:
                raise InputError(f"no λ was given. Give one in {interval_text(interval)}.")
            return Fraction(low)
        at = Fraction(to_number(lam))
        if not low <= at <= high:
            raise InputError(
                f"there is no flow at λ = {text(at)}. Give a λ in {interval_text(interval)}."
            )
        return at


def claims(answer: Answer) -> dict[str, Any]:
    """Return the answer file's content without the proof."""
    document: dict[str, Any] = {"format": ANSWER_FORMAT, "status": answer.status}
    if answer.feasible is not None:
        document["feasible"] = [text(end) for end in answer.feasible]
    if answer.pieces:
        document["breakpoints"] = [text(point) for point in answer.breakpoints]
        document["pieces"] = [
            dict(zip(("from", "to", "intercept", "slope"), map(text, piece), strict=True))
            for piece in answer.pieces
        ]
        if answer.pieces[0].start == answer.pieces[-1].end:
            document["value"] = text(answer.pieces[0].intercept)
    return document
