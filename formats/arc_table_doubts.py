"""What speaks against an arc table as it is read: its spare columns, its cells, its question."""

import re
from fractions import Fraction
from itertools import chain

from ..model import Columns, InputError, Network, assume, columns_of, leave_unused, quoted
from ..model.columns import all_zero
from ..model.network import UNUSED_COSTS
from .arcs import ARC_TERMS, terms_of
from .bulk import Pairs
from .saved_tables import REMARK
from .suspicions import (
    GREATEST,
    SAYS_TWO_WAY,
    Evidence,
    is_a_capacity,
    is_a_cost_back,
    likely_costs,
    names_a_cost,
)
from .tables import Table, folded
from .tables.table import unsure_of

_WITHOUT = {
    "lower": "no arc has a lower bound",
    "upper": "no arc has an upper bound",
    "time": "no arc changes with time",
    "transit": "no arc takes time",
    "reverse": "each row is one way",
}


def weigh_costs(table: Table, network: Network) -> None:
    if not columns_of(network).has_costs:
        titles = ARC_TERMS["cost"].titles.split()
        if "cost" in table or any(folded(spare.title) in titles for spare in table.spares):
            leave_unused(UNUSED_COSTS, matters=False)
        return
    for spare in filter(is_a_cost_back, table.spares):
        if table.chosen.get("reverse") != "":
            raise InputError(
                f"the column {spare} may give the way back a cost of its own. Give each way its "
                f"own row, or --column reverse= if {_WITHOUT['reverse']}."
            )
    if table.is_vacant("cost"):
        fitting = likely_costs(table.spares)
        if len(fitting) == 1:
            table.take_as("cost", fitting[0])
        table.refuse_spares_for("cost", fitting, "no arc has a cost")
    for spare in filter(names_a_cost, table.spare_amounts) if "cost" in table else ():
        if "cost" not in table.chosen:
            assume(f"The cost is {quoted(table['cost'].title)} alone, with nothing of {spare}.")


def weigh_spares(table: Table, network: Network, ends: Pairs, undirected: bool) -> None:
    """A column under a title that we do not know must not turn a term into its default."""
    if undirected and (said := [role for role in ("reverse", "oneway") if role in table]):
        raise InputError(
            f"the column {quoted(table[said[0]].title)} says which rows hold both ways. Leave out "
            f"--undirected, or give --column {said[0]}=."
        )
    if network.objective in GREATEST and "upper" not in table and table.is_vacant("upper"):
        fitting = [spare for spare in table.spares if spare.may_matter]
        if len(fitting) == 1 and is_a_capacity(fitting[0]):
            table.take_as("upper", fitting[0])
    filled = [role for role in ("lower", "upper") if role in table and not table.is_vacant(role)]
    bounds = {role: table[role] for role in filled}
    vacant = [role for role in _WITHOUT if table.is_vacant(role)]
    if "reverse" in vacant and (undirected or not table.is_vacant("oneway")):
        vacant.remove("reverse")
    if table["lower"].distinct == ["0"] and "lower" not in table.chosen:
        vacant.insert(0, "lower")
    evidence = Evidence(network, ends, bounds, vacant)
    suspicions = list(evidence.suspicions(table.spares))
    for first in sorted(suspicions, key=lambda suspicion: not suspicion.strong)[:1]:
        if first.role == "reverse":
            raise _two_way_error(f"the column {first.spare}")
        suspects = [each.spare for each in suspicions if each.role == first.role]
        amounts = [spare for spare in suspects if spare in table.spare_amounts]
        raise unsure_of(first.role, amounts or suspects, _WITHOUT[first.role])
    for line, cells in (*table.body.above, *table.body.comments) if "reverse" in vacant else ():
        if SAYS_TWO_WAY.search(" ".join(cells)) and not cells[0].startswith(REMARK):
            raise _two_way_error(f"{table.body.unit} {line}")
    for spare in table.spares:
        if network.horizon is None and evidence.parts_repeats(spare):
            assume(f"Rows that repeat an arc all count, though they differ in the column {spare}.")


def _two_way_error(witness: str) -> InputError:
    return InputError(
        f"{witness} suggests that a row holds for the way back too. Give --column reverse=TITLE "
        "for the capacity back, which may be the capacity's own column, --column oneway=TITLE for "
        "a column of yes and no, --undirected for all rows, or --column reverse= if "
        f"{_WITHOUT['reverse']}."
    )


def doubt_cells(table: Table, network: Network) -> None:
    """Report what the cells may mean to their writer, and do not mean here."""
    capacities = table["upper"]
    if "upper" not in table and network.objective in GREATEST:
        assume("No column gives capacities, so each is taken as infinite.")
    meanings = {"upper": "an infinite capacity", "transit": "no transit time", "cost": "no cost"}
    if network.objective not in GREATEST and not any(capacities.values):
        del meanings["upper"]
    for role, meaning in meanings.items():
        if role in terms_of(network) and role in table and "" in table[role].values:
            place = table.place(table[role].cells.index(""), role)
            assume(f"An empty cell is taken as {meaning} (the first is {place}).")
    negative = next((cell for cell, number in capacities.numbers.items() if number < 0), None)
    if negative and "lower" not in table and "reverse" not in table:
        assume(f"The capacity {negative} is taken as written, not as no arc or as no limit.")
    ratios = [re.fullmatch("([0-9]{1,18}) ?/ ?([1-9][0-9]{0,17})", c) for c in capacities.distinct]
    parts = [(int(ratio[1]), int(ratio[2])) for ratio in ratios if ratio]
    odd = [f"{a}/{b}" for a, b in parts if Fraction(a, b).denominator != b]
    if odd and len(parts) == len(ratios):
        assume(f"{quoted(odd[0])} is taken as a fraction, and not as two numbers.")
    table.doubt_units("lower", "upper", "reverse")


def doubt_question(table: Table, network: Network) -> None:
    held = columns_of(network)
    if network.objective == "min-cost" and not held.node_data and "lower" not in table:
        assume("No node has a supply, so flow only goes round. See --nodes.")
    amounts = [s for s in table.spare_amounts if s.may_matter or s.has_word("slope")]
    if amounts and held.has_range and not _depends_on_lambda(held):
        raise InputError(
            f"λ has a range, but no bound depends on it, and the column {amounts[0]} is not used. "
            "Write slopes into the bounds, as in 3 + 2*lambda, or leave out --lambda."
        )


def _depends_on_lambda(table: Columns) -> bool:
    if not all(map(all_zero, [*table.terms.values()][2::2])):
        return True
    terms = chain(*table.timetables.values())
    nodes = (node for by_time in table.node_data.values() for node in by_time)
    if any(line and line.slope for node in nodes for line in node):
        return True
    return table.nonlinear or any(any([*each][2::2]) for each in terms)
