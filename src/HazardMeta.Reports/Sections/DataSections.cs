using HazardMeta.Analysis;
using HazardMeta.Data;
using HazardMeta.IO;
using HazardMeta.IO.Registry;
using HazardMeta.Reports.Documents;
using HazardMeta.Reports.Wording;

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
        foreach (
            var block in table.Parts is []
                ? Reading(table, "Columns")
                : table.Parts.SelectMany(part => Reading(part, $"Columns of {part.Name}"))
        )
        {
            yield return block;
        }

        if (table.Outcomes is [{ Data: { } data }])
        {
            yield return new Heading("Totals");
            Evidence[] forms =
            [
                .. data.Trials.Select(trial => TrialForms.Of(trial.Name, [(0, trial.Control), (1, trial.Treatment)], new(), null).Form),
            ];
            yield return new Facts([
                .. Totals(data, null),
                .. Forms(data.Trials.Select(trial => trial.Name), forms, data.Arms).Select(fact => ("By default", fact.Item2)),
            ]);
            yield return ArmTotals([
                ("Treatment", [.. data.Trials.Select(trial => trial.Treatment)]),
                ("Control", [.. data.Trials.Select(trial => trial.Control)]),
                ("Historical", [.. data.HistoricalArms.Select(arm => arm.Arm)]),
            ]);
        }

        bool isMany = table.Outcomes.Count > 1;
        Block[] outcomes =
            !isMany ? []
            : table.CommonWarnings is not null ? RecordSections.Outcomes(table)
            :
            [
                new Heading(Say($"Outcomes: pick one with {Flag.Outcome.Taking("NAME")}, or fit them all with {Mention.Screen}")),
                Outcomes(table.Totals),
            ];
        foreach (var block in outcomes.Concat(WarningSections.Of(table.AllWarnings())))
        {
            yield return block;
        }
    }

    private static IEnumerable<Block> Reading(TrialTable table, string heading) =>
        table.Records is null
            ?
            [
                new Heading(heading),
                Grid.Of(table.Columns).Left("Role", column => column.Key).Left("Header", column => column.Value),
            ]
            : RecordSections.Of(table);

    public static Grid Outcomes(IEnumerable<OutcomeTotals> outcomes) =>
        Grid.Of(outcomes)
            .Left("Outcome", own => own.Name)
            .Right("Trials", own => own.IsKnown ? Words.Known(own.Trials) : "–")
            .Right("Patients", own => own.Patients > 0 ? Invariant($"{own.Patients}") : "–")
            .Right("Events", own => own.Patients + own.Events > 0 ? Invariant($"{own.Events}") : "–");

    public static Block[] Check(TrialNetwork network, TrialTable table) =>
        [
            new Lead(
                $"{table.Name} was read as {(network.IsOneDrug ? "one comparison, with its doses" : "a network of " + Words.Count(network.Treatments.Count, "treatment"))}."
            ),
            new Facts([
                .. Source(table, asNetwork: true),
                .. Totals(network.Trials, network.TimeUnit),
            ]),
            ArmTotals(
                network.Treatments.SelectMany(name =>
                    network
                        .Under(name)
                        .OrderBy(arm => arm.Dose?.Amount)
                        .GroupBy(arm => arm.Label(name))
                        .Select(same => (same.Key, same.ToArray()))
                )
            ),
            .. WarningSections.Of(network.Warnings),
        ];

    // A column that would say who died is not listed where nobody did.
    private static bool IsOfUse(string role, TrialTable table) =>
        role is not ("died" or "death-date")
        || table.Outcomes is not [{ Data: { } data }]
        || data.Arms.Any(arm => arm.CompetingEvents != 0);

    public static List<(string, Phrase)> Source(TrialTable? table, bool withColumns = true, bool asNetwork = false) =>
        table is null
            ? []
            :
            [
                ("Source", $"{table.Name}: {table.Layout}"),
                .. (table.Parts is [] ? [table] : table.Parts)
                    .Where(part => withColumns && part.Records is null)
                    .Select(part =>
                        (
                            "Columns",
                            (part == table ? "" : $"{part.Name}: ")
                                + string.Join(
                                    ", ",
                                    part.Columns.Where(column => IsOfUse(column.Key, table))
                                        .Select(column => column.Key == column.Value ? column.Key : $"{column.Key} = '{column.Value}'")
                                )
                        )
                    ),
                .. table.Outcomes is [{ Name.Length: > 0 } only] ? [("Outcome", only.Name)] : Array.Empty<(string, Phrase)>(),
                .. table.IgnoredColumns.Count > 0
                    ?
                    [
                        (
                            "Other columns",
                            $"{Spelling.List(table.IgnoredColumns)}: {(asNetwork ? "not in the model" : "ignored")}, unless named as a covariate or subgroup"
                        ),
                    ]
                    : Array.Empty<(string, Phrase)>(),
                .. table.Remarks.Except(asNetwork ? table.SideNotes : []).ToList() is [_, ..] notes
                    ? [("Notes", Phrase.Join(" ", notes))]
                    : Array.Empty<(string, Phrase)>(),
            ];

    public static List<(string, Phrase)> Totals(TrialSet data, AnalysisSettings? settings, bool saysIfUsed = true)
    {
        List<(string, Phrase)> facts = [];
        if (data.Trials.Count > 0)
        {
            int none = data.Trials.Count(trial => trial.Control.Events == 0 && trial.Treatment.Events == 0);
            facts.Add(
                (
                    "Trials",
                    Totals(data.Trials.Count, [.. data.Arms])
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

        facts.AddRange(Times([.. data.Arms, .. data.HistoricalArms.Select(arm => arm.Arm)], data.TimeUnit));
        facts.AddRange(Subset(settings));
        return facts;
    }

    public static IEnumerable<(string, Phrase)> Totals(IReadOnlyList<NetworkTrial> trials, TimeUnit? unit)
    {
        Arm[] arms = [.. trials.SelectMany(trial => trial.Arms).Select(arm => arm.Arm)];
        return [("Trials", Totals(trials.Count, arms)), .. Times(arms, unit)];
    }

    public static IEnumerable<(string, Phrase)> Subset(AnalysisSettings? settings) =>
        new[] { (Label: "Only", Names: settings?.Include), (Label: "Left out", Names: settings?.Exclude) }
            .Where(fact => fact.Names is [_, ..])
            .Select(fact => (fact.Label, Say(Spelling.List(fact.Names!))));

    /// <summary>As in "9 trials, 6,120 patients, 119 events", with a word where some arms do not give their share.</summary>
    public static string Totals(int trials, Arm[] arms)
    {
        string Part(string noun, Func<Arm, int?> count) =>
            Array.TrueForAll(arms, arm => count(arm) is null)
                ? ""
                : $", {Words.Count(arms.Sum(arm => (long)(count(arm) ?? 0)), noun)}{(Array.Exists(arms, arm => count(arm) is null) ? " as far as reported" : "")}";
        return Words.Count(trials, "trial")
            + Part("patient", arm => arm.Patients > 0 ? arm.Patients : null)
            + Part("event", arm => arm.Events)
            + (arms.Count(arm => arm.IsBounded) is > 0 and var bounded ? $"; y is only bounded in {Words.Count(bounded, "arm")}" : "");
    }

    /// <summary>The range of the follow-up and the sum of the exposure, as far as the arms have them.</summary>
    public static IEnumerable<(string, Phrase)> Times(Arm[] arms, TimeUnit? unit)
    {
        string inUnit = unit is null ? ", in a unit that is not stated" : " " + unit.Keyword();
        double[] times = [.. arms.Where(arm => arm.HasFollowUp && arm.ReportsAnything).Select(arm => arm.FollowUp)];
        int unknown = arms.Count(arm =>
            arm is { HasFollowUp: false, ReportsAnything: true, Exposure: null, Ratio: null, MeanTime: null, MedianTime: null }
        );
        if (times is not [])
        {
            yield return (
                "Follow-up",
                (
                    times.Min() < times.Max() ? $"{Words.Number(times.Min())} to {Words.Number(times.Max())}{inUnit}"
                    : unit is null && unknown == 0 ? "equal in all arms"
                    : Words.Number(times[0]) + inUnit
                ) + (unknown > 0 ? $"; not given for {Words.Count(unknown, "arm")}" : "")
            );
        }

        if (arms.Select(arm => arm.MeanTime ?? arm.MedianTime).OfType<double>().ToList() is [_, ..] stays)
        {
            yield return (
                "Time on study",
                $"{Words.Number(stays.Min())} to {Words.Number(stays.Max())}{inUnit}, as the mean or median of {Words.Count(stays.Count, "arm")}"
            );
        }

        if (Array.Exists(arms, arm => arm.Exposure is not null))
        {
            yield return (
                Array.TrueForAll(arms, arm => arm.Exposure is null || arm.Times is not null) ? "Time at risk" : "Exposure",
                $"{Words.Number(arms.Sum(arm => arm.Exposure ?? 0))}{inUnit}, summed over the patients of {Words.Count(arms.Count(arm => arm.Exposure is not null), "arm")}"
            );
        }
    }

    /// <summary>Which trials entered in which form; nothing if counts are all that there is.</summary>
    public static IEnumerable<(string, Phrase)> Forms(IEnumerable<string> trials, IReadOnlyList<Evidence> forms, IEnumerable<Arm> arms) =>
        arms.All(arm => arm is { Exposure: null, Ratio: null, MeanTime: null, MedianTime: null })
            ? []
            :
            [
                (
                    "Entered as",
                    string.Join(
                        "; ",
                        trials
                            .Zip(forms)
                            .GroupBy(pair => pair.Second, pair => pair.First)
                            .Select(same => $"{same.Key.Keyword()}: {(same.Count() == forms.Count ? "all trials" : Spelling.List(same))}")
                    )
                        + (
                            arms.All(arm => arm is { Exposure: null, Ratio: null, MeanTime: null, MedianTime: null } or { Times: not null })
                                ? ""
                                : Say($". {Mention.Prefer} chooses where a trial has several forms")
                        )
                ),
            ];

    public static IEnumerable<(string, Phrase)> Forms(FitResult fit) =>
        Forms(fit.Data.Trials.Select(trial => trial.Name), fit.Forms, fit.Data.Arms);

    public static Grid Trials(TrialSet data) =>
        Grid.Of(data.Trials)
            .Left("Trial", trial => trial.Name)
            .Counts("Treatment n", trial => trial.Treatment, data.Arms, data.TimeUnit)
            .Counts("Control n", trial => trial.Control, data.Arms, data.TimeUnit)
            .Ratios(trial => trial.Treatment);

    public static Grid History(TrialSet data) =>
        Grid.Of(data.HistoricalArms)
            .Left("Historical arm", each => each.Name)
            .Counts("n", each => each.Arm, data.HistoricalArms.Select(each => each.Arm), data.TimeUnit);

    public static Paragraph Symbols { get; } =
        new(
            "n: patients. y: patients with the event. z: patients who left early, including m. m: patients whose event was fatal. tau: planned follow-up. Any exposure is time at risk summed over the patients. NA: unknown, which is never read as 0."
        );

    public static Grid<T> Ratios<T>(this Grid<T> grid, Func<T, Arm> arm) =>
        grid.Right(
            "Reported log HR (se)",
            row => arm(row).Ratio is { } ratio ? $"{Words.Number(ratio.Log)} ({Words.Number(ratio.StandardError)})" : null
        );

    /// <summary>Each of these arms' follow-up, as far as it is known. Without a unit, a follow-up of 1 throughout stands for none.</summary>
    public static Func<Arm, double?> FollowUps(IEnumerable<Arm> arms, TimeUnit? unit) =>
        unit is null && arms.All(arm => arm.FollowUp == 1) ? _ => null : arm => arm.HasFollowUp ? arm.FollowUp : null;

    /// <summary>The columns that describe an arm, which is one of these. The first has the header that is given.</summary>
    public static Grid<T> Counts<T>(this Grid<T> grid, string header, Func<T, Arm> arm, IEnumerable<Arm> arms, TimeUnit? unit)
    {
        var followUp = FollowUps(arms, unit);
        static string Time(double? time) => time is { } known ? Words.Number(known) : "NA";
        return grid.Right(header, row => Words.Patients([arm(row)]))
            .Right("y", row => arm(row).EventsAtMost is { } bound ? Invariant($"≤{bound}") : Words.Known(arm(row).Events))
            .Right("z", row => Words.Known(arm(row).Leavers))
            .Right("m", row => Words.Known(arm(row).FatalEvents))
            .Right("Other deaths", row => arm(row).CompetingEvents is { } deaths ? Words.Known(deaths) : null, "NA")
            .Right("tau", row => Time(followUp(arm(row))))
            .Right("Exposure", row => arm(row).Exposure is { } time ? Time(time) : null, "NA")
            .Right("Mean time", row => arm(row).MeanTime is { } time ? Time(time) : null, "NA")
            .Right("Median time", row => arm(row).MedianTime is { } time ? Time(time) : null, "NA");
    }

    private static Grid<(string Name, Arm[] Arms)> ArmTotals(IEnumerable<(string Name, Arm[] Arms)> sides)
    {
        static string Sum(Arm[] arms, Func<Arm, int?> count) =>
            arms.Count(arm => count(arm) is null) is var unknown && unknown == arms.Length
                ? "unknown"
                : Invariant($"{arms.Sum(arm => (long?)count(arm))}{(unknown > 0 ? Invariant($" ({unknown} unknown)") : "")}");

        return Grid.Of(sides.Where(side => side.Arms.Length > 0))
            .Left("", side => side.Name)
            .Right("Arms", side => Words.Known(side.Arms.Length))
            .Right("Patients (n)", side => Sum(side.Arms, arm => arm.Patients > 0 ? arm.Patients : null))
            .Right("Events (y)", side => Sum(side.Arms, arm => arm.Events))
            .Right("Drop-outs (z)", side => Sum(side.Arms, arm => arm.Leavers))
            .Right("Fatal (m)", side => Sum(side.Arms, arm => arm.FatalEvents));
    }

    public static Block[] AsRead(TrialTable? source, TrialSet data, FitResult? fit, bool saysIfUsed = true) =>
        [
            new Heading("Data as read"),
            new Facts([.. Source(source), .. Totals(data, fit?.Settings, saysIfUsed), .. fit is null ? [] : Forms(fit)]),
            .. data.Trials.Count > 0 ? [Trials(data)] : Array.Empty<Block>(),
            .. data.HistoricalArms.Count > 0 && (!saysIfUsed || fit?.Settings.Borrow != BorrowingKind.None)
                ? [History(data)]
                : Array.Empty<Block>(),
            Symbols,
            .. RecordSections.Of(source),
        ];
}
