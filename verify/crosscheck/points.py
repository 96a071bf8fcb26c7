"""A reply at one λ that has an optimum. Any optimal flow, cut or prices are right.

A cut is a set of nodes and has no rounding, so it is always judged exactly.
"""

from collections import defaultdict
from fractions import Fraction
from functools import cached_property
from typing import Any

from ...formats import Reply
from ...model import (
    Answer,
    Network,
    ProofError,
    Rational,
    columns_of,
    hubs,
    printable,
    sentence,
    text,
)
from ..checker import unroll
from ..checker.core.cuts import cut_limit
from ..checker.core.unrolled import SINK, SOURCE, Unrolled
from .faults import Fault, is_close, short
from .measures import bounds_at, by_link, completed_cut, costs_at, paid
from .prices import OTHER_SIGN, OUR_SIGN, SHIFTED, Duals
from .reference import at_text
from .sharing import Room, shared_out


class Optimum:
    """Each method raises a `Fault` if its part is wrong.

    `size` is what an optimal flow carries from the source to the sink.
    """

    def __init__(self, network: Network, answer: Answer, at: Fraction, tolerance: Fraction) -> None:
        self.network, self.answer, self.at, self.tolerance = network, answer, at, tolerance
        self.table, self.value = columns_of(network), answer.value(at)
        self.size = self.value if answer.amount is None else answer.amount
        self._size_is = "amount" if self.table.has_costs else "value"
        self._where, self._hubs = at_text(network, at), hubs(network)

    @cached_property
    def unrolled(self) -> Unrolled:
        return unroll(self.network)

    def judge(self, reply: Reply) -> None:
        if reply.value is not None:
            self.judge_value(reply.value)
        if reply.amount is not None and not is_close(reply.amount, self.size, self.tolerance):
            said = self._beside_size(f"It gives the amount {short(reply.amount)}")
            raise Fault("wrong-value", said, self.at, sign=1 if reply.amount > self.size else -1)
        if reply.potentials is not None:
            self._judge_potentials(reply.potentials)
        if reply.flow is not None or reply.flow_lines is not None:
            self._judge_flow(reply)
        if reply.cut is not None:
            self._judge_cut(reply.cut)

    def judge_value(self, given: Fraction) -> None:
        if not is_close(given, self.value, self.tolerance):
            said = f"It gives {short(given)}{self._where}"
            said += f", and the right value is {text(self.value)}."
            raise Fault("wrong-value", said, self.at, sign=1 if given > self.value else -1)

    def _beside_size(self, said: str) -> str:
        return f"{said}, and the right {self._size_is} is {text(self.size)}."

    def _judge_flow(self, reply: Reply) -> None:
        """A feasible flow that is not optimal is invalid only if it lacks what the reply states."""
        unrolled, at = self.unrolled, self.at
        terms = zip(bounds_at(unrolled, at), costs_at(unrolled, at), strict=True)
        rooms = [Room(*bounds, cost) for bounds, cost in terms]
        try:
            flow = self._by_arc(rooms, reply) if reply.flow is None else reply.flow
            amounts = self._by_link(flow, reply)
        except ProofError as error:
            raise Fault("invalid-flow", sentence(error)) from None
        size, slack = self._feasible_size(amounts, rooms)
        is_right = abs(size - self.size) <= slack or is_close(size, self.size, self.tolerance)
        if self.network.objective != "min-cost" and not is_right:
            said = f"Its flow{self._where} has the {self._size_is} {short(size)}"
            kind = "wrong-value" if getattr(reply, self._size_is) is None else "invalid-flow"
            raise Fault(kind, self._beside_size(said), at)
        if self.table.has_costs:
            self._judge_cost(sum(paid(unrolled, at, amounts)), reply)

    def _by_link(self, flow: list[Any], reply: Reply) -> list[Rational]:
        """The arcs that join several terminals are ours. If it leaves them out, they balance."""
        table, unrolled = self.table, self.unrolled
        if not self._hubs:
            return by_link(unrolled, self.at, flow, "its flow")
        ours = sum(table.tails.count(hub) * 2 for hub in self._hubs)
        named = {table.numbers.get(v) for line in reply.flow_lines or () for v in line[:2]}
        left_out = named.isdisjoint(self._hubs) and reply.flow is None
        if len(flow) + ours == len(table):
            flow, left_out = flow + [[0] * table.times if table.dynamic else 0] * ours, True
        amounts = by_link(unrolled, self.at, flow, "its flow")
        if left_out:
            outflow = defaultdict[int, Rational](int)
            for (tail, head, *_), amount in zip(unrolled.links, amounts, strict=True):
                outflow[tail] += amount
                outflow[head] -= amount
            for link, (tail, head, *_) in enumerate(unrolled.links):
                if tail in self._hubs or head in self._hubs:
                    amounts[link] = max(0, outflow[head] if tail in self._hubs else -outflow[tail])
        return amounts

    def _feasible_size(
        self, amounts: list[Rational], rooms: list[Room]
    ) -> tuple[Fraction, Rational]:
        """Return the source's net outflow, and how far it may be off.

        Each arc and node has a slack of its own, so that a vast amount elsewhere excuses nothing.
        """
        unrolled, its_flow = self.unrolled, f"Its flow{self._where}"
        slack_at: list[Rational] = [self.tolerance] * unrolled.place_count
        outflow = [Fraction(0)] * unrolled.place_count
        own_slots = len(self.table) * self.table.times
        for link, (amount, room) in enumerate(zip(amounts, rooms, strict=True)):
            tail, head, *_ = unrolled.links[link]
            slack = room.slack(amount, self.tolerance)
            # A link that stands for a node carries the sum of its arcs, and so their rounding.
            if unrolled.slots[link] >= own_slots:
                slack = max(slack, slack_at[tail if tail > SINK else head])
            for place in (tail, head) if slack and tail != head else ():
                slack_at[place] = max(slack_at[place], slack)
            if not room.holds(amount, slack):
                words, most = (
                    unrolled.words(link),
                    "inf" if room.upper is None else text(room.upper),
                )
                said = f"{its_flow} has {short(amount)} on {words}"
                said += f", whose bounds are {text(room.lower)} to {most}."
                raise Fault("invalid-flow", said, self.at, (words,))
            outflow[tail] += amount
            outflow[head] -= amount
        for place, net in enumerate(outflow):
            if place > SINK and abs(net) > slack_at[place]:
                words = unrolled.place_words(place)
                said = f"{its_flow} is not conserved at {words}, whose net outflow is {short(net)}."
                raise Fault("invalid-flow", said, self.at, (words,))
        return outflow[SOURCE], slack_at[SOURCE]

    def _judge_cost(self, cost: Rational, reply: Reply) -> None:
        """Costs of both signs may cancel, while their rounding does not."""
        unrolled, at, slack = self.unrolled, self.at, self.tolerance
        if slack:
            terms = paid(unrolled, at, by_link(unrolled, at, self.answer.flow(at)))
            slack *= max(1, sum(max(term, -term) for term in terms))
        if abs(cost - self.value) > slack:
            said = f"Its flow{self._where} costs {short(cost)}"
            kind = "wrong-value" if reply.value is None else "invalid-flow"
            raise Fault(kind, f"{said}, and the least cost is {text(self.value)}.", at)

    def _by_arc(self, rooms: list[Room], reply: Reply) -> list[Any]:
        if self.table.dynamic:
            raise Fault("unreadable", "A flow over time must be a list by arc, of lists by time.")
        names = [str(name) for name in self.table.names]
        links: dict[tuple[str, str], list[int]] = {}
        for link, (tail, head) in enumerate(zip(self.table.tails, self.table.heads, strict=True)):
            links.setdefault((names[tail], names[head]), []).append(link)
        lines: dict[tuple[str, str], list[Fraction]] = {pair: [] for pair in links}
        for tail_name, head_name, amount in reply.flow_lines or ():
            if (tail_name, head_name) in lines:
                lines[tail_name, head_name].append(amount)
            elif amount:
                pair = f"{printable(tail_name)} → {printable(head_name)}"
                raise ProofError(f"its flow has {short(amount)} on {pair}, which is no arc.")
        by_arc: dict[int, Any] = {}
        for ends, parallel in links.items():
            shares = shared_out(lines[ends], [rooms[link] for link in parallel], self.tolerance)
            by_arc |= dict(zip(parallel, shares, strict=True))
        return [by_arc[arc] for arc in range(len(self.table))]

    def _judge_potentials(self, given: list[tuple[str, Any, Fraction]]) -> None:
        at, tolerance, duals = self.at, self.tolerance, Duals(self.network, self.answer, self.at)
        try:
            prices = duals.by_place(given)
        except ProofError as error:
            raise Fault("wrong-potentials", f"In its potentials, {error}") from None
        ours = self.answer.potentials(at).items() if tolerance else ()
        timed: Any = ours if self.table.dynamic else (((v, None), x) for v, x in ours)
        sizes = dict(duals.by_place((str(v), t, x) for (v, t), x in timed)) if ours else {}
        # Another optimal dual may be far larger than ours, but a vast constant must excuse nothing.
        most = sum(max(cost, -cost) for cost in costs_at(self.unrolled, at)) if tolerance else 0
        scales = [max(1, abs(sizes.get(v, 0)), min(abs(x), most)) for v, x in prices]
        # A small price may be the difference of two large doubles, and keeps their rounding.
        least = min(tolerance, Fraction(1, 2**45)) * max(scales, default=0)
        slacks = (max(tolerance * scale, least) for scale in scales)
        spans = [(v, (x - slack, x + slack)) for (v, x), slack in zip(prices, slacks, strict=True)]
        if misfit := duals.misfit(spans, at):
            said = f"Its potentials{self._where} are not optimal: {misfit.cause}."
            said += f" A reduced cost is taken as {OUR_SIGN}."
            if not duals.misfit(spans, at, sign=-1):
                said += f" They fit the opposite sign, {OTHER_SIGN}, so negate them."
            elif not duals.misfit(spans, at, shifted=True):
                said += f" {SHIFTED}"
            raise Fault("wrong-potentials", said, at, misfit.marks)

    def _judge_cut(self, cut: list[Any]) -> None:
        unrolled, terminals = self.unrolled, [str(name) for name in self.network.nodes[:2]]
        side = [v[0] if isinstance(v, list) and v[0] in terminals else v for v in cut]
        side = [node for node in side if not self.table.nodes.is_idle(_name(node))]
        side += terminals[:1] * (SOURCE in self._hubs and terminals[0] not in side)
        for name in map(_name, side):
            if name not in self.table.numbers:
                raise Fault("wrong-cut", f"Its cut has {printable(name)}, which is no node.")
        try:
            unrolled.read_places(side, "its cut")
            whole = completed_cut(self.network, unrolled, self.at, side)
            capacity = cut_limit(unrolled, whole, "its cut").at(self.at)
        except ProofError as error:
            raise Fault("wrong-cut", sentence(error)) from None
        if capacity != self.size:
            names = sorted(printable(_place_text(node)) for node in side)
            said = f"Its cut {{{', '.join(names)}}}{self._where} has the capacity {text(capacity)}"
            inside = unrolled.read_places(whole, "its cut")
            crossing = tuple(
                unrolled.words(link)
                for link, (tail, head, *_) in enumerate(unrolled.links)
                if tail in inside and head not in inside
            )
            raise Fault("wrong-cut", self._beside_size(said), self.at, crossing)


def _name(place: Any) -> str:
    """Return the node of a member of a cut, which may have a time and may be an entrance."""
    node = place[0] if isinstance(place, list) else place
    return str(node["into"] if isinstance(node, dict) else node)


def _place_text(place: Any) -> str:
    if isinstance(place, list):
        return f"{_place_text(place[0])}@{place[1]}"
    return "into " * isinstance(place, dict) + _name(place)
