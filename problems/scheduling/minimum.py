"""The fewest machines, the reason that no fewer will do, and what else is least."""

from itertools import chain, compress, count
from math import factorial, prod
from operator import gt, lt
from typing import Generic, Literal, NamedTuple, TypeVar

from ...model import InputError, first_few, quoted
from ..proving import confirm
from .succession import Instants, Succession
from .timelines import Prices, Solved, Timelines
from .travel import Fares

# Tangled jobs of zero length make the problem NP-hard, so their orders are tried one by one.
_MOST_ORDERS, _MOST_WORK = 720, 500_000

Name = TypeVar("Name")  # A job goes by its position here, and by its name for the user.


class Reason(NamedTuple, Generic[Name]):
    """Why no fewer machines will do. docs/schedule.md explains the kinds.

    No machine can serve two of `jobs`; or each can follow only one of `before`; or `jobs` are
    tangled, and every order of them was tried.
    """

    kind: Literal["conflict", "cut", "orders"]
    jobs: tuple[Name, ...]
    before: tuple[Name, ...]
    text: str


def fewest_machines(rules: Succession, instants: Instants) -> tuple[Solved, Reason[int]]:
    every, best = _can_try_every_order(rules, instants), None
    for order in instants.orders(every=every):
        solved = _fewest_in(order, rules)
        machines = int(solved.answer.value())
        if machines == 1:
            return solved, Reason("conflict", (0,), (), "There is a job to be done.")
        if instants.respects(*solved.prices[0]):
            return solved, _reason(solved.timelines, instants, solved.prices[0], machines)
        if best is None or machines < best.answer.value():
            best = solved
    if best is None or not every:
        raise _tangle_error(rules, instants)
    words = (
        f"These {len(instants.tangled):,} jobs take no time and can follow each other in a circle. "
        "Every order of them was solved and proved, and none needs fewer machines."
    )
    return best, Reason("orders", instants.tangled, (), words)


def _can_try_every_order(rules: Succession, instants: Instants) -> bool:
    orders = prod(factorial(min(20, sum(map(len, tangle)))) for tangle in instants.tangles)
    return orders <= _MOST_ORDERS and orders * len(rules.jobs) <= _MOST_WORK


def _fewest_in(order: list[int], rules: Succession) -> Solved:
    about = "Scheduling. The minimum flow is the fewest machines."
    return Timelines(rules, order).solve(lambda _: (1, 0, 1, 0), about)


def _reason(timelines: Timelines, instants: Instants, cut: Prices, machines: int) -> Reason[int]:
    if any(map(lt, *cut)):  # A job crosses the cut backwards.
        # If machines may also ride along with a job, the cut has no such job.
        riding = timelines.solve(lambda _: (1, 0, None, 0), "")
        if riding.answer.value() == machines and instants.respects(*riding.prices[0]):
            cut = riding.prices[0]
    confirm(sum(cut.starts) - sum(cut.ends) == machines, "the cut has another value")
    if not any(map(lt, *cut)):
        jobs = tuple(compress(count(), map(gt, *cut)))
        return Reason(
            "conflict", jobs, (), f"No machine can serve two of these {len(jobs):,} jobs."
        )
    jobs, before = (tuple(compress(count(), side)) for side in cut)
    words = (
        f"These {len(jobs):,} jobs can come straight after only {len(before):,} jobs, each of "
        f"which has one successor. So at least {machines:,} are a machine's first."
    )
    return Reason("cut", jobs, before, words)


def least_empty_running(
    fewest: Solved, rules: Succession, instants: Instants, fares: Fares
) -> tuple[Solved, bool]:
    """Return the best of the least fleets, and whether it took every order of the tangled jobs."""
    machines, every = int(fewest.answer.value()), _can_try_every_order(rules, instants)
    about = "Scheduling. The least cost is the empty running of the fewest machines."
    others = (_fewest_in(order, rules) for order in instants.orders(every=True)) if every else ()
    best = None
    for fleet in chain([fewest], others):
        if fleet.answer.value() > machines:
            continue
        solved = fleet.timelines.cheapest(machines, fares, about)
        [prices] = solved.prices
        # Within a tangle no way takes any time. Prices that hold there hold for every order.
        if not solved.answer.value() or all(
            prices.starts[then] <= prices.ends[first] for first, then in instants.circling()
        ):
            return solved, False
        if best is None or solved.answer.value() < best.answer.value():
            best = solved
    if best is None or not every:
        raise _tangle_error(rules, instants, " for --least-empty")
    return best, True


def least_capacity(rules: Succession, instants: Instants) -> Solved:
    """Parpalea and Ciurea's version, in which a job takes from λ times its load up to its load."""
    timelines = Timelines(rules, next(instants.orders(every=False)))
    about = "Scheduling with loads. The minimum flow is the capacity that is needed."
    solved = timelines.solve(lambda load: (0, load, load, 0), about, (0, 1))
    if not all(instants.respects(*cut) for cut in solved.prices):
        raise _tangle_error(rules, instants)
    return solved


def _tangle_error(rules: Succession, instants: Instants, purpose: str = "") -> InputError:
    names = first_few([quoted(rules.jobs[job].name) for job in instants.tangled])
    return InputError(
        f"the jobs {names} take no time and can follow each other in a circle, and no one order "
        f"of them can be proved best{purpose}. Give them a length, or give a --turnaround above 0."
    )
