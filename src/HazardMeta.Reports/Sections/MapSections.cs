using HazardMeta.Analysis;
using HazardMeta.Borrowing;
using HazardMeta.Diagnostics;
using HazardMeta.Priors;
using HazardMeta.Reports.Documents;
using HazardMeta.Reports.Wording;

namespace HazardMeta.Reports.Sections;

/// <summary>What a document says of a MAP prior.</summary>
internal static class MapSections
{
    /// <summary>A sentence on a new control arm's risk; null if there is none.</summary>
    public static string? Risk(NewArmRisk? found, double level) =>
        found is not { } risk
            ? null
            : $"{Words.Capital(Words.Over(risk.Horizon))}, {RiskSections.Question(Estimand.NobodyLeaves)}, {Words.PerThousand(risk.Risk.Median)} of 1,000 patients in a new control arm would have the event ({Words.Percent(level)} prediction interval {Words.PerThousand(risk.Risk.Lower)} to {Words.PerThousand(risk.Risk.Upper)}). "
                + $"By its mean and variance, that prior is worth {(risk.Patients < 1 ? "less than one patient" : "about " + Words.Count((long)Math.Round(risk.Patients), "patient"))}.";

    public static IEnumerable<Block> Of(MapResult map)
    {
        (string Name, HazardMap? Of)[] hazards = [("event", map.Prior.Event), ("drop-out", map.Prior.Dropout)];
        string perTime = ModelSections.PerTime(map.Data.TimeUnit, map.Settings);
        return
        [
            new Heading("Hazards in a new trial"),
            Grid.Of(hazards.Where(hazard => hazard.Of is not null))
                .Left("Hazard", hazard => hazard.Name)
                .Right($"Median {perTime}", hazard => Estimate.Format(Math.Exp(Math.Min(700, hazard.Of!.NewTrialMedian))))
                .Right("Sd of its log", hazard => Words.Fixed(Math.Sqrt(hazard.Of!.NewTrialVariance), 2)),
            new Heading("The historical fit"),
            ModelSections.Parameters(map.Parameters, name => Words.Prior(map.Priors[name])),
            new Paragraph(
                $"Medians and {Words.Percent(map.Settings.Level)} intervals; a mean and an sd are of the log hazard {perTime} across trials. "
                    + $"No margin of a mixture departs from its draws by more than {Words.Fixed(map.Misfit, 3)} in probability."
            ),
            .. CheckSections.Convergence(map.Convergence, map.Settings.Seed),
        ];
    }
}
