using HazardMeta.Analysis;
using HazardMeta.Checks;
using HazardMeta.IO.Settings;
using HazardMeta.Reports.Documents;
using HazardMeta.Reports.Wording;

namespace HazardMeta.Reports.Sections;

/// <summary>What a document says of the estimates that referees ask for, and of the evidence as it accrued.</summary>
internal static class ClassicalSections
{
    private static readonly Dictionary<string, (string Name, string Assumes)> Methods = new()
    {
        ["mantelHaenszelOddsRatio"] = ("Odds ratio, Mantel-Haenszel", "One odds ratio; drops trials without events"),
        ["mantelHaenszelRiskRatio"] = ("Risk ratio, Mantel-Haenszel", "One risk ratio; drops trials without events"),
        ["adjustedRiskDifference"] = (
            "Risk difference per 1,000, weighted by size",
            "A mean over the trials, with a score interval; keeps all trials"
        ),
        ["rateDifference"] = (
            "Rate difference per 1,000 patient-years",
            "A constant hazard; a mean over the trials, with a score interval"
        ),
        ["mantelHaenszelRiskDifference"] = (
            "Risk difference per 1,000, Mantel-Haenszel",
            "One difference, however long the trial; keeps all trials"
        ),
        ["petoOddsRatio"] = ("Odds ratio, Peto", "One odds ratio near 1, and arms of like size; drops trials without events"),
        ["exactOddsRatio"] = ("Odds ratio, exact conditional", "One odds ratio; its interval is conservative; drops trials without events"),
        ["betaBinomialOddsRatio"] = (
            "Odds ratio, beta-binomial",
            "Risks vary between arms, which are not paired by trial; keeps all trials"
        ),
    };

    public static string Name(ClassicalEstimate each) =>
        Methods[each.Key]
            .Name.Replace(" per 1,000 patient-years", " per patient-year", StringComparison.Ordinal)
            .Replace(" per 1,000", "", StringComparison.Ordinal);

    /// <summary>Whether the body of a report has it.</summary>
    public static bool IsUsual(ClassicalEstimate each) => each.Key is "mantelHaenszelOddsRatio" or "petoOddsRatio";

    /// <summary>Nothing without counts.</summary>
    public static Block[] Of(FitResult fit, ClassicalEstimate[] all, string heading = "Classical estimates") =>
        all is []
            ? []
            :
            [
                new Heading(heading),
                Grid.Of(all)
                    .Left("Method", each => Methods[each.Key].Name)
                    .Right($"Estimate ({Words.Percent(fit.Settings.Level)} CI)", each => Figure(each) ?? "none")
                    .Left("What it assumes", each => each.Reason is { } reason ? Words.Capital(reason) : Methods[each.Key].Assumes) with
                {
                    Caption =
                        $"{heading} with confidence intervals (CI){Words.TabledTrials(fit.Data)}, to set beside the hazard ratio of {fit.HazardRatio}",
                },
                new Paragraph(
                    "Unlike the hazard ratio, odds and risks compare shares of patients, whatever time each arm was at risk: an arm that is followed for longer, or leaves less, looks worse unless events come before anybody leaves. They use no prior. Where events are common, an odds ratio lies further from 1 than the hazard ratio, and a risk ratio nearer."
                )
                {
                    IsNote = true,
                },
            ];

    public static string? Method(ClassicalEstimate[] all, Citations cite) =>
        Words.Sentences(
            all is [_, _, ..]
                ? $"For comparison we calculated the Mantel-Haenszel odds ratio, risk ratio and risk difference, and the Peto, exact conditional and beta-binomial ({cite.Kuss}) odds ratios, all without continuity correction. {OfRisks(cite)}"
                : null,
            Array.Exists(all, each => each is { Key: "rateDifference", Estimate: not null }) ? OfRates(cite) : null
        )
            is [_, ..] text
            ? text
            : null;

    public static string OfRisks(Citations cite) =>
        $"We averaged the trials' risk differences with their sizes as weights, with the stratified score interval of {cite.Miettinen}.";

    public static string OfRates(Citations cite) =>
        "We averaged the trials' differences in first events per patient-year at risk, which assumes a constant hazard. "
        + $"A trial's weight was the product of its two sides' times at risk over their sum, and the interval was the score interval of {cite.Miettinen}.";

    public static Block[] Of(Cumulative? cumulative) =>
        cumulative is null
            ? []
            :
            [
                new Heading("As the trials accrued"),
                Grid.Of(cumulative.Steps)
                    .Left($"Up to {cumulative.Column}", step => step.Value)
                    .Right("Trials", step => Words.Known(step.Trials))
                    .Right("Hazard ratio", step => step.Fit?.HazardRatio.ToString() ?? "–")
                    .Right("P(HR > 1)", step => step.Fit is { } fit ? Words.Probability(fit.ProbabilityOfHigherHazard) : "–")
                    .Left("Note", step => CommandLineWords.Of(step.Reason) ?? Words.Unconverged(step.Fit!.Convergence.Converged)),
                new Paragraph(cumulative.Conclusion()),
            ];

    private static string? Figure(ClassicalEstimate each) =>
        each.Estimate is { } estimate && each.Key.EndsWith("Difference", StringComparison.Ordinal)
            ? Words.PerThousand(estimate)
            : each.Estimate?.ToString();
}
