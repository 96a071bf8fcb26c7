"""A flow taken apart into cycles, and paths from the nodes that send to those that take."""

from typing import NamedTuple

from ...model import limits
from ..core.budget import check_time
from ..core.optimum import OptimalFlow, Steps
from ..core.static import SINK, SOURCE, net_outflow


class Walks(NamedTuple):
    """Each walk's steps, and its amount. The step i is along link i, and ~i is against it."""

    steps: list[tuple[int, ...]]
    amounts: list[int]


def taken_apart(optimum: OptimalFlow, size: int | None) -> tuple[Walks, Walks]:
    """Return the paths and the cycles. Each uses up an arc, a supply or a demand.

    `size` goes from the source to the sink. With none, the source is the world outside.
    """
    count, tails, heads, amounts = optimum.node_count, optimum.tails, optimum.heads, optimum.amounts
    if size is None:  # Paths start and end where the world outside joins.
        rows = zip(amounts, tails, heads, strict=True)
        amounts = [x if tail != SOURCE != head else 0 for x, tail, head in rows]
        surplus = dict(enumerate(net_outflow(count, tails, heads, amounts)))
    else:
        surplus = {SOURCE: size, SINK: -size}
    steps, cycles = Steps(optimum, amounts), Walks([], [])
    if not optimum.acyclic:
        for cycle, amount in steps.take_cycles():
            cycles.steps.append(tuple(cycle))
            cycles.amounts.append(amount)
    paths = _paths(steps, surplus)
    if steps.has_negative:
        signed = [~link if amount < 0 else link for link, amount in enumerate(amounts)]
        for walks in (paths.steps, cycles.steps):
            walks[:] = [tuple([signed[link] for link in links]) for links in walks]
    return paths, cycles


def _paths(steps: Steps, surplus: dict[int, int]) -> Walks:
    """Send all that there is. What a step cannot hold waits, and goes on from there later.

    So paths share the work on their common beginning. The steps have no cycle.
    """
    first, following, ends, left = steps.first, steps.following, steps.ends, steps.left
    waiting = [(node, amount, 0) for node, amount in reversed(surplus.items()) if amount > 0]
    wanted = {node: -amount for node, amount in surplus.items() if amount < 0}
    beyond = {node: first[node] for node in wanted}
    for node in wanted:  # Nothing goes on from a node until it has all that it wants.
        first[node] = -1
    walks, amounts = paths = Walks([], [])
    walk: list[int] = []
    counted = taken = 0
    while waiting:
        if not len(walks) % 64:
            check_time()
            counted, taken = len(walks), taken + sum(map(len, walks[counted:]))
            limits.PATH_STEPS.check(taken)
        node, amount, depth = waiting.pop()
        del walk[depth:]
        while (link := first[node]) >= 0:
            held = left[link]
            if held > amount:
                left[link] = held - amount
            else:
                first[node] = following[link]
                if held < amount:
                    if not held:  # Cycles took it all.
                        continue
                    waiting.append((node, amount - held, len(walk)))
                    amount = held
            walk.append(link)
            node = ends[link]
        # A flow that is not conserved ends where nothing is wanted, and is rejected later.
        room = wanted[node] = wanted.get(node, 0) - amount
        if room <= 0 and node in beyond:
            first[node] = beyond.pop(node)
            if room:
                waiting.append((node, -room, len(walk)))
                amount += room
        walks.append(tuple(walk))
        amounts.append(amount)
    return paths
