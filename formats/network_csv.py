"""Arc tables: one row for an arc, or one for each time at which flow may leave along it."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import compress, pairwise
from typing import Any

from ..model import (
    InputError,
    Network,
    Terminals,
    assume,
    columns_of,
    counted,
    hint_on_refusal,
    limits,
    members,
    quoted,
    to_count,
    to_upper,
)
from .arc_table_doubts import doubt_cells, doubt_question, weigh_costs, weigh_spares
from .arcs import ARC_TERMS, ENDS, ArcColumns, add_arcs, terms_of
from .bulk import Pairs
from .overrides import Overrides
from .saved_tables import REMARK, is_ours, stated_costs, stated_in, without_nodes
from .tables import Column, Numbers, Roles, Table, drop_totals, folded, prices, read_matrix
from .tables.column import is_set
from .tables.layout import SPACES, likeliest_header
from .tables.margins import Margins, find_margins, names_a_margin
from .transportation import read_transportation

ROLES = Roles(
    {
        "from": "from tail fromnode initnode origin source src u",
        "to": "to head tonode termnode destination target dst dest sink v",
        **{name: term.titles for name, term in ARC_TERMS.items()},
        "time": "time departure departuretime",
        "arc": "arc",
        "reverse": "reversecapacity",
        "oneway": "oneway",
    },
    ENDS,
    paired=ENDS,
)


def read_csv(content: str, overrides: Overrides) -> Network:
    if margins := _margins(content, overrides):
        table = margins.table(overrides.spelling)
        return read_transportation(margins, table, stated_in(table), overrides)
    content, overrides = without_nodes(content, overrides)
    table = _table(content, overrides)
    stated = stated_in(table)
    literal = is_ours(table, stated)  # Then each name means itself.
    if overrides.nodes and not overrides.nodes.label:
        overrides = replace(overrides, nodes=replace(overrides.nodes, literal=literal))
    # With no lower bounds, the least flow is seldom what is meant.
    stated = overrides.with_objective(stated, None if "lower" in table else "max")
    network = overrides.empty_network(stated)
    terms = terms_of(network)
    if not literal:
        settings = overrides.settings(stated)
        named = [str(v) for role in ("source", "sink") for v in members(settings.get(role, []))]
        drop_totals(table, ENDS, ("upper", "lower", *terms.keys() & {"cost"}), nodes=named)
    ends = table.pairs_of_names(*ENDS, literal=literal)
    weigh_costs(table, network)
    weigh_spares(table, network, ends, overrides.undirected)
    roles = (*terms, "time", "reverse")
    numbers = Numbers(table, *roles)
    arcs: ArcColumns = {"from": ends.first, "to": ends.second}
    for name, term in terms.items():
        reader = prices(table, *roles) if name == "cost" else numbers
        arcs[name] = reader.terms(name, term.convert, term.default)
    rows: Sequence[int] = range(len(table))
    back = numbers.terms("reverse", to_upper) if "reverse" in table else _ways_back(table, arcs)
    if _gives_departures(table, network, ends):
        if back:
            raise InputError("rows with a time hold for one way only. Give the way back its own.")
        times = list(numbers.terms("time", to_count))
        if (open_end := overrides.open_end) and open_end.grows:
            last = max(time or 0 for time in times)
            open_end.reach(last + 1, network.horizon)
            words = f"Rows give times up to {last}. After that their arcs are taken as closed."
            open_end.after(last, words)
        rows, arcs = _by_arc(table, _listed(arcs), times, network.horizon)
    elif back:
        rows, arcs = _both_ways(_listed(arcs), list(back), signed="reverse" in table)
    try:
        add_arcs(network, arcs, ends if isinstance(rows, range) else None)
    except InputError as error:
        raise error.within(table.place(rows[network.arc_count])) from None
    # An empty cell of a matrix gives no arc, and nor does a row that is closed both ways.
    columns_of(network).nodes.declare(ends.values if back else table.sides)
    if not literal:
        doubt_cells(table, network)
    priced = "cost" in table or "cost" in table.chosen
    overrides.finish(network, stated, literal=literal, priced=priced)
    if not literal:
        doubt_question(table, network)
    return network


def _listed(arcs: ArcColumns) -> ArcColumns:
    return {name: list(column) for name, column in arcs.items()}


def _margins(content: str, overrides: Overrides) -> Margins | None:
    """Where a table may be one of arcs, only its labels can make it a transportation table."""
    if overrides.spelling.columns:
        return None
    header = likeliest_header(content, ROLES, overrides.spelling)
    titled = header and header.has(ENDS) and header.delimiter != SPACES
    remarked = any(f"{REMARK}{key}" in content for key in ("source", "objective"))
    asked = overrides.source or overrides.sink or overrides.nodes or remarked
    if titled and asked:
        return None
    return find_margins(content, overrides.spelling, labelled=bool(titled or asked))


def _table(content: str, overrides: Overrides) -> Table:
    spelling, stated = overrides.spelling, stated_costs(content)
    objective = overrides.with_objective(stated, "max")["objective"]
    # Where costs play no part, their column is like any other that is not used.
    roles = ROLES if "cost" in objective else ROLES._replace(titles={**ROLES.titles, "cost": ""})
    roles = roles._replace(by_cells=partial(_ends_among, overrides))
    header = likeliest_header(content, roles, spelling)
    titled = spelling.columns or (header and header.has(ENDS))
    if not titled and names_a_margin(content):
        hint_on_refusal(
            'In a transportation table, make "supply" the last column and "demand" the last row.'
        )
    is_priced = objective == "min-cost"
    role = "cost" if is_priced else "upper"
    matrix = None if titled else read_matrix(content, roles, role, spelling, zeros=is_priced)
    if matrix is None:
        return Table.read(content, roles, spelling)
    if overrides.objective == "min":
        raise InputError(
            "it is a matrix, which holds capacities alone. For a minimum flow, give one arc a "
            "row, under the header from, to, lower, upper."
        )
    if is_priced:
        assume("It is taken as a matrix of costs, each from its row to its column, and 0 as free.")
    else:
        assume("It is taken as a matrix of capacities, each from its row to its column.")
    return matrix


def _ends_among(overrides: Overrides, columns: list[Column]) -> dict[str, Column]:
    """The ends are the two neighbouring columns that hold the user's sources and sinks."""
    if not overrides.source or not overrides.sink:
        return {}
    terminals = Terminals(overrides.source, overrides.sink)

    def fits(tails: Column, heads: Column) -> bool:
        return set(tails.cells) >= {*terminals.sources} and set(heads.cells) >= {*terminals.sinks}

    pairs = [(a, b) if fits(a, b) else (b, a) for a, b in pairwise(columns)]
    pairs = [pair for pair in pairs if fits(*pair)]
    # Numbers may pass for names, but then they lead nowhere.
    strays = [
        len(({*a.cells} ^ {*b.cells}) - {*terminals.sources, *terminals.sinks}) for a, b in pairs
    ]
    pairs = [pair for pair, count in zip(pairs, strays, strict=True) if count == min(strays)]
    if len(columns) == 3:
        del pairs[1:]
    elif len(pairs) > 1:
        pairs = [pair for pair in pairs if not any(column.is_a_label for column in pair)]
    return dict(zip(ENDS, pairs[0], strict=True)) if len(pairs) == 1 else {}


def _gives_departures(table: Table, network: Network, ends: Pairs) -> bool:
    """A column "time" holds travel times as often as times of departure."""
    if not any(table["time"].values):
        return False
    title = table["time"].title
    chosen = {"time", "transit"} & {*table.chosen}
    if chosen or folded(title) != "time" or "transit" in table:
        return True
    if 2 * len(set(ends)) <= len(ends) or "" in table["time"].values:
        assume(
            f"The column {quoted(title)} is taken as times of departure, and not as transit times."
        )
        return True
    if network.horizon is None:
        return len(set(ends)) < len(ends)
    raise InputError(
        f"the column {quoted(title)} may say how long an arc takes, or when it is open. Give "
        "--column transit=TITLE for the first, or --column time=TITLE for the second."
    )


def _ways_back(table: Table, rows: ArcColumns) -> list[Any]:
    """Return the capacities back that a column "oneway" gives. Some exports list them already."""
    if "oneway" not in table:
        return []
    ends = [*zip(rows["from"], rows["to"], strict=True)]
    two_way = table.values("oneway", lambda cell: not is_set(cell))
    listed = set(compress(ends, two_way))
    flags = zip(two_way, ends, rows["upper"], strict=True)
    back = [bound if both and pair[::-1] not in listed else None for both, pair, bound in flags]
    if not (added := len(back) - back.count(None)):
        return []
    assume(f"A row that is not one-way has the same capacity back: {counted(added, 'arc')} added.")
    return back


def _both_ways(rows: ArcColumns, back: list[Any], *, signed: bool) -> tuple[list[int], ArcColumns]:
    """If `signed`, a negative capacity means that there is no arc that way, as in pgRouting."""
    if any(lower and any(lower) for lower in rows["lower"]):
        raise InputError(
            "rows hold both ways, and it is not clear which way a lower bound does. Give each way "
            "its own row."
        )
    kept = []
    for row, (tail, head) in enumerate(zip(rows["from"], rows["to"], strict=True)):
        for ends, bound in (((tail, head), rows["upper"][row]), ((head, tail), back[row])):
            is_closed = signed and isinstance(bound, tuple) and bound[0] < 0 == bound[1]
            if bound is not None and not is_closed:
                kept.append((row, *ends, bound))
    places, tails, heads, upper = zip(*kept, strict=True) if kept else [()] * 4
    shared: ArcColumns = {name: [rows[name][row] for row in places] for name in rows}
    return list(places), shared | {"from": tails, "to": heads, "upper": upper}


def _by_arc(
    table: Table, rows: ArcColumns, times: list[int | None], horizon: int | None
) -> tuple[list[int], ArcColumns]:
    """Return each arc's first row, and the arcs. One is closed at a time that has no row."""
    if horizon is None:
        raise InputError(
            f"the column {quoted(table['time'].title)} gives times of departure, but there is no "
            "horizon. Give --horizon T, the last time at which flow may arrive."
        )
    keys = list(zip(rows["from"], rows["to"], table.cells("arc"), strict=True))
    timed = {key for key, time in zip(keys, times, strict=True) if time is not None}
    seen: Counter[object] = Counter()
    arcs: dict[object, dict[int | None, int]] = {}
    for row, (key, time) in enumerate(zip(keys, times, strict=True)):
        if time is None and key in timed:
            raise InputError(
                f"{table.place(row, 'time')}: it is empty, but other rows with these ends have a "
                'time. Give it one, or tell parallel arcs apart in a column "arc".'
            )
        seen[key, time] += 1  # A second row for one time is a parallel arc.
        arcs.setdefault((key, seen[key, time]), {})[time] = row
    late = [row for row, time in enumerate(times) if time is not None and time > horizon]
    table.leave_out(late, "row", f" with a time after the horizon {horizon}")
    opened = {time for time in times if time is not None}
    if opened and min(opened) == 1:
        assume("Time runs from 0, when the arcs that list their times are closed: they start at 1.")
    limits.LINKS.check(len(arcs) * (horizon + 1))

    def terms(column: Any) -> Iterator[Any]:
        for by_time in arcs.values():
            if None in by_time:
                yield column[by_time[None]]
            else:
                yield [column[by_time[t]] if t in by_time else 0 for t in range(horizon + 1)]

    firsts = [min(by_time.values()) for by_time in arcs.values()]
    ends: ArcColumns = {end: [rows[end][row] for row in firsts] for end in ENDS}
    return firsts, ends | {name: list(terms(rows[name])) for name in ARC_TERMS if name in rows}
