using HazardMeta.IO.Reading;

namespace HazardMeta.IO.Patients;

/// <summary>Finds a column of the times at which patients came under observation. The model has everybody at risk from time 0.</summary>
internal static class LateEntry
{
    private static readonly string[] Words =
    [
        "entry",
        "enter",
        "entered",
        "start",
        "tstart",
        "begin",
        "t0",
        "time0",
        "time1",
        "t1",
        "starttime",
        "entrytime",
        "from",
        "truncation",
        "trunc",
        "ltrunc",
        "delayed",
    ];

    private static readonly string[] OtherMeasures = ["age", "year", "date", "dose", "weight"];

    // These grow with the follow-up and stay below it, but are no entry.
    private static readonly string[] ShorterTimes =
    [
        "treatment",
        "trt",
        "drug",
        "exposure",
        "duration",
        "dur",
        "progression",
        "onset",
        "visits",
        "cycles",
    ];

    // If an unrelated column would reach the time in so many rows, it all but never reaches it in none.
    private const double TellingRows = 5;

    /// <param name="header">The header, with its first rows.</param>
    /// <param name="column">A column without a role.</param>
    /// <param name="time">The column of the times, if it is known.</param>
    public static bool MayBeIn(Header header, int column, int? time)
    {
        var heading = header[column];
        if (Array.Exists(OtherMeasures, heading.Has) || !header.Sample.Exists(row => row[column].Ungrouped > 0))
        {
            return false;
        }

        if (Array.Exists(Words, heading.Has))
        {
            return 10 * header.Sample.Count(row => row[column].Ungrouped > row[time].Ungrouped) < header.Sample.Count;
        }

        return !Array.Exists(ShorterTimes, heading.Has) && IsAlwaysEarlier(header, column, time);
    }

    // Whether it lies below each patient's own time, though it would often not lie below another patient's.
    private static bool IsAlwaysEarlier(Header header, int column, int? time)
    {
        var rows = header.Sample.ConvertAll(row => (Value: row[column].Ungrouped, Time: row[time].Ungrouped));
        return rows.TrueForAll(row => row.Value >= 0 && row.Value < row.Time)
            && rows.Sum(row => rows.Count(other => row.Value >= other.Time)) >= TellingRows * rows.Count;
    }
}
