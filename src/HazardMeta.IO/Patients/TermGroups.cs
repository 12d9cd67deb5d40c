using System.Text.RegularExpressions;
using HazardMeta.Data;
using HazardMeta.IO.Tables;

namespace HazardMeta.IO.Patients;

/// <summary>Grouped terms as outcomes: those of a file of groups, and the queries that ADAE marks itself.</summary>
internal sealed partial class TermGroups
{
    private readonly Dictionary<string, FirstEvents> outcomes = new(StringComparer.OrdinalIgnoreCase);
    private readonly ILookup<string, FirstEvents> byTerm;
    private readonly Dictionary<FirstEvents, int> listed;

    /// <param name="members">The rows of the file; none without one.</param>
    /// <param name="same">The user's names for one event.</param>
    public TermGroups(GroupMember[] members, SameTerms same)
    {
        var pairs = members
            .SelectMany(
                member => Outcomes(member.Group, member.Scope),
                (member, outcome) => (Term: TermSpellings.Key(same[member.Term]), Outcome: outcome)
            )
            .Distinct()
            .ToList();
        (byTerm, listed) = (pairs.ToLookup(pair => pair.Term, pair => pair.Outcome), pairs.CountBy(pair => pair.Outcome).ToDictionary());
    }

    public IEnumerable<FirstEvents> All => outcomes.Values.OrderBy(outcome => outcome.Name, StringComparer.OrdinalIgnoreCase);

    /// <summary>How many of the file's terms occur; none without a file.</summary>
    public string[] Note =>
        byTerm.Count == 0
            ? []
            :
            [
                Invariant(
                    $"Of the {byTerm.Count:N0} different terms in the file of groups, {All.SelectMany(group => group.Members.Keys).Distinct().Count(byTerm.Contains):N0} had an event that counted."
                ),
            ];

    /// <summary>Whether a column of ADAE holds a query's name or its scope.</summary>
    public static bool IsQuery(string header) => Query().IsMatch(header);

    /// <summary>A group's name without its scope.</summary>
    public static string Stem(FirstEvents group) => group.Name[..group.Name.LastIndexOf('(')];

    /// <summary>What a group's event is, as a sentence for the methods.</summary>
    public string Define(FirstEvents group) =>
        $"The event '{group.Name}' was a patient's first of any "
        + (
            listed.TryGetValue(group, out int terms)
                ? Invariant($"of its {PatientData.Count(terms, "term")}, of which {group.Members.Count:N0} occurred")
                : $"that ADAE marks with it, under {PatientData.Count(group.Members.Count, "term")}"
        )
        + (group.Members.Count > 0 ? $": {Spelling.List(group.Members.Values.Order(StringComparer.OrdinalIgnoreCase))}." : ".");

    /// <summary>The groups of a row of this file, by its number and the key of its term.</summary>
    public Func<int, string, IEnumerable<FirstEvents>> In(PatientFile file)
    {
        var queries = (
            from header in file.Header.Texts
            where IsQuery(header) && header.EndsWith("NAM", StringComparison.OrdinalIgnoreCase)
            let names = file.Column(header)
            where names is not null
            select (Header: header[..^3], Names: names, Scopes: file.Column(header[..^3] + "SC"))
        ).ToArray();
        IEnumerable<FirstEvents> Marked(int row)
        {
            foreach (var (header, names, scopes) in queries.Where(query => !query.Names[row].IsUnknown))
            {
                var scope = GroupFile.ScopeOf(scopes?[row] ?? Cell.Empty);
                if (scope is null)
                {
                    file.FaultAt(row, $"'{header}SC' is neither NARROW, BROAD nor blank. Correct it.");
                }

                foreach (var outcome in Outcomes(names[row].Text, scope ?? TermScope.Group))
                {
                    yield return outcome;
                }
            }
        }

        return (row, term) => queries is [] ? byTerm[term] : byTerm[term].Union(Marked(row));
    }

    [GeneratedRegex("^(?:SMQ|CQ|FMQ|OCMQ)[0-9]{2}(?:NAM|SC)$", RegexOptions.IgnoreCase)]
    private static partial Regex Query();

    // A broad group includes its narrow terms.
    private FirstEvents[] Outcomes(string group, TermScope scope) =>
        Array.ConvertAll<TermScope, FirstEvents>(
            scope == TermScope.Narrow ? [scope, TermScope.Broad] : [scope],
            own =>
            {
                string name = $"{group} ({own.Keyword()})",
                    family = own == TermScope.Broad ? "Grouped terms, broad" : "Grouped terms";
                return outcomes[name] =
                    outcomes.GetValueOrDefault(name)
                    ?? new(name)
                    {
                        Class = family,
                        Family = family,
                        Overlaps = true,
                    };
            }
        );
}
