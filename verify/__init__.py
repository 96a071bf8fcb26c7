"""The judges: the checker, the LP, and the cross-check that hears them all.

Nothing is imported here, so that loading the checker or the LP loads no solver.
"""
