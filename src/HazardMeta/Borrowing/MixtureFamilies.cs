using HazardMeta.Diagnostics;
using HazardMeta.Numerics;
using HazardMeta.Priors;
using MathNet.Numerics;
using MathNet.Numerics.Statistics;

namespace HazardMeta.Borrowing;

/// <summary>Bivariate normals for the draws of (ν, log σ).</summary>
internal sealed class NormalMixtureFit : MixtureFit<NormalComponent>
{
    // The side of a cell, in interquartile ranges.
    private const double Cell = 0.2;

    private readonly int draws;
    private readonly Lanes[] x,
        y;
    private readonly double varianceX,
        varianceY;
    private readonly SortedDraws[] sorted = [];

    public NormalMixtureFit(double[] means, double[] logSds)
        : base(means.Length)
    {
        (draws, x, y, sorted) = (means.Length, Simd.Pack(means), Simd.Pack(logSds), [new(means), new(logSds)]);
        (varianceX, varianceY) = (ArrayStatistics.Variance(means) + 1e-12, ArrayStatistics.Variance(logSds) + 1e-12);
    }

    // The same draws, each moved to the mean of those in its cell.
    [MethodImpl(Simd.Hot)]
    private NormalMixtureFit(NormalMixtureFit all)
        : base(all.draws)
    {
        double[] sides = Array.ConvertAll(all.sorted, margin => Cell * (margin.Quantile(0.75) - margin.Quantile(0.25)) + 1e-9);
        var places = new Dictionary<long, int>();
        double[] counts = new double[all.draws],
            cellX = new double[all.draws],
            cellY = new double[all.draws];
        for (int i = 0; i < all.draws; i++)
        {
            var (mean, logSd) = (all.x.Scalars()[i], all.y.Scalars()[i]);
            long cell = (long)Math.Floor(mean / sides[0]) * 1_000_003 + (long)Math.Floor(logSd / sides[1]);
            int place = places.TryAdd(cell, places.Count) ? places.Count - 1 : places[cell];
            counts[place]++;
            cellX[place] += (mean - cellX[place]) / counts[place];
            cellY[place] += (logSd - cellY[place]) / counts[place];
        }

        Lanes[] Used(double[] values) => Simd.Pack(values.AsSpan(0, places.Count));
        (Counts, x, y) = (Used(counts), Used(cellX), Used(cellY));
        (varianceX, varianceY) = (all.varianceX, all.varianceY);
    }

    // ν spreads out as σ grows, so slices of log σ are already close to normal.
    protected override int[] StartingOrder => sorted[1].Order;

    /// <summary>Most of the way is made on a few hundred cells, and only the last steps on all draws.</summary>
    public override NormalComponent[] Fit(int components) => Improve(new NormalMixtureFit(this).Improve(Start(components)));

    [MethodImpl(Simd.Hot)]
    protected override NormalComponent Maximise(Lanes[] shares, double count, double weight, NormalComponent? previous)
    {
        double real = Math.Max(count - Anchoring, 1e-100),
            centreX = Total(shares, x) / real,
            centreY = Total(shares, y) / real;
        Lanes xx = default,
            xy = default,
            yy = default;
        for (int i = 0; i < shares.Length; i++)
        {
            Lanes dx = x[i] - Simd.All(centreX),
                dy = y[i] - Simd.All(centreY);
            (xx, xy, yy) = (xx + shares[i] * dx * dx, xy + shares[i] * dx * dy, yy + shares[i] * dy * dy);
        }

        double sdX = Math.Sqrt((Vector.Sum(xx) + Anchoring * varianceX) / count),
            sdY = Math.Sqrt((Vector.Sum(yy) + Anchoring * varianceY) / count);
        return new NormalComponent(weight, centreX, centreY, sdX, sdY, Vector.Sum(xy) / count / (sdX * sdY));
    }

    [MethodImpl(Simd.Hot)]
    protected override void Density(NormalComponent part, Lanes[] into)
    {
        double rest = 1 - part.Correlation * part.Correlation,
            perX = 1 / part.MeanSpread,
            perY = 1 / part.LogSdSpread,
            perRest = 0.5 / rest,
            twiceCorrelation = 2 * part.Correlation;
        var logPeak = Simd.All(Math.Log(part.Weight * perX * perY / Math.Sqrt(rest)));
        for (int i = 0; i < into.Length; i++)
        {
            Lanes u = (x[i] - Simd.All(part.Mean)) * perX,
                v = (y[i] - Simd.All(part.LogSd)) * perY;
            into[i] = FromLog(logPeak - (u * (u - v * twiceCorrelation) + v * v) * perRest);
        }
    }
}

/// <summary>Student-t components with three degrees of freedom, for the draws of a new trial's log hazard.</summary>
internal sealed class StudentMixtureFit(double[] values, double median, double interquartileRange)
    : MixtureFit<StudentComponent>(values.Length)
{
    private readonly Lanes[] x = Simd.Pack(values);

    // The draws are a mixture of scales around one centre, so the slices are rings around it.
    protected override int[] StartingOrder => new SortedDraws(Array.ConvertAll(values, value => Math.Abs(value - median))).Order;

    // A t is a normal with a gamma-distributed precision, whose mean given the draw is 4/(3 + z²).
    [MethodImpl(Simd.Hot)]
    protected override StudentComponent Maximise(Lanes[] shares, double count, double weight, StudentComponent? previous)
    {
        double from = previous?.Location ?? median,
            perScale = 1 / (previous?.Scale ?? interquartileRange + 1e-6);
        Lanes sum = default,
            first = default,
            second = default;
        for (int i = 0; i < shares.Length; i++)
        {
            Lanes gap = x[i] - Simd.All(from),
                z = gap * perScale,
                precision = shares[i] * 4 / Simd.MultiplyAdd(z, z, Simd.All(3));
            (sum, first, second) = (sum + precision, first + precision * gap, second + precision * gap * gap);
        }

        double move = Vector.Sum(first) / Math.Max(Vector.Sum(sum), 1e-100);
        double squares =
            Math.Max(0, Vector.Sum(second) - move * Vector.Sum(first)) + Anchoring * (interquartileRange * interquartileRange + 1e-12);
        return new StudentComponent(weight, from + move, Math.Sqrt(squares / count));
    }

    [MethodImpl(Simd.Hot)]
    protected override void Density(StudentComponent part, Lanes[] into)
    {
        var peak = Simd.All(part.Weight / part.Scale);
        double perScale = 1 / part.Scale;
        for (int i = 0; i < into.Length; i++)
        {
            var z = (x[i] - Simd.All(part.Location)) * perScale;
            var spread = Vector.MinNative(Simd.MultiplyAdd(z, z, Simd.All(3)), Simd.All(1e30));
            into[i] = peak / (spread * spread);
        }
    }
}

/// <summary>Betas for the draws of the fatal share.</summary>
internal sealed class BetaMixtureFit(double[] values, double least = 0) : MixtureFit<BetaComponent>(values.Length)
{
    private readonly Lanes[] logs = Simd.Pack(Array.ConvertAll(values, value => Math.Log(Math.Max(value, 1e-300))));
    private readonly Lanes[] logRests = Simd.Pack(Array.ConvertAll(values, value => Math.Log(Math.Max(1 - value, 1e-16))));

    protected override int[] StartingOrder => new SortedDraws(values).Order;

    public double Misfit(BetaComponent[] parts) =>
        Misfit(values, share => parts.Sum(part => part.Weight * SpecialFunctions.BetaRegularized(part.A, part.B, share)));

    // Newton's method on ψ(a) − ψ(a + b) = mean log q and its twin, from the closed form that ψ(x) ≈ log(x − ½) gives.
    protected override BetaComponent Maximise(Lanes[] shares, double count, double weight, BetaComponent? previous)
    {
        double Mean(Lanes[] of) => (Total(shares, of) + Anchoring * Total(Counts, of) / values.Length) / count;
        double log = Mean(logs),
            logRest = Mean(logRests),
            gap = 2 * Math.Max(1 - Math.Exp(log) - Math.Exp(logRest), 1e-10);
        double a = previous?.A ?? 0.5 + Math.Exp(log) / gap,
            b = previous?.B ?? 0.5 + Math.Exp(logRest) / gap;
        for (int step = 0; step < (previous is null ? 20 : 3); step++)
        {
            double shared = Trigamma(a + b),
                aa = Trigamma(a) - shared,
                bb = Trigamma(b) - shared,
                determinant = aa * bb - shared * shared;
            double byA = log - SpecialFunctions.DiGamma(a) + SpecialFunctions.DiGamma(a + b),
                byB = logRest - SpecialFunctions.DiGamma(b) + SpecialFunctions.DiGamma(a + b);
            if (determinant > 0)
            {
                // A shape that is held at its least leaves the other to move alone.
                (double moveA, double moveB) = ((bb * byA + shared * byB) / determinant, (shared * byA + aa * byB) / determinant);
                (moveA, moveB) =
                    least == 0 ? (moveA, moveB)
                    : a + moveA < least ? (least - a, byB / bb)
                    : b + moveB < least ? (byA / aa, least - b)
                    : (moveA, moveB);
                (a, b) = (Math.Clamp(a + moveA, a / 2, 2 * a), Math.Clamp(b + moveB, b / 2, 2 * b));
            }
        }

        return new BetaComponent(weight, Math.Max(a, least), Math.Max(b, least));
    }

    [MethodImpl(Simd.Hot)]
    protected override void Density(BetaComponent part, Lanes[] into)
    {
        var constant = Simd.All(Math.Log(part.Weight) - SpecialFunctions.BetaLn(part.A, part.B));
        for (int i = 0; i < into.Length; i++)
        {
            into[i] = FromLog(constant + logs[i] * (part.A - 1) + logRests[i] * (part.B - 1));
        }
    }

    private static double Trigamma(double x) =>
        x < 8 ? 1 / (x * x) + Trigamma(x + 1) : (1 + (0.5 + (1 / 6.0 - 1 / (30 * x * x)) / x) / x) / x;
}
