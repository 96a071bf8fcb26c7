"""The one place where floats are computed: PuLP 3.3 or 4, with HiGHS in this process."""

import math
from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import Any, NamedTuple

from .clock import Clock, OutOfTimeError
from .program import NO_ROW, Matrix, Program

_USUAL = {"presolve": "choose", "dual_simplex_cost_perturbation_multiplier": 1.0}
# With long numbers, either of those can make HiGHS see a ray where there is none.
_PLAIN = {"presolve": "off", "dual_simplex_cost_perturbation_multiplier": 0.0}


class Hint(NamedTuple):
    """What HiGHS found, rounded. With no `primal`, the duals are to show that there is no point."""

    primal: list[int] | None
    duals: list[int]


class Model:
    """PuLP writes the equations once. HiGHS keeps them, and starts each run from its last basis."""

    def __init__(self, matrix: Matrix, clock: Clock) -> None:
        self.matrix, self._clock = matrix, clock
        self._costs: Sequence[int] = ()

    @cached_property
    def _highs(self) -> Any:
        import pulp

        problem, paced = pulp.LpProblem("flow", pulp.LpMinimize), self._clock.paced
        rows: list[list[Any]] = [[] for _ in range(self.matrix.row_count + 1)]
        unknowns, ends = [], zip(self.matrix.plus, self.matrix.minus, strict=True)
        for j, (plus, minus) in enumerate(paced(ends)):
            # PuLP 3 orders the columns by name, and leaves out one that is in no expression.
            unknowns.append((unknown := problem.add_variable(f"x{j:010}", 0, 0), 1))
            if plus != minus:
                rows[plus].append((unknown, 1))
                rows[minus].append((unknown, -1))
        total = getattr(pulp.LpAffineExpression, "from_list", pulp.LpAffineExpression)
        problem += total(unknowns)
        for row in paced(rows[NO_ROW + 1 :]):
            problem += total(row) == 0
        # An interior point need not be a whole one, and leaves no basis.
        solver = pulp.HiGHS(msg=False, solver="simplex")
        if hasattr(solver, "createAndConfigureSolver"):  # PuLP 4 does it as it builds.
            solver.createAndConfigureSolver(problem)
        solver.buildSolverModel(problem)
        return problem.solverModel

    def suggest(self, program: Program) -> Hint | None:
        """Run HiGHS with the bounds and costs of a program on this matrix."""
        highs, count = self._highs, len(program.costs)
        self._clock.step()
        upper = [math.inf if bound is None else bound for bound in program.upper]
        highs.changeColsBounds(count, range(count), program.lower, upper)
        if program.costs != self._costs:
            highs.changeColsCost(count, range(count), program.costs)
            self._costs = program.costs
        if hint := self._run(_USUAL):
            return hint
        highs.clearSolver()
        return self._run(_PLAIN)

    def _run(self, options: Mapping[str, object]) -> Hint | None:
        from highspy import HighsModelStatus as Status

        highs = self._highs
        for option in options.items():
            highs.setOptionValue(*option)
        # HiGHS's clock adds up all its runs.
        highs.setOptionValue("time_limit", highs.getRunTime() + self._clock.seconds_for_a_step())
        highs.run()
        if highs.getModelStatus() == Status.kOptimal:
            solution = highs.getSolution()
            return Hint([*map(round, solution.col_value)], [0, *map(round, solution.row_dual)])
        if highs.getModelStatus() == Status.kInfeasible:
            _, has_ray, ray = highs.getDualRay()
            if has_ray and (size := abs(ray).max()):
                return Hint(None, [0, *map(round, (ray / size).tolist())])
        if highs.getModelStatus() == Status.kTimeLimit:
            raise OutOfTimeError
        return None
