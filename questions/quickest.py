"""The least horizon at which the maximum flow is at least a given amount.

If the zero flow keeps every bound, a flow at one horizon is a flow at the next, so the value never
falls. Then two proofs settle it: one at the horizon, and one at the horizon before. Otherwise each
horizon from 0 is proved in turn. That none will do is proved in all_horizons.py.
"""

from collections.abc import Callable
from dataclasses import dataclass, field
from fractions import Fraction
from itertools import count
from typing import Any, NamedTuple, cast

from ..formats import OpenEnd
from ..model import (
    Answer,
    InputError,
    Network,
    Reading,
    WorkLimitError,
    accounting,
    columns_of,
    first_few,
    interval_text,
    limits,
    text,
    to_number,
    with_horizon,
    within,
)
from ..solvers import solve
from ..solvers.costs.repeated import horizon_estimate
from ..verify.checker import check
from ..verify.crosscheck.reference import proved
from .all_horizons import all_horizons

# A small network's solve costs about as much as this many links more.
_LINKS_A_SOLVE = 100
_IN_TURN = limits.Limit(500_000, "the count of links over all horizons", "Ask for less")


@dataclass(frozen=True)
class Quickest:
    """`answer` is the checked one for `network`, which has the horizon. `before` is for one less.

    If no horizon will do they are None, `network` is the one that was given, and `reason` says why.
    `continuous` is the exact least horizon in continuous time, where that follows from the two.
    """

    amount: Fraction
    horizon: int | None
    reason: str
    network: Network = field(repr=False)
    answer: Answer | None = field(default=None, repr=False)
    before: Answer | None = field(default=None, repr=False)
    continuous: Fraction | None = None

    @property
    def reading(self) -> Reading:
        return self.network.reading

    def to_dict(self) -> dict[str, Any]:
        return {
            "amount": text(self.amount),
            "horizon": self.horizon,
            "continuous": None if self.continuous is None else text(self.continuous),
            "reason": self.reason,
            "answer": self.answer and self.answer.to_dict(),
            "before": self.before and self.before.to_dict(),
        }


def quickest(network: Network, amount: object) -> Quickest:
    """Return the least horizon at which the maximum flow is at least `amount`, with its proofs.

    The network's own horizon is no limit. After it, the last values of its lists are taken to hold.
    Raises `InputError` unless the objective is "max" and there is one λ. With lower bounds above 0
    it may raise `WorkLimitError`, which says what was shown.

    >>> network = Network("s", "t", objective="max", horizon=0)
    >>> _ = network.add_arc("s", "t", upper=2, transit=3)
    >>> found = quickest(network, 5)
    >>> found.horizon, found.before.value(), found.answer.value()
    (5, Fraction(4, 1), Fraction(6, 1))
    """
    open_end = OpenEnd()
    if _steady_from(network):
        open_end.hold_last_values(network.horizon or 0)
    with within("amount"):
        wanted = Fraction(to_number(amount))
    return least_horizon(network, wanted, open_end)


def least_horizon(
    network: Network,
    amount: Fraction,
    open_end: OpenEnd,
    step: Callable[[str], None] = lambda name: None,
) -> Quickest:
    _check_question(network)
    search = _Search(network, amount, step)
    found = search.by_halving() if search.never_falls else search.in_turn()
    with accounting(into=found.reading):
        open_end.report(found.horizon)
    return found


def _check_question(network: Network) -> None:
    if network.objective != "max":
        raise InputError(
            f"the quickest flow is a maximum flow, and the objective is {network.objective}. "
            "Give a source, a sink and --objective max."
        )
    if network.lambda_range[0] != network.lambda_range[1]:
        raise InputError(
            f"the quickest flow is for one λ, and the range is "
            f"{interval_text(network.lambda_range)}. Give one value with --lambda X, or "
            "lambda_range=(X, X) in Python."
        )


def _zero_is_a_flow(network: Network) -> bool:
    table, at = columns_of(network), Fraction(network.lambda_range[0])
    capacities = {now.capacity for by_time in table.node_data.values() for now in by_time}
    return all(capacity.at(at) >= 0 for capacity in capacities if capacity) and all(
        terms[1] + terms[2] * at <= 0 and (terms[3] is None or terms[3] + terms[4] * at >= 0)
        for terms in _every_terms(network)
    )


def _every_terms(network: Network) -> set[Any]:
    table = columns_of(network)
    return set(zip(*table.at_time_zero(), strict=True)).union(*table.timetables.values())


def _steady_from(network: Network) -> int:
    """Return the time of the last change in any arc or node."""
    table = columns_of(network)
    lists = (*table.timetables.values(), *table.node_data.values())
    return max((t for row in lists for t in range(1, len(row)) if row[t] != row[t - 1]), default=0)


class _Tried(NamedTuple):
    network: Network
    answer: Answer


class _Search:
    def __init__(self, network: Network, amount: Fraction, step: Callable[[str], None]) -> None:
        self.network, self.amount, self.step = network, amount, step
        self.steady_from, self.never_falls = _steady_from(network), _zero_is_a_flow(network)
        self.longest = limits.LINKS.most // max(network.arc_count, 1) - 1

    def by_halving(self) -> Quickest:
        """Stride away from the estimate, and then halve. Only the last two need be checked."""
        low, high = -1, self.longest + 1
        short = enough = None
        horizon, stride = self._first_guess(), 1
        if horizon is None and (reason := self._ruled_out(self.steady_from)):
            return self._none(reason)
        horizon = horizon or 0
        while low + 1 < high:
            if self._reaches((tried := self._solved(horizon)).answer):
                high, enough = horizon, tried
            else:
                low, short = horizon, tried
                if not enough and (reason := self._ruled_out(max(low, self.steady_from))):
                    return self._none(reason)
            if short and enough:
                horizon = (low + high) // 2
            else:
                horizon = max(high - stride, 0) if enough else min(low + stride, self.longest)
            stride *= 2
        self._check_length(high)
        assert enough, "or that horizon is over the limit"
        self.step("checking the proofs")
        for tried in filter(None, (enough, short)):
            check(*tried)
        before = short.answer if short else None
        reason = "The maximum flow never falls as the horizon grows, so no earlier one will do."
        return self._found(enough, before, reason, self._continuous(high, enough.answer, before))

    def in_turn(self) -> Quickest:
        links, before = 0, None
        for horizon in count():
            links += self.network.arc_count * (horizon + 1) + _LINKS_A_SOLVE
            if horizon and links > _IN_TURN.most:
                break
            check(*(tried := self._solved(horizon)))
            if self._reaches(tried.answer):
                reason = "Each earlier horizon is proved to fall short, or to have no flow."
                later = " The zero flow breaks a bound, so a later horizon may fail again."
                return self._found(tried, before, reason * bool(horizon) + later, None)
            before = tried.answer
            is_due = horizon >= self.steady_from and (horizon - self.steady_from).bit_count() < 2
            if is_due and (reason := self._ruled_out(horizon + 1)):
                tested = f"Each horizon up to {horizon}" if horizon else "The horizon 0"
                return self._none(f"{tested} is proved to fall short, or to have no flow. {reason}")
        raise WorkLimitError(
            f"no horizon from 0 to {horizon - 1} will do, and later ones are not ruled out. The "
            "zero flow breaks a bound, so each must be tried. Try more with --raise-limits N."
        )

    def _first_guess(self) -> int | None:
        if self.amount <= 0:
            return 0
        self.step("estimating the horizon")
        estimate = horizon_estimate(self.network, self.amount)
        if any(terms[1] or terms[2] for terms in _every_terms(self.network)):
            return None  # Negative flow may open ways that the estimate does not know.
        if estimate is not None and estimate > self.longest:
            # The estimate is hopeful, and the amount may never arrive at all.
            if self._ruled_out(self.steady_from):
                return None
            self._check_length(estimate)
        return estimate

    def _check_length(self, horizon: int) -> None:
        with within(f"by an unchecked estimate the horizon is {text(horizon)} or more"):
            limits.LINKS.check(max(self.network.arc_count, 1) * (horizon + 1))

    def _solved(self, horizon: int) -> _Tried:
        self.step(f"solving at horizon {horizon}")
        return _Tried(network := with_horizon(self.network, horizon), solve(network))

    def _reaches(self, answer: Answer) -> bool:
        return answer.value() >= self.amount if answer.pieces else answer.status == "unbounded"

    def _ruled_out(self, first: int) -> str:
        """Say why no horizon from this one on will do, if that can be proved."""
        self.step("bounding all later horizons")
        ceiling = proved(all_horizons(self.network, first))
        if self._reaches(ceiling):
            return ""
        which = "However long the horizon" if self.never_falls else "At any later one"
        if ceiling.feasible is None:
            return f"{which}, no flow keeps the bounds."
        if first == 0:
            side = first_few(sorted(str(cast(Any, place)[0]) for place in ceiling.cut()), 10)
            return f"Nothing can arrive, since no open way leads out of these nodes: {side}."
        return f"{which}, no more than {text(ceiling.value())} can arrive."

    def _continuous(self, horizon: int, answer: Answer, before: Answer | None) -> Fraction | None:
        """With steady bounds, the value in continuous time is linear between whole horizons."""
        if self.amount <= 0:
            return Fraction(0)
        if self.steady_from or not answer.pieces:
            return None
        earlier = before.value() if before else 0
        return horizon + (self.amount - earlier) / (answer.value() - earlier)

    def _found(
        self, tried: _Tried, before: Answer | None, reason: str, continuous: Fraction | None
    ) -> Quickest:
        horizon = tried.network.horizon
        if before is None:
            reason = "There is no earlier horizon."
        return Quickest(self.amount, horizon, reason, *tried, before, continuous)

    def _none(self, reason: str) -> Quickest:
        own = with_horizon(self.network, self.network.horizon or 0)
        return Quickest(self.amount, None, reason, own)
