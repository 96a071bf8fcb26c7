"""An answer in sentences, the same in a terminal and on a page."""

from collections.abc import Sequence

from ..model import (
    Answer,
    Interval,
    Network,
    Reading,
    columns_of,
    counted,
    first_few,
    interval_text,
    proof_of,
    text,
)
from ..model.answer import Level
from .blocks import Table, flow_name, with_decimal, with_short_decimal
from .points import place_words

# Of a longer table or list, only a part is shown unless the user asks for all.
MOST_ROWS = 40
AS_READ = "That is for the input as it was read:"


def headline(network: Network, answer: Answer) -> str:
    if answer.feasible is None:
        return f"Infeasible{_for(network, network.lambda_range)}."
    subject = flow_name(network) + _for(network, answer.bounded or answer.feasible)
    if answer.bounded is None:
        return f"{subject}: unbounded."
    if answer.bounded[0] == answer.bounded[1]:
        worded = with_short_decimal if columns_of(network).has_costs else with_decimal
        size = "" if answer.amount is None else f", for an amount of {worded(answer.amount)}"
        return f"{subject}: {worded(answer.value())}{size}"
    count = len(answer.breakpoints)
    joints = counted(count, "breakpoint") if count else "no breakpoint"
    if 0 < count <= 6:
        joints += f": {', '.join(map(with_decimal, answer.breakpoints))}"
    return f"{subject}, with {joints}"


def explanations(answer: Answer) -> list[str]:
    """Say why a part of the range, or all of it, has no optimum."""
    feasible, bounded = answer.feasible, answer.bounded
    if feasible is None or bounded in (None, feasible):
        return [*answer.reasons]
    rest = f"On the rest of {interval_text(feasible)} there is a flow, but the cost is unbounded."
    return [rest, *answer.reasons]


def confirmation(network: Network) -> str:
    low, high = network.lambda_range
    scope = "" if low == high else f" for every λ in {interval_text(network.lambda_range)}"
    return f"The checker confirms the proof{scope}."


def reading_lines(reading: Reading) -> list[str]:
    return [f"{state.title()}: {sentence}" for state, sentence in reading.entries]


def chain_table(network: Network, answer: Answer, most: int | None) -> Table:
    """The nested cuts, from the least to the greatest. `most` limits the nodes that a row names."""
    proof = proof_of(answer)

    def cells(row: Level) -> tuple[str, str]:
        level, nodes = row[0], row[1]()
        count = most or len(nodes)
        named = first_few([*place_words(network, nodes[:count]), *nodes[count:]], count)
        if isinstance(level, float):
            return "always" if (level < 0) == proof.grows() else "never", named
        return f"for λ {'>' if proof.grows() else '<'} {with_decimal(level)}", named

    return Table(("on the source side", "nodes"), proof.by_level(), cells)


def names_text(names: Sequence[object], full: bool, most: int = MOST_ROWS) -> str:
    return first_few(names, len(names) if full else most)


def _for(network: Network, interval: Interval) -> str:
    if not columns_of(network).has_range:
        return ""
    low, high = interval
    return f" at λ = {text(low)}" if low == high else f" for λ in {interval_text(interval)}"
