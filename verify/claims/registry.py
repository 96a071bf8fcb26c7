"""The tests that a claim may name, each with the keys that it takes."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from ...model import sentence
from . import as_printed, cuts, facts, flows, horizons, prices, steps, theorems
from .claim import Claim, Finding, NoMeaningError
from .points import at_any_reading


class Test(NamedTuple):
    run: Callable[[Claim], Finding]
    keys: tuple[str, ...]


TESTS = {
    "value": Test(facts.value, ("network", "algorithm", "at", "value", "convention")),
    "quickest": Test(horizons.quickest, ("network", "amount", "horizon", "convention")),
    "curve": Test(facts.curve, ("network", "algorithm", "pieces")),
    "breakpoints": Test(facts.breakpoints, ("network", "algorithm", "breakpoints")),
    "status": Test(facts.status, ("network", "algorithm", "status", "feasible", "bounded")),
    "amount": Test(facts.amount, ("network", "algorithm", "amount")),
    "flow": Test(flows.flow, ("network", "at", "flow", "paths", "is", "value")),
    "flow-table": Test(flows.flow_table, ("network", "subintervals")),
    "cut": Test(cuts.cut, ("network", "at", "source_side", "capacity")),
    "cuts": Test(cuts.all_cuts, ("network", "at", *cuts.OF_ALL_CUTS)),
    "prices": Test(prices.prices, ("network", "at", "prices", "reduced_cost")),
    "expansion": Test(
        partial(steps.on_our_nodes, steps.expansion), ("network", "stage", *steps.OF_AN_EXPANSION)
    ),
    "trace": Test(partial(steps.on_our_nodes, steps.trace), ("run", "select", "position", "steps")),
    "property": Test(theorems.run, ("property", "family", "algorithm", "networks", "seed")),
    "procedure": Test(as_printed.run, ("network", "procedure", "search", "start", "step_limit")),
    "none": Test(lambda claim: Finding(None, claim.text("reason")), ("reason",)),
}
# These say where to look. A test's other keys hold what the paper states.
WHERE_TO_LOOK = {
    "network", "run", "algorithm", "at", "convention", "reduced_cost", "stage", "select", "position"
}  # fmt: skip


def tested(claim: Claim) -> Finding:
    test = partial(at_any_reading, TESTS[claim.test].run)
    try:
        return horizons.in_convention(test, claim) if claim.test == "value" else test(claim)
    except NoMeaningError as error:
        return Finding(None, sentence(error))
