using HazardMeta.Data;
using HazardMeta.IO.Tables;

namespace HazardMeta.IO.Reading;

/// <summary>One arm as its row gives it. <paramref name="Arm"/> is null if the row has a problem, which has been reported.</summary>
internal sealed record ArmEntry(DataRow Source, string Label, Arm? Arm)
{
    public int Line => Source.Line;
}

/// <summary>Reads the arms of one outcome out of their rows.</summary>
internal sealed class ArmReader(
    ColumnMap map,
    OutcomeColumns? outcome,
    NumberReader numbers,
    FollowUpReader followUp,
    List<string> problems
)
{
    /// <summary>The row's arms: its only one, or the treatment and the control. A side of a row that is left blank gives none.</summary>
    public IEnumerable<ArmEntry> Read(DataRow row)
    {
        foreach (string prefix in map.Prefixes)
        {
            if (!map.IsWide || ColumnMap.CountRoles.Append("event-free").Any(role => !row.Row[Column(prefix + role)].IsUnknown))
            {
                yield return new ArmEntry(row, map.IsWide ? prefix.TrimEnd('.') : row.Row[map["arm"]].Text, ReadArm(row, prefix));
            }
        }
    }

    private int? Column(string role) => outcome is not null && outcome.Roles.TryGetValue(role, out int column) ? column : map[role];

    private Arm? ReadArm(DataRow row, string prefix)
    {
        int before = problems.Count;
        void Report(string problem) =>
            problems.Add(Invariant($"Line {row.Line}, trial '{row.Trial}'{(map.IsWide ? $", {prefix.TrimEnd('.')} arm" : "")}: {problem}"));
        void ReportCell(string role, int column, Cell cell, string? problem)
        {
            if (problem is not null)
            {
                string header = map.Headings[column].Text,
                    text = cell.Text.Length > 60 ? cell.Text[..60] + "…" : cell.Text;
                Report(
                    $"{role}{(header == role ? "" : $" (column '{header}')")} {(cell.IsUnknown ? "" : $"is '{text}', which ")}{problem}"
                );
            }
        }

        int? Count(string role)
        {
            if (Column(prefix + role) is not { } column)
            {
                return null;
            }

            var cell = row.Row[column];
            int? count = numbers.Count(cell, out string? problem);
            ReportCell(
                role,
                column,
                cell,
                problem
                    ?? (
                        count is null
                            ? role is "n" or "event-free"
                                ? "is unknown, but every arm needs its number of patients. Fill it in, or delete the row."
                                : null
                            : map.Headings[column].IsPercentage && !map.WasSet(prefix + role)
                                ? "is a percentage, by its header. Give the number of patients, and take the % out of the header."
                                : cell.ContinuesMerge && !map.IsWide && role is "y" or "m"
                                    ? "is merged with the row above, so it may be both arms' together. Give each arm its own count."
                                    : null
                    )
            );
            return count;
        }

        int? events = Count("y"),
            patients = Column(prefix + "n") is null ? Count("event-free") + events : Count("n"),
            leavers = Count("z"),
            fatal = Count("m");
        double? time = 1;
        if (followUp.Column(prefix) is { } timeColumn)
        {
            // A row that leaves its trial's name to the row above may leave the follow-up to it too.
            var source = row;
            for (; source.Row[timeColumn].IsEmpty && source.Continues is not null; source = source.Continues) { }

            time = followUp.Read(source.Row[timeColumn], timeColumn, out string? problem);
            ReportCell("tau", timeColumn, source.Row[timeColumn], problem);
        }

        if (patients is null)
        {
            if (problems.Count == before)
            {
                Report("y is unknown, so the number of patients does not follow from the fourfold table. Fill it in, or delete the row.");
            }

            return null;
        }

        var arm = new Arm(patients.Value, events, leavers, fatal, time ?? 1);
        foreach (string problem in arm.FindProblems())
        {
            Report(problem);
        }

        return problems.Count == before ? arm : null;
    }
}
