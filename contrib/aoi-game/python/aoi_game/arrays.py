# SPDX-License-Identifier: GPL-2.0-only
"""Age from arrays. They go to analyze as a table, so that the figures and the warnings are its own."""

from __future__ import annotations

import os
import tempfile
import warnings
from collections import Counter
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path
from typing import Any

import numpy as np
import numpy.typing as npt

from ._core import InputError, write_samples
from .commands import Record, call, spell


def _has_zone(column: object) -> bool:
    """Whether a column of pandas, pyarrow or polars has a time zone, which numpy drops."""
    kind = getattr(column, "dtype", getattr(column, "type", None))
    for wrapped in ("categories", "dtype", "pyarrow_dtype", "value_type"):
        kind = getattr(kind, wrapped, kind)
    return any(getattr(kind, name, None) is not None for name in ("tz", "time_zone"))


def _read_times(name: str, column: Any) -> npt.NDArray[Any]:
    """The times in nanoseconds of datetime64 or timedelta64, or in seconds. A masked one becomes NaT or NaN."""
    # pandas' values have dates with a zone in UTC. pyarrow's, which has no dtype, are something else.
    times = np.asarray(getattr(column, "values", column) if hasattr(column, "dtype") else column)
    if times.ndim != 1:
        raise InputError(f"{name}: give a flat array, not one of the shape {times.shape}")
    if times.dtype.kind == "O" and _has_zone(column):
        times = np.array([getattr(date, "asm8", None) for date in times], "M8")  # pandas' Timestamps, in UTC
    if times.dtype.kind not in "iufmM":
        raise InputError(f"{name}: give seconds or datetime64, not {times.dtype}; pandas.to_datetime converts text")
    if isinstance(column, np.ma.MaskedArray):
        times = np.where(column.mask, np.array("NaT", times.dtype) if times.dtype.kind in "mM" else np.nan, times)
    if times.dtype.kind in "iuf":
        return np.ascontiguousarray(times, np.int64 if times.dtype.kind == "i" else np.float64)
    with suppress(OverflowError):  # numpy 2.5 raises it, where older ones wrap around
        exact = np.ascontiguousarray(times, f"{times.dtype.kind}8[ns]")
        if np.array_equal(exact.astype(times.dtype, copy=False).view(np.int64), times.view(np.int64)):
            return exact
    raise InputError(f"{name}: these times do not fit nanoseconds since 1970")


def _check_clocks(kinds: list[str], zones: list[bool]) -> None:
    """Dates without a zone may be hours from the other column's times. `kinds` are numpy's."""
    if any(zones) and not all(zones) and set(kinds) <= set("mM"):
        raise InputError("only one of generated and received has a time zone; give the other its own, as with "
                         "tz_localize, or give clockOffset, for which the one with a zone counts as UTC")
    if not any(zones) and kinds.count("M") == 1:
        warnings.warn("the dates have no zone, and are compared with the other times as UTC; if they are not, "
                      "give them their zone, or give clockOffset", stacklevel=3)


def _number_sources(source: Any) -> tuple[list[str], npt.NDArray[np.int64]]:
    """The names, and each row's place among them."""
    if isinstance(source, (str, bytes)) or getattr(source, "ndim", 1) != 1:
        raise InputError("source: give a name for each sample, or nothing")
    # pyarrow's items would hide their nulls, and numpy's are slow.
    items = list(getattr(source, "to_pylist", getattr(source, "tolist", lambda: source))())
    try:
        places = {item: place for place, item in enumerate(dict.fromkeys(items))}
    except TypeError as error:
        raise InputError(f"source: each must be a name or a number; {error}") from None
    if any(item is None or (str(item) in ("nan", "<NA>", "NaT") and not isinstance(item, str)) for item in places):
        raise InputError("source: some rows have none; drop them, or give them a name")
    uses = Counter(map(str, places))
    alike = {item: f"{item} ({type(item).__name__})" for item in places if uses[str(item)] > 1}
    names = [alike.get(item, str(item)) for item in places]
    if len(set(names)) < len(names):
        raise InputError("source: some differ, but have the same name; give each a name of its own")
    if alike:
        warnings.warn(f"source: {', '.join(list(alike.values())[:4])} count as different sources; "
                      "if they are the same, convert all to text", stacklevel=3)
    return names, np.fromiter(map(places.__getitem__, items), np.int64, len(items))


def age(generated: npt.ArrayLike, received: npt.ArrayLike, source: Iterable[object] | None = None,
        **settings: object) -> Record:
    """The age of each source, from when its samples were made and received. Returns the summary of analyze.

    Times are seconds, datetime64 or timedelta64. NaN, NaT or a mask on the reception marks a lost sample. Without
    `source`, all samples come from one. Other settings are those of analyze, such as threshold="0.5s".
    """
    starts, ends = _read_times("generated", generated), _read_times("received", received)
    if settings.get("clockOffset") is None:
        _check_clocks([starts.dtype.kind, ends.dtype.kind], [_has_zone(generated), _has_zone(received)])
    (start_unit, starts), (end_unit, ends) = (("ns", times.view(np.int64)) if times.dtype.kind in "mM" else ("s", times)
                                              for times in (starts, ends))
    names, sources = (["source"], np.zeros(len(starts), np.int64)) if source is None else _number_sources(source)
    if not len(starts) == len(ends) == len(sources):
        raise InputError(f"the lengths differ: {len(starts)} generated, {len(ends)} received, {len(sources)} sources")
    if settings.get("out") is not None:
        settings["out"] = os.path.abspath(spell("out", settings["out"]))
    with tempfile.TemporaryDirectory() as folder:
        with Path(folder, "arrays").open("wb") as table:
            table.write(f"source,generated_{start_unit},received_{end_unit}\n".encode())
            write_samples(table.write, names, sources, starts, ends)
        return call(["analyze", "arrays"], settings, folder)
