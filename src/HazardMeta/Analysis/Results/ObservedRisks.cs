using HazardMeta.Data;
using HazardMeta.Model;

namespace HazardMeta.Analysis;

/// <summary>
/// The control risk at a horizon as patients' own times show it: each trial's own, averaged with the trials' sizes
/// over all that still have a tenth of their controls under observation then.
/// </summary>
/// <param name="Mean">That average.</param>
/// <param name="Own">The risk in each of those trials.</param>
/// <param name="Controls">Their control arms.</param>
internal sealed record ObservedRisks(double Mean, double[] Own, ModelArm[] Controls)
{
    /// <summary>Null if no trial reaches the horizon.</summary>
    public static ObservedRisks? Of(ArmTable arms, double horizon, Estimand estimand)
    {
        var reaching = arms
            .Trials.SelectMany(trial =>
                trial
                    .Where(placed => placed.Treatment == 0)
                    .Select(control => (control.Arm, Size: trial.Sum(each => (double)each.Arm.Patients)))
            )
            .Where(control => Reaches(control.Arm, horizon))
            .ToList();
        double[] own = [.. reaching.Select(control => Risk(((PatientArm)control.Arm).Times, horizon * (1 + 1e-7), estimand))];
        return reaching is []
            ? null
            : new(
                reaching.Zip(own, (control, risk) => control.Size * risk).Sum() / reaching.Sum(control => control.Size),
                own,
                [.. reaching.Select(control => control.Arm)]
            );
    }

    /// <summary>Whether an arm has its patients' own times, and a tenth of them are still under observation at a time.</summary>
    public static bool Reaches(ModelArm arm, double time) => arm is PatientArm && arm.Length >= time * (1 - 1e-7);

    private static double Risk(PatientTimes times, double horizon, Estimand estimand) =>
        estimand == Estimand.Followed
            ? (double)times.EventsBy(horizon) / times.Patients
            : times.CumulativeIncidence(allowsForDeaths: estimand == Estimand.Competing).LastOrDefault(step => step.Time <= horizon).Risk;
}
