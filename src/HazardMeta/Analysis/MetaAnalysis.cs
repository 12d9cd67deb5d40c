using HazardMeta.Borrowing;
using HazardMeta.Data;

namespace HazardMeta.Analysis;

/// <summary>The entry point: trials and settings in, an immutable result out. Thread-safe.</summary>
public static class MetaAnalysis
{
    /// <summary>Fits the model. The paper's first derives a MAP prior from any historical arms.</summary>
    /// <param name="data">The trials.</param>
    /// <param name="settings">The choices; null for the defaults.</param>
    /// <param name="progress">Receives the share of the draws that is done, on any thread. It starts again at each stage or retry.</param>
    /// <param name="cancellation">Stops the fit within one transition.</param>
    /// <returns>The result, converged or not: see <see cref="FitResult.Convergence"/>.</returns>
    /// <exception cref="InputException">The settings are wrong, or do not suit the data.</exception>
    public static FitResult Fit(
        TrialSet data,
        AnalysisSettings? settings = null,
        IProgress<double>? progress = null,
        CancellationToken cancellation = default
    ) => Run(data, settings ?? new(), standsAlone: true, progress, cancellation);

    /// <summary>The same, with or without what stands beside a fit that is reported in full: the paper's model, and subgroups of patients.</summary>
    internal static FitResult Run(
        TrialSet data,
        AnalysisSettings settings,
        bool standsAlone,
        IProgress<double>? progress,
        CancellationToken cancellation
    )
    {
        var plan = new AnalysisPlan(data, settings);
        var history = plan.NeedsHistory ? HistoryFitter.Derive(plan.Data, plan.Settings, oneOfMany: false, progress, cancellation) : null;
        var fit = ComparisonSummary.Fit(plan, history, Effort.Single(plan.Settings, plan.Columns), new(), progress, cancellation);
        return (standsAlone ? SubgroupsOfPatients.AddTo(PaperComparison.Beside(fit, data, settings), data, settings) : fit).SayingUnused(
            settings
        );
    }

    /// <summary>Says what would stop <see cref="Fit"/> before it samples. Data and settings that suit each other give nothing.</summary>
    public static IReadOnlyList<string> FindProblems(TrialSet data, AnalysisSettings settings) =>
        Problem.Messages(FindFaults(data, settings));

    internal static IReadOnlyList<Problem> FindFaults(TrialSet data, AnalysisSettings settings)
    {
        try
        {
            if (new AnalysisPlan(data, settings) is { NeedsHistory: false } plan)
            {
                plan.Build(null);
            }

            return [];
        }
        catch (InputException exception)
        {
            return exception.Faults;
        }
    }

    /// <summary>Fits the historical arms alone, and approximates their posterior by mixtures that later fits can take as a prior.</summary>
    /// <exception cref="InputException">There are no historical arms, or the settings are wrong.</exception>
    public static MapResult DeriveMapPrior(
        TrialSet data,
        AnalysisSettings? settings = null,
        IProgress<double>? progress = null,
        CancellationToken cancellation = default
    )
    {
        settings ??= new();
        InputException.ThrowIfAny(settings.FindProblems());
        var map = HistoryFitter.Derive(data.Select(settings.Include, settings.Exclude), settings, oneOfMany: false, progress, cancellation);
        return map.With(UnusedSettings.Warnings(UnusedSettings.Of(map)));
    }
}
