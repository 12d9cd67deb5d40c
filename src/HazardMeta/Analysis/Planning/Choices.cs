namespace HazardMeta.Analysis;

/// <summary>Whether the trials share one hazard ratio.</summary>
public enum EffectModel
{
    /// <summary>Each trial has its own, drawn from a common distribution.</summary>
    Random,

    /// <summary>All trials have the same.</summary>
    Common,
}

/// <summary>Whose event hazard is exchangeable across trials.</summary>
public enum Anchor
{
    /// <summary>The control arm's.</summary>
    Control,

    /// <summary>The treatment arm's, as when the controls differ between trials.</summary>
    Treatment,

    /// <summary>The geometric mean of the two.</summary>
    Symmetric,

    /// <summary>Nobody's: each trial has a baseline of its own, and only the comparisons within trials inform the effect.</summary>
    Within,
}

internal static class Anchors
{
    /// <summary>c in log λ_ij = β_i + (j − c) φ_i.</summary>
    public static double Position(this Anchor anchor) =>
        anchor switch
        {
            Anchor.Control => 0,
            Anchor.Treatment => 1,
            _ => 0.5,
        };
}

/// <summary>How a treatment's log hazard ratio grows with its dose.</summary>
public enum DoseCurve
{
    /// <summary>Towards a ceiling, half of which it reaches at the ED50.</summary>
    Emax,

    /// <summary>In proportion to it.</summary>
    Linear,
}

/// <summary>A set of priors for the baseline hazards.</summary>
public enum BaselinePriors
{
    /// <summary><see cref="Vague"/>, but weakly informative for a hazard that fewer than four trials inform.</summary>
    Auto,

    /// <summary>N(0, 100²) for each mean and half-normal(100) for each standard deviation.</summary>
    Vague,

    /// <summary>Weakly informative priors for cardiovascular events in type 2 diabetes, per year.</summary>
    Diabetes,
}

/// <summary>How historical control arms enter.</summary>
public enum BorrowingKind
{
    /// <summary>They are set aside.</summary>
    None,

    /// <summary>They give a prior for the mean and the spread of each hazard across trials.</summary>
    NonStratified,

    /// <summary>They give a prior for each trial's own hazards, independently.</summary>
    Stratified,
}

/// <summary>The question that a risk answers.</summary>
public enum Estimand
{
    /// <summary>The risk if nobody left or died of anything else.</summary>
    NobodyLeaves,

    /// <summary>The cumulative incidence, which allows for death from other causes.</summary>
    Competing,

    /// <summary>The risk of an event before leaving for any reason, as the trials followed their controls.</summary>
    Followed,
}
