using HazardMeta.Analysis;
using HazardMeta.Data;
using HazardMeta.Networks;
using HazardMeta.Reports.Documents;
using HazardMeta.Reports.Wording;

namespace HazardMeta.Reports.Sections;

/// <summary>What a document says of a grid of analyses of a network.</summary>
internal static class NetworkGridSections
{
    public static IEnumerable<Block> Grid(NetworkSensitivity grid)
    {
        static IEnumerable<DoseEffect> Asked(TreatmentResult each) => each.DoseResponse?.Doses.Where(dose => dose.IsAsked) ?? [];
        foreach (var (index, treatment) in grid.Analyses[0].Network.Treatments.Index().Skip(1))
        {
            yield return new Heading($"{NetworkWords.Name(treatment)} against {grid.Analyses[0].Network.Reference}");
            yield return new Grid(
                [
                    "Analysis",
                    "Hazard ratio",
                    .. Asked(treatment).Select(dose => $"At {treatment.UsualDose! with { Amount = dose.Dose }}"),
                    "SUCRA",
                    "Heterogeneity",
                    "",
                ],
                $"lr{new string('r', Asked(treatment).Count())}rrl",
                [
                    .. grid.Analyses.Select(each =>
                        (string[])
                            [
                                Words.Analysis(each.Group, each.Label),
                                each.Network.Treatments[index].HazardRatio!.ToString(),
                                .. Asked(each.Network.Treatments[index]).Select(dose => dose.HazardRatio.ToString()),
                                Words.Fixed(each.Network.Treatments[index].Sucra, 2),
                                each.Network.Heterogeneity is { } spread ? Words.Fixed(spread.Median, 2) : "–",
                                each.Network.Converged ? "" : "not converged",
                            ]
                    ),
                ]
            );
            yield return new Paragraph(
                grid.Conclusions[treatment.Name]
                    + NetworkWords.Where(grid.Analyses[0].Network)
                    + (treatment.RestsOnPrior ? " " + NetworkWords.PriorNote : "")
            );
            foreach (
                var block in AskedSections.Of(
                    "Analysis",
                    [.. grid.Analyses.Select(each => (Words.Analysis(each.Group, each.Label), each.Network.Fitted))],
                    index - 1
                )
            )
            {
                yield return block;
            }
        }
    }

    public static Block[] Warnings(NetworkSensitivity grid) =>
        WarningSections.Of([
            .. grid.Skipped,
            .. WarningSections.OfGrid([
                .. grid.Analyses.Select(each =>
                    (
                        Words.Analysis(each.Group, each.Label),
                        (IReadOnlyList<Notice>)[.. each.Network.Warnings.Where(warning => warning.Code != Ranking.Overlap)]
                    )
                ),
            ]),
        ]);
}
