using HazardMeta.Model;
using HazardMeta.Model.Kernels;
using HazardMeta.Numerics;

namespace HazardMeta.Reshaping;

/// <summary>
/// Drop-out sites that follow the arms' fatal shares. Where m is unknown, z fixes e^−b (1 − qF), with F the risk of the
/// event: the more events are fatal, the fewer leavers are drop-outs. If events are common that is a narrow ridge
/// between q, the shape and every b, which these sites take out of the sampler's coordinates.
/// </summary>
/// <remarks>Without it, some plausible data sets do not converge within seconds.</remarks>
internal sealed class MovingSites
{
    private readonly PlacedArm[] arms;
    private readonly Sites sites;
    private readonly ShapeGrid grid;
    private readonly Group[] groups;

    // Each arm's q, and the log density's derivative by it.
    private readonly Lanes[] fatal,
        byFatal;

    private MovingSites(ModelSpec spec, PlacedArm[] arms, Sites sites)
    {
        (this.arms, this.sites, grid, groups) = (arms, sites, new(spec), new Group[spec.Arms.Vectors]);
        Lanes[] Empty() => new Lanes[groups.Length];
        (fatal, byFatal, ByPrecision, ByShift) = (Empty(), Empty(), Empty(), Empty());
        foreach (var placed in arms)
        {
            sites.Clear(placed.Slot);
        }

        // A lane that does not move is given counts that are as good as any.
        var moving = arms.ToDictionary(placed => placed.Slot, placed => placed.Arm);
        Lanes[] Of(Func<ModelArm, double> read, double other) =>
            spec.Arms.Collect(placed => moving.TryGetValue(placed.Slot, out var arm) ? read(arm) : other, other);
        Lanes[] moves = Of(_ => 1, 0),
            patients = Of(arm => arm.Patients, 100),
            risks = Of(SeenRisk.Of, 0.1),
            times = Of(arm => arm.FollowUp, 0),
            leavers = Of(arm => (arm.Leavers!.Value + 0.25) / arm.Patients, 0.1);
        var model = new CellModel(spec.Timing, spec.EstimatesShape);
        for (int i = 0; i < groups.Length; i++)
        {
            model.For(times[i]);
            var curves = Array.ConvertAll(grid.Shapes, shape => Tabulate(model, spec.Frailty, shape, patients[i], risks[i], leavers[i]));
            var oneLeaver = Lanes.One / (patients[i] * (Lanes.One - leavers[i]));
            groups[i] = new()
            {
                Moves = moves[i],
                LeastVariance = oneLeaver * oneLeaver,
                Estimates = Array.ConvertAll(curves, pair => pair.Estimate),
                Variances = Array.ConvertAll(curves, pair => pair.Variance),
            };
        }
    }

    /// <summary>The log density's derivatives by each site's w and r; the layers set them.</summary>
    public Lanes[] ByPrecision { get; }

    public Lanes[] ByShift { get; }

    /// <summary>Null where, under every treatment, too few of the leavers could be deaths for the ridge to matter.</summary>
    public static MovingSites? For(ModelSpec spec, Sites dropout) =>
        GuessedEvents
            .Fill(spec)
            .Where(placed => Moves(placed.Arm))
            .GroupBy(placed => placed.Treatment)
            .Where(arms => arms.Sum(placed => Math.Pow(placed.Arm.Events!.Value, 2) / (1 + placed.Arm.Leavers!.Value)) > 2)
            .SelectMany(arms => arms)
            .ToArray()
            is [_, ..] moving
            ? new(spec, moving, dropout)
            : null;

    public bool Has(PlacedArm placed) => groups[placed.Slot / Simd.Width].Moves[placed.Slot % Simd.Width] > 0;

    [MethodImpl(Simd.Hot)]
    public void Update(Share[] shares, double shape)
    {
        foreach (var placed in arms)
        {
            fatal.Scalars()[placed.Slot] = shares[placed.Treatment].Fatal;
        }

        grid.MoveTo(shape);
        for (int i = 0; i < groups.Length; i++)
        {
            // The site is centred on the estimate, bent smoothly to stay above zero; in log b its precision is b²/variance.
            ref var g = ref groups[i];
            (g.Estimate, g.Variance) = (grid.At(g.Estimates, fatal[i]), grid.At(g.Variances, fatal[i]));
            g.Floored = Vector.SquareRoot(Simd.MultiplyAdd(g.Variance.Value, g.Variance.Value, g.LeastVariance * g.LeastVariance));
            g.Root = Vector.SquareRoot(Simd.MultiplyAdd(g.Estimate.Value, g.Estimate.Value, g.Floored * 4));
            g.B = Vector.MaxNative((g.Estimate.Value + g.Root) * 0.5, Simd.All(1e-100));
            g.Centre = Simd.Log(g.B) - sites.Offset[i];
            sites.MovingPrecision[i] = g.Moves * g.B * g.B / g.Floored;
            sites.MovingShift[i] = sites.MovingPrecision[i] * g.Centre;
        }
    }

    /// <summary>After the layers' reverse passes: adds to the derivative by each treatment's q, and returns that by the shape.</summary>
    [MethodImpl(Simd.Hot)]
    public double Reverse(double[] byShare)
    {
        Lanes byShape = default;
        for (int i = 0; i < groups.Length; i++)
        {
            ref var g = ref groups[i];
            Lanes byLogPrecision = ByPrecision[i] * sites.MovingPrecision[i] + ByShift[i] * sites.MovingShift[i],
                byEstimate = (byLogPrecision * 2 + ByShift[i] * sites.MovingPrecision[i]) / g.Root,
                byVariance = (byEstimate / g.B - byLogPrecision / g.Floored) * g.Variance.Value / g.Floored;
            byFatal[i] = byEstimate * g.Estimate.Slope + byVariance * g.Variance.Slope;
            byShape += byEstimate * g.Estimate.ByShape + byVariance * g.Variance.ByShape;
        }

        foreach (var placed in arms)
        {
            byShare[placed.Treatment] += byFatal.Scalars()[placed.Slot];
        }

        return Vector.Sum(byShape);
    }

    private static bool Moves(ModelArm arm) =>
        arm is { Events: > 0, Leavers: not null, FatalEvents: null } && arm.Events < arm.Patients && arm.Leavers < arm.Patients;

    // Against q: the b at which an arm expects its own y and z, and that estimate's variance.
    private static (Curve Estimate, Curve Variance) Tabulate(CellModel model, double frailty, double shape, Lanes n, Lanes risk, Lanes left)
    {
        // Given the risk of death qF, z gives b; y then gives F, and so q. That risk ends where b is 0, or q is above 1.
        (Lanes B, Lanes Fatal, Lanes Risk, Lanes Stays) At(Lanes death)
        {
            Lanes stays = (Lanes.One - left) / (Lanes.One - death),
                b = frailty > 0 ? (Simd.Exp(Simd.Log(stays) * -frailty) - Lanes.One) / frailty : -Simd.Log(stays);
            var cells = SeenRisk.Solve(model, risk, b, shape).Cells;
            return (b, death / (cells.A * cells.Ever), cells.A * cells.Ever, stays);
        }

        var mostDeaths = Vector.MinNative(left, At(Lanes.Zero).Risk);
        var points = Array.ConvertAll(Curve.Spacing(7), t => At(mostDeaths * t));
        var shares = Array.ConvertAll(points, point => point.Fatal);
        var estimate = new Curve(shares, Array.ConvertAll(points, point => point.B));

        // Given y, z is the sum of two binomials: the leavers with the event, and those without.
        var variances = Array.ConvertAll(points, point =>
        {
            estimate.At(point.Fatal, out var slope);
            Lanes with = (Lanes.One - point.Fatal) * point.Risk * point.Stays,
                without = (Lanes.One - point.Risk) * point.Stays,
                perShare = slope / (point.Risk * point.Stays);
            return (with * (Lanes.One - with / risk) + without * (Lanes.One - without / (Lanes.One - risk))) / n * perShare * perShare;
        });
        return (estimate, new(shares, variances));
    }

    // One vector of arms: its curves by shape, and what Update made of them. Floored is the variance, kept above that of one leaver.
    private struct Group
    {
        public Curve[] Estimates,
            Variances;
        public Sloped Estimate,
            Variance;
        public Lanes Moves,
            LeastVariance,
            Floored,
            Root,
            B,
            Centre;
    }
}
