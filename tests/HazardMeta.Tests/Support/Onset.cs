using MathNet.Numerics.Distributions;

namespace HazardMeta.Tests.Support;

/// <summary>Trials drawn patient by patient from truths that the model does not hold exactly, with no code of the library's. Times are in months.</summary>
internal static class Onset
{
    /// <summary>Each truth's share of the cumulative hazard of 24 months that has passed by a time. The early hazard dies away, with a mean of two weeks.</summary>
    public static IReadOnlyDictionary<string, Func<double, double>> Truths { get; } =
        new OrderedDictionary<string, Func<double, double>>
        {
            ["early"] = time => 1 - Math.Exp(-time / 0.5),
            ["constant"] = time => time / 24,
            ["late"] = time => time * time / 576,
        };

    /// <summary>Eight trials of 300 patients an arm and 18 to 36 months, in which about a tenth of the controls are seen to have the event.</summary>
    /// <param name="random">The random numbers.</param>
    /// <param name="truth">One of <see cref="Truths"/>.</param>
    /// <param name="ratio">The hazard ratio.</param>
    /// <param name="stays">The median stays under treatment and under control.</param>
    public static TrialSet Draw(Random random, string truth, double ratio, (double Treated, double Control) stays)
    {
        Trial One(int i)
        {
            double hazard = Usual(truth) * Math.Exp(0.3 * Normal.Sample(random, 0, 1)),
                months = 18 + 6 * (i % 4);
            return new(
                Invariant($"T{i + 1}"),
                Arm(random, 300, months, time => hazard * Truths[truth](time), stays.Control),
                Arm(random, 300, months, time => ratio * hazard * Truths[truth](time), stays.Treated)
            );
        }

        return new([.. Enumerable.Range(0, 8).Select(One)], TimeUnit.Months);
    }

    /// <summary>The same trials, of which the first two have their patients' own times.</summary>
    public static TrialSet WithOwn(Random random, string truth, double ratio, (double Treated, double Control) stays)
    {
        var published = Draw(random, truth, ratio, stays).Trials;
        Trial Own(Trial trial)
        {
            double hazard = Usual(truth) * Math.Exp(0.3 * Normal.Sample(random, 0, 1));
            Arm Side(double factor, double stay) =>
                HazardMeta.Data.Arm.FromPatients(
                    Patients(random, 300, trial.Control.FollowUp, time => factor * hazard * Truths[truth](time), stay)
                );
            return new(trial.Name, Side(1, stays.Control), Side(ratio, stays.Treated));
        }

        return new([.. published.Take(2).Select(Own), .. published.Skip(2)], TimeUnit.Months);
    }

    /// <summary>Each patient's time, by bisection on the cumulative hazard.</summary>
    public static Patient[] Patients(Random random, int patients, double followUp, Func<double, double> cumulative, double medianStay) =>
        [
            .. Enumerable
                .Range(0, patients)
                .Select(_ =>
                {
                    double stay = Math.Min(followUp, Exponential.Sample(random, Math.Log(2) / medianStay)),
                        level = Exponential.Sample(random, 1),
                        low = 0,
                        high = stay;
                    for (int step = 0; step < 40 && cumulative(stay) > level; step++)
                    {
                        (low, high) = cumulative((low + high) / 2) > level ? (low, (low + high) / 2) : ((low + high) / 2, high);
                    }

                    return new Patient(high, cumulative(stay) > level);
                }),
        ];

    /// <summary>An arm without fatal events.</summary>
    public static Arm Arm(Random random, int patients, double followUp, Func<double, double> cumulative, double medianStay)
    {
        double[] stays =
        [
            .. Enumerable.Range(0, patients).Select(_ => Math.Min(followUp, Exponential.Sample(random, Math.Log(2) / medianStay))),
        ];
        return new(
            patients,
            stays.Count(stay => Exponential.Sample(random, 1) < cumulative(stay)),
            stays.Count(stay => stay < followUp),
            0,
            followUp
        );
    }

    private static double Usual(string truth) =>
        truth switch
        {
            "early" => 0.1,
            "constant" => 0.3,
            _ => 0.5,
        };
}
