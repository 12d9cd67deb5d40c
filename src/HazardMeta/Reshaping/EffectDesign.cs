using HazardMeta.Model;
using HazardMeta.Numerics;
using HazardMeta.Priors;

namespace HazardMeta.Reshaping;

/// <summary>
/// The <see cref="Regression"/> as the means of the within-trial model's Helmert contrasts, a vector of arms at a time.
/// An estimated shape k adds (k − 1)·log τ.
/// </summary>
internal sealed class EffectDesign
{
    // For each vector of arms, a column for each parameter that any of its lanes has. After θ come the shape's, and then each dose's of an Emax curve.
    private readonly (int Parameter, Lanes Column)[][] columns;
    private readonly double[] values;
    private readonly Lanes[] sums;
    private readonly EmaxCurves? curves;
    private readonly (int Slot, int Dose)[] dosed;

    /// <param name="spec">The model.</param>
    /// <param name="curves">Its Emax curves; without them it is linear in θ, as at h = 1.</param>
    public EffectDesign(ModelSpec spec, EmaxCurves? curves = null)
    {
        this.curves = curves;
        dosed =
        [
            .. spec
                .Arms.All.Where(placed => curves?.PlaceOf(placed) is not null)
                .Select(placed => (placed.Slot, curves!.PlaceOf(placed)!.Value)),
        ];
        var regression = new Regression(spec);
        Priors = regression.Priors;
        Terms = new Term[spec.Arms.Vectors * Simd.Width][];
        var found = new Dictionary<int, Lanes>[spec.Arms.Vectors];
        foreach (var (trial, arms) in spec.Arms.Trials.Index())
        {
            var before = new List<Term>();
            foreach (var (position, placed) in arms.Index())
            {
                var (arm, _, slot) = placed;
                Terms[slot] = regression.Terms(trial, placed);

                Term[] own = spec.EstimatesShape ? [.. Terms[slot], new(Priors.Length, Math.Log(arm.FollowUp))] : Terms[slot];
                own = curves?.PlaceOf(placed) is { } dose ? [new(Priors.Length + 1 + dose, 1), .. own[1..]] : own;
                var vector = found[slot / Simd.Width] ??= [];
                foreach (
                    var (parameter, value) in position == 0
                        ? []
                        : own.Concat(before.Select(term => term with { Value = -term.Value / position }))
                )
                {
                    vector[parameter] =
                        vector.GetValueOrDefault(parameter) + Lanes.Zero.WithElement(slot % Simd.Width, value / PerHelmert(position));
                }

                before.AddRange(own);
            }
        }

        columns = Array.ConvertAll(found, vector => vector.Select(pair => (pair.Key, pair.Value)).ToArray());
        (Means, ByMeans) = (new Lanes[columns.Length], new Lanes[columns.Length]);
        (values, sums) = (new double[Priors.Length + 1 + (curves?.Count ?? 0)], new Lanes[Priors.Length + 1 + (curves?.Count ?? 0)]);
    }

    /// <summary>The prior of each part of θ.</summary>
    public Prior[] Priors { get; }

    /// <summary>By slot, the terms of the arm's mean in θ.</summary>
    public Term[][] Terms { get; }

    /// <summary>The contrasts' means after <see cref="Forward"/>, and the log density's derivatives by them for <see cref="Reverse"/>.</summary>
    public Lanes[] Means { get; }

    public Lanes[] ByMeans { get; }

    /// <summary>1/h_k, by which a contrast moves its arm's δ; 0 for the first arm, which has none.</summary>
    public static double PerHelmert(int position) => position == 0 ? 0 : Math.Sqrt((position + 1) / (2.0 * position));

    /// <summary>Brings the <see cref="Terms"/> of the doses up to date with their curves' typical h.</summary>
    public void Linearise()
    {
        double[] factors = curves?.TypicalFactors() ?? [];
        foreach (var (slot, dose) in dosed)
        {
            Terms[slot][0] = Terms[slot][0] with { Value = factors[dose] };
        }
    }

    [MethodImpl(Simd.Hot)]
    public void Forward(ReadOnlySpan<double> theta, double shapeLessOne)
    {
        theta.CopyTo(values);
        values[Priors.Length] = shapeLessOne;
        curves?.PlaceDoses(values.AsSpan(Priors.Length + 1));
        for (int i = 0; i < columns.Length; i++)
        {
            var mean = Lanes.Zero;
            foreach (ref var term in columns[i].AsSpan())
            {
                mean = Simd.MultiplyAdd(term.Column, Simd.All(values[term.Parameter]), mean);
            }

            Means[i] = mean;
        }
    }

    /// <summary>Adds the derivatives by θ to <paramref name="byTheta"/>, and returns that by the shape.</summary>
    [MethodImpl(Simd.Hot)]
    public double Reverse(Span<double> byTheta)
    {
        Array.Clear(sums);
        for (int i = 0; i < columns.Length; i++)
        {
            foreach (ref var term in columns[i].AsSpan())
            {
                sums[term.Parameter] = Simd.MultiplyAdd(term.Column, ByMeans[i], sums[term.Parameter]);
            }
        }

        for (int j = 0; j < byTheta.Length; j++)
        {
            byTheta[j] += Vector.Sum(sums[j]);
        }

        if (curves is not null)
        {
            Span<double> byDoses = stackalloc double[curves.Count];
            for (int j = 0; j < byDoses.Length; j++)
            {
                byDoses[j] = Vector.Sum(sums[Priors.Length + 1 + j]);
            }

            curves.ReverseDoses(byDoses, byTheta);
        }

        return Vector.Sum(sums[Priors.Length]);
    }
}
