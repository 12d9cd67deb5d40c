using HazardMeta.Borrowing;
using HazardMeta.Data;
using HazardMeta.Model;
using HazardMeta.Priors;

namespace HazardMeta.Analysis;

/// <summary>A model, with what went into it.</summary>
/// <param name="Spec">The model.</param>
/// <param name="Priors">The single distributions among its priors.</param>
/// <param name="Warnings">What had to be assumed.</param>
/// <param name="Map">The MAP prior that it borrows from, in the model's time.</param>
internal sealed record PlannedModel(
    ModelSpec Spec,
    IReadOnlyDictionary<string, Prior> Priors,
    IReadOnlyList<Notice> Warnings,
    MapPrior? Map
);

/// <summary>The data and the settings of one fit, checked against each other, and the model that follows from them.</summary>
internal sealed class AnalysisPlan
{
    private readonly ArmTable arms;
    private readonly Moderator[] moderators;

    /// <exception cref="InputException">The settings are wrong, or do not suit the data.</exception>
    public AnalysisPlan(TrialSet data, AnalysisSettings settings)
    {
        InputException.ThrowIfAny(settings.FindProblems());
        Data = data.Select(settings.Include, settings.Exclude);
        Settings = settings with
        {
            Borrow = settings.Borrow
                ?? (Data.HistoricalArms.Count > 0 || settings.MapPrior is not null ? BorrowingKind.NonStratified : BorrowingKind.None),
        };
        if (Data.Trials.Count == 0)
        {
            throw new InputException(
                "There is no trial with both a control and a treatment arm to analyse. Check --include and --exclude; for historical arms alone, use `hazmeta map`."
            );
        }

        if (Data.Trials.All(trial => trial.Control.Events is null) || Data.Trials.All(trial => trial.Treatment.Events is null))
        {
            throw new InputException(
                "y (patients with the event) is unknown in every control arm or in every treatment arm, so there is nothing to compare. Fill in the events, with 0 where there were none."
            );
        }

        BorrowingRules.Check(Data, Settings);
        arms = new ArmTable(
            Data.Trials.Select(trial => new[] { (0, Data.InModelTime(trial.Control)), (1, Data.InModelTime(trial.Treatment)) })
        );
        moderators = Settings.Covariates.Count + Settings.Subgroups.Count > 0 ? ModeratorColumns.Build(Data.Trials, Settings) : [];
        SamplingPlan.CheckSize(Settings, Data.Trials.Count + moderators.Length);
    }

    /// <summary>The data after <see cref="AnalysisSettings.Include"/> and <see cref="AnalysisSettings.Exclude"/>.</summary>
    public TrialSet Data { get; }

    /// <summary>The settings, with the kind of borrowing decided.</summary>
    public AnalysisSettings Settings { get; }

    /// <summary>Whether a MAP prior must first be derived from the data's historical arms.</summary>
    public bool NeedsHistory => BorrowingRules.UsesMap(Settings) && Settings.MapPrior is null;

    /// <summary>Equal for two plans of the same data whose historical fits would be the same, so that they can share one.</summary>
    public string HistoryKey =>
        string.Join(
            '|',
            [
                Settings.BaselinePriors,
                Settings.EventTimes,
                Settings.Chains,
                Settings.Draws,
                .. Data.HistoricalArms.Select(arm => arm.Name),
                .. PriorNames.All.Where(name => name.Contains('.')).Select(name => Settings.Priors.GetValueOrDefault(name)),
            ]
        );

    /// <summary>The model. It takes <paramref name="history"/> if it <see cref="NeedsHistory"/>.</summary>
    /// <exception cref="InputException">A prior needs a time unit that the data lack.</exception>
    public PlannedModel Build(MapResult? history)
    {
        var map = BorrowingRules.UsesMap(Settings) ? (Settings.MapPrior ?? history!.Prior).InYears() : null;
        var priors = new PriorChoice(Settings, Data.TimeUnit);
        var spec = SharedBaselines.Complete(priors.Effects(arms, moderators), Settings, map, priors);
        return new(spec, priors.Used, priors.Warnings, map);
    }
}
