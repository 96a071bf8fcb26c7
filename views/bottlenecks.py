"""An explanation in sentences and tables, the same in a terminal and on a page."""

from collections.abc import Iterator
from functools import partial
from itertools import groupby
from typing import Any

from ..model import Network, columns_of, counted, printable, text
from ..questions.explaining import Explanation, Limit, Price, Route
from .blocks import Block, Table, flow_name, short_decimal, with_short_decimal
from .points import has_cut, side_words, spans
from .wording import names_text

_NAMES, _STOPS = 8, 12  # How many nodes a row names, of a cut and of a route.
_LOOSENING = {
    "upper": "raising an upper bound",
    "capacity": "raising a node's capacity",
    "lower": "lowering a lower bound",
}


def verdict_line(found: Explanation) -> str:
    where = f" at λ = {text(found.at)}" * columns_of(found.network).has_range
    if found.status == "infeasible":
        return f"Infeasible{where}."
    value = "unbounded." if found.value is None else with_short_decimal(found.value)
    size = "" if found.amount is None else f", for an amount of {with_short_decimal(found.amount)}"
    return f"{flow_name(found.network)}{where}: {value}{size}"


def explanation_blocks(found: Explanation, *, full: bool) -> list[Block]:
    """`full` names every node of each cut and each route."""
    if found.value is None:
        return []
    dual = _cuts(found, full) if has_cut(found.network) else _prices(found)
    limits = _limits(found) if has_cut(found.network) else ()
    return [*limits, "", *dual, *_routes(found, full)]


def _limits(found: Explanation) -> Iterator[Block]:
    network, limits, dynamic = found.network, found.limits, found.network.horizon is not None
    goal = "amount" if found.amount is not None else flow_name(network).lower()
    better, worse = ("lowers", "raises") if network.objective == "min" else ("raises", "lowers")
    always, others = [x for x in limits if x.always], [x for x in limits if not x.always]
    titles, cells = ["where", "bound", *["times"] * dynamic], partial(_limit_cells, network)
    if always:
        yield from ("", "The bottleneck, in every optimal cut:", Table(titles, always, cells))
        pace = "unit for unit, until another cut binds."
        gain = f"Loosening any one of these {better} the {goal} {pace}"
        if dynamic:
            gain = f"Loosening any one of these at all its times {better} the {goal}."
            starred = any(limit.always_times for limit in always)
            gain += f" A time marked * does so alone, {pace}" * starred
        yield gain
    if others:
        lead = "No one bound is the bottleneck. " * (not always) + "In only some optimal cuts:"
        yield from ("", lead, Table(titles, others, cells))
        yield (
            "Loosening one of these alone gains nothing: each optimal cut needs a looser "
            f"bound. Tightening one {worse} the {goal}, or leaves no flow."
        )
    kinds = [words for bound, words in _LOOSENING.items() if any(x.bound == bound for x in limits)]
    if not limits:
        yield from ("", _no_bottleneck(network))
    elif kinds != [_LOOSENING["upper"]]:
        yield f"Loosening is {', or '.join(kinds)}."


def _no_bottleneck(network: Network) -> str:
    if network.objective == "min":
        return "There is no bottleneck: no optimal cut has any bound but lower bounds of 0."
    in_time = " within the horizon" * (network.horizon is not None)
    return f"Nothing gets through: no way leads from the source to the sink{in_time}."


def _limit_cells(network: Network, limit: Limit) -> list[str]:
    bound = f"{limit.bound} {short_decimal(limit.value)}" + " in all" * (len(limit.times) > 1)
    return [_where(network, limit), bound, *[_times_text(limit)] * bool(limit.times)]


def _times_text(limit: Limit) -> str:
    runs = groupby(limit.times, set(limit.always_times).__contains__)
    return ", ".join(span + "*" * starred for starred, run in runs for span in spans(run))


def _where(network: Network, entry: Limit | Price) -> str:
    if entry.arc is None:
        return f"node {printable(entry.node)}"
    table = columns_of(network)
    tail, head = (printable(table.names[ends[entry.arc]]) for ends in (table.tails, table.heads))
    return f"arc {entry.arc} ({tail} → {head})"


def _cuts(found: Explanation, full: bool) -> list[Block]:
    count = found.cut_count
    if not count:
        return ["No optimal cut is listed."]

    def named(places: list[Any]) -> str:
        return names_text(side_words(found.network, places), full, _NAMES)

    least = named(found.least_side())
    if found.complete and count == 1:
        return [f"The optimal cut is unique. Its source side: {least}"]
    many = f"are {'more than ' * (not found.complete)}{count:,} optimal cuts"
    many = many if count > 1 else "is more than one optimal cut"
    lead = f"There {many}. The least source side: {least}"
    more = [*enumerate(found.additions(), 1)][1:]
    others = Table(["cut", "adds to it"], more, lambda row: [str(row[0]), named(row[1])])
    return [lead, others] if more else [lead]


def _prices(found: Explanation) -> list[Block]:
    network, lead = found.network, "The objective min-cost has no cut."
    if not found.prices:
        return [f"{lead} No bound has a price, fixed supplies and lower bounds of 0 aside."]
    timed = network.horizon is not None

    def cells(entry: Price) -> list[str]:
        bound = f"{entry.bound} {short_decimal(entry.value)}"
        when = [str(entry.time)] * timed
        return [_where(network, entry), *when, bound, short_decimal(entry.price)]

    return [
        f"{lead} These bounds have a price:",
        Table(["where", *["time"] * timed, "bound", "price"], found.prices, cells),
        "Loosening one saves at most its price a unit, and tightening it costs at least that.",
    ]


def _routes(found: Explanation, full: bool) -> Iterator[Block]:
    network, routes = found.network, [*found.paths, *found.cycles]
    if found.paths:
        reversed_ = has_cut(network) and str(found.paths[0].start) != str(network.source)
        way = " from the sink to the source, since it is negative" * reversed_
        lead = f"An optimal flow takes {counted(len(found.paths), 'path')}{way}:"
        yield from ("", lead, _route_table(network, full, found.paths))
    if found.cycles:
        cause = "Bounds or costs" if columns_of(network).has_costs else "Bounds"
        lead = f"{cause} force {counted(len(found.cycles), 'cycle')}:"
        yield from ("", lead, _route_table(network, full, found.cycles))
    if any(route.backward for route in routes):
        yield "A step marked ← goes against its arc, whose flow is negative."
    if not routes:
        yield from ("", "In an optimal flow no arc carries anything.")


def _route_table(network: Network, full: bool, routes: list[Route]) -> Table:
    """A route that is taken again at later times, with the same amount, stands once."""
    cells = partial(_route_cells, network, full)
    alike: dict[object, list[Route]] = {}
    for route in routes if network.horizon is not None else ():
        pace = (time - route.times[0] for time in route.times)
        transits = map(partial(_transit, network), route.arcs, route.times)
        key = route.amount, route.arcs, route.backward, *pace, *transits
        alike.setdefault(key, []).append(route)
    if len(alike) in (0, len(routes)):
        return Table(["amount", "route"], routes, cells)

    def repeated(group: list[Route]) -> list[str]:
        first, *later = sorted(group, key=lambda route: route.times)
        return [*cells(first), ", ".join(spans(_start(network, route) for route in later))]

    return Table(["amount", "route", "again at times"], [*alike.values()], repeated)


def _start(network: Network, route: Route) -> int:
    """Against an arc, a route starts when the arc arrives."""
    arc, time = route.arcs[0], route.times[0]
    return time + _transit(network, arc, time) * (0 in route.backward)


def _transit(network: Network, arc: int, time: int) -> int:
    table = columns_of(network)
    steps: int = (
        table.timetables[arc][time][0] if arc in table.timetables else table.terms["transit"][arc]
    )
    return steps


def _route_cells(network: Network, full: bool, route: Route) -> list[str]:
    table, backward = columns_of(network), set(route.backward)

    def stop(node: int, time: int) -> str:
        return printable(table.names[node]) + f"@{time}" * table.dynamic

    stops: list[str] = []
    reached = ""
    for k, (arc, time) in enumerate(zip(route.arcs, route.times or route.arcs, strict=True)):
        transit = _transit(network, arc, time)
        ends = stop(table.tails[arc], time), stop(table.heads[arc], time + transit)
        near, far = ends[::-1] if k in backward else ends
        if near != reached:  # At the start, or at a terminal, which is one place at all times.
            stops.append(f"{'… ' * bool(stops)}{near}")
        stops.append(f"{'←' if k in backward else '→'} {far}")
        reached = far
    if not full and len(stops) > _STOPS + 1:
        hidden = f"→ ({len(stops) - _STOPS:,} more)"
        stops[_STOPS // 2 : -_STOPS // 2] = [hidden]
    return [short_decimal(route.amount), " ".join(stops)]
