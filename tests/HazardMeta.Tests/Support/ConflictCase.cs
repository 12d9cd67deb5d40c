using HazardMeta.Simulation;

namespace HazardMeta.Tests.Support;

/// <summary>
/// Borrowing from a history whose hazard is a multiple of the current one, with the posterior found twice: by the
/// sampler, and by quadrature of the model's own formulas. A common effect and no z keep the integral to three dimensions.
/// </summary>
internal sealed record ConflictCase(double Weight, double ExactWeight, double Effect, double ExactEffect, double EffectError, FitResult Fit)
{
    public static ConflictCase Run(double ratio, BorrowingKind kind, double weight = 0.5, double bias = 0)
    {
        ArmDesign current = new(150, 1) { ReportsLeavers = false, ReportsFatal = false };
        var truth = new Truth(new(0.02), new(0), new(0), 0, 0) { HistoricalRatio = ratio };
        var data = new Study("", [.. Enumerable.Repeat(new TrialDesign(current, current), 3)], truth, [new(0.3, 0)], [])
        {
            HistoricalArms = [.. Enumerable.Repeat(current with { Patients = 2000 }, 12)],
        }.Generate(1, 1);
        var settings = new AnalysisSettings
        {
            Model = EffectModel.Common,
            Borrow = kind,
            MapWeight = weight,
            Draws = 10_000,
        }.WithPrior("effect", Prior.Normal(0, 1));
        var fit = MetaAnalysis.Fit(data, bias > 0 ? settings.WithPrior("history.bias", Prior.Normal(0, bias)) : settings);
        var (exactWeight, exactEffect) = Integrate(data, fit.Borrowing!.Prior.Event, kind, weight, bias);
        return new(
            fit.Borrowing.Weights[0].PosteriorWeight,
            exactWeight,
            fit.LogHazardRatio.Mean,
            exactEffect,
            fit.LogHazardRatio.Mcse,
            fit
        );
    }

    private static double Normal(double x, double mean, double sd) =>
        Math.Exp(-0.5 * Math.Pow((x - mean) / sd, 2)) / (sd * Math.Sqrt(2 * Math.PI));

    private static double[] Grid(double low, double high, double step) =>
        [.. Enumerable.Range(0, (int)((high - low) / step) + 1).Select(i => low + i * step)];

    private static (double Weight, double Effect) Integrate(TrialSet data, HazardMap map, BorrowingKind kind, double weight, double bias)
    {
        const double Step = 0.025;
        double wide = Math.Log(10);
        double[] effects = Grid(-3.5, 3.5, 0.2),
            hazards = Grid(-10, 2, Step);
        static double Arm(Arm arm, double logHazard) =>
            Math.Pow(1 - Math.Exp(-Math.Exp(logHazard)), arm.Events!.Value)
            * Math.Exp(-Math.Exp(logHazard) * (arm.Patients - arm.Events.Value));
        double[][][] likelihood =
        [
            .. effects.Select(effect =>
                data.Trials.Select(trial => Array.ConvertAll(hazards, x => Arm(trial.Control, x) * Arm(trial.Treatment, x + effect)))
                    .ToArray()
            ),
        ];
        static double Average(double[] values, double[] weights, int from, int to)
        {
            double sum = 0;
            for (int i = from; i < to; i++)
            {
                sum += values[i] * weights[i];
            }

            return sum;
        }

        // The bias is added by brute force too.
        double[] Blurred(double[] density) =>
            bias == 0
                ? density
                : Array.ConvertAll(hazards, x => hazards.Select((from, i) => density[i] * Normal(x, from, bias) * Step).Sum());

        double mass = 0,
            borrowed = 0,
            moment = 0;
        void Add(int effect, double density, double share)
        {
            density *= Normal(effects[effect], 0, 1);
            (mass, borrowed, moment) = (mass + density, borrowed + density * share, moment + density * effects[effect]);
        }

        if (kind == BorrowingKind.Stratified)
        {
            double[] history = Blurred(
                Array.ConvertAll(hazards, x =>
                    weight
                    * map.NewTrial.Sum(part => part.Weight * MathNet.Numerics.Distributions.StudentT.PDF(part.Location, part.Scale, 3, x))
                )
            );
            double[] vague = Array.ConvertAll(hazards, x =>
                (1 - weight) * Normal(x, map.NewTrial.Sum(part => part.Weight * part.Location), wide)
            );
            for (int e = 0; e < effects.Length; e++)
            {
                var parts = Array.ConvertAll(likelihood[e], trial =>
                    (Map: Average(trial, history, 0, hazards.Length), Vague: Average(trial, vague, 0, hazards.Length))
                );
                Add(
                    e,
                    parts.Aggregate(1.0, (product, part) => product * (part.Map + part.Vague)),
                    parts.Average(part => part.Map / (part.Map + part.Vague))
                );
            }

            return (borrowed / mass, moment / mass);
        }

        double centre = map.Population.Sum(part => part.Weight * part.Mean);
        var spread = new double[hazards.Length];
        foreach (double logSd in Grid(-10, 2.4, 0.2))
        {
            double[] histories = Blurred(
                Array.ConvertAll(hazards, mean =>
                    weight
                    * map.Population.Sum(part =>
                        part.Weight
                        * Normal(mean, part.Mean, part.MeanSpread)
                        * Normal(
                            logSd,
                            part.LogSd + part.Correlation * part.LogSdSpread * (mean - part.Mean) / part.MeanSpread,
                            part.LogSdSpread * Math.Sqrt(1 - part.Correlation * part.Correlation)
                        )
                    )
                )
            );
            for (int m = 0; m < hazards.Length; m++)
            {
                // A normal narrower than the grid is its centre.
                double mean = hazards[m],
                    sd = Math.Exp(logSd);
                int reach = sd < 0.6 * Step ? 0 : (int)(6 * sd / Step),
                    from = Math.Max(0, m - reach),
                    to = Math.Min(hazards.Length, m + reach + 1);
                for (int i = from; i < to; i++)
                {
                    spread[i] = reach == 0 ? 1 : Normal(hazards[i], mean, sd) * Step;
                }

                double history = histories[m];
                double prior = history + (1 - weight) * Normal(mean, centre, wide) * 2 * Normal(sd, 0, wide) * sd;
                for (int e = 0; e < effects.Length && prior > 0; e++)
                {
                    Add(e, likelihood[e].Aggregate(prior, (product, trial) => product * Average(trial, spread, from, to)), history / prior);
                }
            }
        }

        return (borrowed / mass, moment / mass);
    }
}
