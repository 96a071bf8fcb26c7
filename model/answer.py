"""The answer: the optimal value as a function of λ, and the proof that comes with it."""

from abc import ABC, abstractmethod
from bisect import bisect_left
from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from itertools import pairwise
from typing import Any, Literal, NamedTuple, TypeAlias, cast

from .coercion import to_number
from .errors import InputError, counted
from .limits import check_curve
from .nonlinear.algebraic import Algebraic, Point, exact, public
from .nonlinear.polynomials import divide, evaluate, polynomial_text, trimmed
from .numbers import End, Interval, interval_text, ratio_text, text
from .symbolic import is_sympy, piecewise, polynomial_at

ANSWER_FORMATS = {1: "exactflow-answer/1", 2: "exactflow-answer/2"}

Status: TypeAlias = Literal["optimal", "unbounded", "infeasible"]
# A level, and what names its nodes when they are wanted.
Level: TypeAlias = tuple[End, Callable[[], list[Hashable]]]


class Piece(NamedTuple):
    """The value is intercept + slope·λ for start ≤ λ ≤ end.

    `higher` has the coefficients of λ², λ³ and so on. They come from polynomial capacities, whose
    pieces may have irrational ends as sympy numbers, or from λ both in costs and elsewhere.
    """

    start: End
    end: End
    intercept: Fraction
    slope: Fraction
    higher: tuple[Fraction, ...] = ()

    @property
    def coefficients(self) -> tuple[Fraction, ...]:
        return self.intercept, self.slope, *self.higher

    def __str__(self) -> str:
        return polynomial_text(self.coefficients)


class Lines(Sequence[Piece]):
    """A long curve, whose pieces are made on demand from whole multiples of 1/scale."""

    def __init__(
        self, ends: list[End], intercepts: list[int], slopes: list[int], scale: int
    ) -> None:
        self.ends, self._intercepts, self._slopes, self._scale = ends, intercepts, slopes, scale

    def __len__(self) -> int:
        return len(self._slopes)

    def __getitem__(self, position: Any) -> Any:
        if isinstance(position, slice):
            return [self[i] for i in range(len(self))[position]]
        i = range(len(self))[position]
        line = Fraction(self._intercepts[i], self._scale), Fraction(self._slopes[i], self._scale)
        return Piece(self.ends[i], self.ends[i + 1], *line)

    def documents(self) -> list[dict[str, Any]]:
        rows = zip(pairwise(map(text, self.ends)), self._intercepts, self._slopes, strict=True)
        return [
            {
                "from": start,
                "to": end,
                "intercept": ratio_text(a, self._scale),
                "slope": ratio_text(b, self._scale),
            }
            for (start, end), a, b in rows
        ]


class Proof(ABC):
    """A solver's evidence, from which flows and cuts are made on demand.

    The checker never calls these methods. It reads the document that `to_dict` writes.
    """

    version = 1  # Of the answer file.
    has_costs = False
    amount: Fraction | None = None

    @abstractmethod
    def to_dict(self) -> dict[str, Any]: ...

    @abstractmethod
    def reasons(self) -> tuple[str, ...]: ...

    @abstractmethod
    def flow(self, lam: Fraction) -> list[Any]: ...

    @abstractmethod
    def cut(self, lam: Fraction) -> frozenset[Hashable]: ...

    @abstractmethod
    def written_dual(self, lam: Fraction) -> dict[str, Any]:
        """Return the cut or the prices at λ, as an entry of the answer file's "at" has them."""

    def potentials(self, lam: Fraction) -> dict[Hashable, Fraction]:
        raise InputError("only a problem with costs has potentials. Here the dual is cut(λ).")

    def levels(self) -> dict[Hashable, End] | None:
        return None

    def by_level(self) -> list[Level]:
        """Return the same by level, from the least cut to the greatest."""
        return []

    def grows(self) -> bool:
        """For a proof by levels: does the source's side grow with λ?"""
        return False

    def cut_changes(self) -> list[Any] | None:
        """Return where the cut changes, if that is a claim of its own and not the breakpoints."""
        return None


@dataclass(frozen=True, repr=False, eq=False)
class Answer:
    """What `solve` returns. It is a claim until `check` accepts it.

    `feasible` is the interval of λ at which a flow exists, or `None`. `pieces` cover
    `bounded` from left to right. Two answers are equal if they claim the same.
    """

    status: Status
    feasible: Interval | None
    _pieces: Sequence[Piece]
    _proof: Proof
    _symbol: Any = None

    @cached_property
    def pieces(self) -> tuple[Piece, ...]:
        return tuple(self._pieces)

    @property
    def bounded(self) -> Interval | None:
        """Where there is an optimum, or `None`. With λ in costs it may be a part of `feasible`."""
        return (self._pieces[0].start, self._pieces[-1].end) if self._pieces else None

    @property
    def amount(self) -> Fraction | None:
        """Under the objective min-cost-max, the size of the flow whose cost is the value."""
        return self._proof.amount

    @property
    def breakpoints(self) -> list[Fraction]:
        """The values of λ at which the value's formula changes. An irrational one is sympy's."""
        if isinstance(self._pieces, Lines):
            return cast(list[Fraction], self._pieces.ends[1:-1])
        return [cast(Fraction, piece.end) for piece in self._pieces[:-1]]

    @property
    def cut_changes(self) -> list[Fraction]:
        """The values of λ at which the proof's cut changes: with affine bounds, the breakpoints."""
        changes = self._proof.cut_changes()
        return self.breakpoints if changes is None else changes

    @property
    def reasons(self) -> tuple[str, ...]:
        """Why part or all of the range is infeasible, or the value unbounded, in words."""
        return self._proof.reasons()

    @property
    def levels(self) -> dict[Hashable, End] | None:
        """For a proof by levels, the λ at which each inner node changes side; otherwise `None`."""
        return self._proof.levels()

    def value(self, lam: object = None) -> Fraction:
        """Return the optimal value at λ, which may be left out if only one λ is feasible.

        At an irrational breakpoint it may be a sympy number.
        """
        at = self._optimal_at(lam)
        pieces = self._pieces
        if isinstance(pieces, Lines):  # Which would make each piece that is looked at.
            piece = pieces[bisect_left(pieces.ends, at, lo=1) - 1]
        else:
            piece = pieces[bisect_left(pieces, at, key=lambda piece: exact(piece.end))]
        if isinstance(at, Fraction):
            return evaluate(piece.coefficients, at)
        assert isinstance(at, Algebraic)
        # The remainder is the simplest form, and is constant exactly when the value is rational.
        _, rest = divide(trimmed(piece.coefficients), at.polynomial)
        return (
            evaluate(rest, 0) if len(rest) < 2 else cast(Fraction, polynomial_at(rest, public(at)))
        )

    def flow(self, lam: object = None) -> list[Any]:
        """Return an optimal flow at λ: `flow[arc]`, or `flow[arc][time]` in a dynamic network.

        It goes round no cycle on which every arc could carry less at no extra cost.
        """
        return self._proof.flow(self._rational_at(lam))

    def cut(self, lam: object = None) -> frozenset[Hashable]:
        """Return the source side of a cut whose capacity is the value at λ.

        In a dynamic network its members are (node, time) pairs. A cut may pass through a node,
        whose capacity then counts in place of its arcs, wherever that gives the tighter limit.
        """
        return self._proof.cut(self._rational_at(lam))

    def potentials(self, lam: object = None) -> dict[Hashable, Fraction]:
        """Return the dual of a problem with costs at λ: a price by node, or by (node, time).

        An arc whose flow is strictly between its bounds has price[head] = price[tail] + cost,
        unless its head is filled to its capacity.
        """
        return self._proof.potentials(self._rational_at(lam))

    def to_sympy(self, symbol: Any = None) -> Any:
        """Return the value as a sympy `Piecewise`, undefined outside `bounded`.

        Its variable is `symbol`, else the one in the network's bounds, else `Symbol("lambda")`.
        """
        self._optimal_interval()
        pieces = ((piece.start, piece.end, piece.coefficients) for piece in self.pieces)
        return piecewise(pieces, self._symbol if symbol is None else symbol)

    def to_dict(self) -> dict[str, Any]:
        """Return the content of the answer file."""
        return {**claims(self), "proof": self._proof.to_dict()}

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Answer) and self._claimed() == other._claimed()

    def __hash__(self) -> int:
        return hash(self._claimed())

    def _claimed(self) -> tuple[object, ...]:
        return self.status, self.feasible, self.pieces, self.amount

    def __repr__(self) -> str:
        if self.feasible is None:
            return "<Answer: infeasible>"
        where = f"on {interval_text(self.bounded or self.feasible)}"
        if self.status == "unbounded":
            return f"<Answer: unbounded {where}>"
        curve = self._pieces[0] if len(self._pieces) == 1 else counted(len(self._pieces), "piece")
        return f"<Answer: optimal {where}, {curve}>"

    def _repr_mimebundle_(self, **wanted: object) -> dict[str, Any]:
        from ..views.notebook import answer_forms

        return answer_forms(self)

    def _optimal_interval(self) -> Interval:
        if self.bounded is None:
            raise InputError(f"the problem is {self.status}, so it has no optimum. See .reasons.")
        return self.bounded

    def _optimal_at(self, lam: Any) -> Point:
        low, high = interval = self._optimal_interval()
        if lam is None:
            if low != high:
                raise InputError(f"no λ was given. Give one in {interval_text(interval)}.")
            return exact(low)
        irrational = is_sympy(lam) and lam.is_number and not lam.is_Number
        at = exact(lam) if irrational else Fraction(to_number(lam))
        if not exact(low) <= at <= exact(high):
            first, last = map(exact, self.feasible or interval)
            lacking = "least cost" if first <= at <= last else "flow"
            raise InputError(
                f"there is no {lacking} at λ = {text(public(at))}. "
                f"Give a λ in {interval_text(interval)}."
            )
        return at

    def _rational_at(self, lam: object) -> Fraction:
        at = self._optimal_at(lam)
        if not isinstance(at, Fraction):
            raise InputError("flows and cuts are given only at a rational λ. Give one close by.")
        return at


def claims(answer: Answer) -> dict[str, Any]:
    """Return the answer file's content without the proof."""
    format = ANSWER_FORMATS[answer._proof.version]
    document: dict[str, Any] = {"format": format, "status": answer.status}
    if answer.feasible is not None:
        document["feasible"] = [text(end) for end in answer.feasible]
    if answer.bounded and answer.bounded != answer.feasible:
        document["bounded"] = [text(end) for end in answer.bounded]
    if pieces := answer._pieces:
        check_curve(len(pieces), lambda position: pieces[position].coefficients)
        document["breakpoints"] = [text(point) for point in answer.breakpoints]
        if (changes := answer._proof.cut_changes()) is not None:
            document["cut_changes"] = [text(point) for point in changes]
        document["pieces"] = (
            pieces.documents() if isinstance(pieces, Lines) else [*map(_piece_document, pieces)]
        )
        first = pieces[0]
        if first.start == pieces[-1].end and not first.slope and not first.higher:
            document["value"] = text(first.intercept)
    if answer.amount is not None:
        document["amount"] = text(answer.amount)
    return document


def _piece_document(piece: Piece) -> dict[str, Any]:
    ends = {"from": text(piece.start), "to": text(piece.end)}
    if piece.higher:  # With no intercept and slope, so that no reader takes it for a line.
        return {**ends, "coefficients": [text(c) for c in piece.coefficients]}
    return {**ends, "intercept": text(piece.intercept), "slope": text(piece.slope)}


def pieces_of(answer: Answer) -> Sequence[Piece]:
    """Return the pieces without making them all, as `Answer.pieces` would."""
    return answer._pieces


def proof_of(answer: Answer) -> Proof:
    return answer._proof


def in_symbol(answer: Answer, symbol: Any) -> Answer:
    """Return the answer with the sympy symbol that the user wrote for λ."""
    return replace(answer, _symbol=symbol)


def has_optimum(answer: Answer, at: Fraction) -> bool:
    pieces = answer._pieces
    return bool(pieces) and exact(pieces[0].start) <= at <= exact(pieces[-1].end)
