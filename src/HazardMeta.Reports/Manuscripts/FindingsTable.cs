using HazardMeta.Analysis;
using HazardMeta.Data;
using HazardMeta.IO;
using HazardMeta.Networks;
using HazardMeta.Reports.Documents;
using HazardMeta.Reports.Sections;
using HazardMeta.Reports.Wording;

namespace HazardMeta.Reports.Manuscripts;

/// <summary>One line of the summary of findings.</summary>
/// <param name="Part">The treatment or the flagged outcome, where an analysis has several.</param>
/// <param name="Arms">The arms behind it.</param>
/// <param name="Trials">The number of their trials.</param>
/// <param name="Effect">Its effect.</param>
/// <param name="Fit">The fit that has it.</param>
internal sealed record Finding(string? Part, Arm[] Arms, int Trials, TreatmentResult Effect, Fitted Fit)
{
    /// <summary>The name under which it is rated; null for the only finding of its analysis.</summary>
    public string? RatedAs { get; init; }

    /// <summary>Its hazard ratio in words.</summary>
    public string Ratio { get; init; } = $"{Effect.HazardRatio}";

    public static Finding Of(FitResult fit, string? part = null) =>
        new(part, [.. fit.Data.Arms], fit.Data.Trials.Count, fit.Effect, fit.Fitted) { RatedAs = part, Ratio = Words.Ratio(fit) };

    /// <summary>Says of each of the author's ratings that no line takes it.</summary>
    public static IEnumerable<Notice> Unrated(Finding[] findings, ReportWording wording)
    {
        string[] names = [.. findings.Select(finding => finding.RatedAs).OfType<string>()];
        if (wording.Certainty is not null && findings.Length > 1)
        {
            yield return new(
                "setting-unused",
                $"{Flag.Certainty} changed nothing: each comparison needs a rating of its own. Give them with --rating 'NAME=RATING'."
            );
        }

        foreach (string name in wording.Ratings.Keys.Where(name => Spelling.Find(name, names) is null))
        {
            yield return new(
                "setting-unused",
                $"--rating '{name}' changed nothing: the summary of findings has no such line.{Spelling.Suggest(name, names)}"
            );
        }
    }

    public static Finding[] Of(NetworkResult network) =>
        [
            .. network
                .Treatments.Skip(1)
                .Select(each => new Finding(
                    $"{NetworkWords.Name(each)} against {network.Reference}",
                    network.Data.IsOneDrug ? [.. network.Data.Arms] : network.Data.Under(each.Name),
                    network.Data.TrialsOf(each.Name),
                    each,
                    network.Fitted
                )
                {
                    RatedAs = each.Name,
                }),
        ];
}

/// <summary>The summary of findings over all of a report's analyses. The certainty is the author's, and never ours.</summary>
internal static class FindingsTable
{
    /// <summary>Nothing if no analysis has a finding.</summary>
    public static Block[] Of(IReadOnlyList<Chapter> chapters)
    {
        var rows = chapters.SelectMany(chapter => chapter.Findings.Select(finding => (Chapter: chapter, Finding: finding))).ToList();
        if (rows is [])
        {
            return [];
        }

        string Name(Chapter chapter, Finding finding) =>
            finding.Part is null ? chapter.Name
            : chapters.Count > 1 ? $"{chapter.Name}: {finding.Part}"
            : Words.Capital(finding.Part);
        string? Shared(Func<Chapter, Finding, string?> of) =>
            rows.Select(row => of(row.Chapter, row.Finding)).OfType<string>().Distinct().ToList() is [var only] ? only : null;
        string? scope = Shared((_, each) => each.Effect.Absolute is { } absolute ? RiskSections.Scope(absolute) : null);
        bool hasRisks = rows.Exists(row => row.Finding.Effect.Absolute is not null),
            isNetwork = rows.Exists(row => row.Finding.Fit.Plan.Treatments.Length > 2);
        string[] Risks(params string[] cells) => hasRisks ? cells : [];
        static string? Rating(Chapter chapter, Finding each) =>
            chapter.Wording.RatingOf(each.RatedAs) ?? (chapter.Findings.Length == 1 ? chapter.Wording.RatingOf(null) : null);
        bool isRated = rows.Exists(row => Rating(row.Chapter, row.Finding) is not null);
        string[] IfRated(string text) => isRated ? [text] : [];
        string[] usual = rows.Select(row => Choices(row.Finding.Fit))
            .GroupBy(choices => string.Join(';', choices))
            .MaxBy(same => same.Count())!
            .First();
        string Mark(Finding each) => Choices(each.Fit).Except(usual).ToList() is [_, ..] own ? $" ({string.Join(", ", own)})" : "";
        string[] Cells(Chapter chapter, Finding each) =>
            [
                Name(chapter, each) + Mark(each) + (scope is null && each.Effect.Absolute is { } own ? $", {RiskSections.Scope(own)}" : ""),
                $"{(Array.TrueForAll(each.Arms, arm => arm.Patients > 0) ? Invariant($"{each.Arms.Sum(arm => (long)arm.Patients):N0}") : "–")} ({Words.Known(each.Trials)})",
                Array.Exists(each.Arms, arm => arm.Events is not null) ? Invariant($"{each.Arms.Sum(arm => (long?)arm.Events):N0}") : "–",
                each.Ratio + (each.Fit.Convergence.Converged ? "" : ", NOT CONVERGED"),
                .. each.Effect.Absolute is { } absolute
                    ?
                    [
                        Words.PerThousand(absolute.ControlRisk),
                        Words.PerThousand(absolute.TreatmentRisk),
                        Words.PerThousand(absolute.RiskDifference),
                    ]
                    : Risks("–", "–", "–"),
                .. IfRated(Words.Capital(Rating(chapter, each) ?? "not rated")),
            ];
        return
        [
            new Heading("Summary of findings"),
            new Grid(
                [
                    chapters.Count == 1 && isNetwork ? "Comparison" : "Outcome",
                    "Patients (trials)",
                    "Events",
                    "Hazard ratio",
                    .. Risks(
                        $"Risk with {Shared((chapter, _) => chapter.Names.Control) ?? "control"}",
                        $"Risk with {Shared((chapter, _) => chapter.Names.Treatment) ?? "treatment"}",
                        "Difference"
                    ),
                    .. IfRated("Certainty (GRADE)"),
                ],
                hasRisks ? "lrrrrrrl" : "lrrrl",
                rows.ConvertAll(row => Cells(row.Chapter, row.Finding))
            )
            {
                Caption = $"Hazard ratios{(hasRisks ? $", and risks per 1,000 patients{(scope is null ? "" : " " + scope)}" : "")}",
            },
            new Paragraph(
                Words.Sentences([
                    $"Figures are medians with {string.Join(" or ", rows.Select(row => Words.Percent(row.Finding.Fit.Settings.Level)).Distinct())} credible intervals.",
                    hasRisks ? "The control risk is taken as known." : null,
                    hasRisks && rows.Exists(row => row.Finding.Effect.Absolute is null)
                        ? "A dash stands where the data give no control risk."
                        : null,
                    rows.Exists(row => row.Finding.Fit is { Posterior: null, Convergence.IsExact: false })
                    && rows.Exists(row => row.Finding.Fit.Posterior is not null)
                        ? "A screen's figures rest on fewer draws than those of an outcome's own analysis, and can differ from them by chance."
                        : null,
                    isNetwork ? "In a network, the patients, trials and events are those that had the treatment." : null,
                    rows.Exists(row => row.Finding.Effect.RestsOnPrior && row.Finding.Part is not null) ? NetworkWords.PriorNote : null,
                    .. rows.Where(row => row.Finding.Effect.Timing?.DependsOnTiming == true)
                        .Select(row =>
                            $"The figures{(rows.Count > 1 ? " for " + Name(row.Chapter, row.Finding) : "")} hold for a constant hazard: within trials the ratio is {row.Finding.Effect.Timing!.Immediate!.HazardRatio} if events come at once, and {row.Finding.Effect.Timing.Late!.HazardRatio} if they come late."
                        ),
                    .. rows.Where(row => TimingWords.DecidesDirection(row.Finding.Effect.Timing))
                        .Select(row =>
                            $"The direction of the effect{(rows.Count > 1 ? " for " + Name(row.Chapter, row.Finding) : "")} depends on when events happen: the ratio is {TimingWords.Three(row.Finding.Effect.Timing!)}."
                        ),
                    isRated ? "The certainty of the evidence is the authors' judgement." : null,
                ])
            )
            {
                IsNote = true,
            },
        ];
    }

    // What sets one line's analysis apart from another's.
    private static string[] Choices(Fitted fit) =>
        [
            fit.Model.IsWithin ? "within trials"
            : fit.Borrowing is null ? "shared baselines"
            : "with historical controls",
            fit.Heterogeneity is null ? "common effect" : "random effects",
            $"{Words.Percent(fit.Settings.Level)} interval",
        ];
}
