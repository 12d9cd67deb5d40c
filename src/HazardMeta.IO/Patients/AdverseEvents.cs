using HazardMeta.Data;
using HazardMeta.IO.Reading;
using HazardMeta.IO.Tables;

namespace HazardMeta.IO.Patients;

/// <summary>Reads ADAE against ADSL: each patient's first event of every preferred term, of every organ class and group, and of any kind.</summary>
internal sealed class AdverseEvents
{
    private const string Overall = "Overall";

    private readonly SameTerms same;
    private readonly TermGroups groups;
    private readonly Dictionary<string, FirstEvents> terms = [];
    private readonly Dictionary<string, FirstEvents> classes = [];
    private readonly FirstEvents any = new("Any event") { Family = Overall, Overlaps = true };
    private readonly Dictionary<string, EventKinds> told = new(StringComparer.OrdinalIgnoreCase);
    private readonly Dictionary<EventKinds, int> telling = [];
    private readonly TermSpellings spellings = new();
    private readonly int[] fates = new int[Enum.GetValues<RowFate>().Length];
    private readonly List<(PatientFile File, int Line)> unmatched = [];
    private readonly List<(PatientFile File, int Line)> uncoded = [];

    private AdverseEvents(SameTerms same, GroupFile? file) => (this.same, groups) = (same, new(file?.Members ?? [], same));

    /// <param name="files">All files of ADSL and of ADAE.</param>
    /// <param name="options">How to read them.</param>
    public static PatientData Read(PatientFile[] files, ReadOptions options)
    {
        var data = new PatientData(files, "ADSL with ADAE") { Unit = TimeUnit.Days };
        var adsl = Array.FindAll(files, file => file.Header.Kind == PatientRows.Adsl);
        var adae = Array.FindAll(files, file => file.Header.Kind == PatientRows.Adae);
        if (adae is [])
        {
            files[0]
                .Fault(
                    "this is ADSL, which has the patients but not their events. Give ADAE beside it, or the folder that holds both.",
                    null
                );
        }
        else if (adsl is [])
        {
            files[0]
                .Fault(
                    "this is ADAE, which lacks the patients without an event. Give ADSL beside it, or the folder that holds both.",
                    null
                );
        }

        if (options is { TimeUnit: not (null or TimeUnit.Days), IsOneOfSeveral: false })
        {
            files[0].Fault(Say($"{Flag.TimeUnit} does not apply: these times are counted in days, from dates. Remove that setting."), null);
        }

        bool HasProblems() => Array.Exists(files, file => file.Problems.Any());
        if (HasProblems())
        {
            return data;
        }

        var subjects = new Subjects(files, options);
        var rows = Array.ConvertAll(adae, file => new EventRows(file, subjects));
        double longestGap = rows.SelectMany(each => each.Gaps).DefaultIfEmpty(double.PositiveInfinity).Max();
        var all = rows.SelectMany(each => Enumerable.Range(0, each.File.Table.Count).Select(row => (Rows: each, Row: row))).ToList();
        var events = PatientFilters.OfEvents(
            all.ConvertAll(each => new FileRow(each.Rows.File, each.Row)),
            i => all[i].Rows.SubjectOf(all[i].Row),
            files,
            options
        );
        data = data with { Filters = [subjects.Chosen, events] };
        if (HasProblems() || subjects.Chosen.Problems.Count + events.Problems.Count > 0)
        {
            return data;
        }

        // Each stage waits for the one before, since a fault in a date would give false ones after it.
        var time = new TimeAtRisk(subjects, options.RiskWindow, longestGap);
        var grouped = options.Groups is null ? null : GroupFile.Read(options.Groups, options.HeldGroups);
        return HasProblems()
            ? data
            : new AdverseEvents(new(options.SameTerms), grouped).Read(
                data with
                {
                    GroupsChecksum = grouped?.Checksum,
                },
                subjects,
                time,
                rows,
                events,
                options
            );
    }

    private PatientData Read(PatientData data, Subjects subjects, TimeAtRisk time, EventRows[] adae, RowFilter events, ReadOptions options)
    {
        foreach (var (place, rows) in adae.Index())
        {
            int before = adae.Take(place).Sum(earlier => earlier.File.Table.Count);
            Collect(
                rows,
                subjects,
                time,
                row => events[before + row] && (rows.SubjectOf(row) is not { } subject || subjects.Chosen[subject])
            );
        }

        var first = adae[0].File;
        string[] written = [.. adae.SelectMany(rows => rows.File.Values("outcome"))];
        foreach (var problem in options.IsOneOfSeveral ? [] : same.FindProblems(written))
        {
            first.Fault(problem, null);
        }

        var heard = adae.SelectMany(rows => rows.Patients).Select(subject => subjects.Groups[subject.Group].Study);
        string[] silent = [.. subjects.Compared.Except(heard, StringComparer.OrdinalIgnoreCase)];
        if (any.Onsets is [] && options.Conditions is [_, ..] conditions)
        {
            events.Problems.Add(
                new(
                    $"{Phrase.Join(" ", conditions.Select(each => each.Option))}: no treatment-emergent event in the time at risk is left. Widen the conditions."
                )
                {
                    Code = Problem.NothingLeft,
                }
            );
        }
        else if (any.Onsets is [])
        {
            first.Fault(
                $"every row of ADAE is set aside, so there is no event to analyse: {Counts(SetAside)}. Check its identifiers, flags and dates against ADSL.",
                null
            );
        }
        else if (silent is not [] && options.AbsentRows is null)
        {
            first.Fault(
                Say(
                    $"ADAE has no row for any patient of {Spelling.List(silent)}. If a file is missing, add it. "
                        + $"If nobody there had any event, give {Flag.AbsentRows.Is("zero")}; to leave such a study out, {Flag.AbsentRows.Is("unknown")}."
                ),
                null
            );
        }

        string[] unknown = options.AbsentRows == AbsentRows.Unknown ? silent : [];
        PatientOutcome Outcome(FirstEvents own) =>
            new(own.Name, own.Class, level => [.. own.Arms(subjects, time, level).Where(arm => !unknown.Contains(arm.Group.Study))])
            {
                IsEmpty = own.Onsets is [] && own.Family != Overall,
                Family = own.Family,
                Overlaps = own.Overlaps,
                Definition = own.Family is null or Overall ? null : groups.Define(own),
            };
        var named = classes
            .Concat(terms.Where(term => !classes.ContainsKey(term.Key)))
            .OrderBy(each => each.Value.Name, StringComparer.OrdinalIgnoreCase)
            .ToDictionary();
        FirstEvents[] overall = Array.TrueForAll(adae, rows => rows.File.Header["serious"] is not null)
            ? [any, any.Only(EventKinds.Serious, "Any serious event", Overall)]
            : [any];
        string definition = string.Join(' ', [time.Definition, .. Methods()]);
        List<Notice> warnings = [.. Warnings(), .. spellings.Notices(terms.Keys)];
        if (options is { AbsentRows: not null, IsOneOfSeveral: false } && silent is [])
        {
            warnings.Add(new("setting-unused", $"{Flag.AbsentRows} changed nothing: ADAE has rows of every study."));
        }

        return data with
        {
            Outcomes = [.. overall.Concat(named.Values).Concat(groups.All).Select(Outcome)],
            Programme = new(subjects, time, any, named, [.. groups.All], Outcome) { Told = told, Telling = telling },
            Levels = new(
                () =>
                    [
                        .. subjects
                            .Chosen.Kept.Select(i => (subjects.Rows[i], Group: subjects.Groups[subjects.All[i].Group]))
                            .Where(each => subjects.Compared.Contains(each.Group.Study))
                            .Select(each => (each.Item1, each.Group.Trial)),
                    ],
                data.Files,
                options
            ),
            Definitions = [definition],
            Notes =
            [
                definition,
                subjects.Note,
                .. time.Notes,
                .. groups.Note,
                .. Sentence("Other rows of ADAE that are not counted", [RowFate.NotEmergent, RowFate.Untreated]),
            ],
            Warnings = warnings,
            SetAside = Array.ConvertAll(unknown, study => new SetAsideTrial(study, "ADAE has no row of them")),
        };
    }

    private static RowFate[] SetAside => [RowFate.Unmatched, RowFate.Untreated, RowFate.NotEmergent, RowFate.Later];

    private void Collect(EventRows rows, Subjects subjects, TimeAtRisk time, Func<int, bool> isChosen)
    {
        var file = rows.File;
        var (kinds, saysFatal) = (new KindReader(file), file.Flags("fatal"));
        var endedFatal = file.Read("result", cell => cell.Text.Equals("FATAL", StringComparison.OrdinalIgnoreCase), false);
        Func<int, (string Key, string Name)> Names(string role, Func<string, string> rename) =>
            file.Read(
                role,
                cell => cell.IsUnknown || cell.Fault is not null ? ("", "") : (TermSpellings.Key(rename(cell.Text)), rename(cell.Text)),
                ("", "")
            );
        var (organ, term) = (Names("class", name => name), Names("outcome", name => same[name]));
        var groupsOf = groups.In(file);
        for (int row = 0; row < file.Table.Count; row++)
        {
            var (fate, subject, day) = rows.Judge(row, time);
            if (!isChosen(row))
            {
                Find(classes, organ(row), organ(row).Key);
                Find(terms, term(row), organ(row).Key);
                continue;
            }

            fates[(int)fate]++;
            if (fate == RowFate.Unmatched)
            {
                unmatched.Add((file, file.Table.Lines[row]));
            }

            if (fate >= RowFate.NotEmergent && fate != RowFate.Later)
            {
                continue;
            }

            var (has, tells) = kinds.Of(row);
            var onset = new Onset(subject, day, saysFatal(row) || endedFatal(row), has);
            foreach (
                var outcome in (ReadOnlySpan<FirstEvents?>)
                    [any, Find(classes, organ(row), organ(row).Key), Find(terms, term(row), organ(row).Key)]
            )
            {
                (fate == RowFate.Later ? outcome?.Later : outcome?.Onsets)?.Add(onset);
            }

            if (fate == RowFate.Later)
            {
                continue;
            }

            string study = subjects.Groups[subjects.All[subject].Group].Study;
            (told[study], telling[tells]) = (told.GetValueOrDefault(study) | tells, telling.GetValueOrDefault(tells) + 1);
            foreach (var group in groupsOf(row, term(row).Key))
            {
                group.Onsets.Add(onset);
                group.Members.TryAdd(term(row).Key, term(row).Name);
            }

            if (term(row).Key == "" || (organ(row).Key == "" && file.Header["class"] is not null))
            {
                uncoded.Add((file, file.Table.Lines[row]));
            }
        }
    }

    // The outcome of a name, which is made when it is first met; null for no name.
    private FirstEvents? Find(Dictionary<string, FirstEvents> outcomes, (string Key, string Name) name, string organ)
    {
        if (name.Key == "")
        {
            return null;
        }

        if (!outcomes.TryGetValue(name.Key, out var own))
        {
            outcomes[name.Key] = own = new(name.Name);
        }

        if (outcomes == terms && spellings.Add(name.Key, name.Name) && TermSpellings.IsNewer(name.Name, own.Name))
        {
            own.Name = name.Name;
        }

        own.Class ??= classes.GetValueOrDefault(organ)?.Name;
        return own;
    }

    private IEnumerable<string> Methods() =>
        [
            "The first treatment-emergent event in that time counted"
                + (fates[(int)RowFate.Later] is > 0 and var later ? $"; {PatientData.Count(later, "such event")} came later." : "."),
            .. Sentence("Put on their earliest possible day from day 1", [RowFate.Undated, RowFate.PartlyDated, RowFate.BeforeFirstDose]),
        ];

    private string[] Sentence(string start, RowFate[] kinds) => Counts(kinds) is [_, ..] counts ? [$"{start}: {counts}."] : [];

    private string Counts(RowFate[] kinds) =>
        string.Join(
            "; ",
            kinds.Where(kind => fates[(int)kind] > 0).Select(kind => $"{PatientData.Count(fates[(int)kind], "event")} {Describe(kind)}")
        );

    private static string Describe(RowFate fate) =>
        fate switch
        {
            RowFate.Undated => "without a date",
            RowFate.PartlyDated => "with a partial date",
            RowFate.BeforeFirstDose => "dated before the first dose",
            RowFate.NotEmergent => "not flagged as treatment-emergent",
            RowFate.Later => "after the time at risk",
            RowFate.Untreated => "of patients outside the safety set",
            _ => "of no patient in ADSL",
        };

    private IEnumerable<Notice> Warnings()
    {
        static string Place(List<(PatientFile File, int Line)> rows) =>
            $"{Path.GetFileName(rows[0].File.Name)}, {Location.Listed(rows.Where(row => row.File == rows[0].File).Select(row => row.Line))}";
        if (unmatched is not [])
        {
            yield return new(
                "event-rows-set-aside",
                $"ADAE has {Counts([RowFate.Unmatched])} ({Place(unmatched)}). The result is of the patients in ADSL alone.",
                "If it should have more, add them."
            );
        }

        if (uncoded is not [])
        {
            yield return new(
                "events-uncoded",
                $"ADAE has {PatientData.Count(uncoded.Count, "event")} without a preferred term or a class ({Place(uncoded)}). Such an event counts only in the wider outcomes."
            );
        }
    }
}
