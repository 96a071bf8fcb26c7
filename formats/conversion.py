"""A network in each format that we read. What a format cannot hold is refused, never dropped.

Another program's format holds only what that program reads as we do. docs/formats.md has the
sources. What most of its readers take, but not all, is written, and `cautions` names it.
"""

import math
from collections.abc import Callable, Iterator, Sequence
from decimal import Decimal
from fractions import Fraction
from functools import partial
from itertools import chain
from typing import Any, NoReturn

from ..model import (
    Affine,
    InputError,
    Network,
    Rational,
    arc_text,
    columns_of,
    decimal_text,
    interval_text,
    quoted,
    text,
    upper_bound,
)
from . import tntp
from .dimacs import DIMACS, MIN_COST, PBFS, PBFS_INFINITY, PSEUDOFLOW, Dialect
from .json_text import format_json
from .network_json import network_document, network_heading
from .nodes import unwritten_nodes
from .remarks import numbering, remark_lines, renames
from .saved_tables import NODES_BELOW, write_csv
from .tables import survives

_MOST_KNOWN = 10_000
_ARC_FIELDS = ("FROM", "TO", "LOWER", "CAPACITY", "SLOPE", "COST", "TRANSIT")
_TNTP_LINK = "FROM TO CAPACITY 0 TRANSIT 0 0 0 0 1 ;"


def _refuse(format: str, lost: str, remedy: str = " or csv") -> NoReturn:
    raise InputError(f"the format {format} cannot hold {lost}. Convert to json{remedy}.")


def _settings(network: Network, format: str, keys: tuple[str, ...]) -> dict[str, Any]:
    """Return what goes into comments, unless the format cannot hold the question.

    Only DIMACS has a problem with costs and supplies, and no format has node capacities.
    """
    table, (low, high) = columns_of(network), network.lambda_range
    if network.objective == "min-cost-max":
        _refuse(format, "the objective min-cost-max, which has both costs and terminals")
    if network.objective == "min-cost" and format != "dimacs":
        _refuse(format, "costs and supplies", ", csv or dimacs")
    for number, by_time in table.node_data.items():
        if any(node.capacity for node in by_time):
            _refuse(format, f"the capacity of node {quoted(str(table.names[number]))}")
    heading = network_heading(network)
    if "horizon" in heading and "horizon" not in keys:
        _refuse(format, "a horizon", ", csv or tntp" if network.objective == "max" else " or csv")
    if "lambda" in heading and format in ("dimacs", "tntp"):
        if low != high:
            others = ", csv or pbfs" if network.objective == "max" else " or csv"
            _refuse(format, "a range of λ", f"{others}, or choose one value with --lambda X")
        heading["description"] = f"{network.description} At λ = {text(low)}.".strip()
    return {key: value for key, value in heading.items() if key in keys}


def _arc_lines(network: Network, format: str, shape: str, numbers: dict[str, int]) -> Iterator[str]:
    """Yield a line of that shape for each arc. Only one with a cost may have a lower bound."""
    if network.objective == "min":
        _refuse(format, "the objective min")
    table, low = columns_of(network), network.lambda_range[0]
    number = [numbers.get(str(name)) for name in table.names]

    def line(position: int, transit: int, *terms: Any) -> str:
        """Return it with braces for the two ends."""
        tail, head = table.tails[position], table.heads[position]
        arc = arc_text(position, table.names[tail], table.names[head])
        lower, upper = Affine(*terms[:2]), upper_bound(*terms[2:4])
        cost = Affine(*terms[4:]) if table.has_costs else Affine(0)
        if position in table.timetables:
            _refuse(format, f"{arc}, which changes with time")
        if "SLOPE" not in shape:
            lower, cost = Affine(lower.at(Fraction(low))), Affine(cost.at(Fraction(low)))
            upper = upper and Affine(upper.at(Fraction(low)))
        if any(lower) and not (table.has_costs and _is_decimal(lower.constant)):
            _refuse(format, f"the lower bound {lower} of {arc}")
        if not _is_decimal(cost.constant):
            _refuse(format, f"the cost {cost} of {arc}")
        if not isinstance(upper, Affine) or not all(map(_is_decimal, upper)):
            _refuse(format, f"the capacity {upper or 'inf'} of {arc}")
        crossed = "it is below the lower bound" * (upper.constant < lower.constant)
        if cause := crossed if table.has_costs else _against(format, network, position, upper):
            _refuse(format, f"the capacity {upper} of {arc}: {cause}")
        written = map(decimal_text, (lower.constant, *upper, cost.constant, transit))
        return _filled(shape, dict(zip(_ARC_FIELDS, ("{}", "{}", *written), strict=True)))

    # Most arcs repeat another's terms, and only these facts about its ends can matter.
    known: dict[tuple[Any, ...], str] = {}
    rows = zip(table.tails, table.heads, zip(*table.at_time_zero(), strict=True), strict=True)
    for position, (tail, head, terms) in enumerate(rows):
        key = terms, tail == 0, head == 1, tail == head, position in table.timetables
        if key not in known:
            if len(known) > _MOST_KNOWN:
                known.clear()
            known[key] = line(position, *terms)
        yield known[key].format(number[tail], number[head])


def _supplies(network: Network) -> Iterator[tuple[str, Rational]]:
    table = columns_of(network)
    for number, ((least, most, _), *_) in table.node_data.items():
        name = str(table.names[number])
        if least is None or least != most:
            _refuse("dimacs", f"the range of supply of node {quoted(name)}")
        if not _is_decimal(supply := least.at(Fraction(network.lambda_range[0]))):
            _refuse("dimacs", f"the supply {text(supply)} of node {quoted(name)}")
        yield name, supply


def _against(format: str, network: Network, arc: int, upper: Affine) -> str | None:
    """Say why the format's own program would read this arc as another, or not at all."""
    if format in ("dimacs", "tntp"):
        return "it is negative" if upper.constant < 0 else None
    tail, head = columns_of(network).tails[arc], columns_of(network).heads[arc]
    low, high = network.lambda_range
    if format == "pbfs":
        if max(upper) >= PBFS_INFINITY:
            return f"PBFS reads a number of {PBFS_INFINITY} or more as infinite"
        if upper.slope > 0 > upper.constant:
            return "it is negative at λ = 0, where PBFS starts"
    elif tail == head:
        return "pseudoflow takes no loops"
    if (upper.slope > 0 and tail != 0) or (upper.slope < 0 and head != 1):
        return "only an arc out of the source may rise with λ, and only one into the sink may fall"
    lowest = high if upper.slope < 0 else low
    if upper.slope and (isinstance(lowest, float) or upper.at(lowest) < 0):
        return f"it is negative for some λ in {interval_text(network.lambda_range)}"
    if not upper.slope and upper.constant < 0:
        return "it is negative"
    if not all(map(_fits_a_double, upper)):
        return "the program reads doubles, which would lose digits"
    return None


def _fits_a_double(number: Rational) -> bool:
    """Is the nearest double this number, or printed as it, as with 0.1?"""
    try:
        return float(number) == number or Fraction(Decimal(repr(float(number)))) == number
    except OverflowError:
        return False


def _is_decimal(number: Rational | float) -> bool:
    return not isinstance(number, float) and "/" not in decimal_text(number)


def _write_dialect(format: str, dialect: Dialect, network: Network) -> str:
    dialect = MIN_COST if network.objective == "min-cost" else dialect
    numbers = numbering(network, dialect.first_node)
    lines = remark_lines("c", _settings(network, format, dialect.remarks), numbers)
    nodes = max(numbers.values(), default=0) + 1 - dialect.first_node
    words: dict[str, Any] = {"NODES": nodes, "ARCS": network.arc_count, "CLAMP": 0}
    if dialect is PBFS and network.lambda_range[0] < 0:
        _refuse(format, "a range of λ that starts below 0, where PBFS starts")
    if dialect is PSEUDOFLOW:
        for key, end in zip(("LOW", "HIGH"), network.lambda_range, strict=True):
            if isinstance(end, float) or not (_is_decimal(end) and _fits_a_double(end)):
                _refuse(format, f"a range of λ that ends at {text(end)}", ", csv or pbfs")
            words[key] = decimal_text(end)
    lines.append(_filled(dialect.problem, words))
    if dialect is MIN_COST:
        supplies = sorted((numbers[name], supply) for name, supply in _supplies(network))
        lines += [f"n {number} {decimal_text(supply)}" for number, supply in supplies]
    else:
        lines += [f"n {numbers[str(network.source)]} s", f"n {numbers[str(network.sink)]} t"]
    lines += _arc_lines(network, format, dialect.arc, numbers)
    return "\n".join(lines) + "\n"


def _filled(shape: str, fields: dict[str, Any]) -> str:
    return " ".join([str(fields.get(word, word)) for word in shape.split()])


def _write_tntp(network: Network) -> str:
    numbers = numbering(network, 1)
    remarks = _settings(network, "tntp", tntp.REMARKS)
    remarks |= {role: str(numbers[remarks[role]]) for role in ("source", "sink")}
    lines = [
        # Trips run between zones, which are the first nodes.
        f"<NUMBER OF ZONES> {max(int(remarks['source']), int(remarks['sink']))}",
        f"<NUMBER OF NODES> {max(numbers.values())}",
        "<FIRST THRU NODE> 1",
        f"<NUMBER OF LINKS> {network.arc_count}",
        "<END OF METADATA>",
        *remark_lines("~", remarks, numbers),
        f"~ {tntp.TITLES} ;".replace(" ", "\t"),
    ]
    lines += [
        f" {arc}".replace(" ", "\t") for arc in _arc_lines(network, "tntp", _TNTP_LINK, numbers)
    ]
    return "\n".join(lines) + "\n"


def lost_nodes(network: Network, format: str) -> list[str]:
    """Return a note if the input has a node that no arc touches, and the file will not."""
    table, first = columns_of(network), 0 if format == "pseudoflow" else 1
    declared: Sequence[int] = table.nodes.declared_numbers
    unwritten: list[str] = []
    if format in ("json", "csv", "tsv"):
        unwritten = unwritten_nodes(network)
    elif declared and not renames(numbers := numbering(network, first)):
        last = max(numbers.values(), default=0)  # The count of nodes keeps all up to it.
        declared = [end for end in (*declared[:1], *declared[-1:]) if not first <= end <= last]
    idle = filter(table.nodes.is_idle, map(str, chain(table.nodes.declared_names, declared)))
    if (name := next(chain(unwritten, idle), None)) is None:
        return []
    return [f"Nodes with no arcs, such as {quoted(name)}, are left out. The value stays the same."]


def cautions(network: Network, format: str) -> list[str]:
    """Return what some readers of the format will not take as we do, for a network that fits it."""
    table, span = columns_of(network), network.lambda_range
    if format == "pbfs" and table.has_range and span != (0, math.inf):
        return [
            f"PBFS has no field for the range {interval_text(span)}, and solves for every λ from "
            "0 up."
        ]
    if format == "pseudoflow" and (0 in table.heads or 1 in table.tails):
        return [
            "pseudoflow drops arcs into the source or out of the sink. The value stays the same."
        ]
    if format not in ("dimacs", "tntp"):
        return []
    found = _tntp_cautions(network) if format == "tntp" else _dimacs_cautions(network)
    return [words for words, holds in found.items() if holds]


def _values(network: Network, term: str) -> set[Rational]:
    """Return those that the arcs have for a term, at the network's one λ."""
    columns, low = columns_of(network).terms, network.lambda_range[0]
    lines = zip(columns[term], columns[f"{term}_slope"], strict=True)
    return {constant + slope * low if slope else constant for constant, slope in lines}


def _dimacs_cautions(network: Network) -> dict[str, bool]:
    ends = list(zip(columns_of(network).tails, columns_of(network).heads, strict=True))
    supplies = [supply for _, supply in _supplies(network)]
    kind, amounts, floors = "capacities", _values(network, "upper"), set[Rational]()
    if ends and network.objective == "min-cost":
        kind, floors = "numbers", _values(network, "lower")
        amounts = {max(n, -n) for n in (*amounts, *supplies, *floors, *_values(network, "cost"))}
    traits = {
        "loops": any(tail == head for tail, head in ends),
        "parallel arcs": len(set(ends)) < len(ends),
        "decimals": any(amount.denominator > 1 for amount in amounts),
        f"{kind} past 2147483647": max(amounts, default=0) >= 2**31,
    }
    beyond = ", ".join(trait for trait, holds in traits.items() if holds)
    return {
        f"This file has {beyond}, which DIMACS as first defined does not allow. Many programs "
        "take it, but some misread it without a word.": bool(beyond),
        "Some programs refuse a DIMACS file with no arcs.": not ends,
        "GLPK refuses a negative lower bound.": min(floors, default=0) < 0,
        "The supplies do not balance, so no flow exists. LEMON takes them as limits, and may "
        "print a cost.": sum(supplies) != 0,
    }


def _tntp_cautions(network: Network) -> dict[str, bool]:
    amounts, timed = _values(network, "upper"), ", a horizon" * (network.horizon is not None)
    return {
        f"TNTP has no field for a source{timed} or a sink. They stand in comments, which other "
        "programs skip.": True,
        "Traffic assignment divides by capacities, so its programs may refuse the capacity 0.": (
            0 in amounts
        ),
        "A program that reads doubles will lose digits of a capacity.": (
            not all(map(_fits_a_double, amounts))
        ),
    }


def _write_table(format: str, delimiter: str, network: Network) -> str:
    for words in (*columns_of(network).numbers, network.name or "-", network.description or "-"):
        if not survives(words) or NODES_BELOW.search(f"-{words}"):
            _refuse(format, f"the text {quoted(words)}, which would not be read back as it is", "")
    return write_csv(network, delimiter)


WRITERS: dict[str, Callable[[Network], str]] = {
    "json": lambda network: format_json(network_document(network)) + "\n",
    "csv": partial(_write_table, "csv", ","),
    "tsv": partial(_write_table, "tsv", "\t"),
    "dimacs": partial(_write_dialect, "dimacs", DIMACS),
    "pseudoflow": partial(_write_dialect, "pseudoflow", PSEUDOFLOW),
    "pbfs": partial(_write_dialect, "pbfs", PBFS),
    "tntp": _write_tntp,
}
