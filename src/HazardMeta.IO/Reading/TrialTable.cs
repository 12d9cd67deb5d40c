using HazardMeta.Data;
using HazardMeta.IO.Reading;
using HazardMeta.IO.Registry;
using HazardMeta.IO.Tables;
using HazardMeta.Screening;

namespace HazardMeta.IO;

/// <summary>A table of trials as it was read: the role of each column, what was ignored or assumed, and every problem. Immutable.</summary>
public sealed class TrialTable
{
    // Why the outcomes are several, if that is only because one was split into its subgroups.
    private readonly string? split;
    private readonly Lazy<TrialNetwork>? network;

    // The headers of the columns that divide trials into subgroups or strata.
    private readonly string[] dividers = [];

    private TrialTable(Records records, string name, ReadOptions options)
    {
        (Name, Checksum, Records, Problems, Notes, Columns, OtherColumns) = (
            name,
            records.Checksum,
            records,
            records.Problems,
            records.Notes,
            [],
            []
        );
        Layout = Invariant(
            $"ClinicalTrials.gov records in {records.Format}; of {records.All.Length:N0}, {records.Used.Length:N0} can be used"
        );
        var own = new ReadOptions
        {
            Control = Array.Exists(records.Used, record => record.Arms[0].Name == records.Control) ? [records.Control] : [],
            Subset = options.Subset,
        };
        TrialTable Of(Term term) => new(new Source([records.Sheet(term)], ""), name, Checksum, own, records.Warnings);
        network = records.Outcomes is [var only] ? new(() => Of(only).ToNetwork()) : null;
        Outcomes = new LazyList<Outcome>(records.Outcomes.Length, i =>
            Of(records.Outcomes[i]) is var table && table.Problems.Count == 0
                ? table.Outcomes[0]
                : new(records.Outcomes[i].Name, null, string.Join('\n', table.Problems))
        );
    }

    private TrialTable(Source source, string name, string checksum, ReadOptions options, Notice[] warnings)
    {
        (Name, Checksum) = (name, checksum);
        var table = Parsed = TableChoice.In(source, options);
        var map = table.Map;
        List<string> problems =
        [
            .. table
                .Sheet.Rows.Where(row => row.Damage is not null && (map.Problems.Count > 0 || row.Line <= table.HeaderLine))
                .Select(row => Invariant($"Line {row.Line}: {row.Damage}")),
            .. TableChoice.Problems(table),
        ];
        List<OutcomeRecords> wanted = [];
        string[] subgroups = [];
        Outcomes = [];
        if (map.Problems.Count == 0)
        {
            var reader = new RecordReader(table, options);
            reader.Warnings.AddRange(warnings);
            var splitter = new OutcomeSplitter(table, options, reader.Problems);
            TimeUnit = reader.Unit;
            var names = ArmNames.For(table.Layout, options);
            var all = reader.ReadOutcomes();
            wanted = splitter.Pick(all, options.Outcomes, reader.Problems);
            subgroups = [.. wanted.SelectMany(outcome => outcome.Dividers).Distinct().Select(column => map.Headings[column].Text)];
            dividers = splitter.Strata is { } strata ? [.. subgroups, map.Headings[strata].Text] : subgroups;
            ArmLabels = [.. all.SelectMany(outcome => outcome.Records).Select(arm => arm.Label).Distinct()];
            problems.AddRange([.. reader.Problems, .. names.FindProblems(ArmLabels)]);
            Selection Select(OutcomeRecords outcome, bool byTreatment) =>
                new(outcome, table.Layout, reader, new(table.Layout, splitter, byTreatment), splitter.Strata, options);
            network = wanted is [var one] ? new(() => new NetworkAssembly(Select(one, true), names).Assemble(reader.Unit, Checksum)) : null;
            Outcomes = wanted.ConvertAll(outcome =>
            {
                var selection = Select(outcome, false);
                var traits = new OutcomeTraits(outcome, map, reader.Numbers, reader.Unit);
                var data = traits.Doubting(new Comparison(selection, names, options).Assemble(reader.Unit, Checksum));
                return new Outcome(outcome.Name, data, data is null ? string.Join('\n', selection.Problems) : null)
                {
                    Class = traits.Class,
                    Onset = traits.Onset,
                };
            });
            SideNotes = [.. names.Describe(wanted.SelectMany(outcome => outcome.Records))];
        }

        var splits = wanted.Select(outcome => outcome.Split).Distinct().ToList();
        split = splits is [var reason] ? reason : null;
        Problems = problems;
        Layout = $"{(source.IsWorkbook ? $"sheet '{table.Sheet.Name}' of " : "")}{source.Format}, {table.Layout.Description}";
        Notes =
        [
            .. source.Notes,
            .. table.Notes,
            .. OutcomeTraits.Notes(table, TimeUnit),
            .. SideNotes,
            .. wanted.Count > 1 && splits.Exists(each => each is not null)
                ?
                [
                    $"Where a trial stands under several values of {Spelling.List(subgroups)}, each value is an outcome of its own. If they hold different patients, --strata COLUMN analyses them together.",
                ]
                : Array.Empty<string>(),
        ];

        var own = wanted.Select(outcome => outcome.Columns).OfType<OutcomeColumns>().Distinct().ToList();
        var roles = map.Roles.Concat(own is [var only] ? only.Roles : []).ToList();
        Columns = [.. roles.OrderBy(role => role.Value).Select(role => KeyValuePair.Create(role.Key, map.Headings[role.Value].Text))];
        var used = roles.Select(role => role.Value).Concat(own.SelectMany(outcome => outcome.Roles.Values)).ToHashSet();
        OtherColumns =
        [
            .. map.Headings.Where((heading, column) => !used.Contains(column) && heading.Text.Length > 0).Select(heading => heading.Text),
        ];
    }

    /// <summary>The file's path, or the name that was given for a stream.</summary>
    public string Name { get; }

    /// <summary>The SHA-256 checksum of the bytes, in hexadecimal.</summary>
    public string Checksum { get; }

    /// <summary>The kind of file and of table, in words.</summary>
    public string Layout { get; }

    /// <summary>The header of the column that plays each role.</summary>
    public IReadOnlyList<KeyValuePair<string, string>> Columns { get; }

    /// <summary>The columns without a role. They are ignored unless named as a covariate or a subgroup.</summary>
    public IReadOnlyList<string> OtherColumns { get; }

    /// <summary>What was ignored or decided without changing the data. What changes them is in <see cref="TrialSet.Warnings"/>.</summary>
    public IReadOnlyList<string> Notes { get; }

    /// <summary>The wanted outcomes, each with its trials or its own problems. A table without names for them has one, named "".</summary>
    public IReadOnlyList<Outcome> Outcomes { get; }

    /// <summary>What is wrong with the table as a whole.</summary>
    public IReadOnlyList<string> Problems { get; }

    /// <summary>Those of the <see cref="Notes"/> that speak of control and treatment, and so not of a network.</summary>
    internal IReadOnlyList<string> SideNotes { get; } = [];

    /// <summary>Those of the <see cref="OtherColumns"/> that play no part in telling a trial's rows apart either.</summary>
    internal IReadOnlyList<string> IgnoredColumns => [.. OtherColumns.Where(header => !dividers.Contains(header))];

    /// <summary>The sheet that was read, with its header; null for registry records.</summary>
    internal Table? Parsed { get; }

    /// <summary>The unit of a table's times, if it is known.</summary>
    internal TimeUnit? TimeUnit { get; }

    /// <summary>The names of a table's arms, in all its outcomes.</summary>
    internal IReadOnlyList<string> ArmLabels { get; } = [];

    /// <summary>The registry records that stand in for a table; null if it is one.</summary>
    internal Records? Records { get; }

    /// <summary>The size of each outcome. Those of registry records are counted without making their trials.</summary>
    internal IEnumerable<OutcomeTotals> Totals =>
        Records?.Outcomes.Select(Records.Totals) ?? Outcomes.Select(outcome => OutcomeTotals.Of(outcome.Name, outcome.Data));

    /// <summary>Reads a text file, a workbook, a RevMan file, or ClinicalTrials.gov records in a file or a folder. Problems in the table are collected, not thrown.</summary>
    /// <exception cref="InputException">The file is missing, too large, or not a table at all.</exception>
    public static TrialTable Open(string path, ReadOptions? options = null) =>
        Download.At(path) is { } download
            ? new(new Records(download, options ??= new()), path, options)
            : FromBytes(FileLimits.ReadAll(path), path, options ?? new());

    /// <summary>As <see cref="Open"/>, from a stream that messages call <paramref name="name"/>.</summary>
    /// <exception cref="InputException">The stream is too large, or not a table at all.</exception>
    public static TrialTable FromStream(Stream stream, string name, ReadOptions? options = null) =>
        FromBytes(FileLimits.ReadAll(stream, name), name, options ?? new());

    /// <summary>The trials of a file: <see cref="Open"/>, then <see cref="ToTrialSet"/>.</summary>
    /// <exception cref="InputException">The file has problems, or several outcomes of which none was chosen.</exception>
    public static TrialSet Read(string path, ReadOptions? options = null) => Open(path, options).ToTrialSet();

    /// <summary>The trials of the only outcome.</summary>
    /// <exception cref="InputException">The table has problems, or several outcomes of which none was chosen.</exception>
    public TrialSet ToTrialSet()
    {
        InputException.ThrowIfAny(Outcomes.Count > 1 ? [.. Problems, Several(", or fit them all with `hazmeta screen`")] : AllProblems());
        return Outcomes[0].Data!;
    }

    /// <summary>The trials of the only outcome, with every treatment under its own name. The outcome's own problems as one comparison do not matter here.</summary>
    /// <exception cref="InputException">The table or its trials have problems, or it has several outcomes of which none was chosen.</exception>
    public TrialNetwork ToNetwork()
    {
        InputException.ThrowIfAny(Outcomes.Count > 1 ? [.. Problems, Several("")] : Problems);
        return network!.Value;
    }

    /// <summary>The table's problems, then those of each outcome.</summary>
    public IReadOnlyList<string> AllProblems() =>
        [
            .. Problems,
            .. (Records is null || Outcomes.Count == 1 ? Outcomes : []).SelectMany(outcome =>
                (outcome.Problem?.Split('\n') ?? []).Select(problem =>
                    Outcomes.Count > 1 ? $"Outcome '{outcome.Name}': {problem}" : problem
                )
            ),
        ];

    /// <summary>The warnings of all outcomes. One that holds for some only starts with their names.</summary>
    internal IEnumerable<Notice> AllWarnings()
    {
        if (Records is not null && Outcomes is not [{ Data: not null }])
        {
            return Records.Warnings;
        }

        int read = Outcomes.Count(outcome => outcome.Data is not null);
        var warnings =
            from outcome in Outcomes
            from warning in outcome.Data?.Warnings.Distinct() ?? []
            group outcome.Name by warning into names
            let prefix = names.Count() == read ? "" : $"For {Spelling.List(names)}: "
            select new Notice(names.Key.Code, prefix + names.Key.Message);
        return warnings;
    }

    /// <summary>The table in a source. Ratios and exposures that no option named and no trial needs are left unread if they have problems.</summary>
    internal static TrialTable FromSource(Source source, string name, string checksum, ReadOptions options)
    {
        var table = new TrialTable(source, name, checksum, options, []);
        return
            table.AllProblems() is [var problem, ..]
            && SpareColumns.Of(table.Parsed!) is { } spare
            && new TrialTable(source, name, checksum, spare.Without(options), [spare.Warning(problem)]) is var plain
            && plain.AllProblems() is []
            && plain.Outcomes.All(outcome => spare.AreNotNeededBy(outcome.Data!))
            ? plain
            : table;
    }

    private static TrialTable FromBytes(byte[] bytes, string name, ReadOptions options) =>
        Download.Of(name, () => new MemoryStream(bytes)) is { } download
            ? new(new Records(download, options), name, options)
            : FromSource(TableChoice.Open(bytes, name, options), name, Sha256.Of(bytes), options);

    private string Several(string otherwise) =>
        split
        ?? $"The file has {Outcomes.Count} outcomes: {Spelling.List(Records?.Outcomes.Select(term => term.Name) ?? Outcomes.Select(outcome => outcome.Name))}. Pick one with --outcome NAME{otherwise}.";
}
