using System.Diagnostics.CodeAnalysis;

namespace HazardMeta.Data;

/// <summary>
/// Words for a user, in which each mention of a setting stays a value of its own. So the terminal can say
/// "--model common" where the page says "“Effects” set to common", and neither has to search the words, which may hold a user's names.
/// Write one as <c>Say($"Compare with {Mention.Model}.")</c>. Numbers come out alike in every culture. Immutable once written.
/// </summary>
[InterpolatedStringHandler]
internal sealed class Phrase : IEquatable<Phrase>
{
    // Each part is a string or a mention.
    private readonly List<object> parts;
    private string? text;

    public Phrase(int literalLength, int formattedCount) => parts = new(formattedCount + Math.Min(literalLength, formattedCount + 1));

    private Phrase(List<object> parts) => this.parts = parts;

    public IEnumerable<Referent> Referents => parts.OfType<Referent>();

    /// <summary>The mention that it starts with, and what it says of that; null if it starts with words.</summary>
    public (Referent Referent, Phrase Said)? Subject =>
        parts.FindAll(part => part is not "") is [Referent first, .. var rest] ? (first, new(rest)) : null;

    public bool IsEmpty => parts.TrueForAll(part => part is "");

    [return: NotNullIfNotNull(nameof(words))]
    public static implicit operator Phrase?(string? words) => words is null ? null : new([words]) { text = words };

    public static implicit operator Phrase(Referent referent) => new([referent]);

    public static Phrase operator +(Phrase? first, Phrase? second) => new([.. first?.parts ?? [], .. second?.parts ?? []]);

    /// <summary>Makes a phrase of an interpolated string, which would else become a plain string and lose its mentions.</summary>
    public static Phrase Say(Phrase phrase) => phrase;

    public static Phrase Join(string separator, IEnumerable<Phrase> phrases) =>
        new([.. phrases.SelectMany(phrase => phrase.parts.Prepend(separator)).Skip(1)]);

    public static Phrase Join(string separator, IEnumerable<Referent> referents) =>
        Join(separator, referents.Select(Phrase (each) => each));

    public void AppendLiteral(string words) => parts.Add(words);

    public void AppendFormatted<T>(T value, string? format = null)
    {
        if (value is Phrase phrase)
        {
            parts.AddRange(phrase.parts);
        }
        else if (value is Referent referent)
        {
            parts.Add(referent);
        }
        else
        {
            parts.Add((value as IFormattable)?.ToString(format, CultureInfo.InvariantCulture) ?? value?.ToString() ?? "");
        }
    }

    /// <summary>The same with a change to all that is no mention.</summary>
    public Phrase Map(Func<string, string> change) => new(parts.ConvertAll(part => part is string words ? change(words) : part));

    /// <summary>The text, with each mention in a front's own words.</summary>
    /// <param name="word">Takes a mention and the text before it.</param>
    public string In(Func<Referent, string, string> word) =>
        parts.Aggregate("", (before, part) => before + (part is Referent referent ? word(referent, before) : part));

    /// <summary>The text, with each setting under its name in the library.</summary>
    public override string ToString() => text ??= string.Concat(parts);

    public bool Equals(Phrase? other) => ToString() == other?.ToString();

    public override bool Equals(object? obj) => Equals(obj as Phrase);

    public override int GetHashCode() => ToString().GetHashCode(StringComparison.Ordinal);
}
