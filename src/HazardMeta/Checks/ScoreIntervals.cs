using HazardMeta.Diagnostics;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.RootFinding;

namespace HazardMeta.Checks;

/// <summary>One trial's events on each side, over its patients or over its years at risk.</summary>
internal readonly record struct Tallies(double Treated, double OfTreated, double Control, double OfControl)
{
    public double Difference => Treated / OfTreated - Control / OfControl;
}

/// <summary>
/// Weighted means of the trials' differences, with the stratified score intervals of Miettinen and Nurminen (1985).
/// An end is the difference at which the estimate is so many standard errors away, with the variance that holds under that difference.
/// </summary>
internal static class ScoreIntervals
{
    /// <summary>The difference of risks, with each trial weighted by its size.</summary>
    public static Estimate OfRisks(Tallies[] trials, double level) =>
        Solve(trials, trial => trial.OfTreated + trial.OfControl, VarianceOfRisks, level, furthest: 1);

    /// <summary>The difference of rates, with each trial weighted by <see cref="RateWeight"/>.</summary>
    public static Estimate OfRates(Tallies[] trials, double level) =>
        Solve(trials, RateWeight, VarianceOfRates, level, furthest: double.PositiveInfinity);

    /// <summary>Each side's rate under the same weights, so that the two differ by the estimate.</summary>
    public static (double Treatment, double Control) Rates(Tallies[] trials) =>
        (
            trials.Sum(trial => RateWeight(trial) * trial.Treated / trial.OfTreated) / trials.Sum(RateWeight),
            trials.Sum(trial => RateWeight(trial) * trial.Control / trial.OfControl) / trials.Sum(RateWeight)
        );

    private static double RateWeight(Tallies trial) => trial.OfTreated * trial.OfControl / (trial.OfTreated + trial.OfControl);

    private static Estimate Solve(
        Tallies[] trials,
        Func<Tallies, double> weigh,
        Func<Tallies, double, double> variance,
        double level,
        double furthest
    )
    {
        double total = trials.Sum(weigh),
            estimate = trials.Sum(trial => weigh(trial) * trial.Difference) / total,
            errors = Normal.InvCDF(0, 1, (1 + level) / 2);
        double Error(double difference) => Math.Sqrt(trials.Sum(trial => Math.Pow(weigh(trial) / total, 2) * variance(trial, difference)));

        double End(int side)
        {
            // Without events the variance is 0 at the estimate, so the search starts just beside it.
            double Excess(double distance) => distance - errors * Error(estimate + side * distance);
            double room = furthest - side * estimate,
                far = Math.Min(room, 1 / trials.Sum(trial => trial.OfTreated + trial.OfControl)),
                near = 1e-9 * far;
            for (; far < room && Excess(far) < 0; far = Math.Min(room, 4 * far))
            {
                near = far;
            }

            return estimate
                + side
                    * (
                        Excess(near) >= 0 ? 0
                        : Excess(far) <= 0 ? far
                        : Brent.FindRoot(Excess, near, far, 1e-10 * far)
                    );
        }

        return new(estimate, End(-1), End(1));
    }

    // The likeliest risks with a given difference solve a cubic, here in the form of Farrington and Manning (1990).
    private static double VarianceOfRisks(Tallies trial, double difference)
    {
        double treated = trial.Treated / trial.OfTreated,
            control = trial.Control / trial.OfControl,
            ratio = trial.OfControl / trial.OfTreated,
            a = 1 + ratio,
            b = -(a + treated + ratio * control + difference * (ratio + 2)) / (3 * a),
            c = (difference * (difference + 2 * treated + ratio + 1) + treated + ratio * control) / (3 * a),
            d = -treated * difference * (1 + difference) / (2 * a),
            radius = Math.Sqrt(Math.Max(1e-300, b * b - c)),
            angle = (Math.PI + Math.Acos(Math.Clamp((b * b * b - 1.5 * b * c + d) / radius / (radius * radius), -1, 1))) / 3;
        treated = Math.Clamp(2 * radius * Math.Cos(angle) - b, Math.Clamp(difference, 0, 1), Math.Clamp(1 + difference, 0, 1));
        control = treated - difference;
        double patients = trial.OfTreated + trial.OfControl;
        return Math.Max(0, treated * (1 - treated) / trial.OfTreated + control * (1 - control) / trial.OfControl)
            * patients
            / (patients - 1);
    }

    // The likeliest rates with a given difference solve a quadratic.
    private static double VarianceOfRates(Tallies trial, double difference)
    {
        double time = trial.OfTreated + trial.OfControl,
            half = (trial.Treated + trial.Control - time * difference) / 2,
            control = (half + Math.Sqrt(Math.Max(0, half * half + time * trial.Control * difference))) / time;
        return Math.Max(0, (control + difference) / trial.OfTreated + control / trial.OfControl);
    }
}
