"""The solvers under test: programs, Python functions in a worker, and the ready adapters."""
