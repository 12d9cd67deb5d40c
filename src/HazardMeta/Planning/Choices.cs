using HazardMeta.Data;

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

/// <summary>The distribution of event times: a Weibull, of which the exponential is the case of shape 1.</summary>
/// <param name="Shape">The fixed shape, or null to estimate one for all trials.</param>
public sealed record EventTimes(double? Shape)
{
    /// <summary>A constant hazard.</summary>
    public static EventTimes Exponential { get; } = new(1.0);

    /// <summary>Reads <c>exponential</c>, <c>weibull</c> or <c>weibull(K)</c>.</summary>
    /// <exception cref="InputException">The text is none of them.</exception>
    public static EventTimes Parse(string text) =>
        text.Trim().ToLowerInvariant().Split('(', StringSplitOptions.TrimEntries) switch
        {
            ["exponential"] => Exponential,
            ["weibull"] => new EventTimes((double?)null),
            ["weibull", [.. var number, ')']]
                when double.TryParse(number, NumberStyles.Float, CultureInfo.InvariantCulture, out double shape) => new(shape),
            _ => throw new InputException(
                $"'{text}' is not a choice here. Use exponential, weibull (to estimate the shape) or a fixed shape such as weibull(1.5)."
            ),
        };

    /// <summary>The form that <see cref="Parse"/> reads.</summary>
    public override string ToString() =>
        Shape switch
        {
            null => "weibull",
            1 => "exponential",
            _ => Invariant($"weibull({Shape})"),
        };
}
