"""The residual network, in integers and true infinity."""

from collections.abc import Callable, Iterable, Sequence
from typing import TypeAlias, cast

from .budget import check_time


class _Unlimited(float):
    """Infinity that absorbs integers of any size, where `math.inf` overflows past 10³⁰⁸."""

    def _unchanged(self, other: float) -> "_Unlimited":
        return self

    # Only ever multiplied by a positive scale.
    __add__ = __radd__ = __sub__ = __mul__ = __rmul__ = _unchanged

    def __reduce__(self) -> str:
        return "UNLIMITED"  # So that `is UNLIMITED` survives a copy or a pickle.


UNLIMITED = cast(int, _Unlimited("inf"))


class Residual:
    """Arc i is the pair of edges 2i, from tail to head, and 2i + 1, from head to tail.

    So `edge ^ 1` is an edge's reverse, and parallel and opposite arcs need no special case.
    """

    def __init__(
        self,
        node_count: int,
        tails: Sequence[int],
        heads: Sequence[int],
        forward: Sequence[int],
        backward: Sequence[int],
    ) -> None:
        check_time()
        self.node_count = node_count
        self.head = interleave(heads, tails)
        self.capacity = interleave(forward, backward)
        self.out: list[list[int]] = [[] for _ in range(node_count)]
        for arc, (tail, head) in enumerate(zip(tails, heads, strict=True)):
            if tail != head:
                self.out[tail].append(2 * arc)
                self.out[head].append(2 * arc + 1)

    def push(self, path: Iterable[int], amount: int) -> None:
        check_time()
        capacity = self.capacity
        for edge in path:
            capacity[edge] -= amount
            capacity[edge ^ 1] += amount

    def saturate(self, path: Sequence[int]) -> int:
        """Push the path's residual capacity along it, and return that."""
        amount = min(map(self.capacity.__getitem__, path))
        self.push(path, amount)
        return amount

    def finite_amounts(self, edges: Iterable[int]) -> list[int]:
        """Return the edges' capacities, with none above what could pass between the terminals."""
        amounts = [self.capacity[edge] for edge in edges]
        if not any(amount is UNLIMITED for amount in amounts):
            return amounts
        # Some cut has finite edges only, so this is at least all that can pass.
        enough = sum(amount for amount in self.capacity if amount is not UNLIMITED)
        return [min(amount, enough) for amount in amounts]

    def reach(self, start: int, *, backward: bool = False) -> dict[int, int]:
        """Return the nodes that `start` reaches, or that reach it, in breadth-first order.

        Each maps to the edge that found it, and `start` to -1.
        """
        check_time()
        head, capacity, flip = self.head, self.capacity, int(backward)
        found = {start: -1}
        queue = [start]
        for node in queue:
            for edge in self.out[node]:
                if capacity[edge ^ flip] and head[edge] not in found:
                    found[head[edge]] = edge ^ flip
                    queue.append(head[edge])
        return found

    def path_to(self, node: int, found: dict[int, int]) -> list[int]:
        """Return the edges by which a forward search came to `node`."""
        path = []
        while found[node] >= 0:
            path.append(found[node])
            node = self.head[found[node] ^ 1]
        return path[::-1]

    def distances_to(self, target: int, *, avoiding: int = -1) -> list[int]:
        """Return each node's exact distance to `target`, or `node_count` if there is no path."""
        check_time()
        head, capacity, far = self.head, self.capacity, self.node_count
        distance = [far] * far
        distance[target] = 0
        queue = [target]
        for node in queue:
            step = distance[node] + 1
            for edge in self.out[node]:
                other = head[edge]
                if distance[other] == far and capacity[edge ^ 1] and other != avoiding:
                    distance[other] = step
                    queue.append(other)
        return distance


def interleave(even: Sequence[int], odd: Sequence[int]) -> list[int]:
    both = [0] * (2 * len(even))
    both[0::2], both[1::2] = even, odd
    return both


# A method for one λ: it sends flow from the first node to the second until no path is left.
# No path between them may be unlimited throughout.
Method: TypeAlias = Callable[[Residual, int, int], None]


def route(
    method: Method,
    tails: Sequence[int],
    heads: Sequence[int],
    forward: Sequence[int],
    backward: Sequence[int],
    surplus: Sequence[int],
) -> Residual:
    """Send as much of each node's surplus as possible to the nodes whose surplus is negative.

    In the result, the given arcs keep their places, and a super-source and a super-sink follow the
    given nodes.
    """
    source, sink = len(surplus), len(surplus) + 1
    supplies = {node: amount for node, amount in enumerate(surplus) if amount and amount > 0}
    demands = {node: -amount for node, amount in enumerate(surplus) if amount and amount < 0}
    residual = Residual(
        sink + 1,
        [*tails, *[source] * len(supplies), *demands],
        [*heads, *supplies, *[sink] * len(demands)],
        [*forward, *supplies.values(), *demands.values()],
        [*backward, *[0] * (len(supplies) + len(demands))],
    )
    if supplies and demands:
        method(residual, source, sink)
    return residual
