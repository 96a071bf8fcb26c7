"""Claims about the dual of a problem with costs."""

from fractions import Fraction
from functools import partial
from itertools import pairwise
from typing import Any

from ...model import InputError, ProofError, columns_of, has_optimum
from ..crosscheck.prices import OTHER_SIGN, OUR_SIGN, SHIFTED, Duals, Misfit
from .claim import Claim, Finding, a_table
from .limits import in_time
from .points import deciding_points, for_text, no_optimum
from .printed_numbers import Printed, real


def prices(claim: Claim) -> Finding:
    network, answer = claim.network, claim.answer
    if not columns_of(network).has_costs:
        raise InputError('only a problem with costs has prices. Use the test "cut".')
    sign = 1 if claim.one_of("reduced_cost", (OUR_SIGN, OTHER_SIGN), OUR_SIGN) == OUR_SIGN else -1
    stated = claim.get("prices", partial(_printed_prices, claim))
    points = deciding_points(claim)
    low, high = points[0], points[-1]
    exact = all(price.is_exact for *_, price in stated)
    if low < high and not exact:
        raise InputError('rounded prices are tested at one λ. Give one value as "at".')
    for at in (low, high):
        if not has_optimum(answer, at):
            return no_optimum(claim, answer, at)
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
        said = "They are optimal prices" if exact else "Optimal prices round to them"
        return Finding(True, f"{said}{for_text(claim, points)}.")
    if not misfit(sign, shifted=True):
        return Finding(None, SHIFTED)
    opposite = not misfit(-sign, shifted=True)
    if opposite and "reduced_cost" not in claim.keys:
        raise InputError(
            f'the prices fit only the opposite sign. Add reduced_cost = "{OTHER_SIGN}" if that is '
            f'the paper\'s, or "{OUR_SIGN}" if the sign is its mistake.'
        )
    where = for_text(claim, found[1]).replace("every", "some")
    hint = " They fit the opposite sign." * opposite
    return Finding(False, f"They are not optimal{where}: {found[0].cause}.{hint}")


def _printed_prices(claim: Claim, given: Any) -> list[tuple[str, Any, Printed]]:
    """A price is one for a node, or a list by time."""
    return [
        (name, time, claim.printed_line(price))
        for name, entry in a_table(given).items()
        for time, price in (enumerate(entry) if isinstance(entry, list) else [(None, entry)])
    ]
