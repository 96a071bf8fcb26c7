"""Hunts for the wrong cost solvers, which share each network and shrink nothing."""

from exactflow.verify.crosscheck.functions import InProcess
from exactflow.verify.hunt.networks.drawing import draw
from exactflow.verify.hunt.networks.inputs import beyond_dimacs
from exactflow.verify.hunt.networks.scope import Scope
from exactflow.verify.hunt.plan import Plan

from .wrong_cost_solvers import solver

COST_SCOPES = {
    "p min": Scope("min-cost", without=frozenset(beyond_dimacs("min-cost"))),
    "min-cost": Scope("min-cost"),
    "min-cost-max": Scope("min-cost-max"),
    "costs with λ": Scope("min-cost", parametric=True),
}


def first_failures(scope, mistakes, examples, seed, solver=solver):
    """Return, for each mistake that is caught, the number of networks tried and the fault."""
    caught = {}
    for number in range(examples):
        if len(caught) == len(mistakes):
            break
        case = draw(scope, seed, number)
        for mistake in set(mistakes) - caught.keys():
            if failure := Plan(InProcess(solver(mistake)), scope).trial(case):
                caught[mistake] = number + 1, failure.fault
    return caught
