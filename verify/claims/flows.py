"""Claims about flows: one flow, or a table of them by subintervals. Any optimal flow is right."""

from collections.abc import Callable
from fractions import Fraction
from itertools import pairwise
from typing import Any

from ...formats import point_document
from ...model import (
    Answer,
    InputError,
    Interval,
    Network,
    ProofError,
    columns_of,
    counted,
    has_optimum,
    interval_text,
    printable,
    sentence,
    text,
    to_affine,
    to_bound,
    to_interval,
    to_number,
    within,
)
from ...questions.flow_lines import as_rows, each_amount, fault_in
from ...questions.flow_table import check_affine
from ..checker import unroll
from ..crosscheck.claimed import united
from ..crosscheck.measures import bounds_at, by_link, costs_at, flow_cost, flow_value, reduced_costs
from ..crosscheck.reference import at_text
from .claim import Claim, Finding, Table, a_table, list_of
from .limits import in_time
from .networks import joining_node
from .points import deciding_points, for_text, states
from .rounded_flows import rounded_flow


def flow(claim: Claim) -> Finding:
    network = claim.network
    optimal = claim.one_of("is", ("feasible", "optimal"), "feasible") == "optimal"
    printed = _read_flow(claim, network, claim.printed_line)
    rows, points = as_rows(network, printed), deciding_points(claim)
    if not all(amount.is_exact for row in rows for amount in row):
        if len(points) > 1 or "paths" in claim.keys:
            raise InputError(
                'a rounded flow is tested at one λ, and with no "paths". Give one value as "at", '
                "or write the amounts as fractions."
            )
        return rounded_flow(claim, rows, points[0], optimal)
    if "paths" in claim.keys and (mismatch := _mismatch_with_paths(claim, printed, points)):
        return Finding(False, mismatch)
    has_costs = columns_of(network).has_costs
    claim.get("value", to_bound if has_costs else to_affine, 0)
    answer, values = claim.answer, {}
    for at in in_time(points):
        amounts = each_amount(lambda amount, at=at: amount.bound.at(at), printed)
        try:
            size = flow_value(network, at, amounts, "flow")
        except ProofError as error:
            return Finding(False, sentence(error))
        values[at] = found = flow_cost(network, at, amounts) if has_costs else size
        its_value = f"{'cost' if has_costs else 'value'}{at_text(network, at)} is {text(found)}"
        if not states(claim, "value", values, degree=1 + has_costs):
            return Finding(False, f"The flow's {its_value}.")
        if optimal and answer.amount not in (None, size):
            greatest = text(answer.amount or 0)
            return Finding(False, f"Its amount is {text(size)}, and the greatest {greatest}.")
        if optimal and (not has_optimum(answer, at) or found != answer.value(at)):
            best = text(answer.value(at)) if has_optimum(answer, at) else "unbounded"
            return Finding(False, f"Its {its_value}, and the optimum {best}.")
    return Finding(True, f"It is {'optimal' if optimal else 'feasible'}{for_text(claim, points)}.")


def _read_flow(table: Table, network: Network, amount: Callable[[Any], Any]) -> list[Any]:
    flow = table.each("flow", amount if network.horizon is None else list_of(amount))
    if [*map(len, as_rows(network, flow))] != [columns_of(network).times] * network.arc_count:
        each = "an amount" if network.horizon is None else "a list with an amount for each time"
        raise InputError(
            f'"flow" does not fit the network. Give {each}, for each of its '
            f"{counted(network.arc_count, 'arc')}, with those that several terminals or "
            '"undirected" add after yours.'
        )
    return flow


def _mismatch_with_paths(claim: Claim, flow: list[Any], points: list[Fraction]) -> str:
    network = claim.network
    if network.objective == "min-cost":
        raise InputError('"paths" needs a source and a sink, and min-cost has none. Leave it out.')
    ends = [(str(arc.tail), str(arc.head)) for arc in network.arcs()]
    if network.horizon is not None or len(set(ends)) < len(ends):
        raise InputError('"paths" needs a static network with no parallel arcs. Leave it out.')
    carried, terminals = dict.fromkeys(ends, Fraction(0)), [*map(str, network.nodes[:2])]
    before, after = joining_node(network, 0), joining_node(network, 1)
    for path in map(Table, in_time(claim.each("paths", a_table))):
        path.allow(("nodes", "amount"))
        if not path.get("amount", claim.printed).is_exact:
            raise InputError("a path's amount cannot be rounded. Write it as a fraction.")
        nodes = path.each("nodes", str)
        nodes = before * (nodes[:1] != before) + nodes + after * (nodes[-1:] != after)
        if nodes[:1] + nodes[-1:] != terminals or path.get("amount", to_number) < 0:
            return "A path does not carry flow from the source to the sink."
        for step in in_time(pairwise(nodes)):
            if step not in carried:
                return f"There is no arc from {printable(step[0])} to {printable(step[1])}."
            carried[step] += path.get("amount", to_number)
    for (tail, head), amount in zip(ends, flow, strict=True):
        if any(amount.bound.at(at) != carried[tail, head] for at in (points[0], points[-1])):
            total, arc = text(carried[tail, head]), f"{printable(tail)} → {printable(head)}"
            return f"The paths put {total} on {arc}, and the flow {amount.bound}."
    return ""


def flow_table(claim: Claim) -> Finding:
    network = claim.network
    check_affine(network)
    parts = []
    for position, keys in enumerate(claim.each("subintervals", a_table), 1):
        with within(f"subinterval {position}"):
            parts.append(_subinterval(claim, Table(keys)))
    if not parts:
        raise InputError('"subintervals" is empty, which tests nothing. Give one or more.')
    answer = claim.answer
    for span, flow in parts:
        if fault := fault_in(network, answer, span, flow):
            said = f"On {interval_text(span)} it fails at λ = {text(fault.at)}: {fault.words}."
            hint = _slack_link(network, answer, fault.at, flow) if fault.feasible else ""
            return Finding(False, said + hint)
    covered = united(span for span, _ in parts)
    said = f"It is optimal for every λ in {' and '.join(map(interval_text, covered))}."
    if answer.bounded and covered != [answer.bounded]:
        said += f" It says nothing of the rest of {interval_text(answer.bounded)}."
    return Finding(True, said)


def _subinterval(claim: Claim, part: Table) -> tuple[Interval, list[Any]]:
    network = claim.network
    part.allow(("at", "flow"))

    def exact(given: Any) -> Any:
        if claim.rounded and "inf" not in str(given) and not claim.printed(given).is_exact:
            raise InputError(
                'a table is judged exactly. Write fractions, or use the test "flow" at one λ.'
            )
        return given

    def interval(given: Any) -> Interval:
        low, high = span = to_interval(list_of(exact)(given))
        if not network.lambda_range[0] <= low <= high <= network.lambda_range[1]:
            raise InputError(f"it must lie in the range {interval_text(network.lambda_range)}.")
        return span

    return part.get("at", interval), _read_flow(part, network, lambda x: to_affine(exact(x)))


def _slack_link(network: Network, answer: Answer, at: Fraction, lines: list[Any]) -> str:
    """Name a link that the optimal dual holds at a bound, and that this flow does not."""
    flow = each_amount(lambda line: line.at(at), lines)
    unrolled, dual = unroll(network), point_document(answer, at)
    by_cut = "prices" not in dual or answer.amount not in (None, flow_value(network, at, flow))
    rises = [{"rise": text(unrolled.sign), "nodes": dual["cut"]}] if by_cut else dual["prices"]
    amounts, bounds = by_link(unrolled, at, flow), bounds_at(unrolled, at)
    costs = [0] * len(amounts) if by_cut else costs_at(unrolled, at)
    for link, reduced in enumerate(reduced_costs(unrolled, costs, rises)):
        if reduced and amounts[link] != (bound := bounds[link][reduced < 0]):
            words = unrolled.words(link)
            return f" Every optimal flow has {text(bound)} on {words}, not {text(amounts[link])}."
    return ""
