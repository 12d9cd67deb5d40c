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

    /// <summary>Whether the event sites follow the drop-out hazards, even where the counts do not call for that. It changes the coordinates, and not the model.</summary>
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

    /// <summary>Null unless doses lie on Emax curves.</summary>
    public Emax? Emax { get; init; }

    /// <summary>The comparison whose direct evidence may differ from the rest; null for a consistent network.</summary>
    public Inconsistency? Split { get; init; }

    /// <summary>When events happen. Where the Weibull shape is estimated, it has the shape 1.</summary>
    public Timing Timing { get; init; } = new();

    public double Shape => Timing.Shape;

    /// <inheritdoc cref="Timing.Frailty"/>
    public double Frailty => Timing.Frailty;

    /// <summary>Not null where the shape is estimated.</summary>
    public Prior? ShapePrior { get; init; }

    /// <summary>With an estimated shape: whether the prior of ν1 speaks of the typical follow-up instead of time 1.</summary>
    public bool EventPriorAtTypicalTime { get; init; }

    public int Trials => Arms.Trials.Length;

    /// <summary>The vectors that the trials fill.</summary>
    public int Vectors => Simd.VectorsFor(Trials);

    public bool EstimatesShape => ShapePrior is not null;

    /// <summary>The mean log follow-up.</summary>
    public double TypicalLogTime => Arms.All.Average(placed => Math.Log(placed.Arm.FollowUp));

    public IEnumerable<ModelArm> AllArms => Arms.All.Select(placed => placed.Arm);

    public bool IsWithin => Event is IndependentPrior;

    /// <inheritdoc cref="ModelArm.TimeAtRisk"/>
    public double TimeAtRisk(ModelArm arm) => arm.TimeAtRisk(Timing);

    /// <summary>The same with an estimated shape fixed at a value.</summary>
    public ModelSpec AtShape(double shape) => this with { Timing = Timing with { Shape = shape } };

    public bool HasEvents(int treatment) => Array.Exists(Arms.All, placed => placed.Treatment == treatment && placed.Arm.ShowsEvents);
}
