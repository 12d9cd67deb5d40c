using System.Collections;
using HazardMeta.Analysis;
using HazardMeta.Data;
using HazardMeta.Numerics;

namespace HazardMeta.Simulation;

/// <summary>Which of a study's replicates to run, and with what.</summary>
public sealed record SimulationOptions
{
    /// <summary>The scenarios' numbers, from 1; empty for all.</summary>
    public IReadOnlyList<int> Scenarios { get; init; } = [];

    /// <summary>Which of <see cref="Shards"/> equal parts to run, from 1.</summary>
    public int Shard { get; init; } = 1;

    /// <summary>The number of parts.</summary>
    public int Shards { get; init; } = 1;

    /// <summary>The most threads to use. It never changes a result.</summary>
    public int Threads { get; init; } = Environment.ProcessorCount;

    /// <summary>Replicates that an earlier run finished. They are counted once each, and not run again.</summary>
    public IEnumerable<Replicate> Finished { get; init; } = [];

    /// <summary>Called with each new replicate as it finishes, by one thread at a time.</summary>
    public Action<Replicate>? OnFinished { get; init; }
}

/// <summary>Runs simulation studies. Thread-safe.</summary>
public static class Simulator
{
    /// <summary>Runs the missing replicates in parallel, and summarises all. Progress is the share of the missing ones that is done.</summary>
    /// <exception cref="InputException">The study or the options are wrong.</exception>
    public static SimulationResult Run(
        Study study,
        SimulationOptions? options = null,
        IProgress<double>? progress = null,
        CancellationToken cancellation = default
    )
    {
        options ??= new();
        Validate(study, options);
        int[] scenarios =
            options.Scenarios.Count > 0 ? [.. options.Scenarios.Distinct().Order()] : [.. Enumerable.Range(1, study.Scenarios.Count)];
        Tally[][] tallies =
        [
            .. scenarios.Select(scenario =>
                study.Analyses.Select(analysis => new Tally(study.Scenarios[scenario - 1].Effect, analysis.Settings.Margins)).ToArray()
            ),
        ];

        // Jobs run through the replicates of one scenario before the next, so every shard gets its share of each.
        var missing = new BitArray(scenarios.Length * study.Replicates);
        int left = 0;
        for (long job = options.Shard - 1; job < missing.Length; job += options.Shards, left++)
        {
            missing[(int)job] = true;
        }

        void Count(Replicate replicate)
        {
            int place = Array.BinarySearch(scenarios, replicate.Scenario),
                job = place * study.Replicates + replicate.Number - 1;
            if (place >= 0 && replicate.Number >= 1 && replicate.Number <= study.Replicates && missing[job])
            {
                missing[job] = false;
                left--;
                foreach (var (tally, fit) in tallies[place].Zip(replicate.Fits))
                {
                    tally.Add(fit);
                }
            }
        }

        foreach (var replicate in options.Finished)
        {
            Count(replicate);
        }

        var toRun = new BitArray(missing);
        double total = left;
        Work.For(
            toRun.Length,
            options.Threads,
            job =>
            {
                if (toRun[job])
                {
                    var replicate = Replicate.Run(study, scenarios[job / study.Replicates], job % study.Replicates + 1, cancellation);
                    lock (tallies)
                    {
                        options.OnFinished?.Invoke(replicate);
                        Count(replicate);
                        progress?.Report(1 - left / total);
                    }
                }
            },
            cancellation
        );
        return new(
            study,
            [
                .. scenarios
                    .Zip(tallies)
                    .Where(pair => pair.Second[0].Count > 0)
                    .SelectMany(pair => pair.Second.Zip(study.Analyses, (tally, analysis) => tally.Summarise(pair.First, analysis.Name))),
            ]
        );
    }

    /// <summary>Checks that <see cref="Run"/> could start, without running anything.</summary>
    /// <exception cref="InputException">The study or the options are wrong.</exception>
    internal static void Validate(Study study, SimulationOptions options)
    {
        study.Validate();
        InputException.ThrowIfAny([
            .. options
                .Scenarios.Where(scenario => scenario < 1 || scenario > study.Scenarios.Count)
                .Select(scenario =>
                    Say($"{Mention.Scenarios}: there is no scenario {scenario}. This study has 1 to {study.Scenarios.Count}.")
                ),
        ]);
        if (options.Shard < 1 || options.Shard > options.Shards || options.Threads < 1)
        {
            throw new InputException(
                options.Threads < 1
                    ? Say($"{Mention.Threads} must be at least 1.")
                    : Say($"{Mention.Shard} {options.Shard}/{options.Shards} is no part. Write K/N with K from 1 to N.")
            );
        }
    }

    /// <summary>
    /// A study of one's own meta-analysis: its arms, what they report, and each trial's own hazards. The scenarios cross no
    /// effect, the estimated effect and hazard ratios of 1.5 and 2 with no heterogeneity and the estimated one.
    /// The analyses are the fit's own, with random effects and with a common effect, and the within-trial model if that is another.
    /// </summary>
    /// <exception cref="InputException">The fit has covariates, has no events or did not converge.</exception>
    public static Study StudyLike(FitResult fit) => LikeStudy.Build(fit);
}
