"""DIMACS maximum flow and minimum cost, and the parametric formats of pseudoflow and PBFS."""

import re
from array import array
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from functools import cache, lru_cache, partial
from itertools import zip_longest
from typing import Any

from ..model import (
    Affine,
    InputError,
    Interval,
    Network,
    Rational,
    arc_text,
    assume,
    columns_of,
    counted,
    first_few,
    infinite_sign,
    limits,
    packed,
    quoted,
    text,
    to_count,
    to_interval,
    to_number,
    within,
)
from .arcs import add_arcs, number_distinct, store_arcs
from .bulk import compact, extremes, joined, numbered, numpy_for, taken
from .nodes import store_supply
from .overrides import Overrides
from .remarks import Remarks


@dataclass(frozen=True)
class Dialect:
    """A format's problem line and arc line, with capitals for the fields, and its first node."""

    problem: str
    arc: str
    first_node: int
    remarks: tuple[str, ...] = ("name", "description")

    def read(self, content: str, overrides: Overrides) -> Network:
        remarks = Remarks(content, "c", self.remarks, names=overrides.names)
        return _Reader(self, overrides, remarks).read(content)


DIMACS = Dialect("p max NODES ARCS", "a FROM TO CAPACITY", 1)
MIN_COST = Dialect("p min NODES ARCS", "a FROM TO LOWER CAPACITY COST", 1)
PSEUDOFLOW = Dialect("p NODES ARCS LOW HIGH CLAMP", "a FROM TO CAPACITY SLOPE", 0)
PBFS = Dialect(
    "p pmax NODES ARCS", "a FROM TO SLOPE CAPACITY", 1, ("name", "description", "lambda")
)
PBFS_INFINITY = 2**30 - 1
PROBLEM_LINE = re.compile(r"(?im)^[^\S\n]*+p[^\S\n]++(\S+)")

_TERMS = {"LOWER": "lower", "CAPACITY": "upper", "SLOPE": "upper_slope", "COST": "cost"}
_MARKS = {"s": "source", "t": "sink"}
_DOUBTS = {
    "negative capacities": "taken as written, and no flow can meet it. Write inf for no limit.",
    "crossed bounds": "below its lower bound, and taken as written. LEMON reads it as infinite: "
    "write inf if that is meant.",
}


def read_dimacs(content: str, overrides: Overrides) -> Network:
    problem = PROBLEM_LINE.search(content)
    dialect = MIN_COST if problem and problem[1].lower() == "min" else DIMACS
    return dialect.read(content, overrides)


class _Reader:
    """Until the problem line there are no nodes, so no arc can be taken."""

    def __init__(self, dialect: Dialect, overrides: Overrides, remarks: Remarks) -> None:
        self._dialect, self._overrides, self._remarks = dialect, overrides, remarks
        self._stated: dict[str, Any] = dict(remarks.stated)
        self._supplies: dict[int, Rational] = {}
        self._has_problem, self._clamped = False, False
        self._nodes, self._arc_count = range(0), 0
        self._readers = [lru_cache(1 << 16)(read) for read in (_number, _capacity)]
        self._parts: dict[str, list[Sequence[Any]]] = {key: [] for key in dialect.arc.split()[1:]}

    def read(self, content: str) -> Network:
        # A run of arc lines with the right number of fields is taken in one piece.
        fields = len(self._parts)
        whole = "a" + r"[ \t]++[0-9]{1,18}+" * 2 + r"[ \t]++-?+[0-9]{1,18}+" * (fields - 2)
        runs = (
            rf"((?:{arc}[ \t]*+\n){{1,4096}}+)" for arc in (whole, "a" + r"[ \t]++\S++" * fields)
        )
        following = 1
        for match in re.finditer("|".join([*runs, r".*\n?"]), content):
            first, following = following, following + match[0].count("\n")
            if match.lastindex:
                with suppress(InputError):  # Then the loop below says which line it is.
                    if not (match.lastindex == 1 and self._took_whole_numbers(match[0])):
                        self._arcs(match[0].split())
                    continue
            for number, line in enumerate(match[0].split("\n"), first):
                if (words := line.lower().split()) and words[0][0] != "c":
                    with within(f"line {number}"):
                        self._line(words)
        return self._network()

    def _line(self, words: list[str]) -> None:
        if words[0] == "p":
            self._problem(words)
        elif words[0] not in ("a", "n"):
            raise InputError(
                f"a line starts with c, p, n or a, not {quoted(words[0])}. Start a comment with c."
            )
        elif not self._has_problem:
            raise InputError(f'the problem line must come first. Write "{self._dialect.problem}".')
        elif words[0] == "a":
            _fields(words, self._dialect.arc)
            self._arcs(words)
        elif self._dialect is MIN_COST:
            self._supply(words)
        else:
            self._terminal(words)

    def _problem(self, words: list[str]) -> None:
        if self._has_problem:
            raise InputError("this is a second problem line. Keep one network in a file.")
        fields = _fields(words, self._dialect.problem)
        self._has_problem, first = True, self._dialect.first_node
        self._nodes = range(first, first + to_count(fields["NODES"]))
        self._arc_count = to_count(fields["ARCS"])
        limits.NODES.check(self._nodes.stop - first)
        limits.LINKS.check(self._arc_count * (1 + (self._overrides.horizon or 0)))
        if "CLAMP" in fields:
            self._stated["lambda_range"] = to_interval((fields["LOW"], fields["HIGH"]))
            if fields["CLAMP"] not in ("0", "1"):
                raise InputError(f"the last field is {quoted(fields['CLAMP'])}. Write 0 or 1.")
            self._clamped = fields["CLAMP"] == "1"

    def _terminal(self, words: list[str]) -> None:
        if len(words) != 3 or words[2] not in _MARKS:
            raise InputError(f'cannot read {quoted(" ".join(words))}. Write "n ID s" or "n ID t".')
        name = self._remarks.name(self._node(words[1]))
        self._stated.setdefault(_MARKS[words[2]], []).append(name)

    def _supply(self, words: list[str]) -> None:
        if len(words) != 3 or words[2] in _MARKS:
            raise InputError(
                f'cannot read {quoted(" ".join(words))}. Under "p min", write "n ID SUPPLY".'
            )
        if (node := self._node(words[1])) in self._supplies:
            raise InputError(f"node {text(node)} has a supply above. Keep one of the two lines.")
        self._supplies[node] = _number(words[2])

    def _took_whole_numbers(self, lines: str) -> bool:
        """Take arc lines that are known to hold only integers of up to 18 digits, which fit."""
        if not (np := numpy_for(self._arc_count)):
            return False
        numbers = np.fromstring(lines.replace("a", " "), np.int64, sep=" ")
        columns = numbers.reshape(-1, len(self._parts)).T.copy()
        if int(columns[:2].min()) not in self._nodes or int(columns[:2].max()) not in self._nodes:
            return False
        for parts, column in zip(self._parts.values(), columns, strict=True):
            parts.append(packed(column))
        return True

    def _arcs(self, words: list[str]) -> None:
        """Take the words of one arc line or of many, all or none."""
        found = {}
        for position, field in enumerate(self._parts, 1):
            column, is_node = words[position :: 1 + len(self._parts)], field in ("FROM", "TO")
            numbers = _small_counts(column)
            if numbers is None or (
                is_node and not (min(numbers) in self._nodes and max(numbers) in self._nodes)
            ):
                convert = self._node if is_node else self._readers[field == "CAPACITY"]
                numbers = list(map(convert, column))
            found[field] = numbers
        for field, numbers in found.items():
            self._parts[field].append(compact(numbers))

    def _node(self, word: str) -> int:
        number = to_count(word) if word.isascii() and word.isdigit() else -1
        if number not in self._nodes:
            raise InputError(
                f"{quoted(word)} is not a node: the problem line numbers them from "
                f"{self._nodes.start} to {text(self._nodes.stop - 1)}. Correct one of the two."
            )
        return number

    def _network(self) -> Network:
        if not self._has_problem:
            raise InputError(f'there is no problem line. Start with "{self._dialect.problem}".')
        columns = {field: joined(self._parts.pop(field)) for field in list(self._parts)}
        found = len(columns["FROM"])
        if found != self._arc_count:
            raise InputError(
                f"the file has {counted(found, 'arc')}, but its problem line says "
                f"{text(self._arc_count)}. Correct that line, or restore the rest of the file."
            )
        overrides, is_priced = self._overrides, self._dialect is MIN_COST
        stated = overrides.with_objective(self._stated, "max", supplied=is_priced)
        marks = {} if is_priced or stated["objective"] == "min-cost" else _MARKS
        for mark, role in marks.items():
            if role not in stated | overrides.named:
                raise InputError(f'there is no {role}. Add a line "n ID {mark}", or give --{role}.')
            if role not in overrides.named and len({*stated[role]}) > 1:
                assume(
                    f"The nodes {first_few(stated[role])} are all taken as {role}s, though "
                    f"the format has only one. See --{role}."
                )
        network = overrides.empty_network(stated, supplied=any(self._supplies.values()))
        columns_of(network).nodes.declare(self._remarks.declared(self._nodes))
        if self._dialect is PBFS:
            columns["CAPACITY"] = self._with_infinities(columns["CAPACITY"], columns["SLOPE"])
        (self._add_clamped if self._clamped else self._add)(network, columns)
        self._set_supplies(network)
        return overrides.finish(network, stated, priced=is_priced)

    def _add(self, network: Network, columns: dict[str, Sequence[Any]]) -> None:
        doubt_capacities(columns)
        tails, heads, upper = columns["FROM"], columns["TO"], columns["CAPACITY"]
        used, *ends = numbered([-2, -1], tails, heads, numpy_for(len(tails)))
        numbers = array("q", [0, 0])
        numbers.extend(number_distinct(network, self._remarks.names(used[2:])))
        if "SLOPE" in columns and isinstance(upper, list) and None in upper:
            lines = zip(upper, columns["SLOPE"], strict=True)
            columns["SLOPE"] = [0 if constant is None else slope for constant, slope in lines]
        held = {term: columns[field] for field, term in _TERMS.items() if field in columns}
        store_arcs(network, *(taken(numbers, places) for places in ends), **held)

    def _add_clamped(self, network: Network, columns: dict[str, Sequence[Any]]) -> None:
        name, clamp = cache(self._remarks.name), partial(_at_least_zero, network.lambda_range)
        tails, heads = [*map(name, columns["FROM"])], [*map(name, columns["TO"])]
        upper = [*map(cache(clamp), columns["CAPACITY"], columns["SLOPE"])]
        add_arcs(network, {"from": tails, "to": heads, "upper": upper})

    def _set_supplies(self, network: Network) -> None:
        table, name = columns_of(network), self._remarks.name
        has_room = (len(table) + len(self._supplies)) * table.times <= limits.LINKS.usual
        for node, supply in self._supplies.items():
            if supply and has_room and isinstance(supply, int):
                store_supply(network, table.nodes.number(name(node)), supply)
            elif supply:
                network.set_node(name(node), supply=supply)

    def _with_infinities(self, constants: Sequence[Any], slopes: Sequence[Any]) -> Sequence[Any]:
        """Read vast numbers as PBFS does, unless the file may be one of ours, which meant them.

        Ours has the range of λ in a remark if it has any slope.
        """
        vast = f"of {PBFS_INFINITY} or more"
        if extremes(slopes)[1] >= PBFS_INFINITY:
            assume(f"A slope {vast} is taken as written, though PBFS reads it as infinite.")
        if extremes(constants)[1] < PBFS_INFINITY:
            return constants
        if self._remarks.present or not any(slopes):
            assume(
                f"A capacity {vast} is taken as written, since exactflow may have written this "
                "file. PBFS reads it as infinite: write inf if that is meant."
            )
            return constants
        assume(f"A capacity {vast} is taken as infinite, as PBFS reads it. Write inf to say so.")
        return [None if c is None or c >= PBFS_INFINITY else c for c in constants]


def doubt_capacities(columns: Mapping[str, Sequence[Any]]) -> None:
    """Some programs write -1 for no limit, or for no arc. `columns` go by a dialect's fields."""
    upper, lower, slopes = columns["CAPACITY"], columns.get("LOWER", ()), columns.get("SLOPE", ())
    if extremes(lower)[1] == 0 == extremes(upper)[0]:
        return
    topic = "crossed bounds" if lower else "negative capacities"
    for arc, (most, least, slope) in enumerate(zip_longest(upper, lower, slopes, fillvalue=0)):
        if most is not None and most < least and not slope:
            named = arc_text(arc, columns["FROM"][arc], columns["TO"][arc])
            assume(f"The capacity {text(most)} of {named} is {_DOUBTS[topic]}", topic=topic)


def _small_counts(words: list[str]) -> list[Any] | None:
    joined = "".join(words)
    plain = joined.isascii() and joined.isdigit() and max(map(len, words)) < 100
    return list(map(int, words)) if plain else None


def _capacity(word: str) -> Rational | None:
    return None if infinite_sign(word) > 0 else _number(word)


def _number(word: str) -> Rational:
    if re.search(r"[0-9.][-+]", word):  # As arithmetic, a range would be read without complaint.
        raise InputError(f"cannot read {quoted(word)} as a number. Write one such as 12 or 2.5.")
    return to_number(word)


def _at_least_zero(span: Interval, constant: Rational | None, slope: Rational) -> Affine | str:
    if constant is None:
        return "inf"
    if not slope:
        return Affine(max(0, constant))
    line, lowest = Affine(constant, slope), span[slope < 0]
    return line if isinstance(lowest, Fraction) and line.at(lowest) >= 0 else f"max(0, {line})"


def _fields(words: list[str], shape: str) -> dict[str, str]:
    titles = shape.split()
    if len(words) != len(titles) or (titles[1].islower() and words[1] != titles[1]):
        raise InputError(f'cannot read {quoted(" ".join(words))}. Write "{shape}".')
    return dict(zip(titles, words, strict=True))
