using HazardMeta.Diagnostics;
using HazardMeta.Model;
using HazardMeta.Model.Kernels;
using HazardMeta.Numerics;
using HazardMeta.Quadrature;
using HazardMeta.Reshaping;

namespace HazardMeta.Analysis;

/// <summary>Replicates each arm's counts from the draws of its own hazards.</summary>
internal static class Replication
{
    private const int Stream = -4;

    /// <summary>The checks, trial after trial as they were given, and arm after arm by treatment.</summary>
    /// <param name="trials">The trials' names.</param>
    /// <param name="treatments">The treatments' names, in a network.</param>
    /// <param name="spec">The model.</param>
    /// <param name="curves">Arms' curves that may be known already.</param>
    /// <param name="draws">Its arms' hazards.</param>
    /// <param name="settings">The seed and the level.</param>
    public static List<PredictiveCheck> Check(
        IReadOnlyList<string> trials,
        IReadOnlyList<string>? treatments,
        ModelSpec spec,
        ArmCurves curves,
        List<ArmSnapshot> draws,
        AnalysisSettings settings
    )
    {
        var random = new RandomStream(RandomStream.Derive(settings.Seed, Stream));
        var model = new CellModel(spec.Timing, spec.EstimatesShape);
        var integrated = CurveForm
            .In(spec, curves, settings.Threads, default)
            .Forms.OfType<CurveForm>()
            .ToDictionary(form => form.Arms[0].Slot);
        var found = new Dictionary<int, (string Count, int Observed, Estimate Predicted, double Tail)[]>();
        foreach (var vector in spec.Arms.All.GroupBy(placed => placed.Slot / Simd.Width))
        {
            PlacedArm[] arms = [.. vector];
            model.For(Simd.Pack([.. arms.Select(placed => placed.Arm.FollowUp)])[0]);
            var isKnown = Vector.GreaterThan(Simd.Pack([.. arms.Select(placed => placed.Arm is not TimedArm ? 0.0 : 1)])[0], Lanes.Zero);
            var known = Simd.Pack([.. arms.Select(placed => Math.Log(placed.Arm.OwnDropout(spec.Timing)))])[0];
            double[][][] replicates = Array.ConvertAll(arms, _ =>
                new[] { new double[draws.Count], new double[draws.Count], new double[draws.Count] }
            );
            var drawers = Array.ConvertAll(arms, placed => integrated.GetValueOrDefault(placed.Slot)?.Drawer());
            double[] logDropout = new double[Simd.Width],
                shares = new double[Simd.Width];
            foreach (var (index, draw) in draws.Index())
            {
                // Within trials, an arm's drop-out and any fatal share of its own were integrated out, and are drawn given its event hazard.
                for (int lane = 0; lane < arms.Length && (index == 0 || !ReferenceEquals(draw, draws[index - 1])); lane++)
                {
                    int slot = arms[lane].Slot;
                    var own = drawers[lane]?.Invoke(draw.LogEvent[slot], draw.Shape, random);
                    (logDropout[lane], shares[lane]) = (
                        own?.LogDropout ?? draw.LogDropout[slot],
                        own?.Fatal ?? draw.Fatal[arms[lane].Treatment]
                    );
                }

                ref readonly var cells = ref model.At(
                    new Lanes(draw.LogEvent, arms[0].Slot),
                    Vector.ConditionalSelect(isKnown, known, new Lanes(logDropout)),
                    draw.Shape
                );
                foreach (var (lane, (arm, _, _)) in arms.Index())
                {
                    (replicates[lane][0][index], replicates[lane][1][index], replicates[lane][2][index]) = arm is not ExposedArm
                        ? Replicate(cells, lane, arm.Patients, shares[lane], random)
                        : (random.Poisson(cells.A[lane]), 0, 0);
                }
            }

            foreach (var ((arm, _, slot), counts) in arms.Zip(replicates))
            {
                found[slot] =
                [
                    .. new (string Name, int? Count)[] { ("y", arm.Events), ("z", arm.Leavers), ("m", arm.FatalEvents) }
                        .Zip(counts)
                        .Where(pair => pair.First.Count is not null)
                        .Select(pair => Compare(pair.First.Name, pair.First.Count!.Value, pair.Second, settings.Level)),
                ];
            }
        }

        return
        [
            .. from trial in spec.Arms.AsGiven.Zip(trials)
            from placed in trial.First.OrderBy(placed => (placed.Treatment, placed.Arm.RelativeDose))
            from check in found[placed.Slot]
            select new PredictiveCheck(trial.Second, placed.Treatment > 0, check.Count, check.Observed, check.Predicted, check.Tail)
            {
                Treatment = treatments is null ? null : placed.Arm.Label(treatments[placed.Treatment]),
            },
        ];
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

        // Each count is checked by itself, so z can come from its own margin: those who died of the event, left after it, or left before it.
        double gone = fatalShare * seen + (1 - fatalShare) * c.A[lane] * c.B[lane] * c.Both.Value[lane] + left;
        return (events, random.Binomial(patients, Math.Min(1, gone)), fatal);
    }

    private static (string, int, Estimate, double) Compare(string count, int observed, double[] replicates, double level)
    {
        double[] sorted = new SortedDraws(replicates).Values;
        double Quantile(double probability) => sorted[(int)Math.Round(probability * (sorted.Length - 1))];

        // Counts are whole, so a search for a half finds where those above it start.
        int Below(double limit) => ~Array.BinarySearch(sorted, limit);
        int tail = Math.Min(Below(observed + 0.5), sorted.Length - Below(observed - 0.5));
        return (
            count,
            observed,
            new Estimate(Quantile(0.5), Quantile((1 - level) / 2), Quantile((1 + level) / 2)),
            Math.Min(1, 2.0 * tail / replicates.Length)
        );
    }
}
