using HazardMeta.Data;
using HazardMeta.Reports.Documents;
using HazardMeta.Reports.Figures;
using HazardMeta.Reports.Wording;

namespace HazardMeta.Reports.Manuscripts;

/// <summary>Which statistical items of PRISMA 2020 and PRISMA harms a report covers, and which it leaves to its author.</summary>
internal static class Checklist
{
    private const string Author = "Left to the author";

    /// <summary>Nothing for a report without a finding.</summary>
    public static Block[] Of(IReadOnlyList<Chapter> chapters, Citations cite)
    {
        var findings = chapters.SelectMany(chapter => chapter.Findings).ToList();
        var figures = chapters
            .SelectMany(chapter => chapter.Results)
            .OfType<Picture>()
            .Select(picture => picture.Figure.Name.TrimStart("0123456789-".ToCharArray()))
            .ToHashSet();
        bool isRated = chapters.All(chapter => chapter.Findings is [] || chapter.Wording.Certainty is not null),
            isPairwise = findings.TrueForAll(finding => finding.Part is null);
        return findings is []
            ? []
            :
            [
                new Heading("Reporting checklist"),
                new Paragraph(
                    $"The table places the statistical items of PRISMA 2020 ({cite.Prisma}) and of PRISMA harms ({cite.PrismaHarms}). All other items, such as the search, the selection of studies and the registration, are left to the author."
                ),
                new Grid(
                    ["Item", "Topic", "Where"],
                    "l",
                    [
                        ["12", "Effect measures", "Methods"],
                        ["13a, 20a", "Which studies enter each synthesis, and what they are like", $"{Author}; the appendix has the data"],
                        ["13b to 13d", "Preparation, display and synthesis of the data", "Methods, and the captions"],
                        [
                            "13e, 20c",
                            "Causes of heterogeneity",
                            findings.Exists(finding => finding.Fit.Model.Moderators is not [])
                                ? "Methods and Results"
                                : $"Not explored. {Author}",
                        ],
                        [
                            "13f, 20d",
                            "Sensitivity analyses",
                            figures.Overlaps(["leave-one-out", "comparison"])
                                ? "Methods, Results and appendix"
                                : $"Of the priors: {(chapters.Any(chapter => chapter.Appendix.Contains(new Heading("Prior sensitivity"))) ? "appendix" : "result.json")}. Others are left to the author",
                        ],
                        [
                            "14, 21",
                            "Bias from missing results",
                            figures.Contains(FunnelFigure.Name) ? $"{Author}; Results have a funnel plot" : Author,
                        ],
                        ["11, 18", "Risk of bias in the studies", Author],
                        ["15, 22", "Certainty of the evidence", isRated ? "Summary of findings; its method is left to the author" : Author],
                        [
                            "19",
                            "Results of the single studies",
                            isPairwise ? "Forest plot and appendix"
                            : figures.Contains("forest") || figures.Contains(DoseFigure.Name)
                                ? "Their data: appendix. Their own estimates are left to the author"
                            : Author,
                        ],
                        ["20b", "Results of each synthesis", "Results"],
                        ["23b", "Limitations of the evidence", "Statistical ones: Limitations. Others are left to the author"],
                        ["27", "Data and code", "Reproducing this report"],
                        [
                            "Harms 14",
                            "Handling of trials without events",
                            findings.Exists(finding => finding.Fit.Plan.Forms.Any(form => form.HasBaseline())) ? "Methods" : Author,
                        ],
                        ["Harms 1, 18, 21", "Harms in the title; how each was defined and ascertained; causality", Author],
                    ]
                ),
            ];
    }
}
