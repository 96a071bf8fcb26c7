"""Another solver's reply against a proved answer. Any optimal flow, cut or prices are right.

With a tolerance, a number matches the right one, x, if it is within tolerance·max(1, |x|).
A cut is a set of nodes and has no rounding, so it is always judged exactly.
"""

from collections.abc import Iterator
from fractions import Fraction
from typing import Any, NamedTuple

from ...formats import Reply
from ...model import (
    Answer,
    End,
    Network,
    ProofError,
    Rational,
    columns_of,
    decimal_text,
    has_optimum,
    interval_text,
    printable,
    sentence,
    text,
)
from ...model.nonlinear.polynomials import evaluate
from ..checker import check, unroll
from ..checker.core.cuts import cut_limit
from ..checker.core.unrolled import SINK, SOURCE, Unrolled
from .measures import bounds_at, by_link, completed_cut, costs_at, paid
from .prices import OTHER_SIGN, OUR_SIGN, SHIFTED, Duals
from .reference import at_text
from .sharing import Room, shared_out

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


class Fault(NamedTuple):
    """For a picture, `at` is the λ at fault, and `marks` are arcs and nodes in words.

    `sign` is 1 for a value that is too high, and -1 for one that is too low.
    """

    kind: str
    message: str
    at: Fraction | None = None
    marks: tuple[str, ...] = ()
    sign: int = 0


def judge(network: Network, answer: Answer, reply: Reply, tolerance: Fraction) -> Fault | None:
    """Return the first thing that is wrong. `answer` has been checked, and `network` is affine."""
    return next(_Judge(network, answer, tolerance).faults(reply), None)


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
        self._has_costs = columns_of(network).has_costs

    def faults(self, reply: Reply) -> Iterator[Fault]:
        answer = self._answer
        flows, duals = (reply.flow, reply.flow_lines), (reply.cut, reply.potentials)
        at_one = any(x is not None for x in (reply.value, reply.amount, *flows, *duals))
        on_curve = reply.pieces is not None or reply.breakpoints is not None or bool(reply.points)
        status = reply.status or ("optimal" if at_one or on_curve else None)
        # A status at some λ says nothing of the others.
        only_statuses = reply.parts == ["at"] and all(point.status for _, point in reply.points)
        if status is None or (status == "optimal" and not at_one and not on_curve):
            yield Fault("unreadable", "It gives no value, flow, cut or curve.")
        # "No breakpoints" is true of a problem with no optimum too.
        no_breakpoints = reply.parts == ["breakpoints"] and not reply.breakpoints
        if status != answer.status and not no_breakpoints and not only_statuses:
            said = reply.status or f"a result ({', '.join(reply.parts)})"
            if reply.parts == ["value"] and reply.value is not None:
                said = f"the value {_short(reply.value)}"
            yield Fault("wrong-status", f"It gives {said}, and {self._truth()}")
        for word in ("feasible", "bounded"):
            ends = getattr(reply, word)
            if ends is not None and not self._all_close(ends, getattr(answer, word) or ()):
                said = f"[{', '.join(map(text, ends))}]"
                yield Fault("wrong-status", f"It gives {said} as {word}, and {self._truth()}")
        if answer.bounded is not None:
            yield from self._curve(reply)
            if at_one and answer.bounded[0] < answer.bounded[1]:
                yield Fault(
                    "unreadable", 'With a range of λ, a value, a flow or a cut belongs under "at".'
                )
            if at_one:
                yield from self._point(Fraction(answer.bounded[0]), reply)
        for at, point in reply.points:
            if answer.bounded is not None or self._has_costs:
                yield from self._status(at, point)
            if has_optimum(answer, at):
                yield from self._point(at, point)
        if reply.proved is not None:
            try:
                check(self._network, reply.proved)
            except ProofError as error:
                yield Fault("rejected-proof", f"Its claims are right, and its proof fails: {error}")

    def _truth(self) -> str:
        answer = self._answer
        if answer.feasible is None:
            return f"the network is infeasible. {' '.join(answer.reasons)}"
        if answer.bounded not in (None, answer.feasible):
            spans = interval_text(answer.feasible), interval_text(answer.bounded or answer.feasible)
            return "there is a flow on {}, and a least cost only on {}.".format(*spans)
        if columns_of(self._network).has_range:
            return f"the problem is {answer.status} on {interval_text(answer.feasible)}."
        return f"the value is {text(answer.value()) if answer.pieces else 'unbounded'}."

    def _status(self, at: Fraction, point: Reply) -> Iterator[Fault]:
        feasible, (low, high) = self._answer.feasible, self._network.lambda_range
        right = "unbounded" if feasible and feasible[0] <= at <= feasible[1] else "infeasible"
        if point.status and not low <= at <= high:
            yield Fault("unreadable", f"It has a status at λ = {text(at)}, outside the range.")
        if (point.status or "optimal") != ("optimal" if has_optimum(self._answer, at) else right):
            said = f"gives {point.status}" if point.status else "has a result"
            yield Fault("wrong-status", f"It {said} at λ = {text(at)}, and {self._truth()}")

    def _curve(self, reply: Reply) -> Iterator[Fault]:
        if reply.breakpoints is not None:
            yield from self._breakpoints(reply.breakpoints)
        if reply.pieces is None:
            return
        ends = [end for piece in reply.pieces for end in piece[:2]]
        if not self._all_close(ends[:1] + ends[-1:], self._answer.bounded or ()):
            yield Fault("wrong-status", f"Its pieces cover another interval: {self._truth()}")
        joints = [end for end in ends[1:-1] if isinstance(end, Fraction)]
        yield from self._breakpoints(joints[0::2])
        yield from self._breakpoints(joints[1::2])
        # The right breakpoints may still stand at the wrong pieces, or beside infinite ends.
        if not self._all_close(ends, tuple(x for piece in self._answer.pieces for x in piece[:2])):
            yield Fault("wrong-value", "Its pieces do not follow one another from left to right.")
            return
        for (_, _, terms), right in zip(reply.pieces, self._answer.pieces, strict=True):
            finite = [end for end in right[:2] if isinstance(end, Fraction)] or [Fraction(0)]
            far = 1000 * (1 + max(map(abs, finite)))
            points = finite + [far if end > 0 else -far for end in right[:2] if end not in finite]
            if right.higher or terms[2:]:  # It takes three points to fix a parabola.
                points.append((min(points) + max(points)) / 2)
            for at in points:
                yield from self._value(at, evaluate(terms, at))

    def _breakpoints(self, given: list[Fraction]) -> Iterator[Fault]:
        """Match them one to one, so that no tolerance lets one point stand for two."""
        right, unmatched = self._answer.breakpoints, sorted(given)
        lists = f"It gives {_listed(given)}, and the breakpoints are {_listed(right)}."
        for point in right:
            match = next((at for at in unmatched if self._close(at, point)), None)
            if match is None:
                yield Fault(
                    "missed-breakpoint", f"It misses the breakpoint {text(point)}. {lists}", point
                )
            else:
                unmatched.remove(match)
        for at in unmatched:
            yield Fault(
                "spurious-breakpoint", f"{_short(at)} is one breakpoint too many. {lists}", at
            )

    def _point(self, at: Fraction, reply: Reply) -> Iterator[Fault]:
        if reply.value is not None:
            yield from self._value(at, reply.value)
        if reply.amount is not None and not self._close(reply.amount, right := self._size(at)):
            said = f"It gives the amount {_short(reply.amount)}"
            sign = 1 if reply.amount > right else -1
            yield Fault("wrong-value", f"{said}, and {self._right_size(right)}.", at, sign=sign)
        if reply.potentials is not None:
            yield from self._potentials(at, reply.potentials)
        if reply.flow is None and reply.flow_lines is None and reply.cut is None:
            return
        unrolled = unroll(self._network)
        if reply.flow is not None or reply.flow_lines is not None:
            yield from self._flow(unrolled, at, reply)
        if reply.cut is not None:
            yield from self._cut(unrolled, at, reply.cut)

    def _value(self, at: Fraction, value: Fraction) -> Iterator[Fault]:
        if not self._close(value, right := self._answer.value(at)):
            said = f"It gives {_short(value)}{self._at(at)}"
            said += f", and the right value is {text(right)}."
            yield Fault("wrong-value", said, at, sign=1 if value > right else -1)

    def _size(self, at: Fraction) -> Fraction:
        """What an optimal flow carries from the source to the sink."""
        return self._answer.value(at) if self._answer.amount is None else self._answer.amount

    def _right_size(self, size: Fraction) -> str:
        return f"the right {'amount' if self._has_costs else 'value'} is {text(size)}"

    def _flow(self, unrolled: Unrolled, at: Fraction, reply: Reply) -> Iterator[Fault]:
        terms = zip(bounds_at(unrolled, at), costs_at(unrolled, at), strict=True)
        rooms = [Room(*bounds, cost) for bounds, cost in terms]
        try:
            flow = self._by_arc(rooms, reply) if reply.flow is None else reply.flow
            amounts = by_link(unrolled, at, flow, "its flow")
        except ProofError as error:
            yield Fault("invalid-flow", sentence(error))
            return
        # Each arc and node has a slack of its own, so that a vast amount elsewhere excuses nothing.
        slack_at: list[Rational] = [self._tolerance] * unrolled.place_count
        outflow = [Fraction(0)] * unrolled.place_count
        own_links = self._own_links(unrolled)
        for link, (amount, room) in enumerate(zip(amounts, rooms, strict=True)):
            tail, head, *_ = unrolled.links[link]
            slack = room.slack(amount, self._tolerance)
            if link >= own_links:  # It carries the sum of a node's arcs, and so their rounding.
                slack = max(slack, slack_at[tail if tail > SINK else head])
            for place in (tail, head) if slack and tail != head else ():
                slack_at[place] = max(slack_at[place], slack)
            if not room.holds(amount, slack):
                allowed = (
                    f"{text(room.lower)} to {'inf' if room.upper is None else text(room.upper)}"
                )
                said = f"Its flow{self._at(at)} has {_short(amount)} on {unrolled.words(link)}"
                yield Fault(
                    "invalid-flow",
                    f"{said}, whose bounds are {allowed}.",
                    at,
                    (unrolled.words(link),),
                )
            outflow[tail] += amount
            outflow[head] -= amount
        for place, net in enumerate(outflow):
            if place > SINK and abs(net) > slack_at[place]:
                said = f"Its flow{self._at(at)} is not conserved at {unrolled.place_words(place)}"
                yield Fault(
                    "invalid-flow",
                    f"{said}, whose net outflow is {_short(net)}.",
                    at,
                    (unrolled.place_words(place),),
                )
        if self._network.objective != "min-cost":
            size, right = outflow[SOURCE], self._size(at)
            if abs(size - right) > slack_at[SOURCE] and not self._close(size, right):
                word, stated = (
                    ("amount", reply.amount) if self._has_costs else ("value", reply.value)
                )
                said = f"Its flow{self._at(at)} has the {word} {_short(size)}"
                kind = "wrong-value" if stated is None else "invalid-flow"
                yield Fault(kind, f"{said}, and {self._right_size(right)}.", at)
        if self._has_costs:
            yield from self._cost(unrolled, at, sum(paid(unrolled, at, amounts)), reply)

    def _cost(
        self, unrolled: Unrolled, at: Fraction, cost: Rational, reply: Reply
    ) -> Iterator[Fault]:
        """Costs of both signs may cancel, while their rounding does not."""
        right, slack = self._answer.value(at), self._tolerance
        if slack:
            terms = paid(unrolled, at, by_link(unrolled, at, self._answer.flow(at)))
            slack *= max(1, sum(max(term, -term) for term in terms))
        if abs(cost - right) > slack:
            said = f"Its flow{self._at(at)} costs {_short(cost)}"
            kind = "wrong-value" if reply.value is None else "invalid-flow"
            yield Fault(kind, f"{said}, and the least cost is {text(right)}.", at)

    def _own_links(self, unrolled: Unrolled) -> int:
        """Count the links of the user's arcs, which come before those of the nodes."""
        table = columns_of(self._network)
        if not table.node_data:
            return len(unrolled.links)
        return len(Unrolled(table, unrolled.objective, unrolled.lambda_range).links)

    def _by_arc(self, rooms: list[Room], reply: Reply) -> list[Any]:
        if self._network.horizon is not None:
            raise ProofError("a flow over time must be a list by arc, of lists by time.")
        table = columns_of(self._network)
        names = [str(name) for name in table.names]
        links: dict[tuple[str, str], list[int]] = {}
        for link, (tail, head) in enumerate(zip(table.tails, table.heads, strict=True)):
            links.setdefault((names[tail], names[head]), []).append(link)
        lines: dict[tuple[str, str], list[Fraction]] = {pair: [] for pair in links}
        for tail_name, head_name, amount in reply.flow_lines or ():
            if (tail_name, head_name) in lines:
                lines[tail_name, head_name].append(amount)
            elif amount:
                pair = f"{printable(tail_name)} → {printable(head_name)}"
                raise ProofError(f"its flow has {_short(amount)} on {pair}, which is no arc.")
        by_arc: dict[int, Any] = {}
        for ends, parallel in links.items():
            shares = shared_out(lines[ends], [rooms[link] for link in parallel], self._tolerance)
            by_arc |= dict(zip(parallel, shares, strict=True))
        return [by_arc[arc] for arc in range(len(table))]

    def _potentials(self, at: Fraction, given: list[tuple[str, Any, Fraction]]) -> Iterator[Fault]:
        duals = Duals(self._network, self._answer, at)
        try:
            prices = duals.by_place(self._timed(given))
        except ProofError as error:
            yield Fault("wrong-potentials", f"In its potentials, {error}")
            return
        ours = self._answer.potentials(at).items() if self._tolerance else ()
        sizes = (
            dict(duals.by_place(self._timed([(str(v), None, x) for v, x in ours]))) if ours else {}
        )
        # Another optimal dual may be far larger than ours, but a vast constant must excuse nothing.
        costs = costs_at(unroll(self._network), at) if self._tolerance else []
        most = sum(max(cost, -cost) for cost in costs)
        scales = [max(1, abs(sizes.get(v, 0)), min(abs(x), most)) for v, x in prices]
        # A small price may be the difference of two large doubles, and keeps their rounding.
        least = min(self._tolerance, Fraction(1, 2**45)) * max(scales, default=0)
        slacks = (max(self._tolerance * scale, least) for scale in scales)
        spans = [(v, (x - slack, x + slack)) for (v, x), slack in zip(prices, slacks, strict=True)]
        if misfit := duals.misfit(spans, at):
            said = f"Its potentials{self._at(at)} are not optimal: {misfit.cause}."
            said += f" A reduced cost is taken as {OUR_SIGN}."
            if not duals.misfit(spans, at, sign=-1):
                said += f" They fit the opposite sign, {OTHER_SIGN}, so negate them."
            elif not duals.misfit(spans, at, shifted=True):
                said += f" {SHIFTED}"
            yield Fault("wrong-potentials", said, at, misfit.marks)

    def _timed(self, prices: list[tuple[str, Any, Fraction]]) -> list[tuple[str, Any, Fraction]]:
        """Only the network tells a node and its time from a node whose name is a pair."""
        if self._network.horizon is None:
            return prices
        table = columns_of(self._network)
        pairs = {
            str((spelling, time)): (str(name), time)
            for name in self._network.nodes
            for spelling in (name, str(name))
            for time in range(table.times)
        }
        named = (
            (pairs.get(v, (v, None)) if time is None else (v, time), x) for v, time, x in prices
        )
        return [(name, time, price) for (name, time), price in named]

    def _cut(self, unrolled: Unrolled, at: Fraction, cut: list[Any]) -> Iterator[Fault]:
        terminals = [str(name) for name in self._network.nodes[:2]]
        side = [
            node[0] if isinstance(node, list) and node[0] in terminals else node for node in cut
        ]
        side = [node for node in side if not columns_of(self._network).nodes.is_idle(_name(node))]
        for name in map(_name, side):
            if name not in columns_of(self._network).numbers:
                yield Fault("wrong-cut", f"Its cut has {printable(name)}, which is no node.")
        try:
            unrolled.read_places(side, "its cut")
            whole = completed_cut(self._network, unrolled, at, side)
            capacity = cut_limit(unrolled, whole, "its cut").at(at)
        except ProofError as error:
            yield Fault("wrong-cut", sentence(error))
            return
        if capacity != (right := self._size(at)):
            names = sorted(printable(_place_text(node)) for node in side)
            said = f"Its cut {{{', '.join(names)}}}{self._at(at)} has the capacity {text(capacity)}"
            inside = unrolled.read_places(whole, "its cut")
            crossing = tuple(
                unrolled.words(link)
                for link, (tail, head, *_) in enumerate(unrolled.links)
                if tail in inside and head not in inside
            )
            yield Fault("wrong-cut", f"{said}, and {self._right_size(right)}.", at, crossing)

    def _close(self, given: End, right: End) -> bool:
        if isinstance(given, float) or isinstance(right, float):
            return given == right
        return abs(given - right) <= self._tolerance * max(Fraction(1), abs(right))

    def _all_close(self, given: list[End], right: tuple[End, ...]) -> bool:
        return len(given) == len(right) and all(map(self._close, given, right))

    def _at(self, at: Fraction) -> str:
        return at_text(self._network, at)


def _name(place: Any) -> str:
    """Return the node of a member of a cut, which may have a time and may be an entrance."""
    node = place[0] if isinstance(place, list) else place
    return str(node["into"] if isinstance(node, dict) else node)


def _place_text(place: Any) -> str:
    if isinstance(place, list):
        return f"{_place_text(place[0])}@{place[1]}"
    return "into " * isinstance(place, dict) + _name(place)


def _short(amount: Rational) -> str:
    """Show a solver's long decimal as the decimal that it was."""
    return text(amount) if amount.denominator < 1000 else decimal_text(amount)


def _listed(points: list[Fraction]) -> str:
    return ", ".join(map(_short, points[:12])) + ", …" * (len(points) > 12) or "none"
