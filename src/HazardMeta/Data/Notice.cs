namespace HazardMeta.Data;

/// <summary>Something that a reader of a result must know: an assumption, a doubt or a failure.</summary>
/// <param name="Code">A stable name for scripts, such as <c>no-events</c>.</param>
/// <param name="Finding">What happened, in words that also suit someone who has only the report.</param>
/// <param name="Remedy">What the user can do about it. A report leaves this out.</param>
public sealed record Notice(string Code, string Finding, string? Remedy = null)
{
    /// <summary>Where in a file it arose; null if it is not about particular lines.</summary>
    public Location? Location { get; init; }

    /// <summary>All the trials that it is about, also where the finding names only the first few.</summary>
    public IReadOnlyList<string> Trials { get; init; } = [];

    /// <summary>The treatments or arms that it is about.</summary>
    public IReadOnlyList<string> Treatments { get; init; } = [];

    /// <summary>The headers of the columns that it is about.</summary>
    public IReadOnlyList<string> Columns { get; init; } = [];

    /// <summary>The outcomes that it holds for, where it does not hold for all.</summary>
    public IReadOnlyList<string> Outcomes { get; init; } = [];

    /// <summary>The figures in the finding, by name and unrounded.</summary>
    public IReadOnlyList<(string Name, double Value)> Figures { get; init; } = [];

    /// <summary>The place, the finding and the remedy as one text.</summary>
    public string Message => $"{Scope}{Location}{Finding}{(Remedy is null ? "" : " ")}{Remedy}";

    /// <summary>The words that say which of several fits or outcomes it belongs to, with their colon.</summary>
    internal string Scope { get; private init; } = "";

    /// <summary>Whether it says which trials or arms were analysed, or how they were put together, and so belongs among the methods.</summary>
    internal bool IsOfSelection { get; private init; }

    /// <summary>Whether it speaks of time at risk, and so does not hold where events are immediate.</summary>
    internal bool IsOfTimes { get; init; }

    /// <summary>Two notices are the same if they say the same under one code.</summary>
    public bool Equals(Notice? other) => other is not null && Code == other.Code && Message == other.Message;

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(Code, Finding);

    internal static Notice OfSelection(string code, string finding, string? remedy = null) =>
        new(code, finding, remedy) { IsOfSelection = true };

    /// <summary>The same notice as one of several fits or outcomes has it, such as "In the fit of the historical arms".</summary>
    internal Notice Within(string scope) => this with { Scope = $"{scope}: {Scope}" };
}
