using HazardMeta.Diagnostics;
using HazardMeta.Tests.Support;

namespace HazardMeta.Bench;

/// <summary>The exact engine against Markov chains on the same model, over many plausible data sets and under each timing in turn.</summary>
internal static class Agreement
{
    private const int Sets = 2000,
        First = 100_000;

    // The accuracy that the engine promises, and the Monte Carlo errors by which chains may differ beyond that.
    private const double Accuracy = 0.005,
        Errors = 5;

    public static void Run()
    {
        var results = Work.Map(Sets, Environment.ProcessorCount, i => Compare(First + i), null, default).OfType<Result>().ToList();
        string Row(string name, List<Result> some)
        {
            double[] scores = [.. some.Where(each => each.Converged).SelectMany(each => each.Scores)];
            return Invariant(
                $"{name}|{some.Count:N0}|{some.Count(each => each.Failed)}|{some.Count(each => !each.Converged)}|{some.Count(each => each.Differs)}|{Math.Sqrt(scores.Average(score => score * score)):F2}"
            );
        }

        DocsTable.Write(
            "agreement",
            "Timing|Data sets|Quadrature failed|Chains did not converge|The two differ|Differences in Monte Carlo errors, root mean square",
            [
                .. results
                    .GroupBy(each => each.Timing)
                    .OrderBy(same => same.Key, StringComparer.Ordinal)
                    .Select(same => Row(same.Key, [.. same])),
                Row("All", results),
            ]
        );
        foreach (var each in results.Where(each => each.Failed || each.Differs || !each.Converged))
        {
            Console.WriteLine(each);
        }
    }

    // Null for a set that cannot be analysed, as where no trial has a count in both arms.
    private static Result? Compare(int number)
    {
        var (data, drawn, _) = PlausibleData.DrawMixed(number);
        AnalysisPlan plan;
        try
        {
            plan = new(
                data,
                new()
                {
                    Model = drawn.Model,
                    Draws = 1500,
                    Threads = 1,
                    Seed = number,
                }
            );
        }
        catch (InputException)
        {
            return null;
        }

        plan = new[] { plan.Immediate, plan, plan.Late }[number / 6 % 3];
        var (spec, effort) = (plan.Within.Spec, Effort.Single(plan.Settings with { Draws = 1500 }, 0) with { KeepsArms = false });
        var curves = new Quadrature.ArmCurves();
        var exact = ExactPosterior.Of([spec], effort, curves, default);
        var chains = new SampledPosterior(spec, effort.Sample(spec, null, default, curves), effort);
        List<(string Name, Estimate Exact, Summary Sampled)> pairs =
        [
            .. new[] { PriorNames.Effect, PriorNames.Heterogeneity }
                .Where(exact.Parameters.ContainsKey)
                .Select(name => (name, exact.Parameters[name].Exp(), chains.Parameters[name])),
        ];
        if (spec.Heterogeneity is not null)
        {
            var (random, (effects, spreads)) = (new RandomStream(number), chains.Joint());
            double[] inNewTrial = [.. effects.Zip(spreads, (effect, spread) => effect + spread * random.Normal())];
            pairs.Add(("the first trial", exact.InTrial(0).Exp(), chains.InTrial(0)));
            pairs.Add(("a new trial", exact.Predicted(1), chains.Samples.Summarise(inNewTrial)));
        }

        (double Gap, double Error)[] gaps =
        [
            .. pairs.Select(each => (Math.Log(each.Exact.Lower) - each.Sampled.Lower, each.Sampled.McseLower)),
            .. pairs.Select(each => (Math.Log(each.Exact.Upper) - each.Sampled.Upper, each.Sampled.McseUpper)),
        ];
        return new(
            number,
            plan.Settings.EventTimes.IsUnknown ? "exponential" : plan.Settings.EventTimes.ToString(),
            Array.Exists(gaps, each => !double.IsFinite(each.Gap)),
            chains.Convergence.Converged,
            chains.Convergence.Converged && Array.Exists(gaps, each => Math.Abs(each.Gap) > Accuracy + Errors * each.Error),
            Array.ConvertAll(gaps, each => each.Gap / each.Error),
            string.Join(", ", pairs.Select(each => $"{each.Name} {each.Exact} and {each.Sampled.Exp()}"))
        );
    }

    private sealed record Result(int Number, string Timing, bool Failed, bool Converged, bool Differs, double[] Scores, string Figures);
}
