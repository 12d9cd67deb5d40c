using HazardMeta.Data;
using HazardMeta.Numerics;
using HazardMeta.Priors;

namespace HazardMeta.Model;

/// <summary>A model with nothing left to decide: its data, in the model's time, and every prior.</summary>
internal sealed record ModelSpec
{
    /// <summary>Treatment 0 is the control. In the paper's model it is each trial's first arm, and a historical trial's only one.</summary>
    public required ArmTable Arms { get; init; }

    /// <summary>The likelihood of all that the trials report.</summary>
    public Form[] Forms
    {
        get => field ?? Arms.Forms;
        init;
    }

    /// <summary>c in log λ_ij = β_i + (j − c) φ_i.</summary>
    public double Anchor { get; init; }

    /// <summary>Null in a fit of historical arms.</summary>
    public Prior? Effect { get; init; }

    /// <summary>The names of the effects among the draws: one for each treatment but the control.</summary>
    public string[] EffectNames { get; init; } = [PriorNames.Effect];

    /// <summary>The names of the treatments' fatal shares.</summary>
    public string[] FatalNames { get; init; } = [PriorNames.ControlFatal, PriorNames.TreatmentFatal];

    /// <summary>Whether the draws keep each trial's own effect, where that differs from φ.</summary>
    public bool RecordsTrials { get; init; } = true;

    /// <summary>Whether the event sites follow the drop-out hazards,  even where the counts do not call for that. It changes the coordinates, and not the model.</summary>
    public bool FollowsDropout { get; init; }

    /// <summary>Null for a common effect.</summary>
    public Prior? Heterogeneity { get; init; }

    /// <summary>An <see cref="IndependentPrior"/> makes this the within-trial model.</summary>
    public required HazardPrior Event { get; init; }

    /// <summary>None for μ = 0; one that serves all arms; or the control's and the treatment's.</summary>
    public HazardPrior[] Dropout { get; init; } = [];

    /// <summary>The prior of each treatment's fatal share q; null where the data say nothing of it and do not depend on it.</summary>
    public BetaMixture?[] Fatal { get; init; } = [null, null];

    public Moderator[] Moderators { get; init; } = [];

    /// <summary>The comparison whose direct evidence may differ from the rest; null for a consistent network.</summary>
    public Inconsistency? Split { get; init; }

    /// <summary>The Weibull shape where it is fixed; 1 is the exponential.</summary>
    public double Shape { get; init; } = 1;

    /// <summary>The variance θ of the frailty that a patient's two hazards share; 0 for none.</summary>
    public double Frailty { get; init; }

    /// <summary>Not null where the shape is estimated.</summary>
    public Prior? ShapePrior { get; init; }

    /// <summary>With an estimated shape: whether the prior of ν1 speaks of the typical follow-up instead of time 1.</summary>
    public bool EventPriorAtTypicalTime { get; init; }

    public int Trials => Arms.Trials.Length;

    /// <summary>The vectors that the trials fill.</summary>
    public int Vectors => Simd.VectorsFor(Trials);

    public bool IsWeibull => Shape != 1 || ShapePrior is not null;

    /// <summary>The mean log follow-up.</summary>
    public double TypicalLogTime => Arms.All.Average(placed => Math.Log(placed.Arm.FollowUp));

    public IEnumerable<Arm> AllArms => Arms.All.Select(placed => placed.Arm);

    public bool IsWithin => Event is IndependentPrior;

    /// <summary>An arm's time at risk, were it not for the events: its exposure, or else n τ p/b, where a share p of the patients leave at the cumulative hazard b.</summary>
    public double TimeAtRisk(Arm arm)
    {
        double leaving = (arm.DropOuts ?? 0) / (arm.Patients + 1.0);
        return arm.PlannedTime(Shape) * (leaving > 0 ? leaving / GammaFrailty.Cumulative(leaving, Frailty) : 1);
    }

    public bool HasEvents(int treatment) => Array.Exists(Arms.All, placed => placed.Treatment == treatment && placed.Arm.ShowsEvents);
}
