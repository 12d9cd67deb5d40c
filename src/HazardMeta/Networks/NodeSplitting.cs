using HazardMeta.Analysis;
using HazardMeta.Data;
using HazardMeta.Model;
using HazardMeta.Numerics;
using HazardMeta.Priors;

namespace HazardMeta.Networks;

/// <summary>Sets a comparison's direct evidence against its indirect evidence (Dias, Welton, Caldwell and Ades 2010).</summary>
internal static class NodeSplitting
{
    public const string Impossible = "no-splits";

    // More splits than this count as many fits, and draw only as much as the checks take.
    private const int FewSplits = 20;

    public static Prior PriorOf(AnalysisSettings settings) =>
        settings.Priors.GetValueOrDefault(PriorNames.Inconsistency, Prior.Normal(0, 2));

    /// <exception cref="InputException">A split names no two treatments, or cannot be made.</exception>
    public static Inconsistency[] Plan(AnalysisPlan plan, IReadOnlyList<string> wanted)
    {
        var prior = PriorOf(plan.Settings);
        IEnumerable<Inconsistency> Possible() =>
            plan
                .Links.Pairs.Select(pair => new Inconsistency(pair.Treatment, pair.Against, prior))
                .Where(split => FindProblem(plan, split) is null);
        Inconsistency Named(string text)
        {
            // A treatment's own name may hold a semicolon.
            var readings = Enumerable
                .Range(0, text.Length)
                .Where(i => text[i] == ';')
                .Select(i => new[] { text[..i].Trim(), text[(i + 1)..].Trim() })
                .ToList();
            string[] names = readings.MaxBy(pair => pair.Count(name => Spelling.Find(name, plan.Treatments) is not null))
                ?? throw new InputException(
                    $"{Mention.Splits} '{text}' cannot be read. Name two treatments in quotes, as in '{plan.Treatments[1]};{plan.Treatments[0]}', or give {Mention.Splits.Is("all")}."
                );
            var split = new Inconsistency(
                IndexOf(plan, names[0], Say($"{Mention.Splits} '{text}'")),
                IndexOf(plan, names[1], Say($"{Mention.Splits} '{text}'")),
                prior
            );
            return FindProblem(plan, split) is not { } problem
                ? split
                : throw new InputException(
                    Say($"{Mention.Splits} '{text}': {problem}. ")
                        + (
                            Possible().Select(each => $"{plan.Treatments[each.Treatment]};{plan.Treatments[each.Against]}").ToList()
                                is [_, ..] others
                                ? $"Those that can be split are {Spelling.List(others)}."
                                : "No comparison of this network can be split: remove that setting."
                        )
                );
        }

        var asked = wanted.ToLookup(text => text.Trim().Equals(NetworkOptions.All, StringComparison.OrdinalIgnoreCase));
        return
        [
            .. asked[false]
                .Select(Named)
                .Concat(asked[true].Any() ? Possible() : [])
                .DistinctBy(split => (Math.Min(split.Treatment, split.Against), Math.Max(split.Treatment, split.Against))),
        ];
    }

    public static NetworkSplit[] Run(
        AnalysisPlan plan,
        Inconsistency[] splits,
        Engine engine,
        IProgress<double>? progress,
        CancellationToken cancellation
    )
    {
        var settings = plan.Settings;
        var sampling = (splits.Length > FewSplits ? Effort.OneOfMany(settings, plan.Columns) : Effort.Single(settings, plan.Columns)) with
        {
            Threads = Math.Max(1, settings.Threads / Math.Max(1, splits.Length)),
            KeepsArms = false,
        };
        return Work.Map(splits.Length, settings.Threads, i => Fit(plan, splits[i], sampling, engine, cancellation), progress, cancellation);
    }

    public static string? Conclusion(IReadOnlyList<NetworkSplit> splits, double level)
    {
        var judged = splits.Where(split => split.Converged).ToList();
        int differing = judged.Count(split => split.Differs),
            borderline = judged.Count(split => split.Difference.IsBorderline);
        string?[] sentences =
        [
            judged.Count == 1
                ? $"The interval of the difference between the direct and the indirect evidence {(differing == 1 ? "excludes" : "includes")} zero."
                : Invariant(
                    $"In {differing} of the {judged.Count} splits, the interval of the difference between the direct and the indirect evidence excludes zero; in a consistent network about {judged.Count * (1 - level):0.##} would by chance."
                ),
            borderline > 0 ? Invariant($"In {borderline}, an end of it is within Monte Carlo error of zero.") : null,
            judged.Count < splits.Count
                ? Invariant(
                    $"The {splits.Count - judged.Count} that did not converge {(splits.Count - judged.Count == 1 ? "is" : "are")} not counted."
                )
                : null,
            "A split has little power, so agreement does not show that the network is consistent.",
        ];
        return splits.Count == 0 ? null : string.Join(' ', sentences.OfType<string>());
    }

    public static IEnumerable<Notice> Warnings(NetworkSplit[] splits)
    {
        static string Names(NetworkSplit[] some) => Spelling.List(some.Select(split => $"{split.Treatment} against {split.Control}"));
        if (Array.FindAll(splits, split => !split.Converged) is [_, ..] failed)
        {
            yield return new(
                "split-not-converged",
                $"The split of {Names(failed)} did not converge.",
                $"Do not report its figures; raise {Mention.Draws}."
            );
        }

        if (Array.FindAll(splits, split => split is { Converged: true, Differs: true }) is [_, ..] differing)
        {
            yield return new(
                "inconsistency",
                $"The direct and the indirect evidence differ on {Names(differing)}, by chance or because their trials differ in patients, doses or definitions.",
                "Look at those trials before relying on the network."
            );
        }
    }

    private static string? FindProblem(AnalysisPlan plan, Inconsistency split) =>
        split.Treatment == split.Against ? "it names one treatment twice"
        : plan.Links.Direct(split.Treatment, split.Against) == 0 ? "no trial has both, so there is no direct evidence"
        : new Links(
            plan.Treatments.Length,
            plan.Arms.Trials.Where(trial => !split.IsDirect(trial)).Select(trial => trial.Select(placed => placed.Treatment))
        ).AreJoined(split.Treatment, split.Against)
            ? null
        : "no path through the other trials links the two, so there is no indirect evidence";

    private static NetworkSplit Fit(AnalysisPlan plan, Inconsistency split, Effort sampling, Engine engine, CancellationToken cancellation)
    {
        var posterior = (SampledPosterior)engine.Solve(plan, plan.Within.Spec with { Split = split }, sampling, null, cancellation);
        var (samples, effects) = (posterior.Samples, posterior.Effects);
        double[] difference = samples.Table[PriorNames.Inconsistency],
            indirect = SampledPosterior.Add(effects[split.Treatment], -1, effects[split.Against]);
        double above = posterior.Of(difference, samples.Monitored[PriorNames.Inconsistency]).ShareAbove(0);
        var trials = plan.Arms.Trials.ToLookup(split.IsDirect);
        return new()
        {
            Treatment = plan.Treatments[split.Treatment],
            Control = plan.Treatments[split.Against],
            DirectTrials = plan.Links.Direct(split.Treatment, split.Against),
            Direct = samples.Summarise(SampledPosterior.Add(indirect, 1, difference)),
            Indirect = samples.Summarise(indirect),
            Difference = samples.Monitored[PriorNames.Inconsistency],
            TailProbability = 2 * Math.Min(above, 1 - above),
            RestsOnPrior = trials.Any(kind => !new EffectBounds(kind, plan.Treatments.Length).AreBound(split.Treatment, split.Against)),
            Converged = samples.Convergence.Converged,
        };
    }

    /// <summary>The index of the treatment that an option names.</summary>
    /// <exception cref="InputException">There is none of that name.</exception>
    private static int IndexOf(AnalysisPlan plan, string name, Phrase option) =>
        Spelling.Find(name, plan.Treatments) is { } found
            ? Array.IndexOf(plan.Treatments, found)
            : throw new InputException($"{option}: the network has no treatment '{name}'.{Spelling.Suggest(name, plan.Treatments)}");
}
