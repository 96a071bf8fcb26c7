"""Which traits a solver handles: each alone on simple networks, and then all that pass together."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from itertools import islice
from operator import le
from pathlib import Path

from ..crosscheck.parallel import Workers
from .findings import Finding
from .networks.drawing import draw, family_of, simplest_cases
from .networks.scope import Case, Scope
from .networks.specimen import largest
from .networks.traits import LARGE, TRAITS
from .plan import Plan
from .search import Hunt

_NETWORKS = 30
_MOST_DRAWS = 3000
_MOST_PURSUITS = 2
_MOST_HUNTS = 12
# A solver that fails below these has a plain fault, and no limit that an option could keep to.
_SMALL_NUMBER = 100
_FEW_NODES = 24
# A loop at a terminal has these traits too, so loops are tried last, with those that are handled.
_HELPED_BY = {"loops": ("arcs-into-source", "arcs-out-of-sink")}
# The smallest failing network mostly has one of these, so they are tried first.
_SHORTCUTS = ("direct-arc", "unreachable-sink")
# The family that makes the first is left out with the second.
_MADE_BESIDE: dict[str | None, str] = {
    "arcs-out-of-sink": "arcs-into-source",
    "direct-arc": "parallel-arcs",
}


@dataclass
class Survey:
    """`traits` has each trait that was tried, with the finding that shows it to fail, if any.

    `last` is the hunt within what is handled. All is right at every moment, as in a hunt.
    """

    plan: Plan
    out: Path
    progress: Callable[[str], None]
    traits: dict[str, Finding | None] = field(default_factory=dict)
    hunts: list[Hunt] = field(default_factory=list)
    last: Hunt | None = None

    @property
    def findings(self) -> list[Finding]:
        distinct: dict[object, Finding] = {}
        for hunt in self.hunts:
            for finding in hunt.findings:
                distinct.setdefault(_identity(finding), finding)
        return list(distinct.values())

    def number_of(self, finding: Finding) -> int:
        return 1 + [*map(_identity, self.findings)].index(_identity(finding))

    def run(self, examples: int, most_findings: int, workers: Workers) -> None:
        scope = self.plan.scope
        self._try_plain()
        for name in sorted(
            scope.traits, key=lambda one: (one not in _SHORTCUTS, one in _HELPED_BY)
        ):
            if name != LARGE:  # No simple network has it, so the hunt will tell.
                self._try(name)
        failing = {name for name, finding in self.traits.items() if finding}
        scope = replace(scope, without=scope.without | failing)
        for _ in range(_MOST_HUNTS):
            # A fault that no option avoids comes back as a saved finding, and must hide no other.
            known = sum(scope.case(f.case.specimen) is not None for f in self.findings)
            self.last = hunt = self._hunt(scope, "hunting within what is handled, ")
            hunt.run(examples, 1, workers)
            if (narrower := self._avoiding(hunt.findings, scope)) != scope:
                scope = narrower
                continue
            if hunt.findings and (wanted := known + most_findings) > len(hunt.findings):
                self.last = hunt = self._hunt(scope, "hunting within what is handled, ")
                hunt.run(examples, wanted, workers)
            break
        if not hunt.findings:
            self.traits = dict.fromkeys(sorted(hunt.covered.seen)) | self.traits

    def _hunt(self, scope: Scope, stage: str) -> Hunt:
        plan = replace(self.plan, scope=scope)
        self.hunts.append(Hunt(plan, self.out, lambda s: self.progress(stage + s)))
        return self.hunts[-1]

    def _simple(self, *traits: str) -> Scope:
        whole = self.plan.scope
        numbers = whole.max_capacity
        if not any(name.startswith("sums-") for name in traits):
            numbers = min(numbers or _SMALL_NUMBER, _SMALL_NUMBER)
        nodes = min(whole.max_nodes, _FEW_NODES)
        return replace(whole.plainest(*traits), max_nodes=nodes, max_capacity=numbers)

    def _try_plain(self) -> None:
        """A fault that needs no trait must be known first, or it would be blamed on some."""
        hunt = self._hunt(self._simple(), "surveying plain networks, ")
        hunt.check_wiring()
        for case in islice(_having(None, hunt.plan.scope, self.plan.seed), _NETWORKS):
            if failure := self.plan.trial(case, hunt.covered):
                hunt.pursue(Finding(hunt.plan, failure, "the survey of plain networks"))
                return

    def _try(self, name: str) -> None:
        companions = self.plan.scope.companions(name)
        helping = [other for other in _HELPED_BY.get(name, ()) if not self.traits.get(other)]
        scope = self._simple(name, *companions, *helping)
        handled = {other for other in _SHORTCUTS if other in self.traits and not self.traits[other]}
        to_shrink_in = replace(scope, without=scope.without - handled)
        hunt, pursuits = self._hunt(to_shrink_in, f"surveying {name}, "), 0
        for case in islice(_having(name, scope, self.plan.seed), _NETWORKS):
            hunt.progress(f"network {hunt.tried + 1}")
            failure = self.plan.trial(case, hunt.covered)
            self.traits[name] = None
            if failure is None:
                continue
            # No network has this trait without its companions, so it fails if they do.
            shown = next(filter(None, map(self.traits.get, companions)), None)
            if shown is None:
                if self.findings and self._fails_without(name, case, scope):
                    continue
                hunt.pursue(finding := Finding(hunt.plan, failure, f"the survey of {name}"))
                shown, pursuits = finding if name in self._blamed(finding) else None, pursuits + 1
            self.traits[name] = shown
            if shown or pursuits >= _MOST_PURSUITS:
                return

    def _blamed(self, finding: Finding) -> list[str]:
        """Return the traits that it needs, unless a like failure that is no larger needs none."""
        for other in self.findings:
            is_plain = not other.needs and other.kind == finding.kind
            if is_plain and all(map(le, _sizes(other), _sizes(finding))):
                return []
        whole = self.plan.scope
        implied = {other for name in finding.needs for other in whole.companions(name)}
        return [name for name in finding.needs if name in whole.traits and name not in implied]

    def _fails_without(self, name: str, case: Case, scope: Scope) -> bool:
        if name not in TRAITS or (remove := TRAITS[name].remove) is None:
            return False
        control = scope.case(scope.fitted(remove(case.specimen)))
        return bool(control and self.plan.trial(control))

    def _avoiding(self, findings: list[Finding], scope: Scope) -> Scope:
        """Return a scope without what these findings need: traits, long numbers or many nodes."""
        for finding in findings:
            nodes, number = len(finding.case.specimen.nodes), _sizes(finding)[1]
            if needed := self._blamed(finding):
                # Of traits that fail only together, it is enough to give up one.
                self.traits[needed[0]] = self.traits.get(needed[0]) or finding
                scope = replace(scope, without=scope.without | {needed[0]})
            elif nodes > _FEW_NODES:
                if LARGE in self.plan.scope.traits:
                    self.traits[LARGE] = self.traits.get(LARGE) or finding
                scope = replace(scope, max_nodes=min(scope.max_nodes, nodes - 1))
            elif number > _SMALL_NUMBER:
                # Sums fail before single numbers do, so each further failure takes a longer step.
                bits = (number - 1).bit_length() - 1 - 3 * (scope.max_capacity is not None)
                most = max(2**bits, _SMALL_NUMBER)
                scope = replace(scope, max_capacity=min(scope.max_capacity or most, most))
        return scope


def _sizes(finding: Finding) -> tuple[int, int]:
    return len(finding.case.specimen.arcs), int(largest(finding.case.specimen.numbers))


def _identity(finding: Finding) -> object:
    return finding.kind, finding.case.specimen


def _having(name: str | None, scope: Scope, seed: int) -> Iterator[Case]:
    """Yield networks with a trait. After a few turns, only the families that gave one go on."""
    if name == "no-arcs":  # No family makes one.
        bare = (case.specimen.with_arcs(()).compacted() for case in simplest_cases(scope)[:1])
        yield from filter(None, map(scope.case, bare))
        return
    source = replace(scope, without=scope.without - {_MADE_BESIDE.get(name)})
    fruitful: set[str] = set()
    for number in range(_MOST_DRAWS):
        family, is_early = family_of(source, number), number < 2 * len(source.families)
        if family != "deep-chain" and (is_early or family in fruitful or not fruitful):
            case: Case | None = draw(source, seed, number)
            if case and source != scope:
                case = scope.case(scope.fitted(case.specimen))
            if case and (name is None or case.has(name)):
                fruitful.add(family)
                yield case
        if not fruitful and number > _MOST_DRAWS // 10:
            return
