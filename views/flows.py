"""A picture of optimal flows and duals, with a slider for λ. Each that it shows is checked."""

import json
from collections.abc import Collection, Sequence
from fractions import Fraction
from typing import Any

from ..formats import point_document
from ..model import Answer, Network, columns_of, has_optimum, text
from ..verify.checker import check
from .blocks import Table, with_short_decimal
from .bottleneck_page import KEY
from .captions import key_words
from .curve import Chart
from .drawing import Drawing, Look, Marks
from .markup import Markup, tag
from .page import note, scrolling, shown
from .plans import point_blocks
from .points import Snapshot
from .sketch import round_numbers, window_of

# These columns come first in their tables, and do not change with λ.
_FIXED_TITLES = ("arc", "from", "to", "departs", "arrives", "node", "time")


def stops_of(network: Network, answer: Answer) -> list[Fraction]:
    """Return the values of λ that the slider takes: each rational breakpoint, and round ones."""
    if answer.status != "optimal":
        return []
    ends = [*(answer.bounded or ()), *answer.cut_changes, *answer.breakpoints]
    points = {at for at in ends if isinstance(at, Fraction)}
    low, high = window_of(network.lambda_range, answer)
    first, last = (
        min(max(at, low), high) if isinstance(at, Fraction) else edge
        for at, edge in zip(ends, (low, high), strict=False)
    )
    points.update(round_numbers(first, last, 20))
    return sorted(at for at in points if has_optimum(answer, at))


def first_stop(answer: Answer, stops: list[Fraction]) -> int:
    """Return which stop a page opens at."""
    return next((k for k, at in enumerate(stops) if at in answer.breakpoints), len(stops) // 2)


def checked_points(network: Network, answer: Answer, stops: list[Fraction]) -> list[dict[str, Any]]:
    points = [point_document(answer, at) for at in stops]
    check(network, answer.to_dict() | {"at": points})
    return points


def bounds_picture(network: Network, faults: Collection[str] = ()) -> list[Markup]:
    drawing = Drawing(network)
    picture = drawing.svg(drawing.look(faults=faults))
    return [scrolling(picture), note(key_words(network, solved=False))]


def plan_tables(network: Network, answer: Answer, at: Fraction) -> list[object]:
    """For a network that is too large to draw."""
    [point] = checked_points(network, answer, [at])
    return shown(*point_blocks(network, point, idle=False, full=False))


def flow_picture(
    network: Network,
    answer: Answer,
    stops: list[Fraction],
    chart: Chart | None = None,
    faults: Collection[str] = (),
    bottlenecks: Sequence[Marks] = (),
) -> list[object]:
    """With more than one stop, the page needs slider.js and the chart. Marks are by stop."""
    drawing, points = Drawing(network), checked_points(network, answer, stops)
    snapshots = [Snapshot(network, point) for point in points]
    marked = any(bottlenecks)
    looks = [
        drawing.look(snapshot, faults, bottlenecks[k] if marked else None)
        for k, snapshot in enumerate(snapshots)
    ]
    tables = [[each.link_table(drawing.links), each.node_table()] for each in snapshots]
    frames = [
        {"words": _words(network, answer, at), "xy": chart and chart.xy((at, answer.value(at)))}
        | _frame(look, both)
        for at, look, both in zip(stops, looks, tables, strict=True)
    ]
    first = first_stop(answer, stops)
    controls = [tag("output", frames[first]["words"])]
    if len(stops) > 1:
        ticks = (tag("option", value=k) for k, at in enumerate(stops) if at in answer.breakpoints)
        data = Markup(json.dumps(frames, separators=(",", ":")).replace("<", "\\u003c"))
        controls += [
            tag(
                "input",
                type="range",
                id="lambda",
                aria_label="λ",
                min=0,
                max=len(stops) - 1,
                value=first,
                list="joints",
            ),
            tag("datalist", ticks, id="joints"),
            tag("script", data, type="application/json", id="stops"),
        ]
    arcs, nodes = tables[first]
    return [
        tag("div", controls, class_="slider"),
        scrolling(drawing.svg(looks[first], looks)),
        note(key_words(network, solved=True), f" {KEY}" * marked),
        tag(
            "details",
            tag("summary", f"The same as {'tables' if nodes.rows else 'a table'}"),
            shown(arcs, nodes if nodes.rows else ""),
            open="open" * columns_of(network).has_costs,
        ),
    ]


def _words(network: Network, answer: Answer, at: Fraction) -> str:
    where = f"λ = {text(at)}{' (a breakpoint)' * (at in answer.breakpoints)}. "
    value = f"value {text(answer.value(at))}"
    if columns_of(network).has_costs:
        size = "" if answer.amount is None else f"amount {with_short_decimal(answer.amount)} and "
        value = f"{size}cost {with_short_decimal(answer.value(at))}"
    return f"{where * columns_of(network).has_range}An optimal flow, of {value}"


def _frame(look: Look, tables: list[Table]) -> dict[str, Any]:
    """Return what slider.js puts in place, each list in the order of the page."""
    rows = []
    for table in tables:
        fixed = sum(title in _FIXED_TITLES for title in table.header)
        rows += [[cells[-1] * ("cut" in table.header), cells[fixed:]] for cells in table.worded()]
    texts = [words for lines in (*look.labels, *look.captions.values()) for words in lines]
    return {"classes": look.bands + look.links + look.nodes, "texts": texts, "rows": rows}
