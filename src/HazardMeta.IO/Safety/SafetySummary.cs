using HazardMeta.Analysis;
using HazardMeta.Data;
using HazardMeta.IO.Patients;
using HazardMeta.IO.Reading;
using HazardMeta.IO.Safety;
using HazardMeta.Numerics;
using HazardMeta.Screening;

namespace HazardMeta.IO;

/// <summary>What a <see cref="SafetySummary"/> lists and flags.</summary>
public sealed record SafetyOptions
{
    /// <summary>The share of some arm's patients that a term must reach to be listed as common.</summary>
    public double AtLeast { get; init; } = 0.02;

    /// <summary>The rate at which each table flags.</summary>
    public double FalseDiscoveryRate { get; init; } = Screen.DefaultRate;

    internal static double CheckShare(double share) =>
        share is >= 0 and < 1 ? share : throw new InputException(Invariant($"{share} is no share of patients. Write it as in 2% or 0.02."));
}

/// <summary>The standard tables of safety from ADSL and ADAE. Each row is one outcome of a <see cref="Screen"/>, and so is compared within trials.</summary>
public sealed class SafetySummary
{
    private readonly List<(FirstEvents Events, PatientOutcome Outcome, SafetyRow Row)> rows;

    private SafetySummary(
        PatientSource source,
        SafetyOutcomes outcomes,
        Screen screen,
        SafetyOptions options,
        AnalysisSettings settings,
        CancellationToken cancellation
    )
    {
        (Screen, Options, Omissions) = (screen, options, outcomes.Omissions);
        var screened = screen.Outcomes.ToDictionary(outcome => (outcome.Family, outcome.Name));
        var fitted = outcomes.All.FindAll(each => screened.ContainsKey((each.Outcome.Family, each.Outcome.Name)));
        SafetyRow Row(PatientOutcome outcome) => SafetyRows.Of(outcome, screened[(outcome.Family, outcome.Name)]);
        rows =
        [
            .. Work.Map(
                fitted.Count,
                settings.Threads,
                i => (fitted[i].Events, fitted[i].Outcome, Row(fitted[i].Outcome)),
                null,
                cancellation
            ),
        ];
        var programme = source.Programme!;
        var overview = rows.FindAll(each => each.Outcome.Family == programme.Any.Family);
        var flagged = rows.Where(each => each.Row.Flagged)
            .OrderBy(each => each.Outcome.Family, StringComparer.Ordinal)
            .DistinctBy(each =>
                each.Events.Members.Count > 0 ? (TermGroups.Stem(each.Events), each.Events.Onsets.Count) : (object)each.Events
            )
            .Select(each => each with { Row = each.Row with { Name = InFull(each.Outcome, outcomes) } })
            .OrderByDescending(each => Difference(each.Row))
            .ToList();
        Flagged = flagged.ConvertAll(each => each.Row);
        var divided = overview.Concat(flagged).DistinctBy(each => each.Events).Where(each => each.Row.Fit!.Divided is not null).ToList();
        Work.For(divided.Count, settings.Threads, i => divided[i].Row.Fit!.Divided!.Get(cancellation), cancellation);
        SafetyTable?[] tables =
        [
            new("trials", [.. SafetyRows.OfTrials(programme, overview[0].Outcome, Overall)]),
            new("overview", overview.ConvertAll(each => each.Row)),
            .. outcomes.OfKinds.Select(kind => new SafetyTable(kind.Key, SafetyRows.ByClass(OfFamily(kind.Key), _ => true, Difference))
            {
                Notes = kind.Value,
            }),
            new("common", SafetyRows.ByClass(OfFamily(null), IsCommon, Difference)),
            programme.Groups is [] ? null : new("groups", [.. Groups(programme)]),
            divided is [] ? null : new("subgroups", [.. divided.SelectMany(each => SafetyRows.OfLevels(each.Outcome, each.Row))]),
            AllExposure(source, overview.Select(each => each.Events)),
        ];
        Warnings = [.. Overall.Warnings, .. UnusedSettings.Warnings(Unused(settings))];
        Tables = [.. tables.OfType<SafetyTable>()];
    }

    /// <summary>The tables that the data allow.</summary>
    public IReadOnlyList<SafetyTable> Tables { get; }

    /// <summary>The flagged harms of all tables, from the largest risk difference down. A name ends in its kind, as in <c>Pneumonia, serious</c>. A broad group is left out beside a narrow one with the same events.</summary>
    public IReadOnlyList<SafetyRow> Flagged { get; }

    /// <summary>Why a table or a row is absent.</summary>
    public IReadOnlyList<string> Omissions { get; }

    /// <summary>The fits behind all rows, listed or not. The terms of each table are one <see cref="Outcome.Family"/>.</summary>
    public Screen Screen { get; }

    /// <summary>What was listed and flagged.</summary>
    public SafetyOptions Options { get; }

    /// <summary>The fit of any event, whose trials and settings are those of all.</summary>
    internal FitResult Overall => rows[0].Row.Fit!;

    /// <summary>What holds for all rows.</summary>
    public IReadOnlyList<Notice> Warnings { get; }

    /// <summary>Fits every outcome of every table.</summary>
    /// <param name="table">ADSL with ADAE, as <see cref="TrialTable.Open"/> gives them, with any conditions and groups.</param>
    /// <param name="settings">The choices for each fit, with any subgroups of patients; null for the defaults.</param>
    /// <param name="options">What to list and to flag; null for the defaults.</param>
    /// <param name="progress">Receives the share of the outcomes that is done.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <exception cref="InputException">The data are not ADSL with ADAE, or they or the settings have problems.</exception>
    public static SafetySummary Run(
        TrialTable table,
        AnalysisSettings? settings = null,
        SafetyOptions? options = null,
        IProgress<double>? progress = null,
        CancellationToken cancellation = default
    )
    {
        (settings, options) = (settings ?? new(), options ?? new());
        Screen.CheckRate(options.FalseDiscoveryRate);
        SafetyOptions.CheckShare(options.AtLeast);
        var source = Check(table, settings);
        var outcomes = new SafetyOutcomes(source.Programme!);
        var read = new LazyList<Outcome>(outcomes.All.Count, i => source.Reader.Study(outcomes.All[i].Outcome).Outcome);
        var screen = Screen.Run(read, settings, ScreenDetail.RatiosAlone, progress, cancellation).FlagAt(options.FalseDiscoveryRate);
        return new(source, outcomes, screen, options, settings, cancellation);
    }

    /// <exception cref="InputException">The data or the settings do not suit it.</exception>
    internal static PatientSource Check(TrialTable table, AnalysisSettings settings)
    {
        if (table.Patients is not { HasDates: true } source)
        {
            throw new InputException(
                $"A summary of safety needs ADSL with ADAE, and no other data. Name those files or their folder; for counts, use {Subcommand.Screen}."
            );
        }

        InputException.ThrowIfAny(table.AllFaults());
        var any = source.Reader.Study(source.Programme!.Outcome(source.Programme.Any)).Outcome;
        InputException.ThrowIfAny(any.Faults);
        InputException.ThrowIfAny([
            .. new AnalysisPlan(any.Data!, settings).Settings.Subgroups.Select(column =>
                Say(
                    $"{Mention.Subgroups} {column}: it describes whole trials, and these tables divide patients. Use {Subcommand.Fit}, or take one level with {Flag.Where}."
                )
            ),
        ]);
        return source;
    }

    /// <summary>The settings that had no part in it.</summary>
    internal IEnumerable<Unused> Unused(AnalysisSettings given)
    {
        const string Reason = "these tables give the shares and the rates that were seen, and no more";
        Unused[] own = [.. UnusedSettings.OfRisks(given, Reason), new(Mention.Margins, given.Margins is [], Reason)];
        return own.UnionBy(UnusedSettings.Of(given, [Overall.Fitted]), unused => unused.Setting);
    }

    private static double Difference(SafetyRow row) => row.AdjustedRiskDifference!.Median;

    private static string InFull(PatientOutcome outcome, SafetyOutcomes all) =>
        outcome.Family is not { } family || !all.OfKinds.ContainsKey(family) ? outcome.Name
        : family == EventKinds.Withdrawn.Keyword() ? $"{outcome.Name}, drug withdrawn"
        : $"{outcome.Name}, {family}";

    private bool IsCommon(SafetyRow row) => row.Arms.Any(arm => arm.Events > 0 && (double)arm.Events / arm.Patients >= Options.AtLeast);

    private IEnumerable<SafetyRow> OfFamily(string? family) => rows.Where(each => each.Outcome.Family == family).Select(each => each.Row);

    // Under a broad group stand only the terms that its narrow one lacks.
    private IEnumerable<SafetyRow> Groups(Programme programme)
    {
        var byEvents = rows.ToDictionary(each => each.Events, each => each.Row);
        var scopes = programme
            .Groups.Where(byEvents.ContainsKey)
            .OrderBy(group => group.Members.Count)
            .ThenBy(group => group.Family, StringComparer.Ordinal)
            .GroupBy(group => TermGroups.Stem(group), StringComparer.OrdinalIgnoreCase)
            .OrderByDescending(same => same.Max(group => Difference(byEvents[group])));
        foreach (var same in scopes)
        {
            HashSet<string> shown = [];
            foreach (var group in same)
            {
                yield return byEvents[group] with
                {
                    Class = group.Name,
                    IsHeading = true,
                };
                var terms = group
                    .Members.Keys.Where(shown.Add)
                    .Select(key => programme.Terms.GetValueOrDefault(key))
                    .OfType<FirstEvents>()
                    .Where(byEvents.ContainsKey);
                foreach (
                    var term in terms
                        .Select(term => byEvents[term])
                        .OrderByDescending(Difference)
                        .ThenBy(row => row.Name, StringComparer.OrdinalIgnoreCase)
                )
                {
                    yield return term with
                    {
                        Class = group.Name,
                        IsHeading = false,
                    };
                }
            }
        }
    }

    private SafetyTable AllExposure(PatientSource source, IEnumerable<FirstEvents> overview)
    {
        var (programme, reading, settings) = (source.Programme!, source.Reading, Overall.Settings);
        var treated = Overall.Data.Origin.Treatments;
        bool IsDrug(string name) =>
            Spelling.Find(name, reading.Treatment.Count > 0 ? reading.Treatment : treated) is not null
            || (
                reading.Treatment is []
                && !ControlNames.SaysControl(name)
                && Spelling.Find(name, reading.Control) is null
                && !DrugNames.AreDifferent([.. treated, name])
            );
        var isDrug = programme
            .Subjects.Treatments.Where(name => name != "")
            .ToDictionary(name => name, IsDrug, StringComparer.OrdinalIgnoreCase);
        var exposure = new DrugExposure(
            programme,
            group =>
                Spelling.Find(group.Trial, settings.Exclude) is null
                && (settings.Include is [] || Spelling.Find(group.Trial, settings.Include) is not null),
            name => isDrug.TryGetValue(name, out bool known) ? known : IsDrug(name)
        );
        SafetyRow Row(FirstEvents events) => SafetyRows.OfExposure(events, exposure, settings.Level);
        string[] others = [.. isDrug.Where(each => !each.Value).Select(each => each.Key)];
        return new(
            "all-exposure",
            [.. overview.Select(Row), .. SafetyRows.ByClass(programme.Terms.Values.Select(Row), IsCommon, row => row.Rate!.Median)]
        )
        {
            Notes =
            [
                $"It counts the time under {Spelling.List(exposure.Treatments)}{(others is [] ? "" : $", and not that under {Spelling.List(others)}")}.",
            ],
        };
    }
}
