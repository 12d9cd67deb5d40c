using HazardMeta.Analysis;
using HazardMeta.Data;
using HazardMeta.Priors;

namespace HazardMeta.Simulation;

/// <summary>Builds a study from a fitted meta-analysis.</summary>
internal static class LikeStudy
{
    public static Study Build(FitResult fit)
    {
        if (fit.Coefficients.Count + fit.Subgroups.Count > 0)
        {
            throw new InputException(
                "--like cannot simulate covariates or subgroups. Leave them out, or take one subgroup with --include."
            );
        }

        if (!fit.Convergence.Converged || fit.Data.Events == 0)
        {
            throw new InputException(
                $"--like needs fitted hazards, but {(fit.Data.Events == 0 ? "these data have no events" : "the fit of these data did not converge (see `hazmeta fit`)")}. Write a study file with hazards of your own: `hazmeta example oncology-study` prints one."
            );
        }

        // A stratified model has no distribution of hazards across trials, so the truth comes from the plain one.
        var settings = fit.Settings with { Include = [], Exclude = [] };
        var plain =
            settings.Borrow == BorrowingKind.Stratified ? MetaAnalysis.Fit(fit.Data, settings with { Borrow = BorrowingKind.None }) : fit;
        double shape = Round(settings.EventTimes.Shape ?? plain.Parameters[PriorNames.Shape].Median);
        TrueHazard Hazard(string name, double power) =>
            plain.Parameters.TryGetValue(PriorNames.Mean(name), out var mean)
                ? new(Round(Math.Exp(mean.Median / power)), Round(plain.Parameters[PriorNames.Sd(name)].Median / power), power)
                : new(0);
        double Fatal(string name) => Round(plain.Parameters.GetValueOrDefault(name)?.Median ?? 0);

        double[] effects = [0, Round(fit.LogHazardRatio.Median), Round(Math.Log(1.5)), Round(Math.Log(2))],
            spreads = [0, Round(fit.Heterogeneity?.Median ?? 0.25)];
        var truth = new Truth(
            Hazard(PriorNames.Event, shape),
            Hazard(PriorNames.ControlDropout, 1),
            Hazard(PriorNames.TreatmentDropout, 1),
            Fatal(PriorNames.ControlFatal),
            Fatal(PriorNames.TreatmentFatal)
        );
        return new Study(
            "your trials",
            [.. fit.Data.Trials.Select(trial => new TrialDesign(Design(trial.Control), Design(trial.Treatment)))],
            truth with
            {
                Anchor = settings.Anchor,
            },
            [.. effects.Distinct().SelectMany(effect => spreads.Distinct().Select(spread => new Scenario(effect, spread, shape)))],
            [new("random", settings with { Model = EffectModel.Random }), new("common", settings with { Model = EffectModel.Common })]
        )
        {
            HistoricalArms = fit.Borrowing?.History is null
                ? []
                : [.. fit.Data.HistoricalArms.Select(historical => Design(historical.Arm))],
            TimeUnit = fit.Data.TimeUnit,
            Seed = settings.Seed,
        };
    }

    private static ArmDesign Design(Arm arm) =>
        new(arm.Patients, arm.FollowUp) { ReportsLeavers = arm.Leavers is not null, ReportsFatal = arm.FatalEvents is not null };

    // Three significant digits keep the study file readable.
    private static double Round(double value) =>
        double.Parse(value.ToString("G3", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);
}
