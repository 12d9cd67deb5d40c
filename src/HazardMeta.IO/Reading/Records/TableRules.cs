using HazardMeta.Data;

namespace HazardMeta.IO.Reading;

/// <summary>The checks of a table as a whole, once its columns have their roles. A new one is a line in the list.</summary>
internal static class TableRules
{
    private static readonly Rule[] All =
    [
        new() { Asks = UnreadColumns.AskOfOutcomes, IsOfUsersHeaders = true },
        new() { Asks = UnreadColumns.AskOfPersonTime, IsOfUsersHeaders = true },
        new()
        {
            Asks = UnreadColumns.AskOfAnotherArm,
            Warns = UnreadColumns.Warnings,
            IsOfUsersHeaders = true,
        },
        new() { Asks = Misfits.AskOfMeans, IsOfUsersHeaders = true },
        new() { Asks = Misfits.AskOfSurvivors, IsOfUsersHeaders = true },
        new() { Warns = Oversights.HiddenColumns },
        new() { Warns = Misfits.Contradicted },
        new() { Notes = Oversights.NoteOfDecimals },
        new() { Notes = Oversights.NoteOfDeaths },
        new() { Notes = Oversights.NoteOfCompleters },
    ];

    /// <summary>Adds what the rules find to these lists, and to the table's notes.</summary>
    public static void Apply(Table table, ReadOptions options, List<Problem> problems, List<Notice> warnings)
    {
        bool hasUsersHeaders = !table.IsDerived && table.OtherOutcomes is null;
        foreach (var rule in All.Where(rule => hasUsersHeaders || !rule.IsOfUsersHeaders))
        {
            if (rule.Asks(table, options) is { } question)
            {
                problems.Add(question);
            }

            warnings.AddRange(rule.Warns(table));
            table.Notes.AddRange(rule.Notes(table, options));
        }
    }

    private sealed record Rule
    {
        /// <summary>Finds what the user must answer before the table is read.</summary>
        public Func<Table, ReadOptions, Problem?> Asks { get; init; } = (_, _) => null;

        public Func<Table, IEnumerable<Notice>> Warns { get; init; } = _ => [];

        public Func<Table, ReadOptions, IEnumerable<Phrase>> Notes { get; init; } = (_, _) => [];

        /// <summary>Whether it doubts what a header means. The headers of registry records and of a review's export leave no doubt.</summary>
        public bool IsOfUsersHeaders { get; init; }
    }
}
