using HazardMeta.Analysis;
using HazardMeta.Networks;
using HazardMeta.Reports.Documents;
using HazardMeta.Reports.Figures;
using HazardMeta.Reports.Wording;

namespace HazardMeta.Reports.Sections;

/// <summary>What a document says of curves of doses.</summary>
internal static class DoseSections
{
    public static string Finding(NetworkResult result, Names? names = null)
    {
        var (drug, doses) = (result.Treatments[1], result.Treatments[1].DoseResponse!.Doses.Where(dose => dose.Trials > 0).ToList());
        string At(DoseEffect dose) => $"{dose.HazardRatio} at {drug.UsualDose! with { Amount = dose.Dose }}";
        return $"{(result.Forms.Count == 1 ? "In" : "Across")} {Words.Size(result.Forms, result.Data.Events, result.Data.Origin)}, the hazard ratio{names?.For} with {names?.Treatment ?? drug.Name}, at its usual dose of {drug.UsualDose}, against {names?.Control ?? result.Reference} is estimated at {Words.Credible(drug.HazardRatio!, result.Settings.Level)}{(Words.AverageTrial(result.Fitted) is { } where ? ", " + where : "")}. "
            + (
                !result.Converged ? "The sampler did not converge, so these figures must not be relied on."
                : drug.RestsOnPrior ? "At least one side had no events, so these figures rest largely on the prior."
                : result.Fitted.Warns(DoseSummary.Misfits)
                    ? "But the curve does not fit the doses taken singly, so those are the figures to report."
                : drug.Timing is { DependsOnTiming: true } timing ? TimingSections.Reading(drug.LogHazardRatio!, timing)
                : $"On the curve it is {At(doses[0])}, and {At(doses[^1])}. The curve assumes that the effect grows with the dose; the doses taken singly show how far the data do."
            )
            + (
                TimingWords.DecidesDirection(drug.Timing)
                    ? $" But its direction depends on when events happen: at the usual dose it is {TimingWords.Three(drug.Timing!)}."
                    : ""
            )
            + string.Concat(
                new[]
                {
                    TimingWords.Widening(drug.Timing, names?.Treatment ?? drug.Name, names?.Control ?? result.Reference),
                    EffectSections.OneTrial(result.Fitted),
                }
                    .OfType<string>()
                    .Select(sentence => " " + sentence)
            )
            + (
                result.Converged && !drug.RestsOnPrior && drug.Margins.Count > 0
                    ? " At the usual dose," + EffectSections.Margins(drug)[..3].ToLowerInvariant() + EffectSections.Margins(drug)[3..]
                    : ""
            );
    }

    /// <summary>Each curve's table; nothing without one.</summary>
    public static IEnumerable<Block> Of(NetworkResult result)
    {
        var curved = result.Treatments.Where(each => each.DoseResponse is not null).ToList();
        foreach (var each in curved)
        {
            var curve = each.DoseResponse!;
            yield return new Heading($"{each.Name} by dose, against {result.Reference}");
            yield return Grid.Of(curve.Doses)
                .Left("Dose", dose => $"{each.UsualDose! with { Amount = dose.Dose }}")
                .Right("Trials", dose => Words.Known(dose.Trials))
                .Right("Hazard ratio", dose => dose.HazardRatio.ToString())
                .Right("Dose alone", dose => dose.Alone?.ToString() ?? "–")
                .Margins(result.Settings, dose => dose.Margins)
                .Right("Per 1,000", dose => Words.PerThousand(dose.Absolute?.TreatmentRisk.Median))
                .Right("Difference", dose => Words.PerThousand(dose.Absolute?.RiskDifference));
            yield return new Facts([
                .. curve.Ed50 is { } ed50
                    ? [("ED50", $"{ed50} {each.UsualDose!.Unit}".TrimEnd() + ": the dose that gives half of the largest log hazard ratio")]
                    : Array.Empty<(string, string)>(),
                (
                    "Curve against the doses alone",
                    curve.PValue is { } p
                        ? $"p {(Words.Probability(p) is [>= '0' and <= '9', ..] ? "= " : "")}{Words.Probability(p)} (below 0.05 would mean that the curve misses them)"
                        : "not checked: the doses could not be fitted singly"
                ),
            ]);
        }

        if (curved is [var first, ..])
        {
            yield return new Paragraph(
                "The hazard ratio is the curve's, and a dose alone is a treatment of its own."
                    + (
                        first.DoseResponse!.Doses[0].Absolute is { } absolute
                            ? $" The risks are {RiskSections.Scope(absolute)}{(absolute is { Estimand: Estimand.Competing, HasDeaths: true } ? " as at the usual dose" : "")}, beside {Words.PerThousand(absolute.ControlRisk)} per 1,000 under {result.Reference}."
                            : ""
                    )
            );
        }
    }

    public static Block[] Figures(NetworkResult result) => DoseFigure.Of(result) is { } figure ? [new Picture(figure)] : [];

    /// <summary>The sentences for the methods; null without a curve.</summary>
    public static string? Method(Fitted fit) =>
        fit.Plan.Curved is []
            ? null
            : $"Arms at different doses were kept apart, and {(fit.Plan.Curved.Length > 1 ? "each" : "the")} treatment's mean log hazard ratio {(fit.Model.Emax is null ? "was in proportion to its dose" : "followed an Emax curve of its dose")}, from 0 under {fit.Plan.Treatments[0]}. Its effect was that at its usual dose, the median over its arms. We checked the curve against a fit with each dose as a treatment of its own, where that could be fitted.";
}
