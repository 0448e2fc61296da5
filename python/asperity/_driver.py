"""Whole runs. Each is a process of the driver, so MPI never enters the interpreter."""

from __future__ import annotations

import csv
import os
import re
import subprocess
import sys
import warnings
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any
from urllib.parse import unquote

import numpy as np
from numpy.typing import NDArray

from ._micro import AsperityWarning, ConvergenceError, InputError

Columns = dict[str, NDArray[Any]]

# From this package: in a wheel, in a build folder, and in an installed prefix.
_PROGRAM_FOLDERS = ("bin", "../../bin", "../../../../bin")
_ERRORS: dict[int, type[Exception]] = {2: InputError, 3: ConvergenceError}
_TEXT_COLUMNS = ("stage", "scan")


@dataclass(frozen=True)
class Result:
    """A run's CSV files, as arrays by column. A table that it did not write is empty."""

    steps: Columns
    points: dict[str, Columns]  # by interface
    cycles: Columns
    modes: Columns
    backbones: dict[str, Columns]  # by name
    responses: dict[str, Columns]  # likewise
    ringdowns: dict[str, Columns]
    motions: dict[str, Columns]  # of the ring-downs' groups, at every step in time
    scatter: Columns
    warnings: list[str]
    folder: Path
    report: Path


def as_setting(value: object) -> str:
    """A value as a parameter file has it. None stands for the default."""
    if value is None:
        return ""
    if isinstance(value, (bool, np.bool_)):
        return "true" if value else "false"
    if isinstance(value, os.PathLike):
        return os.fsdecode(value)
    if isinstance(value, str) or not isinstance(value, Iterable) or np.ndim(np.asarray(value)) == 0:
        return str(value)
    return ", ".join(_as_item(item) for item in value)


def _as_item(item: object) -> str:
    text = as_setting(item)
    needs_quotes = "," in text or '"' in text
    return '"' + text.replace('"', '""') + '"' if needs_quotes else text


def _find_driver() -> Path:
    package = Path(__file__).resolve().parent
    for folder in _PROGRAM_FOLDERS:
        program = package / folder / "asperity"
        if program.is_file():
            return program
    raise InputError(
        "This Asperity was built without its driver. Install libdeal.ii-dev and the other "
        "packages that quickstart lists, and build it again."
    )


def _as_typed(field: str) -> str:
    """Without the apostrophe that keeps a spreadsheet from taking a name for a formula."""
    return field[1:] if re.match("'+[=+@-]", field) else field


def _read_column(name: str, fields: list[str]) -> NDArray[Any]:
    if name in _TEXT_COLUMNS:
        return np.array([_as_typed(field) for field in fields], dtype=str)
    return np.array(fields, dtype=float)


def _read_table(file: Path) -> Columns:
    with file.open(newline="", encoding="utf-8", errors="replace") as text:
        names, *rows = csv.reader(text)
    return {
        _as_typed(name): _read_column(name, [row[k] for row in rows])
        for k, name in enumerate(names)
    }


def _read_results(folder: Path, messages: list[str]) -> Result:
    # The folder may also hold the user's own files.
    listed = (folder / ".asperity-files").read_bytes().split(b"\n")[1:]
    written = {name for name in map(os.fsdecode, listed) if (folder / name).is_file()}

    def table(name: str) -> Columns:
        return _read_table(folder / name) if name in written else {}

    def tables(ending: str) -> dict[str, Columns]:
        names = sorted(name for name in written if name.endswith(ending))
        return {unquote(name.removesuffix(ending)): table(name) for name in names}

    return Result(
        steps=table("steps.csv"),
        points=tables(".points.csv"),
        cycles=table("cycles.csv"),
        modes=table("modes.csv"),
        backbones=tables(".backbone.csv"),
        responses=tables(".response.csv"),
        ringdowns=tables(".ringdown.csv"),
        motions=tables(".motion.csv"),
        scatter=table("scatter.csv"),
        warnings=messages,
        folder=folder,
        report=folder / "report.html",
    )


def _follow(command: list[str], progress: bool) -> tuple[int, list[str]]:
    """Runs the driver, and gives its status and its log. An exception here ends it too."""
    lines = []
    with subprocess.Popen(
        command,
        stdin=subprocess.DEVNULL,
        stdout=subprocess.DEVNULL,
        stderr=subprocess.PIPE,
        encoding="utf-8",
        errors="replace",
    ) as driver:
        try:
            for line in driver.stderr or ():
                lines.append(line.rstrip("\n"))
                if progress:
                    sys.stderr.write(line)
            return driver.wait(), lines
        finally:
            driver.kill()


def run(
    case: str | os.PathLike[str],
    overrides: Mapping[str, object] | None = None,
    *,
    output: str | os.PathLike[str] | None = None,
    threads: int | None = None,
    resume: bool = False,
    progress: bool = False,
) -> Result:
    """Runs a parameter file, as the program asperity does.

    `overrides` are those of --set, as {"Interface joint/Friction coefficient": 0.3}. The files go
    to `output`, by default output/<case>; runs at the same time need a folder each. With
    `progress` the log is shown. Ctrl-C ends the run, and `resume` takes it up again.
    """
    folder = Path(output) if output is not None else Path("output", Path(case).stem)
    command = [str(_find_driver()), f"--output={folder}"]
    for name, value in (overrides or {}).items():
        command.append(f"--set={name}={as_setting(value)}")
    if threads is not None:
        command.append(f"--threads={threads}")
    if resume:
        command.append("--resume")
    status, lines = _follow([*command, "--", os.fspath(case)], progress)

    messages = [line.removeprefix("warning: ") for line in lines if line.startswith("warning: ")]
    for message in messages:
        warnings.warn(message, AsperityWarning, stacklevel=2)
    if status != 0:
        _, found, error = "\n".join(["", *lines]).partition("\nerror: ")
        reason = error if found else f"The driver ended with the status {status}. {lines[-1:]}"
        raise _ERRORS.get(status, RuntimeError)(reason)
    return _read_results(folder, messages)
