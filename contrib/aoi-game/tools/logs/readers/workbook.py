# SPDX-License-Identifier: GPL-2.0-only
"""Prints a workbook's sheets as CSV, each after a form feed and its name. It is built into the program."""

import csv
import importlib
import re
import sys
from datetime import timedelta
from typing import Any

LEAST_DATE = 10_000  # in days; a smaller time is a time of day or a duration


def counts_days(number_format: str) -> bool:
    """Whether it is the format of a date or a time, and not that of a number with a unit, such as 0.00 s."""
    codes = re.sub(r'"[^"]*"|[\\_*].|\[(?![hms]+\])[^]]*\]', "", number_format.lower()).split(";")[0]
    codes = re.sub(r"(?<=s)\]?[.,]?0+|0*:0+(\.0+)?", "", codes)  # the zeros that a time may have
    return bool(re.search("[ydhms]", codes)) and not re.search("[0#?]|general", codes)


def spell(cell: Any, book: Any) -> object:
    """The stored value. A format decides only whether a number counts days."""
    if type(cell.value) not in (int, float) or not counts_days(cell.number_format or ""):
        return cell.value
    if cell.value < LEAST_DATE:
        return f"{cell.value * 86400:.6f}s"
    return (book.epoch + timedelta(days=cell.value)).isoformat()


try:
    openpyxl = importlib.import_module("openpyxl")
except ImportError:
    sys.exit(127)
workbook = openpyxl.load_workbook(open(sys.argv[1], "rb"), read_only=True, data_only=True)
workbook._date_formats = set()  # or it would round times to milliseconds
for sheet in workbook.worksheets:
    print("\f" + sheet.title)
    sheet.reset_dimensions()  # some writers state too few rows
    rows = [[spell(cell, workbook) for cell in row] for row in sheet.iter_rows()]
    width = max(map(len, rows), default=0)
    csv.writer(sys.stdout, lineterminator="\n").writerows(row + [None] * (width - len(row)) for row in rows)
