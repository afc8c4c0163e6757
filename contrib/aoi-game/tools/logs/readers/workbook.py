# SPDX-License-Identifier: GPL-2.0-only
"""Prints a workbook's sheets as CSV, each after a form feed and its name. It is built into the program.

The arguments are the file, and the text for a formula that has no stored value.
"""

import csv
import importlib
import os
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


def open_book(with_formulas: bool) -> Any:
    book = openpyxl.load_workbook(open(sys.argv[1], "rb"), read_only=True, data_only=not with_formulas)
    book._date_formats = set()  # or it would round times to milliseconds
    for each in book.worksheets:
        each.reset_dimensions()  # some writers state too few rows
    return book


def read_rows(sheet: Any, book: Any) -> Any:
    rows = []
    blanks = set()  # cells that are in the file, but have no value, not even an empty text
    for row in sheet.iter_rows():
        rows.append([spell(cell, book) for cell in row])
        blanks |= {(len(rows) - 1, column) for column, cell in enumerate(row)
                   if cell.value is None and cell.data_type == "n" and hasattr(cell, "row")}
    # openpyxl gives either values or formulas, so this takes a second reading.
    for line, row in enumerate(open_book(True)[sheet.title].iter_rows() if blanks else []):
        for column, cell in enumerate(row):
            if cell.data_type == "f" and (line, column) in blanks:
                rows[line][column] = sys.argv[2]
    return rows


# Python was told to ignore PYTHONPATH, whose empty or relative entries lead into the current folder.
sys.path += [folder for folder in os.environ.get("PYTHONPATH", "").split(os.pathsep) if os.path.isabs(folder)]
try:
    openpyxl = importlib.import_module("openpyxl")
except Exception:  # an old one fails beside a new numpy, and another Python may do better
    sys.exit(127)
workbook = open_book(False)
for sheet in workbook.worksheets:
    print("\f" + sheet.title)
    rows = read_rows(sheet, workbook)
    width = max(map(len, rows), default=0)
    csv.writer(sys.stdout, lineterminator="\n").writerows(row + [None] * (width - len(row)) for row in rows)
