using HazardMeta.Analysis;
using HazardMeta.Data;
using HazardMeta.IO;
using HazardMeta.Reports.Documents;

namespace HazardMeta.Reports.Sections;

/// <summary>What a document says of the data and of how they were read.</summary>
internal static class DataSections
{
    public static IEnumerable<Block> Check(TrialTable table)
    {
        yield return new Lead(
            table.AllProblems().Count is > 0 and var count
                ? $"{table.Name} has {Words.Count(count, "problem")}."
                : $"{table.Name} was read without problems."
        );
        yield return new Facts(Source(table, withColumns: false));
        yield return new Heading("Columns");
        yield return new Grid(["Role", "Header"], "l", [.. table.Columns.Select(column => new[] { column.Key, column.Value })]);
        if (table.Outcomes is [{ Data: { } data }])
        {
            yield return new Heading("Totals");
            yield return new Facts(Totals(data, null));
            yield return SideTotals(data);
        }
        else if (table.Outcomes.Count > 1)
        {
            yield return new Heading("Outcomes: pick one with --outcome NAME, or fit them all with `hazmeta screen`");
            yield return new Grid(
                ["Outcome", "Trials", "Patients", "Events"],
                "lr",
                [
                    .. table.Outcomes.Select(outcome =>
                        outcome.Data is { } own
                            ? new[]
                            {
                                outcome.Name,
                                Words.Known(own.Trials.Count),
                                Invariant($"{own.Patients}"),
                                Invariant($"{own.Events}"),
                            }
                            : [outcome.Name, "–", "–", "–"]
                    ),
                ]
            );
        }

        foreach (var block in Words.Warnings(table.Outcomes.SelectMany(outcome => outcome.Data?.Warnings ?? []).Distinct()))
        {
            yield return block;
        }
    }

    public static List<(string, string)> Source(TrialTable? table, bool withColumns = true) =>
        table is null
            ? []
            :
            [
                ("Source", $"{table.Name}: {table.Layout}"),
                .. withColumns
                    ?
                    [
                        (
                            "Columns",
                            string.Join(
                                ", ",
                                table.Columns.Select(column => column.Key == column.Value ? column.Key : $"{column.Key} = '{column.Value}'")
                            )
                        ),
                    ]
                    : Array.Empty<(string, string)>(),
                .. table.Outcomes is [{ Name.Length: > 0 } only] ? [("Outcome", only.Name)] : Array.Empty<(string, string)>(),
                .. table.OtherColumns.Count > 0
                    ? [("Other columns", $"{Spelling.List(table.OtherColumns)}: ignored, unless named as a covariate or subgroup")]
                    : Array.Empty<(string, string)>(),
                .. table.Notes.Count > 0 ? [("Notes", string.Join(' ', table.Notes))] : Array.Empty<(string, string)>(),
            ];

    public static List<(string, string)> Totals(TrialSet data, AnalysisSettings? settings, bool saysIfUsed = true)
    {
        List<(string, string)> facts = [];
        if (data.Trials.Count > 0)
        {
            int none = data.Trials.Count(trial => trial.Control.Events == 0 && trial.Treatment.Events == 0);
            facts.Add(
                (
                    "Trials",
                    $"{Words.Count(data.Trials.Count, "trial")}, {Words.Count(data.Patients, "patient")}, {Words.Count(data.Events, "event")}"
                        + (none > 0 ? $"; {Words.Count(none, "trial")} without events, kept with no continuity correction" : "")
                )
            );
        }

        if (data.HistoricalArms.Count > 0)
        {
            bool used =
                settings is null
                || !saysIfUsed
                || (
                    settings.MapPrior is null
                    && settings.Borrow != BorrowingKind.None
                    && !(settings.Borrow == BorrowingKind.Stratified && settings.MapWeight == 0)
                );
            facts.Add(
                (
                    "History",
                    $"{Words.Count(data.HistoricalArms.Count, "control arm")}, events/patients {Words.Events(data.HistoricalArms.Select(arm => arm.Arm))}{(used ? "" : "; set aside")}"
                )
            );
        }

        double[] times =
        [
            .. data
                .Trials.SelectMany(trial => new[] { trial.Control, trial.Treatment })
                .Concat(data.HistoricalArms.Select(arm => arm.Arm))
                .Select(arm => arm.FollowUp),
        ];
        facts.Add(
            (
                "Follow-up",
                times.Min() == times.Max() && data.TimeUnit is null
                    ? "equal in all arms"
                    : $"{Words.Number(times.Min())} to {Words.Number(times.Max())}{(data.TimeUnit is { } unit ? " " + unit.Keyword() : ", in a unit that is not stated")}"
            )
        );
        facts.AddRange(settings?.Include is [_, ..] ? [("Only", Spelling.List(settings.Include))] : []);
        facts.AddRange(settings?.Exclude is [_, ..] ? [("Left out", Spelling.List(settings.Exclude))] : []);
        return facts;
    }

    public static Grid Trials(TrialSet data) =>
        new(
            ["Trial", "Treatment n", "y", "z", "m", "tau", "Control n", "y", "z", "m", "tau"],
            "lr",
            [.. data.Trials.Select(trial => (string[])[trial.Name, .. Cells(trial.Treatment), .. Cells(trial.Control)])]
        );

    public static Grid History(TrialSet data) =>
        new(
            ["Historical arm", "n", "y", "z", "m", "tau"],
            "lr",
            [.. data.HistoricalArms.Select(arm => (string[])[arm.Name, .. Cells(arm.Arm)])]
        );

    public static Paragraph Symbols { get; } =
        new(
            "n: patients. y: patients with the event. z: patients who left early, including m. m: patients whose event was fatal. tau: planned follow-up. NA: unknown, and summed out of the likelihood."
        );

    private static string[] Cells(Arm arm) =>
        [
            Words.Known(arm.Patients),
            Words.Known(arm.Events),
            Words.Known(arm.Leavers),
            Words.Known(arm.FatalEvents),
            Words.Number(arm.FollowUp),
        ];

    private static Grid SideTotals(TrialSet data)
    {
        static string Sum(Arm[] arms, Func<Arm, int?> count) =>
            arms.Count(arm => count(arm) is null) is var unknown && unknown == arms.Length
                ? "unknown"
                : Invariant($"{arms.Sum(arm => (long?)count(arm))}{(unknown > 0 ? Invariant($" ({unknown} unknown)") : "")}");
        (string Name, Arm[] Arms)[] sides =
        [
            ("Treatment", [.. data.Trials.Select(trial => trial.Treatment)]),
            ("Control", [.. data.Trials.Select(trial => trial.Control)]),
            ("Historical", [.. data.HistoricalArms.Select(arm => arm.Arm)]),
        ];
        return new(
            ["", "Arms", "Patients (n)", "Events (y)", "Early leavers (z)", "Fatal (m)"],
            "lr",
            [
                .. sides
                    .Where(side => side.Arms.Length > 0)
                    .Select(side =>
                        new[]
                        {
                            side.Name,
                            Words.Known(side.Arms.Length),
                            Sum(side.Arms, arm => arm.Patients),
                            Sum(side.Arms, arm => arm.Events),
                            Sum(side.Arms, arm => arm.Leavers),
                            Sum(side.Arms, arm => arm.FatalEvents),
                        }
                    ),
            ]
        );
    }
}
