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

    /// <summary>What any fit rests on.</summary>
    /// <param name="fit">The fit.</param>
    /// <param name="source">The table that was read.</param>
    /// <param name="saysIfUsed">Whether to say that it sets the historical arms aside, if it does.</param>
    public static Facts Of(Fitted fit, TrialTable? source, bool saysIfUsed = true)
    {
        var intake = fit.Plan.Intake;
        return new([
            .. Source(source, asNetwork: fit.IsNetwork),
            .. intake.Network is { } network ? Totals(network, fit) : Totals(intake.Comparison!, fit.Settings, saysIfUsed),
            .. Forms(intake.Trials.Select(trial => trial.Name), fit.Plan.Forms, intake.Arms),
        ]);
    }

    private static List<(string, Phrase)> Totals(TrialNetwork data, Fitted fit)
    {
        var links = fit.Plan.Links;
        string multi = Invariant(
            $"{data.Trials.Count(trial => trial.Arms.Count > 2)} with more than two {(data.HasDoses ? "arms" : "treatments")}"
        );
        List<(string, Phrase)> facts = [("Trials", $"{Totals(data.Trials.Count, [.. data.Arms])}; {multi}")];
        if (!data.IsOneDrug)
        {
            int direct = links.Pairs.Count(pair => links.Direct(pair.Treatment, pair.Against) > 0);
            facts.Add(("Comparisons", Invariant($"{direct} of {links.Pairs.Count()} have direct trials")));
        }

        return [.. facts, .. Times([.. data.Arms], data.TimeUnit), .. Subset(fit.Settings)];
    }

    /// <inheritdoc cref="Of"/>
    public static Block[] AsRead(Fitted fit, TrialTable? source, bool saysIfUsed = true)
    {
        var (comparison, network) = (fit.Plan.Intake.Comparison, fit.Plan.Intake.Network);
        bool showsHistory = comparison?.HistoricalArms.Count > 0 && (!saysIfUsed || fit.Settings.Borrow != BorrowingKind.None);
        Grid[] tables =
            network is not null ? [ArmTables.Of(network)]
            : showsHistory ? [ArmTables.Of(comparison!), ArmTables.History(comparison!)]
            : [ArmTables.Of(comparison!)];
        return AsRead(Of(fit, source, saysIfUsed), tables, source);
    }

    public static Block[] AsRead(Facts facts, Grid[] tables, TrialTable? source) =>
        [new Heading("Data as read"), facts, .. tables, ArmTables.Symbols, .. RecordSections.Of(source)];
}
