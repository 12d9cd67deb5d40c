namespace HazardMeta.Data;

/// <summary>The form in which a trial enters the model.</summary>
public enum Evidence
{
    /// <summary>Patients and events, with whatever it has of drop-outs, fatal events and follow-up.</summary>
    Counts,

    /// <summary>Events and person-time.</summary>
    Exposure,

    /// <summary>The hazard ratio that it reports.</summary>
    Ratio,

    /// <summary>Patients and events, with each arm's mean or median time on study in place of its drop-outs.</summary>
    TimeOnStudy,

    /// <summary>Each patient's own time, by Cox's partial likelihood.</summary>
    Patients,
}

internal static class Evidences
{
    /// <summary>Whether a trial in this form tells of its hazards, and not only of their ratio.</summary>
    public static bool HasBaseline(this Evidence form) => form is not (Evidence.Ratio or Evidence.Patients);

    /// <summary>Whether it needs an assumption of when events happen, and can take any.</summary>
    public static bool IsCounted(this Evidence form) => form is Evidence.Counts or Evidence.TimeOnStudy;
}

/// <summary>A hazard ratio as a trial reports it.</summary>
/// <param name="Log">Its natural logarithm.</param>
/// <param name="StandardError">The standard error of that.</param>
public sealed record ReportedRatio(double Log, double StandardError)
{
    /// <summary>Its covariance with the trial's other ratios, where the trial's figures give that.</summary>
    internal double? Shared { get; init; }

    internal double Precision => 1 / (StandardError * StandardError);

    /// <summary>The ratio whose confidence interval, of this level, is symmetric on the log scale.</summary>
    public static ReportedRatio FromInterval(double ratio, double lower, double upper, double level = 0.95) =>
        new(Math.Log(ratio), Math.Log(upper / lower) / (2 * MathNet.Numerics.Distributions.Normal.InvCDF(0, 1, (1 + level) / 2)));

    /// <summary>
    /// A trial's ratios as independent estimates, one for each arm, whose differences are the ratios. The comparator's is 0,
    /// and its variance is the ratios' covariance. Unless that is known, it is the mean of se²·n/(n + n₀), but at most 0.9 of the smallest se²
    /// (after Woods, Hawkins and Scott 2010). Exactly one arm must lack a ratio.
    /// </summary>
    internal static ReportedRatio[] Separate(IReadOnlyList<Arm> arms)
    {
        var comparator = arms.Single(arm => arm.Ratio is null);
        var others = arms.Where(arm => arm.Ratio is not null).ToList();
        bool sized = arms.All(arm => arm.Patients > 0);
        double shared = others[0].Ratio!.Shared
            ?? Math.Min(
                others.Average(arm => (sized ? arm.Patients / ((double)arm.Patients + comparator.Patients) : 0.5) / arm.Ratio!.Precision),
                0.9 / others.Max(arm => arm.Ratio!.Precision)
            );
        return
        [
            .. arms.Select(arm =>
                arm.Ratio is { } ratio ? new ReportedRatio(ratio.Log, Math.Sqrt(1 / ratio.Precision - shared)) : new(0, Math.Sqrt(shared))
            ),
        ];
    }

    /// <summary>The precision-weighted mean of independent estimates.</summary>
    internal static ReportedRatio Pool(IReadOnlyList<ReportedRatio> parts) =>
        new(
            parts.Sum(part => part.Precision * part.Log) / parts.Sum(part => part.Precision),
            1 / Math.Sqrt(parts.Sum(part => part.Precision))
        );

    /// <summary>The difference of two independent estimates.</summary>
    internal ReportedRatio Against(ReportedRatio other) => new(Log - other.Log, double.Hypot(StandardError, other.StandardError));
}
