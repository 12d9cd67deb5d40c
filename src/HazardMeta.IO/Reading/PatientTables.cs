using HazardMeta.Data;
using HazardMeta.IO.Patients;
using HazardMeta.IO.Tables;
using HazardMeta.Screening;

namespace HazardMeta.IO.Reading;

/// <summary>Files of patients as a table.</summary>
internal static class PatientTables
{
    /// <param name="files">One file of times, or all files of ADSL and ADAE.</param>
    /// <param name="options">How to read them.</param>
    public static TrialTable Read(PatientFile[] files, ReadOptions options)
    {
        bool isAdam = files[0].Header.Kind is PatientRows.Adsl or PatientRows.Adae;
        var data = isAdam ? AdverseEvents.Read(files, options) : TimeRows.Read(files[0], options);
        string[] checksums =
        [
            .. files.Select(file => file.Checksum),
            .. data.GroupsChecksum is { } ofGroups ? [ofGroups] : Array.Empty<string>(),
        ];
        string name = string.Join(", ", files.Select(file => file.Name)),
            checksum = checksums.Distinct().Count() == 1 ? checksums[0] : Sha256.OfAll(checksums);
        List<Problem> problems =
        [
            .. files.SelectMany(file => file.Problems),
            .. data.Filters.SelectMany(filter => filter.Problems),
            .. options.IsOneOfSeveral ? [] : Refusals(options, isAdam),
        ];
        var outcomes = problems is [] ? Pick(data.Outcomes, options, problems) : [];
        string[] chosen =
        [
            .. data.Filters.SelectMany(filter => filter.Definition),
            .. outcomes is [{ Definition: { } own }] ? [own] : Array.Empty<string>(),
        ];
        Notice[] warnings = [.. data.Filters.SelectMany(filter => filter.Warnings), .. data.Warnings, .. Strata(files, options)];
        var reader = new PatientOutcomes(data, checksum, options, warnings);
        var studies = new LazyList<PatientStudy>(outcomes.Count, i => reader.Study(outcomes[i]));
        var first = studies.Count > 0 ? studies[0] : null;
        var made = new LazyList<Outcome>(outcomes.Count, i => studies[i].Outcome);
        var header = files[0].Header;
        return new(name, checksum, $"{string.Join(" and ", files.Select(file => file.Format).Distinct())}, {data.Description}")
        {
            Patients = new(data.Unit, outcomes, isAdam, [.. files.Select(file => file.Header)])
            {
                Reading = options,
                Reader = reader,
                Programme = data.Programme,
                Levels = data.Levels,
                ChosenBy = [.. options.Conditions.Select(each => each.Column).Where(header => !PatientFilters.IsOfEvents(header, files))],
            },
            Filters = data.Filters,
            Definitions = [.. chosen, .. data.Definitions],
            Faults = [.. problems, .. first?.Faults ?? []],
            TimeUnit = data.Unit,
            Names = [.. outcomes.Select(outcome => outcome.Name)],
            Outcomes =
                first?.Faults is not [] ? []
                : isAdam ? made
                : [.. made],
            CommonWarnings = isAdam ? [.. first?.Outcome.Data?.Warnings ?? warnings] : null,
            Network = studies.Count == 1 ? first!.Network : null,
            ArmLabels = isAdam ? first?.ArmLabels ?? [] : [.. studies.SelectMany(study => study.ArmLabels).Distinct()],
            Columns =
            [
                .. files
                    .SelectMany(file =>
                        file.Header.Roles.Keys.Where(role => role[^1] != AdamVariable.Fallback)
                            .Select(role => KeyValuePair.Create(role, file.Header.Of(role)))
                    )
                    .DistinctBy(role => role.Key),
            ],
            OtherColumns =
                header.Kind != PatientRows.Times
                    ? []
                    :
                    [
                        .. header
                            .Header.Columns.Where(column => !header.Roles.ContainsValue(column))
                            .Select(column => header.Header.Headings[column].Text)
                            .Where(text => text != ""),
                    ],
            Dividers = [.. options.Strata],
            SideNotes = first?.SideNotes ?? [],
            Remarks = [.. files.SelectMany(file => file.Notes).Distinct(), .. chosen, .. data.Notes, .. first?.SideNotes ?? []],
        };
    }

    private static IEnumerable<Phrase> Refusals(ReadOptions options, bool isAdam) =>
        new (string Option, bool IsIdle)[]
        {
            ("absent-rows", options.AbsentRows is not null && !isAdam),
            ("repeated-figures", options.RepeatedFigures is not null),
            ("same-term", options.SameTerms is not [] && !isAdam),
            ("risk-window", options.RiskWindow is not null && !isAdam),
        }
            .Where(each => each.IsIdle)
            .Select(each =>
                Say(
                    $"{new Flag(each.Option)} does not apply to {(isAdam ? "ADSL with ADAE" : "a table of patients' times")}. Remove that setting."
                )
            )
            .Concat(options.Groups is not null && !isAdam ? [GroupFile.NeedsEvents] : []);

    private static List<PatientOutcome> Pick(IReadOnlyList<PatientOutcome> all, ReadOptions options, List<Problem> problems)
    {
        var same = new SameTerms(options.SameTerms);
        string[] names = [.. all.Select(outcome => outcome.Name)];
        string? Find(string name) =>
            Spelling.Find(name, names) ?? Array.Find(names, other => TermSpellings.Key(other) == TermSpellings.Key(name));
        var found = options.Outcomes.Select(wanted => (Wanted: wanted, Name: Find(same[wanted]))).ToList();
        problems.AddRange(
            found
                .Where(each => each.Name is null && !options.IsOneOfSeveral)
                .Select(each =>
                    Say(
                        $"{Flag.Outcome.Quoting(each.Wanted)}: {(names is [""] ? Say($"the table has one outcome. Remove that setting, or name the column of outcomes with {Flag.Column.Is("outcome=HEADER")}.") : $"there is no such outcome.{Spelling.Suggest(each.Wanted, names)}")}"
                    )
                )
        );
        return
        [
            .. all.Where(outcome =>
                (found is [] && !outcome.IsEmpty) || outcome.Name == "" || found.Exists(each => each.Name == outcome.Name)
            ),
        ];
    }

    private static IEnumerable<Notice> Strata(PatientFile[] files, ReadOptions options) =>
        options
            .Strata.Where(header =>
                Array.Exists(files, file => file.Header.Kind != PatientRows.Adae && file.Header.Header.Named(header) is [_])
            )
            .ToList()
            is [_, ..] headers
            ?
            [
                Notice.OfSelection(
                    "strata",
                    $"The patients under each value of {Spelling.List(headers)} are analysed as a trial of their own."
                ) with
                {
                    Columns = [.. headers],
                },
            ]
            : [];
}

/// <summary>What a table keeps of files of patients.</summary>
/// <param name="Unit">The unit of their times.</param>
/// <param name="Outcomes">The wanted outcomes.</param>
/// <param name="HasDates">Whether they are ADSL with ADAE.</param>
/// <param name="Headers">The files' headers.</param>
internal sealed record PatientSource(TimeUnit? Unit, IReadOnlyList<PatientOutcome> Outcomes, bool HasDates, PatientHeader[] Headers)
{
    public required ReadOptions Reading { get; init; }

    /// <summary>Makes the trials of an outcome.</summary>
    public required PatientOutcomes Reader { get; init; }

    /// <inheritdoc cref="PatientData.Programme"/>
    public required Programme? Programme { get; init; }

    /// <inheritdoc cref="PatientData.Levels"/>
    public required PatientLevels? Levels { get; init; }

    /// <summary>The columns by which the patients were chosen.</summary>
    public string[] ChosenBy { get; init; } = [];
}
