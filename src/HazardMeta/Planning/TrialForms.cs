using HazardMeta.Analysis;
using HazardMeta.Data;
using HazardMeta.Model;

namespace HazardMeta.Planning;

/// <summary>A trial as the model takes it: in one form, and in the model's time, which is years where the unit is known.</summary>
/// <param name="Name">Its name.</param>
/// <param name="Form">Its form.</param>
/// <param name="Arms">Its arms, each with its treatment's index. Under <see cref="Evidence.Ratio"/> all have a <see cref="ReportedRatio.Separate"/> estimate.</param>
internal sealed record FormedTrial(string Name, Evidence Form, (int Treatment, Arm Arm)[] Arms)
{
    /// <summary>Whether it would have entered in another form but for <see cref="AnalysisSettings.Prefer"/>.</summary>
    public bool IsByPreference { get; init; }
}

/// <summary>Decides in which form each trial enters, and strips its arms of what that form does not use.</summary>
internal static class TrialForms
{
    public static FormedTrial Of(string name, (int Treatment, Arm Arm)[] trial, Evidence prefer, TimeUnit? unit)
    {
        Arm[] arms = Array.ConvertAll(trial, item => item.Arm);
        var form = Choose(arms, prefer);
        double scale = unit?.InYears() ?? 1;
        var ratios = form == Evidence.Ratio ? ReportedRatio.Separate(arms) : null;
        Arm Strip(Arm arm, int index) =>
            form switch
            {
                Evidence.Ratio => new(arm.Patients, null) { Ratio = ratios![index] },
                Evidence.Exposure => new(arm.Patients, arm.Exposure is null ? null : arm.Events) { Exposure = arm.Exposure * scale },
                _ => arm.Patients == 0 ? new(0, null) : arm with { FollowUp = arm.FollowUp * scale, Exposure = null, Ratio = null },
            };
        return new(name, form, [.. trial.Select((item, index) => (item.Treatment, Strip(item.Arm, index)))])
        {
            IsByPreference = form != Choose(arms, Evidence.Counts),
        };
    }

    /// <summary>The time for which an arm's patients were followed, as planned or else on average; null if it is not known.</summary>
    public static double? FollowUp(Arm arm) =>
        arm.Exposure is { } exposure
            ? arm.Patients > 0
                ? exposure / arm.Patients
                : null
            : arm is { Ratio: null, HasFollowUp: true }
                ? arm.FollowUp
                : null;

    /// <exception cref="InputException">A form does not suit the settings.</exception>
    public static void Check(IEnumerable<FormedTrial> trials, AnalysisSettings settings)
    {
        if (
            trials.Where(trial => trial.Form == Evidence.Exposure).Select(trial => trial.Name).ToList() is [_, ..] names
            && (settings.Frailty > 0 || settings.EventTimes.Shape != 1)
        )
        {
            string option = settings.Frailty > 0 ? $"{Mention.Frailty}" : Mention.EventTimes.Is(settings.EventTimes);
            throw new InputException(
                $"{option} cannot be used with exposure, which {Spelling.List(names)} {(names.Count == 1 ? "gives" : "give")}: a total of person-time describes a hazard only if that is constant and the same for all patients. Drop the option, or give n and a follow-up, or leave those trials out with {Mention.Exclude}."
            );
        }
    }

    /// <summary>The problem of each trial that has counts and no follow-up, for a model that compares hazards across trials.</summary>
    public static IEnumerable<string> FindUntimed(IEnumerable<FormedTrial> trials, Origin origin, string otherwise) =>
        trials
            .Where(trial => Array.Exists(trial.Arms, item => !item.Arm.HasFollowUp))
            .Select(trial =>
                $"{origin.Describe(trial.Name)}: tau is unknown, but this model compares hazards across trials and needs it. Fill it in, leave the trial out with {Mention.Exclude}, or {otherwise}."
            );

    public static IEnumerable<Notice> Warnings(ModelSpec spec) =>
        spec.AllArms.Any(arm => arm.Ratio is not null) && (spec.Frailty > 0 || spec.IsWeibull)
            ?
            [
                new(
                    "ratios-as-reported",
                    $"The reported hazard ratios enter as they stand: {(spec.Frailty > 0 ? Mention.Frailty : Mention.EventTimes)} acts only on the trials that give counts."
                ),
            ]
            : [];

    // The form that uses most arms. Among equals, counts need their follow-up to come before exposure.
    private static Evidence Choose(Arm[] arms, Evidence prefer)
    {
        int Usable(Evidence form) =>
            form switch
            {
                Evidence.Ratio => Array.Exists(arms, arm => arm.Ratio is not null) ? arms.Length : -1,
                Evidence.Exposure => arms.Count(arm => arm.Exposure is not null) < Math.Min(2, arms.Length)
                    ? -1
                    : arms.Count(arm => arm is { Exposure: not null, Events: not null }),
                _ => arms.Count(arm => arm.Patients > 0) < Math.Min(2, arms.Length)
                    ? -1
                    : arms.Count(arm => arm is { Patients: > 0, Events: not null }),
            };

        Evidence[] order = Array.TrueForAll(arms, arm => arm.HasFollowUp)
            ? [Evidence.Counts, Evidence.Exposure, Evidence.Ratio]
            : [Evidence.Exposure, Evidence.Counts, Evidence.Ratio];
        return prefer != Evidence.Counts && Usable(prefer) >= Math.Min(2, arms.Length) ? prefer : order.MaxBy(Usable);
    }

    /// <summary>The historical arms, each as a trial of one arm.</summary>
    public static FormedTrial[] OfHistory(TrialSet data, AnalysisSettings settings) =>
        [
            .. data.HistoricalArms.Select(historical =>
                TrialForms.Of(historical.Name, [(0, historical.Arm with { Ratio = null })], settings.Prefer, data.TimeUnit)
            ),
        ];
}
