using HazardMeta.Analysis;
using HazardMeta.Borrowing;
using HazardMeta.Data;
using HazardMeta.Model;
using HazardMeta.Priors;
using HazardMeta.Results;

namespace HazardMeta.Planning;

/// <summary>A model, with what went into it.</summary>
/// <param name="Spec">The model.</param>
/// <param name="Priors">The single distributions among its priors.</param>
/// <param name="Warnings">What had to be assumed.</param>
/// <param name="Map">The MAP prior that it borrows from, in the model's time.</param>
/// <param name="DataCentred">The names of the priors that were centred on the data.</param>
internal sealed record PlannedModel(
    ModelSpec Spec,
    IReadOnlyDictionary<string, Prior> Priors,
    IReadOnlyList<Notice> Warnings,
    MapPrior? Map,
    IReadOnlyList<string> DataCentred
);

/// <summary>The data and the settings of one fit, checked against each other, and the model that follows from them.</summary>
internal sealed class AnalysisPlan
{
    private readonly ArmTable arms;
    private readonly Moderator[] moderators;
    private readonly Notice[] assumed = [];

    /// <exception cref="InputException">The settings are wrong, or do not suit the data.</exception>
    public AnalysisPlan(TrialSet data, AnalysisSettings settings)
    {
        InputException.ThrowIfAny(settings.FindProblems());
        Data = data.Select(settings.Include, settings.Exclude);
        if (Data.Trials.Count == 0)
        {
            throw new InputException(
                $"There is no trial with both a control and a treatment arm to analyse. Check {Mention.Include} and {Mention.Exclude}; for historical arms alone, use {Mention.Map}."
            );
        }

        FormedTrial[] trials =
        [
            .. Data.Trials.Select(trial =>
                TrialForms.Of(trial.Name, [(0, trial.Control), (1, trial.Treatment)], settings.Prefer, Data.TimeUnit)
            ),
        ];
        if (Enumerable.Range(0, 2).Any(side => Array.TrueForAll(trials, trial => trial.Arms[side].Arm is { Events: null, Ratio: null })))
        {
            throw new InputException(
                "y (patients with the event) is unknown in every control arm or in every treatment arm, so there is nothing to compare. Fill in the events, with 0 where there were none."
            );
        }

        // A gap in the user's own table is theirs to fill. A registry has many, and only the within-trial model needs no times.
        bool lacksTimes = Data.Origin.IsRegistry && settings.StatedAnchor is null && TrialForms.FindUntimed(trials, Data.Origin, "").Any();
        Settings = Decide(
            lacksTimes ? settings with { Anchor = Anchor.Within } : settings,
            Data,
            hasBaselines: Array.Exists(trials, trial => trial.Form != Evidence.Ratio)
        );
        BorrowingRules.Check(Data, trials, Settings);
        TrialForms.Check(trials, Settings);
        if (Settings.Anchor == Anchor.Within)
        {
            (Data, trials) = SetAside(Data, trials, noteHistory: settings.Borrow is null);
            (trials, assumed) = WithinTrials.Timed(trials);
            assumed = lacksTimes
                ?
                [
                    .. assumed,
                    new(
                        "within-by-default",
                        $"This is the within-trial model, because the paper's compares hazards across trials and needs every follow-up. To use that one, fill them in: {Mention.Import} writes the table."
                    ),
                ]
                : assumed;
        }
        else
        {
            InputException.ThrowIfAny([
                .. TrialForms.FindUntimed(trials, Data.Origin, $"use {Mention.Anchor.Is("within")}, which needs no follow-up"),
            ]);
        }

        Forms = Array.ConvertAll(trials, trial => trial.Form);
        arms = new ArmTable(trials.Select(trial => trial.Arms), sorted: Settings.Anchor == Anchor.Within);
        moderators = Settings.Covariates.Count + Settings.Subgroups.Count > 0 ? ModeratorColumns.Build(Data.Trials, Settings) : [];
        Horizons.Check(Settings, arms, Data.TimeUnit);
        Effort.CheckSize(Settings, Data.Trials.Count + moderators.Length);
    }

    /// <summary>The data after <see cref="AnalysisSettings.Include"/> and <see cref="AnalysisSettings.Exclude"/>, without the trials that the model cannot use.</summary>
    public TrialSet Data { get; }

    /// <summary>The settings, with the anchor and the kind of borrowing decided.</summary>
    public AnalysisSettings Settings { get; }

    /// <summary>The form in which each trial enters.</summary>
    public Evidence[] Forms { get; }

    /// <summary>Whether a MAP prior must first be derived from the data's historical arms.</summary>
    public bool NeedsHistory => BorrowingRules.UsesMap(Settings) && Settings.MapPrior is null;

    /// <summary>Whether the model takes z from any arm.</summary>
    public bool UsesLeavers => Array.Exists(arms.All, placed => placed.Arm.Leavers is not null);

    /// <summary>Equal for two plans of the same data whose historical fits would be the same, so that they can share one.</summary>
    public string HistoryKey =>
        string.Join(
            '|',
            [
                Settings.BaselinePriors,
                Settings.EventTimes,
                Settings.Frailty,
                Settings.Prefer,
                Settings.Chains,
                Settings.Draws,
                .. Data.HistoricalArms.Select(arm => arm.Name),
                .. PriorNames
                    .All.Where(name => name.Contains('.') && name != PriorNames.HistoryBias)
                    .Select(name => Settings.Priors.GetValueOrDefault(name)),
            ]
        );

    /// <summary>The model. It takes <paramref name="history"/> if it <see cref="NeedsHistory"/>.</summary>
    /// <exception cref="InputException">A prior needs a time unit that the data lack.</exception>
    public PlannedModel Build(MapPrior? history)
    {
        var map = BorrowingRules.UsesMap(Settings) ? (Settings.MapPrior ?? history!).InYears() : null;
        var priors = new PriorChoice(Settings, Data.TimeUnit);
        var effects = priors.Effects(arms, moderators);
        var spec =
            Settings.Anchor == Anchor.Within
                ? WithinTrials.Complete(effects, priors)
                : SharedBaselines.Complete(effects, Settings, map, priors);
        return new(spec, priors.Used, [.. assumed, .. TrialForms.Warnings(spec), .. priors.Warnings], map, priors.DataCentred);
    }

    // Where all trials report only ratios there is no baseline to anchor, and every anchor is the within-trial model.
    private static AnalysisSettings Decide(AnalysisSettings settings, TrialSet data, bool hasBaselines)
    {
        var stated = hasBaselines ? settings.StatedAnchor : Anchor.Within;
        bool hasHistory = settings.MapPrior is not null || (data.HistoricalArms.Count > 0 && stated != Anchor.Within);
        var borrow = settings.Borrow ?? (hasHistory ? BorrowingKind.NonStratified : BorrowingKind.None);
        bool regresses = settings.Covariates.Count + settings.Subgroups.Count > 0;
        return settings with
        {
            Borrow = borrow,
            Anchor = stated ?? (regresses && borrow == BorrowingKind.None ? Anchor.Within : Anchor.Control),
        };
    }

    // What the within-trial model cannot use.
    private static (TrialSet Data, FormedTrial[] Trials) SetAside(TrialSet data, FormedTrial[] formed, bool noteHistory)
    {
        formed = Array.ConvertAll(formed, trial => trial with { Arms = WithinTrials.Usable(trial.Arms) });
        var trials = data.Trials.Index().ToLookup(trial => formed[trial.Index].Arms.Length == 2, trial => trial.Item);
        if (!trials[true].Any())
        {
            throw new InputException(
                $"No trial reports y (patients with the event) in both its arms, so there is no comparison within a trial. Fill in the events, or use {Mention.Anchor.Is("control")}, which also compares across trials."
            );
        }

        List<Notice> warnings = [.. data.Warnings];
        if (trials[false].Any())
        {
            var names = trials[false]
                .Select(trial =>
                    $"{trial.Name} ({(trial.Control.Events is null ? trial.Treatment.Events is null ? "both arms" : "control" : "treatment")})"
                );
            warnings.Add(
                new(
                    "trials-set-aside",
                    $"Set aside, because the within-trial model needs y in both arms and it is unknown in: {Spelling.List(names)}."
                )
            );
        }

        if (noteHistory && data.HistoricalArms.Count > 0)
        {
            warnings.Add(
                new(
                    "history-set-aside",
                    $"The historical arms are set aside, because the within-trial model does not borrow. To borrow from them, use {Mention.Anchor.Is("control")} with trials that give counts or exposure."
                )
            );
        }

        return (data.With(trials[true], warnings), Array.FindAll(formed, trial => trial.Arms.Length == 2));
    }
}
