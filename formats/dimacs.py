"""DIMACS maximum flow, and the two parametric formats made from it: pseudoflow's and PBFS's."""

from dataclasses import dataclass
from typing import Any

from ..model import (
    Affine,
    InputError,
    Network,
    Rational,
    counted,
    decimal_text,
    infinite_sign,
    quoted,
    text,
    to_count,
    to_interval,
    to_number,
)
from .overrides import Overrides


@dataclass(frozen=True)
class Dialect:
    """A format's problem line and arc line, with capitals for the fields, and its first node."""

    problem: str
    arc: str
    first_node: int

    def read(self, content: str, overrides: Overrides) -> Network:
        return _Reader(self, overrides).read(content)


DIMACS = Dialect("p max NODES ARCS", "a FROM TO CAPACITY", 1)
PSEUDOFLOW = Dialect("p NODES ARCS LOW HIGH CLAMP", "a FROM TO CAPACITY SLOPE", 0)
PBFS = Dialect("p pmax NODES ARCS", "a FROM TO SLOPE CAPACITY", 1)


class _Reader:
    def __init__(self, dialect: Dialect, overrides: Overrides) -> None:
        self._dialect, self._overrides = dialect, overrides
        self._arc_fields = dialect.arc.split()
        self._stated: dict[str, Any] = {"objective": "max"}
        self._nodes: range | None = None
        self._arc_count = 0
        self._clamped = False
        self._tails: list[str] = []
        self._heads: list[str] = []
        self._capacities: list[Rational | None] = []
        self._slopes: list[Rational] = []
        self._names: dict[str, str] = {}

    def read(self, content: str) -> Network:
        for number, line in enumerate(content.split("\n"), 1):
            words = line.split()
            if words and words[0][0] != "c":
                try:
                    self._line(words)
                except InputError as error:
                    raise error.within(f"line {number}") from None
        return self._network()

    def _line(self, words: list[str]) -> None:
        if words[0] == "p":
            self._problem(words)
        elif words[0] not in ("a", "n"):
            raise InputError(
                f"a line starts with c, p, n or a, not {quoted(words[0])}. Start a comment with c."
            )
        elif self._nodes is None:
            raise InputError(f'the problem line must come first. Write "{self._dialect.problem}".')
        elif words[0] == "a":
            self._arc(words)
        else:
            self._terminal(words)

    def _problem(self, words: list[str]) -> None:
        if self._nodes is not None:
            raise InputError("this is a second problem line. Keep one network in a file.")
        fields = _fields(words, self._dialect.problem.split())
        first = self._dialect.first_node
        self._nodes = range(first, first + to_count(fields["NODES"]))
        self._arc_count = to_count(fields["ARCS"])
        if "CLAMP" in fields:
            self._stated["lambda_range"] = to_interval((fields["LOW"], fields["HIGH"]))
            if fields["CLAMP"] not in ("0", "1"):
                raise InputError(f"the last field is {quoted(fields['CLAMP'])}. Write 0 or 1.")
            self._clamped = fields["CLAMP"] == "1"

    def _terminal(self, words: list[str]) -> None:
        if len(words) != 3 or words[2] not in ("s", "t"):
            raise InputError(f'cannot read {quoted(" ".join(words))}. Write "n ID s" or "n ID t".')
        role = "source" if words[2] == "s" else "sink"
        if role in self._stated:
            raise InputError(f"this is a second {role}. Keep one, and join the others to it.")
        self._stated[role] = self._node(words[1])

    def _arc(self, words: list[str]) -> None:
        fields = _fields(words, self._arc_fields)
        slope = to_number(fields["SLOPE"]) if "SLOPE" in fields else 0
        capacity = None if infinite_sign(fields["CAPACITY"]) > 0 else to_number(fields["CAPACITY"])
        self._tails.append(self._node(fields["FROM"]))
        self._heads.append(self._node(fields["TO"]))
        self._capacities.append(capacity)
        self._slopes.append(0 if capacity is None else slope)

    def _node(self, word: str) -> str:
        if word not in self._names:
            assert self._nodes is not None
            number = to_count(word) if word.isascii() and word.isdigit() else -1
            if number not in self._nodes:
                raise InputError(
                    f"{quoted(word)} is not a node: the problem line numbers them from "
                    f"{self._nodes.start} to {text(self._nodes.stop - 1)}. Correct one of the two."
                )
            self._names[word] = text(number)
        return self._names[word]

    def _network(self) -> Network:
        if self._nodes is None:
            raise InputError(f'there is no problem line. Start with "{self._dialect.problem}".')
        found = len(self._tails)
        if found != self._arc_count:
            raise InputError(
                f"the file has {counted(found, 'arc')}, but its problem line says "
                f"{text(self._arc_count)}. Correct that line, or restore the rest of the file."
            )
        for role, mark in (("source", "s"), ("sink", "t")):
            if role not in self._stated and getattr(self._overrides, role) is None:
                raise InputError(f'there is no {role}. Add a line "n ID {mark}", or give --{role}.')
        network = self._overrides.empty_network(self._stated)
        columns = self._tails, self._heads, self._capacities, self._slopes
        if self._clamped:
            for tail, head, constant, slope in zip(*columns, strict=True):
                network.add_arc(tail, head, upper=_at_least_zero(constant, slope))
        else:
            zeros = [0] * found
            network._extend(
                *map(network._nodes.number_all, columns[:2]), zeros, zeros, zeros, *columns[2:]
            )
        self._overrides.check_terminals(network, set(self._names.values()))
        return network


def _at_least_zero(constant: Rational | None, slope: Rational) -> Rational | str:
    if constant is None:
        return "inf"
    return f"max(0, {Affine(constant, slope)})" if slope else max(0, constant)


def _fields(words: list[str], shape: list[str]) -> dict[str, str]:
    if len(words) != len(shape) or (shape[1].islower() and words[1] != shape[1]):
        raise InputError(f'cannot read {quoted(" ".join(words))}. Write "{" ".join(shape)}".')
    return dict(zip(shape, words, strict=True))


def write_dimacs(network: Network) -> str:
    """Write a plain maximum flow problem whose nodes are 1 to n."""
    lines = [f"p max {len(network.nodes)} {network.arc_count}"]
    lines += [f"n {network.source} s", f"n {network.sink} t"]
    for tail, head, _, upper, _ in network.arcs():
        assert upper is not None
        lines.append(f"a {tail} {head} {decimal_text(upper.at(0))}")
    return "\n".join(lines) + "\n"
