using HazardMeta.Sampling;

namespace HazardMeta.Model;

/// <summary>The kept draws of all chains, a column to a quantity, each column chain after chain.</summary>
internal sealed class DrawTable
{
    public const string LogLikelihood = "log-likelihood";

    private readonly Dictionary<string, int> index;

    public DrawTable(IReadOnlyList<string> names, int chains)
    {
        index = names.Select((name, i) => KeyValuePair.Create(name, i)).ToDictionary();
        Chains = chains;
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

    /// <summary>Makes room for so many draws a chain, keeping those that there are.</summary>
    public void Grow(int perChain)
    {
        T[] Widen<T>(T[] column)
        {
            var wider = GC.AllocateUninitializedArray<T>(Chains * perChain);
            for (int chain = 0; chain < Chains; chain++)
            {
                Array.Copy(column, chain * PerChain, wider, chain * perChain, PerChain);
            }

            return wider;
        }

        for (int i = 0; i < Columns.Length; i++)
        {
            Columns[i] = Widen(Columns[i]);
        }

        Transitions = Widen(Transitions);
        LogDensities = Widen(LogDensities);
        PerChain = perChain;
    }
}
