using HazardMeta.Data;

namespace HazardMeta.IO.Registry;

/// <summary>Finds the terms that may be one event under two names, so that each is read as 0 in the other's trials.</summary>
internal static class Renamings
{
    // Renamings whose two names share too few words for the rule below.
    private static readonly (string Old, string New)[] Known =
    [
        ("Renal failure acute", "Acute kidney injury"),
        ("Renal failure chronic", "Chronic kidney disease"),
    ];

    // How seldom two unrelated terms may fall on opposite sides of a version by chance. A download has thousands of like-named pairs.
    private const double Chance = 1e-4;

    /// <summary>The warning for those pairs of which one is among the <paramref name="outcomes"/>.</summary>
    public static IEnumerable<Notice> Warnings(Record[] records, IReadOnlyList<Term> terms, Term[] outcomes)
    {
        var wanted = outcomes.Select(term => term.Number).ToHashSet();
        var listing = records
            .SelectMany(record => record.Terms, (record, term) => (record, term))
            .ToLookup(each => each.term, each => each.record);
        var listed = terms.Where(term => listing.Contains(term.Number)).ToList();
        var byName = listed.ToLookup(term => term.Text, StringComparer.OrdinalIgnoreCase);
        var pairs = Known
            .SelectMany(known =>
                byName[known.Old]
                    .SelectMany(old => byName[known.New].Where(term => term.Kind == old.Kind).Select(term => (Old: old, New: term)))
            )
            .Concat(AcrossVersions(records, listed, listing))
            .Where(pair => wanted.Contains(pair.Old.Number) || wanted.Contains(pair.New.Number))
            .Select(pair => $"{pair.New.Text};{pair.Old.Text}")
            .Distinct()
            .Take(10)
            .ToList();
        return pairs is []
            ? []
            :
            [
                new(
                    "renamed-term",
                    $"The dictionary seems to have renamed {string.Join(", and ", pairs.Select(pair => $"'{string.Join("' as '", pair.Split(';').Reverse())}'"))}, so each name is read as no events in the other's trials. If they are one event, join them with {Shell.Typed(pairs.SelectMany(pair => new[] { "--same-term", pair }).ToArray())}."
                ),
            ];
    }

    // Serious terms are listed whenever they occur, so only their absence says anything.
    private static IEnumerable<(Term Old, Term New)> AcrossVersions(Record[] records, List<Term> terms, ILookup<int, Record> listing)
    {
        static double Size(Record record) => record.Arms.Sum(arm => arm.Serious.Events ?? 0);
        var sizes = records
            .Where(record => record.Dictionary is not null)
            .GroupBy(record => record.Dictionary!.Value, Size)
            .Select(same => (Version: same.Key, Size: same.Sum()))
            .ToList();
        double whole = sizes.Sum(each => each.Size);
        var spans = (
            from term in terms
            where term.Kind == TermKind.Serious
            let own = listing[term.Number].Where(record => record.Dictionary is not null).ToList()
            where own is not []
            let first = own.Min(record => record.Dictionary!.Value)
            let last = own.Max(record => record.Dictionary!.Value)
            let events = own.Sum(record => record.Arms.Select((_, arm) => record.Under(term, arm).Events ?? 0).Sum())
            select (
                Term: term,
                First: first,
                Last: last,
                Words: new Title(term.Text).Key.Split(' ').ToHashSet(),
                Early: Math.Pow(sizes.Where(each => each.Version <= last).Sum(each => each.Size) / whole, events),
                Late: Math.Pow(sizes.Where(each => each.Version >= first).Sum(each => each.Size) / whole, events)
            )
        ).ToList();

        // Each absence must be a surprise by itself.
        var newer = spans.Where(span => span.Late < 0.2).ToLookup(span => span.Term.Class);
        return from old in spans
               where old.Early < 0.2
               from later in newer[old.Term.Class]
               where
                   old.Last < later.First
                   && old.Early * later.Late < Chance
                   && 2 * old.Words.Count(later.Words.Contains) >= Math.Max(old.Words.Count, later.Words.Count)
               select (old.Term, later.Term);
    }
}
