namespace HazardMeta.Data;

/// <summary>Something that a reader of a result must know: an assumption, a doubt or a failure.</summary>
public sealed record Notice
{
    /// <summary>A notice of a caller's own, for the data to carry into every result.</summary>
    public Notice(string Code, string Finding, string? Remedy = null) => (this.Code, Found, Advice) = (Code, Finding, Remedy);

    [OverloadResolutionPriority(1)]
    internal Notice(string code, Phrase finding, Phrase? remedy = null) => (Code, Found, Advice) = (code, finding, remedy);

    /// <summary>A stable name for scripts, such as <c>no-events</c>.</summary>
    public string Code { get; init; }

    /// <summary>What happened, in words that also suit someone who has only the report.</summary>
    public string Finding => Found.ToString();

    /// <summary>What the user can do about it. A report leaves this out.</summary>
    public string? Remedy => Advice?.ToString();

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
    public string Message => Phrase.ToString();

    /// <summary>The <see cref="Finding"/> before it is worded for a front.</summary>
    internal Phrase Found { get; init; }

    /// <summary>The <see cref="Remedy"/> likewise.</summary>
    internal Phrase? Advice { get; init; }

    /// <summary>The <see cref="Message"/> likewise.</summary>
    internal Phrase Phrase => $"{Scope}{Location}{Found}{(Advice is null ? "" : " ")}{Advice}";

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

    internal static Notice OfSelection(string code, Phrase finding, Phrase? remedy = null) =>
        new(code, finding, remedy) { IsOfSelection = true };

    /// <summary>The same notice as one of several fits or outcomes has it, such as "In the fit of the historical arms".</summary>
    internal Notice Within(string scope) => this with { Scope = $"{scope}: {Scope}" };
}
