"""The spanning trees of a basis of the network simplex method.

As in a residual network, arc i is the edge 2i from its tail to its head and the edge 2i + 1 back.
"""

from collections.abc import Sequence


class Trees:
    """`up[v]` is the edge from v to its parent, and -1 at a root. At first each node is a root."""

    def __init__(self, head: Sequence[int], node_count: int) -> None:
        self._head = head
        self.up, self.parent = [-1] * node_count, [-1] * node_count
        self.size = [1] * node_count
        self.children: list[set[int]] = [set() for _ in range(node_count)]

    def ways_up(self, edge: int) -> tuple[list[int], list[int]]:
        """Return the nodes from the tail and from the head up to, but without, where they meet."""
        parent, size, first, second = self.parent, self.size, self._head[edge ^ 1], self._head[edge]
        from_first, from_second = [], []
        while first != second:
            if size[first] < size[second]:
                from_first.append(first)
                first = parent[first]
            else:
                from_second.append(second)
                second = parent[second]
        return from_first, from_second

    def cycle(self, edge: int, down: list[int], back: list[int]) -> list[int]:
        """Return the edge, and the tree edges that lead down to its tail and up from its head."""
        up = self.up
        return [edge, *(up[node] ^ 1 for node in down), *(up[node] for node in back)]

    def below(self, top: int) -> list[int]:
        """Return a subtree's nodes, each after its parent."""
        nodes, children = [top], self.children
        for node in nodes:
            nodes += children[node]
        return nodes

    def smaller_side(self, top: int, root: int) -> tuple[list[int], bool]:
        """Return the subtree and True, or the rest of the root's tree and False."""
        if 2 * self.size[top] <= self.size[root]:
            return self.below(top), True
        siblings = self.children[self.parent[top]]
        siblings.remove(top)
        rest = self.below(root)
        siblings.add(top)
        return rest, False

    def exchange(self, edge: int, near: list[int], far: list[int], top: int) -> None:
        """Cut off the subtree of a node on one of the edge's ways up, and hang it by that edge."""
        if top not in near:
            edge, near, far = edge ^ 1, far, near
        position, size = near.index(top), self.size
        moved = size[top]
        for node in near[position + 1 :]:
            size[node] -= moved
        for node in far:
            size[node] += moved
        self.children[self.parent[top]].remove(top)
        self._hang(edge, near[: position + 1])

    def graft(self, edge: int) -> int:
        """Join the tree of the edge's tail to that of its head, and return the latter's root."""
        stem, ancestors = (self._to_the_root(self._head[end]) for end in (edge ^ 1, edge))
        for node in ancestors:
            self.size[node] += self.size[stem[-1]]
        self._hang(edge, stem)
        return ancestors[-1]

    def uproot(self, top: int) -> None:
        """Make a root's child a root."""
        self.children[self.parent[top]].remove(top)
        self.size[self.parent[top]] -= self.size[top]
        self.up[top] = self.parent[top] = -1

    def _to_the_root(self, node: int) -> list[int]:
        nodes = [node]
        while self.parent[nodes[-1]] >= 0:
            nodes.append(self.parent[nodes[-1]])
        return nodes

    def _hang(self, edge: int, stem: list[int]) -> None:
        """Turn round the stem, which runs from the edge's tail to the top of a loose subtree."""
        up, parent, size, children = self.up, self.parent, self.size, self.children
        above, whole, lost = self._head[edge], size[stem[-1]], 0
        for node in stem:
            children[node].discard(above)
            children[above].add(node)
            edge, up[node] = up[node] ^ 1, edge
            lost, size[node] = size[node], whole - lost
            parent[node], above = above, node
