using System.Text.RegularExpressions;
using HazardMeta.Analysis;
using HazardMeta.Checks;
using HazardMeta.Data;
using HazardMeta.IO.Patients;
using HazardMeta.IO.Reading;
using HazardMeta.Screening;
using MathNet.Numerics.Distributions;

namespace HazardMeta.IO.Safety;

/// <summary>Makes the rows of the tables of safety from outcomes and their fits.</summary>
internal static partial class SafetyRows
{
    private static readonly string[] Strengths = ["LOW", "MID", "MEDIUM", "HIGH"];

    public static SafetyRow Of(PatientOutcome outcome, ScreenedOutcome screened) =>
        new(outcome.Name, outcome.Class, Arms(outcome.Arms(null), screened.Fit.Data))
        {
            IsHeading = screened.IsWholeClass,
            Fit = screened.Fit,
            Flagged = screened.Flagged,
            AdjustedRiskDifference = screened.AdjustedRiskDifference,
            RateDifference = screened.RateDifference,
        };

    /// <summary>An outcome's row, and then that of each of its levels that has a comparison.</summary>
    public static IEnumerable<SafetyRow> OfLevels(PatientOutcome outcome, SafetyRow whole) =>
        (
            from subgroup in whole.Fit!.PatientSubgroups
            from level in subgroup.Levels
            where level.Fit is not null
            select new SafetyRow(whole.Name, null, Arms(outcome.Arms(new(subgroup.Column, level.Name)), level.Fit!.Data))
            {
                Subgroup = (subgroup.Column, level.Name),
                Fit = level.Fit,
                AdjustedRiskDifference = ClassicalEstimates.AdjustedRiskDifference(level.Fit.Data, level.Fit.Settings.Level),
                RateDifference = ClassicalEstimates.RateDifference(level.Fit.Data, level.Fit.Settings.Level),
            }
        ).Prepend(whole with { Class = null, IsHeading = true });

    /// <summary>Each trial with its own arms and their whole time at risk. The events are the patients with any.</summary>
    public static IEnumerable<SafetyRow> OfTrials(Programme programme, PatientOutcome any, FitResult fit) =>
        from arm in any.Arms(null)
        group arm by arm.Group.Trial into trial
        let compared = fit.Data.Trials.FirstOrDefault(own => own.Name == trial.Key)
        where compared is not null
        let followed = programme.Time.Arms.Values.Where(each => each.Group.Trial == trial.Key).ToList()
        let days = followed.SelectMany(each => each.Cohort.Ends.Values).Order().ToList()
        select new SafetyRow(
            trial.Key,
            null,
            [
                .. trial
                    .Select(arm => new SafetyArm(
                        arm.Group.Arm,
                        !IsTreated(arm.Group, fit.Data),
                        arm.Arm.Patients,
                        arm.Arm.Events!.Value,
                        TimeUnit.Days.InYears() * followed.Single(each => each.Group == arm.Group).Cohort.Ends.Values.Sum()
                    ))
                    .Where(arm => !arm.IsControl || arm.Patients == compared.Control.Patients || ControlNames.SaysControl(arm.Name))
                    .OrderBy(arm => (arm.IsControl, Dose(arm.Name))),
            ]
        )
        {
            Period = Invariant(
                $"{(programme.Time.HasLaterPeriod(trial.Key) ? "The first period" : "The only period")}, a median of {days[days.Count / 2]:N0} days"
            ),
        };

    public static SafetyRow OfExposure(FirstEvents outcome, DrugExposure exposure, double level)
    {
        var (events, years) = exposure.Of(outcome);
        double End(int count, double share) => count == 0 ? 0 : Gamma.InvCDF(count, 1, share) / years;
        return new(outcome.Name, outcome.Class, [new("drug", false, exposure.Patients, events, years)])
        {
            IsHeading = outcome.Name == outcome.Class,
            Rate = new(events / years, End(events, (1 - level) / 2), End(events + 1, (1 + level) / 2)),
        };
    }

    /// <summary>The terms that are wanted, under their classes, with both from the largest figure down. A class without such a term is left out.</summary>
    public static SafetyRow[] ByClass(IEnumerable<SafetyRow> rows, Func<SafetyRow, bool> isWanted, Func<SafetyRow, double> figure) =>
        [
            .. rows.Where(row => row.IsHeading || isWanted(row))
                .GroupBy(row => row.Class)
                .Where(same => same.Any(row => !row.IsHeading))
                .Select(same =>
                    same.OrderByDescending(row => (row.IsHeading, figure(row)))
                        .ThenBy(row => row.Name, StringComparer.OrdinalIgnoreCase)
                        .ToList()
                )
                .OrderByDescending(same => (same[0].IsHeading, figure(same[0])))
                .SelectMany(same => same),
        ];

    private static bool IsTreated(PatientGroup group, TrialSet data) =>
        data.Origin.Treatments.Contains(group.Arm, StringComparer.OrdinalIgnoreCase);

    private static SafetyArm[] Arms((PatientGroup Group, Arm Arm)[] arms, TrialSet data)
    {
        static SafetyArm Sum(string name, bool isControl, IEnumerable<Arm> parts) =>
            new(
                name,
                isControl,
                parts.Sum(arm => arm.Patients),
                parts.Sum(arm => arm.Events!.Value),
                TimeUnit.Days.InYears() * parts.Sum(arm => arm.Exposure!.Value)
            );
        var compared = data.Trials.Select(trial => trial.Name).ToHashSet();
        return
        [
            .. arms.Where(arm => compared.Contains(arm.Group.Trial) && IsTreated(arm.Group, data))
                .GroupBy(arm => arm.Group.Arm, arm => arm.Arm, StringComparer.OrdinalIgnoreCase)
                .OrderBy(same => Dose(same.Key))
                .Select(same => Sum(same.Key, false, same)),
            Sum("control", true, data.Trials.Select(trial => trial.Control)),
        ];
    }

    // Doses go by their last number, or else by their word.
    private static (double, int, string) Dose(string name) =>
        (
            LastNumber().Match(name) is { Success: true } number ? double.Parse(number.ValueSpan, CultureInfo.InvariantCulture) : 0,
            Array.FindIndex(Strengths, word => name.Contains(word, StringComparison.OrdinalIgnoreCase)),
            name
        );

    [GeneratedRegex(@"[0-9]+(?:\.[0-9]+)?", RegexOptions.RightToLeft)]
    private static partial Regex LastNumber();
}
