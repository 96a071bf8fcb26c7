"""Dynamic trees with Georgescu and Ciurea's six operations, each in amortised O(log n).

These are Sleator and Tarjan's link-cut trees. A tree is divided into paths, each held in a splay
tree with the end nearer the root on the left. The top of a splay tree keeps, as its parent, the
node that its path hangs from. A node stores the value of the tree arc that leaves it.
"""

from .residual import UNLIMITED

_NONE = -1
# So few steps are quicker walked than splayed. A constant keeps the amortised bound.
_SHORT_WALK = range(24)


class Forest:
    """Rooted trees on the nodes 0..size-1, at first each alone."""

    def __init__(self, size: int) -> None:
        self._toward_root = [_NONE] * size  # The tree itself.
        self._left = [_NONE] * size
        self._right = [_NONE] * size
        self._parent = [_NONE] * size
        self._value = [UNLIMITED] * size
        self._least = [UNLIMITED] * size  # Over the node's splay subtree.
        self._pending = [0] * size  # Added to the node already, and owed to its splay children.
        self._changed = [0] * size  # Since the link. An unlimited value cannot tell.

    def root(self, node: int) -> int:
        """ROOT: return the root of the node's tree."""
        toward_root = self._toward_root
        for _ in _SHORT_WALK:
            if toward_root[node] == _NONE:
                return node
            node = toward_root[node]
        self._expose(node)
        left = self._left
        while left[node] != _NONE:
            node = left[node]
        self._splay(node)
        return node

    def value(self, node: int) -> int:
        """VALUE: return the value of the arc that leaves the node, or `UNLIMITED` at a root."""
        self._splay(node)
        return self._value[node]

    def least_ancestor(self, node: int) -> int:
        """ANCES: return the ancestor of least value, and of several the one nearest the root."""
        self._expose(node)
        least = self._least[node]
        while True:
            self._hand_down(node)
            left = self._left[node]
            if left != _NONE and self._least[left] == least:
                node = left
            elif self._value[node] == least:
                self._splay(node)
                return node
            else:
                node = self._right[node]

    def change(self, node: int, amount: int) -> None:
        """CHANGE: add the amount to every arc from the node to its root."""
        self._expose(node)
        self._add(node, amount)

    def link(self, root: int, parent: int, value: int) -> None:
        """LINK: hang a root from a node of another tree, by an arc with this value."""
        splay_parent, top = self._parent, parent
        # The new weight falls on the account of all above the parent, so those must be few.
        for _ in _SHORT_WALK:
            if (top := splay_parent[top]) == _NONE:
                break
        else:
            self._expose(parent)
        if splay_parent[root] != _NONE or self._pending[root]:
            self._splay(root)
        self._right[root] = _NONE
        self._value[root] = self._least[root] = value
        self._changed[root] = 0
        splay_parent[root] = self._toward_root[root] = parent

    def delete(self, node: int) -> int:
        """DELETE: remove the arc that leaves the node. Return all that CHANGE added to it."""
        self._splay(node)
        parent, left = self._parent, self._left
        if left[node] != _NONE:
            parent[left[node]] = parent[node]
        parent[node] = left[node] = self._right[node] = self._toward_root[node] = _NONE
        self._value[node] = self._least[node] = UNLIMITED
        return self._changed[node]

    def _expose(self, node: int) -> None:
        """Make the path from the root to the node one splay tree, with the node on top."""
        below, top = _NONE, node
        while top != _NONE:
            self._splay(top)
            if self._right[top] != below:
                self._right[top] = below
                self._refresh(top)
            below, top = top, self._parent[top]
        if below != node:
            self._splay(node)

    def _splay(self, node: int) -> None:
        left, right, parent, pending = self._left, self._right, self._parent, self._pending
        above = parent[node]
        if above == _NONE or (left[above] != node and right[above] != node):  # The usual case.
            if pending[node]:
                self._hand_down(node)
            return
        chain, top = [node], node
        while (above := parent[top]) != _NONE and (left[above] == top or right[above] == top):
            chain.append(top := above)
        for ancestor in reversed(chain):
            if pending[ancestor]:
                self._hand_down(ancestor)
        for step in range(2, len(chain), 2):
            above, beyond = chain[step - 1], chain[step]
            in_line = (left[beyond] == above) == (left[above] == node)
            self._rotate(above if in_line else node)
            self._rotate(node)
        if len(chain) % 2 == 0:
            self._rotate(node)

    def _rotate(self, node: int) -> None:
        """Lift the node above its splay parent."""
        left, right, parent = self._left, self._right, self._parent
        above = parent[node]
        beyond = parent[node] = parent[above]
        if beyond != _NONE:
            if left[beyond] == above:
                left[beyond] = node
            elif right[beyond] == above:
                right[beyond] = node
        near, far = (left, right) if left[above] == node else (right, left)
        moved = near[above] = far[node]
        if moved != _NONE:
            parent[moved] = above
        far[node], parent[above] = above, node
        self._least[node] = self._least[above]
        self._refresh(above)

    def _refresh(self, node: int) -> None:
        value, least = self._value[node], self._least
        left, right = self._left[node], self._right[node]
        if left != _NONE and least[left] < value:
            value = least[left]
        least[node] = least[right] if right != _NONE and least[right] < value else value

    def _hand_down(self, node: int) -> None:
        amount, self._pending[node] = self._pending[node], 0
        for child in (self._left[node], self._right[node]):
            if child != _NONE:
                self._add(child, amount)

    def _add(self, node: int, amount: int) -> None:
        self._value[node] += amount
        self._least[node] += amount
        self._pending[node] += amount
        self._changed[node] += amount
