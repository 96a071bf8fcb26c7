"""TNTP road networks, as in the Transportation Networks for Research collection."""

import math
import re
from collections import Counter
from collections.abc import Callable, Mapping
from dataclasses import replace
from fractions import Fraction
from typing import Any

from ..model import (
    InputError,
    Network,
    Rational,
    assume,
    columns_of,
    counted,
    decimal_text,
    hint_on_refusal,
    infinite_sign,
    leave_unused,
    limits,
    quoted,
    suggestion,
    text,
    to_count,
    to_number,
    within,
)
from .arcs import add_arcs
from .dimacs import doubt_capacities
from .files import lines_of
from .overrides import TERMINALS, Overrides
from .remarks import Remarks
from .tables import Numbers, Roles, Table
from .tables.layout import Header, folded

REMARKS = ("name", "description", "source", "sink", "horizon")
TITLES = "init_node term_node capacity length free_flow_time b power speed toll link_type"

_ROLES = Roles(
    {
        "from": "initnode tailnode fromnode init tail from",
        "to": "termnode headnode tonode term head to",
        "upper": "capacity",
        "time": "freeflowtime freeflowtraveltime fftt fft",
    },
    ("from", "to", "upper", "time"),
    beside="length b power speed speedlimit toll linktype type",
)
_STANDARD = {"from": 0, "to": 1, "upper": 2, "time": 4}
# With spaces between titles, these are still one each.
_TITLE = re.compile(
    r"(?i)(?:\w+ node|free.flow(?: travel)? time|speed limit|link type|\S+)(?: \([^()]{,20}\))?"
)
_COUNTS = ("NUMBER OF NODES", "NUMBER OF LINKS", "NUMBER OF ZONES", "FIRST THRU NODE")
_TAGS_BESIDE = ("END OF METADATA", "ORIGINAL HEADER", "TOLL FACTOR", "DISTANCE FACTOR")
_ROUNDINGS: dict[str, tuple[str, Callable[[Fraction], int]]] = {
    "up": ("up", math.ceil),
    "nearest": ("to the nearest step", lambda steps: math.floor(steps + Fraction(1, 2))),
    "down": ("down", math.floor),
}


def read_tntp(content: str, overrides: Overrides) -> Network:
    counts, table = _parts(content, overrides)
    remarks = Remarks(content, "~", REMARKS, names=overrides.names)
    stated = overrides.with_objective(remarks.stated, "max")
    stated |= {role: remarks.name(stated[role]) for role in stated.keys() & TERMINALS}
    tails, heads = table.values("from", to_count), table.values("to", to_count)
    _doubt_numbering(counts, {*tails, *heads})
    numbers = Numbers(table, "upper", "time")
    upper: list[Any] = table.values("upper", lambda c: None if _endless(c) else numbers.number(c))
    transit = [0] * len(table)
    doubt_capacities({"FROM": tails, "TO": heads, "CAPACITY": upper})
    endless = [row for row, never in enumerate(table.values("time", _endless)) if never]
    if overrides.settings(stated).get("horizon") is not None:
        times = table.values("time", _time(numbers))
        upper, transit, said = _over_time(upper, times, overrides, "horizon" in stated)
        for row in endless:
            upper[row] = 0
        taken = "closed"
    elif overrides.are_for_roads:
        raise InputError("steps, rounding and the capacity's period need time. Give --horizon T.")
    else:
        said = ["Capacities are as written, and travel times are not used."]
        taken = "open, since with no horizon time plays no part"
    if endless:
        assume(
            f"A link with an infinite free-flow time is taken as {taken} "
            f"({counted(len(endless), 'link')}, from {table.place(endless[0])})."
        )
    if (through := counts.get("FIRST THRU NODE", 1)) > 1:
        if overrides.undirected or stated["objective"] == "min-cost":
            raise InputError(
                "it has zones, which traffic may leave only at a source, so it takes neither "
                "--undirected nor min-cost. Set <FIRST THRU NODE> to 1 to let traffic cross them."
            )
        sources = set(overrides.terminals(stated).sources)
        closed = {v for v in set(tails) if v < through and remarks.name(v) not in sources}
        upper = [0 if v in closed else bound for v, bound in zip(tails, upper, strict=True)]
        said.append(
            f"Nodes below {text(through)} are zones that traffic may not cross: a link out of one "
            "has the capacity 0 unless it is a source."
        )
    if not remarks.stated or overrides.are_for_roads:
        stated["description"] = " ".join(said)
    network = overrides.empty_network(stated)
    numbered = range(1, 1 + counts.get("NUMBER OF NODES", 0))
    columns_of(network).nodes.declare(remarks.declared(numbered))
    tails_named, heads_named = (list(map(remarks.name, column)) for column in (tails, heads))
    upper = ["inf" if bound is None else bound for bound in upper]
    add_arcs(network, {"from": tails_named, "to": heads_named, "upper": upper, "transit": transit})
    return overrides.finish(network, stated, priced=False)


def _parts(content: str, overrides: Overrides) -> tuple[dict[str, int], Table]:
    """Return the counts in the metadata, and the links."""
    counts: dict[str, int] = {}
    comments: list[tuple[int, str]] = []
    links: list[tuple[int, str]] = []
    for number, line in enumerate(map(str.strip, lines_of(content)), 1):
        if tag := re.match(r"<([^>]*)>\s*(.*)", line):
            with within(f"line {number}"):
                _take_tag(counts, tag[1], tag[2].partition("~")[0].strip("; \t"))
        elif line.startswith("~"):
            if not links and "exactflow" not in line:
                comments.append((number, line.lstrip("~").partition(";")[0].strip()))
        else:
            fields, _, rest = line.partition("~")[0].partition(";")
            if fields := fields.strip():
                links.append((number, fields))
            if rest := rest.strip("; \t"):
                words = (
                    f"The text after the semicolon on line {number} is not used: {quoted(rest)}."
                )
                leave_unused(words, matters=any(map(str.isdigit, rest)), topic="after semicolons")
                hint_on_refusal(words)
    if "NUMBER OF LINKS" not in counts:
        raise InputError(
            "there is no line <NUMBER OF LINKS>. Give the file that ends in _net.tntp."
        )
    if counts["NUMBER OF LINKS"] != len(links):
        if stray := next((link for link in links if not link[1][:1].isdigit()), None):
            raise InputError(
                f"line {stray[0]}: {quoted(stray[1])} is no link. Start a comment with ~."
            )
        raise InputError(
            f"the file has {counted(len(links), 'link')}, but <NUMBER OF LINKS> says "
            f"{counts['NUMBER OF LINKS']:,}. Correct that line, or restore the rest of the file."
        )
    return counts, _table(comments, links, overrides)


def _take_tag(counts: dict[str, int], tag: str, value: str) -> None:
    key = " ".join(tag.upper().replace("_", " ").replace("THROUGH", "THRU").split())
    if key in _COUNTS and (key != "NUMBER OF ZONES" or value.isdecimal()):
        count = to_count(value)
        (limits.LINKS if "LINKS" in key else limits.NODES).check(count)
        if counts.setdefault(key, count) != count:
            raise InputError(f"<{key}> is {text(counts[key])} above. Keep one of the two lines.")
    elif key not in _TAGS_BESIDE:
        meant = suggestion(key[:60], {*_COUNTS} - {key})
        leave_unused(
            f"The tag {quoted(f'<{tag}> {value}'.strip())} is not used.{meant}",
            topic=f"tags{meant}",
        )


def _table(
    comments: list[tuple[int, str]], links: list[tuple[int, str]], overrides: Overrides
) -> Table:
    spelling = overrides.spelling
    rows = [(number, fields.split()) for number, fields in links]
    widths = Counter(len(cells) for _, cells in rows)
    usual = max(widths, key=lambda width: (widths[width], width), default=0)
    header = _header(comments, usual, spelling.columns)
    for (number, fields), (_, cells) in zip(links, rows, strict=True):
        if len(cells) != usual or usual != len(header.titles):
            # Only tabs show an empty field, or one with a space in it.
            if len(tabbed := fields.split("\t")) == len(header.titles):
                cells[:] = map(str.strip, tabbed)
            elif len(cells) != usual:
                assume(
                    f"Line {number} has {counted(len(cells), 'field')}, and most have {usual}. "
                    "They are taken in order from the left.",
                    topic="ragged links",
                )
    longest = max((len(cells) for _, cells in rows), default=0)
    header.titles.extend(f"field {at + 1}" for at in range(len(header.titles), longest))
    if not any("," in fields for _, fields in links):
        spelling = replace(spelling, decimal=spelling.decimal or "point")
    table = Table(header, _ROLES, spelling)
    table.fill(rows, comments=False)
    return table


def _header(comments: list[tuple[int, str]], width: int, chosen: Mapping[str, str]) -> Header:
    """The format fixes the fields' order. A comment that titles them in another one outranks it."""
    standard, known = TITLES.split(), " ".join([*_ROLES.titles.values(), _ROLES.beside]).split()
    for number, comment in reversed(comments):
        titles = [title.strip() for title in comment.split("\t") if title.strip()]
        if len(titles) < 3:
            titles = _TITLE.findall(" ".join(comment.split()))
        positions = _ROLES.positions(titles, chosen)
        usual_order = all(at == [_STANDARD[role]] for role, at in positions.items())
        if len(positions) == len(_STANDARD):
            if not usual_order and len(titles) > width > 0:
                raise InputError(
                    f"line {number}: it has {len(titles)} titles for {counted(width, 'field')}, in "
                    "an order that is not the standard one. Give one title a field, parted by tabs."
                )
            return Header(" ", 0, titles, positions)
        familiar = sum(folded(title) in known for title in titles)
        if len(titles) == width > 4 and (familiar > 2 or "\t" in comment):
            lacking = {role: at for role, at in _STANDARD.items() if role not in positions}
            if usual_order and not any(folded(titles[at]) in known for at in lacking.values()):
                for role, at in lacking.items():
                    if role not in chosen:
                        positions[role] = [at]
                        assume(
                            f'The column {quoted(titles[at])} is taken as "{role}", by its place '
                            f"in the standard order. See --column {role}=TITLE."
                        )
            return Header(" ", 0, titles, positions)
    return Header(" ", 0, standard, _ROLES.positions(standard, chosen))


def _doubt_numbering(counts: dict[str, int], nodes: set[int]) -> None:
    last = counts.get("NUMBER OF NODES")
    if last is not None and len(nodes) > last:
        leave_unused(
            f"<NUMBER OF NODES> says {text(last)}, but the links have {len(nodes):,}.",
            matters=False,
        )
    if counts.get("NUMBER OF ZONES") and "FIRST THRU NODE" not in counts:
        assume("There is no <FIRST THRU NODE>, so traffic may cross every zone.")


def _endless(cell: str) -> bool:
    """Microsoft's C library prints infinity as 1.#INF."""
    return infinite_sign(cell) > 0 or bool(re.fullmatch(r"\+?1\.#INF0*", cell))


def _time(numbers: Numbers) -> Callable[[str], Rational]:
    def read(cell: str) -> Rational:
        if _endless(cell):
            return 0  # The link is closed instead, which holds for any horizon.
        if (time := numbers.number(cell)) < 0:
            raise InputError(f"{quoted(cell)} is negative. Give a travel time, 0 or more.")
        return time

    return read


def _over_time(
    capacities: list[Rational | None], times: list[Rational], roads: Overrides, in_steps: bool
) -> tuple[list[Rational | None], list[int], list[str]]:
    """Return the capacities for one step, the transits, and what was done, in words.

    A file that states its own horizon is `in_steps` already.
    """
    step = _positive("--step", 1 if roads.step is None else roads.step)
    if (roads.rounding or "up") not in _ROUNDINGS:
        raise InputError(f"--rounding is {quoted(roads.rounding)}. Write up, nearest or down.")
    way, rounded = _ROUNDINGS[roads.rounding or "up"]
    transit = [rounded(time / step) for time in times]
    changed = sum(steps * step != time for steps, time in zip(transit, times, strict=True))
    said = [
        f"A step is {decimal_text(step)} in the file's unit of time. Free-flow times are rounded "
        f"{way}, which changes {changed:,} of {len(times):,}."
    ]
    if changed and roads.rounding is None:
        assume(
            f"Free-flow times are rounded up to whole steps, which changes {changed:,} of "
            f"{len(times):,}. See --rounding and --step."
        )
    if roads.capacity_period is None:
        said.append("Each capacity holds for one step, as written (see --capacity-period).")
        if not in_steps or step != 1:
            assume(
                "Each capacity is taken to hold for one step. If it is for an hour and times are "
                "minutes, give --capacity-period 60."
            )
        return capacities, transit, said
    period = _positive("--capacity-period", roads.capacity_period)
    said.append(
        f"The file's capacities hold for {decimal_text(period)} units of time, so a step has "
        f"{text(step / period)} of each."
    )
    return [capacity and capacity * step / period for capacity in capacities], transit, said


def _positive(option: str, given: object) -> Fraction:
    with within(option):
        if (number := Fraction(to_number(given))) <= 0:
            raise InputError(f"it is {text(number)}. Give a number above 0.")
    return number
