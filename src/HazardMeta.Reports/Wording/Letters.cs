using System.Text;

namespace HazardMeta.Reports.Wording;

/// <summary>Users' text as it can be shown anywhere.</summary>
internal static class Letters
{
    /// <summary>The text with a space for whatever could steer a terminal or is not allowed in XML.</summary>
    public static string Clean(string text)
    {
        if (!text.AsSpan().ContainsAnyExceptInRange(' ', '~'))
        {
            return text;
        }

        var clean = new StringBuilder(text.Length);
        foreach (var letter in text.EnumerateRunes())
        {
            clean.Append(Rune.IsControl(letter) || letter.Value is 0xFFFE or 0xFFFF ? " " : letter.ToString());
        }

        return clean.ToString();
    }

    /// <summary>The cells that a letter fills in a terminal: two for East Asian scripts and emoji, none for an accent.</summary>
    public static int Cells(Rune letter) =>
        letter.Value switch
        {
            < 0x300 => 1,
            (>= 0x1100 and <= 0x115F)
            or (>= 0x2E80 and <= 0xD7A3)
            or (>= 0xF900 and <= 0xFAFF)
            or (>= 0xFF00 and <= 0xFF60)
            or >= 0x1F300 => 2,
            _ => Rune.GetUnicodeCategory(letter) == UnicodeCategory.NonSpacingMark ? 0 : 1,
        };
}
