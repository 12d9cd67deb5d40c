namespace HazardMeta.Data;

/// <summary>Something that a <see cref="Phrase"/> refers to, and for which each front may have words of its own.</summary>
internal abstract record Referent(string Name)
{
    /// <summary>The value that is advised or at fault, if it names one.</summary>
    public string? Value { get; init; }

    /// <summary>The same with a value.</summary>
    public Referent Is(object value) => this with { Value = Invariant($"{(value as Enum)?.Keyword() ?? value}") };
}
