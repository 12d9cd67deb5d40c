"""Results as objects. Each is a view of the tool's JSON, which it keeps as `raw`."""

import html
import json
from collections.abc import Iterable
from dataclasses import dataclass

import pandas as pd

from ._conditions import Json, Notice


@dataclass(frozen=True)
class Estimate:
    """An estimate with its interval. An end that is infinite is None."""

    median: float
    lower: float
    upper: float

    @staticmethod
    def of(figures: Json) -> "Estimate":
        return Estimate(figures["median"], figures["lower"], figures["upper"])


def _optional(figures: Json | None) -> Estimate | None:
    return None if figures is None else Estimate.of(figures)


def _cells(figures: Json | None, prefix: str = "") -> Json:
    ends = ("median", "lower", "upper")
    return {prefix + end: (figures or {}).get(end) for end in ends}


def _frame(rows: Iterable[Json]) -> pd.DataFrame:
    return pd.DataFrame(list(rows))


def _differences(row: Json) -> Json:
    return {
        **_cells(row.get("adjustedRiskDifference"), "risk_difference_"),
        **_cells(row.get("rateDifference"), "rate_difference_"),
    }


@dataclass(frozen=True, repr=False)
class Result:
    """What all results have.

    Attributes:
        raw: The command's JSON.
        warnings: The assumptions that had to be made, and every reason for doubt.
        converged: False if the convergence checks failed, or too many fits did.
        notes: How the data were read, and any option that had no effect.
    """

    raw: Json
    warnings: list[Notice]
    converged: bool
    notes: list[str]

    @property
    def table(self) -> pd.DataFrame:
        """The main table. Its median, lower and upper are of the hazard ratio."""
        raise NotImplementedError

    def __repr__(self) -> str:
        table = self.table.to_string(index=False, max_rows=30, float_format=_short)
        return "\n".join([self._title(), table, *self._remarks()])

    def _repr_html_(self) -> str:
        notes = (f"<li>{html.escape(remark)}</li>" for remark in self._remarks())
        table = self.table.to_html(index=False, max_rows=30, float_format=_short)
        return f"<p><b>{self._title()}</b></p>{table}<ul>{''.join(notes)}</ul>"

    def _remarks(self) -> list[str]:
        return [f"Warning: {each.message}" for each in self.warnings] + self.notes

    def _title(self) -> str:
        return type(self).__name__ + ("" if self.converged else " (NOT CONVERGED)")


def _short(number: float) -> str:
    return f"{number:.3g}"


class Fit(Result):
    """One meta-analysis."""

    @property
    def hazard_ratio(self) -> Estimate:
        """Treatment over control."""
        return Estimate.of(self.raw["hazardRatio"])

    @property
    def predicted_hazard_ratio(self) -> Estimate:
        """That of a new trial."""
        return Estimate.of(self.raw["predictedHazardRatio"])

    @property
    def heterogeneity(self) -> Estimate | None:
        """The sd of the trials' log hazard ratios; None for a common effect."""
        return _optional(self.raw["heterogeneity"])

    @property
    def probability_of_higher_hazard(self) -> float:
        return float(self.raw["probabilityOfHigherHazard"])

    @property
    def risk_difference(self) -> Estimate | None:
        """Over the horizon; None without a control risk."""
        return _optional((self.raw["absolute"] or {}).get("riskDifference"))

    @property
    def paper_model(self) -> Estimate | None:
        """The ratio of the paper's model, where that stands beside the fit."""
        return _optional((self.raw.get("paperModel") or {}).get("hazardRatio"))

    @property
    def trials(self) -> pd.DataFrame:
        """Each trial's counts, its own and its shrunken ratio, and its share."""
        arms = {(arm["trial"], arm["arm"]): arm for arm in self.raw["arms"]}
        return _frame(
            {
                "trial": trial["trial"],
                **{
                    f"{side}_{count}": arms.get((trial["trial"], side), {}).get(count)
                    for side in ("treatment", "control")
                    for count in ("y", "n")
                },
                **_cells(trial.get("ownHazardRatio"), "own_"),
                **_cells(trial.get("hazardRatio")),
                "share": trial.get("share"),
            }
            for trial in self.raw["trials"]
        )

    @property
    def table(self) -> pd.DataFrame:
        """The pooled ratio, and those of any subgroups and doses."""
        rows = [("Pooled", self.raw)]
        for column, levels in self.raw["subgroups"].items():
            rows += [(f"{column} = {level}", own) for level, own in levels.items()]
        rows += [(f"Dose {dose['dose']:g}", dose) for dose in self.raw.get("doses", [])]
        return _frame({"name": name, **_cells(of["hazardRatio"])} for name, of in rows)


class Network(Result):
    """Three or more treatments."""

    @property
    def reference(self) -> str:
        return str(self.raw["reference"])

    @property
    def hazard_ratios(self) -> dict[str, Estimate]:
        """Each other treatment over the reference."""
        return {
            name: Estimate.of(own["hazardRatio"]) for name, own in _others(self.raw)
        }

    @property
    def comparisons(self) -> pd.DataFrame:
        """Every pair."""
        return _frame(
            {
                "treatment": pair["treatment"],
                "control": pair["control"],
                "direct_trials": pair["directTrials"],
                **_cells(pair["hazardRatio"]),
            }
            for pair in self.raw["comparisons"]
        )

    @property
    def table(self) -> pd.DataFrame:
        return _frame(
            {"treatment": name, **_cells(own["hazardRatio"]), "sucra": own["sucra"]}
            for name, own in _others(self.raw)
        )


def _others(network: Json) -> list[tuple[str, Json]]:
    treatments = network["treatments"].items()
    return [(name, own) for name, own in treatments if name != network["reference"]]


class Sensitivity(Result):
    """The same analysis across models and priors."""

    @property
    def conclusion(self) -> str:
        return str(self.raw["conclusion"])

    @property
    def table(self) -> pd.DataFrame:
        return _frame(
            {
                "group": analysis["group"],
                "label": analysis["label"],
                **({"treatment": name} if name else {}),
                **_cells(own["hazardRatio"]),
            }
            for analysis in self.raw["analyses"]
            for name, own in (
                _others(analysis) if "reference" in analysis else [("", analysis)]
            )
        )


class Screen(Result):
    """Every outcome, from the likeliest harm down."""

    @property
    def flagged(self) -> list[str]:
        return [each["outcome"] for each in self.raw["outcomes"] if each["flagged"]]

    @property
    def table(self) -> pd.DataFrame:
        return _frame(
            {
                **{key: each[key] for key in ("outcome", "class", "flagged")},
                "probability_of_harm": each["probabilityOfHarm"],
                "events": each["data"]["events"],
                **_cells(each["hazardRatio"]),
                **_differences(each),
            }
            for each in self.raw["outcomes"]
        )


class Safety(Result):
    """The standard tables of safety."""

    @property
    def tables(self) -> dict[str, pd.DataFrame]:
        """Each table by its name, such as "overview" or "serious"."""
        return {each["name"]: self._rows(each["rows"]) for each in self.raw["tables"]}

    @property
    def flagged(self) -> pd.DataFrame:
        return self._rows(self.raw["flagged"])

    @property
    def table(self) -> pd.DataFrame:
        """The overview."""
        return self.tables["overview"]

    @staticmethod
    def _rows(rows: list[Json]) -> pd.DataFrame:
        names = ("trial", "period", "outcome", "class", "column", "level", "flagged")
        return _frame(
            {
                **{key: row[key] for key in names if key in row},
                "patients": row["patients"],
                "events": row["events"],
                "treatment_events": row["treatmentEvents"],
                **(_cells(row["rate"], "rate_") if "rate" in row else {}),
                **(_differences(row) if "hazardRatio" in row else {}),
                **(_cells(row["hazardRatio"]) if "hazardRatio" in row else {}),
            }
            for row in rows
        )


class Check(Result):
    """How the data were read."""

    @property
    def table(self) -> pd.DataFrame:
        """The header of the column that plays each role."""
        columns = self.raw["columns"].items()
        return _frame({"role": role, "header": header} for role, header in columns)


class Map(Result):
    """A meta-analytic-predictive prior."""

    @property
    def table(self) -> pd.DataFrame:
        """The parameters of the historical arms."""
        parameters = self.raw["parameters"].items()
        return _frame({"parameter": name, **_cells(own)} for name, own in parameters)


class Design(Result):
    """The size of the next trial."""

    @property
    def table(self) -> pd.DataFrame:
        """The chance of ruling out the margin, by the trial's events."""
        return _frame(self.raw["designs"])


class Simulation(Result):
    """A simulation study."""

    @property
    def table(self) -> pd.DataFrame:
        """One row for each scenario and analysis."""
        return _frame(self.raw["results"])


class Review(Result):
    """Many analyses."""

    @property
    def table(self) -> pd.DataFrame:
        """One row an analysis. Only a fit has one ratio of its own."""
        return _frame(
            {
                "name": each["name"],
                "command": each["command"],
                **_cells((each["result"] or {}).get("hazardRatio")),
            }
            for each in self.raw["analyses"]
        )


@dataclass(frozen=True)
class Verification:
    """The check of a report's folder. It is true if the folder verifies."""

    agreement: str
    differences: list[str]

    @staticmethod
    def of(text: str) -> "Verification":
        verdict = json.loads(text)
        return Verification(verdict["agreement"], verdict["differences"])

    def __bool__(self) -> bool:
        return self.agreement != "differs"
