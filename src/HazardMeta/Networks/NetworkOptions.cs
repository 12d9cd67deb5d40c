namespace HazardMeta.Networks;

/// <summary>What can be chosen about a network beyond the settings of any analysis.</summary>
public sealed record NetworkOptions
{
    /// <summary>In <see cref="Splits"/>: every comparison that can be split.</summary>
    public const string All = "all";

    /// <summary>The treatment against which the others are reported. Null is the data's control, or else the treatment in most trials.</summary>
    public string? Reference { get; init; }

    /// <summary>The comparisons whose direct and indirect evidence are to be set apart, each as <c>A;B</c>; or <see cref="All"/>.</summary>
    public IReadOnlyList<string> Splits { get; init; } = [];
}
