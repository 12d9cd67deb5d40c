using HazardMeta.Data;
using HazardMeta.Model;
using HazardMeta.Model.Kernels;
using HazardMeta.Priors;

namespace HazardMeta.Analysis;

/// <summary>Chooses each prior of one fit from the settings, the prior set and the data, and keeps a record of what it chose.</summary>
internal sealed class PriorChoice(AnalysisSettings settings, TimeUnit? unit, Timing timing)
{
    private const int InformingTrials = 4;

    public static Prior DefaultEffect { get; } = Prior.Cauchy(0, 2.5);

    public static Prior DefaultHeterogeneity { get; } = Prior.HalfNormal(0.5);

    /// <summary>The priors that the fit uses, in the order chosen.</summary>
    public OrderedDictionary<string, Prior> Used { get; } = [];

    public List<Notice> Warnings { get; } = [];

    /// <summary>Whether any prior came from the set of baseline priors.</summary>
    public bool UsesSet { get; private set; }

    /// <summary>The names of the priors that were centred on the data's own crude rates.</summary>
    public List<string> DataCentred { get; } = [];

    public static string Describe(string hazard) =>
        hazard switch
        {
            PriorNames.Event => "event hazard",
            PriorNames.ControlDropout => "control drop-out hazard",
            PriorNames.TreatmentDropout => "treatment drop-out hazard",
            PriorNames.ControlFatal => "control fatal share",
            _ => "treatment fatal share",
        };

    /// <summary>log((Σ count + ½)/Σ n·R(τ)) over the arms that report the count.</summary>
    public static double LogCrudeRate(string hazard, IEnumerable<ModelArm> arms, Timing timing)
    {
        var reporting = arms.Where(arm => Count(hazard, arm) is not null).ToList();

        return Math.Log(
            (reporting.Sum(arm => (double)Count(hazard, arm)!) + 0.5)
                / reporting.Sum(arm => arm.CrudeTime(hazard == PriorNames.Event ? timing : new()))
        );
    }

    public Prior Take(string name, Prior fallback) => Used[name] = settings.Priors.GetValueOrDefault(name, fallback);

    /// <summary>The part of a model that is the same under every anchor: its effects and its event times. It still lacks its baselines.</summary>
    public ModelSpec Effects(ArmTable arms, Moderator[] moderators) =>
        new()
        {
            Arms = arms,
            Effect = Take(PriorNames.Effect, DefaultEffect),
            Heterogeneity = settings.Model == EffectModel.Random ? Take(PriorNames.Heterogeneity, DefaultHeterogeneity) : null,
            Moderators = Array.ConvertAll(moderators, column =>
                column with
                {
                    Prior = Take(column.Level is null ? PriorNames.Coefficient : PriorNames.Subgroup, column.Prior),
                }
            ),
            Timing = timing,
            ShapePrior = settings.EventTimes.Shape is null ? Take(PriorNames.Shape, Prior.LogNormal(0, 0.5)) : null,

            Event = null!,
        };

    /// <summary>The prior of a hazard's mean and sd. <paramref name="trials"/> holds, for each trial, the arms that have this hazard.</summary>
    public ExchangeablePrior Hazard(string hazard, IReadOnlyList<ModelArm[]> trials)
    {
        string meanName = PriorNames.Mean(hazard),
            sdName = PriorNames.Sd(hazard);
        bool ownMean = settings.Priors.ContainsKey(meanName);
        if (timing.IsImmediate && !ownMean && settings.BaselinePriors == BaselinePriors.Diabetes)
        {
            throw new InputException(
                $"{Mention.BaselinePriors.Is(BaselinePriors.Diabetes)} is for a hazard per year, and under {Mention.EventTimes.Is(EventTimes.Immediate)} time plays no part. Remove one of the two."
            );
        }

        if (ownMean || settings.BaselinePriors == BaselinePriors.Diabetes)
        {
            RequireUnit(ownMean ? $"The prior of {meanName} is" : "The diabetes priors are");
        }

        UsesSet |= !(ownMean && settings.Priors.ContainsKey(sdName));
        var (mean, sd) = (Prior.Normal(0, 100), Prior.HalfNormal(100));

        int informing = trials.Count(arms => arms.Any(arm => Informs(hazard, arm)));
        bool sparse = settings.BaselinePriors == BaselinePriors.Auto && informing < InformingTrials;
        if (sparse || settings.BaselinePriors == BaselinePriors.Diabetes)
        {
            mean = sparse
                ? AroundCrude(meanName, hazard, trials.SelectMany(arms => arms))
                : Prior.Normal(hazard == PriorNames.Event ? -4.27 : Math.Log(0.22), HazardPrior.WeakScale);
            sd = Prior.HalfNormal(HazardPrior.WeakScale);
        }

        if (sparse && !(ownMean && settings.Priors.ContainsKey(sdName)))
        {
            bool mayBeDeaths = hazard != PriorNames.Event && trials.Any(arms => arms.Any(MayAllBeDeaths));
            Warnings.Add(
                new(
                    "weak-baseline-prior",
                    Invariant(
                        $"Fewer than four trials (here {informing}) inform the {Describe(hazard)}, by a count of more than none and fewer than all of an arm's patients{(mayBeDeaths ? " (and above y where m is unknown, as the drop-outs could else all be deaths)" : "")}; that is too few for vague priors. Unless you set them, {meanName} is normal around the log of the crude rate with sd log 10, and {sdName} is half-normal(log 10)."
                    )
                )
                {
                    Figures = [("trials", informing)],
                }
            );
        }

        return new ExchangeablePrior(hazard, [new IndependentHyperprior(Take(meanName, mean), Take(sdName, sd))]);
    }

    /// <summary>The prior of each trial's or arm's own log hazard: the user's, or else a wide normal around the crude rate.</summary>
    public IndependentPrior Independent(string hazard, ModelArm[] arms)
    {
        if (settings.Priors.ContainsKey(hazard))
        {
            RequireUnit($"The prior of {hazard} is");
        }

        return new(hazard, Take(hazard, AroundCrude(hazard, hazard, arms)));
    }

    /// <summary>The prior of a side's fatal share; null if that side's likelihood does not depend on it.</summary>
    public BetaMixture? Fatal(string name, ModelArm[] arms) =>
        UsesFatalShare(arms) ? BetaMixture.Of(Take(name, Prior.Beta(0.5, 0.5))) : null;

    public static bool UsesFatalShare(ModelArm[] arms) => arms.Any(arm => arm.FatalEvents is not null || !ArmLikelihood.IsConjugate(arm));

    /// <summary>Whether an arm bounds a hazard from both sides. A count of none or of all does not, nor do leavers who could all be deaths.</summary>
    public static bool Informs(string hazard, ModelArm arm) =>
        hazard == PriorNames.Event
            ? arm.Events > 0 && (arm is ExposedArm || arm.Events < arm.Patients)
            : arm.DropOuts > 0 && arm.Leavers < arm.Patients && !MayAllBeDeaths(arm);

    private static bool MayAllBeDeaths(ModelArm arm) => arm is { FatalEvents: null, Leavers: > 0 } && arm.Leavers <= arm.Events;

    private static int? Count(string hazard, ModelArm arm) => hazard == PriorNames.Event ? arm.Events : arm.DropOuts;

    private Prior AroundCrude(string name, string hazard, IEnumerable<ModelArm> arms)
    {
        if (!settings.Priors.ContainsKey(name))
        {
            DataCentred.Add(name);
        }

        return Prior.Normal(LogCrudeRate(hazard, arms, timing), HazardPrior.WeakScale);
    }

    private void RequireUnit(string subject)
    {
        if (unit is null && !timing.IsImmediate)
        {
            throw new InputException(
                $"{subject} on the log hazard per year, but the unit of follow-up is not known. Give it with {Mention.TimeUnit} days, weeks, months or years; the data need a follow-up column."
            );
        }
    }
}
