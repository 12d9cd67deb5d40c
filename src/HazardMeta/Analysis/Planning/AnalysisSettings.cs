using System.Collections.ObjectModel;
using HazardMeta.Data;
using HazardMeta.Priors;

namespace HazardMeta.Analysis;

/// <summary>Everything that can be chosen about an analysis. The defaults are those of the command line.</summary>
public sealed record AnalysisSettings
{
    internal const int DefaultDraws = 5000;

    /// <summary>Random effects or a common effect. Once set, it is obeyed. Left alone it reads random, but one trial alone then gets the common effect.</summary>
    public EffectModel Model
    {
        get => StatedModel ?? EffectModel.Random;
        init => StatedModel = value;
    }

    /// <summary>
    /// Whose event hazard is exchangeable across trials. Any anchor but <see cref="Anchor.Within"/> is the paper's model. Left alone it is
    /// <see cref="Anchor.Within"/>, or <see cref="Anchor.Control"/> beside a setting that only the paper's model can use, such as borrowing.
    /// </summary>
    public Anchor Anchor
    {
        get => StatedAnchor ?? (AsksForPaper ? Anchor.Control : Anchor.Within);
        init => StatedAnchor = value;
    }

    /// <summary>Priors that replace the defaults, by the names in <see cref="PriorNames.All"/>. Hazards are per year.</summary>
    public IReadOnlyDictionary<string, Prior> Priors { get; init; } = ReadOnlyDictionary<string, Prior>.Empty;

    /// <summary>The default priors of the baseline hazards.</summary>
    public BaselinePriors BaselinePriors
    {
        get => StatedBaselinePriors ?? BaselinePriors.Auto;
        init => StatedBaselinePriors = value;
    }

    /// <summary>How to borrow. Null is non-stratified where the paper's model has historical arms or a <see cref="MapPrior"/>, and else none.</summary>
    public BorrowingKind? Borrow { get; init; }

    /// <summary>The prior weight of the MAP prior against its vague companion, from 0 to 1.</summary>
    public double MapWeight
    {
        get => StatedMapWeight ?? 0.5;
        init => StatedMapWeight = value;
    }

    /// <summary>A prior derived earlier, to use in place of the data's historical arms.</summary>
    public MapPrior? MapPrior { get; init; }

    /// <summary>Numeric <see cref="Trial.Characteristics"/> on which the log hazard ratio depends linearly.</summary>
    public IReadOnlyList<string> Covariates { get; init; } = [];

    /// <summary><see cref="Trial.Characteristics"/> whose values are subgroups of trials.</summary>
    public IReadOnlyList<string> Subgroups { get; init; } = [];

    /// <summary>The curve on which a treatment's doses lie, where the arms of a network have an <see cref="Arm.Dose"/>.</summary>
    public DoseCurve DoseCurve { get; init; }

    /// <summary>
    /// Where a network's ratios are wanted: at <c>COLUMN=VALUE</c> of a covariate or subgroup, in place of the trials' mean;
    /// and at a further <c>DOSE</c> of every curve, or <c>TREATMENT=DOSE</c> of one.
    /// </summary>
    public IReadOnlyList<string> At { get; init; } = [];

    /// <summary>The only trials to analyse; empty for all.</summary>
    public IReadOnlyList<string> Include { get; init; } = [];

    /// <summary>Trials to leave out.</summary>
    public IReadOnlyList<string> Exclude { get; init; } = [];

    /// <summary>The form to use where a trial has several. Counts come first only with their follow-up.</summary>
    public Evidence Prefer { get; init; }

    /// <summary>
    /// When events happen. Once set, it is obeyed. Left alone it is <see cref="EventTimes.Unknown"/>, or <see cref="EventTimes.Exponential"/>
    /// in the paper's model and with a frailty. But counts then take <see cref="EventTimes.Observed"/> beside patients' own times with 40 events.
    /// </summary>
    public EventTimes EventTimes
    {
        get => StatedEventTimes ?? (Anchor == Anchor.Within && Frailty == 0 ? EventTimes.Unknown : EventTimes.Exponential);
        init => StatedEventTimes = value;
    }

    /// <summary>The variance (θ) of a gamma frailty that makes patients who are prone to the event prone to leave. It is an assumption; 0 is independence.</summary>
    public double Frailty { get; init; }

    /// <summary>The question that absolute risks answer. Null allows for other deaths where the data give them or patients' own times, and is else as the controls were followed.</summary>
    public Estimand? Risk { get; init; }

    /// <summary>The control risk over the <see cref="Horizon"/>, for absolute effects. Null takes it from the control arms.</summary>
    public double? BaselineRisk { get; init; }

    /// <summary>The time over which absolute effects are given. Null is the median follow-up.</summary>
    public Duration? Horizon { get; init; }

    /// <summary>Hazard ratios for which the probability of exceeding them is wanted.</summary>
    public IReadOnlyList<double> Margins { get; init; } = [];

    /// <summary>The number of Markov chains.</summary>
    public int Chains { get; init; } = 4;

    /// <summary>The kept draws of each chain. Null is 5,000, or just enough where many fits are run. More are drawn if the checks ask for it.</summary>
    public int? Draws { get; init; }

    /// <summary>The seed of all random numbers.</summary>
    public long Seed { get; init; } = 1;

    /// <summary>The most threads to use. It never changes a result.</summary>
    public int Threads { get; init; } = Environment.ProcessorCount;

    /// <summary>Whether <see cref="FitResult.GetDraws"/> is to have each trial's own effect, which with thousands of trials is most of the memory. It never changes a result.</summary>
    public bool KeepsTrialDraws { get; init; } = true;

    /// <summary>The probability of the equal-tailed intervals.</summary>
    public double Level { get; init; } = 0.95;

    /// <summary>Whether a trial that gives only its exposure may enter under any event times, at a constant hazard of its own. It may where the user did not state them.</summary>
    internal bool KeepsExposure { get; init; }

    /// <summary>The anchor, if it was set.</summary>
    internal Anchor? StatedAnchor { get; init; }

    /// <summary>The event times, if they were set.</summary>
    internal EventTimes? StatedEventTimes { get; init; }

    internal EffectModel? StatedModel { get; init; }

    internal BaselinePriors? StatedBaselinePriors { get; init; }

    internal double? StatedMapWeight { get; init; }

    // Whether anything is set that only the paper's model can use.
    private bool AsksForPaper =>
        Borrow is not (null or BorrowingKind.None)
        || MapPrior is not null
        || StatedMapWeight is not null
        || StatedBaselinePriors is not null
        || Priors.Keys.Any(PriorNames.IsOfPaper);

    /// <summary>These settings with one prior replaced.</summary>
    public AnalysisSettings WithPrior(string name, Prior prior) =>
        this with
        {
            Priors = new Dictionary<string, Prior>(Priors) { [name] = prior },
        };

    /// <summary>Says what is wrong with the settings, whatever the data. Valid settings give nothing.</summary>
    internal List<Problem> FindProblems()
    {
        var problems = new List<Problem>();
        void Require(bool holds, Phrase problem)
        {
            if (!holds)
            {
                problems.Add(problem);
            }
        }

        foreach (var (name, prior) in Priors)
        {
            if (PriorNames.FindProblem(name, prior) is { } problem)
            {
                problems.Add(problem);
            }
        }

        Require(MapWeight is >= 0 and <= 1, Say($"{Mention.MapWeight} is {MapWeight}. Give a weight from 0 to 1, such as 0.5."));
        Require(Level is > 0 and < 1, Say($"{Mention.Level} is {Level}. Give a probability between 0 and 1, such as 0.95."));
        Require(Chains is >= 1 and <= 256, Say($"{Mention.Chains} is {Chains}. Give 1 to 256 chains."));
        Require(Draws is null or >= 10, Say($"{Mention.Draws} is {Draws}. Give at least 10 draws a chain; the default is {DefaultDraws}."));
        Require(Threads >= 1, Say($"{Mention.Threads} is {Threads}. Give at least 1."));
        Require(EventTimes.Shape is null or (>= 0.1 and <= 10), Say($"{Mention.EventTimes} is {EventTimes}. Give a shape from 0.1 to 10."));
        Require(
            Frailty is 0 or (>= 1e-4 and <= 10),
            Say($"{Mention.Frailty} is {Frailty}. Give 0 for none, or a variance from 0.0001 to 10, such as 0.5.")
        );
        Require(
            Anchor == Anchor.Within || !EventTimes.IsUnknown,
            Say(
                $"{Mention.EventTimes.Is(EventTimes.Unknown)} is for the within-trial model. The paper's model shares hazards between trials, and needs one timing: give {Mention.EventTimes.Is(EventTimes.Exponential)}, or {Mention.Anchor.Is(Anchor.Within)}."
            )
        );
        Require(
            Frailty == 0 || EventTimes.IsConstant,
            Say(
                $"{Mention.Frailty} needs constant hazards, and {Mention.EventTimes} is {EventTimes}. {(EventTimes.IsObserved || EventTimes.IsUnknown ? Say($"Give {Mention.EventTimes.Is(EventTimes.Exponential)} with it") : "Try one of them at a time")}."
            )
        );
        Require(
            BaselineRisk is null or (> 0 and < 1),
            Say($"{Mention.BaselineRisk} is {BaselineRisk}. Give a share between 0 and 1, such as 0.02 for 20 in 1,000.")
        );
        Require(
            Horizon is null or { Length: >= 1e-9 and <= 1e9 },
            Say($"{Mention.Horizon} is {Horizon}. Give a positive time, such as '2 years'.")
        );
        foreach (double margin in Margins)
        {
            Require(
                margin > 0 && double.IsFinite(margin),
                Say($"{Mention.Margins} is {margin}. Give a hazard ratio above 0, such as 1.3.")
            );
        }

        return problems;
    }

    /// <summary>The same for the paper's model under an anchor. An unknown timing becomes that model's own.</summary>
    internal AnalysisSettings OfPaper(Anchor anchor) =>
        this with
        {
            Anchor = anchor,
            StatedEventTimes = StatedEventTimes?.IsUnknown == true ? null : StatedEventTimes,
        };

    /// <summary>The same with the common effect, if there is one trial and nothing asks for heterogeneity.</summary>
    internal AnalysisSettings ForTrials(int trials) =>
        this with
        {
            Model =
                StatedModel
                ?? (
                    trials == 1 && Anchor == Anchor.Within && !Priors.ContainsKey(PriorNames.Heterogeneity)
                        ? EffectModel.Common
                        : EffectModel.Random
                ),
        };
}
