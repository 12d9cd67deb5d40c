using HazardMeta.Numerics;
using HazardMeta.Sampling;

namespace HazardMeta.Reshaping;

/// <summary>The kept draws of all chains, a column to a quantity, each column chain after chain.</summary>
internal sealed class DrawTable
{
    public const string LogLikelihood = "log-likelihood";

    private readonly Dictionary<string, int> index;
    private readonly int trialColumns,
        trialEvery;

    /// <param name="names">The quantities.</param>
    /// <param name="chains">The chains.</param>
    /// <param name="trialColumns">How many of the quantities, at their end, are the trials' own effects.</param>
    /// <param name="trialEvery">Those keep the first of each so many draws of a chain.</param>
    public DrawTable(IReadOnlyList<string> names, int chains, int trialColumns = 0, int trialEvery = 1)
    {
        index = names.Select((name, i) => KeyValuePair.Create(name, i)).ToDictionary();
        (Chains, this.trialColumns, this.trialEvery) = (chains, trialColumns, trialEvery);
        Columns = [.. names.Select(_ => Array.Empty<double>())];
    }

    public int Chains { get; }

    public int PerChain { get; private set; }

    public double[][] Columns { get; }

    public Transition[] Transitions { get; private set; } = [];

    public double[] LogDensities { get; private set; } = [];

    public double[] this[string name] => Columns[index[name]];

    public static string TrialEffect(int trial) => Invariant($"effect[{trial + 1}]");

    public static string LogPrior(string hazard) => hazard + ".log-prior";

    public static string MapShare(string hazard) => hazard + ".map-share";

    public static string MeanLogHazard(string hazard) => hazard + ".mean-over-trials";

    public bool Has(string name) => index.ContainsKey(name);

    /// <summary>The place of a draw in the trials' columns; −1 if they do not keep it.</summary>
    [MethodImpl(Simd.Inline)]
    public int TrialRow(int row) =>
        trialEvery == 1 ? row
        : Math.DivRem(row, PerChain) is var (chain, draw) && draw % trialEvery == 0 ? chain * Kept(PerChain, trialEvery) + draw / trialEvery
        : -1;

    /// <summary>A trial's column with only the first of each so many draws of a chain, whether or not it has kept the rest.</summary>
    public double[] Thinned(string name, int every) =>
        every == trialEvery ? this[name] : [.. this[name].Where((_, row) => row % PerChain % every == 0)];

    /// <summary>Makes room for so many draws a chain, keeping those that there are.</summary>
    public void Grow(int perChain)
    {
        T[] Widen<T>(T[] column, int every = 1)
        {
            var (had, has) = (Kept(PerChain, every), Kept(perChain, every));
            var wider = GC.AllocateUninitializedArray<T>(Chains * has);
            for (int chain = 0; chain < Chains; chain++)
            {
                Array.Copy(column, chain * had, wider, chain * has, had);
            }

            return wider;
        }

        for (int i = 0; i < Columns.Length; i++)
        {
            Columns[i] = Widen(Columns[i], i < Columns.Length - trialColumns ? 1 : trialEvery);
        }

        Transitions = Widen(Transitions);
        LogDensities = Widen(LogDensities);
        PerChain = perChain;
    }

    private static int Kept(int draws, int every) => (draws + every - 1) / every;
}
