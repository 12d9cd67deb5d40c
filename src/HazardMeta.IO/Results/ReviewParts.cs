using System.Text.Json;
using HazardMeta.Analysis;
using HazardMeta.Borrowing;
using HazardMeta.Checks;
using HazardMeta.Data;
using HazardMeta.IO.Files;
using static HazardMeta.IO.Results.JsonParts;

namespace HazardMeta.IO.Results;

/// <summary>The members that a referee, or the update of a review, looks for in a result.</summary>
internal static class ReviewParts
{
    public static void WriteCounts(Utf8JsonWriter json, TrialSet data) =>
        WriteCounts(
            json,
            [
                .. data.Trials.SelectMany(trial =>
                    new[] { (trial.Name, "treatment", trial.Treatment), (trial.Name, "control", trial.Control) }
                ),
                .. data.HistoricalArms.Select(arm => (arm.Name, "historical", arm.Arm)),
            ]
        );

    public static void WriteCounts(Utf8JsonWriter json, TrialNetwork data) =>
        WriteCounts(
            json,
            [.. data.Trials.SelectMany(trial => trial.Arms.Select(arm => (trial.Name, arm.Arm.Label(arm.Treatment), arm.Arm)))]
        );

    public static void WriteClassical(Utf8JsonWriter json, FitResult fit) =>
        json.Object("classical", ClassicalEstimates.All(fit.Data, fit.Settings.Level) is [_, ..] all ? all : null, estimates =>
        {
            Array.ForEach(estimates, each => WriteEstimate(json, each.Key, each.Estimate));
            json.Members(
                "reasons",
                estimates.Where(each => each.Reason is not null).Select(each => KeyValuePair.Create(each.Key, each.Reason)),
                json.WriteString
            );
        });

    public static void WriteCumulative(Utf8JsonWriter json, Cumulative? cumulative) => json.Objects("cumulative", cumulative?.Steps, step =>
        {
            if (step.Number is null)
            {
                json.WriteString("value", step.Value);
            }
            else
            {
                json.Number("value", step.Number);
            }

            json.Number("trials", step.Trials);
            json.Strings("added", step.Added);
            WriteEffect(json, step.Fit?.LogHazardRatio);
            json.WriteBoolean("converged", step.Fit?.Convergence.Converged == true);
                json.Message("problem", step.Reason);
        });

    public static void WriteRisk(Utf8JsonWriter json, NewArmRisk? found) => json.Object("risk", found, risk =>
        {
            json.WriteString("horizon", risk.Horizon?.ToString());
            json.Number("median", risk.Risk.Median);
            json.Number("lower", risk.Risk.Lower);
            json.Number("upper", risk.Risk.Upper);
            json.Number("patients", risk.Patients);
        });

    private static void WriteCounts(Utf8JsonWriter json, (string Trial, string Name, Arm Arm)[] arms) => json.Objects("arms", arms, each =>
        {
            var arm = each.Arm;
            json.WriteString("trial", each.Trial);
            json.WriteString("arm", each.Name);
            (string Key, double? Value)[] figures =
            [
                ("n", arm.Patients > 0 ? arm.Patients : null),
                ("y", arm.Events),
                ("yAtMost", arm.EventsAtMost),
                ("z", arm.Leavers),
                ("m", arm.FatalEvents),
                ("competing", arm.CompetingEvents),
                ("tau", arm.HasFollowUp ? arm.FollowUp : null),
                ("exposure", arm.Exposure),
                ("meanTime", arm.MeanTime),
                ("medianTime", arm.MedianTime),
                ("logHr", arm.Ratio?.Log),
                ("se", arm.Ratio?.StandardError),
            ];
            Array.ForEach(Array.FindAll(figures, figure => figure.Value is not null), figure => json.Number(figure.Key, figure.Value));
        });
}
