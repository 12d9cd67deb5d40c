using HazardMeta.Data;

namespace HazardMeta.IO.Reading;

/// <summary>The arms of one trial in one outcome.</summary>
internal sealed record TrialRecords(string Name, List<ArmRecord> Arms)
{
    /// <summary>Whether it shares its name in the file with another trial, and is known by its line.</summary>
    public bool IsPartedByLine { get; init; }

    public bool IsHistorical => Arms[0].Source.Historical;

    public bool HasRatio => Arms.Exists(arm => arm.Arm.Ratio is not null);

    public string Lines => Location.Listed(Arms.Select(arm => arm.Line), "Line");

    /// <summary>
    /// Rows of one name are one trial, unless they differ in year and each year has arms enough to be a trial,
    /// or they differ in the columns of <paramref name="strata"/>.
    /// </summary>
    public static List<TrialRecords> Of(IEnumerable<ArmRecord> records, int[] strata)
    {
        static IEnumerable<TrialRecords> Part(
            TrialRecords trial,
            Func<ArmRecord, string> key,
            Func<string, string> suffix,
            Predicate<IGrouping<string, ArmRecord>> standsAlone
        ) =>
            trial.Arms.GroupBy(key, StringComparer.OrdinalIgnoreCase).ToList() is [_, _, ..] parts && parts.TrueForAll(standsAlone)
                ? parts.Select(part => new TrialRecords(trial.Name + (part.Key.Length > 0 ? suffix(part.Key) : ""), [.. part]))
                : [trial];

        return
        [
            .. records
                .GroupBy(record => record.Source.Historical)
                .SelectMany(kind => kind.GroupBy(record => record.Source.Trial, StringComparer.OrdinalIgnoreCase))
                .SelectMany(named =>
                    Part(
                        new(named.Key, [.. named]),
                        arm => arm.Source.Year,
                        year => " " + year,
                        year => year.Count() > 1 || year.First().Source.Historical
                    )
                )
                .SelectMany(trial =>
                    strata is []
                        ? [trial]
                        : Part(
                            trial,
                            arm => string.Join(", ", strata.Select(column => arm.Source.Value(column)).Where(value => value.Length > 0)),
                            value => $" ({value})",
                            _ => true
                        )
                )
                .SelectMany(Unlinked)
                .OrderBy(trial => trial.Arms[0].Line),
        ];
    }

    // Rows that each hold a whole comparison, and share no arm's name with any other, are different trials of one name.
    private static IEnumerable<TrialRecords> Unlinked(TrialRecords trial) =>
        trial.Arms.GroupBy(arm => arm.Line).ToList() is [_, _, ..] rows
        && rows.TrueForAll(row => row.Count() > 1)
        && trial.Arms.DistinctBy(arm => arm.Label.ToUpperInvariant()).Count() == trial.Arms.Count
            ? rows.Select(row => new TrialRecords(Invariant($"{trial.Name} (line {row.Key})"), [.. row]) { IsPartedByLine = true })
            : [trial];

    public Problem Problem(IEnumerable<ArmRecord> arms, Phrase text) => new(text, new([.. arms.Select(arm => arm.Line)]) { Trial = Name });

    /// <summary>The same where the arms' names are at fault.</summary>
    public Problem ProblemOfNames(IEnumerable<ArmRecord> arms, Phrase text) => Problem(arms, text) with { Code = Data.Problem.ArmNames };
}
