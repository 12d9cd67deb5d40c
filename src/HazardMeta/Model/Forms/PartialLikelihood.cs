using HazardMeta.Data;
using HazardMeta.Numerics;

namespace HazardMeta.Model;

/// <summary>
/// Cox's partial likelihood of one trial, with Efron's rule for ties: Σ_k d_k δ_k − Σ_l log Σ_k (R_k − l d_k/D) exp(δ_k) at each time.
/// Each event is one row, of the arms' shares of those at risk. Immutable.
/// </summary>
internal sealed class PartialLikelihood
{
    // In a trial with more events than this, successive rows whose shares agree to 1% are one row at their mean.
    // That moves a log ratio by about 4e-6 √D of its standard error, and makes the cost all but independent of D.
    private const int MostExact = 100;
    private const double Alike = 0.01,
        Negligible = -300;

    private readonly Lanes[][] shares;
    private readonly Lanes[] weights;
    private readonly double logConstant;

    /// <param name="arms">The trial's arms.</param>
    /// <param name="after">Only later events count.</param>
    /// <param name="until">And only those up to this time.</param>
    public PartialLikelihood(PatientTimes[] arms, double after = -1, double until = double.PositiveInfinity)
    {
        double[] times = [.. arms.SelectMany(arm => arm.EventTimes).Where(time => time > after && time <= until).Distinct().Order()];
        int[] before = Array.ConvertAll(arms, arm => arm.EventsBy(after));
        Events = [.. arms.Select((arm, k) => arm.EventsBy(until) - before[k])];
        var rows = new Rows(arms.Length, Events.Sum() > MostExact ? Alike : 0);
        double[] atRisk = new double[arms.Length],
            tied = new double[arms.Length];
        foreach (double time in times)
        {
            for (int k = 0; k < arms.Length; k++)
            {
                int by = arms[k].EventsBy(time);
                (atRisk[k], tied[k], before[k]) = (arms[k].AtRisk(time), by - before[k], by);
            }

            for (double all = tied.Sum(), total = atRisk.Sum(), l = 0; l < all; l++)
            {
                rows.Add(atRisk, tied, l / all, total - l);
                logConstant -= Math.Log(total - l);
            }
        }

        (shares, weights) = rows.Pack();
    }

    /// <summary>Σ d_k for each arm.</summary>
    public int[] Events { get; }

    /// <param name="logHazards">Each arm's δ.</param>
    /// <param name="slopes">Receives the derivative by each: its events less those expected of it.</param>
    [MethodImpl(Simd.Hot)]
    public double Evaluate(ReadOnlySpan<double> logHazards, Span<double> slopes)
    {
        Span<double> hazards = stackalloc double[shares.Length];
        Span<Lanes> expected = stackalloc Lanes[shares.Length];
        expected.Clear();
        double highest = logHazards[0],
            value = logConstant;
        foreach (double log in logHazards)
        {
            highest = Math.Max(highest, log);
        }

        for (int k = 0; k < hazards.Length; k++)
        {
            hazards[k] = logHazards[k] == highest ? 1 : Math.Exp(Math.Max(logHazards[k] - highest, Negligible));
            value += Events[k] * (logHazards[k] - highest);
        }

        Lanes logs = default;
        for (int i = 0; i < weights.Length; i++)
        {
            Lanes sum = default;
            for (int k = 0; k < hazards.Length; k++)
            {
                sum += shares[k][i] * hazards[k];
            }

            logs += weights[i] * Simd.Log(sum);
            var perSum = weights[i] / sum;
            for (int k = 0; k < hazards.Length; k++)
            {
                expected[k] += shares[k][i] * perSum;
            }
        }

        for (int k = 0; k < hazards.Length; k++)
        {
            slopes[k] = Events[k] - hazards[k] * Vector.Sum(expected[k]);
        }

        return value - Vector.Sum(logs);
    }

    /// <summary>For two arms: the value and the slope at a log hazard ratio.</summary>
    public (double Value, double Slope) At(double logRatio)
    {
        Span<double> slopes = stackalloc double[2];
        return (Evaluate([0, logRatio], slopes), slopes[1]);
    }

    /// <summary>A rough log hazard for each arm, up to a level, as though it had a quarter of an event more.</summary>
    public ReportedRatio[] Approximate()
    {
        double[] logs = new double[Events.Length],
            slopes = new double[Events.Length];
        for (int round = 0; round < 6; round++)
        {
            Evaluate(logs, slopes);
            for (int k = 0; k < logs.Length; k++)
            {
                logs[k] += Events[k] - slopes[k] is > 1e-9 and var expected ? Math.Log((Events[k] + 0.25) / expected) : 0;
            }
        }

        return [.. logs.Select((log, k) => new ReportedRatio(log - logs[0], weights is [] ? 1e3 : 1 / Math.Sqrt(Events[k] + 0.25)))];
    }

    private sealed class Rows(int arms, double tolerance)
    {
        private readonly List<double>[] sums = [.. Enumerable.Range(0, arms).Select(_ => new List<double>())];
        private readonly List<double> counts = [];
        private readonly double[] first = new double[arms],
            next = new double[arms];

        public void Add(double[] atRisk, double[] tied, double gone, double total)
        {
            bool isNew = counts.Count == 0;
            for (int k = 0; k < arms; k++)
            {
                next[k] = (atRisk[k] - gone * tied[k]) / total;
                isNew |= Math.Abs(next[k] - first[k]) > tolerance * first[k];
            }

            if (isNew)
            {
                next.CopyTo(first, 0);
                counts.Add(0);
                Array.ForEach(sums, sum => sum.Add(0));
            }

            counts[^1]++;
            for (int k = 0; k < arms; k++)
            {
                sums[k][^1] += next[k];
            }
        }

        // A spare lane has no weight, and shares that have a logarithm.
        public (Lanes[][] Shares, Lanes[] Weights) Pack()
        {
            int spare = Simd.VectorsFor(counts.Count) * Simd.Width - counts.Count;
            return (
                Array.ConvertAll(sums, sum =>
                    Simd.Pack([.. sum.Zip(counts, (all, count) => all / count), .. Enumerable.Repeat(1.0, spare)])
                ),
                Simd.Pack([.. counts])
            );
        }
    }
}
