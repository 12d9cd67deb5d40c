using System.Collections.Concurrent;
using HazardMeta.Data;
using HazardMeta.IO.Patients;
using HazardMeta.IO.Tables;
using HazardMeta.Screening;

namespace HazardMeta.IO.Reading;

/// <summary>Makes the trials of patients' outcomes. Each is a small sheet with one row an arm, and takes the same way as any other table.</summary>
/// <param name="data">What the files hold.</param>
/// <param name="name">Their names.</param>
/// <param name="checksum">Their checksum.</param>
/// <param name="options">How to read them.</param>
/// <param name="warnings">What holds for all outcomes.</param>
internal sealed class PatientOutcomes(PatientData data, string name, string checksum, ReadOptions options, Notice[] warnings)
{
    private static readonly string[] Own = ["trial", "arm", "n", "y", "total exposure"];

    // The first outcome that had these trials.
    private readonly ConcurrentDictionary<string, TrialSet> firstWith = [];

    /// <param name="outcome">The outcome.</param>
    /// <param name="table">Its <see cref="Table"/> of all patients, if that is at hand.</param>
    public Outcome Outcome(PatientOutcome outcome, TrialTable? table = null)
    {
        Division? Divide(string column) =>
            data.Levels!.Of(column) is var (levels, unassigned)
                ? new(
                    [
                        .. levels.Select(level =>
                            (
                                level.Name,
                                (Func<TrialSet?>)(() => Table(outcome, level) is { Faults: [], Outcomes: [var own] } ? own.Data : null)
                            )
                        ),
                    ],
                    unassigned
                )
                : null;
        table ??= Table(outcome, null);
        var read = table.Faults is [] ? table.Outcomes[0] : new Outcome("", null).Failed(table.Faults);
        return read with
        {
            Name = outcome.Name,
            Class = outcome.Class,
            Family = outcome.Family,
            Overlaps = outcome.Overlaps,
            Data = read.Data is { } trials ? Shared(trials, Divide) : null,
        };
    }

    public TrialTable Table(PatientOutcome outcome, Level? level)
    {
        var arms = outcome.Arms(level);

        // An uncontrolled study compares nothing, and a stratum may lack an arm by chance. But one arm alone may be history.
        List<SetAsideTrial> setAside = [.. data.SetAside];
        var lone = arms.CountBy(arm => arm.Group.Trial).Where(trial => trial.Value == 1).Select(trial => trial.Key).ToHashSet();
        lone.ExceptWith(arms.Where(arm => MayBeHistory(arm.Group)).Select(arm => arm.Group.Trial));
        if (lone.Count < arms.Length)
        {
            arms = Array.FindAll(arms, arm => !lone.Contains(arm.Group.Trial));
            setAside.AddRange(lone.Select(trial => new SetAsideTrial(trial, "all their patients are in one arm")));
        }

        string[] traits =
        [
            .. arms.SelectMany(arm => arm.Group.Traits.Keys).Distinct().Where(header => header != "" && !Own.Contains(header)),
        ];
        Heading[] headings = [.. Own.Concat(traits).Select(header => new Heading(header))];

        // A line tells an arm from the others, also where they come from several files.
        List<Row> rows = [];
        var lines = new HashSet<int>();
        foreach (var (group, arm) in arms)
        {
            int line = group.Line;
            for (; !lines.Add(line); line++) { }
            rows.Add(
                new(
                    line,
                    [
                        new(group.Trial),
                        new(group.Arm),
                        Cell.Of(arm.Patients, ""),
                        Cell.Of(arm.Events!.Value, ""),
                        Cell.Of(arm.Exposure!.Value, ""),
                        .. traits.Select(header => group.Traits.GetValueOrDefault(header, Cell.Empty)),
                    ]
                )
                {
                    Patients = arm,
                }
            );
        }

        var header = new Header(headings, rows);
        var own = options with
        {
            Columns = options
                .Columns.Where(column =>
                    PatientHeader.PassedOn.Contains(column.Key) && (!options.IsOneOfSeveral || header.Named(column.Value) is not [])
                )
                .Append(new("year", "none"))
                .ToDictionary(),
            Control =
                options.Control is [] && (options.Strata.Count + options.Where.Count > 0 || level is not null)
                    ? [.. arms.Select(arm => arm.Group.Arm).Distinct().Where(ControlNames.IsUsualControl)]
                    : options.Control,
            TimeUnit = data.Unit,
            Strata = [],
            Where = [],
            Groups = null,
            Outcomes = [],
            AbsentRows = null,
            SameTerms = [],
            RiskWindow = null,
            HiddenRows = null,
            RepeatedFigures = null,
        };
        var map = new ColumnMap(header, own);
        foreach (var (column, role) in Own.Index())
        {
            map.Roles[role.Split(' ')[^1]] = column;
        }

        return SheetTables.Read(
            new Table(new(null, rows, ','), 1, new("", map, [new("", "")]), rows, []) { SetAside = [.. setAside], IsDerived = true },
            name,
            checksum,
            "",
            [],
            own,
            warnings
        );
    }

    // A trial's characteristics and its place hold on to the sheet that they are read from, so thousands of outcomes share one sheet's.
    private TrialSet Shared(TrialSet own, Func<string, Division?> divide)
    {
        var like = data.Programme is null ? own : firstWith.GetOrAdd(string.Join('\n', own.Trials.Select(trial => trial.Name)), own);
        return new(
            own.Trials.Zip(like.Trials, (trial, first) => trial with { Characteristics = first.Characteristics }),
            own.TimeUnit,
            own.HistoricalArms,
            own.Warnings
        )
        {
            InputSha256 = own.InputSha256,
            Origin = like.Origin with { Divide = divide },
        };
    }

    private bool MayBeHistory(PatientGroup group) =>
        options.ControlsAlone
        || group.Traits.Any(trait =>
            (new Heading(trait.Key).Rank("historical") is not null || trait.Key == options.Columns.GetValueOrDefault("historical"))
            && RowSorter.IsHistorical(trait.Value) == true
        );
}
