namespace HazardMeta.Data;

/// <summary>Times in rising order, which can be counted and summed up to any time. Immutable.</summary>
internal sealed class SortedTimes : IEquatable<SortedTimes>
{
    // A time that went to another unit and back is the same time.
    private const double Rounding = 1e-12;

    private readonly double[] values,
        sums;
    private readonly int hash;

    public SortedTimes(IEnumerable<double> times)
    {
        values = [.. times];
        Array.Sort(values);
        sums = new double[values.Length + 1];
        for (int i = 0; i < values.Length; i++)
        {
            (sums[i + 1], hash) = (sums[i] + values[i], HashCode.Combine(hash, values[i]));
        }
    }

    public static SortedTimes None { get; } = new([]);

    public IReadOnlyList<double> Values => values;

    public int Count => values.Length;

    public int Before(double time) => CountBelow(time * (1 - Rounding));

    public int UpTo(double time) => CountBelow(Math.BitIncrement(time * (1 + Rounding)));

    /// <summary>Σ min(t_i, time).</summary>
    public double SumUpTo(double time) => Before(time) is var count && count == Count ? sums[count] : sums[count] + (Count - count) * time;

    public bool Equals(SortedTimes? other) =>
        ReferenceEquals(this, other) || (hash == other?.hash && values.AsSpan().SequenceEqual(other.values));

    public override bool Equals(object? obj) => Equals(obj as SortedTimes);

    public override int GetHashCode() => hash;

    private int CountBelow(double limit)
    {
        int low = 0,
            high = values.Length;
        while (low < high)
        {
            int middle = (low + high) / 2;
            (low, high) = values[middle] < limit ? (middle + 1, high) : (low, middle);
        }

        return low;
    }
}
