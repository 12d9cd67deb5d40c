using HazardMeta.Tests.Support;

namespace HazardMeta.Bench;

/// <summary>The experiments that show that the sampler draws from the stated posterior.</summary>
internal static class Validation
{
    private const int Replicates = 2000;

    public static void Calibrate() =>
        DocsTable.Write(
            "validation.md",
            "calibration",
            "Variant|Parameters|p, effect|Smallest p|Its parameter|Not converged",
            [
                .. Calibration.Variants.Select(variant =>
                {
                    var (pValues, notConverged) = Calibration.Run(variant, Replicates, Environment.ProcessorCount);
                    var worst = pValues.MinBy(pair => pair.Value);
                    return Invariant(
                        $"{variant}|{pValues.Count}|{pValues[pValues.ContainsKey("effect") ? "effect" : "treatment[B]"]:F2}|{worst.Value:G2}|`{worst.Key}`|{notConverged}"
                    );
                }),
            ]
        );

    public static void Conflict() =>
        DocsTable.Write(
            "validation.md",
            "conflict",
            "Borrowing|Historical hazard|Bias sd|MAP weight, sampler|Quadrature|Mean log HR, sampler|Quadrature",
            [
                .. from kind in new[] { BorrowingKind.NonStratified, BorrowingKind.Stratified }
                from ratio in (int[])[1, 2, 4, 10]
                from bias in ratio <= 2 ? [0, 0.5, 1] : (double[])[0]
                let run = ConflictCase.Run(ratio, kind, bias: bias)
                select Invariant(
                    $"{kind.Keyword()}|× {ratio}|{bias}|{run.Weight:F3}|{run.ExactWeight:F3}|{run.Effect:F3} ± {run.EffectError:F3}|{run.ExactEffect:F3}"
                ),
            ]
        );

    /// <summary>The second stage of a screen against Benjamini and Hochberg's rule, at a rate of 10%.</summary>
    public static void Discoveries()
    {
        const int Screens = 25,
            Outcomes = 600;
        (string Name, Func<int, double> Ratio, double Heterogeneity)[] truths =
        [
            ("No effect", _ => 1, 0),
            (
                "30 harms of 2.5, 24 of them in three classes",
                place => (place < 90 ? place % 30 < 8 : place < 270 && place % 30 == 0) ? 2.5 : 1,
                0
            ),
            ("30 harms of 2.5, spread over all classes", place => place % 20 == 0 ? 2.5 : 1, 0),
            ("30 harms of 4, which are half of two classes", place => place < 60 && place % 2 == 0 ? 4 : 1, 0),
            (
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
        ];
        DocsTable.Write(
            "screening.md",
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
                                    truth.Heterogeneity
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
}
