using HazardMeta.Tests.Support;

namespace HazardMeta.Bench;

/// <summary>How often a screen flags falsely, and how much it finds.</summary>
internal static class Discoveries
{
    /// <summary>The second stage of a screen against Benjamini and Hochberg's rule, at a rate of 10%.</summary>
    public static void Run()
    {
        const int Screens = 25,
            Outcomes = 600;
        Truth[] truths =
        [
            new("No effect", _ => 1, 0),
            new(
                "30 harms of 2.5, 24 of them in three classes",
                place => (place < 90 ? place % 30 < 8 : place < 270 && place % 30 == 0) ? 2.5 : 1,
                0
            ),
            new("30 harms of 2.5, spread over all classes", place => place % 20 == 0 ? 2.5 : 1, 0),
            new("30 harms of 4, which are half of two classes", place => place < 60 && place % 2 == 0 ? 4 : 1, 0),
            new(
                "60 harms of 2 and 60 benefits of 0.5, mixed in eight classes; η = 0.3",
                place =>
                    place >= 240
                        ? 1
                        : (place % 4) switch
                        {
                            0 => 2,
                            1 => 0.5,
                            _ => 1,
                        },
                0.3
            ),
            new("No effect; controls leave sooner, and a third of the terms come at once", _ => 1, 0) { IsEarly = place => place % 3 == 0 },
            new("The same, with 30 harms of 3 in three classes", place => place < 90 && place % 30 < 10 ? 3 : 1, 0)
            {
                IsEarly = place => place % 3 == 0,
            },
            new("No effect; controls leave sooner, and a third of the terms come late", _ => 1, 0)
            {
                IsEarly = _ => false,
                IsLate = place => place % 3 == 0,
            },
            new("The same, with 30 harms of 3 in three classes", place => place < 90 && place % 30 < 10 ? 3 : 1, 0)
            {
                IsEarly = _ => false,
                IsLate = place => place % 3 == 0,
            },
            new("30 harms of 3, in five classes whose other terms are very rare", place => place < 150 && place % 5 == 0 ? 3 : 1, 0)
            {
                IsRare = place => place < 150 && place % 5 != 0,
            },
        ];
        DocsTable.Write(
            "discoveries",
            "Truth|False discoveries %|Power %|BH: false discoveries %|BH: power %",
            [
                .. truths.Select(
                    (truth, index) =>
                    {
                        var runs = Work.Map(
                            Screens,
                            Environment.ProcessorCount,
                            screen =>
                            {
                                var outcomes = SimulatedScreen.Draw(
                                    RandomStream.Derive(index, screen),
                                    Outcomes,
                                    truth.Ratio,
                                    truth.Heterogeneity,
                                    truth.IsEarly,
                                    truth.IsRare,
                                    truth.IsLate
                                );
                                return new[] { SimulatedScreen.Flags(outcomes, 0.1), SimulatedScreen.BenjaminiHochberg(outcomes, 0.1) };
                            },
                            null,
                            default
                        );
                        int harms = Enumerable.Range(0, Outcomes).Count(place => truth.Ratio(place) > 1);
                        string Mean(int rule, Func<int[], double> share) =>
                            MathNet.Numerics.Statistics.Statistics.MeanStandardDeviation(runs.Select(run => 100 * share(run[rule])))
                                is var (mean, sd)
                            && double.IsFinite(mean)
                                ? Invariant($"{mean:F0} ± {sd / Math.Sqrt(Screens):F0}")
                                : "–";
                        return string.Join(
                            '|',
                            Enumerable
                                .Range(0, 2)
                                .Select(rule =>
                                    $"{Mean(rule, flags => flags.Count(place => truth.Ratio(place) <= 1) / Math.Max(1.0, flags.Length))}|{Mean(rule, flags => flags.Count(place => truth.Ratio(place) > 1) / (double)harms)}"
                                )
                                .Prepend(truth.Name)
                        );
                    }
                ),
            ]
        );
    }

    private sealed record Truth(string Name, Func<int, double> Ratio, double Heterogeneity)
    {
        public Func<int, bool>? IsEarly { get; init; }

        public Func<int, bool>? IsRare { get; init; }

        public Func<int, bool>? IsLate { get; init; }
    }
}
