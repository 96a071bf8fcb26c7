"""Which job a machine can serve straight after which. Time is counted in whole ticks."""

from collections.abc import Iterator, Sequence
from itertools import chain, permutations, product

from ...model import Rational, common_denominator
from .timetable import Job
from .travel import INSTANT, Travel

# By the jobs' positions. `None` is never.
Setups = dict[tuple[int, int], Rational | None]


class Succession:
    """A job holds its machine from `begins` to `frees`, which include set-up and turnaround."""

    def __init__(
        self, jobs: list[Job], travel: Travel, turnaround: Rational, setups: Setups
    ) -> None:
        times = [turnaround, *filter(None, setups.values())]
        times += (time for job in jobs for time in (job.start, job.end, job.setup))
        scale = common_denominator((time.denominator for time in times), len(times))
        self.jobs, self.travel, self.ticks = jobs, travel, travel.in_ticks(scale)
        self.begins = [int((job.start - job.setup) * scale) for job in jobs]
        self.frees = [int((job.end + turnaround) * scale) for job in jobs]
        self.origins = ["" if travel is INSTANT else job.origin for job in jobs]
        self.destinations = ["" if travel is INSTANT else job.destination for job in jobs]
        # All that set-up times do is to rule out some pairs.
        self.barred: dict[int, set[int]] = {}
        for (first, second), time in setups.items():
            slack = self._slack(first, second)
            if slack >= 0 and (time is None or slack < time * scale):
                self.barred.setdefault(first, set()).add(second)

    def _slack(self, first: int, second: int) -> int:
        way = self.ticks(self.destinations[first], self.origins[second])
        return -1 if way is None else self.begins[second] - self.frees[first] - way

    def follows(self, first: int, second: int) -> bool:
        return self._slack(first, second) >= 0 and second not in self.barred.get(first, ())


class Instants:
    """Jobs of zero length at one instant could follow each other in a circle, with no machine.

    So they are put in an order, and may only follow earlier ones. Where no circle exists that
    loses nothing, nor among jobs that are alike. The rest are `tangles`, where the order matters.
    """

    def __init__(self, rules: Succession) -> None:
        self._rules = rules
        special = set(rules.barred).union(*rules.barred.values())
        alike: dict[int, dict[object, list[int]]] = {}
        for job, time in enumerate(rules.begins):
            if time == rules.frees[job]:
                kind = job if job in special else (rules.origins[job], rules.destinations[job])
                alike.setdefault(time, {}).setdefault(kind, []).append(job)
        self._groups = [g for kinds in alike.values() for g in self._ordered([*kinds.values()])]
        self.tangles = [group for group in self._groups if len(group) > 1]
        self.tangled = tuple(sorted(job for tangle in self.tangles for job in chain(*tangle)))
        self.has_alike = any(
            len(kind) > 1 and rules.follows(*kind[:2]) for group in self._groups for kind in group
        )

    def _ordered(self, kinds: list[list[int]]) -> list[list[list[int]]]:
        """Group the kinds that reach each other, and put those that reach the most first."""
        follows = self._rules.follows
        reach = [
            sum(
                1 << at
                for at, then in enumerate(kinds)
                if then is kind or follows(kind[0], then[0])
            )
            for kind in kinds
        ]
        for via in range(len(kinds)):
            reach = [known | reach[via] if known >> via & 1 else known for known in reach]
        groups: dict[int, list[list[int]]] = {}
        for kind, known in zip(kinds, reach, strict=True):
            groups.setdefault(known, []).append(kind)
        return [groups[known] for known in sorted(groups, key=int.bit_count, reverse=True)]

    def orders(self, *, every: bool) -> Iterator[list[int]]:
        """Yield the jobs of zero length in one order, or in each that may make a difference."""
        choices = [
            permutations(chain(*group)) if every and len(group) > 1 else [tuple(chain(*group))]
            for group in self._groups
        ]
        return (list(chain(*choice)) for choice in product(*choices))

    def circling(self) -> Iterator[tuple[int, int]]:
        """Yield the successions within tangles, but for those of jobs that are alike."""
        for tangle in self.tangles:
            for kinds in permutations(tangle, 2):
                if self._rules.follows(kinds[0][0], kinds[1][0]):
                    yield from product(kinds[0], kinds[1])

    def respects(self, early_start: Sequence[Rational], early_end: Sequence[Rational]) -> bool:
        """Does a cut hold whatever the order: can no early start in a tangle follow a late end?"""
        return not any(
            self._rules.follows(first, second)
            for tangle in self.tangles
            for kind, other in permutations(tangle, 2)
            for first in [job for job in kind if not early_end[job]][:1]
            for second in [job for job in other if early_start[job]][:1]
        )
