using HazardMeta.Tests.Support;

namespace HazardMeta.Bench;

/// <summary>The experiments that show that the sampler draws from the stated posterior.</summary>
internal static class Validation
{
    private const int Replicates = 2000;

    public static void Calibrate() =>
        DocsTable.Write(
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
}
