using HazardMeta.Analysis;
using HazardMeta.Data;
using HazardMeta.IO;
using HazardMeta.IO.Registry;
using HazardMeta.Reports.Documents;
using HazardMeta.Reports.Wording;

namespace HazardMeta.Reports.Sections;

/// <summary>What <c>check</c> says of a table, before anything is fitted.</summary>
internal static class ReadingSections
{
    public static IEnumerable<Block> Check(TrialTable table)
    {
        yield return new Lead(
            table.AllProblems().Count is > 0 and var count
                ? $"{table.Name} has {Words.Count(count, "problem")}."
                : $"{table.Name} was read without problems."
        );
        yield return new Facts(DataSections.Source(table, withColumns: false));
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
                .. DataSections.Totals(data, null),
                .. DataSections.Forms(data.Trials.Select(trial => trial.Name), forms, data.Arms).Select(fact => ("By default", fact.Item2)),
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
            ? [new Heading(heading), Grid.Of(table.Columns).Left("Role", column => column.Key).Left("Header", column => column.Value)]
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
            new Facts([.. DataSections.Source(table, asNetwork: true), .. DataSections.Totals(network.Trials, network.TimeUnit)]),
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
}
