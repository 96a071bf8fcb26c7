"""The ways in which programs state their results."""

import re
from collections.abc import Callable
from typing import NamedTuple, TypeAlias

from ....formats import Reply, read_reply, reply_from
from ....model import InputError, Network, columns_of, printable, quoted, to_number

_STATUSES = ("infeasible", "unbounded")


class Output(NamedTuple):
    """`file` is what a program wrote to {out}, or `None` if its command has none."""

    file: str | None
    out: str
    error: str

    @property
    def reply(self) -> str:
        return self.out if self.file is None else self.file


Reader: TypeAlias = Callable[[Output, Network], Reply]


def indented(output: str) -> str:
    """Return the start of what a program wrote, as harmless text."""
    return "\n".join(f"  {line and printable(line)}" for line in output.rstrip().split("\n")[:20])


def usual(output: Output, network: Network) -> Reply:
    try:
        return read_reply(output.reply, network.objective, columns_of(network).numbers)
    except InputError as error:
        if columns_of(network).has_range or output.reply.lstrip().startswith("{"):
            raise
        raise InputError(f"{error} Or give --value-pattern to read another form.") from None


class ValuePattern:
    """The first group is the value, unless a group with the name of a status takes part."""

    def __init__(self, pattern: str) -> None:
        try:
            self._pattern = re.compile(pattern, re.MULTILINE)
        except (re.error, OverflowError, RecursionError) as error:
            raise InputError(f"--value-pattern: {error}. Give a regular expression.") from None
        statuses = {self._pattern.groupindex.get(name) for name in _STATUSES}
        groups = [group for group in range(1, self._pattern.groups + 1) if group not in statuses]
        if not groups:
            raise InputError(
                r"--value-pattern has no group. Put the value in brackets, as in 'flow: (\S+)'."
            )
        self._group = groups[0]

    def __call__(self, output: Output, network: Network) -> Reply:
        """Take the last match, since a program may report its progress in the same words."""
        for stream in filter(None, output):
            for match in reversed([*self._pattern.finditer(stream)]):
                named = [name for name in _STATUSES if match.groupdict().get(name) is not None]
                if said := named[0] if named else match[self._group]:
                    return reply_from(said.strip(), network.objective)
        raise InputError(
            "--value-pattern matches nothing in it. If it says that there is no optimum, add a "
            "group for those words, as in |(?P<infeasible>no solution)."
        )


def glpk(output: Output, network: Network) -> Reply:
    """Read the basic solution that `glpsol -w` writes. Without an optimum it holds no status."""
    if re.search("HAS NO (PRIMAL )?FEASIBLE SOLUTION", output.out):
        return Reply("infeasible")
    lines = [line.split() for line in output.reply.split("\n")]
    heading = [words[4:] for words in lines if words[:2] == ["s", "bas"]]
    if not heading or heading[0][:2] != ["f", "f"]:
        raise InputError("it holds no optimal solution.")
    rows, columns = ([words for words in lines if words[:1] == [kind]] for kind in "ij")
    # GLPK numbers the columns by tail, and a tail's arcs from the last to the first.
    tails = [int(str(arc.tail)) for arc in network.arcs()]
    order = sorted(range(len(tails)), key=lambda arc: (tails[arc], -arc))
    if len(columns) != len(order):
        raise InputError("it has not one column for each arc.")
    flow = [words[3] for _, words in sorted(zip(order, columns, strict=True))]
    reply = {"value": heading[0][2], "flow": flow}
    if network.objective == "min-cost":
        nodes = set(map(str, network.nodes))
        prices = {words[1]: -to_number(words[4]) for words in rows if words[1] in nodes}
        return reply_from(reply | {"potentials": prices}, network.objective)
    return reply_from(reply, network.objective)


def pseudoflow(output: Output, network: Network) -> Reply:
    """Read the upper ends of the intervals as `hpf` lists them, or else a reply of ours."""
    if (line := re.search(r"(?m)^l (.*)", output.reply)) is None:
        return usual(output, network)
    if not (ends := line[1].split()):
        raise InputError(f"{quoted(line[0])} lists no interval.")
    low, high = network.lambda_range
    return reply_from({"breakpoints": [end for end in ends if low < to_number(end) < high]})
