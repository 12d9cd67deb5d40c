namespace HazardMeta.Data;

/// <summary>A length of time.</summary>
/// <param name="Length">How many units.</param>
/// <param name="Unit">The unit; null for that of the data's follow-up.</param>
public sealed record Duration(double Length, TimeUnit? Unit = null)
{
    /// <summary>Reads a number with or without a unit, such as <c>2 years</c>, <c>1 month</c> or <c>26</c>.</summary>
    /// <exception cref="InputException">The text is no such time.</exception>
    public static Duration Parse(string text)
    {
        string whole = text.Trim().ToLowerInvariant(),
            number = whole.TrimEnd("abcdefghijklmnopqrstuvwxyz".ToCharArray()),
            word = whole[number.Length..];
        TimeUnit[] units =
            word == "" ? [] : Array.FindAll(Enum.GetValues<TimeUnit>(), unit => unit.Keyword().StartsWith(word, StringComparison.Ordinal));
        return
            double.TryParse(number, NumberStyles.Float, CultureInfo.InvariantCulture, out double length)
            && (word == "" || units.Length == 1)
            ? new(length, word == "" ? null : units[0])
            : throw new InputException($"'{text}' is not a time. Write a number and days, weeks, months or years, as in '2 years'.");
    }

    /// <summary>The form that <see cref="Parse"/> reads.</summary>
    public override string ToString() => Invariant($"{Length} {(Length == 1 ? Unit?.Keyword()[..^1] : Unit?.Keyword())}").TrimEnd();
}
