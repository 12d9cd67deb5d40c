using HazardMeta.Diagnostics;

namespace HazardMeta.Reports.Tables;

/// <summary>A table for other tools that is written column by column, so that each name stands beside its cells.</summary>
internal sealed record DataTable<T>(string Name, IEnumerable<T> Items, (string Name, Func<T, object?> Of)[] Cells)
    : DataTable(Name, Array.ConvertAll(Cells, cell => cell.Name), Items.Select(item => Array.ConvertAll(Cells, cell => cell.Of(item))))
{
    public DataTable<T> With(string column, Func<T, object?> cell, bool isWanted = true) =>
        isWanted ? new(Name, Items, [.. Cells, (column, cell)]) : this;

    /// <summary>The columns NAME, NAME_lower and NAME_upper.</summary>
    public DataTable<T> Interval(string column, Func<T, Estimate?> estimate) => Interval(column, column + "_", estimate);

    /// <summary>The same, with another text before lower and upper.</summary>
    public DataTable<T> Interval(string column, string prefix, Func<T, Estimate?> estimate) =>
        With(column, item => estimate(item)?.Median)
            .With(prefix + "lower", item => estimate(item)?.Lower)
            .With(prefix + "upper", item => estimate(item)?.Upper);

    /// <summary>The columns hazard_ratio, lower and upper.</summary>
    public DataTable<T> Ratio(Func<T, Estimate?> estimate) => Interval("hazard_ratio", "", estimate);

    /// <summary>The columns that a function adds for each key.</summary>
    public DataTable<T> Each<TKey>(IEnumerable<TKey> keys, Func<DataTable<T>, TKey, DataTable<T>> add) => keys.Aggregate(this, add);
}
