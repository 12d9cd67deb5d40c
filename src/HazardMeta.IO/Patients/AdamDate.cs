using System.Text.RegularExpressions;
using HazardMeta.IO.Tables;

namespace HazardMeta.IO.Patients;

/// <summary>A date in a file of patients.</summary>
/// <param name="Day">Its days from 1960; NaN if it is blank. For a partial date, its earliest day.</param>
/// <param name="IsPartial">Whether it lacks its day or its month.</param>
internal readonly partial record struct AdamDate(double Day, bool IsPartial = false)
{
    public static readonly AdamDate Blank = new(double.NaN);

    private static readonly DateTime Epoch = new(StoredValues.SasEpoch, 1, 1, 0, 0, 0, DateTimeKind.Utc);
    private static readonly string[] Months = ["JAN", "FEB", "MAR", "APR", "MAY", "JUN", "JUL", "AUG", "SEP", "OCT", "NOV", "DEC"];

    public bool IsBlank => double.IsNaN(Day);

    /// <summary>Null if the cell is no date. A time of day is passed over, so the date is that of its own time zone.</summary>
    /// <param name="cell">The cell.</param>
    /// <param name="countsDaysFrom1960">Whether a bare number is a date, or a date-time in seconds, that has lost its format.</param>
    public static AdamDate? Of(Cell cell, bool countsDaysFrom1960)
    {
        if (cell.IsUnknown)
        {
            return Blank;
        }

        if (countsDaysFrom1960 && cell.Number is > -1e5 and < 1e10 and var number)
        {
            return new(Math.Floor(number < 1e5 ? number : number / StoredValues.SecondsInDay));
        }

        var match = YearFirst().Match(cell.Text) is { Success: true } iso ? iso : YearLast().Match(cell.Text);
        if (!match.Success)
        {
            return null;
        }

        int? Part(string name) => int.TryParse(match.Groups[name].ValueSpan, CultureInfo.InvariantCulture, out int value) ? value : null;
        int year = Part("year")!.Value;
        int? month = Array.IndexOf(Months, match.Groups["month"].Value.ToUpperInvariant()) is >= 0 and var place
            ? place + 1
            : Part("month");
        int? day = month is null ? null : Part("day");
        if (month is < 1 or > 12 || day < 1 || day > DateTime.DaysInMonth(year, month ?? 1))
        {
            return null;
        }

        return new((new DateTime(year, month ?? 1, day ?? 1, 0, 0, 0, DateTimeKind.Utc) - Epoch).TotalDays, IsPartial: day is null);
    }

    // As in 2014-01-31T09:30, 2014-01, 2014---31 or 2014-01-UN.
    [GeneratedRegex(
        @"^(?<year>(?:19|20)[0-9]{2})(?:[-/](?<month>[0-9]{2}|-|UNK?|UK)(?:[-/](?<day>[0-9]{2}|-|UNK?|UK)(?:[T ].*)?)?)?$",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex YearFirst();

    // As in 31JAN2014:09:30, 31-Jan-2014, JAN2014 or UNUNK2014.
    [GeneratedRegex(
        @"^(?:(?<day>[0-9]{1,2}|UNK?|UK|--)[- ]?)?(?<month>JAN|FEB|MAR|APR|MAY|JUN|JUL|AUG|SEP|OCT|NOV|DEC|UNK|---)[- ]?(?<year>(?:19|20)[0-9]{2})(?:[:T ].*)?$",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex YearLast();
}
