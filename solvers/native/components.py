"""Connected components, by hooking trees onto each other and then flattening them."""

import numpy as np

from .integers import Array


def components(count: int, tails: Array, heads: Array) -> tuple[Array, int]:
    """Return each node's component, counted from 0, and how many there are."""
    parent = np.arange(count)
    if not len(tails):
        return parent, count
    np.minimum.at(parent, np.maximum(tails, heads), np.minimum(tails, heads))
    roots = np.flatnonzero(parent == np.arange(count))
    while not np.array_equal(parent, above := parent[parent]):
        parent = above
    number = np.empty(count, np.intp)
    number[roots] = np.arange(len(roots))
    tree = number[parent]
    tails, heads = tree[tails], tree[heads]
    between = np.flatnonzero(tails != heads)
    # Within two steps every tree with a neighbour joins another, so this goes O(log n) deep.
    label, found = components(len(roots), tails[between], heads[between])
    return label[tree], found
