using HazardMeta.Model;
using MathNet.Numerics.Distributions;

namespace HazardMeta.Tests.Support;

/// <summary>A network of four treatments drawn from its priors, for <see cref="Calibration"/>.</summary>
internal static class NetworkWorld
{
    private static readonly string[] Designs = ["AB", "AC", "BC", "CD", "ABC", "BCD", "ABCD", "AD"];
    private static readonly string[] DoseDesigns = ["ABBB", "AC", "BB", "CD", "ABC", "BCD", "ACCD", "AD"],
        Doses = ["0126", "02", "14", "10", "024", "220", "0160", "00"];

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

        // B and C have curves, and D one dose. The ages are 0 to 7, whose standard deviation is √6, and a quarter of the trials are of the first site.
        bool isEmax = variant == "network-emax",
            hasDoses = isEmax || variant == "network-linear",
            regresses = variant == "network-covariates";
        settings = settings with
        {
            DoseCurve = hasDoses && !isEmax ? DoseCurve.Linear : DoseCurve.Emax,
            Covariates = regresses ? ["age"] : [],
            Subgroups = regresses ? ["site"] : [],
        };
        foreach (char name in isEmax ? "BC" : "")
        {
            truth[$"ed50[{name}]"] = LogNormal.Sample(random, 0, 1.5);
        }

        double slope = truth["coefficient[age]"] = regresses ? Normal.Sample(random, 0, 1) / Math.Sqrt(6) : 0,
            first = truth["offset[site=a]"] = regresses ? Normal.Sample(random, 0, 1) : 0,
            second = regresses ? Normal.Sample(random, 0, 1) : 0;
        double omega = truth["inconsistency"] = variant == "network-split" ? Normal.Sample(random, 0, 0.7) : 0;
        NetworkTrial Trial(string design, int i)
        {
            // The median dose of each is 2.
            double Dose(int k) => design[k] is 'B' or 'C' ? Doses[i][k] - '0' : 2;
            double Mean(int k) =>
                design[k] == 'A'
                    ? 0
                    : truth[$"treatment[{design[k]}]"]
                        * (
                            !hasDoses ? 1
                            : truth.TryGetValue($"ed50[{design[k]}]", out double h) ? Dose(k) / (2 * h + Dose(k)) * (h + 1)
                            : Dose(k) / 2
                        )
                        + slope * (i - 3.5)
                        + (i % 4 == 0 ? first : second)
                        - (first + 3 * second) / 4;
            double Split(char name) =>
                !design.Contains("BC", StringComparison.Ordinal) ? 0
                : name == 'B' ? omega / 2
                : name == 'C' ? -omega / 2
                : 0;
            double[] delta =
            [
                .. design.Select((name, k) => Mean(k) + Split(name) + Normal.Sample(random, 0, truth["heterogeneity"] / Math.Sqrt(2))),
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
            return new(
                design,
                [
                    .. design.Select(
                        (name, k) => new NetworkArm($"{name}", Draw(k) with { Dose = hasDoses && name != 'A' ? new(Dose(k)) : null })
                    ),
                ]
            )
            {
                Characteristics = new Dictionary<string, Characteristic> { ["age"] = new("", i), ["site"] = new(i % 4 == 0 ? "a" : "b") },
            };
        }

        var spec = new AnalysisPlan(new((hasDoses ? DoseDesigns : Designs).Select(Trial), TimeUnit.Years), settings, "A").Build(null).Spec;
        return (variant == "network-split" ? spec with { Split = new(1, 2, Prior.Normal(0, 0.7)) } : spec, truth);
    }
}
