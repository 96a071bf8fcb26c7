"""NIST's Matrix Market. The entry in row i and column j is an arc from node i to node j."""

import re
from collections.abc import Iterator
from itertools import chain

from ...model import InputError, assume, counted, infinite_sign, limits, quoted
from ..files import lines_of
from ..overrides import Overrides
from .graph import Edge, Graph

_BANNER = re.compile(r"(?i)\s*+%%? ?MatrixMarket\b(.*)")
_WHOLE = re.compile(r"\+?[0-9]{1,18}")
_NUMBER = re.compile(
    r"(?i)[-+]?(?:(?:[0-9]++\.?[0-9]*+|\.[0-9]++)(?:[ed][-+]?[0-9]++)?|inf(?:inity)?)"
)
_ZERO = re.compile(r"(?i)[-+]?[0.]++(?:e.*)?")
_FIELDS = ("real", "double", "integer", "unsigned-integer", "pattern")
_REFUSED = {
    "complex": "its entries are complex, which no capacity or cost is. Save the real parts",
    "hermitian": "it is Hermitian, so its entries are complex. Save the real parts",
    "skew-symmetric": "it is skew-symmetric, so each entry stands for a negative one the other "
    "way, as in a flow. Save the entries that are arcs as a general matrix",
}


def fits(content: str) -> bool:
    """Below a damaged or displaced banner, the size would pass for an arc in a table."""
    return bool(
        _BANNER.match(content) or re.search("(?im)^[^\n,;]{,20}%%MatrixMarket", content[:999])
    )


def parse(content: str, overrides: Overrides) -> Graph:
    is_dense, is_pattern, is_symmetric = _kind(content)
    objective = overrides.with_objective({}, "max")["objective"]
    if objective == "min":
        raise InputError(
            "it is a matrix, which holds capacities alone. For a minimum flow, give a table with "
            "the columns from, to, lower, upper."
        )
    key = "cost" if objective == "min-cost" else "capacity"
    lines = (
        (f"line {number}", fields)
        for number, fields in enumerate(map(str.split, lines_of(content)), 1)
        if fields and not fields[0].startswith("%")
    )
    size, count = _size(*next(lines, ("the end", [])), is_dense, is_symmetric)
    graph, seen, found = Graph(rows=range(1, size + 1)), set[tuple[int, int]](), 0
    cells = ((i, j) for j in range(1, size + 1) for i in range(j if is_symmetric else 1, size + 1))
    for place, fields in lines:
        if (found := found + 1) > count:
            continue
        _check_width(place, fields, 1 if is_dense else 2 if is_pattern else 3)
        row, column = next(cells) if is_dense else (_index(f, size, place) for f in fields[:2])
        value = "1" if is_pattern else _value(fields[-1], place)
        if is_dense and _ZERO.fullmatch(value) and (key == "capacity" or row == column):
            continue
        if key == "cost" and infinite_sign(value) > 0:
            continue
        if not is_dense:
            _check_repeat(place, row, column, seen, is_symmetric, key)
        two_way = is_symmetric and row != column
        graph.edges.append(
            Edge(str(row), str(column), {key: value}, {} if two_way else None, place)
        )
    if found != count:
        raise InputError(
            f"it has {counted(found, 'value')}, but its size calls for {count:,}. Correct the "
            "size, or restore the rest of the file."
        )
    if is_pattern:
        assume(f"The matrix is a pattern with no values, so each {key} is taken as 1.")
    elif key == "cost":
        assume("It is taken as a matrix of costs, each from its row to its column, and 0 as free.")
    if overrides.undirected and is_symmetric:
        assume("A symmetric matrix holds both ways already.", matters=False)
    ends = (end for edge in graph.edges for end in edge[:2])
    graph.nodes = {name: {} for name in chain(ends, _terminals(overrides, size))}
    return graph


def _kind(content: str) -> tuple[bool, bool, bool]:
    banner = _BANNER.match(content)
    words = banner[1].lower().split() if banner else []
    for word in filter(_REFUSED.__contains__, words):
        raise InputError(f"{_REFUSED[word]}.")
    allowed = (("matrix",), ("coordinate", "array"), _FIELDS, ("general", "symmetric"))
    is_known = len(words) == 4 and all(map(tuple.__contains__, allowed, words))
    if not is_known or words[1:3] == ["array", "pattern"]:
        raise InputError(
            "its first line names no kind of matrix. Write one such as %%MatrixMarket matrix "
            "coordinate real general."
        )
    return words[1] == "array", words[2] == "pattern", words[3] == "symmetric"


def _size(place: str, fields: list[str], is_dense: bool, is_symmetric: bool) -> tuple[int, int]:
    """Return the counts of nodes and of values."""
    if len(fields) != 3 - is_dense or not all(map(_WHOLE.fullmatch, fields)):
        raise InputError(
            f"{place}: the size is missing. Write the counts of rows"
            f"{' and columns' if is_dense else ', columns and entries'} below the comments."
        )
    rows, columns, *entries = map(int, fields)
    if rows != columns:
        raise InputError(
            f"{place}: the matrix is {rows:,} × {columns:,}, so row 1 and column 1 are different "
            "nodes. Give a square one, or a table of arcs that names them apart."
        )
    limits.NODES.check(rows)
    if not is_dense:
        return rows, entries[0]
    return rows, rows * (rows + 1) // 2 if is_symmetric else rows * rows


def _check_width(place: str, fields: list[str], width: int) -> None:
    if len(fields) != width:
        shape = ("one value", "a row and a column", "a row, a column and a value")[width - 1]
        raise InputError(
            f"{place}: it has {counted(len(fields), 'field')}. Write {shape}, as the first line "
            "promises, or restore the file if it is cut short."
        )


def _index(field: str, size: int, place: str) -> int:
    if not (_WHOLE.fullmatch(field) and 0 < int(field) <= size):
        raise InputError(f"{place}: {quoted(field)} is no row or column. Count from 1 to {size}.")
    return int(field)


def _value(field: str, place: str) -> str:
    if not _NUMBER.fullmatch(field):
        raise InputError(f"{place}: cannot read {quoted(field)}. Write a number such as 12.5.")
    return field.lower().replace("d", "e")  # Fortran's exponent.


def _check_repeat(
    place: str, row: int, column: int, seen: set[tuple[int, int]], is_symmetric: bool, key: str
) -> None:
    if is_symmetric and row != column and (column, row) in seen:
        raise InputError(
            f"{place}: a symmetric matrix lists one triangle, but ({column}, {row}) stands above "
            'too. Remove one, or write "general" in the first line.'
        )
    if (row, column) in seen:
        if key == "cost":
            raise InputError(f"{place}: ({row}, {column}) has a cost above too. Keep one.")
        words = f"The entry ({row}, {column}) is repeated on {place}, and the capacities add up."
        assume(words, topic="repeated entries")
    seen.add((row, column))


def _terminals(overrides: Overrides, size: int) -> Iterator[str]:
    """A node may be a terminal though its row and its column are empty."""
    for role, names in overrides.named.items():
        for name in names:
            if not (_WHOLE.fullmatch(name) and name == str(int(name)) and 0 < int(name) <= size):
                raise InputError(
                    f"there is no node {quoted(name)} to be the {role}. Matrix Market counts "
                    f"from 1 to {size}."
                )
            yield name
