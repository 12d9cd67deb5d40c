using HazardMeta.Borrowing;
using HazardMeta.Data;
using HazardMeta.Model;
using HazardMeta.Priors;

namespace HazardMeta.Analysis;

/// <summary>The data and the settings of one fit, checked against each other, and the model that follows from them.</summary>
internal sealed class AnalysisPlan
{
    private readonly PriorChoice priors;
    private readonly ModelSpec effects;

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
        priors = new PriorChoice(Settings, Data.TimeUnit);
        effects = new ModelSpec
        {
            Controls = [.. Data.Trials.Select(trial => Data.InModelTime(trial.Control))],
            Treatments = [.. Data.Trials.Select(trial => Data.InModelTime(trial.Treatment))],
            Anchor = Settings.Anchor.Position(),
            Effect = priors.Take(PriorNames.Effect, DefaultEffectPrior),
            Heterogeneity = Settings.Model == EffectModel.Random ? priors.Take(PriorNames.Heterogeneity, DefaultHeterogeneityPrior) : null,
            Moderators =
                Settings.Covariates.Count + Settings.Subgroups.Count > 0 ? ModeratorColumns.Build(Data.Trials, Settings, priors) : [],
            Shape = Settings.EventTimes.Shape ?? 1,
            ShapePrior = Settings.EventTimes.Shape is null ? priors.Take(PriorNames.Shape, Prior.LogNormal(0, 0.5)) : null,
            Event = null!,
        };
        SamplingPlan.CheckSize(Settings, Data.Trials.Count + effects.Moderators.Length);
    }

    public static Prior DefaultEffectPrior { get; } = Prior.Cauchy(0, 2.5);

    public static Prior DefaultHeterogeneityPrior { get; } = Prior.HalfNormal(0.5);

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

    /// <summary>The single distributions among the priors, after <see cref="BuildModel"/>.</summary>
    public IReadOnlyDictionary<string, Prior> Priors => priors.Used;

    /// <summary>What had to be assumed, after <see cref="BuildModel"/>.</summary>
    public List<Notice> Warnings => priors.Warnings;

    /// <summary>The MAP prior to use, in the model's time: the given one, or that of <paramref name="history"/>.</summary>
    public MapPrior? MapPrior(MapResult? history) =>
        BorrowingRules.UsesMap(Settings) ? (Settings.MapPrior ?? history!.Prior).InYears() : null;

    /// <summary>Completes the model with its baseline priors. Call it once.</summary>
    public ModelSpec BuildModel(MapPrior? map)
    {
        Arm[][] sides = [effects.Controls, effects.Treatments];
        var robust = Settings.Borrow == BorrowingKind.None ? null : new RobustPriors(Settings, map);
        HazardPrior Hazard(string name, Arm[][] trials) =>
            robust?.Hazard(name, trials.SelectMany(arms => arms)) ?? priors.Hazard(name, trials);
        BetaMixture? Fatal(string name, Arm[] arms) =>
            (PriorChoice.UsesFatalShare(arms) ? robust?.Fatal() : null) ?? priors.Fatal(name, arms);

        string[] dropoutNames = [PriorNames.ControlDropout, PriorNames.TreatmentDropout];
        return effects with
        {
            Event = Hazard(
                PriorNames.Event,
                [.. effects.Controls.Zip(effects.Treatments, (control, treatment) => new[] { control, treatment })]
            ),
            Dropout =
            [
                .. DropoutSides(sides, map).Select(side => Hazard(dropoutNames[side], [.. sides[side].Select(arm => new[] { arm })])),
            ],
            Fatal = [Fatal(PriorNames.ControlFatal, effects.Controls), Fatal(PriorNames.TreatmentFatal, effects.Treatments)],
            EventPriorAtTypicalTime = priors.EventMeanIsCrude,
        };
    }

    // The sides that have a drop-out distribution of their own.
    private int[] DropoutSides(Arm[][] sides, MapPrior? map)
    {
        int[] reporting = [.. Enumerable.Range(0, 2).Where(side => sides[side].Any(arm => arm.Leavers is not null))];
        if (reporting is [int only])
        {
            Warnings.Add(
                new(
                    "shared-dropout",
                    $"Only the {(only == 0 ? "control" : "treatment")} arms report early leavers (z), so both sides are taken to share one distribution of drop-out hazards."
                )
            );
        }
        else if (reporting is [] && map?.Dropout is not null)
        {
            Warnings.Add(
                new(
                    "dropout-from-history",
                    "No main trial reports early leavers (z), so their drop-out hazards come from the MAP prior alone, with no vague part: they are assumed to be like the historical ones."
                )
            );
            return [0, 1];
        }
        else if (reporting is [])
        {
            Warnings.Add(
                new(
                    "no-dropout",
                    "No arm reports early leavers (z), so drop-out is taken as zero: the usual complementary log-log model. If the arms left at different rates, the hazard ratio is biased; add z to allow for it."
                )
            );
        }

        return reporting;
    }
}
