using HazardMeta.Analysis;
using HazardMeta.Checks;
using HazardMeta.Data;
using HazardMeta.Diagnostics;
using HazardMeta.IO.Settings;
using HazardMeta.Reports.Documents;
using HazardMeta.Reports.Wording;

namespace HazardMeta.Reports.Sections;

/// <summary>What a document says of the single trials of one comparison.</summary>
internal static class FitSections
{
    public static Grid Trials(FitResult fit)
    {
        bool areAllCounts = fit.Forms.All(form => form == Evidence.Counts);
        return Grid.Of(fit.Data.Trials.Index())
            .Left("Trial", trial => trial.Item.Name)
            .Right("Treatment", trial => Words.Events([trial.Item.Treatment]))
            .Right("Control", trial => Words.Events([trial.Item.Control]))
            .Right(fit.Heterogeneity is null ? "Hazard ratio" : "Shrunken hazard ratio", trial => $"{fit.Trials[trial.Index].HazardRatio}")
            .Left("Entered as", trial => areAllCounts ? null : fit.Forms[trial.Index].Keyword());
    }

    public static IEnumerable<Block> LeaveOneOut(FitResult fit, LeaveOneOut? refits)
    {
        if (refits is null)
        {
            yield break;
        }

        yield return new Heading("Leaving out each trial");
        yield return Grid.Of(refits.Omissions)
            .Left("Without", each => each.Trial)
            .Right("Hazard ratio", each => each.Fit?.HazardRatio.ToString() ?? "–")
            .Right("P(HR > 1)", each => each.Fit is { } without ? Words.Probability(without.ProbabilityOfHigherHazard) : "–")
            .Right("Heterogeneity", each => Words.Spread(each.Fit?.Heterogeneity))
            .Left("Note", each =>
                each.Fit is { } without ? Words.Unconverged(without.Convergence.Converged) : CommandLineWords.Of(each.Reason)
            );
        var errors = refits
            .Omissions.Select(omission => omission.Fit?.LogHazardRatio)
            .OfType<Summary>()
            .Select(log => Math.Max(log.McseLower, log.McseUpper))
            .Where(error => error > 0)
            .ToList();
        yield return new Paragraph(
            refits.Conclusion(fit)
                + (
                    errors.Count > 0
                        ? $" The ends of the refits' intervals have Monte Carlo errors of up to {Estimate.Format(errors.Max())} on the log scale."
                        : ""
                )
        );
    }
}
