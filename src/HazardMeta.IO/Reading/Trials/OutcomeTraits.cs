using HazardMeta.Data;
using HazardMeta.IO.Tables;

namespace HazardMeta.IO.Reading;

/// <summary>What the rows of one outcome say of the outcome itself: its class, and its median time to onset.</summary>
internal sealed class OutcomeTraits
{
    private readonly List<Notice> doubts = [];

    public OutcomeTraits(OutcomeRecords outcome, ColumnMap map, NumberReader numbers, TimeUnit? unit)
    {
        Cell[] Cells(string role) =>
            [
                .. outcome
                    .Records.Where(arm => !arm.IsSupplied)
                    .Select(arm => arm.Source.Row[map[role]])
                    .Where(cell => !cell.IsUnknown)
                    .DistinctBy(cell => cell.Text, StringComparer.OrdinalIgnoreCase),
            ];
        string[] classes = Array.ConvertAll(Cells("class"), cell => cell.Text);
        Class = classes.FirstOrDefault();
        if (classes.Length > 1)
        {
            doubts.Add(
                new(
                    "several-classes",
                    $"'{map.HeaderOf("class")}' gives this outcome the classes {Spelling.List(classes)}, and a screen takes the first.",
                    "Give it one."
                )
                {
                    Columns = [map.HeaderOf("class")],
                }
            );
        }

        Duration? Time(Cell cell) =>
            TimeReader.Split(cell) is var (number, own) && numbers.Real(number, out _) is >= 1e-9 and <= 1e9 and var length
                ? new(length, own ?? map.Headings[map.Roles["onset"]].Unit ?? unit)
                : null;
        var onsets = Cells("onset");
        Onset = onsets.Select(Time).Distinct().ToList() is [{ } one] ? one : null;
        if (Onset is null && onsets is not [])
        {
            doubts.Add(
                new(
                    "onset-unused",
                    $"'{map.HeaderOf("onset")}' gives this outcome {Spelling.List(onsets.Select(cell => cell.Text))}, which is not one time above 0, so it is not used.",
                    "Give it one median time to onset, such as 2 weeks."
                )
                {
                    Columns = [map.HeaderOf("onset")],
                }
            );
        }
    }

    public string? Class { get; }

    public Duration? Onset { get; }

    /// <summary>What a reader must know of a column of onsets; nothing without one.</summary>
    public static IEnumerable<Phrase> Notes(Table table, TimeUnit? unit)
    {
        if (table.Map["onset"] is { } column)
        {
            var heading = table.Map.Headings[column];
            bool isBare =
                heading.Unit is null && table.Rows.Exists(row => !row[column].IsUnknown && TimeReader.Split(row[column]).Unit is null);
            yield return Say(
                $"'{heading.Text}' times the outcomes of a screen alone; elsewhere give {Mention.EventTimes.Is("early(TIME)")}."
            ) + (isBare && unit is not null ? $" Its bare numbers are taken as {unit.Keyword()}, like the follow-up." : "");
        }
    }

    /// <summary>The outcome's trials, with a warning of whatever is ambiguous here.</summary>
    public TrialSet? Doubting(TrialSet? data) => doubts is [] ? data : data?.With(data.Trials, [.. data.Warnings, .. doubts]);
}
