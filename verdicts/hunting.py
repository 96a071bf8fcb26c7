"""From a user's solver to its findings."""

import os
import signal
import threading
from collections.abc import Callable
from contextlib import closing
from pathlib import Path
from typing import Any, NamedTuple

from ..formats import protect, read
from ..model import InputError, printable, within
from ..verify.crosscheck.parallel import Workers
from ..verify.crosscheck.reference import proved
from ..verify.hunt.findings import Finding, load
from ..verify.hunt.networks.inputs import INPUTS
from ..verify.hunt.networks.scope import Case
from ..verify.hunt.networks.specimen import Specimen
from ..verify.hunt.networks.traits import TRAITS
from ..verify.hunt.search import Hunt
from ..verify.hunt.solvers.adapters import ADAPTERS
from ..verify.hunt.solvers.subjects import Program, Subject, Worker
from ..verify.hunt.survey import Survey
from .planning import plan_from, repeat_command

# A solver that was never told of these would solve another problem, and be blamed for it.
_UNTOLD = ("horizon", "lower-bounds", "node-capacity", "supply-ranges")


class Hunted(NamedTuple):
    """After a survey, `search` is the hunt within what is handled, and `repeat` its command."""

    search: Hunt
    interrupted: bool
    survey: Survey | None = None
    repeat: str | None = None

    @property
    def findings(self) -> list[Finding]:
        return (self.survey or self.search).findings

    @property
    def ok(self) -> bool:
        return not self.findings and not self.interrupted

    def to_dict(self) -> dict[str, Any]:
        search = self.search
        outcome: dict[str, Any] = {"ok": self.ok, "tried": search.tried}
        outcome |= {"interrupted": self.interrupted, "covered": search.covered.to_dict()}
        if self.survey is not None:
            traits = self.survey.traits.items()
            outcome["traits"] = {name: "fails" if shown else "handled" for name, shown in traits}
            outcome["repeat"] = self.repeat
        return outcome | {"findings": [finding.to_dict() for finding in self.findings]}


def hunt_solver(
    workers: Workers,
    step: Callable[[str], None],
    *,
    examples: int,
    most: int,
    out: str,
    replay: str | None,
    surveying: bool,
    **solver: Any,
) -> Hunted:
    if surveying and replay is not None:
        raise InputError("--replay tries one network, and --survey many. Give one of the two.")
    plan, interrupted = plan_from(**solver), False
    _protect(plan.solver)
    if Path(out).exists() and not Path(out).is_dir():
        raise InputError(f"{printable(out)}: it is not a folder. Give another --out.")
    if threading.current_thread() is threading.main_thread() and os.name == "posix":
        for ending in (signal.SIGTERM, signal.SIGHUP):  # So that the solver is ended too.
            if signal.getsignal(ending) == signal.SIG_DFL:
                signal.signal(ending, signal.default_int_handler)
    with closing(plan.solver):
        search = Hunt(plan, None if replay else Path(out), step)
        survey = Survey(plan, Path(out), step) if surveying else None
        try:
            if replay is None:
                (survey or search).run(examples, most, workers)
            else:
                _replay(search, Path(replay), solver["without"], solver["adapter"])
        except KeyboardInterrupt:
            interrupted = True
    if survey is None or survey.last is None:
        return Hunted(search, interrupted, survey)
    repeat = repeat_command(survey.last.plan, plan.scope, solver["without"], examples)
    return Hunted(survey.last, interrupted, survey, repeat)


def _protect(solver: Subject) -> None:
    """The user's program or module is an input too."""
    words = solver.words if isinstance(solver, Program) else []
    if isinstance(solver, Worker):
        module = solver.target.rpartition(":")[0]
        words = [module, f"{module.replace('.', os.sep)}.py"]
    for file in filter(os.path.isfile, words):
        protect(file)


def _replay(search: Hunt, path: Path, unwanted: list[str], adapter: str | None) -> None:
    specimen = load(path)[0] if path.is_dir() else Specimen.of(read(path))
    network, scope = specimen.network(), search.plan.scope
    with within(printable(path)):
        if specimen.objective != scope.objective and "cost" in specimen.objective + scope.objective:
            raise InputError(f"it asks another question. Give --objective {specimen.objective}.")
        if not scope.can_write(network) or (scope.format == "dimacs" and specimen.span):
            title = INPUTS[scope.format].title
            raise InputError(f"{title} cannot hold this network. Give --input json.")
        for name in _UNTOLD:
            if name in scope.without - {*unwanted} and TRAITS[name].present(specimen):
                raise InputError(
                    f"it has {TRAITS[name].words}, which this hunt gives to no solver. Judge the "
                    "solver's output with `exactflow check NETWORK OUTPUT`."
                )
    search.check_wiring()
    if failure := search.plan.trial(Case(specimen, network, proved(network)), search.covered):
        if adapter and (unclaimed := ADAPTERS[adapter].unclaimed(failure.case)):
            raise InputError(
                f"{printable(path)}: it has {unclaimed}, which the adapter {adapter} does not "
                "take, so that its failure there is no finding. Wrap the solver for --python."
            )
        folder = path if path.is_dir() else None
        search.keep(Finding(search.plan, failure, "a replay", folder=folder))
