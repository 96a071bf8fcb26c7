"""One algorithm on a stretch of λ within a time limit, with each proof checked.

What it proves before the time runs out is kept. It is told nothing of any other answer.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass, field
from fractions import Fraction
from itertools import count, pairwise
from time import perf_counter
from typing import NamedTuple

from ...model import (
    Answer,
    End,
    Interval,
    Network,
    NotApplicableError,
    ProofError,
    WorkLimitError,
    columns_of,
)
from ...model.reshaping import narrowed
from ...solvers import ALGORITHMS, Expired, deadline, solve, watching
from ..checker import check
from .claimed import Claimed
from .functions import Verdict

RAISE_TIME = "Raise --time-limit to let it finish."
# In arcs × times. From here on the first piece of a curve may take all the time, so one λ is first.
ONE_LAMBDA_FROM = 20_000
_LONG_FROM = 1000
# A proof by cuts has a flow for each piece. This is about the time to write and check one amount.
_SECONDS_AN_AMOUNT = 2e-6
_PIECES_TO_FORESEE, _AUTO_PATIENCE = 50, 60


class Part(NamedTuple):
    """What an algorithm claims on an interval, and the checker's objection if there is one."""

    span: Interval
    claimed: Claimed
    objection: str | None


@dataclass
class Attempt:
    """`stop` says why it has not done all. `answer` is the proved one of its last part."""

    name: str
    parts: list[Part] = field(default_factory=list)
    stop: tuple[Verdict, str] | None = None
    seconds: float = 0.0
    answer: Answer | None = None

    def joined(self, later: "Attempt") -> "Attempt":
        """Of two stops, any other says more than running out of time."""
        stops = sorted(filter(None, (self.stop, later.stop)), key=lambda stop: stop[0] == "skipped")
        seconds = round(self.seconds + later.seconds, 6)
        return Attempt(self.name, self.parts + later.parts, next(iter(stops), None), seconds)


def stretches(network: Network, name: str, parts: int) -> list[Interval]:
    """Split the range evenly. A method for monotone networks finds all levels at once."""
    low, high = network.lambda_range
    if (
        isinstance(low, float)
        or isinstance(high, float)
        or low == high
        or columns_of(network).nonlinear
        or "monotone" in ALGORITHMS[name].accepts
    ):
        return [(low, high)]
    return [*pairwise(low + (high - low) * Fraction(k, parts) for k in range(parts + 1))]


def attempt(
    network: Network,
    name: str,
    span: Interval,
    work_limit: int,
    seconds: float,
    progress: Callable[[str], None] = lambda step: None,
) -> Attempt:
    """With `seconds` 0 there is no limit. auto has none either, unless its proof would be vast."""
    found, started, pieces = Attempt(name), perf_counter(), count(1)
    end, table = started + seconds if seconds and name != "auto" else math.inf, columns_of(network)
    is_large = table.departures >= ONE_LAMBDA_FROM and not table.nonlinear
    tell = progress if table.departures >= _LONG_FROM else lambda step: None

    def reached(at: End) -> None:
        tell(f"{name}, up to λ ≈ {float(max(-(10**300), min(at, 10**300))):.4g}")
        if seconds and is_large and not table.has_costs and at < span[1]:
            checking = (done := next(pieces)) * table.departures * _SECONDS_AN_AMOUNT
            patience = max(_AUTO_PATIENCE, 2 * seconds)
            is_vast = done >= _PIECES_TO_FORESEE and checking > patience * _share(span, at)
            if is_vast if name == "auto" else perf_counter() + checking > end:
                raise Expired

    def keep(span: Interval, answer: Answer) -> None:
        tell(f"{name}, checking its proof")
        try:
            check(narrowed(network, span), answer)
        except ProofError as error:
            found.parts.append(Part(span, Claimed.of(answer), str(error)))
            found.answer = None
        else:
            found.parts.append(Part(span, Claimed.of(answer), None))
            found.answer = answer

    def run(span: Interval, end: float) -> float:
        """Return the time at which the checking began."""
        try:
            with deadline(perf_counter, end), watching(reached):
                answer = solve(narrowed(network, span), name, work_limit=work_limit)
        except Expired as late:
            if isinstance(partial := late.so_far(), Answer) and partial.feasible:
                keep(partial.feasible, partial)
            raise
        solved = perf_counter()
        keep(span, answer)
        return solved

    progress(name)
    try:
        if end < math.inf and is_large and span[0] < span[1]:
            tell(f"{name}, at one λ")
            solved = run((at := _inside(span), at), end)
            # Any piece takes a flow at each end of the range, and a check of at least two.
            end -= 2 * (perf_counter() - solved)
            if perf_counter() + 2 * (solved - started) > end:
                raise Expired
        run(span, end)
    except NotApplicableError as error:
        if name == "auto":  # Then no algorithm applies, and the input is at fault.
            raise
        found.stop = "not-applicable", error.cause
    except WorkLimitError as error:
        found.stop = "skipped", str(error)
    except Expired:
        found.stop = "skipped", f"it needs more than {seconds:g} s. {RAISE_TIME}"
    except Exception as error:  # One algorithm's failure must not hide what the others say.
        found.stop = "inconclusive", f"it failed with {error!r}"
    found.seconds = since(started)
    return found


def since(started: float) -> float:
    return round(perf_counter() - started, 6)


def _share(span: Interval, at: End) -> End:
    low, high = span
    return 1.0 if isinstance(low, float) or isinstance(high, float) else (at - low) / (high - low)


def _inside(span: Interval) -> Fraction:
    finite = [Fraction(end) for end in span if not isinstance(end, float)]
    if len(finite) == 1:
        return finite[0] + (1 if span[1] == math.inf else -1)
    return sum(finite, Fraction(0)) / 2
