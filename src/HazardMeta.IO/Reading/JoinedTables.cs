using HazardMeta.Data;
using HazardMeta.IO.Patients;
using HazardMeta.IO.Registry;
using HazardMeta.IO.Tables;
using HazardMeta.Screening;

namespace HazardMeta.IO.Reading;

/// <summary>Reads several files as one table: their outcomes are matched by name, and each option serves the files that it fits.</summary>
internal static class JoinedTables
{
    /// <param name="paths">The files.</param>
    /// <param name="options">How to read them.</param>
    /// <param name="held">Gives a file's bytes, if they are not to come from the disk.</param>
    /// <exception cref="InputException">A file is missing, too large, or not a table at all.</exception>
    public static TrialTable Read(IReadOnlyList<string> paths, ReadOptions options, Func<string, byte[]>? held = null)
    {
        InputException.ThrowIfAny([
            .. paths is [] ? ["No data are given. Name at least one file."] : Array.Empty<string>(),
            .. paths.Contains("-") ? ["Standard input cannot be one of several files. Save it, and give its name."] : Array.Empty<string>(),
            .. paths
                .CountBy(path => path)
                .Where(same => same.Value > 1)
                .Select(same => $"'{same.Key}' is given twice. Give each file once."),
        ]);
        var downloads = paths.Select(path => (Path: path, Download: held is null ? Download.At(path) : Download.Of(path, () => new MemoryStream(held(path))))).ToLookup(file => file.Download is not null);
        var same = new SameTerms(options.SameTerms);
        var each = options with { IsOneOfSeveral = downloads[false].Any(), Outcomes = [.. options.Outcomes.SelectMany(same.NamesOf)] };
        var opened = downloads[false]
            .Select(file =>
                Naming(
                    file.Path,
                    () => held is null ? DataFiles.Open(file.Path, each) : DataFiles.Open(InputFile.Of(held(file.Path), file.Path), each)
                )
            )
            .ToList();
        PatientFile[] adam = [.. opened.SelectMany(file => file.Adam)];
        bool isAdamAlone = !downloads[true].Any() && opened.TrueForAll(file => file.Table is null);
        TrialTable[] parts =
        [
            .. downloads[true].Any()
                ?
                [
                    RecordTables.Read(
                        new("several files", [.. downloads[true].SelectMany(file => file.Download!.Files)]),
                        string.Join(", ", downloads[true].Select(file => file.Path)),
                        each
                    ),
                ]
                : Array.Empty<TrialTable>(),
            .. adam is [] ? [] : new[] { PatientTables.Read(adam, isAdamAlone ? options : each) },
            .. opened.Select(file => file.Table).OfType<TrialTable>(),
        ];
        return isAdamAlone && parts[0].Faults is [] && FindIdleColumns(parts, options).ToList() is [_, ..] idle
                ? throw new InputException([.. idle])
            : parts is [var only] ? only
            : Join(parts, options);
    }

    private static T Naming<T>(string file, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (InputException exception)
        {
            throw new InputException([.. exception.Faults.Select(problem => problem.InFile(file))]);
        }
    }

    /// <summary>Tables that were each read as one of several.</summary>
    public static TrialTable Join(TrialTable[] parts, ReadOptions options)
    {
        var (unmet, emptied) = (FindUnmet(parts), Array.FindAll(parts, IsEmptied));
        InputException.ThrowIfAny([.. unmet, .. unmet is [] && emptied.Length == parts.Length ? emptied[0].Faults : []]);
        parts = [.. parts.Except(emptied)];
        var same = new SameTerms(options.SameTerms);
        var named = parts
            .SelectMany(part => part.Names.Select((name, index) => (Part: part, Index: index, Name: same[name])))
            .ToLookup(each => each.Name, StringComparer.OrdinalIgnoreCase);

        // A file that names no outcome holds the only one that the others name.
        var nameless = named[""].ToList();
        var outcomes = named
            .Where(group => group.Key != "" || named.Count == 1)
            .Select(group =>
                (Name: group.Key, Members: group.Union(nameless).OrderBy(member => Array.IndexOf(parts, member.Part)).ToList())
            )
            .ToList();
        List<Problem> problems =
        [
            .. parts.SelectMany(part => part.Faults.Select(problem => part.Patients is null ? problem.InFile(part.Name) : problem)),
        ];
        if (problems is [])
        {
            problems.AddRange(FindIdle(parts, same, options));
        }

        if (outcomes.Count > 1)
        {
            problems.AddRange(
                nameless.Select(member =>
                    Say(
                        $"{member.Part.Name} names no outcome, and the other files have {Spelling.List(outcomes.Select(outcome => outcome.Name))}. Say which it holds with {Flag.Outcome.Taking("NAME")}, or give it a column outcome."
                    )
                )
            );
        }

        string checksum = Sha256.OfAll(parts.Concat(emptied).Select(part => part.Checksum));
        Notice[] lacking = outcomes is [var (sole, members)]
            ?
            [
                .. parts
                    .Where(part => !members.Exists(member => member.Part == part))
                    .Select(part =>
                        Notice.OfSelection(
                            "file-set-aside",
                            $"{Path.GetFileName(part.Name)} has no outcome '{sole}', and is set aside.",
                            $"If it has it under another name, join the two with {Flag.SameTerm.Taking("'A;B'")}."
                        )
                    ),
            ]
            : [];
        var filtered = emptied.Select(part =>
            Notice.OfSelection(
                "file-set-aside",
                $"{Path.GetFileName(part.Name)} has no comparison where {string.Join(" and ", options.Conditions.Select(condition => condition.InWords))}, and is set aside.",
                "If that holds for all of it, give it those columns."
            )
        );
        var joint = new JoinedTrials(checksum, [.. filtered, .. lacking], options);
        bool isLazy = Array.Exists(parts, part => part.CommonWarnings is not null);
        var made = new LazyList<Outcome>(outcomes.Count, i =>
            joint.Outcome(
                outcomes[i].Name,
                outcomes[i].Members.ConvertAll(member => (member.Part.Name, member.Part.Outcomes[member.Index]))
            )
        );
        return new(string.Join(", ", parts.Select(part => part.Name)), checksum, string.Join("; ", parts.Select(part => part.Layout)))
        {
            Parts = [.. parts, .. emptied],
            Definitions = [.. parts.SelectMany(part => part.Definitions)],
            Faults = problems,
            Names = outcomes.ConvertAll(outcome => outcome.Name),
            Outcomes = isLazy ? made : [.. made],
            CommonWarnings = isLazy ? [.. parts.SelectMany(part => part.CommonWarnings ?? [])] : null,
            Network = outcomes is [var only]
                ? isOneDrug =>
                    joint.Network(
                        only.Members.ConvertAll(member =>
                            (member.Part.Name, Naming(member.Part.Name, () => member.Part.ToNetwork(isOneDrug)))
                        ),
                        isOneDrug
                    )
                : null,
            Columns = [.. parts.SelectMany(part => part.Columns).DistinctBy(column => column.Key)],
            OtherColumns = [.. parts.SelectMany(part => part.OtherColumns).Distinct()],
            Dividers = [.. parts.SelectMany(part => part.Dividers)],
            ArmLabels = [.. parts.SelectMany(part => part.ArmLabels).Distinct()],
            SideNotes = [.. parts.SelectMany(part => part.SideNotes.Select(note => Say($"{part.Name}: {note}")))],
            Remarks =
            [
                .. parts.SelectMany(part => part.Remarks.Select(note => Say($"{part.Name}: {note}"))),
                .. outcomes is [{ Name: not "" } one]
                    ? nameless.Select(member => $"{member.Part.Name} names no outcome, and is taken to hold '{one.Name}'.")
                    : [],
            ],
        };
    }

    private static bool IsEmptied(TrialTable part) => part.Faults is [{ Code: Problem.NothingLeft }];

    // The first column or value of a condition that no file has.
    private static Problem[] FindUnmet(TrialTable[] parts) =>
        [
            .. parts
                .SelectMany(part => part.Filters.SelectMany(filter => filter.Lacks).DistinctBy(lack => lack.Wanted))
                .GroupBy(lack => lack.Wanted, lack => lack.Problem)
                .Where(same => same.Count() == parts.Count(part => part.Records is null))
                .Select(same => same.MaxBy(problem => problem.Text.ToString().Length)!)
                .Take(1),
        ];

    // An option may miss some of the files, but not all.
    private static IEnumerable<Phrase> FindIdle(TrialTable[] parts, SameTerms same, ReadOptions options)
    {
        var tables = parts.Select(part => part.Parsed).OfType<Table>().ToList();
        bool hasRecords = Array.Exists(parts, part => part.Records is not null);
        string[] labels = [.. parts.SelectMany(part => part.ArmLabels).Distinct()],
            names = [.. parts.SelectMany(part => part.Names).Where(name => name != "").Distinct()];

        string[] InCells(IEnumerable<string> given) =>
            [.. given.Where(name => !hasRecords && !tables.Exists(table => SideHeadings.NamesColumns(table.Map.Header, name)))];
        return
        [
            .. FindIdleColumns(parts, options),
            .. options is { Dose: { } doses, HasDosesInNames: false }
            && !hasRecords
            && !IsHeader(parts, doses)
            && !IsHeader(parts, doses + "1")
                ? [Say($"{Flag.Dose.Quoting(doses)}: no file has this header. For doses in the arms' names, give {Flag.Dose.Is("arm")}.")]
                : Array.Empty<Phrase>(),
            .. options.RiskWindow is not null && !Array.Exists(parts, part => part.Patients?.HasDates == true)
                ? [Say($"{Flag.RiskWindow} applies to ADSL with ADAE, and none of the files is one. Remove that setting.")]
                : Array.Empty<Phrase>(),
            .. options.Groups is not null && !Array.Exists(parts, part => part.Patients?.HasDates == true)
                ? [GroupFile.NeedsEvents]
                : Array.Empty<Phrase>(),
            .. options
                .Strata.Where(header => !IsHeader(parts, header))
                .Select(header => Say($"{Flag.Strata.Quoting(header)}: no file has this header.")),
            .. options.Sheet is not null
            && !Array.Exists(parts, part => part.Patients is not null)
            && !tables.Exists(table => table.Sheet.Name is not null)
                ? [Say($"{Flag.Sheet} applies to workbooks, and none of the files is one. Remove that setting.")]
                : Array.Empty<Phrase>(),
            .. new ArmNames(InCells(options.Control), InCells(options.Treatment)).FindProblems(labels),
            .. hasRecords || Array.Exists(parts, part => part.Patients?.HasDates == true) ? [] : same.FindProblems(names),
            .. options
                .Outcomes.Where(name => names.Length < options.Outcomes.Count && Spelling.Find(name, names) is null)
                .Select(name =>
                    Say($"{Flag.Outcome.Quoting(name)}: no file has this outcome. {Subcommand.Check} lists them, without this option.")
                ),
        ];
    }

    private static IEnumerable<Phrase> FindIdleColumns(TrialTable[] parts, ReadOptions options) =>
        options
            .Columns.Where(column => column.Value is not ("none" or ""))
            .Select(column =>
                !IsHeader(parts, column.Value) ? Say($"{Flag.Column.Is($"{column.Key}={column.Value}")}: no file has this header.")
                : Array.Exists(parts, part => Takes(part, column.Key, column.Value)) || PatientHeader.PassedOn.Contains(column.Key) ? null
                : Say(
                    $"{Flag.Column.Is($"{column.Key}={column.Value}")}: the file that has this header has no such role, so the option would change nothing. Remove it, or name a column of the file that has the role."
                )
            )
            .OfType<Phrase>();

    private static bool Takes(TrialTable part, string role, string header) =>
        part.Patients is { } patients
            ? Array.Exists(patients.Headers, own => own[role] is { } column && own.Header.Named(header).Contains(column))
            : part.Parsed?.Map.Header.Named(header) is [_, ..] && !Roles.OfPatient.Contains(role);

    private static bool IsHeader(TrialTable[] parts, string header) =>
        parts
            .SelectMany(part => part.Patients?.Headers.Select(own => own.Header) ?? (part.Parsed is { } table ? [table.Map.Header] : []))
            .Any(own => own.Named(header) is not []);
}
