using System.Text.RegularExpressions;

namespace HazardMeta.IO.Tables;

/// <summary>Makes cells of the values that statistics programs store: numbers that may be dates or have labels, and text in fields.</summary>
internal static partial class StoredValues
{
    public const double SecondsInDay = 86_400;

    /// <summary>SAS and Stata count time from the start of this year.</summary>
    public const int SasEpoch = 1960;

    /// <summary>R does from this one.</summary>
    public const int UnixEpoch = 1970;

    public static Cell Number(double value) =>
        double.IsNaN(value) ? Cell.Empty
        : double.IsFinite(value) ? Cell.Of(value, "")
        : new(value > 0 ? "Inf" : "-Inf");

    /// <summary>A number of single precision, as the decimal that was typed.</summary>
    public static double Widened(float value) => double.Parse(value.ToString(CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);

    public static Cell Date(double days, int sinceYear) =>
        Math.Abs(days) < 700_000
            ? Cell.Of(new DateTime(sinceYear, 1, 1, 0, 0, 0, DateTimeKind.Utc).AddDays(Math.Floor(days)))
            : Number(days);

    /// <summary>A cell that shows the label, and keeps the code for a role that is a number. A code whose label says that it is missing is no value.</summary>
    public static Cell Labelled(double code, string label) =>
        Cell.Of(label) switch
        {
            { IsEmpty: true } => Number(code),
            var cell when cell.IsUnknown || SaysMissing().IsMatch(cell.Text) => Cell.Empty,
            var cell => cell with { Number = code },
        };

    /// <summary>How a number under a format of SAS reads. A date-time reads as its date.</summary>
    public static Func<double, Cell> SasNumber(string format) =>
        SasDateTime().IsMatch(format) ? seconds => Date(seconds / SecondsInDay, SasEpoch)
        : SasDate().IsMatch(format) ? days => Date(days, SasEpoch)
        : Number;

    /// <summary>A field of text, up to any zero byte.</summary>
    public static string Text(ReadOnlySpan<byte> field, string? encoding)
    {
        field = field.IndexOf((byte)0) is >= 0 and var end ? field[..end] : field;
        return System.Text.Ascii.IsValid(field)
            ? System.Text.Encoding.ASCII.GetString(field)
            : TextDecoder.Decode(field, encoding).TrimEnd('\n');
    }

    [GeneratedRegex(
        @"^(?:missing|refused|don.?t know|no data|not (?:available|applicable|collected|recorded|known|done))\b",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex SaysMissing();

    [GeneratedRegex(@"^(?:DATETIME|DATEAMPM|DTDATE|MDYAMPM|NLDATM|(?:[BE]|IS)8601D[TNZX])[0-9.]*$", RegexOptions.IgnoreCase)]
    private static partial Regex SasDateTime();

    [GeneratedRegex(
        @"^(?:DATE|NLDATE|(?:YYMMDD|MMDDYY|DDMMYY)[BCDNPS]?|(?:WEEK|WORD)DAT[EX]|(?:[BE]|IS)8601DA)[0-9.]*$",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex SasDate();
}
