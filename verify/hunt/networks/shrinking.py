"""From a network that fails to a local minimum that still does.

At the end no arc can be removed or contracted, and no number made simpler, with the failure kept.
"""

from collections.abc import Callable, Iterator
from fractions import Fraction
from itertools import combinations, islice, permutations
from random import Random

from ....model import Affine, End, Interval, Node, Rational
from .cutting import LARGE, Hints, contracted, cut_down, merged, without
from .specimen import Arc, Specimen, Terms
from .traits import TRAITS

# Where arithmetic breaks, so that a number can jump over the values that happen to work.
_EDGES = [2**bits + more for bits in (24, 31, 32, 53, 63) for more in (0, 1, 3)]
_FEW_NODES = 12
_FEW_STEPS = 20
_ORDERS = 10


class SpentError(Exception):
    """The tries or the time have run out."""


class Shrinker:
    """`best` always fails, so it can be taken at any time. `hints` are about `best`."""

    def __init__(
        self,
        start: Specimen,
        fails: Callable[[Specimen], bool],
        most_tries: int,
        has_time: Callable[[], bool] = lambda: True,
        hints: Callable[[], Hints] = Hints,
    ) -> None:
        self.best, self.history, self.hints = start, [start], hints
        self._fails, self._tries_left, self._has_time = fails, most_tries, has_time
        self._tried = {start}

    def run(self) -> bool:
        """Shrink, and return whether a local minimum was reached before tries or time ran out."""
        before = None
        try:
            while before is not self.best:
                before = self.best
                cut_down(self)
                if len(self.best.arcs) > LARGE:  # Going arc by arc may never end, so this is first.
                    self._reshape()
                self._in_runs()
                self._reshape()
                self._numbers()
                if before is self.best:
                    self._in_other_orders()
        except SpentError:
            return False
        return True

    def attempt(self, candidate: Specimen | None) -> bool:
        """Take it as the best if it is simpler and fails."""
        if self._tries_left <= 0 or not self._has_time():
            raise SpentError
        if candidate is None:
            return False
        candidate = candidate.compacted()
        if not _simpler(candidate, self.best) or candidate in self._tried:
            return False
        self._tried.add(candidate)
        self._tries_left -= 1
        if not self._fails(candidate):
            return False
        self.best = candidate
        self.history.append(candidate)
        return True

    def _reshape(self) -> None:
        while any(map(self.attempt, _reshaped(self.best))):
            pass

    def _in_runs(self) -> None:
        """Remove or contract long runs of arcs first, and single arcs last."""
        length = len(self.best.arcs)
        while length:
            for change in (without, contracted):
                start = 0
                while start < (count := len(self.best.arcs)):
                    if not self.attempt(change(self.best, range(count)[start : start + length])):
                        start += length
            length //= 2

    def _in_other_orders(self) -> None:
        """If the failure hangs on the order of work, a smaller network may need another order."""
        best = self.best
        if len(best.nodes) > _FEW_NODES or not order_matters(best, self._fails):
            return
        smaller = [
            change(best, [i]) for i in range(len(best.arcs)) for change in (without, contracted)
        ]
        generator = Random(0)
        for candidate in filter(None, smaller * _ORDERS):
            if self.attempt(candidate.shuffled(generator)):
                return

    def _numbers(self) -> None:
        """Numbers that depend on each other go down together first. Alone, each would creep."""
        numbers = _numbers_of(self.best)
        largest = max(numbers, default=0)
        large = [i for i, x in enumerate(numbers) if 2 * x > largest > _FEW_STEPS]
        self._lower(sorted(large, key=numbers.__getitem__))
        for value in sorted(set(_numbers_of(self.best)) - {0}, reverse=True):
            self._lower([i for i, x in enumerate(_numbers_of(self.best)) if x == value])
        if self.best.node_data:  # A supply and the demand that meets it.
            for size in sorted({max(x, -x) for x in _numbers_of(self.best)} - {0}, reverse=True):
                pairs = enumerate(_numbers_of(self.best))
                self._lower([i for i, x in pairs if x in (size, -size)])
        for position in [i for i, x in enumerate(_numbers_of(self.best)) if x]:
            self._lower([position])

    def _lower(self, positions: list[int]) -> None:
        """Simplify the number at the first position, and move the others as far toward 0."""
        start, numbers, places = self.best, _numbers_of(self.best), set(positions)
        if not positions or max(positions) >= len(numbers):
            return
        value = numbers[positions[0]]

        def attempt(new: Rational) -> bool:
            moved = [
                x + (new - value) * (1 if x * value > 0 else -1) if i in places else x
                for i, x in enumerate(numbers)
            ]
            return self.attempt(_with_numbers(start, moved))

        sign, top = (1 if value > 0 else -1), abs(value.numerator)
        plain = (0, 1, -1, int(value), int(value) + sign, -value)
        if any(map(attempt, (*plain, *(sign * edge for edge in _EDGES if edge < top)))):
            return
        unit = Fraction(sign, value.denominator)
        works, fails = 0, next((x for x in (top // 2, top - 1, top - 2) if attempt(unit * x)), 0)
        while fails - works > 1:
            middle = (works + fails) // 2
            works, fails = (works, middle) if attempt(unit * middle) else (middle, fails)


def _numbers_of(specimen: Specimen) -> list[Rational]:
    """Return the numbers in the bounds, and then the finite ends of the range."""
    return [*specimen.numbers, *(end for end in specimen.span or () if isinstance(end, Fraction))]


def _with_numbers(specimen: Specimen, numbers: list[Rational]) -> Specimen | None:
    given = iter(numbers)
    changed = specimen.with_numbers(given)
    if specimen.span is None:
        return changed
    low, high = (end if isinstance(end, float) else Fraction(next(given)) for end in specimen.span)
    return changed._replace(span=(low, high)) if low < high else None


def other_orders(specimen: Specimen) -> Iterator[Specimen]:
    generator = Random(0)
    return (specimen.shuffled(generator) for _ in range(_ORDERS))


def order_matters(specimen: Specimen, fails: Callable[[Specimen], object]) -> bool:
    return len(specimen.arcs) > 3 and not all(map(fails, islice(other_orders(specimen), 4)))


def _simpler(candidate: Specimen, best: Specimen) -> bool:
    if len(candidate.arcs) != len(best.arcs):  # Which spares going through their numbers.
        return len(candidate.arcs) < len(best.arcs)
    return _size(candidate) < _size(best)


def _size(specimen: Specimen) -> tuple[object, ...]:
    numbers, terms = specimen.numbers, specimen.all_terms
    ends = [Fraction(10**30) if isinstance(end, float) else end for end in specimen.span or ()]
    return (
        len(specimen.nodes),
        -1 if specimen.horizon is None else specimen.horizon,
        len(terms) + len(specimen.all_nodes),
        sum(
            bool(now.capacity) + (now[0] != now[1]) + (now[0] is None) for now in specimen.all_nodes
        ),
        sum(t.upper is None for t in terms),
        sum(x.denominator - 1 for x in (*numbers, *ends)),
        sum(abs(x.numerator) for x in (*numbers, *ends)) + sum(t.transit for t in terms),
        sum(x < 0 for x in numbers),
        (specimen.source, -specimen.sink),
        [arc[:2] for arc in specimen.arcs],
    )


def _reshaped(specimen: Specimen) -> Iterator[Specimen | None]:
    """Yield the changes that are neither to one run of arcs nor to one number."""
    yield from (
        trait.remove(specimen)
        for trait in TRAITS.values()
        if trait.remove and trait.present(specimen)
    )
    yield specimen.with_arcs(sorted(specimen.arcs, key=lambda arc: arc[:2]))
    numbers = specimen.numbers
    yield specimen.with_numbers((x > 0) - (x < 0) for x in numbers)
    for divisor in (1000, 10, 2):
        yield specimen.with_numbers(-(-x // divisor) for x in numbers)
    if specimen.span is not None:
        yield from (specimen._replace(span=span) for span in _finite_ranges(*specimen.span))
    if specimen.horizon:
        for times in (slice(None, -1), slice(1, None)):
            yield specimen.at_times(times)._replace(horizon=specimen.horizon - 1)
    yield from _simpler_nodes(specimen)
    if len(specimen.nodes) <= _FEW_NODES:
        yield from (merged(specimen, [pair]) for pair in combinations(specimen.nodes, 2))
        for position, arc in enumerate(specimen.arcs):
            for terms in _simpler_terms(arc, max(numbers, default=1)):
                arcs_now = list(specimen.arcs)
                arcs_now[position] = arc.with_terms(terms)
                yield specimen.with_arcs(arcs_now)


def _simpler_nodes(specimen: Specimen) -> Iterator[Specimen]:
    """Supplies must balance, so one is moved onto another node, wholly or by one unit."""
    data = specimen.node_data
    yield specimen.with_node_data(())
    for position, (node, by_time) in enumerate(data):
        others = data[:position] + data[position + 1 :]
        for simpler in ([Node()], [now._replace(capacity=None) for now in by_time], *zip(by_time)):
            yield specimen.with_node_data([*others, (node, simpler)])
    if len(specimen.nodes) > _FEW_NODES or specimen.terminals:
        return
    for node, other in permutations(specimen.nodes, 2):
        if node in dict(data):
            yield specimen.with_node_data((other if v == node else v, each) for v, each in data)
            first = dict(data)[node][0].supply_lower
            if first and max(first.constant, -first.constant) <= _FEW_STEPS:  # Or it would creep.
                unit = 1 if first.constant > 0 else -1
                yield specimen.with_supplies([(node, Affine(-unit)), (other, Affine(unit))])


def _simpler_terms(arc: Arc, largest: Rational) -> Iterator[list[Terms]]:
    yield from ([terms] for terms in arc.terms)
    for time, terms in enumerate(arc.terms):
        changes = [terms._replace(transit=terms.transit - 1)] if terms.transit else []
        changes += [terms._replace(upper=Affine(x)) for x in (1, largest) if terms.upper is None]
        if terms.lower.constant and terms.upper:  # The same room, nearer to 0.
            room = Affine(terms.upper.constant - terms.lower.constant, terms.upper.slope)
            changes.append(terms._replace(lower=Affine(0, terms.lower.slope), upper=room))
        yield from ([*arc.terms[:time], changed, *arc.terms[time + 1 :]] for changed in changes)


def _finite_ranges(low: End, high: End) -> Iterator[Interval]:
    for end in map(Fraction, (0, 1, 10, 1000)):
        if isinstance(low, float) and -end < high:
            yield -end, high
        if isinstance(high, float) and low < end:
            yield low, end
