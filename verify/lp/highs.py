"""The one place where floats are computed: PuLP 3.3 or 4, with HiGHS in this process."""

from typing import Any

from .program import NO_ROW, Program


def suggest(program: Program) -> tuple[list[int], list[int]] | None:
    """Return HiGHS's primal and dual solutions, rounded. They are hints until confirmed."""
    import pulp

    problem = pulp.LpProblem("flow", pulp.LpMinimize)
    rows: list[list[tuple[Any, int]]] = [[] for _ in range(program.row_count + 1)]
    unknowns, costs = {}, []
    for j, (plus, minus, lower, upper, cost) in enumerate(program.variables):
        if plus == minus and not cost:
            continue  # It stands in no expression, so PuLP would give it no value.
        unknowns[j] = unknown = problem.add_variable(f"x{j}", lower, upper)
        if cost:
            costs.append((unknown, cost))
        if plus != minus:
            rows[plus].append((unknown, 1))
            rows[minus].append((unknown, -1))
    problem += pulp.lpSum(coefficient * unknown for unknown, coefficient in costs)
    used = [i for i, row in enumerate(rows) if row and i != NO_ROW]
    for i in used:
        problem += pulp.lpSum(sign * unknown for unknown, sign in rows[i]) == 0, f"r{i}"

    # An interior point need not be a whole one. PuLP 4 returns an object, and PuLP 3 a number.
    result = problem.solve(pulp.HiGHS(msg=False, solver="simplex"))
    if int(getattr(result, "status", result)) != 1:
        return None
    primal = [0] * len(program.variables)
    for j, unknown in unknowns.items():
        primal[j] = round(unknown.value())
    duals = [0] * len(rows)
    for i in used:
        duals[i] = round(problem.get_constraint_by_name(f"r{i}").pi)
    return primal, duals
