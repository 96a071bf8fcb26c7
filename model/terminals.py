"""Several sources or sinks, as one new node with an infinite arc to and from each of them."""

from collections.abc import Hashable, Iterable

from .errors import InputError, printable, quoted, suggestion
from .network import Network, columns_of
from .reading import assume


class Terminals:
    """The sources and the sinks that a user names: each is one node, or a list or set of them."""

    def __init__(self, source: object, sink: object) -> None:
        self.sources, self.sinks = members(source), members(sink)
        if not self.sources or not self.sinks:
            raise InputError("a list of sources or sinks is empty. Name at least one node.")
        if both := {*map(str, self.sources)} & {*map(str, self.sinks)}:
            raise InputError(f"{quoted(min(both))} is both source and sink. Name different nodes.")
        self.source, self.sink = _hub(self.sources, "sources"), _hub(self.sinks, "sinks")

    def check_among(self, known: Iterable[str], *roles: str) -> None:
        """Refuse a mistyped terminal, which would otherwise be a new node and give the value 0."""
        names = set(known)
        for role in roles:
            for name in map(str, self.sources if role == "source" else self.sinks):
                if name not in names:
                    remedy = suggestion(name, sorted(names)) or " Name the end of an arc."
                    if "," in name:
                        remedy = f" For several, give --{role} once for each."
                    raise InputError(f"there is no node {quoted(name)} to be the {role}.{remedy}")

    def join(self, network: Network) -> None:
        """Add the arcs, after the user's own. Going both ways, they free each node's balance."""
        table = columns_of(network)
        for number, nodes in enumerate((self.sources, self.sinks)):
            if len(nodes) > 1:
                hub = network.nodes[number]
                if number in table.tails or number in table.heads:
                    raise InputError(f"{quoted(hub)} is our name for several nodes. Rename yours.")
                for node in nodes:
                    network.add_arc(hub, node)
                    network.add_arc(node, hub)
        doubt_terminals(network)


def doubt_terminals(network: Network) -> None:
    table = columns_of(network)
    if network.objective == "min-cost":
        return
    for number, role in enumerate(("source", "sink")):
        usual, other = (table.heads, table.tails) if number else (table.tails, table.heads)
        if number not in usual and number not in other:
            name = printable(table.names[number])
            assume(f"The {role} {name} is taken as a node that no arc touches. Is it misspelt?")
    if 0 not in table.tails and 1 not in table.heads and 0 in table.heads and 1 in table.tails:
        assume("Arcs are taken as written, though they only enter the source and leave the sink.")


def members(given: object) -> list[Hashable]:
    if isinstance(given, set):
        return sorted(given, key=str)
    return list({str(v): v for v in given}.values()) if isinstance(given, list) else [given]


def _hub(nodes: list[Hashable], plural: str) -> Hashable:
    if len(nodes) == 1:
        return nodes[0]
    return "{" + (", ".join(map(str, nodes)) if len(nodes) < 6 else f"{len(nodes)} {plural}") + "}"


def joining_node(network: Network, number: int) -> list[str]:
    """Return the source, 0, or the sink, 1, if it is only our name for several of the user's."""
    table = columns_of(network)
    arcs = zip(table.tails, table.heads, strict=True)
    nodes, name = [table.names[head] for tail, head in arcs if tail == number], table.names[number]
    return [str(name)] * (len(nodes) > 1 and _hub(nodes, ("sources", "sinks")[number]) == name)
