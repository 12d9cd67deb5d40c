using HazardMeta.Screening;
using MathNet.Numerics.Distributions;

namespace HazardMeta.Tests.Support;

/// <summary>Screens of known truth: ten trials, of which the four at high risk are randomised 4:1, and classes of 30 outcomes with hazards from 0.0003 to 0.01.</summary>
internal static class SimulatedScreen
{
    /// <param name="seed">The seed.</param>
    /// <param name="outcomes">How many.</param>
    /// <param name="ratio">The true hazard ratio of the outcome at each place.</param>
    /// <param name="heterogeneity">The sd of its log across trials, where it is not 1.</param>
    /// <param name="isEarly">Whose events all come at once. If this is given, 30% of the treated and 70% of the controls leave early.</param>
    /// <param name="isLate">Whose hazard rises in proportion to time. It needs <paramref name="isEarly"/>, which then holds for other outcomes.</param>
    /// <param name="isRare">Whose hazards are a thirtieth of the usual.</param>
    public static Outcome[] Draw(
        long seed,
        int outcomes,
        Func<int, double> ratio,
        double heterogeneity = 0,
        Func<int, bool>? isEarly = null,
        Func<int, bool>? isRare = null,
        Func<int, bool>? isLate = null
    )
    {
        var random = new RandomStream(seed);
        Outcome One(int place)
        {
            double rate = 0.0003 * Math.Pow(0.01 / 0.0003, random.Uniform()) / (isRare?.Invoke(place) == true ? 30 : 1);
            Trial Trial(int i)
            {
                double hazard = rate * (i < 4 ? 3 : 1) * Math.Exp(0.3 * random.Normal()),
                    own = ratio(place) == 1 ? 1 : ratio(place) * Math.Exp(heterogeneity * random.Normal());
                Arm Arm(int patients, double factor, double leaving)
                {
                    double a = hazard * factor,
                        b = isEarly is null || isEarly(place) ? 0 : -Math.Log(1 - leaving);
                    double risk = b == 0 ? 1 - Math.Exp(-a) : a / (a + b) * (1 - Math.Exp(-a - b));
                    if (isLate?.Invoke(place) == true)
                    {
                        risk = Enumerable.Range(0, 100).Select(i => (i + 0.5) / 100).Average(t => 2 * a * t * Math.Exp(-a * t * t - b * t));
                    }

                    var arm = new Arm(patients, random.Binomial(patients, risk));
                    return isEarly is null ? arm : arm with { Leavers = (int)(leaving * patients), FatalEvents = 0 };
                }

                return new(Invariant($"T{i}"), Arm(i < 4 ? 100 : 250, 1, 0.7), Arm(i < 4 ? 400 : 250, own, 0.3));
            }

            return new(Invariant($"{place}"), new TrialSet([.. Enumerable.Range(0, 10).Select(Trial)]))
            {
                Class = Invariant($"{place / 30}"),
            };
        }

        return [.. Enumerable.Range(0, outcomes).Select(One)];
    }

    /// <summary>The second stage alone, without each outcome's own fit.</summary>
    public static Harm[] Harms(IEnumerable<Outcome> outcomes, EffectModel model = EffectModel.Random) =>
        HarmModel.Fit([.. outcomes.Select(outcome => (outcome.Class, Curve(outcome.Data!, new() { Model = model })))], 0.95, 1, default);

    public static OutcomeCurves Curve(TrialSet data, AnalysisSettings settings)
    {
        var plan = new AnalysisPlan(data, settings);
        var (fitted, posterior) = new Fitter(plan, Effort.OneOfMany(plan.Settings, 0), new(), default).Fit(null, null);
        return OutcomeCurves.Of(fitted, posterior, default)!;
    }

    /// <summary>The places of the outcomes in the second stage's longest run within the rate.</summary>
    public static int[] Run(Outcome[] outcomes, double rate)
    {
        var ranked = Harms(outcomes).Select(harm => harm.NoHarm).Index().OrderBy(harm => harm.Item).ToList();
        return [.. ranked.Take(HarmModel.CountFlags(ranked.ConvertAll(harm => harm.Item), rate)).Select(harm => harm.Index)];
    }

    /// <summary>The places of the outcomes that a default screen flags.</summary>
    public static int[] Flags(Outcome[] outcomes, double rate) =>
        [
            .. Screen
                .Run(outcomes, new() { Threads = 1 })
                .FlagAt(rate)
                .Outcomes.Where(outcome => outcome.Flagged)
                .Select(outcome => int.Parse(outcome.Name, System.Globalization.CultureInfo.InvariantCulture)),
        ];

    /// <summary>Those that Benjamini and Hochberg's rule flags, from one-sided score tests over time at risk, stratified by trial.</summary>
    public static int[] BenjaminiHochberg(Outcome[] outcomes, double rate)
    {
        static double Time(Arm arm) => arm.Leavers is { } left ? -left / Math.Log(1 - (double)left / arm.Patients) : arm.Patients;
        static double PValue(Outcome outcome)
        {
            var trials = outcome
                .Data!.Trials.Select(trial =>
                    (
                        Treated: trial.Treatment.Events!.Value,
                        All: trial.Treatment.Events.Value + trial.Control.Events!.Value,
                        Share: Time(trial.Treatment) / (Time(trial.Treatment) + Time(trial.Control))
                    )
                )
                .ToList();
            return Normal.CDF(
                0,
                1,
                -trials.Sum(trial => trial.Treated - trial.All * trial.Share)
                    / Math.Sqrt(1e-9 + trials.Sum(trial => trial.All * trial.Share * (1 - trial.Share)))
            );
        }

        var ranked = outcomes.Select(PValue).Index().OrderBy(test => test.Item).ToList();
        return
        [
            .. ranked
                .Take(Enumerable.Range(1, ranked.Count).LastOrDefault(rank => ranked[rank - 1].Item <= rate * rank / ranked.Count))
                .Select(test => test.Index),
        ];
    }
}
