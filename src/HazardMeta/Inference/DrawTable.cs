using HazardMeta.Numerics;
using HazardMeta.Sampling;

namespace HazardMeta.Inference;

/// <summary>The kept draws of all chains, a column to a quantity, each column chain after chain.</summary>
internal sealed class DrawTable
{
    private readonly Dictionary<string, int> index;
    private readonly int thinnedColumns,
        thinEvery;

    /// <param name="names">The quantities.</param>
    /// <param name="chains">The chains.</param>
    /// <param name="thinnedColumns">How many of the quantities, at their end, are thinned.</param>
    /// <param name="thinEvery">Those keep the first of each so many draws of a chain.</param>
    public DrawTable(IReadOnlyList<string> names, int chains, int thinnedColumns = 0, int thinEvery = 1)
    {
        index = names.Select((name, i) => KeyValuePair.Create(name, i)).ToDictionary();
        (Names, Chains, this.thinnedColumns, this.thinEvery) = (names, chains, thinnedColumns, thinEvery);
        Columns = [.. names.Select(_ => Array.Empty<double>())];
    }

    public IReadOnlyList<string> Names { get; }

    public int Chains { get; }

    public int PerChain { get; private set; }

    public double[][] Columns { get; }

    public Transition[] Transitions { get; private set; } = [];

    public double[] LogDensities { get; private set; } = [];

    public double[] this[string name] => Columns[index[name]];

    public bool Has(string name) => index.ContainsKey(name);

    /// <summary>The place of a draw in the thinned columns; −1 if they do not keep it.</summary>
    [MethodImpl(Simd.Inline)]
    public int ThinnedRow(int row) =>
        thinEvery == 1 ? row
        : Math.DivRem(row, PerChain) is var (chain, draw) && draw % thinEvery == 0 ? chain * Kept(PerChain, thinEvery) + draw / thinEvery
        : -1;

    /// <summary>A thinned column with only the first of each so many draws of a chain, whether or not it has kept the rest.</summary>
    public double[] Thinned(string name, int every) =>
        every == thinEvery ? this[name] : [.. this[name].Where((_, row) => row % PerChain % every == 0)];

    /// <summary>A copy of the columns with the first of each so many draws of a chain.</summary>
    public DrawTable Every(int every)
    {
        var fewer = new DrawTable(Names, Chains, thinnedColumns, thinEvery) { PerChain = Kept(PerChain, every) };
        foreach (var (place, column) in Columns.Index())
        {
            var (had, has) = (column.Length / Chains, Kept(column.Length / Chains, every));
            fewer.Columns[place] = new double[Chains * has];
            for (int row = 0; row < Chains * has; row++)
            {
                fewer.Columns[place][row] = column[row / has * had + row % has * every];
            }
        }

        return fewer;
    }

    /// <summary>
    /// Deals equal numbers of several tables' draws into one, each chain's in their own order and otherwise at random,
    /// so that a chain reads like one of their mixture. The middle table gives the columns; where another lacks one, it is 0.
    /// </summary>
    /// <returns>The table, and the part from which each of its draws comes.</returns>
    public static (DrawTable Table, int[] Sources) Pool(DrawTable[] parts, int perChain, long seed)
    {
        var middle = parts[parts.Length / 2];
        var pooled = new DrawTable(middle.Names, middle.Chains, middle.thinnedColumns, middle.thinEvery) { PerChain = perChain };
        int[] Deal(int count)
        {
            var (random, sources) = (new RandomStream(seed), new int[middle.Chains * count]);
            for (int row = 0; row < sources.Length; row++)
            {
                int other = row - (int)(random.Uniform() * (row % count + 1));
                sources[row] = sources[other];
                sources[other] = row % count % parts.Length;
            }

            return sources;
        }

        T[] Merge<T>(Func<DrawTable, T[]?> column, int[] sources)
        {
            var (columns, merged, taken) = (Array.ConvertAll(parts, part => column(part)), new T[sources.Length], new int[parts.Length]);
            for (int row = 0, count = sources.Length / middle.Chains; row < sources.Length; row++)
            {
                if (columns[sources[row]] is { } own)
                {
                    int had = own.Length / middle.Chains;
                    merged[row] = own[row / count * had + taken[sources[row]]++ % had];
                }

                if ((row + 1) % count == 0)
                {
                    Array.Clear(taken);
                }
            }

            return merged;
        }

        var (all, thinned) = (Deal(perChain), Deal(Kept(perChain, middle.thinEvery)));
        foreach (var (name, place) in middle.index)
        {
            pooled.Columns[place] = Merge(
                part => part.Has(name) ? part[name] : null,
                place < middle.Columns.Length - middle.thinnedColumns ? all : thinned
            );
        }

        (pooled.Transitions, pooled.LogDensities) = (Merge(part => part.Transitions, all), Merge(part => part.LogDensities, all));
        return (pooled, all);
    }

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
            Columns[i] = Widen(Columns[i], i < Columns.Length - thinnedColumns ? 1 : thinEvery);
        }

        Transitions = Widen(Transitions);
        LogDensities = Widen(LogDensities);
        PerChain = perChain;
    }

    private static int Kept(int draws, int every) => (draws + every - 1) / every;
}
