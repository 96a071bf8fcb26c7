"""Claims about a network's answer: its value, curve, breakpoints, status, flows and duals."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import partial
from itertools import pairwise, product
from typing import Any, get_args

from ...model import (
    Affine,
    InputError,
    Network,
    ProofError,
    Status,
    columns_of,
    counted,
    has_optimum,
    infinite_sign,
    interval_text,
    joins_sources,
    printable,
    quoted,
    sentence,
    text,
    to_affine,
    to_bound,
    to_number,
    within,
)
from ...model.nonlinear.polynomials import Polynomial, evaluate, plus, times, trimmed
from ..crosscheck.measures import cut_capacity, flow_cost, flow_value
from ..crosscheck.prices import OTHER_SIGN, OUR_SIGN, SHIFTED, Duals, Misfit
from ..crosscheck.reference import at_text, describe, proved
from .claim import Claim, Finding, Table, a_list, a_table
from .limits import in_time
from .networks import as_maximum
from .printed_numbers import Printed, lies_in, real, real_span
from .rounded_flows import rounded_flow


def at_any_reading(test: Callable[[Claim], Finding], claim: Claim) -> Finding:
    """A rounded λ is the number as written, or a breakpoint or an end that rounds to it."""
    if not claim.rounded or "at" not in claim.keys:
        return test(claim)
    at, answer = claim.keys["at"], claim.subject.answer
    low, high = claim.subject.network.lambda_range
    marks = {low, high, *answer.breakpoints, *(answer.feasible or ()), *(answer.bounded or ())}

    def readings(given: Any) -> list[Any]:
        span = real_span(given, rounded=True)
        near = sorted(x for x in marks if isinstance(x, Fraction) and lies_in(x, span))
        return [*near, given] if not near or low <= to_number(given) <= high else near

    ends = claim.get("at", lambda _: [*map(readings, at if isinstance(at, list) else [at])])
    if len(ends) > 2:
        return test(claim)  # Which says what is wrong.
    findings = []
    for chosen in in_time(product(*ends)):
        keys = claim.keys | {"at": list(chosen) if isinstance(at, list) else chosen[0]}
        if (found := test(replace(claim, keys=keys))).holds:
            return found
        findings.append(found)
    return next((found for found in findings if found.holds is None), findings[-1])


def value(claim: Claim) -> Finding:
    network = claim.subject.network
    low, high = network.lambda_range
    at = claim.get("at", partial(_in_range, network), low if low == high else None)
    answer = claim.answer
    claim.get("value", to_number)
    where = at_text(network, at)
    if not has_optimum(answer, at):
        return Finding(False, f"There is no optimum{where}: the answer is {describe(answer)}.")
    found = answer.value(at)
    holds = _states(claim, "value", {at: found})
    return Finding(holds, f"The proved value{where} is {text(found)}.")


def curve(claim: Claim) -> Finding:
    """A formula may be repeated, as in a table by subintervals, or hold several by min and max."""
    answer = claim.answer
    formulas = claim.each("pieces", lambda given: Printed(given, claim.rounded))
    span = answer.bounded or answer.feasible
    if span is None or not all(isinstance(end, Fraction | float) for end in span):
        span = claim.subject.network.lambda_range
    pieces, covered = [trimmed(piece.coefficients) for piece in answer.pieces], {0}
    with within('"pieces"'):
        for formula in formulas:
            starts = covered | {count - 1 for count in covered if count}
            covered = {
                i + more
                for i in in_time(starts)
                for more in formula.pieces_covered(pieces[i:], span)
            }
    holds = bool(pieces) and len(pieces) in covered
    return Finding(holds, f"The proved answer is {describe(answer)}.")


def breakpoints(claim: Claim) -> Finding:
    answer = claim.answer
    holds = _lists(claim, "breakpoints", answer.breakpoints)
    if answer.status != "optimal":
        return Finding(False, f"The problem is {answer.status}.")
    found = [text(at) for at in answer.breakpoints]
    evidence = f"The proved curve has {counted(len(found), 'breakpoint')}"
    return Finding(holds, f"{evidence}{': ' * bool(found)}{', '.join(found)}.")


def status(claim: Claim) -> Finding:
    answer = claim.answer
    holds = claim.one_of("status", get_args(Status)) == answer.status
    for key in claim.keys.keys() & {"feasible", "bounded"}:
        holds &= _lists(claim, key, getattr(answer, key) or ())
    where = f" on {interval_text(answer.bounded or answer.feasible)}" if answer.feasible else ""
    if answer.feasible and answer.bounded not in (None, answer.feasible):
        where += f", and feasible on {interval_text(answer.feasible)}"
    return Finding(holds, " ".join([f"It is proved {answer.status}{where}.", *answer.reasons]))


def amount(claim: Claim) -> Finding:
    if claim.subject.network.objective != "min-cost-max":
        raise InputError('only the objective min-cost-max has an amount. Use the test "value".')
    answer = claim.answer
    claim.get("amount", to_number)
    if answer.amount is not None:
        found = answer.amount
    else:  # The cost may have no least where the amount has a greatest.
        greatest = proved(as_maximum(claim.subject.network))
        if not greatest.pieces:
            return Finding(False, f"There is no maximum flow: it is {describe(greatest)}.")
        found = greatest.value()
    holds = _states(claim, "amount", {Fraction(0): found})
    return Finding(holds, f"The proved amount is {text(found)}.")


def flow(claim: Claim) -> Finding:
    network = claim.subject.network
    optimal = claim.one_of("is", ("feasible", "optimal"), "feasible") == "optimal"
    table: list[Any] = claim.each("flow", to_affine if network.horizon is None else _affine_list)
    check_fit(network, table)
    rows = claim.each("flow", lambda row: _printed_row(claim, row))
    if not all(amount.is_exact for row in rows for amount in row):
        at, *others = _deciding_points(claim)
        if others or "paths" in claim.keys:
            raise InputError(
                'a rounded flow is tested at one λ, and with no "paths". Give one value as "at", '
                "or write the amounts as fractions."
            )
        return rounded_flow(claim, rows, at, optimal)
    if "paths" in claim.keys and (mismatch := _mismatch_with_paths(claim, table)):
        return Finding(False, mismatch)
    has_costs = columns_of(network).has_costs
    claim.get("value", to_bound if has_costs else to_affine, 0)
    answer, values = claim.subject.answer, {}
    for at in in_time(points := _deciding_points(claim)):
        amounts = [[y.at(at) for y in x] if isinstance(x, list) else x.at(at) for x in table]
        try:
            size = flow_value(network, at, amounts, "flow")
        except ProofError as error:
            return Finding(False, sentence(error))
        values[at] = found = flow_cost(network, at, amounts) if has_costs else size
        its_value = f"{'cost' if has_costs else 'value'}{at_text(network, at)} is {text(found)}"
        if not _states(claim, "value", values, degree=1 + has_costs):
            return Finding(False, f"The flow's {its_value}.")
        if optimal and answer.amount not in (None, size):
            greatest = text(answer.amount or 0)
            return Finding(False, f"Its amount is {text(size)}, and the greatest {greatest}.")
        if optimal and (not has_optimum(answer, at) or found != answer.value(at)):
            best = text(answer.value(at)) if has_optimum(answer, at) else "unbounded"
            return Finding(False, f"Its {its_value}, and the optimum {best}.")
    return Finding(True, f"It is {'optimal' if optimal else 'feasible'}{_span(claim, points)}.")


def cut(claim: Claim) -> Finding:
    network, answer = claim.subject.network, claim.subject.answer
    if network.objective == "min-cost":
        raise InputError('the objective min-cost has no cut. Use the test "prices".')
    if network.objective == "min-cost-max":  # Its cut is that of the maximum flow.
        answer = proved(as_maximum(network))
    side = [*claim.each("source_side", partial(proof_place, network)), *implied_side(network)]
    claimed, capacities = claim.get("capacity", to_affine, 0), {}
    for at in in_time(points := _deciding_points(claim)):
        try:
            capacities[at] = found = cut_capacity(network, side, at).at(at)
        except ProofError as error:
            return Finding(False, sentence(error))
        best = answer.value(at) if has_optimum(answer, at) else None
        said = f"Its capacity{at_text(network, at)} is {text(found)}"
        if not _states(claim, "capacity", capacities):
            return Finding(False, f"{said}, not {text(claimed.at(at))}.")
        if found != best:
            optimum = "there is no optimum" if best is None else f"the optimum is {text(best)}"
            return Finding(False, f"{said}, and {optimum}.")
    best_of = "greatest amount" if columns_of(network).has_costs else "optimal value"
    return Finding(True, f"Its capacity is the {best_of}{_span(claim, points)}.")


def prices(claim: Claim) -> Finding:
    network, answer = claim.subject.network, claim.subject.answer
    if not columns_of(network).has_costs:
        raise InputError('only a problem with costs has prices. Use the test "cut".')
    sign = 1 if claim.one_of("reduced_cost", (OUR_SIGN, OTHER_SIGN), OUR_SIGN) == OUR_SIGN else -1
    stated = claim.get("prices", partial(_printed_prices, claim))
    points = _deciding_points(claim)
    low, high = points[0], points[-1]
    if low < high and not all(price.is_exact for *_, price in stated):
        raise InputError('rounded prices are tested at one λ. Give one value as "at".')
    for at in (at for at in (low, high) if not has_optimum(answer, at)):
        where = at_text(network, at)
        return Finding(False, f"There is no optimum{where}: the answer is {describe(answer)}.")
    # Within a stretch of the proof the same steps have room, so its ends decide for all of it.
    stops = [real(stretch["to"]) for stretch in answer.to_dict()["proof"]["stretches"]]
    ends = [low, *(at for at in stops if isinstance(at, Fraction) and low < at < high), high]

    def misfit(sign: int, shifted: bool = False) -> tuple[Misfit, list[Fraction]] | None:
        for start, end in in_time(pairwise(ends)):
            duals = Duals(network, answer, (start + end) / 2)
            try:
                placed = duals.by_place(stated)
            except ProofError as error:
                raise InputError(f'"prices": {error} Give one for each node.') from None
            for at in (stretch := sorted({start, end})):
                spans = [(place, price.span_at(at)) for place, price in placed]
                if found := duals.misfit(spans, at, sign=sign, shifted=shifted):
                    return found, stretch
        return None

    if (found := misfit(sign)) is None:
        exact = all(price.is_exact for *_, price in stated)
        said = "They are optimal prices" if exact else "Optimal prices round to them"
        return Finding(True, f"{said}{_span(claim, points)}.")
    if not misfit(sign, shifted=True):
        return Finding(None, SHIFTED)
    opposite = not misfit(-sign, shifted=True)
    if opposite and "reduced_cost" not in claim.keys:
        raise InputError(
            f'the prices fit only the opposite sign. Add reduced_cost = "{OTHER_SIGN}" if that is '
            f'the paper\'s, or "{OUR_SIGN}" if the sign is its mistake.'
        )
    where = _span(claim, found[1]).replace("every", "some")
    hint = " They fit the opposite sign." * opposite
    return Finding(False, f"They are not optimal{where}: {found[0].cause}.{hint}")


def _printed_prices(claim: Claim, given: Any) -> list[tuple[str, Any, Printed]]:
    """A price is one for a node, or a list by time."""
    stated: list[tuple[str, Any, Printed]] = []
    for name, entry in a_table(given).items():
        for time, price in enumerate(entry) if isinstance(entry, list) else [(None, entry)]:
            to_affine(price)
            stated.append((name, time, Printed(price, claim.rounded)))
    return stated


def _states(claim: Claim, key: str, values: dict[Fraction, Fraction], degree: int = 1) -> bool:
    """Whether the key, if it is given, is the polynomial that has these values by λ."""

    def matches(given: Any) -> bool:
        printed, (*earlier, last) = Printed(given, claim.rounded), sorted(values)
        if len(earlier) < degree:
            return lies_in(values[last], printed.span_at(last))
        exact = _through({at: values[at] for at in (*earlier[:degree], last)})
        return bool(printed.pieces_covered([exact], (earlier[0], last)))

    return key not in claim.keys or claim.get(key, matches)


def _through(values: dict[Fraction, Fraction]) -> Polynomial:
    """Newton's interpolation."""
    curve: Polynomial = ()
    zero_so_far: Polynomial = (1,)
    for at, value in values.items():
        curve = plus(curve, zero_so_far, (value - evaluate(curve, at)) / evaluate(zero_so_far, at))
        zero_so_far = times(zero_so_far, (-at, 1))
    return curve


def _lists(claim: Claim, key: str, exact: Sequence[Any]) -> bool:
    spans = claim.each(key, lambda given: real_span(given, claim.rounded))
    return len(spans) == len(exact) and all(map(lies_in, in_time(exact), spans))


def _deciding_points(claim: Claim) -> list[Fraction]:
    """Return the λ of a claim, or the ends of its interval and all breakpoints between.

    Both sides are affine between those, so they decide for every λ. A cost may be quadratic there,
    and a cut may bend where its best side for a node's entrance changes. The midpoints decide that.
    """
    network = claim.subject.network
    at = claim.keys.get("at", list(network.lambda_range))
    ends = at if isinstance(at, list) else [at, at]
    if len(ends) != 2 or any(map(infinite_sign, ends)):
        raise InputError('"at" must be finite. Give one λ, or an interval such as ["0", "1/3"].')
    low, high = sorted(_in_range(network, end) for end in ends)
    if columns_of(network).nonlinear and low < high:
        raise InputError('with nonlinear capacities, "at" must be one value. Give one.')
    inside = [at for at in claim.subject.answer.breakpoints if low < high and low < at < high]
    points = sorted({low, *inside, high})
    middles = [(a + b) / 2 for a, b in pairwise(points) if columns_of(network).version > 1]
    return sorted(points + middles)


def _in_range(network: Network, given: object) -> Fraction:
    at = Fraction(to_number(given))
    if not network.lambda_range[0] <= at <= network.lambda_range[1]:
        raise InputError(
            f"{text(at)} is outside the range. Give a λ in {interval_text(network.lambda_range)}."
        )
    return at


def _printed_row(claim: Claim, row: Any) -> list[Printed]:
    return [Printed(amount, claim.rounded) for amount in (row if isinstance(row, list) else [row])]


def _affine_list(given: Any) -> list[Affine]:
    return [to_affine(amount) for amount in in_time(a_list(given))]


def implied_side(network: Network) -> list[str]:
    """A paper with several sources knows nothing of the node that we join them to."""
    return [str(network.source)] if joins_sources(network) else []


def check_fit(network: Network, flow: list[Any]) -> None:
    lengths = {len(row) for row in flow} if network.horizon is not None else set()
    if len(flow) != network.arc_count or lengths - {columns_of(network).times}:
        each = "an amount" if network.horizon is None else "a list with an amount for each time"
        raise InputError(
            f'"flow" does not fit the network. Give {each}, for each of its '
            f"{counted(network.arc_count, 'arc')}, with those that several terminals or "
            '"undirected" add after yours.'
        )


def proof_place(network: Network, node: Any) -> Any:
    """Turn a node as a trace writes it into a node as a proof writes it."""
    name, _, time = str(node).rpartition("@")
    timed = network.horizon is not None and time.isascii() and time.isdigit() and bool(name)
    name = name if timed else str(node)
    if name not in columns_of(network).numbers:
        raise InputError(f"there is no node {quoted(name)}. Name a node of the network.")
    if network.horizon is None or columns_of(network).numbers[name] < 2:
        return name
    if not timed:
        raise InputError(f"{quoted(name)} has no time. Write it as {printable(name)}@0.")
    return [name, to_number(time)]


def _mismatch_with_paths(claim: Claim, table: list[Any]) -> str:
    network = claim.subject.network
    if network.objective == "min-cost":
        raise InputError('"paths" needs a source and a sink, and min-cost has none. Leave it out.')
    ends = [(str(arc.tail), str(arc.head)) for arc in network.arcs()]
    if network.horizon is not None or len(set(ends)) < len(ends):
        raise InputError('"paths" needs a static network with no parallel arcs. Leave it out.')
    carried = dict.fromkeys(ends, Fraction(0))
    for path in map(Table, in_time(claim.each("paths", a_table))):
        path.allow(("nodes", "amount"))
        if not path.get("amount", lambda given: Printed(given, claim.rounded)).is_exact:
            raise InputError("a path's amount cannot be rounded. Write it as a fraction.")
        nodes, terminals = path.each("nodes", str), [str(node) for node in network.nodes[:2]]
        if nodes[:1] + nodes[-1:] != terminals or path.get("amount", to_number) < 0:
            return "A path does not carry flow from the source to the sink."
        for step in in_time(pairwise(nodes)):
            if step not in carried:
                return f"There is no arc from {printable(step[0])} to {printable(step[1])}."
            carried[step] += path.get("amount", to_number)
    for (tail, head), amount in zip(ends, table, strict=True):
        if amount != (carried[tail, head], 0):
            arc = f"{printable(tail)} → {printable(head)}"
            return f"The paths put {text(carried[tail, head])} on {arc}, and the flow {amount}."
    return ""


def _span(claim: Claim, points: list[Fraction]) -> str:
    if len(points) == 1:
        return at_text(claim.subject.network, points[0])
    return f" for every λ in {interval_text((points[0], points[-1]))}"
