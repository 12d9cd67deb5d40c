using HazardMeta.Data;
using HazardMeta.Diagnostics;
using HazardMeta.Likelihood;
using HazardMeta.Model;
using HazardMeta.Numerics;
using PredictiveCheck = HazardMeta.Checks.PredictiveCheck;

namespace HazardMeta.Analysis;

/// <summary>Replicates each arm's counts from the draws of its own hazards.</summary>
internal static class Replication
{
    private const int Stream = -4;

    public static List<PredictiveCheck> Check(TrialSet data, ModelSpec spec, List<ArmSnapshot> draws, AnalysisSettings settings)
    {
        var random = new RandomStream(RandomStream.Derive(settings.Seed, Stream));
        var model = new CellModel(spec.IsWeibull, spec.Frailty);
        var checks = new List<PredictiveCheck>[spec.Trials, 2];
        for (int side = 0; side < 2; side++)
        {
            foreach (int[] trials in Enumerable.Range(0, spec.Trials).Chunk(Simd.Width))
            {
                double[][][] replicates = Array.ConvertAll(trials, _ =>
                    new[] { new double[draws.Count], new double[draws.Count], new double[draws.Count] }
                );
                foreach (var (index, draw) in draws.Index())
                {
                    ref readonly var cells = ref model.At(
                        new Lanes(draw.LogEvent, spec.Arms.Slot(side, trials[0])),
                        new Lanes(draw.LogDropout, spec.Arms.Slot(side, trials[0])),
                        draw.Shape
                    );
                    for (int lane = 0; lane < trials.Length; lane++)
                    {
                        (replicates[lane][0][index], replicates[lane][1][index], replicates[lane][2][index]) = spec.Arms
                            .Trials[trials[lane]][side]
                            .Arm
                            .Exposure
                            is not null
                            ? (random.Poisson(cells.A[lane]), 0, 0)
                            : Replicate(cells, lane, spec.Arms.Trials[trials[lane]][side].Arm.Patients, draw.Fatal[side], random);
                    }
                }

                foreach (var (trial, counts) in trials.Zip(replicates))
                {
                    var arm = spec.Arms.Trials[trial][side].Arm;
                    checks[trial, side] =
                    [
                        .. new (string Name, int? Count)[] { ("y", arm.Events), ("z", arm.Leavers), ("m", arm.FatalEvents) }
                            .Zip(counts)
                            .Where(pair => pair.First.Count is not null)
                            .Select(pair =>
                                Compare(
                                    data.Trials[trial].Name,
                                    side == 1,
                                    pair.First.Name,
                                    pair.First.Count!.Value,
                                    pair.Second,
                                    settings.Level
                                )
                            ),
                    ];
                }
            }
        }

        return [.. checks.Cast<List<PredictiveCheck>>().SelectMany(arm => arm)];
    }

    private static (int Events, int Leavers, int Fatal) Replicate(
        in Cells c,
        int lane,
        int patients,
        double fatalShare,
        RandomStream random
    )
    {
        double seen = c.A[lane] * c.Seen.Value[lane],
            left = c.B[lane] * c.Left.Value[lane];
        int events = random.Binomial(patients, Math.Min(1, seen)),
            fatal = random.Binomial(events, fatalShare);
        int leftAfterEvent = random.Binomial(events - fatal, Math.Min(1, c.B[lane] * c.Both.Value[lane] / c.Seen.Value[lane]));
        return (
            events,
            fatal + leftAfterEvent + random.Binomial(patients - events, left / (left + c.EventFree[lane] * c.Stays[lane])),
            fatal
        );
    }

    private static PredictiveCheck Compare(string trial, bool treated, string count, int observed, double[] replicates, double level)
    {
        Array.Sort(replicates);
        double Quantile(double probability) => replicates[(int)Math.Round(probability * (replicates.Length - 1))];
        int tail = Math.Min(replicates.Count(value => value <= observed), replicates.Count(value => value >= observed));
        return new(
            trial,
            treated,
            count,
            observed,
            new Estimate(Quantile(0.5), Quantile((1 - level) / 2), Quantile((1 + level) / 2)),
            Math.Min(1, 2.0 * tail / replicates.Length)
        );
    }
}
