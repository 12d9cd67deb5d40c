using System.Text.RegularExpressions;

namespace HazardMeta.IO.Tables;

/// <summary>A name without what differs between two people's ways of typing it: letter case, punctuation and leading zeros.</summary>
internal static partial class LooseName
{
    /// <summary>Its runs of letters and of digits, in upper case.</summary>
    public static string[] Words(string name) => [.. Word().Matches(name).Select(match => match.Groups["word"].Value.ToUpperInvariant())];

    public static string Key(string name) => string.Join(' ', Words(name));

    /// <summary>Whether one name has all the words of the other, as "Oak et al. (2011)" has those of "Oak 2011".</summary>
    public static bool AreAlike(string[] one, string[] other) =>
        one is not [] && other is not [] && (one.Length <= other.Length ? IsWithin(one, other) : IsWithin(other, one));

    private static bool IsWithin(string[] shorter, string[] longer)
    {
        List<string> rest = [.. longer];
        return Array.TrueForAll(shorter, rest.Remove);
    }

    [GeneratedRegex(@"(?<word>\p{L}+)|0*(?<word>[0-9]+)")]
    private static partial Regex Word();
}
