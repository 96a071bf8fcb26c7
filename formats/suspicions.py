"""What speaks against a network as it was read, from a table, a graph or JSON alike.

The evidence comes from the data and the question, since no list of titles is ever complete.
"""

import re
from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from difflib import SequenceMatcher
from fractions import Fraction
from functools import cached_property
from itertools import islice, product
from operator import itemgetter
from typing import NamedTuple

from ..model import InputError, Network, Node, assume, columns_of, quoted, suggestion
from .bulk import one_sided, perhaps_repeated
from .tables import Column, akin, folded
from .tables.column import NO
from .tables.names import alike_pairs, doubt_each, doubt_pairs, indistinct, shown_apart

_SAMPLE = 1000  # Arcs.
_SPELLINGS = {
    "lower": ("lower", "lowerbound"),
    "upper": ("upper", "capacity"),
    "transit": ("transit", "transittime"),
    "time": ("time", "departure"),
}
_LEAST = "l lb lo min low floor least must"
_LEAST_STEMS = re.compile(
    "minim|mindest|lower|unter|pflicht|requi|demand|commit|oblig|mandat|planch|inferi|dolna|нижн"
)
_COST_STEMS = re.compile(
    "cost|kost|koszt|cout|cust[oi]|price|preis|prix|precio|prezzo|prijs|tarif|freight|fracht|flete"
    "|toll|fare|^rate|^fee|стоим|цена|費用|费用|运价"
)
_MOST_STEMS = re.compile("capac|kapa[zc]|limit|^max|upper|ober")
_BACK = "reverse rev back backward backwards return opposite ba"
_WAY = re.compile("richtung|direction|direccion|sentido|^dir$|^sens$|rueck|ruck|invers")
_PERIODS = "t period step timestep hour day week month year slot"
_ONE_WAY = "oneway directed einbahn"
_TWO_WAY = "twoway bidirectional bidir undirected bothways reversible"
GREATEST = ("max", "min-cost-max")  # The objectives that need capacities.
SAYS_TWO_WAY = re.compile(
    r"(?i)\b(?:undirected|bi-?directional|two[- _]?way|both[- _](?:ways|directions)|ungerichtet)\b"
)


class Suspicion(NamedTuple):
    """A spare column may play a role that none plays. `strong` is almost sure."""

    role: str
    spare: Column
    strong: bool


@dataclass
class Evidence:
    """`bounds` has the columns that play a role, and `vacant` the roles that none plays."""

    network: Network
    ends: Sequence[tuple[object, object]]
    bounds: Mapping[str, Column]
    vacant: Collection[str]

    def suspicions(self, spares: Sequence[Column]) -> Iterator[Suspicion]:
        for role, spare in product(self.vacant, spares):
            if (strong := self._suspects(role, spare)) is not None:
                yield Suspicion(role, spare, strong)

    def _suspects(self, role: str, spare: Column) -> bool | None:
        is_least, is_dynamic = self.network.objective == "min", self.network.horizon is not None
        if role == "reverse":
            return False if self._tells_of_a_way_back(spare) else None
        if role in ("transit", "time") and not is_dynamic:
            return None
        if _is_misspelt(spare.title, _SPELLINGS[role]):
            return True
        if role == "time":
            named = spare.has_word(_PERIODS) and len(spare.distinct) > 1
            return True if named or self.parts_repeats(spare) else None
        if role == "upper" and self.network.objective == "min-cost":
            named = spare.holds_amounts and bool(_MOST_STEMS.search(folded(spare.title)))
            return named if named or (spare.may_matter and not names_a_cost(spare)) else None
        if role == "upper" and not is_least:  # The answer would be "unbounded".
            return True
        if not spare.holds_amounts:
            return False if role == "transit" and spare.holds_clocks else None
        if role == "transit":
            return None if spare.is_a_label else spare.has_word("time transit duration delay")
        if role == "upper":
            fits = spare.may_matter and _mostly_rise(_pairs(self.bounds.get("lower"), spare))
            return False if fits else None
        if is_least:  # The answer would be 0, or less.
            return True
        return _names_a_floor(spare) if self._looks_like_a_floor(spare) else None

    def _looks_like_a_floor(self, spare: Column) -> bool:
        upper = self.bounds.get("upper")
        if not any(spare.numbers.values()) and spare.numbers:
            return False
        if upper is None:
            return self.network.objective == "min-cost" and _names_a_floor(spare)
        if _names_a_floor(spare):
            return True
        if not spare.may_matter or spare.has_word(f"flow load used usage volume weight {_BACK}"):
            return False
        if akin(spare.title, upper.title) or any("λ" in c or "lambda" in c for c in spare.distinct):
            return True
        # A lower bound stands just before its upper one, or is often 0. It comes near it somewhere.
        values, pairs = set(spare.numbers.values()), _pairs(spare, upper)
        placed = spare.position + 1 == upper.position or (0 in values and not values <= {0, 1})
        near = any(4 * low >= high for low, high in pairs)
        return placed and near and min(values) >= 0 and _mostly_rise(pairs)

    def _tells_of_a_way_back(self, spare: Column) -> bool:
        upper, title = self.bounds.get("upper"), folded(spare.title)
        said = {cell.lower() for cell in spare.distinct}
        if title in _ONE_WAY.split() or title in _TWO_WAY.split():
            listed, is_one_way = set(self.ends), title in _ONE_WAY.split()
            rows = zip(self.ends, spare.cells, strict=False)
            return any((c.lower() in NO) == is_one_way and e[::-1] not in listed for e, c in rows)
        if _WAY.search(title) and (spare.holds_amounts or 1 < len(said) < 4):
            return True
        if len(said) < 5 and any(SAYS_TWO_WAY.fullmatch(c) or c in ("both", "<->") for c in said):
            return True
        if upper is None or not spare.holds_amounts or spare.is_a_label or spare.is_a_measure:
            return False
        if spare.has_word(_BACK) or (
            min(upper.numbers.values(), default=0) < 0 and "lower" not in self.bounds
        ):
            return True
        return "lower" not in self.vacant and akin(spare.title, upper.title)

    def parts_repeats(self, spare: Column) -> bool:
        """Do rows with the same ends differ in it, as they would in a column of times?"""
        repeats = [[spare.cells[row] for row in rows] for rows in self._repeats if spare.cells]
        if not repeats or any(len(set(listed)) < 2 for listed in repeats):
            return False
        whole = spare.numbers and all(n.denominator == 1 and n >= 0 for n in spare.numbers.values())
        small = whole and max(spare.numbers.values()) <= 2 * (self.network.horizon or 0) + 10
        is_shared = len(repeats) > 1 and len(spare.distinct) <= max(map(len, repeats))
        counts_rows = spare.is_a_label and len(spare.distinct) >= min(len(self.ends), _SAMPLE)
        plain = counts_rows or spare.is_a_measure
        return spare.holds_days or spare.holds_clocks or (bool(small or is_shared) and not plain)

    @cached_property
    def _repeats(self) -> list[list[int]]:
        """The rows of the first arcs that have several."""
        counts = Counter(map(itemgetter(1), perhaps_repeated(self.ends)))
        repeated = (ends for ends, count in counts.items() if count > 1)
        rows: dict[object, list[int]] = {ends: [] for ends in islice(repeated, _SAMPLE)}
        for row, ends in perhaps_repeated(self.ends) if rows else ():
            if ends in rows:
                rows[ends].append(row)
        return list(rows.values())


def _names_a_floor(spare: Column) -> bool:
    named = spare.has_word(_LEAST) or bool(_LEAST_STEMS.search(folded(spare.title)))
    return named and not spare.is_a_measure


def _pairs(low: Column | None, high: Column) -> list[tuple[Fraction, Fraction]]:
    """Return the first rows' numbers, where both columns have one."""
    if low is None:
        return []
    rows = islice(zip(low.cells, high.cells, strict=False), _SAMPLE)
    known = ((a, b) for a, b in rows if a in low.numbers and b in high.numbers)
    return [(low.numbers[a], high.numbers[b]) for a, b in known]


def _mostly_rise(pairs: list[tuple[Fraction, Fraction]]) -> bool:
    """Not always, since a bound matters most where it leaves no flow."""
    return sum(low > high for low, high in pairs) <= (len(pairs) > 1) + len(pairs) // 10


def is_a_capacity(spare: Column) -> bool:
    """May the only column of amounts pass for it? Not if its title points to any one term."""
    terms = list(_SPELLINGS)
    return not (
        _names_a_floor(spare) or spare.has_word(_PERIODS) or _is_misspelt(spare.title, terms)
    )


def names_a_cost(spare: Column) -> bool:
    return bool(_COST_STEMS.search(folded(spare.title))) or spare.has_word("rate")


def is_a_cost_back(spare: Column) -> bool:
    return spare.holds_amounts and names_a_cost(spare) and spare.has_word(_BACK)


def likely_costs(spares: Iterable[Column]) -> list[Column]:
    """Return the columns that may be the costs: those that say so, or else any that fit."""
    amounts = [spare for spare in spares if spare.holds_amounts and not spare.is_a_label]
    fitting = [s for s in amounts if is_a_capacity(s) and not _MOST_STEMS.search(folded(s.title))]
    return [*filter(names_a_cost, amounts)] or fitting


def doubt_nodes(network: Network, names: Iterable[object]) -> None:
    """Report supplies that no arc can carry off, and capacities that bound nothing."""
    table = columns_of(network)
    if not table.node_data:
        return
    entered = set(table.heads)
    touched = entered | set(table.tails)
    hinted = False
    for name in dict.fromkeys(map(str, names)):
        if (number := table.numbers.get(name, -1)) not in table.node_data:
            continue
        if number not in touched:
            meant = "" if hinted else suggestion(name, (str(table.names[v]) for v in touched))
            words = f"{quoted(name)} is taken as a node that no arc touches.{meant}"
            assume(words, topic="untouched nodes")
            hinted = True
        elif number not in entered and any(node.capacity for node in table.node_data[number]):
            assume(
                f"The capacity of {quoted(name)} bounds nothing, since no arc enters it. It is no "
                "limit on its supply.",
                topic="idle capacities",
            )


def _is_misspelt(title: str, spellings: Sequence[str]) -> bool:
    word = folded(title)
    alike = (SequenceMatcher(None, word, each).ratio() for each in spellings if each[0] == word[:1])
    return max(alike, default=0) > 0.79


def check_names(network: Network, *, literal: bool = False) -> None:
    """Report names that may be one. Unless they are `literal`, refuse where that is almost sure."""
    table = columns_of(network)
    names = list(map(str, table.names[table.nodes.first :]))
    pairs = alike_pairs(names)
    # Flow can only leave the first kind of node, and only enter the second.
    only_left, only_entered = one_sided(table.tails, table.heads)
    supplied = {v for v, (node, *_) in table.node_data.items() if node[:2] != Node()[:2]}
    springs = {str(table.names[v]) for v in only_left - supplied if v != 0}
    traps = {str(table.names[v]) for v in only_entered - supplied if v != 1}
    untouched = {0, 1, *table.node_data}.difference(table.tails, table.heads) if pairs else set()
    loose = traps | springs | {str(table.names[v]) for v in untouched if v >= table.nodes.first}
    for pair in pairs:
        if not literal and not loose.isdisjoint(pair) and indistinct(*pair):
            raise InputError(
                f"{shown_apart(*pair)} look like one node, and flow cannot pass from one to the "
                "other. Spell them alike, or rename one."
            )
    # In mathematics, a and A are two.
    doubt_pairs(p for p in pairs if not loose.isdisjoint(p) or not re.fullmatch(r"\w[0-9]*", p[0]))
    doubt_each(names)
    if len(traps) * len(springs) <= 400:
        for trap, spring in product(sorted(traps), sorted(springs)):
            if _is_a_slip(trap, spring) and {(trap, spring), (spring, trap)}.isdisjoint(pairs):
                assume(
                    f"{quoted(trap)} and {quoted(spring)} count as two names, though arcs only "
                    "enter the first and only leave the second.",
                    topic="slips",
                )


def _is_a_slip(first: str, second: str) -> bool:
    if max(len(first), len(second)) > 100 or re.sub(r"\D", "", first) != re.sub(r"\D", "", second):
        return False
    ratio = SequenceMatcher(None, first.casefold(), second.casefold()).ratio()
    return ratio > 0.79 and not (first[:-1] == second[:-1] and first[-1:].isupper())
