using System.Collections.Concurrent;
using HazardMeta.Data;

namespace HazardMeta.IO.Patients;

/// <summary>The patients with one value in one column.</summary>
internal sealed record Level(string Column, string Name)
{
    public bool Has(FileRow patient) => Name.Equals(patient.File.Column(Column)?[patient.Row].Text, StringComparison.OrdinalIgnoreCase);
}

/// <summary>Finds the levels of the columns that describe patients. Thread-safe.</summary>
/// <param name="patients">Each analysed patient, with their trial.</param>
/// <param name="files">All files, with any of events.</param>
/// <param name="options">How they were read.</param>
internal sealed class PatientLevels(Func<(FileRow Row, string Trial)[]> patients, PatientFile[] files, ReadOptions options)
{
    /// <summary>The figures of fewer patients than this could identify them.</summary>
    public const int Fewest = 5;

    private const int MostLevels = 12,
        MostNumbers = 6;

    private readonly ConcurrentDictionary<string, (Level[], int)?> known = [];

    /// <summary>A column's levels in order, and the patients who are in none. Null if it describes whole trials, or is another file's.</summary>
    /// <exception cref="InputException">It cannot divide the patients.</exception>
    public (Level[] Levels, int Unassigned)? Of(string header) => known.GetOrAdd(header, Find);

    /// <summary>The columns without a role that have few enough values to be subgroups. Those that name the arms are none.</summary>
    public IEnumerable<string> Columns =>
        files
            .Where(file => file.Header.Kind != PatientRows.Adae)
            .SelectMany(file =>
                file.Header.Texts.Except(file.Header.Roles.Keys.Select(file.Header.Of))
                    .Where(header => file.Column(header)?.Values.Count(cell => !cell.IsUnknown) is > 1 and <= MostLevels)
                    .Where(header => !file.Header.Identifies(header))
            )
            .Where(header => !Array.Exists(["TRT", "ARM", "ACTARM"], start => header.StartsWith(start, StringComparison.Ordinal)))
            .Distinct();

    private (Level[], int)? Find(string header)
    {
        string[] headers = [.. files.Where(file => file.Header.Kind != PatientRows.Adae).SelectMany(file => file.Header.Texts).Distinct()];
        InputException Refusal(Phrase why) => new($"{Mention.Subgroups} {header}: {why}");
        if (PatientFilters.IsOfEvents(header, files))
        {
            throw Refusal(Say($"only ADAE has this column, so it divides events and not patients. Choose events with {Flag.Where}."));
        }

        if (!Array.Exists(files, file => file.Header.Header.Named(header) is not []))
        {
            return options.IsOneOfSeveral ? null : throw Refusal($"the data have no such column.{Spelling.Suggest(header, headers)}");
        }

        var all = patients();
        const string TooMany = "it has so many values that they could identify patients. Name a column of a few groups.";
        if (
            Array.Exists(files, file => file.Header.Identifies(header))
            || PatientFilters.Cells(Array.ConvertAll(all, each => each.Row), header) is not { } cells
        )
        {
            throw Refusal(TooMany);
        }

        var places = Enumerable.Range(0, all.Length);
        if (places.GroupBy(i => all[i].Trial).All(trial => trial.DistinctBy(i => cells(i).Text.ToUpperInvariant()).Count() == 1))
        {
            return null;
        }

        var values = places
            .Select(cells)
            .Where(cell => !cell.IsUnknown)
            .GroupBy(cell => cell.Text, StringComparer.OrdinalIgnoreCase)
            .ToList();
        if (values.Count > MostNumbers && values.TrueForAll(same => same.First().Ungrouped is not null))
        {
            string? grouped = Array.Find(headers, other => other.StartsWith(header + "GR", StringComparison.OrdinalIgnoreCase));
            throw Refusal(
                Say(
                    $"it is a number, and a subgroup needs levels. Name a column that groups it, such as {grouped ?? header + "GR1"}, or take one range with {Flag.Where}."
                )
            );
        }

        var shown = values
            .Where(same => same.Count() >= Fewest)
            .OrderBy(same => same.First().Ungrouped)
            .ThenBy(same => same.Key, StringComparer.OrdinalIgnoreCase)
            .ToList();
        return values.Count > MostLevels ? throw Refusal(TooMany)
            : shown.Count < 2 ? throw Refusal(Invariant($"it does not have two levels of {Fewest} patients or more. Name another column."))
            : ([.. shown.Select(same => new Level(header, same.Key))], all.Length - shown.Sum(same => same.Count()));
    }
}
