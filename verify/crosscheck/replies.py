"""Another solver's reply against a proved answer: its status, its curve, and then each λ."""

from bisect import bisect_left
from collections.abc import Sequence
from contextlib import suppress
from fractions import Fraction
from itertools import zip_longest

from ...formats import Reply
from ...model import Answer, End, Network, ProofError, columns_of, has_optimum, interval_text, text
from ...model.nonlinear.polynomials import evaluate, polynomial_text
from ..checker import check
from .faults import Fault, is_close, short
from .points import Optimum

# What each key of a reply, or of its proof, holds.
_HOLDS = {
    **{part: (part,) for part in ("value", "flow", "cut", "potentials", "breakpoints")},
    "pieces": ("value", "breakpoints"),
    "flows": ("flow",),
    "cuts": ("cut",),
    "levels": ("cut",),
    "stretches": ("flow", "potentials"),
}
_REACHED = {
    "wrong-value": ("value",),
    "invalid-flow": ("value", "flow"),
    "wrong-cut": ("value", "flow", "cut"),
    "wrong-potentials": ("value", "potentials"),
    "missed-breakpoint": ("breakpoints",),
    "spurious-breakpoint": ("breakpoints",),
}


def judge(network: Network, answer: Answer, reply: Reply, tolerance: Fraction) -> Fault | None:
    """Return the first thing that is wrong. `answer` has been checked, and `network` is affine."""
    try:
        _Judge(network, answer, tolerance).judge(reply)
    except Fault as fault:
        return fault.with_traceback(None)  # Which would keep the unrolled network alive.
    return None


def has_wrong_sign(network: Network, reply: Reply) -> bool:
    """Is it "unbounded" by the infinity that many solvers give where there is no flow?"""
    wrong_sign = {"max": -1, "min": 1}.get(network.objective)
    return reply.status == "unbounded" and reply.infinity == wrong_sign


def judged_parts(reply: Reply, fault: Fault | None = None) -> set[str]:
    """Return which of a value, a flow, a cut, potentials and breakpoints `judge` came to test."""
    if reply.status not in (None, "optimal"):
        return set()
    parts = {*reply.parts, *(part for _, point in reply.points for part in judged_parts(point))}
    if reply.proved is not None and fault is None:
        parts |= {key for key, entry in reply.proved["proof"].items() if entry}
    parts = {part for key in parts for part in _HOLDS.get(key, ())}
    # It stops at the first fault.
    return parts if fault is None else parts & {*_REACHED.get(fault.kind, ())}


class _Judge:
    def __init__(self, network: Network, answer: Answer, tolerance: Fraction) -> None:
        self._network, self._answer, self._tolerance = network, answer, tolerance

    def judge(self, reply: Reply) -> None:
        network, answer, bounded = self._network, self._answer, self._answer.bounded
        flows, duals = (reply.flow, reply.flow_lines), (reply.cut, reply.potentials)
        at_one = any(x is not None for x in (reply.value, reply.amount, *flows, *duals))
        on_curve = reply.pieces is not None or reply.breakpoints is not None or bool(reply.points)
        if reply.status in (None, "optimal") and not at_one and not on_curve:
            raise Fault("unreadable", "It gives no value, flow, cut or curve.")
        if has_wrong_sign(network, reply):
            said = f"Its infinity has the wrong sign for an unbounded {network.objective} flow."
            raise Fault("unreadable", f'{said} Give "infeasible" or "unbounded".')
        self._status(reply)
        if bounded and reply.breakpoints is not None:
            self._breakpoints(reply.breakpoints)
        if bounded and reply.pieces is not None:
            self._pieces(reply.pieces)
        if bounded and at_one:
            if bounded[0] < bounded[1]:
                said = 'With a range of λ, a value, a flow or a cut belongs under "at".'
                raise Fault("unreadable", said)
            Optimum(network, answer, Fraction(bounded[0]), self._tolerance).judge(reply)
        ends = [bounded[0], *answer.breakpoints, bounded[1]] if bounded and reply.points else []
        for at, point in reply.points:
            after = bisect_left(ends, at)
            self._point(at, point, ends[max(0, after - 1) : after + 1])
        if reply.proved is not None:
            try:
                check(network, reply.proved)
            except ProofError as error:
                said = f"Its claims are right, and its proof fails: {error}"
                raise Fault("rejected-proof", said) from None

    def _point(self, at: Fraction, point: Reply, nearest: Sequence[End] = ()) -> None:
        """Its λ may be one of the nearest ends of pieces, rounded."""
        for end in nearest if at not in nearest else ():
            if is_close(at, end, self._tolerance):
                with suppress(Fault):
                    return self._point(Fraction(end), point)
        if self._answer.bounded or columns_of(self._network).has_costs:
            self._status_at(at, point)
        if has_optimum(self._answer, at):
            Optimum(self._network, self._answer, at, self._tolerance).judge(point)
        return None

    def _truth(self) -> str:
        answer = self._answer
        if answer.feasible is None:
            return f"the network is infeasible. {' '.join(answer.reasons)}"
        if answer.bounded and answer.bounded != answer.feasible:
            spans = interval_text(answer.feasible), interval_text(answer.bounded)
            return "there is a flow on {}, and a least cost only on {}.".format(*spans)
        if columns_of(self._network).has_range:
            return f"the problem is {answer.status} on {interval_text(answer.feasible)}."
        return f"the value is {text(answer.value()) if answer.pieces else 'unbounded'}."

    def _status(self, reply: Reply) -> None:
        # A status at some λ says nothing of the others.
        only_statuses = reply.parts == ["at"] and all(point.status for _, point in reply.points)
        # "No breakpoints" is true of a problem with no optimum too.
        no_breakpoints = reply.parts == ["breakpoints"] and not reply.breakpoints
        if (reply.status or "optimal") != self._answer.status and not (
            no_breakpoints or only_statuses
        ):
            said = reply.status or f"a result ({', '.join(reply.parts)})"
            if reply.parts == ["value"] and reply.value is not None:
                said = f"the value {short(reply.value)}"
            raise Fault("wrong-status", f"It gives {said}, and {self._truth()}")
        for word in ("feasible", "bounded"):
            ends = getattr(reply, word)
            if ends is not None and not self._all_close(ends, getattr(self._answer, word) or ()):
                said = f"[{', '.join(map(text, ends))}]"
                raise Fault("wrong-status", f"It gives {said} as {word}, and {self._truth()}")

    def _status_at(self, at: Fraction, point: Reply) -> None:
        feasible, (low, high) = self._answer.feasible, self._network.lambda_range
        right = "unbounded" if feasible and feasible[0] <= at <= feasible[1] else "infeasible"
        if point.status and not low <= at <= high:
            raise Fault("unreadable", f"It has a status at λ = {text(at)}, outside the range.")
        if (point.status or "optimal") != ("optimal" if has_optimum(self._answer, at) else right):
            said = f"gives {point.status}" if point.status else "has a result"
            raise Fault("wrong-status", f"It {said} at λ = {text(at)}, and {self._truth()}")

    def _pieces(self, given: list[tuple[End, End, tuple[Fraction, ...]]]) -> None:
        answer, ends = self._answer, [end for piece in given for end in piece[:2]]
        if not self._all_close(ends[:1] + ends[-1:], answer.bounded or ()):
            raise Fault("wrong-status", f"Its pieces cover another interval: {self._truth()}")
        joints = [end for end in ends[1:-1] if isinstance(end, Fraction)]
        self._breakpoints(joints[0::2])
        self._breakpoints(joints[1::2])
        # The right breakpoints may still stand at the wrong pieces, or beside infinite ends.
        if not self._all_close(ends, [end for piece in answer.pieces for end in piece[:2]]):
            raise Fault("wrong-value", "Its pieces do not follow one another from left to right.")
        for (_, _, terms), right in zip(given, answer.pieces, strict=True):
            pairs = zip_longest(terms, right.coefficients, fillvalue=Fraction(0))
            if all(is_close(*pair, self._tolerance) for pair in pairs):
                continue
            finite = [end for end in right[:2] if isinstance(end, Fraction)] or [Fraction(0)]
            far = 1000 * (1 + max(map(abs, finite)))
            points = finite + [far if end > 0 else -far for end in right[:2] if end not in finite]
            if right.higher or terms[2:]:  # It takes three points to fix a parabola.
                points.append((min(points) + max(points)) / 2)
            for at in points:
                Optimum(self._network, answer, at, self._tolerance).judge_value(evaluate(terms, at))
            if right.start < right.end:  # At one λ only the value counts.
                said = f"It gives {polynomial_text(terms)} on {interval_text(right[:2])}"
                raise Fault("wrong-value", f"{said}, and the right value is {right}.", points[0])

    def _breakpoints(self, given: list[Fraction]) -> None:
        """Match them one to one, so that no tolerance lets one point stand for two."""
        right, unmatched = self._answer.breakpoints, sorted(given)
        lists = f"It gives {_listed(given)}, and the breakpoints are {_listed(right)}."
        for point in right:
            match = next((at for at in unmatched if is_close(at, point, self._tolerance)), None)
            if match is None:
                said = f"It misses the breakpoint {text(point)}. {lists}"
                raise Fault("missed-breakpoint", said, point)
            unmatched.remove(match)
        if unmatched:
            said = f"{short(unmatched[0])} is one breakpoint too many. {lists}"
            raise Fault("spurious-breakpoint", said, unmatched[0])

    def _all_close(self, given: Sequence[End], right: Sequence[End]) -> bool:
        pairs = zip(given, right, strict=True)
        return len(given) == len(right) and all(is_close(*pair, self._tolerance) for pair in pairs)


def _listed(points: list[Fraction]) -> str:
    return ", ".join(map(short, points[:12])) + ", …" * (len(points) > 12) or "none"
