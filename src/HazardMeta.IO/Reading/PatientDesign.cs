using HazardMeta.Data;
using HazardMeta.IO.Patients;
using HazardMeta.IO.Tables;

namespace HazardMeta.IO.Reading;

/// <summary>
/// What groups of patients are as arms, whatever the outcome: their trials, their doses, what describes them, and which are historical.
/// Thousands of outcomes share one. Immutable.
/// </summary>
internal sealed class PatientDesign
{
    private static readonly string[] Names = ["trial", "arm"];
    private static readonly ArmSlot Slot = new("", "");

    private readonly DoseReader doses;

    // By the group's place; null for one that is set aside.
    private readonly DataRow?[] rows;
    private readonly SetAsideTrial[] setAside;

    /// <param name="groups">The groups.</param>
    /// <param name="data">The files that they are from.</param>
    /// <param name="options">How to read those.</param>
    /// <param name="warnings">What holds for all outcomes.</param>
    public PatientDesign(PatientGroup[] groups, PatientData data, ReadOptions options, Notice[] warnings)
    {
        string[] traits = [.. groups.SelectMany(group => group.Traits.Keys).Except(["", .. Names])];
        var described = Describe(groups, traits);
        var map = Map(new([.. Names.Concat(traits).Select(header => new Heading(header))], described), options);
        var layout = new Layout("", map, [Slot]);
        var numbers = new NumberReader(map, described, [], data.Files[0].Delimiter, options.DecimalMark);
        doses = new(map, numbers, options);
        Source = new(layout, new(layout, numbers), data.Unit, warnings, []);

        Cell Mark(Row row) => row[map["historical"]];
        List<DataRow> all =
        [
            .. groups.Zip(
                described,
                (group, row) => new DataRow(row, group.Trial, "", "", RowSorter.IsHistorical(Mark(row)) == true, null)
            ),
        ];
        var lone = options.ControlsAlone ? [] : FindLone(all);
        setAside = [.. data.SetAside, .. lone.Select(trial => new SetAsideTrial(trial, "all their patients are in one arm"))];
        bool areAllHistory =
            options.ControlsAlone
            && !map.Has("historical")
            && Array.TrueForAll(groups, group => ControlNames.IsHistoricalControl(group.Arm, options));
        rows = [.. all.Select(row => lone.Contains(row.Trial) ? null : row with { Historical = row.Historical || areAllHistory })];
        Problems =
        [
            .. map.Problems,
            .. doses.Problems,
            .. rows.OfType<DataRow>()
                .Where(row => !Mark(row.Row).IsUnknown && RowSorter.IsHistorical(Mark(row.Row)) is null)
                .Select(row => new Problem(RowSorter.NoMark(Mark(row.Row)), new(row.Line) { Trial = row.Trial })),
        ];
    }

    public ArmSource Source { get; }

    /// <summary>What is wrong in every outcome.</summary>
    public Problem[] Problems { get; }

    /// <summary>One outcome's arms, from the figures of each of the groups.</summary>
    public OutcomeRecords Records((PatientGroup Group, Arm Arm)[] arms)
    {
        List<ArmRecord> records = [];
        foreach (var (row, (group, arm)) in rows.Zip(arms))
        {
            if (row is not null)
            {
                var place = new Location(row.Line) { Trial = row.Trial };
                Problem[] problems = [.. arm.FindProblems(trialReportsRatio: false).Select(fault => new Problem(fault.Text, place))];
                records.Add(doses.Read(new(row, group.Arm, null, arm) { Place = place, Problems = problems }, Slot));
            }
        }

        return new("", records, null) { SetAside = setAside };
    }

    // Each group's names, and the cells that all its patients share.
    private static List<Row> Describe(PatientGroup[] groups, string[] traits)
    {
        List<Row> described = [];

        // A line tells an arm from the others, also where they come from several files.
        HashSet<int> lines = [];
        foreach (var group in groups)
        {
            int line = group.Line;
            while (!lines.Add(line))
            {
                line++;
            }

            described.Add(
                new(
                    line,
                    [new(group.Trial), new(group.Arm), .. traits.Select(header => group.Traits.GetValueOrDefault(header, Cell.Empty))]
                )
            );
        }

        return described;
    }

    private static ColumnMap Map(Header header, ReadOptions options)
    {
        var columns = options
            .Columns.Where(column =>
                PatientHeader.PassedOn.Contains(column.Key) && (!options.IsOneOfSeveral || header.Named(column.Value) is not [])
            )
            .Concat([new("trial", "none"), new("year", "none")]);
        var map = new ColumnMap(header, options with { Columns = columns.ToDictionary() });
        foreach (var (column, role) in Names.Index())
        {
            map.Roles[role] = column;
        }

        return map;
    }

    // An uncontrolled study compares nothing, and a stratum may lack an arm by chance. But one arm alone may be history.
    // Where nothing else is left, the comparison says what is wrong.
    private static HashSet<string> FindLone(List<DataRow> rows)
    {
        HashSet<string> lone =
        [
            .. rows.GroupBy(row => row.Trial).Where(trial => trial.ToList() is [{ Historical: false }]).Select(trial => trial.Key),
        ];
        return lone.Count < rows.Count ? lone : [];
    }
}
