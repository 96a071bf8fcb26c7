"""The one way in which tables are read and written, whatever they hold."""

from .layout import Roles, Spelling, commonest_delimiter, folded, records, survives
from .lengths import duration, length_reader, unit_in
from .names import name_doubts
from .numbers import Numbers, is_numeric
from .table import NoHeaderError, Table
from .times import DAY, Times, clock_seconds, time_text
from .writing import csv_text

__all__ = [
    "DAY", "NoHeaderError", "Numbers", "Roles", "Spelling", "Table", "Times", "clock_seconds",
    "commonest_delimiter", "csv_text", "duration", "folded", "is_numeric", "length_reader",
    "name_doubts", "records", "survives", "time_text", "unit_in",
]  # fmt: skip
