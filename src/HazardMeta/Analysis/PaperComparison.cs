using HazardMeta.Borrowing;
using HazardMeta.Data;
using HazardMeta.Priors;

namespace HazardMeta.Analysis;

/// <summary>Fits the paper's model beside a within-trial fit of two treatments.</summary>
internal static class PaperComparison
{
    /// <summary>With more trials than this its chains would take far longer than the answer itself.</summary>
    public const int MostTrials = 500;

    /// <summary>The settings under which it is fitted: the user's, with the control anchor.</summary>
    public static AnalysisSettings Settings(AnalysisSettings given, AnalysisPlan main) =>
        given.OfPaper(Anchor.Control) with
        {
            Model = main.Settings.Model,
        };

    /// <summary>The fit with that model ready to be fitted, if its trials have baselines to share.</summary>
    public static FitResult Beside(FitResult fit, TrialSet data, AnalysisSettings given) =>
        fit.Model.IsWithin && fit.Forms.Count <= MostTrials && fit.Forms.Any(form => form.HasBaseline())
            ? fit with
            {
                Fitted = fit.Fitted with { Paper = new(cancellation => Fit(data, Settings(given, fit.Fitted.Plan), cancellation)) },
            }
            : fit;

    // The same seed and the same number of draws give the figures of that model fitted alone. Null where it cannot take the trials.
    private static WithinTrialEstimate? Fit(TrialSet data, AnalysisSettings settings, CancellationToken cancellation)
    {
        try
        {
            var plan = new AnalysisPlan(data, settings);
            var history = plan.NeedsHistory ? HistoryFitter.Derive(plan.Data, plan.Settings, oneOfMany: false, null, cancellation) : null;
            var (model, effort) = (plan.Build(history?.Prior), Effort.Single(plan.Settings, plan.Columns) with { KeepsArms = false });
            var posterior = new SampledPosterior(
                model.Spec,
                effort.Sample(model.Spec with { RecordsTrials = false }, null, cancellation),
                effort
            );
            return posterior.Estimate(1, new Dictionary<string, Prior>(model.Priors)) with
            {
                Converged = posterior.Convergence.Converged && history?.Convergence.Converged != false,
                Checks = posterior.Convergence,
                HistoricalArms = model.Map?.HistoricalArms ?? 0,
            };
        }
        catch (InputException)
        {
            return null;
        }
    }
}
