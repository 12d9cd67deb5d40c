"""Finds the hazmeta executable."""

import os
import re
import shutil
from pathlib import Path

from ._conditions import HazmetaError, Notice

_ADVICE = (
    "Unpack the HazardMeta download for your system, and name its folder with "
    "hazmeta.set_executable(...), or in the environment variable HAZMETA. HazardMeta's "
    "README says where to get the download, and how to install the .NET tool instead."
)

_chosen: str | None = None


def set_executable(path: str | os.PathLike[str] | None) -> None:
    """Names the executable or its folder for this session. None takes that back."""
    global _chosen
    _chosen = None if path is None else os.fspath(path)


def find_executable() -> Path:
    """The one that `set_executable` named, or else HAZMETA, or else on the PATH."""
    given = _chosen or os.environ.get("HAZMETA") or shutil.which("hazmeta")
    if not given:
        raise HazmetaError([Notice(f"The hazmeta executable was not found. {_ADVICE}")])
    for name in ("", "hazmeta", "hazmeta.exe", "hazmeta.cmd"):
        if Path(given, name).is_file():
            return _behind_script(Path(given, name).absolute())
    raise HazmetaError([Notice(f"There is no hazmeta at '{given}'. {_ADVICE}")])


def _behind_script(path: Path) -> Path:
    # On Windows .NET installs a tool as a script that starts it. The program is run
    # without the script, since cmd.exe would read the arguments anew.
    if path.suffix.lower() != ".cmd":
        return path
    call = re.search(r'^"%~dp0(.+)" %\*', path.read_text(), re.MULTILINE)
    program = path.parent / call[1].replace("\\", "/") if call else None
    if program is None or not program.is_file():
        raise HazmetaError([Notice(f"'{path}' starts no program. Install it again.")])
    return program
