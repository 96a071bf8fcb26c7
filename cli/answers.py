"""An answer as people read it."""

from collections.abc import Hashable, Iterable
from fractions import Fraction
from functools import partial
from itertools import groupby
from operator import itemgetter
from typing import Any

from ..model import Answer, End, Network, Piece, counted, interval_text, printable, summary, text
from .output import names_text, say, table


def show_network(label: str, network: Network) -> None:
    say(label, bold=True)
    if network.description:
        say(printable(" ".join(network.description.split())))
    say(summary(network))
    say()


def show_curve(network: Network, answer: Answer, *, full: bool) -> None:
    flow = f"{'Minimum' if network.objective == 'min' else 'Maximum'} flow"
    if answer.feasible is None:
        say(f"Infeasible{_for(network, network.lambda_range)}.")
    elif answer.status == "unbounded":
        say(f"{flow}{_for(network, answer.feasible)}: unbounded.")
    elif answer.feasible[0] == answer.feasible[1]:
        say(f"{flow}{_for(network, answer.feasible)}: {_with_decimal(answer.value())}")
    else:
        count = len(answer.breakpoints)
        joints = counted(count, "breakpoint") if count else "no breakpoint"
        if 0 < count <= 6:
            joints += f": {', '.join(map(_with_decimal, answer.breakpoints))}"
        say(f"{flow}{_for(network, answer.feasible)}, with {joints}")
        header = ("λ from", "to", "value", "at the start", "at the end")
        table(header, answer._pieces, full=full, cells=partial(_piece_cells, answer))
        if answer.cut_changes != answer.breakpoints:
            changes = names_text([*map(_with_decimal, answer.cut_changes)], full)
            say(f"The cut changes at λ = {changes}." if changes else "The cut does not change.")
    for reason in answer.reasons:
        say(reason)


def _piece_cells(answer: Answer, piece: Piece) -> list[str]:
    ends = piece[:2]
    return [*map(_with_decimal, ends), str(piece), *(_value(answer, end) for end in ends)]


def show_levels(network: Network, answer: Answer, direction: str, *, full: bool) -> None:
    """Print the nested chain of cuts, from the least to the greatest."""
    by_level: dict[End, list[Hashable]] = {}
    for level, members in groupby((answer.levels or {}).items(), key=itemgetter(1)):
        by_level.setdefault(level, []).extend(node for node, _ in members)
    if not by_level:
        return
    growing = direction == "growing"

    def cells(level: End) -> tuple[str, str]:
        when = f"for λ {'>' if growing else '<'} {_with_decimal(level)}"
        if isinstance(level, float):
            when = "always" if (level < 0) == growing else "never"
        return when, names_text(_nodes(network, by_level[level]), full)

    say()
    say("Nested minimum cuts:")
    table(("on the source side", "nodes"), by_level, full=full, cells=cells)


def point_document(network: Network, answer: Answer, at: Fraction) -> dict[str, Any]:
    """Return the flow and the cut at one λ as the answer file holds them, for the checker."""
    flow: list[Any] = answer.flow(at)
    cut: Iterable[Any] = answer.cut(at)
    source = str(network.source)
    if network.horizon is None:
        flow = list(map(text, flow))
        names: list[Any] = sorted(map(str, cut), key=network._numbers.__getitem__)
    else:
        flow = [list(map(text, by_time)) for by_time in flow]
        places = sorted((network._numbers[str(node)], time, str(node)) for node, time in cut)
        names = [source, *([node, time] for _, time, node in places if node != source)]
    return {"lambda": text(at), "value": text(answer.value(at)), "flow": flow, "cut": names}


def show_point(network: Network, point: dict[str, Any], at: Fraction, *, full: bool) -> None:
    """Print what the checker has confirmed of `point_document`."""
    dynamic, horizon = network.horizon is not None, network.horizon or 0
    inside = {tuple(node) if isinstance(node, list) else node for node in point["cut"]}

    def source_side(node: Hashable, time: int) -> bool:
        return str(node) in inside or (str(node), time) in inside

    rows = []
    for time in range(horizon + 1):
        for position, (tail, head, lower, upper, transit) in enumerate(network.arcs(time)):
            if time + transit <= horizon:
                crossing = source_side(tail, time) - source_side(head, time + transit)
                rows.append([
                    str(position), printable(tail), printable(head),
                    *((str(time), str(time + transit)) if dynamic else ()),
                    text(lower.at(at)),
                    point["flow"][position][time] if dynamic else point["flow"][position],
                    "inf" if upper is None else text(upper.at(at)),
                    {1: "leaves", 0: "", -1: "enters"}[crossing],
                ])  # fmt: skip
    times = ("departs", "arrives") if dynamic else ()
    say()
    say(f"At λ = {point['lambda']} the value is {point['value']}:")
    table(("arc", "from", "to", *times, "lower", "flow", "upper", "cut"), rows, full=full)
    say(f"Source side of the cut: {names_text(_nodes(network, point['cut']), full)}")


def _for(network: Network, interval: tuple[End, End]) -> str:
    if not network._has_range:
        return ""
    low, high = interval
    return f" at λ = {text(low)}" if low == high else f" for λ in {interval_text(interval)}"


def _value(answer: Answer, at: End) -> str:
    if isinstance(at, float):
        return ""
    value: Any = answer.value(at)
    return text(value) if _is_plain(value) else _decimal(value)


def _with_decimal(number: Any) -> str:
    return text(number) if _is_plain(number) else f"{text(number)} {_decimal(number)}"


def _decimal(irrational: Any) -> str:
    # Its terms may cancel to many places, and sympy by default gives up after a hundred.
    return f"≈ {irrational.evalf(7, maxn=100_000)}"


def _is_plain(number: Any) -> bool:
    return isinstance(number, Fraction | float) or number.is_Rational


def _nodes(network: Network, nodes: Iterable[Any]) -> list[str]:
    return [
        f"{printable(node[0])} at time {node[1]}"
        if network.horizon is not None and not isinstance(node, str)
        else printable(node)
        for node in nodes
    ]
