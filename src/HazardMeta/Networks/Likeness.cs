using HazardMeta.Analysis;
using HazardMeta.Data;
using MathNet.Numerics.Distributions;

namespace HazardMeta.Networks;

/// <summary>One figure of the trials behind one direct comparison.</summary>
/// <param name="Treatment">One treatment.</param>
/// <param name="Control">The one that it is set against.</param>
/// <param name="Column">A numeric characteristic; or null for the share of the reference's patients who had the event.</param>
/// <param name="Values">Its value in each of those trials that has one.</param>
public sealed record TrialLikeness(string Treatment, string Control, string? Column, IReadOnlyList<double> Values);

/// <summary>Compares the trials of different comparisons, since an indirect ratio is as good as their likeness.</summary>
internal static class Likeness
{
    // "By far more": the comparisons hold this share of the variance, and chance would do that so rarely.
    private const double Between = 0.7,
        Significant = 0.01;

    /// <summary>Empty for two treatments.</summary>
    public static TrialLikeness[] Of(AnalysisPlan plan)
    {
        var trials = plan.Treatments.Length > 2 ? plan.Intake.Trials : [];
        string?[] columns =
        [
            null,
            .. trials
                .SelectMany(trial => trial.Characteristics)
                .GroupBy(column => column.Key, column => column.Value)
                .Where(values =>
                    values.All(value =>
                        value is { IsBookkeeping: false, DiffersBetweenArms: false } and ({ Text: null } or { Number: not null })
                    )
                    && values.Select(value => value.Number).OfType<double>().Distinct().Count() > 1
                )
                .Select(values => values.Key),
        ];
        var pairs = (
            from trial in trials
            let treatments = trial.Arms.Select(item => item.Treatment).Distinct().ToList()
            from one in treatments
            from other in treatments
            where one > other
            group trial by (Against: other, Treatment: one)
        ).OrderBy(pair => pair.Key);
        return
        [
            .. from pair in pairs
            from column in columns
            let values = pair.Select(trial =>
                    column is not null ? trial.Characteristics.GetValueOrDefault(column)?.Number
                    : pair.Key.Against == 0 ? Risk(trial)
                    : null
                )
                .OfType<double>()
                .ToArray()
            where values is not []
            select new TrialLikeness(plan.Treatments[pair.Key.Treatment], plan.Treatments[pair.Key.Against], column, values),
        ];
    }

    /// <summary>A column that the model allows for is passed over. Once any is, so is the risk, which may differ only through that.</summary>
    public static IEnumerable<Notice> Warnings(IReadOnlyList<TrialLikeness> likeness, AnalysisSettings settings)
    {
        string[] allowed = [.. settings.Covariates, .. settings.Subgroups];
        var columns = likeness
            .GroupBy(each => each.Column)
            .Where(column => column.Key is null ? allowed is [] : Spelling.Find(column.Key, allowed) is null)
            .ToList();
        var unlike = columns.FindAll(column =>
            AreUnlike(
                [.. column.Select(each => column.Key is null ? [.. each.Values.Select(Math.Sqrt)] : each.Values)],
                Significant / columns.Count
            )
        );
        static string Describe(IGrouping<string?, TrialLikeness> column)
        {
            var order = column.OrderBy(each => each.Values.Average()).ToList();
            order = order.FindAll(each => each.Values.Count > 1) is [_, _, ..] repeated ? repeated : order;
            string Show(TrialLikeness each) =>
                Invariant(
                    $"{(column.Key is null ? 100 : 1) * each.Values.Average():G4}{(column.Key is null ? "%" : "")} for {each.Treatment} against {each.Control}"
                );
            return $"{(column.Key is null ? "the reference's risk" : $"'{column.Key}'")} is on average {Show(order[0])}, and {Show(order[^1])}";
        }

        return unlike is []
            ? []
            :
            [
                new(
                    "trials-unlike",
                    $"The trials of different comparisons are far less alike than those of one: {string.Join("; ", unlike.OrderBy(column => column.Key is null).Take(4).Select(Describe))}. If that changes an effect, the indirect ratios and the ranks compare the trials and not the treatments.",
                    unlike.Find(column => column.Key is not null) is { } named
                        ? Say($"Allow for it with {Mention.Covariates} '{named.Key}', or compare like trials with {Mention.Include}.")
                        : Say($"Look for why, and allow for it with {Mention.Covariates}.")
                )
                {
                    Columns = [.. unlike.Select(column => column.Key).OfType<string>()],
                },
            ];
    }

    private static double? Risk(FormedTrial trial) =>
        trial.Given[0].Arm is { Patients: > 0, Events: { } events } arm ? (double)events / arm.Patients : null;

    // One-way analysis of variance. The square root makes a risk's sampling error the same at any level.
    private static bool AreUnlike(IReadOnlyList<double>[] groups, double level)
    {
        double[] all = [.. groups.SelectMany(values => values)];
        static double Squares(IReadOnlyList<double> values) =>
            values.Average() is var mean ? values.Sum(value => (value - mean) * (value - mean)) : 0;
        int among = groups.Length - 1,
            within = all.Length - groups.Length;
        double total = Squares(all),
            rest = groups.Sum(Squares);
        return among > 0
            && within > 1
            && total > 0
            && 1 - rest / within / (total / (all.Length - 1)) > Between
            && FisherSnedecor.CDF(among, within, (total - rest) / among / Math.Max(rest / within, 1e-12 * total)) > 1 - level;
    }
}
