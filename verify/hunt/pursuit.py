"""From a failure to a finding: shrunk, confirmed and explained, within a time allowed."""

import time
from collections.abc import Callable
from itertools import chain

from ...model import has_optimum
from .findings import Finding
from .likeness import as_large, differ_in_names, embedded, plainer, sort_of
from .networks.cutting import Hints
from .networks.scope import Case
from .networks.shrinking import Shrinker, SpentError, order_matters, other_orders
from .networks.specimen import Specimen, finite_ends
from .networks.traits import OUTCOMES, TRAITS, in_words
from .plan import Failure, Plan

MOST_TRIES = 5000
SECONDS = 20.0
_MOST_SECONDS = 120.0
_SLOW_TRIES = 200
_PATIENCE_WITH_A_HANG = 0.25
_LEAST_PATIENCE = 1.0

clock = time.monotonic


def seconds_allowed(plan: Plan, usual_seconds: float) -> float:
    if plan.shrink_seconds is not None:
        return plan.shrink_seconds
    return min(max(SECONDS, _SLOW_TRIES * usual_seconds), _MOST_SECONDS)


class Pursuit:
    """The time runs from its making. `usual_seconds` is the solver's time on a simple network."""

    def __init__(self, finding: Finding, usual_seconds: float = 0.0, share: float = 1) -> None:
        self._finding, self._plan = finding, finding.plan
        self._hangs = finding.kind == "timeout"
        seconds, timeout = share * seconds_allowed(self._plan, usual_seconds), self._plan.timeout
        if self._hangs:  # Confirming it takes the whole timeout.
            seconds = max(seconds, seconds / 2 + timeout)
        # A twentieth is kept for saving the finding, and for a try that takes longer.
        self._seconds, self._end = seconds, clock() + 0.95 * seconds
        self._patience = max(_PATIENCE_WITH_A_HANG, 5 * usual_seconds) if self._hangs else timeout
        self._sort = self._first_sort = sort_of(finding.failure)
        self._first_traits = finding.case.traits
        self._shared = set(self._first_traits)
        self._solved: Case | None = None
        self._try_seconds = 0.0
        self.met: dict[object, Finding] = {}

    def run(self, progress: Callable[[str], None] = lambda step: None) -> None:
        """Shrink the finding in place. It holds a failing network at every moment."""
        finding, first = self._finding, self._finding.case

        def fails(specimen: Specimen) -> bool:
            progress(f"shrinking, at {len(shrinker.best.arcs):,} arcs")
            return self._keeps_the_failure(specimen)

        shrinker = Shrinker(first.specimen, fails, MOST_TRIES, self._may_shrink, self._hints)
        self._take_measure()
        minimal = shrinker.run()
        # Confirm with the full time allowed. If it no longer fails, go back by growing steps.
        steps = len(shrinker.history)
        for back in dict.fromkeys(min(2**k, steps) for k in range(steps.bit_length() + 1)):
            if 1 < back < steps and not self._has_time(3):
                continue
            case = first if back == steps else self._plan.scope.case(shrinker.history[-back])
            again = case and self._plan.trial(case)
            if again and sort_of(again) in (self._sort, self._first_sort):
                finding.failure = again
                finding.minimal = self.find_needs() and minimal and back == 1
                return
        finding.recurs = False

    def find_needs(self) -> bool:
        """Name the traits that all failing networks shared, unless the failure stays without them.

        Return whether there was time for all. A trait that was not tested is not named.
        """
        specimen, needed = self._finding.case.specimen, set[str]()
        try:
            if self._shared and (moved := self._failing(embedded(specimen))):
                self._shared &= moved.case.traits
            by_order = self._shared and order_matters(specimen, self._failing)
            needed = {name for name in self._shared if name in OUTCOMES or not TRAITS[name].remove}
            for name, trait in TRAITS.items():
                if name in self._shared and trait.remove:
                    plain = trait.remove(specimen).compacted()
                    orders = other_orders(plain) if by_order else ()
                    if not any(map(self._failing, chain(as_large(plain, specimen), orders))):
                        needed.add(name)
        except SpentError:
            return False
        finally:
            self._finding.needs = in_words(needed, specimen)
        return True

    def _failing(self, changed: Specimen) -> Failure | None:
        if not self._has_time(3):
            raise SpentError
        found = self._tried(self._plan.scope.fitted(changed))
        return found if found and sort_of(found) == self._sort else None

    def _take_measure(self) -> None:
        """Time the first network, and hear its failure with numbers for a user's own names."""
        first, started = self._finding.failure, clock()
        if not self._may_shrink():
            return
        self._solved = self._plan.scope.case(first.case.specimen)
        if self._solved and not self._hangs:
            again = self._plan.trial(self._solved)
            if again and differ_in_names(first, again):
                self._sort = sort_of(again)
            self._try_seconds = clock() - started
            self._patience = max(_LEAST_PATIENCE, 5 * self._try_seconds)

    def _keeps_the_failure(self, specimen: Specimen) -> bool:
        """A network with a trait that the first lacked must fail in the same way without it too."""
        if (found := self._tried(specimen)) is None:
            return False
        if sort_of(found) != self._sort:
            self._meet(found)
            return False
        if gained := found.case.traits - self._first_traits:
            shown = self._fails_without(found.case, gained)
            if shown is False:
                self._meet(found, gained)
            if not shown:
                return False
        self._finding.failure, self._solved = found, found.case
        self._shared &= found.case.traits
        return True

    def _fails_without(self, case: Case, gained: frozenset[str]) -> bool | None:
        """Return `None` if the scope or the time does not allow the test."""
        verdict: bool | None = False
        for specimen in plainer(case, gained, self._first_traits):
            if not self._may_shrink() or (plain := self._plan.scope.case(specimen)) is None:
                verdict = None
            elif (found := self._asked(plain)) and sort_of(found) == self._sort:
                if not any(map(plain.has, gained & OUTCOMES.keys())):
                    return True
                verdict = None
        return verdict

    def _meet(self, found: Failure, thanks_to: frozenset[str] = frozenset()) -> None:
        likeness = sort_of(found), found.case.traits, bool(thanks_to)
        self.met[likeness] = Finding(self._plan, found, thanks_to=thanks_to)

    def _tried(self, specimen: Specimen) -> Failure | None:
        started = clock()
        case = self._plan.scope.case(specimen)
        found = self._asked(case) if case else None
        if len(specimen.arcs) * 2 >= len(self._finding.case.specimen.arcs):
            self._try_seconds = (self._try_seconds + clock() - started) / 2
        return found

    def _asked(self, case: Case) -> Failure | None:
        """The wait is short, or each network on which it hangs would take the whole timeout."""
        return self._plan.trial(case, patience=self._patience)

    def _has_time(self, tries: int, besides: float = 0.0) -> bool:
        return clock() + tries * self._try_seconds + besides < self._end

    def _may_shrink(self) -> bool:
        """Leave time to confirm the finding and to find what it needs."""
        ending = min((10 + 3 * len(self._shared)) * self._try_seconds, self._seconds / 5)
        return self._has_time(3, ending + self._plan.timeout * self._hangs)

    def _hints(self) -> Hints:
        if self._solved is None or (ends := self._solved.answer.bounded) is None:
            return Hints()
        specimen, answer = self._solved.specimen, self._solved.answer
        choices = (self._finding.failure.fault.at, *finite_ends(ends))
        at = next(x for x in choices if x is not None and has_optimum(answer, x))
        static = specimen.horizon is None
        idle = [i for i, x in enumerate(answer.flow(at)) if not (x if static else any(x))]
        side = answer.cut(at) if static and not specimen.has_costs else ()
        return Hints(idle, frozenset(node for node in side if isinstance(node, int)))
