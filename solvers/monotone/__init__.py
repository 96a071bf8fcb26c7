"""Monotone networks, whose minimum cuts are nested: one level for each node gives them all."""
