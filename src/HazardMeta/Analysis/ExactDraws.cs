using System.Collections.Concurrent;
using HazardMeta.Model;
using HazardMeta.Model.Kernels;
using HazardMeta.Numerics;
using HazardMeta.Priors;
using HazardMeta.Quadrature;
using HazardMeta.Reshaping;

namespace HazardMeta.Analysis;

/// <summary>Independent draws from an exact posterior. A quantity is drawn when it is first asked for, from a stream of its own.</summary>
internal sealed class ExactDraws
{
    private const int Stream = -9;

    // Each draw of the arms' hazards serves so many replicates of their counts.
    private const int Repeats = 4;

    private readonly ModelSpec spec;
    private readonly EffectGrid[] grids;
    private readonly Effort effort;
    private readonly (int Grid, int Row, double Effect, double Eta)[] points;

    public ExactDraws(ModelSpec spec, EffectGrid[] grids, Effort effort)
    {
        (this.spec, this.grids, this.effort) = (spec, grids, effort);
        var random = new RandomStream(RandomStream.Derive(effort.Seed, Stream));
        points = new (int, int, double, double)[effort.Chains * effort.Draws];
        for (int i = 0; i < points.Length; i++)
        {
            int grid = (int)(random.Uniform() * grids.Length);
            var (effect, eta, row) = grids[grid].At(random.Uniform(), random.Uniform());
            points[i] = (grid, row, effect, eta);
        }
    }

    /// <summary>Points that fill the posterior more evenly than draws would: the multiples of two irrational numbers, modulo 1.</summary>
    /// <param name="grids">The posterior under each timing.</param>
    /// <param name="count">The number of points.</param>
    /// <param name="stream">0 or 1, for two sets that are as if independent.</param>
    /// <param name="read">What is wanted of the point that two uniform numbers stand for.</param>
    public static T[] Spread<T>(EffectGrid[] grids, int count, int stream, Func<EffectGrid, double, double, T> read)
    {
        static double Fraction(double value) => value - Math.Floor(value);
        var (ofEffect, ofEta) = stream == 0 ? ((Math.Sqrt(5) - 1) / 2, Math.Sqrt(2)) : (Math.Sqrt(3), Math.Sqrt(7));
        var points = new T[count];
        for (int i = 0; i < count; i++)
        {
            points[i] = read(grids[i % grids.Length], Fraction((i + 0.5) * ofEffect), Fraction((i + 0.5) * ofEta));
        }

        return points;
    }

    /// <summary>Draws of the arms' event hazards. <see cref="Replication"/> adds their drop-out.</summary>
    public static List<ArmSnapshot> OfArms(ModelSpec spec, EffectGrid grid, Effort effort)
    {
        var (random, blur) = (new RandomStream(RandomStream.Derive(effort.Seed, Stream, -1)), new Blur());
        var (trials, shares) = (spec.Arms.AsGiven, FatalPrior.Of(spec));
        var drawers = Array.ConvertAll(grid.Trials, trial => trial.Arms is [] ? null : trial.Drawer());
        List<ArmSnapshot> snapshots = [];
        while (snapshots.Count < Effort.Snapshots(spec.Trials))
        {
            var (effect, eta, _) = grid.At(random.Uniform(), random.Uniform());
            double[] logEvent = new double[(spec.Arms.Vectors + 1) * Simd.Width];
            for (int trial = 0; trial < trials.Length; trial++)
            {
                if (drawers[trial] is { } draw)
                {
                    (logEvent[trials[trial][0].Slot], logEvent[trials[trial][1].Slot]) = draw(
                        blur.Draw(grid.Trials[trial].Log, effect, eta, random),
                        random
                    );
                }
            }

            double[] fatal = Array.ConvertAll(shares, share => share?.Shapes is var (a, b) ? random.Beta(a, b) : 0);
            snapshots.AddRange(
                Enumerable.Repeat(new ArmSnapshot(logEvent, Array.ConvertAll(logEvent, _ => Cells.LowestLog), fatal, spec.Shape), Repeats)
            );
        }

        return snapshots;
    }

    public PosteriorDraws All(bool ofTrials)
    {
        OrderedDictionary<string, Func<RandomStream, double[]>> makers = new()
        {
            [spec.EffectNames[0]] = _ => Array.ConvertAll(points, point => point.Effect),
        };
        if (spec.Heterogeneity is not null)
        {
            makers[PriorNames.Heterogeneity] = _ => Array.ConvertAll(points, point => point.Eta);
        }

        foreach (var (name, share) in spec.FatalNames.Zip(FatalPrior.Of(spec)))
        {
            if (share?.Shapes is var (a, b))
            {
                makers[name] = random => Array.ConvertAll(points, _ => random.Beta(a, b));
            }
        }

        foreach (int trial in Enumerable.Range(0, ofTrials && spec is { RecordsTrials: true, Heterogeneity: not null } ? spec.Trials : 0))
        {
            makers[DrawNames.TrialEffect(trial)] = random => OfTrial(trial, random);
        }

        makers[DrawNames.LogLikelihood] = _ => LogLikelihoods();
        var made = new ConcurrentDictionary<string, double[]>();
        double[] Make(string name) => makers[name](new(RandomStream.Derive(effort.Seed, Stream, makers.IndexOf(name))));
        return new(effort.Chains, effort.Draws, [.. makers.Keys], name => made.GetOrAdd(name, Make));
    }

    private double[] OfTrial(int trial, RandomStream random)
    {
        var blur = new Blur();
        return Array.ConvertAll(points, point => blur.Draw(grids[point.Grid].Trials[trial].Log, point.Effect, point.Eta, random));
    }

    // That of φ and η, up to a constant of each timing, at the row of η that is nearest the draw.
    private double[] LogLikelihoods()
    {
        var curves = Array.ConvertAll(
            grids,
            grid => Array.ConvertAll(grid.Rows, each => new LogCurve(each.Row.Effects, grid.LogLikelihoods(each.Row)))
        );
        return Array.ConvertAll(points, point => curves[point.Grid][point.Row][point.Effect]);
    }
}
