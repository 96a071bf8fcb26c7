"""One algorithm a file, and the registry that names them."""

from .registry import ALGORITHMS, check_name, solve

__all__ = ["ALGORITHMS", "check_name", "solve"]
