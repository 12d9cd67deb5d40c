using HazardMeta.Analysis;
using HazardMeta.Data;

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
/// <param name="Skipped">Analyses of the default grid that these data do not allow, and why; and the settings that no analysis used.</param>
public sealed record SensitivityResult(IReadOnlyList<GridAnalysis> Analyses, IReadOnlyList<Notice> Skipped)
{
    /// <summary>Whether every analysis passed its convergence checks.</summary>
    public bool Converged => Grid.Converged;

    /// <summary>Whether the analyses disagree on the interval's lying above 1, below it or across it.</summary>
    public bool ConclusionChanges => Grid.Changing is not [];

    /// <summary>Whether the conclusion changes across the analyses, and at which frailty, in a few sentences.</summary>
    public string Conclusion => Grid.Conclusion;

    internal GridResult Grid =>
        new([.. Analyses.Select(each => new GridRow(each.Group, each.Label, each.Fit.Fitted, each.FrailtySeries))], Skipped);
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
        var engine = new Engine();
        var (analyses, warnings) = GridRunner.Run(
            settings ?? new(),
            variations,
            each => new(data, each),
            (plan, history, effort) => ComparisonSummary.Fit(plan, history, effort, engine, null, cancellation),
            fit => fit.Fitted,
            progress,
            cancellation
        );
        return new(
            Array.ConvertAll(analyses, each => new GridAnalysis(each.Point.Group, each.Point.Label, each.Result)
            {
                FrailtySeries = each.Point.FrailtySeries,
            }),
            warnings
        );
    }
}
