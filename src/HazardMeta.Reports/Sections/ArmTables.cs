using HazardMeta.Data;
using HazardMeta.Reports.Documents;
using HazardMeta.Reports.Wording;

namespace HazardMeta.Reports.Sections;

/// <summary>The tables of the arms' figures, as they were read.</summary>
internal static class ArmTables
{
    public static Grid Of(TrialSet data) =>
        Grid.Of(data.Trials)
            .Left("Trial", trial => trial.Name)
            .Counts("Treatment n", trial => trial.Treatment, data.Arms, data.TimeUnit)
            .Counts("Control n", trial => trial.Control, data.Arms, data.TimeUnit)
            .Ratios(trial => trial.Treatment);

    public static Grid Of(TrialNetwork data) =>
        Grid.Of(data.Trials.SelectMany(trial => trial.Arms.Select((arm, i) => (Trial: i == 0 ? trial.Name : "", arm.Treatment, arm.Arm))))
            .Left("Trial", row => row.Trial)
            .Left("Treatment", row => row.Arm.Label(row.Treatment))
            .Counts("n", row => row.Arm, data.Arms, data.TimeUnit)
            .Ratios(row => row.Arm);

    public static Grid History(TrialSet data) =>
        Grid.Of(data.HistoricalArms)
            .Left("Historical arm", each => each.Name)
            .Counts("n", each => each.Arm, data.HistoricalArms.Select(each => each.Arm), data.TimeUnit);

    public static Paragraph Symbols { get; } =
        new(
            "n: patients. y: patients with the event. z: patients who left early, including m. m: patients whose event was fatal. tau: planned follow-up. Any exposure is time at risk summed over the patients. NA: unknown, which is never read as 0."
        );

    private static Grid<T> Ratios<T>(this Grid<T> grid, Func<T, Arm> arm) =>
        grid.Right("Reported log HR (se)", row =>
            arm(row).Ratio is { } ratio ? $"{Words.Number(ratio.Log)} ({Words.Number(ratio.StandardError)})" : null
        );

    /// <summary>Each of these arms' follow-up, as far as it is known. Without a unit, a follow-up of 1 throughout stands for none.</summary>
    public static Func<Arm, double?> FollowUps(IEnumerable<Arm> arms, TimeUnit? unit) =>
        unit is null && arms.All(arm => arm.FollowUp == 1) ? _ => null : arm => arm.HasFollowUp ? arm.FollowUp : null;

    /// <summary>The columns that describe an arm, which is one of these. The first has the header that is given.</summary>
    private static Grid<T> Counts<T>(this Grid<T> grid, string header, Func<T, Arm> arm, IEnumerable<Arm> arms, TimeUnit? unit)
    {
        var followUp = FollowUps(arms, unit);
        static string Time(double? time) => time is { } known ? Words.Number(known) : "NA";
        return grid.Right(header, row => Words.Patients([arm(row)]))
            .Right("y", row => arm(row).EventsAtMost is { } bound ? Invariant($"≤{bound}") : Words.Known(arm(row).Events))
            .Right("z", row => Words.Known(arm(row).Leavers))
            .Right("m", row => Words.Known(arm(row).FatalEvents))
            .Right("Other deaths", row => arm(row).CompetingEvents is { } deaths ? Words.Known(deaths) : null, "NA")
            .Right("tau", row => Time(followUp(arm(row))))
            .Right("Exposure", row => arm(row).Exposure is { } time ? Time(time) : null, "NA")
            .Right("Mean time", row => arm(row).MeanTime is { } time ? Time(time) : null, "NA")
            .Right("Median time", row => arm(row).MedianTime is { } time ? Time(time) : null, "NA");
    }
}
