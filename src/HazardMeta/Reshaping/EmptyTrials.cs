using HazardMeta.Model;
using HazardMeta.Numerics;

namespace HazardMeta.Reshaping;

/// <summary>
/// The baselines of trials without an event, where baselines differ widely. Each has a wall of width 1 above a tail of width σ, and a step that
/// suits the tail cannot take the wall. So a baseline that its layer places y above the wall's foot is moved down by σ(1 − c)·log(1 + e^(ky/σ))/k,
/// with c = 1/√(1 + 3σ²). The layer and its sites then see a wall that is as wide as the tail, whatever σ is.
/// </summary>
/// <remarks>Without this map, the paper's Weibull study of the oncology trials takes almost four times as long.</remarks>
internal sealed class EmptyTrials
{
    // k, the 3 in c, and the events that a trial expects at the foot. They took the fewest gradients in the paper's Weibull studies.
    private const double Sharpness = 1.2,
        Closing = 3,
        Foot = 0.25;

    // Where crude log hazards have a smaller standard deviation than this, the moves cost more than they gain.
    private const double WideSpread = 1;

    private readonly Sites sites;
    private readonly Group[] groups;
    private readonly double anchor;

    // σ and c at the latest evaluation.
    private double sd,
        open;

    private EmptyTrials(ModelSpec spec, Sites sites)
    {
        (this.sites, anchor) = (sites, spec.Anchor);
        Lanes[] mask = Simd.Pack([.. spec.Arms.Trials.Select(trial => IsEmpty(trial) ? 1.0 : 0)]),
            weights = spec.Arms.Collect(_ => 1, spare: 1);
        foreach (var (arm, _, slot) in spec.Arms.Trials.Where(IsEmpty).SelectMany(trial => trial))
        {
            weights.Scalars()[slot] = spec.TimeAtRisk(arm) / Math.Exp(arm.LogTime(spec.Timing)) / Foot;

            // So wide a wall says less than the site that a count of 0 starts with, and pulls further down.
            double precision = sites.Precision.Scalars()[slot] /= 10;
            sites.Shift.Scalars()[slot] = sites.Shift.Scalars()[slot] / 10 - 3 * precision;
        }

        groups = [.. mask.Select((lanes, i) => new Group { Mask = lanes, Control = weights[i], Treatment = weights[mask.Length + i] })];
    }

    /// <summary>Null if there is no such trial or the trials' hazards look alike.</summary>
    public static EmptyTrials? For(ModelSpec spec, Sites sites) =>
        !spec.EstimatesShape && Array.Exists(spec.Arms.Trials, IsEmpty) && Spread(spec) > WideSpread ? new(spec, sites) : null;

    /// <summary>Moves both arms of a vector of trials, once they are placed with their baselines so far from their mean.</summary>
    [MethodImpl(Simd.Hot)]
    public void Move(int vector, Lanes deviation, double spread)
    {
        ref var g = ref groups[vector];
        (sd, open) = (spread, 1 / Math.Sqrt(1 + Closing * spread * spread));
        var logs = sites.Hazards.Log;
        int treated = groups.Length + vector;

        // Where one side has no event at all, the effect's heavy tail puts the arms any distance apart.
        var isHigher = Vector.GreaterThan(logs[treated], logs[vector]);
        Lanes ofLower = Simd.Exp(-Vector.Abs(logs[treated] - logs[vector])),
            ofTreated = g.Treatment * Vector.ConditionalSelect(isHigher, Lanes.One, ofLower),
            both = g.Control * Vector.ConditionalSelect(isHigher, ofLower, Lanes.One) + ofTreated,
            y = Vector.MaxNative(logs[vector], logs[treated]) + Simd.Log(both);
        (g.Deviation, g.Portion, g.X) = (deviation, ofTreated / both, y * (Sharpness / sd));
        Lanes tail = Simd.Exp(-Vector.Abs(g.X)),
            lesser = tail / (Lanes.One + tail);
        g.Soft = g.Mask * (Vector.MaxNative(g.X, Lanes.Zero) + Simd.Log(Lanes.One + tail));
        g.Share = g.Mask * Vector.ConditionalSelect(Vector.LessThan(g.X, Lanes.Zero), lesser, Lanes.One - lesser);
        g.Move = g.Soft * (sd * (open - 1) / Sharpness);
        g.Jacobian = Lanes.One + g.Share * (open - 1);
        logs[vector] += sites.Bent[vector] = g.Move;
        logs[treated] += sites.Bent[treated] = g.Move;
    }

    /// <summary>What the moves add to the baselines' log prior, with their Jacobian.</summary>
    [MethodImpl(Simd.Hot)]
    public double LogPrior()
    {
        var (jacobian, squares) = (new LogOfProduct(), Lanes.Zero);
        foreach (ref var g in groups.AsSpan())
        {
            jacobian.Multiply(g.Jacobian);
            squares += g.Move * (g.Deviation + g.Deviation + g.Move);
        }

        return jacobian.Value - Vector.Sum(squares) / (2 * sd * sd);
    }

    /// <summary>Turns the arms' slopes into those by the log hazards as they were placed. Returns the derivatives by the baselines' mean and by σ.</summary>
    [MethodImpl(Simd.Hot)]
    public (Lanes ByMean, Lanes BySd) Reverse(int vector)
    {
        ref var g = ref groups[vector];
        var slopes = sites.Hazards.Slope;
        int treated = groups.Length + vector;
        double precision = 1 / (sd * sd),
            openSlope = -Closing * sd * open * open * open;
        Lanes byMove = slopes[vector] + slopes[treated] - (g.Deviation + g.Move) * precision,
            byX = (byMove * (sd / Sharpness) + (Lanes.One - g.Share) / g.Jacobian) * g.Share * (open - 1),
            byOpen = byMove * g.Soft * (sd / Sharpness) + g.Share / g.Jacobian,
            byLog = byX * (Sharpness / sd),
            byMean = g.Move * precision;

        // The deviation's part is shared so that it acts on the baseline alone. Nothing resets a spare lane, so a divergence must not reach it.
        var isEmpty = Vector.GreaterThan(g.Mask, Lanes.Zero);
        slopes[vector] += Vector.ConditionalSelect(isEmpty, byLog * (Lanes.One - g.Portion) - byMean * (1 - anchor), Lanes.Zero);
        slopes[treated] += Vector.ConditionalSelect(isEmpty, byLog * g.Portion - byMean * anchor, Lanes.Zero);
        return (byMean, (byMove * g.Move - byX * g.X + byMean * (g.Deviation + g.Deviation + g.Move)) / sd + byOpen * openSlope);
    }

    private static bool IsEmpty(PlacedArm[] trial) => Array.TrueForAll(trial, placed => placed.Arm.Events == 0);

    // The standard deviation of the trials' crude log hazards. A trial without an event shows a spread only where it lies below the rest.
    private static double Spread(ModelSpec spec)
    {
        double? Crude(IEnumerable<PlacedArm> arms) => HazardCount.OfEvents(spec, arms.Select(placed => (placed.Arm, 1.0, 1.0)))?.Site().Centre;
        double pooled = Crude(spec.Arms.All)!.Value;
        double[] logs =
        [
            .. spec.Arms.Trials.Select(trial => IsEmpty(trial) ? Math.Min(pooled, Crude(trial)!.Value) : Crude(trial)).OfType<double>(),
        ];
        double mean = logs.Average();
        return Math.Sqrt(logs.Average(log => (log - mean) * (log - mean)));
    }

    // One vector of trials. Control and Treatment turn an arm's cumulative hazard into its part of e^y.
    // X is ky/σ, Soft is log(1 + e^X) and Share its slope. Portion is the treated arm's part of the expected events.
    private struct Group
    {
        public Lanes Mask,
            Control,
            Treatment,
            Deviation,
            Portion,
            X,
            Soft,
            Share,
            Move,
            Jacobian;
    }
}
