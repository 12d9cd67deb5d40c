using HazardMeta.Analysis;
using HazardMeta.Reports.Documents;
using HazardMeta.Reports.Figures;
using HazardMeta.Reports.Wording;

namespace HazardMeta.Reports.Sections;

/// <summary>What a document says of the trials with patients' own times. It shows no patient's own.</summary>
internal static class PatientSections
{
    /// <summary>Nothing without such trials.</summary>
    /// <param name="fit">The fit.</param>
    /// <param name="withFigures">Whether it is for a report.</param>
    /// <param name="names">What it calls the two sides.</param>
    public static Block[] Of(Fitted fit, bool withFigures, Names? names = null)
    {
        var tested = fit.Effects.Where(effect => effect.Periods is not null).ToList();
        Block[] periods = tested is []
            ? []
            :
            [
                Grid.Of(tested)
                    .Left("Treatment", effect => fit.Plan.IsNetwork ? effect.Name : null)
                    .Left("Median event time", effect => Words.Time(effect.Periods!.Split))
                    .Right("Hazard ratio until then", effect => effect.Periods!.Early?.ToString() ?? "unbounded")
                    .Right("After that", effect => effect.Periods!.Late?.ToString() ?? "unbounded")
                    .Right("p for a change", effect => Words.Probability(effect.Periods!.PValue)) with
                {
                    Caption = "The hazard ratio before and after the median event time",
                },
                new Paragraph(
                    $"By Cox's model with a common effect, from the patients' own times alone, with {Words.Percent(fit.Settings.Level)} confidence intervals. A p below 0.05 would mean that the ratio changes over time."
                )
                {
                    IsNote = true,
                },
            ];
        Figure?[] figures = withFigures ? [PatientFigures.Incidence(fit, names), PatientFigures.Hazard(fit)] : [];
        Block[] blocks = [.. periods, .. figures.OfType<Figure>().Select(figure => new Picture(figure))];
        return blocks is [] ? [] : [new Heading("The course over time"), .. blocks];
    }

    /// <summary>The sentence for the methods; null without an early and a late ratio.</summary>
    public static string? Method(Fitted fit) =>
        fit.Effects.Any(effect => effect.Periods is not null)
            ? "In the patients' own times, we checked proportional hazards by a likelihood-ratio test of the hazard ratio before against after the median event time."
            : null;
}
