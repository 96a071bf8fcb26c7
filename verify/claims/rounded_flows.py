"""Rounded amounts need not balance. So the question is whether an exact flow rounds to them."""

from fractions import Fraction
from typing import Any

from ...model import (
    Answer,
    Network,
    Objective,
    arc_text,
    columns_of,
    has_optimum,
    interval_text,
    text,
)
from ..crosscheck.reference import at_text, proved
from .claim import Claim, Finding
from .limits import in_time
from .printed_numbers import Printed


def rounded_flow(claim: Claim, rows: list[list[Printed]], at: Fraction, optimal: bool) -> Finding:
    network, answer = claim.network, claim.answer
    where, last = at_text(network, at), network.horizon or 0
    nothing = f"No feasible flow{where} rounds to it"
    narrowed = []
    by_arc = zip(*map(network.arcs, range(last + 1)), strict=True)
    for position, (arcs, row) in enumerate(zip(by_arc, rows, strict=True)):
        lows, highs = [], []
        for time, (arc, amount) in enumerate(zip(arcs, in_time(row), strict=True)):
            low, high = amount.span_at(at)
            arrives = time + arc.transit <= last
            lows.append(max(low, arc.lower.at(at) if arrives else 0))
            highs.append(min(high, (arc.upper.at(at) if arc.upper else high) if arrives else 0))
            if lows[-1] > highs[-1]:
                when = None if network.horizon is None else time
                name = arc_text(position, arc.tail, arc.head, when)
                return Finding(False, f"{nothing} on {name}.")
        narrowed.append((arcs, lows, highs))

    def best(objective: Objective, sign: int = 1) -> Answer:
        return proved(_near(network, at, narrowed, objective, sign))

    has_costs = columns_of(network).has_costs
    if not (lowest := best("min-cost" if has_costs else "min")).pieces:
        broken = "keeps the nodes' supplies and capacities"
        cause = broken if columns_of(network).node_data else "is conserved"
        return Finding(False, f"{nothing}: none {cause}.")
    low, high = lowest.value(), -best("min-cost", -1).value() if has_costs else best("max").value()
    word = "cost" if has_costs else "value"
    values = f"The flows that round to it{where} have {word}s in {interval_text((low, high))}"
    if optimal:
        reached = has_optimum(answer, at) and low <= answer.value(at) <= high
        if reached and answer.amount is not None:
            greatest = best("min-cost-max")
            reached = (greatest.amount, greatest.value()) == (answer.amount, answer.value(at))
        if not reached:
            return Finding(False, f"{values}, and none is optimal.")
        low = high = answer.value(at)
        values = f"An optimal flow{where} rounds to it, with the {word} {text(low)}"
    stated = claim.get("value", lambda given: Printed(given, True).span_at(at), low)
    return Finding(stated[0] <= high and low <= stated[1], f"{values}.")


def _near(
    network: Network, at: Fraction, narrowed: list[Any], objective: Objective, sign: int
) -> Network:
    """Return the network at λ with narrower bounds, and with its costs times the sign."""
    table = columns_of(network)
    terminals = network.nodes[: 2 * (objective != "min-cost")]
    near = Network(*terminals, objective=objective, horizon=table.times - 1)
    for arcs, lows, highs in in_time(narrowed):
        transits, costs = [a.transit for a in arcs], [sign * a.cost.at(at) for a in arcs]
        near.add_arc(*arcs[0][:2], lower=lows, upper=highs, transit=transits, cost=costs)
    for node, by_time in table.node_data.items():
        least, most, capacity = (
            [infinity if bound is None else bound.at(at) for bound in bounds]
            for infinity, bounds in zip(
                ("-inf", "inf", "inf"), zip(*by_time, strict=True), strict=True
            )
        )
        near.set_node(table.names[node], supply_lower=least, supply_upper=most, capacity=capacity)
    if not terminals and network.objective != "min-cost":  # A flow of any size.
        for name in network.nodes[:2]:
            near.set_node(name, supply_lower="-inf", supply_upper="inf")
    return near
