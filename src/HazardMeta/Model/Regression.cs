using HazardMeta.Priors;

namespace HazardMeta.Model;

/// <summary>One coefficient's part in the mean of an arm's δ.</summary>
internal readonly record struct Term(int Parameter, double Value);

/// <summary>The mean of each arm's δ, as linear in θ: each treatment's d but the control's, then the moderators' coefficients, then a split's ω.</summary>
internal sealed class Regression(ModelSpec spec)
{
    /// <summary>The prior of each part of θ.</summary>
    public Prior[] Priors { get; } =
    [
        .. spec.Effect is null ? [] : Enumerable.Repeat(spec.Effect, spec.EffectNames.Length),
        .. spec.Moderators.Select(column => column.Prior),
        .. spec.Split is null ? Array.Empty<Prior>() : [spec.Split.Prior],
    ];

    /// <summary>The place in θ of a moderator's coefficient.</summary>
    public int OfModerator(int column) => spec.EffectNames.Length + column;

    /// <summary>The treatment's own term comes first. Without the curves' h, each is 1.</summary>
    public Term[] Terms(int trial, PlacedArm arm, double[]? ed50s = null)
    {
        var terms = new List<Term>();
        if (arm.Treatment > 0)
        {
            terms.Add(
                new(
                    arm.Treatment - 1,
                    spec.Emax?.PlaceOf(arm.Treatment) is >= 0 and int curve
                        ? Emax.Factor(arm.Arm.RelativeDose, ed50s?[curve] ?? 1)
                        : arm.Arm.RelativeDose
                )
            );
            terms.AddRange(spec.Moderators.Select((column, j) => new Term(OfModerator(j), column.Values[spec.Arms.Source[trial]])));
        }

        if (
            spec.Split is { } split
            && (arm.Treatment == split.Treatment || arm.Treatment == split.Against)
            && split.IsDirect(spec.Arms.Trials[trial])
        )
        {
            terms.Add(new(Priors.Length - 1, arm.Treatment == split.Treatment ? 0.5 : -0.5));
        }

        return [.. terms];
    }

    public double Mean(int trial, PlacedArm arm, Parameters at) =>
        Terms(trial, arm, at.Ed50s).Sum(term => term.Value * at.Coefficients[term.Parameter]);
}

/// <summary>In the trials that have both treatments, ω/2 is added to the first's δ and taken from the other's.</summary>
internal sealed record Inconsistency(int Treatment, int Against, Prior Prior)
{
    public bool IsDirect(PlacedArm[] trial) =>
        Array.Exists(trial, placed => placed.Treatment == Treatment) && Array.Exists(trial, placed => placed.Treatment == Against);
}

/// <summary>One column of the regression on trial characteristics: a covariate, or one level of a subgroup.</summary>
/// <param name="Column">The characteristic's name.</param>
/// <param name="Level">The subgroup's level; null for a covariate.</param>
/// <param name="Values">Each trial's value, centred; a covariate's is also divided by its standard deviation.</param>
/// <param name="Centre">What was subtracted.</param>
/// <param name="Unit">What it was divided by.</param>
/// <param name="Prior">The prior of its coefficient.</param>
internal sealed record Moderator(string Column, string? Level, double[] Values, double Centre, double Unit, Prior Prior)
{
    /// <summary>Where the effects are reported, less the centre and not divided by the unit; null for the trials' mean.</summary>
    public double? At { get; init; }

    /// <summary>The name of its coefficient among the draws.</summary>
    public string Name => Level is null ? $"coefficient[{Column}]" : $"offset[{Column}={Level}]";
}
