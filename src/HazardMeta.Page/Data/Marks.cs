using HazardMeta.Data;
using HazardMeta.IO.Reading;
using HazardMeta.Page.Exchange;

namespace HazardMeta.Page.Data;

/// <summary>Finds the cells on which the page marks a problem or a warning.</summary>
internal static class Marks
{
    /// <summary>The location's own columns; failing those, the arms' names if they are at fault, or else the trial's name.</summary>
    public static Place[] Of(Location location, string? code, Table table)
    {
        if (code == Problem.ArmNames && RarestNames(location.Lines, table) is [_, ..] names)
        {
            return names;
        }

        var columns = location.Columns is [] ? [table.Map["trial"] ?? 0] : location.Columns;
        return [.. location.Lines.Distinct().SelectMany(line => columns.Select(column => new Place(line, column)))];
    }

    // Of the arms on these lines, those whose name is the rarest in the table, as a misspelt one is.
    private static Place[] RarestNames(IReadOnlyList<int> lines, Table table)
    {
        var cells =
            from column in table.Map.Roles.Where(role => Roles.Bare(role.Key) == "arm").Select(role => role.Value)
            from row in table.Rows
            select (Place: new Place(row.Line, column), row[column].Text);
        var names = cells
            .GroupBy(cell => cell.Text, cell => cell.Place)
            .Select(same => (Count: same.Count(), Here: same.Where(place => lines.Contains(place.Line)).ToList()))
            .Where(name => name.Here is not [])
            .ToList();
        return [.. names.Where(name => name.Count == names.Min(other => other.Count)).SelectMany(name => name.Here)];
    }
}
