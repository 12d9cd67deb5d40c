using HazardMeta.Data;
using HazardMeta.IO.Reading;
using HazardMeta.IO.Tables;

namespace HazardMeta.IO.Registry;

/// <summary>A download as it was read. Each outcome's trials are rows of a table, which are made on demand and read like any other table's.</summary>
internal sealed class Records
{
    /// <summary>The header of that table.</summary>
    public static readonly string[] Columns =
    [
        "class",
        "outcome",
        "trial",
        "arm",
        "n",
        "y",
        "z",
        "m",
        "weeks",
        RegistryColumns.Threshold,
        "groups",
        RegistryColumns.TimeFrame,
        "deaths from any cause",
    ];

    /// <exception cref="InputException">A file is damaged or holds no records, or the options do not apply to records.</exception>
    public Records(Download download, ReadOptions options)
    {
        InputException.ThrowIfAny([
            .. new (string Name, bool IsGiven)[]
            {
                ("column", options.Columns.Count > 0),
                ("sheet", options.Sheet is not null),
                ("strata", options.Strata is not []),
                ("header-line", options.HeaderLine is not null),
                ("absent-rows", options.AbsentRows is not null),
                ("hidden-rows", options.HiddenRows is not null),
                ("repeated-figures", options.RepeatedFigures is not null),
                ("time-unit", options.TimeUnit is not null),
                ("encoding", options.Encoding is not null),
                ("decimal", options.DecimalMark is not null),
                ("risk-window", options.RiskWindow is not null),
            }
                .Where(option => option.IsGiven && !options.IsOneOfSeveral)
                .Select(option =>
                    Say(
                        $"{new Flag(option.Name)} applies to tables, and these are registry records. Remove that setting, or make a table of them with {Subcommand.Import}."
                    )
                ),
        ]);
        InputException.ThrowIfAny(
            options is { Dose: not null, HasDosesInNames: false, IsOneOfSeveral: false }
                ? [$"Registry records have no column of doses. Read them from the groups' titles with {Flag.Dose.Is("arm")}."]
                : []
        );
        var same = new SameTerms(options.SameTerms);
        var (sides, terms, byId, repeated) = (
            new Sides(options),
            new Terms(same),
            new SortedDictionary<string, Record>(StringComparer.Ordinal),
            new SortedSet<string>(StringComparer.Ordinal)
        );
        var reader = new StudyReader(sides, terms);
        (Checksum, bool lacksLastPage, int promised) = download.Read(study =>
        {
            var record = reader.Read(study);
            string key = record.Id.Length > 0 ? record.Id.ToUpperInvariant() : Invariant($"~{byId.Count}");
            bool isKnown = byId.TryGetValue(key, out var known);
            repeated.UnionWith(isKnown ? [record.Id] : []);
            byId[key] =
                !isKnown
                || (
                    string.CompareOrdinal(record.Updated, known!.Updated) is var order && order != 0 ? order > 0 : known.Problem is not null
                )
                    ? record
                    : known;
        });
        (Control, All, Format) = (sides.Control, [.. byId.Values], download.Format);
        Used = Array.FindAll(All, record => record.Problem is null);
        Problems.AddRange(options.IsOneOfSeveral || Used is [] ? [] : same.FindProblems(terms.Written));
        Outcomes = Pick(terms.All, [.. options.Outcomes.Select(name => same[Cell.Of(name).Text])], options.IsOneOfSeveral);
        Notes = repeated.Count > 0 ? [$"What comes more than once counts once, in its latest version: {Spelling.List(repeated)}."] : [];
        Problems.InsertRange(0, Used is [] ? [NothingToUse(options)] : []);
        Warnings = [.. RecordWarnings.OfDownload(lacksLastPage, promised, All.Length), .. RecordWarnings.Of(All, terms, Outcomes)];
    }

    public string Format { get; }

    public string Checksum { get; }

    /// <summary>The name of the control arms.</summary>
    public string Control { get; }

    /// <summary>Every record, by its number.</summary>
    public Record[] All { get; }

    public Record[] Used { get; }

    /// <summary>Those that were asked for, or else all that have an event.</summary>
    public Term[] Outcomes { get; }

    public string[] Notes { get; }

    /// <summary>What holds for every outcome.</summary>
    public Notice[] Warnings { get; }

    public List<Phrase> Problems { get; } = [];

    /// <summary>Takes two terms as equal if their <see cref="Rows"/> differ in nothing but the class and the name.</summary>
    public IEqualityComparer<Term> ByCounts =>
        EqualityComparer<Term>.Create(
            (one, other) => Counts(one!).SequenceEqual(Counts(other!)),
            term => Used.Aggregate(0, (hash, record) => HashCode.Combine(hash, record.Under(term, 0), record.Under(term, record.Arms.Length - 1)))
        );

    /// <summary>One row an arm, in the order of <see cref="Columns"/>. The titles and time frames are given only <paramref name="withText"/>.</summary>
    public IEnumerable<object?[]> Rows(Term term, bool withText) =>
        from record in Used
        let cells = record.Arms.Select((_, i) => record.Under(term, i)).ToArray()
        let isReported = Array.TrueForAll(cells, cell => cell.Events is not null)
        from arm in record.Arms.Zip(cells)
        let events = isReported ? arm.Second.Events : null
        // z is of the whole arm, so it does not serve a term that only some of the patients can have.
        let isWhole = record
            .Arms.Zip(cells)
            .All(each => each.Second.Patients >= 0.95 * each.First.Patients && each.Second.Patients >= each.First.Leavers)
        let isOfOtherTime = term.Kind == TermKind.Death && record.MayCountDeathsLonger
        select new object?[]
        {
            term.Class,
            term.Name,
            record.Id,
            arm.First.Name,
            arm.Second.Patients ?? arm.First.Patients,
            events,
            (isReported || record.Hides(term)) && isWhole && !isOfOtherTime ? arm.First.Leavers : null,
            term.Kind switch
            {
                TermKind.Death => events,
                TermKind.Other when isReported => 0,
                _ => null,
            },
            isOfOtherTime ? null : record.FollowUp.Weeks,
            record.Hides(term) ? record.Threshold : "",
            withText
                ? string.Join("; ", record.Groups.Where(each => each.Group.Arm == arm.First.Name).Select(each => each.Group.Title.Text))
                : "",
            withText ? record.TimeFrame : "",
            record.DeathsDoubt is null && term.Kind is TermKind.Serious or TermKind.Other && isWhole && (isReported || record.Hides(term))
                ? arm.First.Deaths.Events
                : null,
        };

    public Sheet Sheet(Term term) =>
        new(
            null,
            [
                .. Rows(term, withText: false)
                    .Prepend(Columns)
                    .Select(
                        (row, line) =>
                            new Row(
                                line + 1,
                                Array.ConvertAll(row, cell =>
                                    cell is null or string
                                        ? new Cell((string?)cell ?? "NA")
                                        : Cell.Of(Convert.ToDouble(cell, CultureInfo.InvariantCulture), "")
                                )
                            )
                    ),
            ]
        );

    /// <summary>The totals over the trials that have a control and report the outcome.</summary>
    public OutcomeTotals Totals(Term term)
    {
        var totals = new OutcomeTotals(term.Name, 0, 0, 0, 0);
        foreach (var record in Used.Where(record => record.Arms[0].Name == Control))
        {
            var cells = record.Arms.Select((_, i) => record.Under(term, i)).ToArray();
            totals = Array.Exists(cells, cell => cell.Events is null)
                ? totals
                : new(
                    term.Name,
                    totals.Trials + 1,
                    totals.Patients + cells.Sum(cell => (long)cell.Patients!),
                    totals.Events + cells.Sum(cell => (long)cell.Events!),
                    totals.TreatmentEvents + cells[1..].Sum(cell => (long)cell.Events!)
                );
        }

        return totals with
        {
            BoundedTrials = Used.Count(record => record.Arms[0].Name == Control && record.Hides(term)),
        };
    }

    private IEnumerable<object?> Counts(Term term) => Rows(term, withText: false).SelectMany(row => row[2..]);

    private bool HasEvents(Term term) =>
        Array.Exists(Used, record => record.Arms.Select((_, i) => record.Under(term, i).Events).Total() > 0);

    private Term[] Pick(IReadOnlyList<Term> terms, IReadOnlyList<string> wanted, bool isOneOfSeveral)
    {
        Term[] all = [.. terms.OrderBy(term => term.Kind > TermKind.Death).ThenBy(term => term.Name, StringComparer.OrdinalIgnoreCase)];
        foreach (string name in wanted.Where(name => Used is not [] && !isOneOfSeveral && !Array.Exists(all, term => term.IsNamed(name))))
        {
            Problems.Add(
                Say($"{Flag.Outcome.Quoting(name)}: no record that is used lists it.")
                    + (
                        Array.FindAll(all, term => term.Name.Contains(name.Trim(), StringComparison.OrdinalIgnoreCase)) is [_, ..] near
                            ? $" With those words there {(near.Length == 1 ? "is" : "are")} {Spelling.List(near.OrderBy(term => term.Name.Length).Select(term => term.Name))}."
                            : Spelling.Suggest(name, all.Select(term => term.Name))
                    )
            );
        }

        Term[] picked = Used is []
            ? []
            : Array.FindAll(all, term => wanted.Count == 0 ? HasEvents(term) : wanted.Any(term.IsNamed));
        if (picked is [] && !isOneOfSeveral && Used is not [] && Problems is [])
        {
            Problems.Add("The records that can be used report no event in the groups that are taken.");
        }

        return picked;
    }

    private Phrase NothingToUse(ReadOptions options)
    {
        var titles = All.SelectMany(record => record.Groups)
            .CountBy(group => group.Group.Title.Text)
            .OrderByDescending(title => title.Value)
            .Select(title => title.Key)
            .ToList();
        return titles is []
                ? $"{(All is [] ? "There are no records" : "No record has results with adverse events")}. On ClinicalTrials.gov, tick 'With results', and download all fields as JSON."
            : options.Treatment is []
                ? Say(
                    $"These are registry records. Say which groups are the treatment by a word of their titles, with {Flag.Treatment.Taking("WORD")}. The titles are {Spelling.List(titles)}."
                )
            : Say(
                $"No record can be used with these words for the treatment and the control. {RecordWarnings.Reasons(All)} Name others with {Flag.Treatment.Taking("WORD")} and {Flag.Control.Taking("WORD")}. The groups' titles are {Spelling.List(titles)}."
            );
    }
}
