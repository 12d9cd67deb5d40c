using HazardMeta.Data;
using HazardMeta.IO.Tables;
using HazardMeta.Screening;

namespace HazardMeta.IO.Reading;

/// <summary>Takes a sheet through the stages of reading: its header, its arms, its outcomes and their trials.</summary>
internal static class SheetTables
{
    /// <summary>The table in a source. Ratios and exposures that no option named and no trial needs are left unread if they have problems.</summary>
    public static TrialTable Read(Source source, string name, string checksum, ReadOptions options)
    {
        var table = Read(source, name, checksum, options, []);
        return
            table.AllFaults() is [var problem, ..]
            && SpareColumns.Of(table.Parsed!) is { } spare
            && Read(source, name, checksum, spare.Without(options), [spare.Warning(problem.Message)]) is var plain
            && plain.AllFaults() is []
            && plain.Outcomes.All(outcome => spare.AreNotNeededBy(outcome.Data!))
            ? plain
            : table;
    }

    /// <summary>The table as its headers have it, with warnings that all its outcomes are to carry.</summary>
    public static TrialTable Read(Source source, string name, string checksum, ReadOptions options, Notice[] warnings)
    {
        var table = TableFilter.Apply(TableChoice.In(source, options), options);
        string layout = $"{(source.IsWorkbook ? $"sheet '{table.Sheet.Name}' of " : "")}{source.Format}, {table.Layout.Description}";
        return Read(table, name, checksum, layout, source.Notes, options, [.. warnings, .. table.Filter?.Warnings ?? []]);
    }

    /// <summary>The same of a table whose header has been found.</summary>
    public static TrialTable Read(
        Table table,
        string name,
        string checksum,
        string layout,
        Phrase[] notes,
        ReadOptions options,
        Notice[] warnings
    )
    {
        var map = table.Map;
        Problem[] ofColumns = [.. table.Filter?.Problems is [_, ..] unmet ? unmet : TableChoice.Problems(table)];
        Problem[] problems =
        [
            .. options.IsOneOfSeveral ? [] : FindIdleOptions(options),
            .. table
                .Sheet.Rows.Where(row => row.Damage is not null && (ofColumns is not [] || row.Line <= table.HeaderLine))
                .Select(row => Problem.At(row.Line, row.Damage!)),
            .. ofColumns,
        ];
        if (ofColumns is not [])
        {
            bool mayBeShown = map.IsComplete || !map.Header.LooksLikeData;
            return new(name, checksum, layout)
            {
                Parsed = table,
                Filters = table.Filter is null ? [] : [table.Filter],
                Faults = problems,
                Remarks = [.. notes, .. table.Notes],
                Columns = mayBeShown ? Columns(map, []) : [],
                OtherColumns = mayBeShown ? OtherColumns(map, []) : [],
            };
        }

        var reader = new RecordReader(table, options);
        reader.Warnings.AddRange(warnings);
        var splitter = new OutcomeSplitter(table, options, reader.Problems);
        var names = ArmNames.For(table.Layout, options);
        var read = table.IsDerived ? reader.ReadOutcomes() : Repeats.Settle(reader.ReadOutcomes(), names, reader, options);
        var all = AbsentArms
            .Settle(read, splitter, reader, options)
            .ConvertAll(outcome => outcome with { SetAside = outcome.SetAside.Concat(table.SetAside) });
        var wanted = splitter.Pick(all, options.Outcomes, reader.Problems);
        string[] subgroups = [.. wanted.SelectMany(outcome => outcome.Dividers).Distinct().Select(column => map.Headings[column].Text)],
            labels = [.. all.SelectMany(outcome => outcome.Records).SelectMany(arm => new[] { arm.Label, arm.Treatment }).Distinct()];
        names = options.IsOneOfSeveral ? names.Among(labels) : names;
        problems =
        [
            .. problems,
            .. reader.Problems,
            .. AbsentArms.Ask(wanted, names, options),
            .. RevManLayout.AskOfSwaps(
                table,
                wanted.SelectMany(outcome => outcome.Records, (outcome, arm) => (outcome.Name, arm.Source.Row))
            ),
            .. options.IsOneOfSeveral ? [] : names.FindProblems(labels),
        ];

        var source = new ArmSource(table.Layout, reader.Traits, reader.Unit, reader.Warnings, splitter.Strata);
        Outcome Compare(OutcomeRecords outcome)
        {
            var selection = new Selection(outcome, source, options, byTreatment: false);
            var traits = new OutcomeTraits(outcome, map, reader.Numbers, reader.Unit);
            var data = traits.Doubting(new Comparison(selection, names, options).Assemble(checksum));
            var compared = new Outcome(outcome.Name, data) { Class = traits.Class, Onset = traits.Onset };
            return data is null ? compared.Failed(Problem.InOrder(selection.Problems)) : compared;
        }

        var outcomes = wanted.ConvertAll(Compare);
        Phrase[] sideNotes = [.. names.Describe(wanted.SelectMany(outcome => outcome.Records))];
        var splits = wanted.Select(outcome => outcome.Split).Distinct().ToList();
        var own = wanted.Select(outcome => outcome.Columns).OfType<OutcomeColumns>().Distinct().ToList();
        return new(name, checksum, layout)
        {
            Parsed = table,
            Filters = table.Filter is null ? [] : [table.Filter],
            Definitions = table.Filter?.Definition ?? [],
            Faults = problems,
            TimeUnit = reader.Unit,
            ArmLabels = labels,
            Outcomes = outcomes,
            Network = wanted is [var one]
                ? isOneDrug =>
                    new NetworkAssembly(new(one, source, options, byTreatment: true), names, options.Dose is not null, isOneDrug).Assemble(
                        checksum
                    )
                : null,
            Split = splits is [var reason] ? reason : null,
            Dividers = [.. subgroups, .. splitter.Strata.Select(column => map.Headings[column].Text)],
            Columns = Columns(map, own),
            OtherColumns = OtherColumns(map, own),
            SideNotes = sideNotes,
            Remarks =
            [
                .. notes,
                .. table.Notes,
                .. table.Filter?.Definition ?? [],
                .. OutcomeTraits.Notes(table, reader.Unit),
                .. sideNotes,
                .. wanted.Count > 1 && splits.Exists(each => each is not null)
                    ?
                    [
                        Say(
                            $"Where a trial stands under several values of {Spelling.List(subgroups)}, each value is an outcome of its own. If they hold different patients, {Flag.Strata.Taking("COLUMN")} analyses them together."
                        ),
                    ]
                    : Array.Empty<Phrase>(),
            ],
        };
    }

    private static IEnumerable<Phrase> FindIdleOptions(ReadOptions options)
    {
        if (options.RiskWindow is not null)
        {
            yield return Say($"{Flag.RiskWindow} applies to ADSL with ADAE, and this is a table of trials. Remove that setting.");
        }

        if (options.Groups is not null)
        {
            yield return GroupFile.NeedsEvents;
        }

        if (options.SameTerms is not [])
        {
            yield return Say(
                $"{Flag.SameTerm} joins the terms of registry records or of different files, and this is one table. Give those rows one name."
            );
        }
    }

    private static KeyValuePair<string, string>[] Columns(ColumnMap map, List<OutcomeColumns> own) =>
        [
            .. map
                .Roles.Concat(own is [var only] ? only.Roles : [])
                .OrderBy(role => role.Value)
                .Select(role => KeyValuePair.Create(role.Key, map.Headings[role.Value].Text)),
        ];

    private static string[] OtherColumns(ColumnMap map, List<OutcomeColumns> own)
    {
        var used = map.Roles.Values.Concat(own.SelectMany(outcome => outcome.Roles.Values)).ToHashSet();
        return
        [
            .. map.Headings.Where((heading, column) => !used.Contains(column) && heading.Text.Length > 0).Select(heading => heading.Text),
        ];
    }
}
