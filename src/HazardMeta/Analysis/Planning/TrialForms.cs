using HazardMeta.Data;
using HazardMeta.Model;

namespace HazardMeta.Analysis;

/// <summary>A trial as the model takes it: in one form, and in the model's time, which is years where the unit is known.</summary>
/// <param name="Name">Its name.</param>
/// <param name="Form">Its form.</param>
/// <param name="Arms">Its arms, each with its treatment's index. </param>
internal sealed record FormedTrial(string Name, Evidence Form, (int Treatment, ModelArm Arm)[] Arms)
{
    /// <summary>Whether it would have entered in another form but for <see cref="AnalysisSettings.Prefer"/>.</summary>
    public bool IsByPreference { get; init; }

    public IReadOnlyDictionary<string, Characteristic> Characteristics { get; init; } = null!;

    /// <summary>Its arms with all that they report, in the data's time.</summary>
    public (int Treatment, Arm Arm)[] Given { get; init; } = [];
}

/// <summary>Decides in which form each trial enters.</summary>
internal static class TrialForms
{
    // For each form: how many of a trial's arms it would use, and those arms with their times multiplied by a scale.
    private static readonly Dictionary<Evidence, (Func<Arm[], int> Usable, Func<Arm[], double, ModelArm[]> Of)> Kinds = new()
    {
        [Evidence.Counts] = (CountedArm.Usable, CountedArm.Of),
        [Evidence.TimeOnStudy] = (TimedArm.Usable, TimedArm.Of),
        [Evidence.Exposure] = (ExposedArm.Usable, ExposedArm.Of),
        [Evidence.Ratio] = (RatioArm.Usable, (trial, _) => RatioArm.Of(trial)),
        [Evidence.Patients] = (PatientArm.Usable, PatientArm.Of),
    };

    public static FormedTrial Of(string name, (int Treatment, Arm Arm)[] trial, AnalysisSettings settings, TimeUnit? unit)
    {
        Arm[] arms = Array.ConvertAll(trial, item => item.Arm);
        bool isImmediate = settings.EventTimes.IsImmediate;
        var form = Choose(arms, isImmediate && settings.Prefer == Evidence.Exposure ? Evidence.Counts : settings.Prefer, isImmediate);
        var formed = In(form, trial, unit);
        bool isByPreference = form != Choose(arms, Evidence.Counts, isImmediate);
        if (settings.EventTimes is { IsConstant: false, IsUnknown: false } && CanBeCounted(new(name, form, formed)))
        {
            (form, formed) = (Evidence.TimeOnStudy, Array.ConvertAll(formed, item => (item.Treatment, TimedArm.FromExposure(item.Arm))));
        }

        return new(name, form, isImmediate ? Array.ConvertAll(formed, item => (item.Treatment, item.Arm with { Leavers = null })) : formed)
        {
            IsByPreference = isByPreference,
            Given = trial,
        };
    }

    /// <summary>Whether a trial enters by its exposure and has the numbers of patients too, so that it can take any timing.</summary>
    public static bool CanBeCounted(FormedTrial trial) =>
        trial.Form == Evidence.Exposure && Array.TrueForAll(trial.Arms, item => item.Arm.Patients > 0);

    /// <summary>A trial's arms in one form.</summary>
    public static (int Treatment, ModelArm Arm)[] In(Evidence form, (int Treatment, Arm Arm)[] trial, TimeUnit? unit)
    {
        var arms = Kinds[form].Of(Array.ConvertAll(trial, item => item.Arm), unit?.InYears() ?? 1);
        return [.. trial.Zip(arms, (item, arm) => (item.Treatment, item.Arm.Dose is { } dose ? arm with { Dose = dose } : arm))];
    }

    /// <inheritdoc cref="CountedArm.Usable"/>
    public static int Usable(Evidence form, Arm[] arms) => Kinds[form].Usable(arms);

    /// <summary>Whether a trial's counts come without any time.</summary>
    public static bool IsUntimed(FormedTrial trial) => Array.Exists(trial.Arms, item => item.Arm is CountedArm { HasFollowUp: false });

    /// <exception cref="InputException">A form does not suit the settings.</exception>
    public static void Check(IEnumerable<FormedTrial> trials, AnalysisSettings settings)
    {
        if (
            trials.Where(trial => trial.Form == Evidence.Exposure).Select(trial => trial.Name).ToList() is [_, ..] names
            && (settings.Frailty > 0 || settings.EventTimes is { IsConstant: false, IsUnknown: false })
            && !settings.KeepsExposure
        )
        {
            Phrase option = settings.Frailty > 0 ? Say($"{Mention.Frailty}") : Mention.EventTimes.Is(settings.EventTimes);
            throw new InputException(
                $"{option} cannot be used with exposure, which {Spelling.List(names)} {(names.Count == 1 ? "gives" : "give")}: a total of person-time describes a hazard only if that is constant and the same for all patients. Remove that setting, or give n{(settings.Frailty > 0 ? " and a follow-up" : "")}, or leave those trials out with {Mention.Exclude}."
            );
        }

        if (
            settings.Frailty > 0
            && trials.Where(trial => trial.Form == Evidence.TimeOnStudy).Select(trial => trial.Name).ToList() is [_, ..] timed
        )
        {
            throw new InputException(
                $"{Mention.Frailty} cannot be used with a time on study, which {Spelling.List(timed)} {(timed.Count == 1 ? "gives" : "give")}: one such time fixes a drop-out hazard only if that is the same for all patients. Remove that setting, or give drop-outs (z) in place of those times."
            );
        }
    }

    /// <summary>The problem of each trial that has counts and no follow-up, for a model that compares hazards across trials.</summary>
    public static IEnumerable<Phrase> FindUntimed(IEnumerable<FormedTrial> trials, Origin origin, Phrase otherwise) =>
        trials
            .Where(IsUntimed)
            .Select(trial =>
                Say(
                    $"{origin.Describe(trial.Name)}: tau is unknown, but this model compares hazards across trials and needs it. Fill it in, leave the trial out with {Mention.Exclude}, or {otherwise}."
                )
            );

    public static IEnumerable<Notice> Warnings(ModelSpec spec) =>
        spec.AllArms.Any(arm => arm is RatioArm)
        && (spec.Frailty > 0 || spec.Shape != 1 || spec.EstimatesShape || spec.Timing.Pieces is not null)
            ?
            [
                new(
                    "ratios-as-reported",
                    $"The reported hazard ratios enter as they stand: {(spec.Frailty > 0 ? Mention.Frailty : Mention.EventTimes)} acts only on the trials that give counts."
                ),
            ]
            : [];

    // The form that uses most arms. Among equals, counts need their follow-up to come before exposure, unless time plays no part.
    private static Evidence Choose(Arm[] arms, Evidence prefer, bool isImmediate)
    {
        Evidence[] order =
            isImmediate ? [Evidence.Counts, Evidence.Exposure, Evidence.Ratio]
            : Array.TrueForAll(arms, arm => arm.HasFollowUp) ? [Evidence.TimeOnStudy, Evidence.Counts, Evidence.Exposure, Evidence.Ratio]
            : [Evidence.TimeOnStudy, Evidence.Exposure, Evidence.Counts, Evidence.Ratio];
        return prefer != Evidence.Counts && order.Contains(prefer) && Usable(prefer, arms) >= Math.Min(2, arms.Length)
            ? prefer
            : order.Prepend(Evidence.Patients).MaxBy(form => Usable(form, arms));
    }

    /// <summary>The historical arms, each as a trial of one arm.</summary>
    public static FormedTrial[] OfHistory(TrialSet data, AnalysisSettings settings) =>
        [
            .. data.HistoricalArms.Select(historical =>
                TrialForms.Of(historical.Name, [(0, historical.Arm with { Ratio = null })], settings, data.TimeUnit)
            ),
        ];
}
