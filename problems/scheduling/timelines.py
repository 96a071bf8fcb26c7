"""The scheduling network, with a timeline for each place in place of an arc for each pair of jobs.

Each job is an arc from its start to its end. A free machine waits along the ends at one place,
travels by a link, and waits along the starts at another. In a large timetable the links between two
places are added only when prices show that they could help. Prices that no missing link
undercuts prove the minimum for all links. A cut gives such prices, with every way free.
"""

from bisect import bisect_left
from collections.abc import Callable, Collection, Iterator, Sequence
from functools import cache
from heapq import nsmallest
from itertools import accumulate, pairwise
from typing import NamedTuple

from ...model import Answer, Network, Rational, limits, simplest
from ..proving import SINK, SOURCE, TERMINALS, Bounds, Draft, confirm
from .succession import Succession
from .travel import SAME_STOP, Fares

# Up to this many jobs × places, every link is there from the start.
ALL_LINKS_UP_TO = 100_000
_ADDED_AT_ONCE = 8

BoundsOf = Callable[[Rational], Bounds]


class Prices(NamedTuple):
    """The potentials of each job's start and end, in the ticks of empty running.

    Those of a cut are 1 on the source's side, which is the early one, and 0 on the other.
    """

    starts: Sequence[Rational]
    ends: Sequence[Rational]


class Solved(NamedTuple):
    timelines: "Timelines"
    draft: Draft
    network: Network
    answer: Answer
    prices: list[Prices]


def start_node(job: int) -> int:
    return 2 + 2 * job


def end_node(job: int) -> int:
    return 3 + 2 * job


class Timelines:
    """`order` lists the jobs of zero length. Moments are finer than ticks, to keep them in it."""

    def __init__(self, rules: Succession, order: list[int]) -> None:
        self._rules, self._fine = rules, len(order) + 1
        rank = {job: position for position, job in enumerate(order)}
        self._leaves = [
            t * self._fine + rank.get(j, len(order)) for j, t in enumerate(rules.begins)
        ]
        self._arrives = [t * self._fine + rank.get(j, -1) + 1 for j, t in enumerate(rules.frees)]
        self._starts: dict[str, list[int]] = {}
        for job in sorted(range(len(rules.jobs)), key=self._leaves.__getitem__):
            self._starts.setdefault(rules.origins[job], []).append(job)
        # A job that some others cannot follow must not mix with the rest, and waits alone.
        ends: dict[str | int, list[int]] = {}
        for job in sorted(range(len(rules.jobs)), key=self._arrives.__getitem__):
            ends.setdefault(job if job in rules.barred else rules.destinations[job], []).append(job)
        self._ends = list(ends.values())
        if rules.travel is not SAME_STOP:
            limits.PLACE_PAIRS.check(len(set(rules.destinations)) * len(self._starts))
        few = len(rules.jobs) * len(self._starts) <= ALL_LINKS_UP_TO
        self._linked = [
            dict.fromkeys(self._starts if few else self._starts.keys() & {rules.destinations[e[0]]})
            for e in self._ends
        ]

    def solve(self, bounds: BoundsOf, about: str, span: tuple[int, int] | None = None) -> Solved:
        """`bounds` gives a job's arc its bounds, from its load. `span` is the range of λ."""
        while True:
            draft = self._draft(bounds)
            network = Network(*TERMINALS, objective="min", lambda_range=span, description=about)
            answer = draft.proved(network)
            confirm(answer.feasible == network.lambda_range, "the jobs' network has no flow")
            sides = (answer.cut((piece.start + piece.end) / 2) for piece in answer.pieces)
            stop = start_node(len(self._leaves))
            starts, ends = draft.names[2:stop:2], draft.names[3:stop:2]
            cuts = [Prices([v in s for v in starts], [v in s for v in ends]) for s in sides]
            if not self._added({link: None for cut in cuts for link in self._undercutting(cut)}):
                return Solved(self, draft, network, answer, cuts)

    def cheapest(self, machines: int, fares: Fares, about: str) -> Solved:
        """Find the least empty running of a fleet for which `solve` has found the links."""
        while True:
            draft = self._draft(lambda _: (1, 0, 1, 0), fares)
            network = Network(objective="min-cost", description=about)
            for terminal, supply in zip(TERMINALS, (machines, -machines), strict=True):
                network.set_node(terminal, supply=supply)
            answer = draft.proved(network)
            confirm(answer.bounded is not None, "the fleet has no least empty running")
            by_name = answer.potentials()
            names = draft.names[: start_node(len(self._leaves))]
            first, last, *rest = (simplest(by_name[name] * fares.grain) for name in names)
            prices = Prices(rest[::2], rest[1::2])
            # Summed over any chains, prices that no succession undercuts give this lower bound.
            bound = sum(prices.starts) - sum(prices.ends) - machines * (first - last)
            confirm(
                max(prices.starts) <= first
                and last <= min(prices.ends)
                and bound == answer.value() * fares.grain,
                "the prices give another bound on the empty running",
            )
            # No way takes less than no time, so a total of 0 needs no prices.
            if not bound or not self._added([*self._undercutting(prices, fares)]):
                return Solved(self, draft, network, answer, [prices])
            del draft, network, answer  # Or two rounds would be in memory at once.

    def _added(self, missing: Collection[tuple[int, str]]) -> bool:
        for line, place in missing:
            confirm(place not in self._linked[line], "the network lacks a succession of two jobs")
            self._linked[line][place] = None
        return bool(missing)

    def _ready(self, job: int, way: int) -> int:
        return (self._rules.frees[job] + way) * self._fine if way else self._arrives[job]

    def _undercutting(
        self, prices: Prices, fares: Fares | None = None
    ) -> Iterator[tuple[int, str]]:
        """Yield the shortest links on which an end's price and the fare are below a start's price.

        Every succession is priced, whether or not the network has it.
        """
        rules, lowest, highest = self._rules, min(prices.ends), max(prices.starts)
        # By place: the starts that can be undercut, their times, and the top price from each on.
        dear = {}
        for place, jobs in self._starts.items():
            if starts := [job for job in jobs if prices.starts[job] > lowest]:
                tops = [*accumulate(map(prices.starts.__getitem__, reversed(starts)), max)][::-1]
                dear[place] = starts, [self._leaves[job] for job in starts], tops
        latest = sorted((-leaves[-1], place) for place, (_, leaves, _) in dear.items())
        for line, jobs in enumerate(self._ends):
            # An end that is no cheaper than an earlier one can undercut nothing more.
            cheap, least = [], highest
            for job in jobs:
                if prices.ends[job] < least:
                    least = prices.ends[job]
                    cheap.append((self._arrives[job], rules.frees[job] * self._fine, least))
            if not cheap:
                continue
            here, barred, found = rules.destinations[jobs[0]], rules.barred.get(jobs[0]), []
            if rules.travel is SAME_STOP:
                places = [here] * (here in dear)
            else:
                places = [place for _, place in latest[: bisect_left(latest, (1 - cheap[0][0],))]]
            for place in places:
                if (way := rules.ticks(here, place)) is None:
                    continue
                starts, leaves, tops = dear[place]
                fare, delay = fares.ticks(here, place) if fares else 0, way * self._fine
                for arrives, frees, price in cheap:
                    first = bisect_left(leaves, frees + delay if way else arrives)
                    if first == len(leaves):
                        break
                    if price + fare < tops[first] and not (
                        barred and _all_barred(starts, first, barred, prices, price + fare)
                    ):
                        found.append((fare if fares else way, place))
                        break
            yield from ((line, place) for _, place in nsmallest(_ADDED_AT_ONCE, found))

    def _draft(self, bounds: BoundsOf, fares: Fares | None = None) -> Draft:
        """The jobs' arcs come first, in the jobs' order."""
        draft, rules = Draft(), self._rules
        for job in rules.jobs:
            draft.arc(
                draft.node(f"start {job.name}"), draft.node(f"end {job.name}"), bounds(job.load)
            )
        links = [
            link
            for jobs, places in zip(self._ends, self._linked, strict=True)
            for place in places
            for link in self._links(jobs, place)
        ]
        waiting = list(map(start_node, range(len(rules.jobs))))
        for then in sorted({then for _, then, may_wait in links if not may_wait}):
            waiting[then] = draft.node(f"before {rules.jobs[then].name}")
            draft.arc(waiting[then], start_node(then))
        for jobs in self._starts.values():
            for tail, head in pairwise([SOURCE, *map(waiting.__getitem__, jobs)]):
                draft.arc(tail, head)
        for jobs in self._ends:
            for tail, head in pairwise([*map(end_node, jobs), SINK]):
                draft.arc(tail, head)
        fare = fares and cache(fares.time)
        for first, then, may_wait in links:
            if fare:
                draft.costs[len(draft.tails)] = fare(rules.destinations[first], rules.origins[then])
            draft.arc(end_node(first), waiting[then] if may_wait else start_node(then))
        return draft

    def _links(self, jobs: list[int], place: str) -> Iterator[tuple[int, int, bool]]:
        """Yield a job, the first that it reaches at a place, and whether later ones will do too."""
        way = self._rules.ticks(self._rules.destinations[jobs[0]], place)
        if way is None:
            return
        starts, barred = self._starts[place], self._rules.barred.get(jobs[0], ())
        reached = len(starts)
        for job in reversed(jobs):  # Of those that reach the same start, the last one is enough.
            first = bisect_left(starts, self._ready(job, way), key=self._leaves.__getitem__)
            if barred:
                last = max(
                    (self._leaves[j] for j in barred if self._rules.origins[j] == place),
                    default=None,
                )
                while (
                    last is not None and first < len(starts) and self._leaves[starts[first]] <= last
                ):
                    if starts[first] not in barred:
                        yield job, starts[first], False
                    first += 1
            if first < reached:
                reached = first
                yield job, starts[first], True


def _all_barred(
    starts: list[int], first: int, barred: set[int], prices: Prices, offer: Rational
) -> bool:
    """From the `first` start on, is each that the offer undercuts ruled out by a set-up time?"""
    later = map(starts.__getitem__, range(first, len(starts)))
    return all(job in barred for job in later if offer < prices.starts[job])
