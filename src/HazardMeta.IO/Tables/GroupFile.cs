using HazardMeta.Data;

namespace HazardMeta.IO.Tables;

/// <summary>How surely a term belongs to a group. Its keyword ends the group's name as an outcome.</summary>
internal enum TermScope
{
    Narrow,
    Broad,

    /// <summary>The group has no scopes.</summary>
    Group,
}

/// <summary>One term in one group.</summary>
internal sealed record GroupMember(string Group, string Term, TermScope Scope);

/// <summary>A file of grouped terms: FDA's list, admiral's queries, or any table of a group and a term.</summary>
/// <param name="Members">Its rows, from all sheets that have such a table.</param>
/// <param name="Checksum">The file's SHA-256.</param>
internal sealed record GroupFile(GroupMember[] Members, string Checksum)
{
    /// <summary>Why other data cannot be grouped.</summary>
    public static readonly Phrase NeedsEvents = Say(
        $"{Flag.Groups} needs each patient's events, from ADSL with ADAE. The counts of several terms cannot be added, since a patient may have had more than one."
    );

    // Headers in capitals and without spaces or signs, the surest first.
    private static readonly string[] OfGroup =
        ["FMQ", "OCMQ", "GRPNAME", "FMQNAM", "OCMQNAM", "QUERYNAME", "GROUP", "GROUPNAME", "QUERY", "SMQ", "SMQNAME", "CQ"],
        OfTerm = ["PT", "TERMCHAR", "TERMNAME", "PREFERREDTERM", "PTNAME", "AEDECOD", "TERM"],
        OfScope = ["FINALCLASSIFICATION", "FMQCAT", "OCMQCAT", "SCOPE", "QUERYSCOPE", "CLASSIFICATION"],
        OfVariable = ["SRCVAR", "TERMLEVEL"];

    /// <exception cref="InputException">The file cannot be read, or is no such table.</exception>
    public static GroupFile Read(string path, InputFile? held = null)
    {
        try
        {
            var file = held ?? InputFile.At(path);
            var sheets = Source.Open(file, new(), sheet => HeaderOf(sheet) is null ? 0 : DelimitedText.Complete).Sheets;
            GroupMember[] members = [.. sheets.Where(sheet => !sheet.IsHidden).SelectMany(MembersIn).Distinct()];
            return members is []
                ? throw new InputException(
                    "it has no table of groups. Give one row a term, under the headers group and term, and perhaps scope."
                )
                : new(members, file.Checksum());
        }
        catch (InputException exception)
        {
            throw new InputException([.. exception.Faults.Select(problem => problem.Within(Flag.Groups.Quoting(path)))]);
        }
    }

    /// <summary>The members as a CSV file that holds nothing else.</summary>
    public static byte[] Write(IEnumerable<GroupMember> members)
    {
        var rows = members
            .Select(member => new[] { member.Group, member.Term, member.Scope == TermScope.Group ? "" : member.Scope.Keyword() })
            .Prepend(["group", "term", "scope"])
            .Select((cells, i) => new Row(i + 1, Array.ConvertAll(cells, text => Cell.Of(text))));
        return SheetWriter.Write(new(null, [.. rows], ',')).Bytes;
    }

    /// <summary>Null if the cell names no scope.</summary>
    public static TermScope? ScopeOf(Cell cell) =>
        cell.Text.ToUpperInvariant() switch
        {
            "NARROW" => TermScope.Narrow,
            "BROAD" => TermScope.Broad,
            _ => cell.IsUnknown ? TermScope.Group : null,
        };

    private static int? Find(Row header, string[] names) =>
        names
            .Select(name =>
                Array.FindIndex(
                    header.Cells,
                    cell => string.Concat(cell.Text.Where(char.IsLetter)).Equals(name, StringComparison.OrdinalIgnoreCase)
                )
            )
            .FirstOrDefault(column => column >= 0, -1)
            is >= 0
                and var found
            ? found
            : null;

    private static Row? HeaderOf(Sheet sheet) =>
        sheet.Rows.Take(Sheet.HeaderRows).FirstOrDefault(row => Find(row, OfGroup) is not null && Find(row, OfTerm) is not null);

    private static IEnumerable<GroupMember> MembersIn(Sheet sheet)
    {
        if (HeaderOf(sheet) is not { } header)
        {
            yield break;
        }

        var (group, term, scope, variable) = (Find(header, OfGroup), Find(header, OfTerm), Find(header, OfScope), Find(header, OfVariable));
        foreach (var row in sheet.Rows.Where(row => row.Line > header.Line && !(row[group].IsUnknown && row[term].IsUnknown)))
        {
            string? problem =
                row.Damage
                ?? (
                    sheet.Delimiter is not null && row.Cells.Skip(header.Cells.Length).Any(cell => !cell.IsEmpty)
                        ? "the row has more cells than the header. Put quotes around a term that holds the delimiter."
                    : !row[variable].IsUnknown && !row[variable].Text.Equals("AEDECOD", StringComparison.OrdinalIgnoreCase)
                        ? $"it chooses events by {row[variable].Text}. List their preferred terms, as AEDECOD has them."
                    : row[group].IsUnknown || row[term].IsUnknown ? "the group or the term is missing. Give both on every row."
                    : ScopeOf(row[scope]) is null
                        ? $"the scope '{row[scope].Text}' is neither narrow nor broad. Correct it, or leave it blank."
                    : null
                );
            yield return problem is null
                ? new(row[group].Text, row[term].Text, ScopeOf(row[scope])!.Value)
                : throw new InputException(Problem.At(row.Line, problem));
        }
    }
}
