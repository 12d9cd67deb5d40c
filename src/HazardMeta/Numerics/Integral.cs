namespace HazardMeta.Numerics;

/// <summary>
/// The integral over the whole line of a smooth function with one peak, which is given by its logarithm.
/// It uses the trapezoid rule, whose error for such a function falls faster than any power of the step. The nodes are extended until
/// both ends are negligible, and the step is halved until it resolves the function. So a poor first guess costs time, and not accuracy.
/// An instance holds its last result, and serves one thread.
/// </summary>
internal abstract class Integral
{
    /// <summary>The first step, in standard deviations of the guess. A normal is just resolved by it.</summary>
    public const double FirstStep = 0.8;

    /// <summary>The number of nodes with which it starts.</summary>
    public const int FirstNodes = 12;

    // A node this far below the highest is negligible.
    private const double Drop = 9;

    private const int Added = 4,
        MostWhileExtending = 72,
        MostNodes = 4096,
        MostRounds = 400,
        Padding = 16;

    private double[] logs = new double[64 + Padding],
        weights = new double[64 + Padding];
    private double highest,
        total;

    /// <summary>The logarithm of the integral.</summary>
    public double Log { get; private set; }

    /// <summary>The mean of the variable, with the function as its density.</summary>
    public double Mean { get; private set; }

    /// <summary>Its standard deviation.</summary>
    public double Sd { get; private set; }

    /// <summary>The lowest node.</summary>
    public double First { get; private set; }

    /// <summary>The distance between two nodes.</summary>
    public double Step { get; private set; }

    /// <summary>The number of nodes.</summary>
    public int Count { get; private set; }

    /// <summary>The function's logarithm at each node.</summary>
    public ReadOnlySpan<double> Logs => logs.AsSpan(0, Count);

    /// <summary>A node's share of the integral.</summary>
    public double Share(int node) => weights[node] / total;

    /// <summary>Integrates a function that is about as a normal of this centre and standard deviation, and returns <see cref="Log"/>.</summary>
    [MethodImpl(Simd.Inline)]
    public double Around(double centre, double sd) => From(centre - (FirstNodes - 1) / 2.0 * FirstStep * sd, FirstStep * sd, FirstNodes);

    /// <summary>Integrates from these first nodes on, and returns <see cref="Log"/>.</summary>
    [MethodImpl(Simd.Hot)]
    public double From(double first, double step, int count)
    {
        (First, Step, Count, highest) = (first, step, count, double.MinValue);
        MakeRoom(count);
        Fill(first, step, logs.AsSpan(0, count));
        Extend();
        for (int round = 0; !Sum() && round < MostRounds; round++)
        {
            Trim();
            if (2 * Count > MostNodes)
            {
                Sum();
                break;
            }

            Halve();
        }

        return Log;
    }

    /// <summary>A draw from the function as a density. Shifting the nodes at random makes a draw among them one from the whole line.</summary>
    public double Draw(double centre, double sd, RandomStream random)
    {
        Around(centre + FirstStep * sd * (random.Uniform() - 0.5), sd);
        double left = random.Uniform() * total;
        int node = 0;
        while (node < Count - 1 && left > weights[node])
        {
            left -= weights[node++];
        }

        return First + node * Step;
    }

    /// <summary>Sets the function's logarithm at first, first + step, and so on.</summary>
    protected abstract void Evaluate(double first, double step, Span<double> logs);

    [MethodImpl(Simd.Hot)]
    private void Fill(double first, double step, Span<double> values)
    {
        Evaluate(first, step, values);
        double top = highest;
        foreach (ref double value in values)
        {
            // This also takes a value that is no number as negligible.
            value = value > -1e300 ? value : -1e300;
            top = double.MaxNative(top, value);
        }

        highest = top;
    }

    // Adds nodes at each end that still counts. On a long way the step doubles.
    [MethodImpl(Simd.Hot)]
    private void Extend()
    {
        for (int round = 0; round < MostRounds; round++)
        {
            bool goesOnBelow = logs[0] > highest - Drop,
                goesOnAbove = logs[Count - 1] > highest - Drop;
            if (!goesOnBelow && !goesOnAbove)
            {
                return;
            }

            if (Count > MostWhileExtending)
            {
                Coarsen();
            }

            MakeRoom(Count + 2 * Added);
            if (goesOnAbove)
            {
                Fill(First + Count * Step, Step, logs.AsSpan(Count, Added));
                Count += Added;
            }

            if (goesOnBelow)
            {
                logs.AsSpan(0, Count).CopyTo(logs.AsSpan(Added));
                (First, Count) = (First - Added * Step, Count + Added);
                Fill(First, Step, logs.AsSpan(0, Added));
            }
        }
    }

    // Drops every other node, and keeps the highest.
    private void Coarsen()
    {
        int start = Array.IndexOf(logs, highest, 0, Count) % 2;
        (First, Step, Count) = (First + start * Step, 2 * Step, (Count - start + 1) / 2);
        for (int node = 0; node < Count; node++)
        {
            logs[node] = logs[start + 2 * node];
        }
    }

    // Drops the negligible nodes at each end, except the innermost.
    private void Trim()
    {
        int from = 0,
            to = Count - 1;
        while (from + 2 < to && logs[from + 1] < highest - Drop)
        {
            from++;
        }

        while (from + 2 < to && logs[to - 1] < highest - Drop)
        {
            to--;
        }

        (First, Count) = (First + from * Step, to - from + 1);
        logs.AsSpan(from, Count).CopyTo(logs);
    }

    [MethodImpl(Simd.Hot)]
    private void Halve()
    {
        MakeRoom(2 * Count);
        Fill(First + Step / 2, Step, weights.AsSpan(0, Count - 1));
        for (int node = Count - 1; node > 0; node--)
        {
            (logs[2 * node], logs[2 * node - 1]) = (logs[node], weights[node - 1]);
        }

        (Step, Count) = (Step / 2, 2 * Count - 1);
    }

    // Sets the results, and says whether the step is small enough: the rule on every second node, and on every third, must nearly agree
    // with that on all. A peak midway between two nodes would pass the first test alone, and a sharp edge the second.
    [MethodImpl(Simd.Hot)]
    private bool Sum()
    {
        Lanes places = Vector.CreateSequence(-Count / 2.0, 1),
            firstMoment = default,
            secondMoment = default;
        logs.AsSpan(Count, Simd.Width).Fill(-1e300);
        for (int node = 0; node < Count; node += Simd.Width, places += Simd.All(Simd.Width))
        {
            var weight = Simd.ExpOfClamped(Vector.MaxNative(new Lanes(logs, node) - Simd.All(highest), Simd.All(-200)));
            weight.CopyTo(weights, node);
            firstMoment += weight * places;
            secondMoment += weight * places * places;
        }

        weights.AsSpan(Count, 6).Clear();
        double a = 0,
            b = 0,
            c = 0,
            alternating = 0;
        for (int node = 0; node < Count; node += 6)
        {
            var six = weights.AsSpan(node, 6);
            (a, b, c) = (a + (six[0] + six[3]), b + (six[1] + six[4]), c + (six[2] + six[5]));
            alternating += six[0] - six[1] + (six[2] - six[3]) + (six[4] - six[5]);
        }

        total = a + b + c;
        double mean = Vector.Sum(firstMoment) / total;
        Log = highest + Math.Log(total * Step);
        Mean = First + (mean + Count / 2.0) * Step;
        Sd = Math.Sqrt(double.MaxNative(Vector.Sum(secondMoment) / total - mean * mean, 0.25)) * Step;
        return Math.Abs(alternating) < 0.005 * total && a * (a - b) + b * (b - c) + c * (c - a) < 0.06 * 0.06 * total * total;
    }

    private void MakeRoom(int count)
    {
        if (count + Padding > logs.Length)
        {
            Array.Resize(ref logs, 2 * count + Padding);
            weights = new double[logs.Length];
        }
    }
}

/// <summary>The <see cref="Integral"/> of a function that is evaluated one node at a time.</summary>
internal sealed class PlainIntegral(Func<double, double> logFunction) : Integral
{
    protected override void Evaluate(double first, double step, Span<double> logs)
    {
        for (int node = 0; node < logs.Length; node++)
        {
            logs[node] = logFunction(first + node * step);
        }
    }
}
