# SPDX-License-Identifier: GPL-2.0-only
"""The program's commands as functions. Each takes its flags as keywords, and writes files only if it is given out."""

from __future__ import annotations

import json
import os
import subprocess
import sys
import tempfile
import warnings
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

import numpy as np

from ._core import InputError

Record = dict[str, Any]
PACKAGE = Path(__file__).resolve().parent
BAD_INPUT = 2  # the program's exit status
SCRIPT_FLAGS = {"script", "out", "report", "pdf", "runs", "jobs", "shard", "RngRun", "RngSeed"}


def spell(name: str, value: object) -> str:
    """A setting as the command line would have it."""
    if isinstance(value, (bool, np.bool_)):
        return str(value).lower()
    if isinstance(value, os.PathLike):
        return os.fsdecode(value)
    if isinstance(value, (str, int, float, np.integer, np.floating)):
        return str(value)
    if isinstance(value, Iterable) and not isinstance(value, (Mapping, bytes)):
        items = [spell(name, item) for item in value]
        if not items:
            raise InputError(f"{name}: the list is empty")
        return ",".join(items)
    raise InputError(f"{name}: {value!r} is neither text nor a number")


def spell_argument(name: str, value: object, is_swept: bool) -> str:
    """One of a script's own. The items of a list stay as they are, whatever signs they hold."""
    if is_swept and isinstance(value, Iterable) and not isinstance(value, (str, bytes, Mapping)):
        value = [spell(name, item).replace(",", r"\,").replace(":", r"\:") for item in value]
    return f"--{name}={spell(name, value)}"


def call(command: list[str], settings: Mapping[str, object], folder: str | None = None) -> Record:
    """What the program prints with --json, in this working folder. Its warnings go to whoever called the caller."""
    given = {name: value for name, value in settings.items() if value is not None}
    own: list[str] = []
    if "script" in given:
        arguments = given.pop("arguments", {})
        if not isinstance(arguments, Mapping):
            raise InputError("arguments: give a dict of the script's arguments")
        arguments = {**{name: given.pop(name) for name in list(given) if name not in SCRIPT_FLAGS}, **arguments}
        own = ["--", *(spell_argument(name, value, command[0] == "sweep") for name, value in arguments.items())]
    flags = {name: spell(name, value) for name, value in given.items()}
    is_kept = "out" in flags
    for name in {"trace", "report", "pdf", "samples", "shard"} & flags.keys():
        if not is_kept and flags[name] not in ("false", "none"):
            raise InputError(f"{name}: give out too, the folder for the files")
    environment = dict(os.environ)
    if command[0] == "analyze" and sys.executable:  # a notebook's Python may have openpyxl, and not be on the PATH
        environment["PATH"] = os.pathsep.join([os.path.dirname(sys.executable), *os.get_exec_path()])
    with tempfile.TemporaryDirectory() as scratch:
        if not is_kept:
            flags |= {"out": scratch, **({} if command[0] == "solve" else {"report": "false"})}
            flags |= {"trace": "none"} if command[0] == "run" and not own else {}
        words = [f"--{name}={text}" for name, text in {**flags, "json": "true"}.items()] + own
        done = subprocess.run([PACKAGE / (PACKAGE / "program_path").read_text(), *command, *words], cwd=folder,
                              env=environment, stdin=subprocess.DEVNULL, capture_output=True, encoding="utf-8",
                              errors="replace")
    if done.returncode != 0:
        lines = [line.removeprefix("aoi-game: ") for line in done.stderr.splitlines()]
        message = "\n".join(line for line in lines if not line.startswith("warning: "))
        raise (InputError if done.returncode == BAD_INPUT else RuntimeError)(message or f"status {done.returncode}")
    result: Record = json.loads(done.stdout)
    printed = [line.partition("warning: ")[2] for line in done.stderr.splitlines() if line.startswith("aoi-game: warn")]
    for warning in dict.fromkeys([*result.get("warnings", []), *printed]):
        warnings.warn(warning, stacklevel=3)
    if not is_kept:
        result.pop("folder", None)
    return result


def run(**settings: object) -> Record:
    """Simulate once. Returns summary.json, whose "nodes" has a row for each node."""
    return call(["run"], settings)


def sweep(**settings: object) -> list[Record]:
    """Run every combination of the lists and ranges. Returns the rows of sweep.csv.

    With script, the keywords that the command does not have go to that script, and so does the dict arguments.
    """
    return list(call(["sweep"], settings)["points"])


def compare(**settings: object) -> Record:
    """Compare MACs. Returns their "ranking", and the rows of sweep.csv as "points"."""
    return call(["compare"], settings)


def deviate(**settings: object) -> Record:
    """Measure what a selfish node gains. "macs" has a row for each MAC."""
    return call(["deviate"], settings)


def solve(**settings: object) -> Record:
    """Find the equilibria. Returns solution.json, whose "nodes" has a row for each node."""
    return call(["solve"], settings)


def analyze(file: str | os.PathLike[str], **settings: object) -> Record:
    """Compute age from a log. Returns summary.json, whose "nodes" has a row for each source."""
    path = os.fsdecode(file)
    return call(["analyze", "./" + path if path.startswith("-") else path], settings)
