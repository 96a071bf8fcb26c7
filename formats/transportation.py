"""A transportation table as textbooks print it: costs, supplies on the right, demands below."""

import re
from contextlib import suppress
from functools import cache
from typing import Any

from ..model import (
    Affine,
    InputError,
    Network,
    assume,
    held_account,
    infinite_sign,
    leave_unused,
    quoted,
    to_affine,
    within,
)
from .arcs import add_arcs
from .overrides import Overrides
from .supplies import Supply, amount_in, keywords, total
from .tables import Numbers, Table, folded, prices
from .tables.margins import GIVING, TAKING, Margins
from .tables.totals import is_total

_NO_ROUTE = re.compile(r"[-–—−]{,3}|[Mm]")


def read_transportation(
    margins: Margins, table: Table, stated: dict[str, Any], overrides: Overrides
) -> Network:
    stated = overrides.with_objective(stated, None, supplied=True)
    network = overrides.empty_network(stated, supplied=True)
    for row in margins.asides:
        table.body.set_aside(*row)
    first, *across, right = table.columns
    last, turned = len(table) - 1, _is_turned(margins)
    down, along = _names(margins, table)
    table.cells(first)
    numbers, money = Numbers(table, *across, right), prices(table, *across, right)

    def amount(cell: str) -> Supply:
        if _NO_ROUTE.fullmatch(cell):
            raise InputError("the margin has no amount here. Give one, such as 0, 30 or <= 30.")
        if (read := amount_in(numbers, cell)).is_negative:
            raise InputError(f"{quoted(cell)} is negative. Write demands as positive numbers too.")
        return read

    @cache
    def cost(cell: str) -> Affine | None:
        closed = _NO_ROUTE.fullmatch(cell) or infinite_sign(cell) > 0
        return None if closed else to_affine(money.plain(cell))

    beside = [table.value(row, right, amount) for row in range(last)]
    below = [table.value(last, role, amount) for role in across]
    costs = [[table.value(row, role, cost) for role in across] for row in range(last)]
    if not margins.is_labelled:
        _refuse_sums(costs, beside, below)
    routes = [
        (*((column, row) if turned else (row, column)), price)
        for row, line in zip(down, costs, strict=True)
        for column, price in zip(along, line, strict=True)
        if price is not None
    ]
    sides = [dict(zip(down, beside, strict=True)), dict(zip(along, below, strict=True))]
    supplies, demands = sides[::-1] if turned else sides
    for name, supply in (supplies | {v: d.negated() for v, d in demands.items()}).items():
        network.set_node(name, **keywords([supply]))
    if routes:
        add_arcs(network, dict(zip(("from", "to", "cost"), zip(*routes, strict=True), strict=True)))
    totals = total(supplies.values()), total(demands.values())
    _doubt_totals(margins, *totals)
    _doubt_corner(table, numbers, right, totals)
    return overrides.finish(network, stated, literal=False)


def _is_turned(margins: Margins) -> bool:
    """Some books put the demands on the right."""
    right, below = (
        bool(GIVING.search(label)) - bool(TAKING.search(label))
        for label in map(folded, margins.labels)
    )
    if right == below != 0:
        raise InputError(
            f"the margins {' and '.join(map(quoted, margins.labels))} are of one kind. Call the "
            'last column "supply", and the last row "demand".'
        )
    return right < below


def _names(margins: Margins, table: Table) -> tuple[list[str], list[str]]:
    """Return the names down and across. One on both sides is two nodes, as in the books."""
    (top, titles), *body, _ = margins.rows
    sides = [(line, cells[0]) for line, cells in body], [(top, title) for title in titles[1:-1]]
    for side in sides:
        seen = set()
        for line, name in side:
            with within(f"{table.body.unit} {line}"):
                if not name:
                    raise InputError("a row or a column has no name. Give it one, or remove it.")
                if name in seen:
                    raise InputError(f"{quoted(name)} stands twice. Keep one, or rename one.")
                if is_total(name) or folded(name) in ("supply", "demand"):
                    raise InputError(
                        f"{quoted(name)} stands among the costs. Keep one column of supplies and "
                        "one row of demands, both last, and remove any other totals."
                    )
            seen.add(name)
    down, along = ([name for _, name in side] for side in sides)
    if not (shared := sorted({*down} & {*along})):
        return down, along
    if any(len(name) > 1 and not name.isdigit() for name in shared):
        assume(f"{quoted(shared[0])} names a row and a column, which are taken as two nodes.")
    ways = ("to", "from") if _is_turned(margins) else ("from", "to")
    return [f"{ways[0]} {name}" for name in down], [f"{ways[1]} {name}" for name in along]


def _refuse_sums(costs: list[list[Any]], beside: list[Supply], below: list[Supply]) -> None:
    lines = [*costs, *zip(*costs, strict=True)]
    sums = [total(Supply(cell, cell) for cell in line if cell) for line in lines]
    if sums == beside + below:
        raise InputError(
            "the last column and the last row are the sums of the cells, so these look like "
            'amounts and not costs. If they are costs, call the margins "supply" and "demand".'
        )


def _doubt_totals(margins: Margins, supply: Supply, demand: Supply) -> None:
    if not margins.is_labelled and (supply != demand or not supply.is_exact):
        right, below = map(quoted, margins.labels)
        assume(f"It is taken as a transportation table, with the margins {right} and {below}.")
    if supply.is_exact and demand.is_exact and supply != demand:
        assume(
            f"Supplies add up to {supply.most} and demands to {demand.most}, and each is taken as "
            'exact. For "at most", write a cell as in <= 30.'
        )


def _doubt_corner(table: Table, numbers: Numbers, role: str, totals: tuple[Supply, Supply]) -> None:
    """Books write one total there, or both, as in 60/60."""
    corner = table.cells(role)[-1]
    parts = [part for part in re.split(r"[/\\|=:]", corner) if re.search("[0-9λ]|lambda", part)]
    known = {end for each in totals for end in each}
    for reading in ([corner], parts):
        with suppress(InputError), held_account():
            if all(to_affine(numbers.plain(part.strip())) in known for part in reading):
                return
    leave_unused(
        f"The corner {quoted(corner)} is not used, and is the total of neither supplies nor "
        "demands. Is a row or a column missing?"
    )
