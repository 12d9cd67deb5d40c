using HazardMeta.Data;
using HazardMeta.IO;
using HazardMeta.IO.Registry;
using HazardMeta.Reports.Documents;
using HazardMeta.Reports.Wording;

namespace HazardMeta.Reports.Sections;

/// <summary>What a document says of registry records: what was taken from each, what was left, and why.</summary>
internal static class RecordSections
{
    private const int MostOutcomes = 15;

    /// <summary>Nothing for a table.</summary>
    public static IEnumerable<Block> Of(TrialTable? source)
    {
        if (source?.Records is not { } records)
        {
            return source?.Parts.SelectMany(Of) ?? [];
        }

        var kinds = records.All.ToLookup(record => record.Groups.Length > 0);
        return
        [
            .. kinds[true].SelectMany(Describe),
            .. kinds[false].Any()
                ?
                [
                    new Heading("Records without adverse events"),
                    new Bullets([.. kinds[false].Select(record => $"{Name(record)}: {record.Problem}.")]),
                ]
                : Array.Empty<Block>(),
        ];
    }

    /// <summary>The outcomes with most events.</summary>
    public static Block[] Outcomes(TrialTable table) =>
        [
            new Heading(
                Say(
                    $"{Words.Count(table.Outcomes.Count, "outcome")}: pick one with {Flag.Outcome.Taking("NAME")}, or fit them all with {Mention.Screen}"
                )
            ),
            ReadingSections.Outcomes(table.Totals.OrderByDescending(outcome => outcome.Events).Take(MostOutcomes)),
            .. table.Outcomes.Count > MostOutcomes
                ? [new Paragraph("These have most events; --format json lists all.")]
                : Array.Empty<Block>(),
        ];

    private static string Name(Record record) => record.Title.Length > 0 ? $"{record.Id} ({Words.Cut(record.Title, 50)})" : record.Id;

    private static Block[] Describe(Record record) =>
        [
            new Heading($"{Name(record)}: {(record.Problem is null ? "used" : "left out")}"),
            new Facts([
                .. record.Problem is { } problem ? [("Why", problem)] : Array.Empty<(string, string)>(),
                .. record.Groups.Select(each =>
                    (
                        each.Group.Arm is null ? "Left"
                        : record.Problem is null ? "Taken"
                        : "Matches",
                        Say(
                            $"'{each.Group.Title.Text}', n = {Words.Known(each.Patients)}{(each.Group.Arm is { } arm ? $", as {arm}" : Say($": {each.Group.Reason}"))}"
                        )
                    )
                ),
                .. record.Problem is null ? Figures(record) : [],
            ]),
        ];

    private static (string, string)[] Figures(Record record) =>
        [
            (
                "z",
                $"{(record.Arms[0].Leavers is null ? "unknown" : string.Join(", ", record.Arms.Select(arm => Invariant($"{arm.Name} {arm.Leavers}"))))}: {record.LeaversSource}"
            ),
            ("Time frame", record.TimeFrame.Length > 0 ? $"'{record.TimeFrame}'" : "none"),
            .. record.Description.Length > 0 ? [("Description", $"'{record.Description}'")] : Array.Empty<(string, string)>(),
            ("Follow-up", record.FollowUp.Weeks is { } weeks ? $"{Words.Number(weeks)} weeks" : $"unknown: {record.FollowUp.Reason}"),
            ("Deaths", record.DeathsDoubt is { } why ? $"not taken as competing: {why}" : "compete with its terms"),
            (
                "Not listed",
                $"a serious term is {(record.ListsAll.Serious ? "0" : "unknown")}; a non-serious one is {(record.ListsAll.Other ? "0" : record.Threshold > 0 ? "bounded" : "unknown")}"
                    + (
                        record.Threshold is { } threshold
                            ? $", and the threshold {Words.Number(threshold)}%"
                            : ", and no threshold is given"
                    )
            ),
            .. record.Doubts.Select(doubt => ("Doubt", doubt.Text)),
        ];
}
