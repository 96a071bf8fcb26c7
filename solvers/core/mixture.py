"""A warm start: the mixture of the flows on both sides of a λ, with short numbers.

Bounds are affine, so the mixture is feasible. But its denominator would grow with each step of the
search, and it differs from both neighbours wherever they differ. So it is shifted round cycles of
the arcs that it leaves fractional, each time until one arc is as in a neighbour. What is left has
no cycle, so conservation makes it whole. The value moves by less than one unit.
"""

from typing import cast

from .entries import ON_LOWER, ON_UPPER, Amounts, Entries, differing
from .residual import Residual
from .solution import Optimum
from .static import SINK, SOURCE, StaticNetwork, proportions, weighed


def mixture(
    network: StaticNetwork, w: int, x: int, first: Optimum, last: Optimum
) -> tuple[Amounts, int]:
    """Return a feasible flow at the weights (w, x) between two optima, and its value.

    An arc that is left out keeps the entry that it has in both.
    """
    left, right = (cast(Entries, end.flow.amounts) for end in (first, last))
    w_left, w_right = left.weights[0], right.weights[0]
    values = weighed(first.line, *left.weights), weighed(last.line, *right.weights)
    of_left, of_right, unit = proportions(first.flow, last.flow, w, x)

    arcs = differing(left.by_arc, right.by_arc)
    if w_left == w_right > 1:  # Only then can both have one fraction, which need not suit w.
        arcs = [*{*arcs, *(a for a, entry in enumerate(left.by_arc) if type(entry) is tuple)}]
    lower, upper = network.bounds_on(arcs, w, x)
    before, after = left.on(arcs), right.on(arcs)
    mixed = [of_left * a + of_right * b for a, b in zip(before, after, strict=True)]
    amounts = [amount // unit for amount in mixed]
    value, value_over = divmod(int(of_left * values[0] + of_right * values[1]), unit)
    fractional = [i for i, amount in enumerate(mixed) if amount % unit]
    if not fractional:
        return Amounts(arcs, amounts, lower, upper), value

    rise, fall = [], []
    for i in fractional:
        # The whole amounts that enclose both neighbours', or the bound that one of them is on.
        a, b = left.by_arc[arcs[i]], right.by_arc[arcs[i]]
        if w_left and w_right:
            low = w * min(before[i] // w_left, after[i] // w_right)
            high = -w * min(-before[i] // w_left, -after[i] // w_right)
        else:
            low, high = amounts[i], amounts[i] + 1
        if a is ON_LOWER or b is ON_LOWER or low < lower[i]:
            low = lower[i]
        if a is ON_UPPER or b is ON_UPPER or high > upper[i]:
            high = upper[i]
        amounts[i] = low
        rise.append(high * unit - mixed[i])
        fall.append(mixed[i] - low * unit)
    nodes, tails, heads = network.part([arcs[i] for i in fractional])
    room = Residual(  # The last arc carries the value, and so keeps it.
        len(nodes),
        [*tails, SINK],
        [*heads, SOURCE],
        [*rise, value_over and unit - value_over],
        [*fall, value_over],
    )
    _shift_round_cycles(room)
    *above, value_above = room.capacity[1::2]
    for i, more in zip(fractional, above, strict=True):
        amounts[i] += more // unit
    return Amounts(arcs, amounts, lower, upper), value + value_above // unit


def _shift_round_cycles(room: Residual) -> None:
    """Saturate cycles of arcs that are open both ways, until none is left. This uses up `out`."""
    out, head, capacity = room.out, room.head, room.capacity
    untried = [True] * (len(head) // 2)
    untried[-1] = bool(capacity[-1])
    depth = [-1] * room.node_count  # Where a node is on the walk.
    walk: list[int] = []
    for root in range(room.node_count):
        node, depth[root] = root, 0
        while True:
            edges = out[node]
            while edges:
                if untried[(edge := edges.pop()) >> 1]:
                    break
            else:
                depth[node] = -1
                if not walk:
                    break
                node = head[walk.pop() ^ 1]
                continue
            untried[edge >> 1] = False
            walk.append(edge)
            node = head[edge]
            if (start := depth[node]) < 0:
                depth[node] = len(walk)
                continue
            cycle = walk[start:]
            held = [capacity[edge] for edge in cycle]
            spent = held.index(amount := min(held))
            room.push(cycle, amount)
            node = head[cycle[spent] ^ 1]
            for edge in cycle[spent + 1 :]:  # Go back to the first edge that is used up.
                tail = head[edge ^ 1]
                depth[tail] = -1
                if capacity[edge]:
                    untried[edge >> 1] = True
                    out[tail].append(edge)
                    out[head[edge]].append(edge ^ 1)
            del walk[start + spent :]
