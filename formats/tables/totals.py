"""Rows of totals, which spreadsheets and reports put among the data.

A label and a sum each raise a suspicion. With both the row is left out; with one it is refused or
reported.
"""

import re
from collections import Counter
from collections.abc import Collection, Sequence
from contextlib import suppress
from functools import cached_property
from itertools import accumulate, filterfalse

from ...model import InputError, Rational, assume, quoted
from .numbers import Numbers
from .table import Table

_WORD = (
    r"(?:(?:grand|sub|sous|sotto|zwischen|gesamt|teil|end|eind)[- ]?)?"
    r"(?:tota(?:l|ls|le|les|li|al|ux|lt)|sum|summe|summa|suma|somme|somma|soma|ergebnis)"
    r"(?: g[eé]n[eé]ral| geral| complessivo)?|(?:ins)?gesamt(?:betrag)?|razem|celkem|toplam"
    r"|yhteensä|összesen|итого?|всего|[合小総总][計计]|[소합]계|Σ|∑"
)
_LABEL = re.compile(rf"(?i)(?:{_WORD})\W{{0,3}}")
_WORDED = re.compile(rf"(?i)(?<!\w)(?:{_WORD})(?!\w)")


def is_total(name: str) -> bool:
    return len(name) < 80 and bool(_LABEL.fullmatch(name))


def _has_a_total(names: Sequence[str]) -> bool:
    """The search is slow, and need not see names that differ only in their digits."""
    shapes = set(re.sub("[0-9]+", "0", "\n".join(filterfalse(str.isdigit, names))).split("\n"))
    return bool(_WORDED.search("\n".join(shapes)))


def drop_totals(
    table: Table,
    names: Sequence[str],
    amounts: Sequence[str],
    nodes: Collection[str] | None = None,
) -> None:
    """`names` are the two roles that say what a row is about, and `amounts` those that add up.

    If the names are `nodes`, a row that touches another, or one of those listed, is no total.
    In a kind of table that has no amounts, nor is a row with both names, unless it is the last.
    """
    if len(table) > 1:
        table.remove(_Rows(table, names, amounts, nodes).totals(), " of totals")


class _Rows:
    def __init__(
        self,
        table: Table,
        names: Sequence[str],
        amounts: Sequence[str],
        nodes: Collection[str] | None,
    ) -> None:
        self.table, self.nodes = table, nodes
        self.roles, self._adds_up = [role for role in amounts if role in table], bool(amounts)
        self.keys, self.others = (table[role].cells for role in names)
        self._names = table.pairs(*names).values
        self._few_suspects = False
        self.found: list[int] = []
        self._left_out: list[Rational] = [0] * len(self.roles)

    def totals(self) -> set[int]:
        names, last = self._names, len(self.table) - 1
        worded = set(filter(_WORDED.search, names)) if _has_a_total(names) else set()
        spaced = [name for name in names if " " in name]
        known = set(names if spaced else ())
        longer = {name for name in spaced if _extends(name, known)}
        suspects = worded | longer.intersection(self.keys if longer else ())
        self._few_suspects = not suspects
        pairs = enumerate(zip(self.keys, self.others, strict=True))
        rows = [row for row, about in pairs if not suspects.isdisjoint(about)] if suspects else []
        sums = {self.others[row] for row in rows if self._is_a_sum(row)}
        for row in sorted({0, *rows, last}):
            key, other = self.keys[row], self.others[row]
            if key in worded or other in worded:
                self._judge_labelled(row, repeated=other in sums or key in worded)
            elif self._stands_apart(row) and self._is_a_sum(row):
                self._judge_unlabelled(row)
        if self.nodes is None and self.roles:
            self._refuse_closing_lines()
        return set(self.found)

    def _judge_labelled(self, row: int, *, repeated: bool) -> None:
        key, other = about = self.keys[row], self.others[row]
        alone = all(not name or is_total(name) for name in about)
        if not self._adds_up and other and not alone:  # A job may be called Soma.
            certain = False
            if is_total(key) and row == len(self.table) - 1:
                raise self._refusal(row, key)
        elif self.nodes is None:  # No order is called Total.
            certain = alone or is_total(key) or self._is_a_sum(row, 1 if repeated else 2)
        else:
            certain = not self._touches(row) and (alone or self._is_a_sum(row))
        if certain:
            self._leave_out(row)
        elif is_total(key) or is_total(other):
            label = quoted(key if is_total(key) else other)
            words = f"{label} on {self.table.place(row)} is taken as a name, not a total."
            assume(words, topic="totals")

    def _judge_unlabelled(self, row: int) -> None:
        key, other = self.keys[row], self.others[row]
        shapes = {_shape(name) for name in set(self.keys) - {key}}
        if not key and not other:
            self._leave_out(row)
        elif (not other and any(self.others)) or _shape(key) not in shapes:
            raise self._refusal(row, key or other)
        elif not re.search("[0-9]", key):  # A number names an order or a node, and no total.
            assume(f"{self.table.place(row).title()} equals the sum of others, but counts as data.")

    def _refuse_closing_lines(self) -> None:
        """In any language, a name that only ever closes a group with its sum is a total."""
        ends = [r for r, key in enumerate(self.keys) if self.keys[r + 1 : r + 2] != [key]]
        closing = Counter(self.others[row] for row in set(ends).difference(self.found))
        always = {name for name, count in closing.items() if 1 < count == self._uses[name]}
        for name in sorted(always - {""})[:20]:
            rows = [row for row in ends if self.others[row] == name]
            if all(self._is_a_sum(row, 1) for row in rows) and any(map(self._is_a_sum, rows)):
                raise self._refusal(rows[0], name)

    def _leave_out(self, row: int) -> None:
        self.found.append(row)
        own = (sums[row + 1] - sums[row] for sums in self._running_sums)
        self._left_out = [a + b for a, b in zip(self._left_out, own, strict=True)]

    def _stands_apart(self, row: int) -> bool:
        if self.nodes is not None:
            return not self._touches(row)
        key, other = self.keys[row], self.others[row]
        return not key or self._uses[key] <= 1 + (key == other)

    def _touches(self, row: int) -> bool:
        about = [name for name in (self.keys[row], self.others[row]) if name]
        # Several totals may share a label, which then never stands on the other side.
        labels = {n for n in about[:1] if is_total(n) and n not in self._second_names}
        real = (n for n in about if n not in labels and self._count(n) > about.count(n))
        return any(name in (self.nodes or ()) for name in about) or any(real)

    def _count(self, name: str) -> int:
        """To count one name is ten times faster than to count all."""
        return (
            self.keys.count(name) + self.others.count(name)
            if self._few_suspects
            else self._uses[name]
        )

    def _is_a_sum(self, row: int, fewest: int = 2) -> bool:
        """Of all other rows, of those since the last total, or of the group just above."""
        since = self.found[-1] + 1 if self.found and self.found[-1] < row else 0
        starts = [at for at in (since, self._group_starts[row - 1]) if since <= at <= row - fewest]
        fits = []
        for sums, left_out in zip(self._running_sums, self._left_out, strict=True):
            own = sums[row + 1] - sums[row]
            spans = {sums[row] - sums[at] for at in starts}
            if len(self.keys) - len(self.found) > 2:
                spans.add(sums[-1] - own - left_out)
            fits += [own in spans] * bool(own)
        return bool(fits) and all(fits)

    @cached_property
    def _uses(self) -> Counter[str]:
        return Counter(self.keys) + Counter(self.others)

    @cached_property
    def _second_names(self) -> set[str]:
        return set(self.others)

    @cached_property
    def _group_starts(self) -> list[int]:
        firsts = (r * (key != self.keys[r - 1]) for r, key in enumerate(self.keys))
        return list(accumulate(firsts, max))

    @cached_property
    def _running_sums(self) -> list[list[Rational]]:
        numbers = Numbers(self.table, *self.roles, money=self.nodes is None)

        def amount(cell: str) -> Rational:
            with suppress(InputError):  # The reader will say so, if the row stays.
                return numbers.number(cell)
            return 0

        return [[0, *accumulate(self.table[role].coded.mapped(amount))] for role in self.roles]

    def _refusal(self, row: int, name: str) -> InputError:
        return InputError(
            f"{self.table.place(row)}: {quoted(name)} looks like a total of other rows. Remove the "
            "row, or move it elsewhere if it is no total."
        )


def _extends(name: str, names: set[str]) -> bool:
    """Is it another row's name with a word added, as in "17 Jumlah"?"""
    (start, _, last), (first, _, end) = name.rpartition(" "), name.partition(" ")
    return any(key in names and word.isalpha() for key, word in ((start, last), (end, first)))


def _shape(name: str) -> tuple[bool, ...]:
    return (
        name.isdigit(),
        any(map(str.isdigit, name)),
        " " in name,
        name.isalpha() and len(name) < 3,
    )
