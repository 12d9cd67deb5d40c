using HazardMeta.Numerics;
using HazardMeta.Priors;

namespace HazardMeta.Reshaping;

/// <summary>
/// Log hazards that share nothing but a normal prior. With a count near 0 such a posterior has the prior's tail on one side
/// and a wall on the other, so each is x = centre + scale·g(ε), by the <see cref="Transport"/> to its own posterior.
/// </summary>
internal sealed class FreeHazards
{
    // From this count on, the posterior is narrow enough for the exact likelihood to move its mode.
    private const int ClearCount = 10;

    private readonly Group[] groups;
    private readonly Transports bends;
    private readonly double priorMean,
        priorPrecision;

    /// <param name="prior">The normal prior of each.</param>
    /// <param name="vectors">For each vector, its lanes that are coordinates: what is known of each, or null if it has no part in the model.</param>
    /// <param name="coordinates">The sampler's coordinates.</param>
    public FreeHazards(Prior prior, HazardCount?[][] vectors, Coordinates coordinates)
    {
        (priorMean, priorPrecision) = (prior.Location, prior.GuidePrecision);
        groups = new Group[vectors.Length];
        (bends, Values, Slopes) = (new(groups.Length), new Lanes[groups.Length], new Lanes[groups.Length]);
        for (int i = 0; i < groups.Length; i++)
        {
            ref var g = ref groups[i];
            (g.At, g.Mask) = (coordinates.Reserve(vectors[i].Length), Simd.Mask(vectors[i].Length)[0]);
            (bends.Centres[i], bends.Scales[i]) = (Simd.All(priorMean), Simd.All(prior.Scale));
            for (int lane = 0; lane < vectors[i].Length; lane++)
            {
                if (vectors[i][lane] is { } known)
                {
                    bends.Set(i * Simd.Width + lane, coordinates.Once(() => known.Posterior(priorMean, priorPrecision, 5 * prior.Scale)));
                    (g.Used, g.Clear) = (g.Used.WithElement(lane, 1), g.Clear.WithElement(lane, known.Count >= ClearCount ? 1 : 0));
                }
            }
        }
    }

    /// <summary>x, after <see cref="Forward"/>.</summary>
    public Lanes[] Values { get; }

    /// <summary>The likelihood's derivatives by x; set them before <see cref="Reverse"/>.</summary>
    public Lanes[] Slopes { get; }

    /// <summary>After <see cref="LogPrior"/>: the log prior of those hazards alone that have a part in the model, up to a constant.</summary>
    public double LogPriorOfUsed { get; private set; }

    /// <summary>The first step forward, which depends on nothing else.</summary>
    [MethodImpl(Simd.Hot)]
    public void Read(ReadOnlySpan<double> position)
    {
        for (int i = 0; i < groups.Length; i++)
        {
            bends.Values[i] = new Lanes(position[groups[i].At..]) * groups[i].Mask;
        }

        bends.Apply();
    }

    [MethodImpl(Simd.Hot)]
    public void Forward(Lanes[] displacement)
    {
        for (int i = 0; i < groups.Length; i++)
        {
            Values[i] = bends.At(i) + displacement[i];
        }
    }

    /// <summary>After <see cref="Forward"/>: the log prior with the Jacobian.</summary>
    [MethodImpl(Simd.Hot)]
    public double LogPrior()
    {
        Lanes squares = default,
            usedSquares = default;
        for (int i = 0; i < groups.Length; i++)
        {
            var gap = Values[i] - Simd.All(priorMean);
            squares = Simd.MultiplyAdd(gap, gap, squares);
            usedSquares = Simd.MultiplyAdd(gap * groups[i].Used, gap, usedSquares);
        }

        LogPriorOfUsed = -0.5 * priorPrecision * Vector.Sum(usedSquares);
        return bends.LogJacobian() - 0.5 * priorPrecision * Vector.Sum(squares);
    }

    /// <summary>Once a vector's <see cref="Slopes"/> are set: the log density's derivative by its x.</summary>
    [MethodImpl(Simd.Inline)]
    public Lanes ByValue(int vector) => Slopes[vector] - (Values[vector] - Simd.All(priorMean)) * priorPrecision;

    [MethodImpl(Simd.Hot)]
    public void Reverse(Span<double> gradient)
    {
        for (int i = 0; i < groups.Length; i++)
        {
            ref var g = ref groups[i];
            g.ByValue = ByValue(i);
            (bends.Reverse(i, g.ByValue) * g.Mask).CopyTo(gradient[g.At..]);
        }
    }

    /// <summary>One Newton step of the centres, after an evaluation at ε = 0.</summary>
    public void Recentre()
    {
        for (int i = 0; i < groups.Length; i++)
        {
            bends.Centres[i] += groups[i].Clear * Simd.Clamp(bends.Reverse(i, groups[i].ByValue) * bends.Scales[i], -0.5, 0.5);
        }
    }

    // A spare lane has ε = 0, and adds a constant.
    private struct Group
    {
        public Lanes Mask,
            Used,
            Clear,
            ByValue;
        public int At;
    }
}
