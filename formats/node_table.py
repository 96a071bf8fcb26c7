"""A table of nodes, which completes a network in any format with supplies and capacities."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from functools import cached_property, partial
from typing import Any

from ..model import (
    Affine,
    InputError,
    Network,
    Node,
    PlacedError,
    accounting,
    assume,
    columns_of,
    held_account,
    infinite_sign,
    leave_unused,
    quoted,
    suggestion,
    to_affine,
    to_count,
    within,
)
from .open_end import OpenEnd
from .supplies import Supply, amount_in, keywords, total
from .suspicions import doubt_nodes, names_a_cost
from .tables import Column, Numbers, Roles, Spelling, Table, drop_totals, folded
from .tables.layout import likeliest_header
from .tables.margins import TAKING
from .tables.names import alike_pairs, shown_apart

NODE_ROLES = Roles(
    {
        "node": "node nodeid nodename vertex name id place location site city facility",
        "supply": "supply supplies netsupply",
        "demand": "demand demands netdemand",
        "supply_lower": "supplylower lowersupply minsupply supplymin minimumsupply",
        "supply_upper": "supplyupper uppersupply maxsupply supplymax maximumsupply",
        "node_capacity": "capacity nodecapacity cap throughput",
        "node_time": "time period",
    },
    ("node",),
    by_cells=lambda columns: {"node": columns[0]},
)
_SUPPLIES = ("supply", "demand", "supply_lower", "supply_upper")
_TERMS = (*_SUPPLIES, "node_capacity")
_NO_NODES = "it lists no nodes. Give a row for each that has a supply or a capacity."
_KINDS = "kind type role category class typ art tipo"
_TAKERS = re.compile("sink|customer|client|consumer|shop|store|market|retail|destination|kunde")


@contextmanager
def side_file(label: str) -> Iterator[None]:
    """Name the file in each error and each sentence of the block."""
    try:
        with accounting(label):
            yield
    except InputError as error:
        raise PlacedError(f"{label}: {error}") if label else error from None


def lists_nodes(content: str, spelling: Spelling) -> bool:
    header = likeliest_header(content, NODE_ROLES, spelling)
    return bool(header and header.positions.keys() & {*_TERMS} and len(header.titles) > 1)


@dataclass(frozen=True)
class NodeTable:
    """`label` is empty if the table stands in the network's file. Ours has `literal` names."""

    content: str
    spelling: Spelling
    label: str = ""
    literal: bool = False

    @cached_property
    def has_supplies(self) -> bool:
        """Amounts under an unknown title count, so that `complete` gets to ask about them."""
        with side_file(self.label), held_account():
            if not len(table := self._table()):
                raise InputError(_NO_NODES)
        unknown = any(spare.may_matter for spare in table.spares)
        return unknown or any(table.distinct(*_SUPPLIES))

    def complete(self, network: Network, open_end: OpenEnd | None = None) -> None:
        with side_file(self.label):
            _Reader(self._table(), network, self.literal).read(open_end)

    def _table(self) -> Table:
        spelling = self.spelling
        header = likeliest_header(self.content, NODE_ROLES, spelling)
        if header and header.positions and not header.has(["node"]) and not header.titles[0]:
            spelling = replace(spelling, columns={"node": "1", **spelling.columns})  # An index.
        return Table.read(self.content, NODE_ROLES, spelling, ragged=True)


class _Reader:
    def __init__(self, table: Table, network: Network, literal: bool) -> None:
        self.table, self.network, self.literal = table, network, literal
        self.held = columns_of(network)

    def read(self, open_end: OpenEnd | None) -> None:
        table = self.table
        if not self.literal:
            drop_totals(table, ("node", ""), _TERMS, nodes=self.held.numbers)
        if not len(table):
            raise InputError(_NO_NODES)
        self.names = table.names("node", literal=self.literal)
        numbers = Numbers(table, *_TERMS)
        supplies = self._supplies(numbers)
        capacities = table.values("node_capacity", partial(_limit, numbers, 1))
        times = table.values("node_time", lambda cell: to_count(cell) if cell else None)
        last = max((time for time in times if time is not None), default=-1)
        if open_end and open_end.grows and last >= 0:
            open_end.reach(last + 1, self.network.horizon)
            words = (
                f"Nodes' rows give times up to {last}. After that they are taken to set no limit."
            )
            open_end.after(last, words)
        self._check_times(times)
        if not self.literal:
            self._check_names()
            self._weigh(supplies, capacities)
        supply_of, capacity_of = self._by_node(supplies, times), self._by_node(capacities, times)
        first = dict(zip(reversed(self.names), reversed(range(len(table))), strict=True))
        for name in dict.fromkeys(self.names):
            given: dict[str, Any] = {}
            if supply := supply_of.get(name):
                given |= keywords([each or Supply() for each in supply])
            if capacity := capacity_of.get(name):
                by_time = [each or "inf" for each in capacity]
                given["capacity"] = by_time if len(by_time) > 1 else by_time[0]
            with within(table.place(first[name])):
                self._set(name, given)
        doubt_nodes(self.network, self.names)

    def _set(self, name: str, given: dict[str, Any]) -> None:
        known = name in self.held.numbers
        if not given:
            if not known:
                leave_unused(f"No arc touches {quoted(name)}.", matters=False, topic="idle nodes")
                self.held.nodes.declare([name])
            return
        before = self.network.node(name) if known else Node()
        self.network.set_node(name, **given)
        changes = zip(before, self.network.node(name), Node(), strict=True)
        if any(old not in (new, usual) for old, new, usual in changes):
            words = f"What it says of {quoted(name)} replaces what the network's file says."
            assume(words, topic="replaced nodes")

    def _supplies(self, numbers: Numbers) -> list[Supply | None]:
        """A row's supply less its demand, or `None` if it has neither."""
        table = self.table
        gives, takes = (
            table.values(role, lambda cell: None if _is_empty(cell) else amount_in(numbers, cell))
            for role in ("supply", "demand")
        )
        lows = table.values("supply_lower", partial(_limit, numbers, -1))
        highs = table.values("supply_upper", partial(_limit, numbers, 1))
        for row, ends in enumerate(zip(lows, highs, strict=True)):
            if any(ends):
                with within(table.place(row)):
                    if gives[row] not in (None, Supply()):
                        raise InputError("it has both a supply and a range of supply. Give one.")
                    gives[row] = _range(*ends)
        asked = [(row, each) for row, each in enumerate(takes) if each and each != Supply()]
        doubtful = (
            any(each and each.may_give for each in gives) and "demand" not in self.table.chosen
        )
        if doubtful and asked and all(each.is_negative for _, each in asked):
            raise InputError(
                f"{table.place(asked[0][0], 'demand')}: every demand is negative, which would "
                "make it a supply. Write demands as positive numbers, or give --column "
                "demand=TITLE if that is meant."
            )
        return [
            total([given or Supply(), taken.negated()]) if taken else given
            for given, taken in zip(gives, takes, strict=True)
        ]

    def _check_times(self, times: list[int | None]) -> None:
        table, horizon = self.table, self.network.horizon
        if horizon is None and {*times} != {None}:
            raise InputError(
                f"the column {quoted(table['node_time'].title)} gives times, but there is no "
                "horizon. Give --horizon T, or --column node_time= if they play no part."
            )
        seen: dict[object, int] = {}
        for row, key in enumerate(zip(self.names, times, strict=True)):
            if seen.setdefault(key, row) != row:
                raise InputError(
                    f"{table.place(row)}: {quoted(key[0])} is listed on {table.place(seen[key])} "
                    'too. Give it one row, or one for each time in a column "time".'
                )
        late = [row for row, time in enumerate(times) if time and time > (horizon or 0)]
        table.leave_out(late, "row", f" with a time after the horizon {horizon}", matters=True)

    def _by_node(self, values: list[Any], times: list[int | None]) -> dict[str, list[Any]]:
        """Return one value for all times or one for each, which is `None` if no row gives it."""
        stated: dict[str, dict[int | None, Any]] = {}
        for row, (name, value, time) in enumerate(zip(self.names, values, times, strict=True)):
            if value is not None:
                (by_time := stated.setdefault(name, {}))[time] = value
                if None in by_time and len(by_time) > 1:
                    raise InputError(
                        f"{self.table.place(row)}: {quoted(name)} has one value for all times, "
                        "and another for one. Give each row a time."
                    )
        every = range(self.held.times)
        return {v: [*map(at.get, [None] if None in at else every)] for v, at in stated.items()}

    def _check_names(self) -> None:
        """A misspelt node would keep its supply to itself, and prove a false "infeasible"."""
        known, names = self.held.numbers, self.table["node"].values
        strays = [name for name in names if name not in known]
        if not strays:
            return
        for spare in self.table.spares if "node" not in self.table.chosen else ():
            fits = sum(cell in known for cell in spare.cells) > sum(v in known for v in self.names)
            if fits and len(spare.values) == len(names) and 2 * len(strays) > len(self.names):
                raise InputError(
                    f"the arcs have the names in the column {spare}, and not those in "
                    f"{quoted(self.table['node'].title)}. Give --column node=TITLE."
                )
        for meant, name in alike_pairs([*known, *strays]):
            if meant in known and name not in known:
                raise InputError(
                    f"{self.table.place(self.names.index(name))}: {shown_apart(name, meant)} look "
                    "like one node, and no arc touches the first. Spell them alike."
                )
        if len(strays) == len(names) and known:
            raise InputError(
                f"no arc touches {quoted(strays[0])} or any other node in it."
                f"{suggestion(strays[0], known)} Name the nodes as the arcs do."
            )

    def _weigh(self, supplies: list[Supply | None], capacities: list[Any]) -> None:
        """Where no node gives, or none takes, a column has most likely been misunderstood."""
        table = self.table
        amounts = [spare for spare in table.spares if spare.may_matter]
        if not any(role in table for role in _TERMS):
            raise InputError(
                "no column is known to be a supply, a demand or a capacity. Title one so, or give "
                "--column supply=TITLE, demand=TITLE or node_capacity=TITLE."
            )
        for spare in filter(names_a_cost, table.spare_amounts):
            assume(f"Nodes cost nothing, whatever the column {spare} says. Put costs on arcs.")
        if self.network.objective != "min-cost":
            return
        stated = [Supply(*node[:2]) for nodes in self.held.node_data.values() for node in nodes]
        stated += filter(None, supplies)
        gives, takes = any(s.may_give for s in stated), any(s.may_take for s in stated)
        rows = zip(self.names, supplies, strict=True)
        fed = {name for name, supply in rows if supply not in (None, Supply())}
        if gives or not takes:
            fed |= {str(self.held.names[head]) for head in set(self.held.heads)}
        for row, capacity in enumerate(() if "node_capacity" in table.chosen else capacities):
            if isinstance(capacity, Affine) and self.names[row] not in fed:
                raise InputError(
                    f"{table.place(row, 'node_capacity')}: a capacity bounds what arcs bring "
                    f"into {quoted(self.names[row])}, and nothing can come in. If it is the "
                    "most that the node can supply, give --column supply_upper=TITLE, and "
                    "otherwise --column node_capacity=TITLE."
                )
        if not gives:
            table.refuse_spares_for("supply", amounts, "no node has a supply")
        if not takes:
            table.refuse_spares_for("demand", amounts, "no node has a demand")
        if gives != takes:
            self._doubt_signs("supply" if gives else "demand")

    def _doubt_signs(self, role: str) -> None:
        if role in self.table.chosen:
            return
        if kind := next(filter(self._tells_kinds, self.table.spares), None):
            raise InputError(
                f"every amount is a {role}, though the column {kind} tells kinds of node apart. "
                'Give "supply" and "demand" a column each, or write demands as negative supplies.'
            )
        assume(f"Every amount is taken as a {role}. A demand is a negative supply.")

    def _tells_kinds(self, spare: Column) -> bool:
        if not 1 < len(spare.distinct) < 6:
            return False
        words = [*map(folded, spare.distinct)]
        if spare.has_word(_KINDS) or any(TAKING.search(w) or _TAKERS.fullmatch(w) for w in words):
            return True
        # In any language: the nodes that no arc leaves are of a kind that no other is.
        left = {str(self.held.names[tail]) for tail in set(self.held.tails)}
        kinds: dict[bool, set[str]] = {True: set(), False: set()}
        for name, cell in zip(self.names, spare.cells, strict=True):
            kinds[name in left].add(cell)
        return spare.holds_words and len(kinds[False]) == 1 and not kinds[False] & kinds[True]


def _is_empty(cell: str) -> bool:
    return cell in ("", "-", "–", "—")


def _limit(numbers: Numbers, sign: int, cell: str) -> Affine | str | None:
    if _is_empty(cell):
        return None
    return "inf" if infinite_sign(cell) == sign else to_affine(numbers.plain(cell))


def _range(low: Affine | str | None, high: Affine | str | None) -> Supply:
    least, most = (end if isinstance(end, Affine) else None for end in (low, high))
    if high is None or (low is None and Supply(most, most).is_negative):
        raise InputError(
            'a range of supply needs both "supply_lower" and "supply_upper". Give the other too: '
            "a number such as 0, or -inf or inf."
        )
    if low is None:
        assume('With no "supply_lower", a node may supply as little as 0.', matters=False)
        return Supply(most=most)
    return Supply(least, most)
