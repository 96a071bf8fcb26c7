"""Claims about a network's answer: its value, curve, breakpoints, status, flows and cuts."""

from fractions import Fraction
from itertools import groupby, pairwise
from typing import Any, get_args

from ...model import (
    Affine,
    InputError,
    Network,
    ProofError,
    Status,
    counted,
    has_optimum,
    infinite_sign,
    interval_text,
    printable,
    quoted,
    sentence,
    text,
    to_affine,
    to_bound,
    to_number,
)
from ...model.bounds import as_curve
from ...model.nonlinear.polynomials import trimmed
from ..checker.flows import cut_limit, feasible_value
from ..checker.nonlinear import fixed_at
from ..checker.nonlinear.text import point
from ..checker.unrolled import Unrolled
from ..reference import describe
from .claim import Claim, Finding, Table, a_list, a_table


def value(claim: Claim) -> Finding:
    at, answer = _lambda(claim), claim.answer
    claimed = claim.get("value", to_number)
    if not has_optimum(answer, at):
        return Finding(
            False, f"There is no optimum{_at(claim, at)}: the answer is {describe(answer)}."
        )
    found = answer.value(at)
    return Finding(found == claimed, f"The proved value{_at(claim, at)} is {text(found)}.")


def curve(claim: Claim) -> Finding:
    """A formula may be repeated, as in a table by subintervals, or hold several by min and max."""
    answer, bounds = claim.answer, claim.each("pieces", to_bound)
    span = answer.feasible
    if span is None or not all(isinstance(end, Fraction | float) for end in span):
        span = claim.subject.network.lambda_range
    parts = (part for bound in bounds for part in as_curve(bound).within(span).parts)
    found = [trimmed(piece.coefficients) for piece in answer.pieces]
    holds = bool(found) and [part for part, _ in groupby(parts)] == found
    return Finding(holds, f"The proved answer is {describe(answer)}.")


def breakpoints(claim: Claim) -> Finding:
    claimed, answer = claim.each("breakpoints", _real), claim.answer
    if answer.status != "optimal":
        return Finding(False, f"The problem is {answer.status}.")
    found = [text(at) for at in answer.breakpoints]
    evidence = f"The proved curve has {counted(len(found), 'breakpoint')}"
    return Finding(
        claimed == [*map(_real, found)], f"{evidence}{': ' * bool(found)}{', '.join(found)}."
    )


def status(claim: Claim) -> Finding:
    answer = claim.answer
    holds = claim.one_of("status", get_args(Status)) == answer.status
    if "feasible" in claim.keys:
        holds &= claim.each("feasible", _real) == [
            _real(text(end)) for end in answer.feasible or ()
        ]
    where = f" on {interval_text(answer.feasible)}" if answer.feasible else ""
    return Finding(holds, " ".join([f"It is proved {answer.status}{where}.", *answer.reasons]))


def flow(claim: Claim) -> Finding:
    network, answer = claim.subject.network, claim.subject.answer
    optimal = claim.one_of("is", ("feasible", "optimal"), "feasible") == "optimal"
    table = claim.each("flow", to_affine if network.horizon is None else _affine_list)
    lengths = {len(row) for row in table} if network.horizon is not None else set()
    if len(table) != network.arc_count or lengths - {1 + (network.horizon or 0)}:
        each = "an amount" if network.horizon is None else "a list with an amount for each time"
        raise InputError(f'"flow" does not fit the network. Give {each}, for each arc.')
    if "paths" in claim.keys and (mismatch := _mismatch_with_paths(claim, table)):
        return Finding(False, mismatch)
    claimed = claim.get("value", to_affine) if "value" in claim.keys else None
    for at in (points := _deciding_points(claim)):
        try:
            found = feasible_value(_unrolled(network, at), at, _written(table, at), "flow")
        except ProofError as error:
            return Finding(False, sentence(error))
        if claimed is not None and found != claimed.at(at):
            return Finding(False, f"The flow's value{_at(claim, at)} is {text(found)}.")
        if optimal and (not answer.pieces or found != answer.value(at)):
            best = text(answer.value(at)) if answer.pieces else "unbounded"
            return Finding(
                False, f"Its value{_at(claim, at)} is {text(found)}, and the optimum {best}."
            )
    return Finding(True, f"It is {'optimal' if optimal else 'feasible'}{_span(claim, points)}.")


def cut(claim: Claim) -> Finding:
    network, answer = claim.subject.network, claim.subject.answer
    side = claim.each("source_side", lambda node: _place(network, node))
    claimed = claim.get("capacity", to_affine) if "capacity" in claim.keys else None
    for at in (points := _deciding_points(claim)):
        try:
            found = cut_limit(_unrolled(network, at), side, "the cut").at(at)
        except ProofError as error:
            return Finding(False, sentence(error))
        best = answer.value(at) if has_optimum(answer, at) else None
        if claimed is not None and found != claimed.at(at):
            return Finding(
                False, f"Its capacity{_at(claim, at)} is {text(found)}, not {text(claimed.at(at))}."
            )
        if found != best:
            optimum = "there is no optimum" if best is None else f"the optimum is {text(best)}"
            return Finding(False, f"Its capacity{_at(claim, at)} is {text(found)}, and {optimum}.")
    return Finding(True, f"Its capacity is the optimal value{_span(claim, points)}.")


def _deciding_points(claim: Claim) -> list[Fraction]:
    """Return the λ of a claim, or the ends of its interval and all breakpoints between.

    Both sides are affine between those, so they decide for every λ.
    """
    network = claim.subject.network
    at = claim.keys.get("at", list(network.lambda_range))
    ends = at if isinstance(at, list) else [at, at]
    if len(ends) != 2 or any(map(infinite_sign, ends)):
        raise InputError('"at" must be finite. Give one λ, or an interval such as ["0", "1/3"].')
    low, high = sorted(_in_range(network, end) for end in ends)
    if network._nonlinear and low < high:
        raise InputError('with nonlinear capacities, "at" must be one value. Give one.')
    inside = [at for at in claim.subject.answer.breakpoints if low < high and low < at < high]
    return sorted({low, *inside, high})


def _lambda(claim: Claim) -> Fraction:
    low, high = claim.subject.network.lambda_range
    return claim.get(
        "at", lambda at: _in_range(claim.subject.network, at), low if low == high else None
    )


def _in_range(network: Network, given: object) -> Fraction:
    at = Fraction(to_number(given))
    if not network.lambda_range[0] <= at <= network.lambda_range[1]:
        raise InputError(
            f"{text(at)} is outside the range. Give a λ in {interval_text(network.lambda_range)}."
        )
    return at


def _real(given: Any) -> Any:
    """Read a rational, an infinity, or a number with sqrt or CRootOf in it."""
    if isinstance(given, str) and ("sqrt(" in given or "CRootOf(" in given):
        try:
            return point(given, "the number")
        except ProofError as error:
            raise InputError(
                f"{error} Write a + b*sqrt(n), or CRootOf(polynomial in x, index)."
            ) from None
    return (
        infinite_sign(given) * float("inf") if infinite_sign(given) else Fraction(to_number(given))
    )


def _affine_list(given: Any) -> list[Affine]:
    return [to_affine(amount) for amount in a_list(given)]


def _written(table: list[Any], at: Fraction) -> list[Any]:
    return [text(x.at(at)) if isinstance(x, Affine) else _written(x, at) for x in table]


def _unrolled(network: Network, at: Fraction) -> Unrolled:
    return fixed_at(Unrolled(network), at) if network._nonlinear else Unrolled(network)


def _place(network: Network, node: Any) -> Any:
    """Turn a node as a trace writes it into a node as a proof writes it."""
    name, _, time = str(node).rpartition("@")
    timed = network.horizon is not None and time.isascii() and time.isdigit() and bool(name)
    name = name if timed else str(node)
    if name not in network._numbers:
        raise InputError(f"there is no node {quoted(name)}. Name a node of the network.")
    if network.horizon is None or network._numbers[name] < 2:
        return name
    if not timed:
        raise InputError(f"{quoted(name)} has no time. Write it as {printable(name)}@0.")
    return [name, to_number(time)]


def _mismatch_with_paths(claim: Claim, table: list[Any]) -> str:
    network = claim.subject.network
    ends = [(str(arc.tail), str(arc.head)) for arc in network.arcs()]
    if network.horizon is not None or len(set(ends)) < len(ends):
        raise InputError('"paths" needs a static network with no parallel arcs. Leave it out.')
    carried = dict.fromkeys(ends, Fraction(0))
    for path in map(Table, claim.each("paths", a_table)):
        path.allow(("nodes", "amount"))
        nodes, terminals = path.each("nodes", str), [str(node) for node in network.nodes[:2]]
        if nodes[:1] + nodes[-1:] != terminals or path.get("amount", to_number) < 0:
            return "A path does not carry flow from the source to the sink."
        for step in pairwise(nodes):
            if step not in carried:
                return f"There is no arc from {printable(step[0])} to {printable(step[1])}."
            carried[step] += path.get("amount", to_number)
    for (tail, head), amount in zip(ends, table, strict=True):
        if amount != (carried[tail, head], 0):
            arc = f"{printable(tail)} → {printable(head)}"
            return f"The paths put {text(carried[tail, head])} on {arc}, and the flow {amount}."
    return ""


def _at(claim: Claim, at: Fraction) -> str:
    return f" at λ = {text(at)}" if claim.subject.network._has_range else ""


def _span(claim: Claim, points: list[Fraction]) -> str:
    if len(points) == 1:
        return _at(claim, points[0])
    return f" for every λ in {interval_text((points[0], points[-1]))}"
