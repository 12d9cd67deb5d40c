using HazardMeta.Data;
using HazardMeta.IO.Tables;

namespace HazardMeta.IO.Reading;

/// <summary>Knows rows of patients by their cells, where their headers say nothing.</summary>
internal static class PatientSigns
{
    private const int FewestRows = 12;

    /// <summary>Whether many rows repeat an arm, and a column holds only two codes, as one of events does.</summary>
    public static bool AreIn(ColumnMap map)
    {
        var rows = map.Header.Sample;
        bool Repeats(params string[] roles) =>
            rows.CountBy(row => string.Join('\n', roles.Select(role => row[map[role]].Text))).Any(same => same.Value > 4);

        // A patient's own identifier may have been taken for the trial.
        bool isTrialUnique = map["trial"] is { } trial && map.Header.IsUnique(trial);
        return rows.Count >= FewestRows
            && !map.Roles.Keys.Any(role => Roles.Bare(role) is "n" or "exposure" or Roles.EventFree)
            && (isTrialUnique ? map.Has("arm") && Repeats("arm") : Repeats("trial", "arm", "outcome"))
            && Flags(map.Header).Count()
                >= (map.Has("arm") || rows.Exists(row => Array.Exists(row.Cells, cell => ControlNames.SaysControl(cell.Text))) ? 1 : 2)
            && EffectColumns.Explain(map) is null;
    }

    /// <summary>Whether a table of counts has one patient a row.</summary>
    public static bool CountsOneEach(ColumnMap map) =>
        map["n"] is { } patients
        && map.Header.Sample.Count >= FewestRows
        && map.Header.Sample.TrueForAll(row => row[patients].Ungrouped == 1);

    /// <summary>How to name the two columns that rows of patients need.</summary>
    /// <param name="header">Their header.</param>
    /// <param name="time">The column of times, if it is known.</param>
    /// <param name="events">That of the events, if there is a likely one.</param>
    public static Phrase Advice(Header header, string? time, string? events)
    {
        events ??= Flags(header).Select(column => header[column].Text).ToList() is [var only] ? only : "HEADER";
        return Say(
            $"Name the time until the event, or until the patient was last seen, with {ColumnMap.Option("time", time ?? "HEADER")}. "
                + $"Name the column that has 1 for an event with {ColumnMap.Option("event", events)}; if 1 means none, with {ColumnMap.Option("censored", events)}."
        );
    }

    private static IEnumerable<int> Flags(Header header)
    {
        static bool IsFlag(Cell cell) =>
            cell.Ungrouped is 0 or 1 or 2 || cell.Text.ToUpperInvariant() is "Y" or "N" or "YES" or "NO" or "TRUE" or "FALSE";
        return header.Columns.Where(column =>
            (header[column].Rank("arm") ?? header[column].Rank("trial")) is null && header.Sample.TrueForAll(row => IsFlag(row[column]))
        );
    }
}
