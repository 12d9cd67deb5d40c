namespace HazardMeta.IO.Reading;

internal enum Side
{
    Treatment,
    Control,
}

/// <summary>One of the arms that a row describes.</summary>
/// <param name="Prefix">What stands before the roles of its columns.</param>
/// <param name="Name">Its name where no cell gives one.</param>
/// <param name="Side">Its side, if the columns say so.</param>
internal sealed record ArmSlot(string Prefix, string Name, Side? Side = null)
{
    public static ArmSlot[] BothSides { get; } =
    [new(Roles.Treatment, "treatment", Reading.Side.Treatment), new(Roles.Control, "control", Reading.Side.Control)];
}

/// <summary>An outcome that has columns of its own: they replace the table's for the roles that they name.</summary>
internal sealed record OutcomeColumns(string Name, Dictionary<string, int> Roles);

/// <summary>
/// The second stage of reading: which arms a row describes, and in which columns. A ratio on a row belongs to its first arm.
/// Each kind of table is a file beside this one, and a line in <see cref="Match"/>.
/// </summary>
/// <param name="Description">The kind of table, in words.</param>
/// <param name="Map">The columns' roles.</param>
/// <param name="Slots">The arms of a row.</param>
internal sealed record Layout(string Description, ColumnMap Map, ArmSlot[] Slots)
{
    /// <summary>The outcomes that have columns of their own; empty where y has one column.</summary>
    public IReadOnlyList<OutcomeColumns> Outcomes { get; init; } = [];

    /// <summary>Whether a row has several arms.</summary>
    public bool IsWide => Slots.Length > 1;

    public IEnumerable<int> UsedColumns => Map.Roles.Values.Concat(Outcomes.SelectMany(outcome => outcome.Roles.Values));

    /// <summary>The column that tells rows of one arm's name apart as doses, even where no dose is read; null if there is none.</summary>
    public int? FindDoses()
    {
        bool IsOfDoses(int column) => Map.Headings[column].Rank("dose") is not null;
        return Map["dose"]
            ?? (Map.WasSet("dose") ? null : Map.Header.Columns.Except(UsedColumns).Where(IsOfDoses).Cast<int?>().FirstOrDefault());
    }

    /// <summary>The first layout that the header has. One row an arm is what is left, and says which columns it lacks.</summary>
    public static Layout Match(Header header, ReadOptions options)
    {
        var layout = First(header, options);

        // A column that gives every row a name of its own changes no figure by naming the trials.
        bool NamesEachRow(int column) => layout.Map.IsFree(column) && header.HoldsNames(column) && header.IsUnique(column);
        if (layout.IsWide && !layout.Map.Has("trial") && header.Columns.Where(NamesEachRow).Take(2).ToList() is [var only])
        {
            layout.Map.Guess("trial", column => column == only ? 0 : null);
        }

        return layout;
    }

    private static Layout First(Header header, ReadOptions options) =>
        NumberedLayout.Match(header, options, needsPlainEvents: true)
        ?? SidesLayout.Match(header, options)
        ?? RatioLayout.Match(header, options)
        ?? ArmRowsLayout.Match(header, options) switch
        {
            { Map.IsComplete: true } rows => rows,
            var rows => NumberedLayout.Match(header, options, needsPlainEvents: false) ?? rows,
        };
}
