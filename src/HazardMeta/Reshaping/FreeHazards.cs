using HazardMeta.Numerics;
using HazardMeta.Priors;

namespace HazardMeta.Reshaping;

/// <summary>What is known of one log hazard x: of so many patients, so many had a time with the cumulative hazard exp(x + LogTime).</summary>
internal readonly record struct HazardCount(double Count, double Patients, double LogTime);

/// <summary>
/// Log hazards that share nothing but a normal prior. With a count near 0 such a posterior has the prior's tail on one side
/// and a wall on the other, so each is x = centre + scale·(ε − bend·(√(ε² + 4) − 2)): a hyperbola through the mode and the
/// two points where the log density has fallen as far as a standard normal's at ±2.5.
/// </summary>
internal sealed class FreeHazards
{
    private const double Reach = 2.5,
        MostBend = 0.85;

    // From this count on, the posterior is narrow enough for the exact likelihood to move its mode.
    private const int ClearCount = 10;

    private readonly Group[] groups;
    private readonly double priorMean,
        priorPrecision;

    /// <param name="prior">The normal prior of each.</param>
    /// <param name="vectors">For each vector, its lanes that are coordinates; null where a lane's hazard has no part in the model.</param>
    /// <param name="coordinates">The sampler's coordinates.</param>
    public FreeHazards(Prior prior, HazardCount?[][] vectors, Coordinates coordinates)
    {
        (priorMean, priorPrecision) = (prior.Location, prior.GuidePrecision);
        groups = new Group[vectors.Length];
        for (int i = 0; i < groups.Length; i++)
        {
            ref var g = ref groups[i];
            (g.At, g.Mask) = (coordinates.Reserve(vectors[i].Length), Simd.Mask(vectors[i].Length)[0]);
            (g.Centre, g.Scale) = (Simd.All(priorMean), Simd.All(prior.Scale));
            for (int lane = 0; lane < vectors[i].Length; lane++)
            {
                if (vectors[i][lane] is { } known)
                {
                    var (centre, scale, bend) = Fit(known);
                    (g.Centre, g.Scale, g.Bend) = (
                        g.Centre.WithElement(lane, centre),
                        g.Scale.WithElement(lane, scale),
                        g.Bend.WithElement(lane, bend)
                    );
                    (g.Used, g.Clear) = (g.Used.WithElement(lane, 1), g.Clear.WithElement(lane, known.Count >= ClearCount ? 1 : 0));
                }
            }
        }

        (Values, Slopes) = (new Lanes[groups.Length], new Lanes[groups.Length]);
    }

    /// <summary>x, after <see cref="Forward"/>.</summary>
    public Lanes[] Values { get; }

    /// <summary>The likelihood's derivatives by x; set them before <see cref="Reverse"/>.</summary>
    public Lanes[] Slopes { get; }

    /// <summary>After <see cref="LogPrior"/>: the log prior of those hazards alone that have a part in the model, up to a constant.</summary>
    public double LogPriorOfUsed { get; private set; }

    [MethodImpl(Simd.Hot)]
    public void Forward(ReadOnlySpan<double> position, Lanes[]? displacement = null)
    {
        for (int i = 0; i < groups.Length; i++)
        {
            ref var g = ref groups[i];
            Lanes epsilon = new Lanes(position[g.At..]) * g.Mask,
                root = Vector.SquareRoot(Simd.MultiplyAdd(epsilon, epsilon, Simd.All(4))),
                perRoot = Lanes.One / root;
            g.Deviation = g.Scale * (epsilon - g.Bend * (root - Simd.All(2)));
            g.Stretch = Lanes.One - g.Bend * epsilon * perRoot;
            g.StretchSlope = g.Bend * perRoot * perRoot * perRoot * -4;
            Values[i] = g.Centre + g.Deviation + (displacement is null ? Lanes.Zero : displacement[i]);
        }
    }

    /// <summary>After <see cref="Forward"/>: the log prior with the Jacobian.</summary>
    [MethodImpl(Simd.Hot)]
    public double LogPrior()
    {
        Lanes squares = default,
            usedSquares = default;
        var jacobian = new LogOfProduct();
        for (int i = 0; i < groups.Length; i++)
        {
            var gap = Values[i] - Simd.All(priorMean);
            squares = Simd.MultiplyAdd(gap, gap, squares);
            usedSquares = Simd.MultiplyAdd(gap * groups[i].Used, gap, usedSquares);
            jacobian.Multiply(groups[i].Stretch * 0.5);
        }

        LogPriorOfUsed = -0.5 * priorPrecision * Vector.Sum(usedSquares);
        return jacobian.Value - 0.5 * priorPrecision * Vector.Sum(squares);
    }

    [MethodImpl(Simd.Hot)]
    public void Reverse(Span<double> gradient, Lanes[]? byDisplacement = null)
    {
        for (int i = 0; i < groups.Length; i++)
        {
            ref var g = ref groups[i];
            g.ByValue = Slopes[i] - (Values[i] - Simd.All(priorMean)) * priorPrecision;
            byDisplacement?[i] = g.ByValue;
            ((g.ByValue * g.Scale * g.Stretch + g.StretchSlope / g.Stretch) * g.Mask).CopyTo(gradient[g.At..]);
        }
    }

    /// <summary>One Newton step of the centres, after an evaluation at ε = 0.</summary>
    public void Recentre()
    {
        foreach (ref var g in groups.AsSpan())
        {
            g.Centre += g.Clear * Simd.Clamp(g.ByValue * g.Scale * g.Scale, -0.5, 0.5);
        }
    }

    /// <summary>Puts the lanes that have a site (w, r) on their normal posterior under it, and returns the log of their scales.</summary>
    [MethodImpl(Simd.Hot)]
    public double Follow(int vector, Lanes precision, Lanes shift)
    {
        ref var g = ref groups[vector];
        var follows = Vector.GreaterThan(precision, Lanes.Zero);
        var variance = Lanes.One / (precision + Simd.All(priorPrecision));
        g.Centre = Vector.ConditionalSelect(follows, (shift + Simd.All(priorPrecision * priorMean)) * variance, g.Centre);
        g.Scale = Vector.ConditionalSelect(follows, Vector.SquareRoot(variance), g.Scale);
        g.Bend = Vector.ConditionalSelect(follows, Lanes.Zero, g.Bend);
        return Vector.Sum(Vector.ConditionalSelect(follows, Simd.Log(g.Scale), Lanes.Zero));
    }

    /// <summary>After <see cref="Reverse"/>: the log density's derivatives by the site that was followed.</summary>
    [MethodImpl(Simd.Inline)]
    public (Lanes ByPrecision, Lanes ByShift) BySite(int vector)
    {
        ref var g = ref groups[vector];
        var variance = g.Scale * g.Scale;
        return (-variance * (g.ByValue * (g.Centre + g.Deviation * 0.5) + Simd.All(0.5)), variance * g.ByValue);
    }

    // By the complementary log-log binomial, which is near enough to the exact likelihood.
    private (double Centre, double Scale, double Bend) Fit(HazardCount known)
    {
        var (count, others) = (known.Count, known.Patients - known.Count);
        double Cumulative(double x) => Math.Exp(Math.Clamp(x + known.LogTime, -300, 100));
        static double Risk(double a) => a < 1e-5 ? a - a * a / 2 : 1 - Math.Exp(-a);
        double LogDensity(double x)
        {
            double a = Cumulative(x);
            return (count == 0 ? 0 : count * Math.Log(Risk(a))) - others * a - 0.5 * priorPrecision * (x - priorMean) * (x - priorMean);
        }

        double Slope(double x, double a) => (count == 0 ? 0 : count * a * (1 / Risk(a) - 1)) - others * a - priorPrecision * (x - priorMean);

        double crude = Math.Log((count + 0.5) / known.Patients) - known.LogTime,
            priorSd = 1 / Math.Sqrt(priorPrecision);
        double mode = Bisect(Math.Min(crude - 30, priorMean), Math.Max(crude + 30, priorMean), x => Slope(x, Cumulative(x)) > 0),
            edge = LogDensity(mode) - Reach * Reach / 2;

        // The posterior is log-concave, so it is no wider than the prior.
        double Distance(int side) =>
            priorSd * Reach * Math.Exp(Bisect(-25, 0, log => LogDensity(mode + side * priorSd * Reach * Math.Exp(log)) > edge, 14));
        double below = Distance(-1),
            above = Distance(1),
            scale = (below + above) / (2 * Reach);
        return (mode, scale, Math.Clamp((below - above) / (2 * scale * (Math.Sqrt(Reach * Reach + 4) - 2)), -MostBend, MostBend));
    }

    private static double Bisect(double low, double high, Func<double, bool> isBelow, int steps = 24)
    {
        for (int step = 0; step < steps; step++)
        {
            double middle = (low + high) / 2;
            (low, high) = isBelow(middle) ? (middle, high) : (low, middle);
        }

        return (low + high) / 2;
    }

    // Stretch is dx/dε over the scale, and StretchSlope its own derivative. A spare lane has ε = 0, and adds a constant.
    private struct Group
    {
        public Lanes Centre,
            Scale,
            Bend,
            Mask,
            Used,
            Clear,
            Deviation,
            Stretch,
            StretchSlope,
            ByValue;
        public int At;
    }
}
