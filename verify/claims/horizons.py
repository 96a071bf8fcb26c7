"""Claims about horizons, counted in our steps or in continuous time."""

from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction

from ...model import (
    InputError,
    WorkLimitError,
    infinite_sign,
    sentence,
    text,
    to_number,
    with_horizon,
)
from ...questions.quickest import Quickest, least_horizon
from ..crosscheck.reference import describe
from .claim import Claim, Finding
from .printed_numbers import lies_in


def _is_continuous(claim: Claim) -> bool:
    return claim.one_of("convention", ("discrete", "continuous"), "discrete") == "continuous"


def in_convention(test: Callable[[Claim], Finding], claim: Claim) -> Finding:
    """In continuous time, the horizon T leaves room for our times 0 to T - 1."""
    if not _is_continuous(claim):
        return test(claim)
    subject, horizon = claim.subject, claim.network.horizon
    if not horizon:
        raise InputError('the convention "continuous" needs a horizon of 1 or more. Give one.')
    shorter = replace(subject, network=with_horizon(subject.network, horizon - 1))
    holds, evidence = test(replace(claim, about=shorter))
    return Finding(holds, f"{evidence} The continuous horizon {horizon} is our {horizon - 1}.")


def quickest(claim: Claim) -> Finding:
    amount, continuous = Fraction(claim.get("amount", to_number)), _is_continuous(claim)
    says_none = claim.keys.get("horizon") == "none" or infinite_sign(claim.keys.get("horizon")) > 0
    span = None if says_none else claim.get("horizon", claim.span)
    assert claim.subject.open_ended, "reading.py reads it so for this test"
    network, open_end = claim.subject.open_ended
    try:
        found = least_horizon(network, amount, open_end)
    except WorkLimitError as error:
        return Finding(None, sentence(error))
    assumed = "".join(f" Assumed: {words}" for words in open_end.assumed(found.horizon))
    if continuous and amount <= 0 and found.continuous is None:
        return Finding(None, "The continuous horizon 0 holds no step, so no bound can be tested.")
    if found.horizon is None:
        return Finding(says_none, f"No horizon will do. {found.reason}{assumed}")
    evidence = _evidence(found, continuous) + assumed
    if span is None:
        return Finding(False, evidence)
    if not continuous:
        return Finding(lies_in(found.horizon, span), evidence)
    if found.continuous is not None:
        whole = -(-found.continuous // 1)
        return Finding(lies_in(whole, span) or lies_in(found.continuous, span), evidence)
    if lies_in(found.horizon + 1, span):
        return Finding(True, evidence)
    # Part of a step might be enough: only whole ones were tried.
    instant = not (found.answer and found.answer.pieces)
    in_doubt = not isinstance(span[0], Fraction) or span[0].denominator > 1
    if (in_doubt and span[0] < found.horizon + 1) or (instant and lies_in(found.horizon, span)):
        return Finding(None, f"{evidence} Only whole steps were tried.")
    return Finding(False, evidence)


def _evidence(found: Quickest, continuous: bool) -> str:
    assert found.horizon is not None
    assert found.answer is not None
    least = f"The least horizon is {found.horizon + continuous}"
    if continuous and found.continuous == 0:
        return "The least horizon is 0 in continuous time, since nothing need arrive."
    if continuous:
        exact = found.continuous not in (None, found.horizon + 1)
        least += f" in whole steps of continuous time, which is our {found.horizon}"
        least += f", and exactly {text(found.continuous or 0)}" * exact
    earlier = f", and one step earlier {describe(found.before)}" if found.before else ""
    return f"{least}. There the maximum flow is {describe(found.answer)}{earlier}."
