using HazardMeta.Data;
using HazardMeta.IO.Tables;

namespace HazardMeta.IO.Reading;

/// <summary>A column that gives the unit of each row's times, as one of weeks and years does beside a follow-up of 52 and 2.</summary>
internal static class UnitColumn
{
    public const string Role = "unit";

    public const string Advice = "Write days, weeks, months or years.";

    private static readonly string[] Headers =
    [
        "unit",
        "timeunit",
        "followupunit",
        "fuunit",
        "durationunit",
        "tauunit",
        "exposureunit",
        "unitoftime",
        "unitoffollowup",
        "avalu",
    ];

    /// <summary>Null if there is none. A column of other units, such as those of a dose, is none.</summary>
    public static int? In(Header header, IEnumerable<int> freeColumns)
    {
        bool IsOne(int column)
        {
            var cells = header.Sample.Select(row => row[column]).Where(cell => !cell.IsUnknown).ToList();
            return Headers.Contains(header[column].Key.Replace("units", "unit", StringComparison.Ordinal))
                && cells is not []
                && cells.TrueForAll(cell => Of(cell.Text) is not null);
        }

        return freeColumns.Where(IsOne).Cast<int?>().FirstOrDefault();
    }

    /// <summary>Whether a cell of that column says something, and it is no unit. Its row must not fall back on the others' unit.</summary>
    public static bool IsUnreadable(string text) => !new Cell(text).IsUnknown && Of(text) is null;

    public static TimeUnit? Of(string text) => text != "" && new Heading(text) is { Words: [_] } word ? word.Unit : null;
}
