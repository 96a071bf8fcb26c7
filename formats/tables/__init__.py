"""The one way in which tables are read and written, whatever they hold."""

from .column import Column, akin, report_unused
from .layout import NoHeaderError, Roles, Spelling, commonest_delimiter, folded, records, survives
from .lengths import duration, length_reader, unit_in
from .matrix import read_matrix
from .names import doubt_names, is_missing
from .numbers import Numbers, is_numeric, prices
from .objects import cell_text, table_of
from .opening import opened
from .table import Table
from .times import DAY, Times, clock_seconds, time_text
from .totals import drop_totals
from .writing import csv_text

__all__ = [
    "DAY", "Column", "NoHeaderError", "Numbers", "Roles", "Spelling", "Table", "Times",
    "akin", "cell_text", "clock_seconds", "commonest_delimiter", "csv_text", "doubt_names",
    "drop_totals", "duration", "folded", "is_missing", "is_numeric", "length_reader", "opened",
    "prices", "read_matrix", "records", "report_unused", "survives", "table_of", "time_text",
    "unit_in",
]  # fmt: skip
