"""Turns data and options into the tool's arguments."""

import os
import re
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path

import pandas as pd

File = str | os.PathLike[str]
Data = pd.DataFrame | File | Sequence[pd.DataFrame | File]
Number = float | str
Many = Number | Iterable[Number]
Pairs = Many | Mapping[str, Number]

# A longer frame holds patients, in whose files a point is always the decimal mark.
_MOST_COUNTS = 20_000


def as_files(data: Data | None, folder: Path) -> list[str]:
    """The paths of the data. A frame is written to the folder, as CSV."""
    if data is None:
        return []
    parts = [data] if isinstance(data, pd.DataFrame | str | os.PathLike) else data
    return [
        _write(part, folder / f"data-{number}.csv")
        if isinstance(part, pd.DataFrame)
        else os.path.abspath(part)
        for number, part in enumerate(parts, 1)
    ]


def as_options(options: Mapping[str, object]) -> list[str]:
    """Each value as `--key=value`. A collection repeats it; `subject` has no key."""
    arguments = []
    for name, value in options.items():
        key = "--" + name.replace("_", "-")
        if name == "subject":
            arguments += [] if value is None else [str(value)]
        elif isinstance(value, bool):
            arguments += [key] if value else []
        elif isinstance(value, Mapping):
            arguments += [f"{key}={left}={right}" for left, right in value.items()]
        elif isinstance(value, Iterable) and not isinstance(value, str):
            arguments += [f"{key}={each}" for each in value]
        elif value is not None:
            arguments.append(f"{key}={value}")
    return arguments


def _write(frame: pd.DataFrame, path: Path) -> str:
    frame.to_csv(
        path,
        index=any(name is not None for name in frame.index.names),
        encoding="utf-8-sig",
        float_format=_plain if len(frame) <= _MOST_COUNTS else None,
    )
    return str(path)


def _plain(number: object) -> str:
    # In a table of counts, 1.125 could be a thousand and more.
    return re.sub(r"(\.[0-9]{3})$", r"\g<1>0", f"{number:.15g}")
