using HazardMeta.Model;
using HazardMeta.Numerics;

namespace HazardMeta.Reshaping;

/// <summary>
/// The within-trial likelihood, approximated by a site −I δ²/2 + R δ for each arm and a free level for each trial.
/// The sites are Laplace's: they start from the counts, and Newton's method then moves them to the posterior's mode.
/// </summary>
internal sealed class ArmSites
{
    private readonly ModelSpec spec;
    private readonly EffectDesign design;
    private readonly EffectBounds bounds;

    // By slot: I, R, and the part of R that an estimated shape accounts for. By trial: the information of all its arms.
    private readonly double[] information,
        shift,
        shapeShift,
        totals;

    public ArmSites(ModelSpec spec, EffectDesign design)
    {
        (this.spec, this.design, bounds) = (spec, design, new(spec.Arms.Trials, spec.Fatal.Length));
        double[] Empty() => new double[spec.Arms.Vectors * Simd.Width];
        (information, shift, shapeShift, Share, totals) = (Empty(), Empty(), Empty(), Empty(), new double[spec.Trials]);
        foreach (var (trial, arms) in spec.Arms.Trials.Index())
        {
            foreach (var (placed, weight) in arms.Zip(Predictor.Weights(spec, arms, spec.Shape)))
            {
                Share[placed.Slot] = weight;
            }

            if (arms[0].Arm is ContrastArm)
            {
                // A reported ratio's sites are exact.
                foreach (var (arm, _, slot) in arms)
                {
                    var own = ((ContrastArm)arm).Estimate;
                    (information[slot], shift[slot]) = (own.Precision, own.Precision * own.Log);
                }

                continue;
            }

            bool hasEvents = Array.Exists(arms, placed => placed.Arm.Events > 0);
            foreach (var (arm, _, slot) in arms)
            {
                int events = arm.StandIn.Events!.Value;
                var (cumulative, precision) = Sites.FromCount(events, arm.StandIn);

                information[slot] = hasEvents ? precision : 0;
                shift[slot] = information[slot] * Math.Log(cumulative * (arm is not ExposedArm ? arm.Patients : 1) / spec.TimeAtRisk(arm));
                totals[trial] += precision * events / (events + 0.25);
            }
        }
    }

    /// <summary>By slot, the arm's share w of its trial's time at risk.</summary>
    public double[] Share { get; }

    /// <summary>Expands the likelihood at the given δ. Until the last time, no site is so flat that the next step would overshoot.</summary>
    /// <param name="delta">Each arm's δ.</param>
    /// <param name="portion">Its expected part of its trial's events.</param>
    /// <param name="slope">The likelihood's derivative by its δ.</param>
    /// <param name="shapeLessOne">k − 1 for an estimated shape, and else 0.</param>
    /// <param name="isLast">Whether these sites are to stay.</param>
    public void Refit(Lanes[] delta, Lanes[] portion, Lanes[] slope, double shapeLessOne, bool isLast)
    {
        for (int trial = 0; trial < totals.Length; trial++)
        {
            foreach (var (arm, _, slot) in spec.Arms.Trials[trial].Where(placed => placed.Arm is not RatioArm))
            {
                // A partial likelihood's slope is the arm's events less those expected of it.
                double gradient = totals[trial] > 0 || arm is PatientArm ? slope.Scalars()[slot] : 0,
                    expected = (arm as PatientArm)?.Times.Events - gradient ?? totals[trial] * portion.Scalars()[slot];
                information[slot] = Math.Max(expected, isLast ? 0 : Math.Abs(gradient) / 2);
                shift[slot] = information[slot] * delta.Scalars()[slot] + gradient;
                shapeShift[slot] = information[slot] * shapeLessOne * Math.Log(arm.FollowUp);
            }
        }
    }

    /// <summary>Each Helmert contrast's site, with the others held where the arms' own sites put them.</summary>
    public (Lanes[] Precision, Lanes[] Shift) OfContrasts()
    {
        Lanes[] precisions = new Lanes[spec.Arms.Vectors],
            shifts = new Lanes[spec.Arms.Vectors];

        // Where an effect is free to run far out, the likelihood there is flat, and a site would pull the contrast back in vain.
        foreach (
            var arms in spec.Arms.Trials.Where(arms =>
                Array.TrueForAll(arms, placed => bounds.AreBound(placed.Treatment, arms[0].Treatment))
            )
        )
        {
            // c_k moves the k arms before it by −1/(k + 1) and its own by k/(k + 1), both over h_k; the level then makes up for their weighted mean.
            double total = arms.Sum(placed => information[placed.Slot]),
                before = 0,
                estimatesBefore = 0;
            for (int k = 0; k < arms.Length && total > 0; k++)
            {
                int slot = arms[k].Slot;
                double own = information[slot],
                    estimate = own > 1e-100 ? shift[slot] / own : 0;
                if (k > 0)
                {
                    double step = EffectDesign.PerHelmert(k) / (k + 1);
                    double precision = step * step * Math.Max(0, before + k * k * own - Math.Pow(k * own - before, 2) / total);
                    precisions.Scalars()[slot] = precision;
                    shifts.Scalars()[slot] = precision * (estimate - estimatesBefore / k) / EffectDesign.PerHelmert(k);
                }

                (before, estimatesBefore) = (before + own, estimatesBefore + estimate);
            }
        }

        return (precisions, shifts);
    }

    /// <summary>
    /// The precision matrix, row after row, and the shift of θ given η. An arm's own e leaves the site (W, T) = (I, R)/(1 + I η²/2)
    /// on its mean, and the trial's level then takes W Wᵀ/ΣW and W ΣT/ΣW off them. Normal stand-ins for the priors are added.
    /// </summary>
    [MethodImpl(Simd.Hot)]
    public (double[] Precision, double[] Shift) OfEffects(double eta)
    {
        int size = design.Priors.Length;
        double[] matrix = new double[size * size],
            vector = new double[size],
            pooled = new double[size];
        var touched = new int[size];
        foreach (var arms in spec.Arms.Trials)
        {
            double totalWeight = 1e-300,
                totalShift = 0;
            int count = 0;
            foreach (var placed in arms)
            {
                double shrink = 1 / (1 + information[placed.Slot] * eta * eta / 2),
                    weight = information[placed.Slot] * shrink,
                    own = (shift[placed.Slot] - shapeShift[placed.Slot]) * shrink;
                (totalWeight, totalShift) = (totalWeight + weight, totalShift + own);
                foreach (var (row, x) in design.Terms[placed.Slot])
                {
                    vector[row] += own * x;
                    pooled[row] += weight * x;
                    if (Array.IndexOf(touched, row, 0, count) < 0)
                    {
                        touched[count++] = row;
                    }

                    foreach (var (column, y) in design.Terms[placed.Slot])
                    {
                        matrix[row * size + column] += weight * x * y;
                    }
                }
            }

            foreach (int row in touched.AsSpan(0, count))
            {
                vector[row] -= pooled[row] / totalWeight * totalShift;
                foreach (int column in touched.AsSpan(0, count))
                {
                    matrix[row * size + column] -= pooled[row] / totalWeight * pooled[column];
                }
            }

            Array.Clear(pooled);
        }

        for (int j = 0; j < size; j++)
        {
            // The ridge outweighs the rounding of the sums above, which could otherwise leave the matrix indefinite.
            matrix[j * size + j] += design.Priors[j].GuidePrecision + 1e-9 * Math.Abs(matrix[j * size + j]);
            vector[j] += design.Priors[j].GuidePrecision * design.Priors[j].Location;
        }

        return (matrix, vector);
    }
}
