"""Runs the executable."""

import json
import os
import signal
import subprocess
import sys
import tempfile
import warnings
from collections.abc import Sequence
from pathlib import Path

from ._arguments import Data, as_files, as_options
from ._conditions import HazmetaError, HazmetaWarning, Json, Notice
from ._executable import find_executable

_DONE, _BAD_INPUT, _DOUBTFUL = 0, 2, 3


def analyse(
    command: str, /, data: Data | None, flag: str = "", **options: object
) -> tuple[Json, list[Notice], bool, list[str]]:
    """The result of a command, its warnings, whether its checks held, and its notes.

    Args:
        command: The command.
        data: Its data.
        flag: What stands before each file of the data.
        options: Its options.
    """
    status, output, errors = run(command, data, {**options, "format": "json"}, flag)
    result: Json = json.loads(output)
    notices = [Notice.of(each["message"], each) for each in result.get("warnings", [])]
    known = {notice.message for notice in notices}
    notices += [Notice(text) for text in said("warning", errors) if text not in known]
    notices += [Notice(text, "not-converged") for text in said("error", errors)]
    for notice in notices:
        warnings.warn(HazmetaWarning(notice), stacklevel=3)
    return result, notices, status == _DONE, said("note", errors)


def run(
    command: str, data: Data | None, options: dict[str, object], flag: str = ""
) -> tuple[int, str, str]:
    """The exit code, the output and the messages of a run that gave a result."""
    executable = find_executable()

    # Only its owner can open this folder, and it goes whatever happens.
    with tempfile.TemporaryDirectory(prefix="hazmeta-") as folder:
        files = [flag + file for file in as_files(data, Path(folder))]
        status, *streams = _wait([str(executable), command, *files], options)
    output, errors = (text.replace(folder + os.sep, "") for text in streams)
    if status in (_DONE, _DOUBTFUL):
        return status, output, errors
    raise HazmetaError(_problems(status, output, errors))


def said(kind: str, errors: str) -> list[str]:
    """The messages of one kind on standard error."""
    start = f"{kind}: "
    return [line[len(start) :] for line in errors.split("\n") if line.startswith(start)]


def _wait(start: Sequence[str], options: dict[str, object]) -> tuple[int, str, str]:
    with subprocess.Popen(
        [*start, *as_options(options)],
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        encoding="utf-8",
        start_new_session=True,
    ) as process:
        try:
            output, errors = process.communicate()
        except BaseException:
            _stop(process)
            raise
    return process.returncode, output, errors


def _stop(process: "subprocess.Popen[str]") -> None:
    # The tool is asked to leave its files whole, and is then ended.
    try:
        if sys.platform != "win32":
            process.send_signal(signal.SIGINT)
            process.communicate(timeout=3)
    except subprocess.TimeoutExpired:
        pass
    finally:
        process.kill()
        process.wait()


def _problems(status: int, output: str, errors: str) -> list[Notice]:
    if status == _BAD_INPUT and output.startswith("{"):
        refusal = json.loads(output)
        pairs = zip(refusal["problems"], refusal["problemDetails"], strict=True)
        return [Notice.of(message, details) for message, details in pairs]
    texts = said("error", errors) or [f"hazmeta ended with status {status}. {errors}"]
    return [Notice(text) for text in texts]
