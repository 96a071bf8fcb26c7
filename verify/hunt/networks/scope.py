"""Which networks a hunt may try."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

from ....formats import WRITERS
from ....model import Affine, Answer, InputError, Network, Objective, quoted, suggestion
from ....model.network import check_objective
from ....model.numbers import Interval
from ...crosscheck.reference import proved
from .families import FAMILIES, LARGE_NODES
from .inputs import INPUTS
from .kinship import foreign_traits, prerequisites
from .magnitudes import clipped, peak
from .specimen import UNIT_RANGE, Specimen, Terms
from .traits import LARGE, LIMITS, NAMES, OUTCOMES, TRAITS, without_traits

DEFAULT_MAX_NODES = 4000


@dataclass(frozen=True)
class Case:
    """A network with its proved answer."""

    specimen: Specimen
    network: Network
    answer: Answer

    def has(self, trait: str) -> bool:
        if trait in OUTCOMES:
            return OUTCOMES[trait][1](self.specimen, self.answer)
        return TRAITS[trait].present(self.specimen)

    @cached_property
    def traits(self) -> frozenset[str]:
        return frozenset(filter(self.has, NAMES))


@dataclass(frozen=True)
class Scope:
    """What the solver claims to handle, and the format in which it is given."""

    objective: Objective = "max"
    parametric: bool = False
    without: frozenset[str] = frozenset()
    only: tuple[str, ...] = ()
    max_nodes: int = DEFAULT_MAX_NODES
    max_capacity: int | None = None
    format: str = "json"

    def __post_init__(self) -> None:
        check_objective(self.objective)
        _check_names("trait", self.without, NAMES)
        _check_names("family", self.only, FAMILIES)
        for name in self.only:
            if FAMILIES[name].costs and "cost" not in self.objective:
                raise InputError(f"the family {name} has costs. Give --objective min-cost.")
            if name not in self.families:
                need = "--parametric" if FAMILIES[name].parametric else FAMILIES[name].trait or name
                raise InputError(f"the family {name} needs {need}. Allow that, or choose another.")
        if self.max_nodes < 4:
            raise InputError("no family has fewer than 4 nodes. Allow at least 4.")
        most = self.max_capacity
        if most is not None and not (isinstance(most, int) and 1 <= most <= 10**400):
            raise InputError(
                "the largest capacity must be a whole number from 1 to 1e400. "
                "Give one such as 1000000."
            )

    @cached_property
    def excluded(self) -> frozenset[str]:
        """A solver that cannot take smaller sums cannot take larger ones."""
        bits = [int(name[-2:]) for name in self.without if name.startswith("sums-")]
        return self.without | {f"sums-past-2^{b}" for b in LIMITS if bits and b >= min(bits)}

    @cached_property
    def families(self) -> list[str]:
        return [
            name
            for name, family in FAMILIES.items()
            if self.allows(family.trait or name)
            and ("cost" in self.objective) >= family.costs
            and self.parametric >= family.parametric
            and (name in self.only or not self.only)
            and (family.trait != LARGE or self.max_nodes >= LARGE_NODES[0] or name in self.only)
        ]

    @cached_property
    def left_out(self) -> list[str]:
        """The traits that this problem could have, and that are excluded."""
        foreign = foreign_traits(self.objective, self.parametric)
        return [name for name in NAMES if name in self.excluded - foreign]

    @cached_property
    def traits(self) -> list[str]:
        """The traits that may come up, each after those that it cannot come without."""
        barred = self.excluded | foreign_traits(self.objective, self.parametric)
        allowed = [name for name in NAMES if barred.isdisjoint((name, *self.companions(name)))]
        return [*dict.fromkeys(n for name in allowed for n in (*self.companions(name)[::-1], name))]

    def companions(self, name: str) -> tuple[str, ...]:
        return prerequisites(name, self.objective)

    def allows(self, trait: str) -> bool:
        return trait not in self.excluded

    def plainest(self, *kept: str) -> Self:
        """Return the scope with no trait but these, and an infinite range if its format has one."""
        kept += ("infinite-range",) * bool(INPUTS[self.format].span)
        return replace(self, without=self.without | {*NAMES} - {*kept}, only=())

    @property
    def span(self) -> Interval | None:
        """The range of λ for a network that has none of its own."""
        return UNIT_RANGE if self.parametric else None

    @property
    def ending(self) -> str:
        is_p_min = (self.format, self.objective) == ("dimacs", "min-cost")
        return "min" if is_p_min else INPUTS[self.format].ending

    def written(self, network: Network) -> str:
        return WRITERS[self.format](network)

    def can_write(self, network: Network) -> bool:
        try:
            self.written(network)
        except InputError:
            return False
        return True

    def case(self, specimen: Specimen) -> Case | None:
        """Solve a network, unless it is outside the scope."""
        if (
            specimen.objective != self.objective
            or (specimen.span is not None) != self.parametric
            or INPUTS[self.format].span not in (None, specimen.span)
            or not 0 < len(specimen.nodes) <= self.max_nodes
            or (self.max_capacity is not None and peak(specimen) > self.max_capacity)
            or any(TRAITS[name].present(specimen) for name in self.excluded & TRAITS.keys())
        ):
            return None
        try:
            network = specimen.network()
        except InputError:  # Shrinking has put a capacity where there can be none.
            if not specimen.node_data:
                raise
            return None
        # The writer has the last word, but the traits alone keep a maximum flow within DIMACS.
        surely_fits = self.format == "json" or (self.format, self.objective) == ("dimacs", "max")
        if not (surely_fits or self.can_write(network)):
            return None
        case = Case(specimen, network, proved(network))
        return None if any(map(case.has, self.excluded & OUTCOMES.keys())) else case

    def fitted(self, specimen: Specimen) -> Specimen:
        """Take away each trait that is left out, where that can be done, and clip the numbers."""
        if (span := INPUTS[self.format].span) not in (None, specimen.span):
            specimen = specimen.with_terms(_never_falling)._replace(span=span)
        plain = without_traits(specimen, self.excluded)
        within = clipped(plain, self.max_capacity)
        return (plain if within is plain else without_traits(within, self.excluded)).compacted()


def _never_falling(terms: Terms) -> Terms:
    upper = terms.upper
    return terms._replace(upper=Affine(upper.constant)) if upper and upper.slope < 0 else terms


def _check_names(kind: str, names: Iterable[str], known: Iterable[str]) -> None:
    for name in sorted(set(names) - set(known)):
        raise InputError(
            f"there is no {kind} {quoted(name)}.{suggestion(name, known)} "
            "`exactflow generate --list` has them all."
        )
