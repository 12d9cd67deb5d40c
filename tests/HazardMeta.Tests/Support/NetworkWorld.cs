using HazardMeta.Model;
using HazardMeta.Planning;
using MathNet.Numerics.Distributions;

namespace HazardMeta.Tests.Support;

/// <summary>A network of four treatments drawn from its priors, for <see cref="Calibration"/>.</summary>
internal static class NetworkWorld
{
    private static readonly string[] Designs = ["AB", "AC", "BC", "CD", "ABC", "BCD", "ABCD", "AD"];

    public static (ModelSpec Spec, Dictionary<string, double> Truth) Draw(string variant, Random random)
    {
        var settings = new AnalysisSettings()
            .WithPrior("effect", Prior.Normal(0, 0.5))
            .WithPrior("heterogeneity", Prior.HalfNormal(0.4))
            .WithPrior("event", Prior.Normal(-2.3, 1))
            .WithPrior("dropout", Prior.Normal(-1.2, 1))
            .WithPrior("fatal.control", Prior.Beta(2, 4))
            .WithPrior("fatal.treatment", Prior.Beta(2, 4));
        var truth = new Dictionary<string, double> { ["heterogeneity"] = Math.Abs(Normal.Sample(random, 0, 0.4)) };
        foreach (char name in "ABCD")
        {
            (truth[$"treatment[{name}]"], truth[$"fatal[{name}]"]) = (
                name == 'A' ? 0 : Normal.Sample(random, 0, 0.5),
                Beta.Sample(random, 2, 4)
            );
        }

        double omega = truth["inconsistency"] = variant == "network-split" ? Normal.Sample(random, 0, 0.7) : 0;
        NetworkTrial Trial(string design, int i)
        {
            double Split(char name) =>
                !design.Contains("BC", StringComparison.Ordinal) ? 0
                : name == 'B' ? omega / 2
                : name == 'C' ? -omega / 2
                : 0;
            double[] delta =
            [
                .. design.Select(name =>
                    truth[$"treatment[{name}]"] + Split(name) + Normal.Sample(random, 0, truth["heterogeneity"] / Math.Sqrt(2))
                ),
            ];
            int[] patients = [.. design.Select((_, k) => 40 + 20 * i + 30 * k)];

            // As for two arms, the shares are the planned ones.
            double years = 0.5 + 0.3 * i,
                level =
                    Normal.Sample(random, -2.3, 1) - Math.Log(delta.Zip(patients, (own, n) => n * Math.Exp(own)).Sum() / patients.Sum());

            // Each arm's own estimate has the variance 4/n, which gives the ratios the covariance that the model assumes.
            double[] estimates = [.. delta.Select((own, k) => Normal.Sample(random, own, Math.Sqrt(4.0 / patients[k])))];
            Arm Draw(int k) =>
                (
                    variant == "network-mixed-forms" ? i % 3
                    : variant == "network-patients" && i % 2 == 0 ? 3
                    : 0
                ) switch
                {
                    3 => Calibration.DrawPatients(random, patients[k], years, level + delta[k]),
                    0 => Calibration.DrawArm(
                        random,
                        0,
                        patients[k],
                        years,
                        level + delta[k],
                        1,
                        Math.Exp(Normal.Sample(random, -1.2, 1)),
                        truth[$"fatal[{design[k]}]"]
                    ),
                    1 => new(patients[k], null)
                    {
                        Ratio = k == 0 ? null : new(estimates[k] - estimates[0], Math.Sqrt(4.0 / patients[k] + 4.0 / patients[0])),
                    },
                    _ => Arm.FromExposure(Poisson.Sample(random, patients[k] * years * Math.Exp(level + delta[k])), patients[k] * years),
                };
            return new(design, [.. design.Select((name, k) => new NetworkArm($"{name}", Draw(k)))]);
        }

        var spec = new AnalysisPlan(new(Designs.Select(Trial), TimeUnit.Years), settings, "A").Build(null).Spec;
        return (variant == "network-split" ? spec with { Split = new(1, 2, Prior.Normal(0, 0.7)) } : spec, truth);
    }
}
