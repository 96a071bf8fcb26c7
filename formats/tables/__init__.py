"""The one way in which tables are read and written, whatever they hold."""

from .layout import Roles, Spelling, folded, records, survives
from .numbers import Numbers
from .table import NoHeaderError, Table
from .times import Times, clock_seconds, duration, unit_in
from .writing import csv_text

__all__ = [
    "NoHeaderError", "Numbers", "Roles", "Spelling", "Table", "Times", "clock_seconds", "csv_text",
    "duration", "folded", "records", "survives", "unit_in",
]  # fmt: skip
