using HazardMeta.Data;
using HazardMeta.Model;
using HazardMeta.Numerics;
using HazardMeta.Priors;

namespace HazardMeta.Analysis;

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
)
{
    /// <inheritdoc cref="PriorChoice.UsesSet"/>
    public bool UsesPriorSet { get; init; }
}

/// <summary>The data and the settings of one fit, of two treatments or of a network, checked against each other, and the model that follows from them.</summary>
internal sealed class AnalysisPlan
{
    private const int BesideStream = -5;

    private readonly Moderator[] moderators;
    private readonly Moderator[]? centredAs;
    private readonly Notice[] assumed;

    private readonly double? meanOver;

    public AnalysisPlan(TrialSet data, AnalysisSettings settings)
        : this(ComparisonIntake.Of(data, settings)) { }

    public AnalysisPlan(TrialNetwork data, AnalysisSettings settings, string? reference = null)
        : this(NetworkIntake.Of(data, settings, reference)) { }

    /// <param name="intake">The trials and the settings.</param>
    /// <param name="centredAs">The moderators with the centres and scales of a larger set of trials, in place of these trials' own.</param>
    /// <exception cref="InputException">The settings do not suit the data.</exception>
    public AnalysisPlan(Intake intake, Moderator[]? centredAs = null)
    {
        (Intake, this.centredAs) = (intake, centredAs);
        var trials = intake.Trials;
        TrialForms.Check(trials, Settings);
        if (trials.SelectMany(trial => trial.Arms).All(item => item.Arm is { Events: null } and not ContrastArm))
        {
            throw new InputException(
                "y (patients with the event) is only bounded wherever it is given, so there is no count to compare. Give it exactly for at least one trial."
            );
        }

        bool needsTimes = !Settings.EventTimes.IsImmediate;
        (trials, var untimed) = Settings.Anchor == Anchor.Within && needsTimes ? WithinTrials.Timed(trials) : (trials, []);
        assumed =
        [
            .. intake.Warnings.Where(warning => needsTimes || !warning.IsOfTimes),
            .. untimed,
            .. needsTimes ? TimesOnStudy.Warnings(trials) : [],
            .. ObservedTimes.Warnings(intake),
        ];
        (Timing, meanOver) = Timings.Of(Settings, trials, intake.TimeUnit);

        Forms = Array.ConvertAll(trials, trial => trial.Form);
        Arms = new ArmTable(trials.Select(trial => InOrder(trial.Arms)), sorted: Settings.Anchor == Anchor.Within);
        Links = intake.Links;
        moderators = Settings.Covariates.Count + Settings.Subgroups.Count > 0 ? ModeratorColumns.Build(intake.Trials, Settings) : [];
        (moderators, Doses) = DoseRules.At(intake, centredAs ?? moderators);
        Horizons.Check(Settings, Arms, intake.TimeUnit);
        if (
            Settings.Risk == Estimand.Competing
            && !Array.Exists(trials, trial => Array.Exists(trial.Given, item => item.Arm is not { CompetingEvents: null, Times: null }))
        )
        {
            throw new InputException(
                $"{Mention.Risk.Is(Estimand.Competing)} needs the deaths from other causes, and the data give none. Add them as a column competing, or use {Mention.Risk.Is(Estimand.Followed)}."
            );
        }

        Effort.CheckSize(Settings, Columns + moderators.Length);
    }

    public Intake Intake { get; }

    /// <summary>The admitted trials of one comparison.</summary>
    public TrialSet Data => Intake.Comparison ?? throw new InvalidOperationException("A network is not one comparison.");

    /// <inheritdoc cref="Intake.Settings"/>
    public AnalysisSettings Settings => Intake.Settings;

    /// <inheritdoc cref="Intake.Treatments"/>
    public string[] Treatments => Intake.Treatments;

    public bool IsNetwork => Intake.Network is not null;

    public ArmTable Arms { get; }

    public Links Links { get; }

    /// <inheritdoc cref="Intake.Doses"/>
    public DoseRange?[] Doses { get; }

    /// <summary>The treatments that have a curve of doses.</summary>
    public int[] Curved => [.. Enumerable.Range(0, Doses.Length).Where(treatment => Doses[treatment]?.HasCurve == true)];

    /// <inheritdoc cref="ModelSpec.Timing"/>
    public Timing Timing { get; }

    /// <summary>About how many values a draw stores: each trial's effect or, in a network, an effect and a fatal share for each treatment.</summary>
    public int Columns => IsNetwork ? 2 * Treatments.Length : Forms.Length;

    /// <summary>The form in which each trial enters.</summary>
    public Evidence[] Forms { get; }

    /// <summary>Whether a MAP prior must first be derived from the data's historical arms.</summary>
    public bool NeedsHistory => BorrowingRules.UsesMap(Settings) && Settings.MapPrior is null;

    /// <summary>Whether the model takes z from any arm.</summary>
    public bool UsesLeavers => Array.Exists(Arms.All, placed => placed.Arm.Leavers is not null);

    /// <summary>Whether its counts take the timing that the patients' own times show.</summary>
    public bool TakesObservedTimes => Settings.EventTimes is { IsObserved: true, Steps: not [] } && Forms.Any(form => form.IsCounted());

    /// <summary>Whether the timing is unknown, and the arms of some trial may have been at risk for different times. If not, one timing stands for all three.</summary>
    public bool IsMixture => Settings.EventTimes.IsUnknown && !Array.TrueForAll(Arms.Trials, IsTimeless);

    /// <summary>The model of a plan that is within trials, and so takes no history. An unknown timing is a constant hazard here.</summary>
    public PlannedModel Within => field ??= Build(null);

    /// <summary>The within-trial analysis if every event comes before anybody leaves.</summary>
    public AnalysisPlan Immediate => field ??= WithinUnder(EventTimes.Immediate, isOwn: false);

    /// <summary>That at a constant hazard.</summary>
    public AnalysisPlan Constant => field ??= Settings.EventTimes.IsUnknown ? this : WithinUnder(EventTimes.Exponential, isOwn: false);

    /// <summary>That at a hazard that rises in proportion to time.</summary>
    public AnalysisPlan Late => field ??= WithinUnder(EventTimes.Late, isOwn: false);

    /// <summary>Equal for two plans of the same data whose historical fits would be the same, so that they can share one.</summary>
    public string HistoryKey =>
        string.Join(
            '|',
            [
                Settings.BaselinePriors,
                Settings.EventTimes.Plain,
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

        // The history's hazards are means over its own median follow-up, and these are over the trials'.
        map =
            map?.MeanOver is { } over && Timing.Pieces is { } pieces
                ? map with
                {
                    Event = map.Event.Shift(Math.Log(over / pieces.Integral(over))),
                    MeanOver = meanOver,
                }
                : map;
        var priors = new PriorChoice(Settings, Intake.TimeUnit, Timing);
        var effects = priors.Effects(Arms, moderators);
        effects = !IsNetwork
            ? effects
            : effects with
            {
                EffectNames = [.. Treatments.Skip(1).Select(name => $"treatment[{name}]")],
                FatalNames = [.. Treatments.Select(name => $"fatal[{name}]")],
                RecordsTrials = false,
                Emax =
                    Settings.DoseCurve == DoseCurve.Emax && Curved is [_, ..] curved
                        ? new(
                            curved,
                            Array.ConvertAll(curved, treatment => $"{PriorNames.Ed50}[{Treatments[treatment]}]"),
                            priors.Take(PriorNames.Ed50, Prior.LogNormal(0, 1.5))
                        )
                        : null,
            };
        var spec =
            Settings.Anchor == Anchor.Within
                ? WithinTrials.Complete(effects, priors)
                : SharedBaselines.Complete(effects, Settings, map, priors);
        return new(spec, priors.Used, [.. assumed, .. TrialForms.Warnings(spec), .. priors.Warnings], map, priors.DataCentred)
        {
            UsesPriorSet = priors.UsesSet,
        };
    }

    /// <summary>The same trials and priors under the within-trial model.</summary>
    /// <param name="times">When events happen. With a frailty an unknown timing is a constant hazard.</param>
    /// <param name="isOwn">False for a timing that the user did not choose. That takes no frailty, and no prior of the event hazard, which speaks of theirs.</param>
    /// <exception cref="InputException">That model cannot take them.</exception>
    public AnalysisPlan WithinUnder(EventTimes times, bool isOwn = true)
    {
        var settings = SettingsBeside with { EventTimes = times.IsUnknown && Settings.Frailty > 0 ? EventTimes.Exponential : times };
        if (!isOwn)
        {
            var priors = Settings.Priors.Where(prior => prior.Key != PriorNames.Event).ToDictionary();
            settings = settings with { Frailty = 0, KeepsExposure = true, Priors = priors };
        }

        return new(Intake.Under(settings), Settings.Anchor == Anchor.Within ? centredAs : null);
    }

    /// <summary>The settings of a within-trial fit that stands beside this one.</summary>
    public AnalysisSettings SettingsBeside =>
        Settings with
        {
            Anchor = Anchor.Within,
            Borrow = BorrowingKind.None,
            MapPrior = null,
            Horizon = null,
            Risk = null,
            Draws = null,
            Seed = RandomStream.Derive(Settings.Seed, BesideStream),
        };

    private static bool IsTimeless(PlacedArm[] trial) =>
        Array.TrueForAll(trial, placed => placed.Arm is ContrastArm or { Patients: 0 })
        || Array.Exists(trial, placed => placed.Arm is ExposedArm { Patients: 0 })
        || Array.TrueForAll(trial, placed => placed.Arm is CountedArm { Leavers: null } && placed.Arm.FollowUp == trial[0].Arm.FollowUp);

    // Each further arm is set against those before it, which is well determined if they have most of the events.
    private static (int Treatment, ModelArm Arm)[] InOrder((int Treatment, ModelArm Arm)[] arms) =>
        arms.Length == 2 ? arms : [.. arms.OrderByDescending(arm => arm.Arm.KnownEvents)];
}
