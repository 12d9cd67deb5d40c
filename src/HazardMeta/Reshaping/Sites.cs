using HazardMeta.Model;
using HazardMeta.Model.Kernels;
using HazardMeta.Numerics;
using HazardMeta.Sampling;

namespace HazardMeta.Reshaping;

/// <summary>For one kind of hazard, each arm's log-likelihood approximated by −w x²/2 + r x in its log hazard x.</summary>
internal sealed class Sites(int vectors)
{
    public readonly ArmHazards Hazards = new(vectors);

    /// <summary>The log cumulative hazard less x: log τ, times the shape where that is fixed.</summary>
    public readonly Lanes[] Offset = new Lanes[vectors];

    /// <summary>w and r.</summary>
    public readonly Lanes[] Precision = new Lanes[vectors],
        Shift = new Lanes[vectors];

    /// <summary>What <see cref="MovingSites"/> adds to w and r at the latest evaluation.</summary>
    public readonly Lanes[] MovingPrecision = new Lanes[vectors],
        MovingShift = new Lanes[vectors];

    /// <summary>How far <see cref="Censoring"/> moves each site's centre at the latest evaluation, and the log density's derivative by that.</summary>
    public readonly Lanes[] Displacement = new Lanes[vectors],
        ByDisplacement = new Lanes[vectors];

    /// <summary>How far a <see cref="StratifiedTerm"/> has moved each log hazard from where its layer, and so its site, has it.</summary>
    public readonly Lanes[] Bent = new Lanes[vectors];

    /// <summary>How many times its fitted precision <see cref="Refit"/> gives each site. The slope at the draws' mean is kept.</summary>
    public readonly Lanes[] Stiffness = Simd.Mask(vectors * Simd.Width);

    private readonly Lanes[] observed = new Lanes[vectors],
        undisplaced = new Lanes[vectors];
    private readonly List<int> fitted = [];
    private readonly double[] counts = new double[vectors * Simd.Width];
    private GradientMoments moments = new(vectors);

    /// <summary>The cumulative hazard that one of an arm's counts suggests, and the precision of its log.</summary>
    public static (double Cumulative, double Precision) FromCount(int count, ModelArm arm)
    {
        if (arm is ExposedArm)
        {
            return (count + 0.25, count + 0.25);
        }

        double share = (count + 0.25) / (arm.Patients + 0.5),
            cumulative = -Math.Log(1 - share);
        return (cumulative, Math.Min(count + 0.25, arm.Patients * cumulative * cumulative * (1 - share) / share));
    }

    /// <summary>Starts an arm's site from a count, and puts its hazard at the site's centre: so many times higher as a known drop-out hides.</summary>
    public void Start(int slot, int count, ModelArm arm, double hidden = 1)
    {
        var (cumulative, precision) = FromCount(count, arm);
        counts[slot] = count;
        Precision.Scalars()[slot] = precision;
        Hazards.Log.Scalars()[slot] = Math.Log(cumulative * hidden);
        fitted.Add(slot);
    }

    /// <summary>
    /// One scoring step on the exact likelihood, just evaluated, for arms with enough events to have a clear peak.
    /// The counts alone miss it, since events and drop-outs hide one another.
    /// </summary>
    [MethodImpl(Simd.Hot)]
    public void MoveCentres()
    {
        foreach (int slot in fitted)
        {
            if (counts[slot] >= 10)
            {
                Hazards.Log.Scalars()[slot] += Math.Clamp(Hazards.Slope.Scalars()[slot] / counts[slot], -0.5, 0.5);
            }

            Shift.Scalars()[slot] = Precision.Scalars()[slot] * (Hazards.Log.Scalars()[slot] - Offset.Scalars()[slot]);
        }
    }

    /// <summary>Multiplies a site by a normal term.</summary>
    public void Add(int slot, double precision, double centre)
    {
        Precision.Scalars()[slot] += precision;
        Shift.Scalars()[slot] += precision * centre;
        fitted.Add(slot);
    }

    public void Clear(int slot) => Precision.Scalars()[slot] = Shift.Scalars()[slot] = 0;

    /// <summary>Takes in the hazards of the latest evaluation, and what of their slopes no moving site explains.</summary>
    [MethodImpl(Simd.Hot)]
    public void Observe()
    {
        for (int i = 0; i < observed.Length; i++)
        {
            observed[i] = Hazards.Slope[i] - MovingShift[i] + MovingPrecision[i] * (Hazards.Log[i] - Bent[i] - Offset[i]);
            undisplaced[i] = Hazards.Log[i] - Bent[i] - Displacement[i];
        }

        moments.Add(undisplaced, observed);
    }

    /// <summary>Fits the sites to what was observed, by regressing each slope on its log hazard.</summary>
    public void Refit()
    {
        foreach (int slot in fitted)
        {
            var (precision, shift) = moments.Regression(slot);
            double added = (Stiffness.Scalars()[slot] - 1) * precision;
            (precision, shift) = (precision + added, shift + added * moments.Mean(slot));
            if (double.IsFinite(precision + shift))
            {
                Precision.Scalars()[slot] = precision;
                Shift.Scalars()[slot] = shift - precision * Offset.Scalars()[slot];
            }
        }

        moments = new GradientMoments(Offset.Length);
    }
}
