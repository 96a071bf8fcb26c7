"""One algorithm a file, and the registry that names them."""

from .classic.work import DEFAULT_WORK_LIMIT
from .registry import ALGORITHMS, FIVE, check_name, solve

__all__ = ["ALGORITHMS", "DEFAULT_WORK_LIMIT", "FIVE", "check_name", "solve"]
