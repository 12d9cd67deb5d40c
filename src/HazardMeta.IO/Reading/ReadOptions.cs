using System.Collections.ObjectModel;
using HazardMeta.Data;

namespace HazardMeta.IO;

/// <summary>The mark between a number's whole part and its decimals.</summary>
public enum DecimalMark
{
    /// <summary>As in 1,234.5.</summary>
    Point,

    /// <summary>As in 1.234,5.</summary>
    Comma,
}

/// <summary>How to read a table, where the table itself does not settle it.</summary>
public sealed record ReadOptions
{
    /// <summary>
    /// Headers by role: <c>trial</c>, <c>arm</c>, <c>n</c>, <c>y</c>, <c>z</c>, <c>m</c>, <c>tau</c>, <c>historical</c>, <c>outcome</c>,
    /// <c>year</c>, or a count's role after <c>treatment.</c> or <c>control.</c>. The header <c>none</c> leaves a role without a column.
    /// </summary>
    public IReadOnlyDictionary<string, string> Columns { get; init; } = ReadOnlyDictionary<string, string>.Empty;

    /// <summary>The names of the control arms. By default they are control, placebo, comparator and 0.</summary>
    public IReadOnlyList<string> Control { get; init; } = [];

    /// <summary>The names of the treatment arms. By default they are all the others.</summary>
    public IReadOnlyList<string> Treatment { get; init; } = [];

    /// <summary>The outcomes to read; empty for all.</summary>
    public IReadOnlyList<string> Outcomes { get; init; } = [];

    /// <summary>The worksheet. By default it is the only one that holds a table of trials.</summary>
    public string? Sheet { get; init; }

    /// <summary>The unit of follow-up, where the header does not give it.</summary>
    public TimeUnit? TimeUnit { get; init; }

    /// <summary>The decimal mark, where the file's numbers do not show it.</summary>
    public DecimalMark? DecimalMark { get; init; }
}
