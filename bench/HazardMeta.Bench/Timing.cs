using HazardMeta.Tests.Support;

namespace HazardMeta.Bench;

/// <summary>What the user of a default fit is told where events come early or late.</summary>
internal static class Timing
{
    private const int Replicates = 300;
    private const double Harm = 1.8;

    public static void Run() =>
        DocsTable.Write(
            "timing.md",
            "timing",
            "Onset|Median stays, months|No effect: wrong|and unwarned|Harm: wrong|and unwarned|Warned",
            [
                .. from truth in Onset.Truths.Keys.Index()
                from stays in new[] { (8, 8), (9, 7), (12, 4), (4, 12) }.Index()
                select Row(truth.Item, stays.Item, 10 * truth.Index + stays.Index),
            ]
        );

    public static void WithOwn() =>
        DocsTable.Write(
            "patients.md",
            "own-times",
            "Onset|Median stays, months|Timing observed|Coverage|Bias|Width|Own trials alone: coverage|and width|Constant hazard: coverage",
            [
                .. from truth in Onset.Truths.Keys.Index()
                from stays in new[] { (8, 8), (12, 4), (4, 12) }.Index()
                select OwnRow(truth.Item, stays.Item, 10 * truth.Index + stays.Index),
            ]
        );

    private static FitResult Fit(TrialSet data, AnalysisSettings settings)
    {
        var plan = new AnalysisPlan(data, settings);
        var effort = Effort.OneOfMany(plan.Settings, plan.Data.Trials.Count) with { KeepsArms = true, ComparesTimings = true };
        return ComparisonSummary.Fit(plan, null, effort, null, default);
    }

    private static string OwnRow(string truth, (int Treated, int Control) stays, int stream)
    {
        var runs = Work.Map(
            Replicates,
            Environment.ProcessorCount,
            replicate =>
            {
                long seed = RandomStream.Derive(stream, 2, replicate);
                var data = Onset.WithOwn(new((int)(seed >> 33)), truth, Harm, stays);
                AnalysisSettings usual = new() { Seed = seed, Threads = 1 };
                return Array.ConvertAll(
                    [usual, usual with { Include = ["T1", "T2"] }, usual with { EventTimes = EventTimes.Exponential }],
                    settings =>
                    {
                        var fit = Fit(data, settings);
                        return (
                            Log: fit.LogHazardRatio,
                            Covers: !fit.HazardRatio.Excludes(Harm),
                            IsObserved: fit.ObservedEventTimes is not null
                        );
                    }
                );
            },
            null,
            default
        );
        string Coverage(int way) => Invariant($"{100.0 * runs.Count(run => run[way].Covers) / Replicates:F1}");
        string Width(int way) => Invariant($"{runs.Average(run => run[way].Log.Upper - run[way].Log.Lower):F2}");
        return Invariant(
            $"{truth}|{stays.Treated} and {stays.Control}|{100.0 * runs.Count(run => run[0].IsObserved) / Replicates:F0}|{Coverage(0)}|{runs.Average(run => run[0].Log.Median) - Math.Log(Harm):F2}|{Width(0)}|{Coverage(1)}|{Width(1)}|{Coverage(2)}"
        );
    }

    private static string Row(string truth, (int Treated, int Control) stays, int stream)
    {
        // A conclusion is wrong if the interval lies on a side of 1 on which the truth does not.
        (bool IsWrong, bool IsWarned)[] Runs(double ratio) =>
            Work.Map(
                Replicates,
                Environment.ProcessorCount,
                replicate =>
                {
                    long seed = RandomStream.Derive(stream, ratio == 1 ? 0 : 1, replicate);
                    var fit = Fit(Onset.Draw(new((int)(seed >> 33)), truth, ratio, stays), new() { Seed = seed, Threads = 1 });
                    return (
                        fit.LogHazardRatio.Side != 0 && fit.LogHazardRatio.Side != Math.Sign(ratio - 1),
                        fit.Warns(OtherTimings.Depends)
                    );
                },
                null,
                default
            );
        static string Wrong((bool IsWrong, bool IsWarned)[] runs) =>
            Invariant(
                $"{100.0 * runs.Count(run => run.IsWrong) / Replicates:F1}|{100.0 * runs.Count(run => run.IsWrong && !run.IsWarned) / Replicates:F1}"
            );
        var (none, harm) = (Runs(1), Runs(Harm));
        return Invariant(
            $"{truth}|{stays.Treated} and {stays.Control}|{Wrong(none)}|{Wrong(harm)}|{50.0 * none.Concat(harm).Count(run => run.IsWarned) / Replicates:F1}"
        );
    }
}
