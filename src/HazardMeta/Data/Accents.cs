namespace HazardMeta.Data;

/// <summary>
/// Unicode can write é as one character or as e and an accent, and macOS likes the second. This joins the two, so that both spell one name.
/// The framework's own normalisation does nothing without ICU, and a download must run with nothing installed.
/// </summary>
internal static class Accents
{
    private static readonly Lazy<Dictionary<(char Letter, char Accent), char>> Pairs = new(Load);

    public static string Joined(string text)
    {
        // The accents of the Latin, Greek and Cyrillic letters, and the two marks of Japanese syllables.
        if (!text.AsSpan().ContainsAnyInRange('\u0300', '\u036F') && !text.AsSpan().ContainsAny('\u3099', '\u309A'))
        {
            return text;
        }

        var joined = new System.Text.StringBuilder();
        foreach (char next in text)
        {
            if (joined.Length > 0 && Pairs.Value.TryGetValue((joined[^1], next), out char both))
            {
                joined[^1] = both;
            }
            else
            {
                joined.Append(next);
            }
        }

        return joined.ToString();
    }

    // A line has an accent's code, and then each letter followed by its accented form, as in Unicode's normalisation form C.
    private static Dictionary<(char, char), char> Load()
    {
        var pairs = new Dictionary<(char, char), char>();
        using var lines = new StreamReader(typeof(Accents).Assembly.GetManifestResourceStream("accents.txt")!);
        while (lines.ReadLine() is { } line)
        {
            char accent = (char)int.Parse(line.AsSpan(0, 4), NumberStyles.HexNumber, CultureInfo.InvariantCulture);
            for (int i = 5; i < line.Length; i += 2)
            {
                pairs[(line[i], accent)] = line[i + 1];
            }
        }

        return pairs;
    }
}
