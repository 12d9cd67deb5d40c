using System.Text.RegularExpressions;
using HazardMeta.IO.Reading;
using HazardMeta.Page.Exchange;

namespace HazardMeta.Page.Data;

/// <summary>Finds the cells that a reader's message names: its lines, and the column or the role that it speaks of first.</summary>
internal static partial class Marks
{
    public static Place[] Of(string message, Table? table)
    {
        if (table is null)
        {
            return [];
        }

        // A name in quotes is the user's text, and says nothing of the place.
        string bare = Quoted().Replace(message, "''");
        var headings = table.Map.Headings;
        int[] named =
        [
            .. Enumerable
                .Range(0, headings.Length)
                .Where(column =>
                    headings[column].Text.Length > 0 && message.Contains($"'{headings[column].Text}'", StringComparison.Ordinal)
                ),
        ];
        var subject = Subject().Match(bare);
        string prefix = subject.Groups["arm"].Success ? subject.Groups["arm"].Value + "." : "",
            role = subject.Groups["role"].Value;
        int[] columns =
            Array.FindAll(named, each => message.Contains($"(column '{headings[each].Text}')", StringComparison.Ordinal))
                is [var stated, ..]
                ? [stated]
            : role is "hazard" or "log" ? [.. Roles.OfRatio.Select(part => table.Map[part]).OfType<int>()]
            : [table.Map[prefix + role] ?? table.Map[role] ?? table.Map["trial"] ?? 0];
        int[] lines = [.. Lines().Matches(bare).SelectMany(match => match.Groups["line"].Captures).Select(line => int.Parse(line.Value, CultureInfo.InvariantCulture)).Distinct()];
        bool isOfCounts = role is "hazard" or "log" || (table.Map[prefix + role] ?? table.Map[role]) is not null || message.Contains("(column '", StringComparison.Ordinal);
        return !isOfCounts && OddArms(message, table, lines) is [_, ..] arms
            ? arms
            : [.. lines.SelectMany(line => (line == table.HeaderLine && named is not [] ? named : columns).Select(each => new Place(line, each)))];
    }

    // Of the arms that a message names on its lines, those whose name is the rarest in the table: a misspelt one is.
    private static Place[] OddArms(string message, Table table, int[] lines)
    {
        var cells = (
            from column in table.Map.Roles.Where(role => Roles.Bare(role.Key) == "arm").Select(role => role.Value)
            from row in table.Rows
            select (Place: new Place(row.Line, column), row[column].Text)
        ).ToLookup(cell => cell.Text, cell => cell.Place);
        var named = cells.Where(same => message.Contains($"'{same.Key}'", StringComparison.Ordinal) && same.Any(place => lines.Contains(place.Line))).ToList();
        return [.. named.Where(same => same.Count() == named.Min(other => other.Count())).SelectMany(same => same).Where(place => lines.Contains(place.Line))];
    }

    [GeneratedRegex(@"(?<!\w)'.*?'(?!\w)")]
    private static partial Regex Quoted();

    [GeneratedRegex(@"\b[Ll]ines? (?<line>[0-9]{1,9})(?:(?:, | and )(?<line>[0-9]{1,9})\b(?! more))*")]
    private static partial Regex Lines();

    [GeneratedRegex(@"trial ''(?:, (?<arm>treatment|control) arm|, arm (?<arm>[0-9]+))?: (?:the )?(?<role>[\w-]+)")]
    private static partial Regex Subject();
}
