using HazardMeta.Data;

namespace HazardMeta.Priors;

/// <summary>The names by which priors are set and parameters are reported.</summary>
public static class PriorNames
{
    /// <summary>The mean log hazard ratio (φ).</summary>
    public const string Effect = "effect";

    /// <summary>The standard deviation of the trials' log hazard ratios (η).</summary>
    public const string Heterogeneity = "heterogeneity";

    /// <summary>The log event hazard. Its mean (ν1) and sd (σ1) across trials add <c>.mean</c> and <c>.sd</c>; in the within-trial model it is each trial's own (β).</summary>
    public const string Event = "event";

    /// <summary>Each arm's log drop-out hazard, in the within-trial model.</summary>
    public const string Dropout = "dropout";

    /// <summary>The log drop-out hazard under control, with <c>.mean</c> (ν2) and <c>.sd</c> (σ2).</summary>
    public const string ControlDropout = "dropout.control";

    /// <summary>The log drop-out hazard under treatment, with <c>.mean</c> (ν3) and <c>.sd</c> (σ3).</summary>
    public const string TreatmentDropout = "dropout.treatment";

    /// <summary>The fatal share of events under control (q0).</summary>
    public const string ControlFatal = "fatal.control";

    /// <summary>The fatal share of events under treatment (q1).</summary>
    public const string TreatmentFatal = "fatal.treatment";

    /// <summary>The Weibull shape (k), where it is estimated.</summary>
    public const string Shape = "shape";

    /// <summary>Each covariate's coefficient, per standard deviation of the covariate.</summary>
    public const string Coefficient = "coefficient";

    /// <summary>The offset of each level of a subgroup.</summary>
    public const string Subgroup = "subgroup";

    /// <summary>How far the current log event hazard may lie from the historical one. By default it is 0.</summary>
    public const string HistoryBias = "history.bias";

    /// <summary>The difference (ω) between the direct and the indirect evidence on a split comparison of a network.</summary>
    public const string Inconsistency = "inconsistency";

    /// <summary>The dose that gives half of an Emax curve's largest log hazard ratio, over the treatment's usual dose (h).</summary>
    public const string Ed50 = "ed50";

    /// <summary>Every name that takes a prior.</summary>
    public static IReadOnlyList<string> All { get; } =
    [
        Effect,
        Heterogeneity,
        Mean(Event),
        Sd(Event),
        Mean(ControlDropout),
        Sd(ControlDropout),
        Mean(TreatmentDropout),
        Sd(TreatmentDropout),
        ControlFatal,
        TreatmentFatal,
        Shape,
        Coefficient,
        Subgroup,
        Event,
        Dropout,
        HistoryBias,
        Inconsistency,
        Ed50,
    ];

    internal static string Fatal(int treatment) => treatment == 0 ? ControlFatal : TreatmentFatal;

    internal static string Mean(string hazard) => hazard + ".mean";

    internal static string Sd(string hazard) => hazard + ".sd";

    /// <summary>Whether only the paper's model has this prior.</summary>
    internal static bool IsOfPaper(string name) => IsMean(name) || name.EndsWith(".sd", StringComparison.Ordinal) || name == HistoryBias;

    internal static bool IsMean(string name) => name.EndsWith(".mean", StringComparison.Ordinal);

    /// <summary>Why <paramref name="prior"/> cannot be the prior called <paramref name="name"/>; null if it can.</summary>
    internal static Phrase? FindProblem(string name, Prior prior)
    {
        if (!All.Contains(name))
        {
            return Say($"{Mention.Priors} {name}: there is no such prior.{Spelling.Suggest(name, All)}");
        }

        if (name is Event or Dropout or HistoryBias)
        {
            return prior is { Support: Support.Real, HeavyTailed: false }
                ? null
                : Say(
                    $"{Mention.Priors} {name}={prior}: {name} takes a normal prior, as in {(name == HistoryBias ? "normal(0,0.5)" : "normal(-4,1)")}."
                );
        }

        var (support, families) =
            name is Effect or Coefficient or Subgroup or Inconsistency || IsMean(name)
                ? (Support.Real, "can be negative. Use normal, cauchy or student-t")
            : name is ControlFatal or TreatmentFatal ? (Support.Share, "lies between 0 and 1. Use beta")
            : (Support.Positive, "is positive. Use half-normal, half-cauchy, half-t or log-normal");
        return prior.Support == support ? null : Say($"{Mention.Priors} {name}={prior}: {name} {families}.");
    }
}
