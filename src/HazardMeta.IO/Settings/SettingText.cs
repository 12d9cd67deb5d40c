using System.Text.RegularExpressions;
using HazardMeta.Data;

namespace HazardMeta.IO.Settings;

/// <summary>Reads the values of options, the same in every locale.</summary>
internal static partial class SettingText
{
    public static double Real(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) && double.IsFinite(value)
            ? value
            : throw new InputException($"'{text}' is not a number. Write decimals with a point, as in 0.5.");

    public static T Whole<T>(string text)
        where T : struct, System.Numerics.IBinaryInteger<T> =>
        T.TryParse(text, NumberStyles.Integer | NumberStyles.AllowExponent, CultureInfo.InvariantCulture, out var value)
            ? value
            : throw new InputException($"'{text}' is not a whole number within the limits. Write it in digits alone, as in 5000.");

    /// <summary>Whole numbers between commas. No size is below 10 or starts with 0, so the commas of 1,600 and 10,000 mark thousands.</summary>
    public static IEnumerable<int> Sizes(string text) => Thousands().Replace(text, "").Split(',').Select(Whole<int>);

    public static bool Flag(string text) =>
        bool.TryParse(text, out bool value) ? value : throw new InputException($"'{text}' is neither true nor false.");

    /// <summary>The earlier pairs with these NAME=VALUE pairs over them.</summary>
    public static Dictionary<string, T> Merge<T>(
        IReadOnlyDictionary<string, T> earlier,
        string[] pairs,
        string example,
        Func<string, T> parse
    )
    {
        var merged = new Dictionary<string, T>(earlier);
        var problems = new List<Phrase>();
        foreach (string pair in pairs)
        {
            string[] parts = pair.Split('=', 2, StringSplitOptions.TrimEntries);
            try
            {
                merged[parts[0].ToLowerInvariant()] =
                    parts.Length == 2 ? parse(parts[1]) : throw new InputException($"it needs a name, = and a value, as in '{example}'.");
            }
            catch (InputException exception)
            {
                problems.Add($"in '{pair}', {Problem.Lines(exception.Faults)}");
            }
        }

        InputException.ThrowIfAny(problems);
        return merged;
    }

    [GeneratedRegex(@"(?<=\b[1-9]),(?=[0-9]{3}\b)|(?<=[0-9]),(?=0[0-9]{2}\b)")]
    private static partial Regex Thousands();
}
