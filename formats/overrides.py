"""What a user supplies beside a file, to complete it or to overrule it."""

from dataclasses import dataclass
from typing import Any

from ..model import InputError, Network, Objective, quoted, suggestion

_EXAMPLES = {"source": '"s"', "sink": '"t"', "objective": '"max"'}


@dataclass(frozen=True)
class Overrides:
    source: str | None = None
    sink: str | None = None
    objective: Objective | None = None
    lambda_range: tuple[object, object] | None = None
    horizon: int | None = None

    def empty_network(self, stated: dict[str, Any]) -> Network:
        """Return a network with no arcs yet, from `Network`'s arguments as the file states them."""
        settings = stated | {key: value for key, value in vars(self).items() if value is not None}
        for key, example in _EXAMPLES.items():
            if key not in settings:
                raise InputError(
                    f"the file gives no {key}. Give --{key}, or state it in the file "
                    f'(in JSON, "{key}": {example}).'
                )
        return Network(**settings)

    def check_terminals(self, network: Network, stated: dict[str, Any]) -> None:
        """Refuse a mistyped terminal, which would otherwise be a new node and give the value 0."""
        if self.source is None and self.sink is None:
            return
        table = network._table
        declared = {stated[role] for role in ("source", "sink") if role in stated}
        known = declared | {str(network._names[v]) for v in {*table.tails, *table.heads}}
        for role, name in (("source", self.source), ("sink", self.sink)):
            if name is not None and name not in known:
                remedy = suggestion(name, sorted(known)) or " Name the end of an arc."
                raise InputError(f"there is no node {quoted(name)} to be the {role}.{remedy}")
