"""The commands that start from a file or a folder of their own."""

import io
import warnings

import pandas as pd

from . import results
from ._arguments import Data, File
from ._conditions import HazmetaWarning, Notice
from ._tool import analyse, run, said


def review(
    file: File,
    *,
    out: File | None = None,
    since: File | None = None,
    threads: int | None = None,
) -> results.Review:
    """Runs the analyses of a review file. One that fails is reported in its place."""
    return results.Review(
        *analyse("review", file, out=out, since=since, threads=threads)
    )


def verify(folder: File, *, data: list[File] | None = None) -> results.Verification:
    """Checks a report's folder. `data` says where its patients' files are now."""
    _, output, _ = run("verify", folder, {"data": data, "format": "json"})
    return results.Verification.of(output)


def simulate(
    study: File | None = None, *, like: Data | None = None, **options: object
) -> results.Simulation:
    """Coverage, error rates and power.

    Args:
        study: The name of a built-in study, or the path of a study file.
        like: In its place, data whose trials are to be simulated.
        options: Those of `hazmeta simulate`, such as `replicates=200`.
    """
    return results.Simulation(
        *analyse("simulate", like, "--like=", subject=study, **options)
    )


def counts(data: Data, **options: object) -> pd.DataFrame:
    """Patients as counts to share, or registry records as a table to correct.

    This is `hazmeta import`, and takes its options.
    """
    _, output, errors = run("import", data, options)
    for text in said("warning", errors):
        warnings.warn(HazmetaWarning(Notice(text, "import")), stacklevel=2)
    return pd.read_csv(
        io.StringIO(output),
        dtype={"trial": str, "arm": str},
        keep_default_na=False,
        na_values=["NA"],
    )
