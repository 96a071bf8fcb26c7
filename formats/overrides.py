"""What a user supplies beside a file, to complete it or to overrule it."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any, Literal

from ..model import (
    InputError,
    Network,
    Objective,
    Terminals,
    assume,
    columns_of,
    leave_unused,
    members,
    quoted,
)
from .arcs import add_ways_back
from .node_table import NodeTable
from .open_end import LongerHorizon, OpenEnd
from .suspicions import check_names
from .tables import Spelling

TERMINALS = ("source", "sink")

_EXAMPLES = {"source": '"s"', "sink": '"t"', "objective": '"max"'}


@dataclass(frozen=True)
class Overrides:
    """`source` and `sink` may be lists. `names` undoes the numbering that `convert` did.

    A road network's `step` and `capacity_period` are in its own unit of time.
    """

    source: str | list[str] | None = None
    sink: str | list[str] | None = None
    objective: Objective | None = None
    lambda_range: tuple[object, object] | None = None
    horizon: int | None = None
    spelling: Spelling = field(default_factory=Spelling)
    step: object = None
    capacity_period: object = None
    rounding: Literal["up", "nearest", "down"] | None = None
    names: bool = False
    nodes: NodeTable | None = None
    undirected: bool = False
    node_columns: Mapping[str, str] = field(default_factory=dict)  # With no table of nodes.
    open_end: OpenEnd | None = None

    @property
    def are_for_roads(self) -> bool:
        return any(given is not None for given in (self.step, self.capacity_period, self.rounding))

    @property
    def named(self) -> dict[str, list[str]]:
        """The nodes that the user gives as sources, and as sinks, if any."""
        given = {"source": self.source, "sink": self.sink}
        return {role: [*map(str, members(v))] for role, v in given.items() if v is not None}

    def read_by(self, reader: Callable[["Overrides"], Network]) -> Network:
        """With an open end and no horizon, take the first that holds all that the input lists."""
        if self.open_end is None or self.horizon is not None:
            return reader(self)
        horizon = 0
        while True:
            try:
                return reader(replace(self, horizon=horizon))
            except LongerHorizon as longer:
                horizon = longer.horizon

    def with_objective(
        self, stated: dict[str, Any], usual: str | None, *, supplied: bool = False
    ) -> dict[str, Any]:
        """Add the objective that holds. The file itself may be `supplied`."""
        if "objective" in stated or self.objective:
            return stated | {"objective": self.objective or stated["objective"]}
        has_terminals = self.source or self.sink or stated.keys() & TERMINALS
        if not has_terminals and (supplied or (self.nodes and self.nodes.has_supplies)):
            return stated | {"objective": "min-cost"}
        return stated | ({"objective": usual} if usual else {})

    def settings(self, stated: dict[str, Any]) -> dict[str, Any]:
        """Return `Network`'s arguments, given those that the file states."""
        chosen = {key: getattr(self, key) for key in (*_EXAMPLES, "lambda_range", "horizon")}
        settings = stated | {key: given for key, given in chosen.items() if given is not None}
        if settings.get("objective") == "min-cost":
            # The user's question outranks the file's, and has no terminals.
            idle = [role for role in TERMINALS if self.objective and not chosen[role]]
            return {key: value for key, value in settings.items() if key not in idle}
        if missing := [key for key in _EXAMPLES if key not in settings]:
            if self.nodes and self.nodes.has_supplies and "objective" in settings:
                raise _supply_error()
            raise InputError(
                f"the file gives no {' or '.join(missing)}. Give --{' and --'.join(missing)}, or "
                f'state it in the file (in JSON, "{missing[0]}": {_EXAMPLES[missing[0]]}).'
                + " For the least cost, give supplies with --nodes FILE."
                * (missing[:2] == ["source", "sink"] and self.objective is None)
            )
        return settings

    def terminals(self, stated: dict[str, Any]) -> Terminals:
        settings = self.settings(stated)
        return Terminals(settings["source"], settings["sink"])

    def empty_network(
        self, stated: dict[str, Any], *, supplied: bool = False, make: type[Network] = Network
    ) -> Network:
        if supplied and (self.objective or stated.get("objective")) != "min-cost":
            raise _supply_error()
        settings = self.settings(stated)
        if settings["objective"] != "min-cost":
            terminals = self.terminals(stated)
            settings |= {"source": terminals.source, "sink": terminals.sink}
        elif (stated.keys() & TERMINALS) - settings.keys():
            leave_unused("The file's source and sink are not used, since min-cost has none.")
        return make(**settings)

    def finish(
        self,
        network: Network,
        stated: dict[str, Any],
        *,
        literal: bool | None = None,
        priced: bool = True,
    ) -> Network:
        """Add what the user gives beside the file, check the terminals, and join them if several.

        Names are checked too if it is said whether they are `literal`.
        """
        if self.undirected:
            add_ways_back(network)
        if self.nodes:
            self.nodes.complete(network, self.open_end)
        if literal is not None:
            check_names(network, literal=literal)
        if columns_of(network).has_costs and not priced:
            assume("The file gives no costs, so each is taken as 0.")
        if network.objective != "min-cost":
            self._join_terminals(network, stated)
        return network

    def _join_terminals(self, network: Network, stated: dict[str, Any]) -> None:
        """One of several terminals can have no capacity, as a single one cannot."""
        table, terminals = columns_of(network), self.terminals(stated)
        names = [*map(str, terminals.sources + terminals.sinks)]
        if self.named and not (len(names) == 2 and 0 in table.tails and 1 in table.heads):
            known = [table.names[v] for v in {*table.tails, *table.heads}]
            known += [v for role in TERMINALS for v in members(stated.get(role, []))]
            terminals.check_among(map(str, known), *self.named)
        for name in names if table.node_data else ():
            if table.numbers.get(name) in table.node_data:
                raise InputError(
                    f"node {quoted(name)} is a source or a sink, which can have no capacity. Leave "
                    "that out, or put the limit on an arc to a new terminal."
                )
        terminals.join(network)


def _supply_error() -> InputError:
    return InputError(
        "there are supplies, which only the objective min-cost can use. Give --objective min-cost, "
        "and no source or sink."
    )
