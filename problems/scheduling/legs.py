"""Jobs that are linked stay on one machine, so they are scheduled as one."""

from collections.abc import Iterable, Mapping

from .succession import Setups
from .timetable import Job, Timetable


def _joined(first: Job, last: Job, merged: Mapping[str, str]) -> Job:
    origin, destination = (merged.get(place, place) for place in (first.origin, last.destination))
    return first._replace(end=last.end, origin=origin, destination=destination)


class Legs:
    """`jobs` are the joined ones. Each has the name of its first leg.

    `firsts` and `lasts` have the positions of each one's first and last leg.
    """

    def __init__(self, timetable: Timetable, merged: Mapping[str, str]) -> None:
        """`merged` gives the places that are to stand for others."""
        jobs, self._next = timetable.jobs, timetable.links
        later = set(self._next.values())
        self.firsts = [job for job in range(len(jobs)) if job not in later]
        self.lasts = [self._legs(job)[-1] for job in self.firsts] if later else self.firsts
        self.jobs = jobs
        if later or merged:
            pairs = zip(self.firsts, self.lasts, strict=True)
            self.jobs = [_joined(jobs[first], jobs[last], merged) for first, last in pairs]

    def _legs(self, first: int) -> list[int]:
        legs = [first]
        while legs[-1] in self._next:
            legs.append(self._next[legs[-1]])
        return legs

    def setups(self, times: Setups) -> Setups:
        """Keep the times from a last leg to the first one of another job."""
        ending, starting = (
            {job: at for at, job in enumerate(s)} for s in (self.lasts, self.firsts)
        )
        return {
            (ending[a], starting[b]): time
            for (a, b), time in times.items()
            if a in ending and b in starting and ending[a] != starting[b]
        }

    def parted(self, chain: Iterable[int]) -> list[int]:
        return [leg for joined in chain for leg in self._legs(self.firsts[joined])]
