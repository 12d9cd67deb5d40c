namespace HazardMeta.Simulation;

/// <summary>Running totals for one scenario and analysis. All are integers, so the order of the replicates cannot change a digit.</summary>
internal sealed class Tally(double truth, IReadOnlyList<double> margins)
{
    private const double EssStep = 1.01;

    private readonly Moments estimates = new(),
        widths = new();
    private readonly SortedDictionary<int, int> essBins = [];
    private readonly int[] ruledOut = new int[margins.Count];
    private int covered,
        rejected,
        retried,
        notConverged;

    public int Count { get; private set; }

    public void Add(ReplicateFit fit)
    {
        Count++;
        covered += fit.Lower <= truth && truth <= fit.Upper ? 1 : 0;
        rejected += fit.Lower > 0 || fit.Upper < 0 ? 1 : 0;
        retried += fit.Retried ? 1 : 0;
        notConverged += fit.Converged ? 0 : 1;
        for (int i = 0; i < ruledOut.Length; i++)
        {
            ruledOut[i] += fit.Upper < Math.Log(margins[i]) ? 1 : 0;
        }

        estimates.Add(fit.Mean);
        widths.Add(fit.Upper - fit.Lower);
        int bin = (int)Math.Floor(Math.Log(Math.Max(fit.Ess, 0.5) / 1000, EssStep));
        essBins[bin] = essBins.GetValueOrDefault(bin) + 1;
    }

    // The Monte Carlo errors are those of Morris, White and Crowther (2019).
    public OperatingCharacteristics Summarise(int scenario, string analysis)
    {
        Measured Rate(int hits) => new((double)hits / Count, Math.Sqrt((double)hits * (Count - hits) / Count) / Count);
        Measured Mean(Moments of, double less = 0) => new(of.Mean(Count) - less, of.Sd(Count) / Math.Sqrt(Count));
        int seen = 0,
            medianBin = essBins.First(bin => 2 * (seen += bin.Value) >= Count).Key;
        var sd = new Measured(estimates.Sd(Count), estimates.Sd(Count) / Math.Sqrt(2 * Math.Max(1, Count - 1)));
        return new(
            scenario,
            analysis,
            Count,
            Rate(covered),
            Rate(rejected),
            Mean(estimates),
            sd,
            Mean(estimates, truth),
            Mean(widths),
            Math.Floor(1000 * Math.Pow(EssStep, medianBin)),
            retried,
            notConverged
        )
        {
            Margins = [.. margins.Zip(ruledOut, (margin, hits) => new MarginPower(margin, Rate(hits)))],
        };
    }

    private sealed class Moments
    {
        private const double Resolution = 1L << 40;

        private BigInteger sum,
            squares;

        public void Add(double value)
        {
            var units = new BigInteger(Math.Round(Math.Clamp(value, -1e100, 1e100) * Resolution));
            (sum, squares) = (sum + units, squares + units * units);
        }

        public double Mean(int count) => (double)sum / Resolution / count;

        public double Sd(int count) => count < 2 ? 0 : Math.Sqrt((double)(count * squares - sum * sum) / count / (count - 1)) / Resolution;
    }
}
