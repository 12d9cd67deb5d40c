using HazardMeta.Borrowing;
using HazardMeta.Data;

namespace HazardMeta.Analysis;

/// <summary>Fits one set of trials again and again, and keeps the last historical fit for as long as the settings leave it as it is. Thread-safe.</summary>
internal sealed class Refitter(TrialSet data)
{
    private readonly Engine engine = new();
    private volatile Kept? full,
        quick;

    /// <summary>The figures of <see cref="MetaAnalysis.Fit"/>.</summary>
    public FitResult Fit(AnalysisSettings settings, IProgress<double>? progress, CancellationToken cancellation)
    {
        var plan = new AnalysisPlan(data, settings);
        var history = !plan.NeedsHistory ? null : (full = Reuse(plan, full) ?? Derive(plan, false, progress, cancellation)).History;
        var effort = Effort.Single(plan.Settings, plan.Data.Trials.Count);
        var fit = ComparisonSummary.Fit(plan, history, effort, engine, progress, cancellation);
        return SubgroupsOfPatients.AddTo(PaperComparison.Beside(fit, data, settings), data, settings).SayingUnused(settings);
    }

    /// <summary>Whether the fit needs no chains, and so no quick answer before it.</summary>
    public bool IsExact(AnalysisSettings settings) =>
        new AnalysisPlan(data, settings) is { Settings.Anchor: Anchor.Within } plan && ExactPosterior.Suits(plan.Within.Spec);

    /// <summary>The same posterior, from only as many draws as the convergence checks take.</summary>
    public FitResult FitQuickly(AnalysisSettings settings, IProgress<double>? progress, CancellationToken cancellation)
    {
        var (asked, plan) = (new AnalysisPlan(data, settings), new AnalysisPlan(data, settings with { Draws = null }));
        var history = !plan.NeedsHistory
            ? null
            : (Reuse(asked, full) ?? (quick = Reuse(plan, quick) ?? Derive(plan, true, progress, cancellation))).History;

        // With few trials the browser has more use for a second core than these short chains.
        int usefulThreads = Math.Max(1, plan.Data.Trials.Count / 10);
        var sampling = Effort.OneOfMany(plan.Settings, plan.Data.Trials.Count) with
        {
            Threads = Math.Min(usefulThreads, settings.Threads),
            SharesWarmUp = usefulThreads == 1,
            KeepsArms = true,
            ComparesTimings = true,
        };
        var fit = ComparisonSummary.Fit(plan, history, sampling, engine, progress, cancellation);
        return SubgroupsOfPatients.AddTo(fit, data, plan.Settings).SayingUnused(settings);
    }

    private static string Key(AnalysisPlan plan) =>
        Invariant($"{plan.HistoryKey}|{plan.Settings.Seed}|{plan.Settings.Level}|{plan.Settings.Borrow}");

    private static Kept? Reuse(AnalysisPlan plan, Kept? kept) => kept?.Key == Key(plan) ? kept : null;

    private static Kept Derive(AnalysisPlan plan, bool isQuick, IProgress<double>? progress, CancellationToken cancellation) =>
        new(Key(plan), HistoryFitter.Derive(plan.Data, plan.Settings, isQuick, progress, cancellation));

    private sealed record Kept(string Key, MapResult History);
}
