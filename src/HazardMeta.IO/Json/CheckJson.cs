using HazardMeta.Data;
using HazardMeta.IO.Registry;
using static HazardMeta.IO.Json.Values;

namespace HazardMeta.IO.Json;

/// <summary>The problems of a run, as texts and in their parts.</summary>
internal abstract class ProblemsDocument(IReadOnlyList<Problem> problems) : Document
{
    public string[] Problems => [.. problems.Select(problem => Worded(problem.Message))];

    public ProblemJson[] ProblemDetails =>
        [.. problems.Select(each => new ProblemJson(each.Code, Worded(each.Text), PlaceJson.Of(each.Location)))];
}

/// <summary>What any command prints if it refuses its input.</summary>
internal sealed class RefusalDocument(IReadOnlyList<Problem> problems) : ProblemsDocument(problems)
{
    public TotalsJson? Data { get; }
}

/// <summary>How a table was read.</summary>
internal abstract class ReadingDocument(TrialTable of, IReadOnlyList<Problem> problems, IEnumerable<Phrase> notes)
    : ProblemsDocument(problems)
{
    public string Layout => of.Layout;

    public bool HasPatients => of.HasPatients;

    public Dictionary<string, string> Columns => of.Columns.ByName(each => each.Key, each => each.Value);

    public IReadOnlyList<string> IgnoredColumns => of.IgnoredColumns;

    public string[] Notes => [.. notes.Select(note => Worded(note))];

    public RecordJson[]? Records =>
        of
            .Parts.Prepend(of)
            .FirstOrDefault(part => part.Records is not null)
            ?.Records!.All.Select(record => new RecordJson(record))
            .ToArray();

    public ProvenanceJson Provenance => new(of.Checksum);
}

/// <summary>What <c>check</c> prints.</summary>
internal sealed class CheckDocument(TrialTable of, IReadOnlyList<Problem> problems) : ReadingDocument(of, problems, of.Remarks)
{
    private readonly TrialSet? only = of.Outcomes is [var outcome] ? outcome.Data : null;

    public TotalsJson? Data => TotalsJson.Of(only);

    public string? TimeUnit =>
        (
            of.Records is null
                ? of.Outcomes.Select(each => each.Data?.TimeUnit).FirstOrDefault(unit => unit is not null)
                : HazardMeta.Data.TimeUnit.Weeks
        )?.Keyword();

    public NoticeJson[] Warnings => NoticeJson.Of(only?.Warnings ?? of.CommonWarnings ?? []);

    public ListedOutcomeJson[] Outcomes => [.. of.Totals.Select(each => new ListedOutcomeJson(each.Name, TotalsJson.Of(each)))];
}

internal sealed record ListedOutcomeJson(string Outcome, TotalsJson? Data);

/// <summary>What <c>check</c> prints for a network.</summary>
internal sealed class NetworkCheckDocument(TrialNetwork of, TrialTable table)
    : ReadingDocument(table, [], table.Remarks.Except(table.SideNotes))
{
    public NetworkTotalsJson Data => new(of);

    public IReadOnlyList<string> Treatments => of.Treatments;

    public string? TimeUnit => of.TimeUnit?.Keyword();

    public NoticeJson[] Warnings => NoticeJson.Of(of.Warnings);
}

/// <summary>How a registry record was read.</summary>
internal sealed class RecordJson(Record of)
{
    public string Trial => of.Id;

    public string Title => of.Title;

    public bool Used => of.Problem is null;

    public string? Reason => of.Problem;

    public GroupJson[] Groups =>
        [
            .. of.Groups.Select(each => new GroupJson(
                each.Group.Title.Text,
                each.Patients,
                each.Group.Arm,
                each.Group.Arm is null ? Worded(each.Group.Reason) : null
            )),
        ];

    public RecordArmJson[] Arms => [.. of.Arms.Select(arm => new RecordArmJson(arm.Name, arm.Patients, arm.Leavers))];

    public string ZSource => of.LeaversSource;

    public string TimeFrame => of.TimeFrame;

    public double? Weeks => Finite(of.FollowUp.Weeks);

    public double? Threshold => Finite(of.Threshold);

    public string Description => of.Description;

    public string[] Doubts => [.. of.Doubts.Select(doubt => doubt.Text)];
}

/// <summary>A group of a record, with the arm that it joins or the reason why it joins none.</summary>
internal sealed record GroupJson(string Title, int? N, string? Arm, string? Reason);

internal sealed record RecordArmJson(string Arm, int N, int? Z);
