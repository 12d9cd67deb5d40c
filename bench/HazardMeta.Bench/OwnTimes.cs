using HazardMeta.Tests.Support;

namespace HazardMeta.Bench;

/// <summary>How well a few trials' own times tell the others when events happen.</summary>
internal static class OwnTimes
{
    private const int Replicates = 300;
    private const double Harm = 1.8;

    public static void Run() =>
        DocsTable.Write(
            "own-times",
            "Onset|Median time on study, months|Timing observed|Coverage|Bias|Width|Own trials alone: coverage|and width|Constant hazard: coverage",
            [
                .. from truth in Onset.Truths.Keys.Index()
                from stays in new[] { (8, 8), (12, 4), (4, 12) }.Index()
                select Row(truth.Item, stays.Item, 10 * truth.Index + stays.Index),
            ]
        );

    private static string Row(string truth, (int Treated, int Control) stays, int stream)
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
                        var fit = MetaAnalysis.Fit(data, settings);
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
}
