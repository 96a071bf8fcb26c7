"""Arc tables: one row for an arc, or one for each time at which flow may leave along it."""

import logging
from collections import Counter
from collections.abc import Callable, Iterator
from typing import Any

from ..model import (
    InputError,
    Network,
    counted,
    limits,
    quoted,
    suggestion,
    to_affine,
    to_count,
    to_upper,
)
from .arcs import ArcColumns, add_arcs
from .files import check_text
from .network_json import network_document
from .overrides import Overrides
from .remarks import KEYS
from .tables import Numbers, Roles, Table, csv_text, folded, name_doubts

ROLES = Roles(
    {
        "from": "from tail fromnode initnode origin source u",
        "to": "to head tonode termnode destination target v",
        "lower": "lower lowerbound lb min minimum minflow mincapacity lowercapacity lowerlimit",
        "upper": "upper upperbound ub capacity cap max maximum maxflow maxcapacity "
        "uppercapacity upperlimit",
        "transit": "transit transittime traveltime",
        "time": "time departure departuretime",
        "arc": "arc",
    },
    ("from", "to"),
)
_DEFAULTS = {"lower": "0", "upper": "inf", "transit": 0}
_TIME_LIKE = ("t", "period", "step", "timestep", "hour", "day")
_REMARK = "# exactflow "


def read_csv(content: str, overrides: Overrides) -> Network:
    table = Table.read(content, ROLES, overrides.spelling)
    stated = _stated(table)
    if "lower" not in table:  # Then the least flow is seldom what is meant.
        stated.setdefault("objective", "max")
    network = overrides.empty_network(stated)
    _check_unused(table, dynamic=network.horizon is not None)
    numbers = Numbers(table, *_DEFAULTS, "time")

    def column(role: str, check: Callable[[object], object], empty: object) -> list[Any]:
        def read(cell: str) -> object:
            plain = numbers.plain(cell)
            return empty if not cell else check(plain) if check is to_count else _kept(check, plain)

        return table.values(role, read)

    arcs = ArcColumns(
        table.names("from"),
        table.names("to"),
        column("lower", to_affine, 0),
        column("upper", to_upper, "inf"),
        column("transit", to_count, 0),
    )
    times = column("time", to_count, None)
    rows = list(range(len(table)))
    if any(time is not None for time in times):
        rows, arcs = _by_arc(table, arcs, times, network.horizon)
    try:
        add_arcs(network, arcs)
    except InputError as error:
        raise error.within(table.place(rows[network.arc_count])) from None
    for doubt in name_doubts(network._numbers):
        logging.getLogger("exactflow").warning(doubt)
    return overrides.finish(network, stated)


def _kept(check: Callable[[object], object], plain: str) -> object:
    """Return the text of a curve, which the network fits to its range, or else the value."""
    value = check(plain)
    return value if isinstance(value, tuple) else plain


def _check_unused(table: Table, *, dynamic: bool) -> None:
    """A mistyped title must not turn a bound into its default."""
    table.refuse_unused_for("upper", "no arc has an upper bound")
    for role in ("lower", "transit", "time"):
        usual = ROLES.titles[role].split()[:2]
        if any(suggestion(folded(title), usual) for title in table.unused):
            table.refuse_unused_for(role, "none is")
    if dynamic:
        times = [title for title in table.unused if folded(title) in _TIME_LIKE]
        table.refuse_unused_for("time", "no arc changes with time", times)
        table.refuse_unused_for("transit", "no arc takes time", table.unused_amounts())
    if table.unused:
        logging.getLogger("exactflow").warning(table.summary())


def _stated(table: Table) -> dict[str, Any]:
    stated: dict[str, Any] = {}
    for label, *values in table.above:
        key = label.lower().removeprefix(_REMARK)
        if label.lower().startswith(_REMARK) and key in KEYS and values:
            stated[key] = values[:2] if key == "lambda" else check_text(values[0])
    if "lambda" in stated:
        stated["lambda_range"] = stated.pop("lambda")
    return stated


def _by_arc(
    table: Table, rows: ArcColumns, times: list[int | None], horizon: int | None
) -> tuple[list[int], ArcColumns]:
    """Return each arc's first row, and the arcs. One is closed at a time that has no row."""
    if horizon is None:
        raise InputError(
            f"the column {quoted(table.titles['time'])} gives times of departure, but there is no "
            "horizon. Give --horizon T, the last time at which flow may arrive."
        )
    keys = list(zip(rows.tails, rows.heads, table.values("arc", str), strict=True))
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
    if late := sum(time is not None and time > horizon for time in times):
        logging.getLogger("exactflow").warning(
            f"Left out: {counted(late, 'row')} with a time after the horizon {horizon}."
        )
    limits.LINKS.check(len(arcs) * (horizon + 1))

    def terms(column: Any) -> Iterator[Any]:
        for by_time in arcs.values():
            if None in by_time:
                yield column[by_time[None]]
            else:
                yield [column[by_time[t]] if t in by_time else 0 for t in range(horizon + 1)]

    firsts = [min(by_time.values()) for by_time in arcs.values()]
    ends = ([column[row] for row in firsts] for column in rows[:2])
    return firsts, ArcColumns(*ends, *(list(terms(column)) for column in rows[2:]))


def write_csv(network: Network, delimiter: str) -> str:
    document = network_document(network)
    rows: list[list[Any]] = [
        [_REMARK + key, *(value if key == "lambda" else [value])]
        for key, value in document.items()
        if key in KEYS
    ]
    timed = bool(network._table.timetables)
    terms = list(_DEFAULTS)[: 2 if network.horizon is None else 3]
    rows.append(["from", "to", *terms, *["time", "arc"] * timed])
    for position, arc in enumerate(document["arcs"]):
        values = [arc.get(term, _DEFAULTS[term]) for term in terms]
        varies = position in network._table.timetables
        for time in range(network._table.times if varies else 1):
            now = [value[time] if isinstance(value, list) else value for value in values]
            rows.append([arc["from"], arc["to"], *now, *[time if varies else "", position] * timed])
    return csv_text(rows, delimiter)
