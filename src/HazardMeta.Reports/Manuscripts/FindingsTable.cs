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
        static string? Rating(Chapter chapter, Finding each) =>
            chapter.Wording.RatingOf(each.RatedAs) ?? (chapter.Findings.Length == 1 ? chapter.Wording.RatingOf(null) : null);
        bool isRated = rows.Exists(row => Rating(row.Chapter, row.Finding) is not null);
        string[] usual = rows.Select(row => Choices(row.Finding.Fit))
            .GroupBy(choices => string.Join(';', choices))
            .MaxBy(same => same.Count())!
            .First();
        string Mark(Finding each) => Choices(each.Fit).Except(usual).ToList() is [_, ..] own ? $" ({string.Join(", ", own)})" : "";
        string OwnScope(Finding each) => scope is null && each.Effect.Absolute is { } own ? $", {RiskSections.Scope(own)}" : "";
        string Side(Func<Names, string> side, string otherwise) => $"Risk with {Shared((chapter, _) => side(chapter.Names)) ?? otherwise}";
        return
        [
            new Heading("Summary of findings"),
            Grid.Of(rows)
                .Left(chapters.Count == 1 && isNetwork ? "Comparison" : "Outcome", row =>
                    Name(row.Chapter, row.Finding) + Mark(row.Finding) + OwnScope(row.Finding)
                )
                .Right("Patients (trials)", row => $"{Patients(row.Finding.Arms)} ({Words.Known(row.Finding.Trials)})")
                .Right("Events", row => Events(row.Finding.Arms))
                .Right("Hazard ratio", row => row.Finding.Ratio + (row.Finding.Fit.Convergence.Converged ? "" : ", NOT CONVERGED"))
                .Right(Side(names => names.Control, "control"), row => Words.PerThousand(row.Finding.Effect.Absolute?.ControlRisk), "–")
                .Right(
                    Side(names => names.Treatment, "treatment"),
                    row => Words.PerThousand(row.Finding.Effect.Absolute?.TreatmentRisk),
                    "–"
                )
                .Right("Difference", row => Words.PerThousand(row.Finding.Effect.Absolute?.RiskDifference), "–")
                .Left(
                    "Certainty (GRADE)",
                    row => Rating(row.Chapter, row.Finding) is { } rating ? Words.Capital(rating) : null,
                    "Not rated"
                ) with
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

    private static string Patients(Arm[] arms) =>
        Array.TrueForAll(arms, arm => arm.Patients > 0) ? Invariant($"{arms.Sum(arm => (long)arm.Patients):N0}") : "–";

    private static string Events(Arm[] arms) =>
        Array.Exists(arms, arm => arm.Events is not null) ? Invariant($"{arms.Sum(arm => (long?)arm.Events):N0}") : "–";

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
