using HazardMeta.Analysis;
using HazardMeta.Borrowing;
using HazardMeta.Data;
using HazardMeta.Numerics;
using HazardMeta.Planning;

namespace HazardMeta.Sensitivity;

/// <summary>One analysis of a sensitivity grid.</summary>
/// <param name="Group">The kind of change, or the first variation's value.</param>
/// <param name="Label">What sets it apart within its group.</param>
/// <param name="Fit">Its result, without the draws.</param>
public sealed record GridAnalysis(string Group, string Label, FitResult Fit)
{
    /// <inheritdoc cref="GridPoint.FrailtySeries"/>
    internal string? FrailtySeries { get; init; }
}

/// <summary>The same analysis across models, priors and borrowing.</summary>
/// <param name="Analyses">The analyses, in the order of the grid.</param>
/// <param name="Skipped">Analyses of the default grid that these data do not allow, and why.</param>
public sealed record SensitivityResult(IReadOnlyList<GridAnalysis> Analyses, IReadOnlyList<Notice> Skipped)
{
    /// <summary>Whether every analysis passed its convergence checks.</summary>
    public bool Converged => Analyses.All(analysis => analysis.Fit.Convergence.Converged);

    /// <summary>Whether the analyses disagree on the interval's lying above 1, below it or across it.</summary>
    public bool ConclusionChanges => Analyses.Select(analysis => analysis.Fit.LogHazardRatio.Side).Distinct().Count() > 1;

    /// <summary>Whether the conclusion changes across the analyses, and at which frailty, in a few sentences.</summary>
    public string Conclusion =>
        GridConclusion.Of([
            .. Analyses.Select(analysis => new GridEffect(
                analysis.Fit.LogHazardRatio,
                analysis.Fit.Convergence.Converged,
                analysis.Fit.Settings.Frailty,
                analysis.FrailtySeries
            )),
        ]);
}

/// <summary>Runs a grid of analyses in parallel. Thread-safe.</summary>
public static class SensitivityAnalysis
{
    /// <summary>Runs the crossed <paramref name="variations"/> or, without any, changes one thing at a time. Each analysis equals the same fit run alone.</summary>
    /// <exception cref="InputException">The main analysis, or a combination that was asked for, does not suit the data.</exception>
    public static SensitivityResult Run(
        TrialSet data,
        AnalysisSettings? settings = null,
        IReadOnlyList<Variation>? variations = null,
        IProgress<double>? progress = null,
        CancellationToken cancellation = default
    )
    {
        settings ??= new();
        var (planned, skipped) = SensitivityGrid.Plan(
            settings,
            variations,
            each => new AnalysisPlan(data, each),
            main =>
                SensitivityGrid.OneAtATime(
                    main.Settings,
                    main.Data.HistoricalArms.Count > 0 || settings.MapPrior is not null,
                    main.UsesLeavers,
                    main.Forms.Any(form => form != Evidence.Ratio)
                )
        );
        if (
            variations?.Any(variation => variation.Name == "map-weight") == true
            && planned.TrueForAll(item => item.Plan.Settings.Borrow == BorrowingKind.None)
        )
        {
            throw new InputException(
                $"{Mention.Variations} map-weight would change nothing, because no analysis borrows. Add historical arms or {Mention.MapPrior}, or vary something else."
            );
        }

        // The history depends on its own priors only, so most grids derive it once.
        var histories = planned
            .Select(item => item.Plan)
            .Where(plan => plan.NeedsHistory)
            .DistinctBy(plan => plan.HistoryKey)
            .ToDictionary(
                plan => plan.HistoryKey,
                plan => HistoryFitter.Derive(plan.Data, plan.Settings, oneOfMany: false, null, cancellation)
            );
        int threadsEach = Math.Max(1, settings.Threads / planned.Count);
        return new SensitivityResult(
            Work.Map(
                planned.Count,
                settings.Threads,
                i =>
                {
                    var (point, plan) = planned[i];
                    var sampling = Effort.Single(plan.Settings, plan.Data.Trials.Count) with { Threads = threadsEach, KeepsArms = false };
                    return new GridAnalysis(
                        point.Group,
                        point.Label,
                        Fitter.Fit(plan, plan.NeedsHistory ? histories[plan.HistoryKey] : null, sampling, null, cancellation)
                    )
                    {
                        FrailtySeries = point.FrailtySeries,
                    };
                },
                progress,
                cancellation
            ),
            skipped
        );
    }
}
