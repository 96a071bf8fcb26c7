"""How often a hunt with the default settings catches each of the wrong solvers.

    python benchmarks/catch_rates.py [flows|large|costs] [SEEDS]

The solvers run in the hunt's own process, since only the search is being measured. Those for costs
are hunted twice: with all families, and with only those that were made for maximum flow.
"""

import statistics
import sys
import time
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from functools import partial
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))

from exactflow.verify.crosscheck.functions import InProcess
from exactflow.verify.hunt.networks.drawing import draw
from exactflow.verify.hunt.networks.families import FAMILIES
from exactflow.verify.hunt.networks.scope import Scope
from exactflow.verify.hunt.networks.traits import LARGE
from exactflow.verify.hunt.plan import Plan
from exactflow.verify.hunt.search import Hunt
from support.cost_hunts import COST_SCOPES, first_failures
from support.wrong_cost_solvers import MISTAKES as COST_MISTAKES
from support.wrong_solvers import AT_SCALE, MISTAKES, solver

EXAMPLES = 1000
SCOPES = {
    "maximum": Scope(),
    "minimum": Scope("min"),
    "parametric": Scope(parametric=True),
    "dynamic": Scope(),
}


def arcs_after_shrinking(scope, mistake):
    search = Hunt(Plan(InProcess(solver(mistake)), scope))
    search.run(EXAMPLES)
    return len(search.findings[0].failure.case.specimen.arcs) if search.findings else ""


def own_milliseconds(kind):
    """Return the mean cost of making, solving, checking and judging a network."""
    scope, seconds = SCOPES[kind], 0
    for number in range(EXAMPLES):
        started = time.process_time()
        case = draw(scope, 0, number)
        seconds += time.process_time() - started
        said = (
            solver()(case.network)
            if kind != "parametric"
            else case.answer.to_dict() | {"proof": None}
        )
        started = time.process_time()
        assert Plan(InProcess(lambda network, said=said: said), scope).trial(case) is None
        seconds += time.process_time() - started
    return 1000 * seconds / EXAMPLES


def tries(pool, seeds, scope, mistakes, **solving):
    """Return, by mistake, the number of networks tried with each seed that catches it."""
    runs = list(
        pool.map(partial(first_failures, scope, mistakes, EXAMPLES, **solving), range(seeds))
    )
    return {mistake: [run[mistake][0] for run in runs if mistake in run] for mistake in mistakes}


def rate(counts, seeds):
    spread = f"{statistics.median(counts):g}, {max(counts)}" if counts else ""
    return f"{len(counts)}/{seeds} | {spread}"


def flows(pool, seeds):
    for kind in ("maximum", "minimum", "parametric"):
        print(f"Our own work, {kind}: {own_milliseconds(kind):.1f} ms a network", flush=True)
    print("\n| Problem | Mistake | Caught | Networks tried: median, most | Arcs after shrinking |")
    print("|---|---|--:|--:|--:|")
    for kind, mistakes in MISTAKES.items():
        caught = tries(pool, seeds, SCOPES[kind], mistakes, solver=solver)
        arcs = pool.map(partial(arcs_after_shrinking, SCOPES[kind]), caught)
        for (mistake, counts), few in zip(caught.items(), arcs, strict=True):
            print(f"| {kind} | {mistake} | {rate(counts, seeds)} | {few} |", flush=True)
    for kind in ("maximum", "minimum", "parametric"):
        accused = tries(pool, seeds, SCOPES[kind], [None], solver=solver)[None]
        print(f"| {kind} | none | {rate(accused, seeds)} | |", flush=True)


def large(pool, seeds):
    print("\n| Mistake | Without large networks | Caught | Networks tried: median, most |")
    print("|---|--:|--:|--:|")
    before = tries(pool, seeds, Scope(without=frozenset([LARGE])), AT_SCALE, solver=solver)
    for mistake, counts in tries(pool, seeds, Scope(), AT_SCALE, solver=solver).items():
        print(f"| {mistake} | {len(before[mistake])}/{seeds} | {rate(counts, seeds)} |", flush=True)


def costs(pool, seeds):
    print("\n| Problem | Mistake | Without families for costs | Caught ", end="")
    print("| Networks tried: median, most |\n|---|---|--:|--:|--:|")
    for kind, scope in COST_SCOPES.items():
        borrowed = tuple(name for name in scope.families if not FAMILIES[name].costs)
        before = tries(pool, seeds, replace(scope, only=borrowed), COST_MISTAKES[kind])
        for mistake, counts in tries(pool, seeds, scope, COST_MISTAKES[kind]).items():
            rates = f"{len(before[mistake])}/{seeds} | {rate(counts, seeds)}"
            print(f"| {kind} | {mistake} | {rates} |", flush=True)
    for kind, scope in COST_SCOPES.items():
        accused = len(tries(pool, seeds, scope, [None])[None])
        print(f"| {kind} | none | | {accused}/{seeds} | |", flush=True)


if __name__ == "__main__":
    tables = {"flows": flows, "large": large, "costs": costs}
    words = [word for word in sys.argv[1:] if not word.isdigit()]
    if set(words) - tables.keys():
        sys.exit(__doc__)
    with ProcessPoolExecutor() as workers:
        for word in words or tables:
            tables[word](workers, next((int(x) for x in sys.argv[1:] if x.isdigit()), 20))
