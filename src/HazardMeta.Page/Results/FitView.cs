using HazardMeta.Analysis;
using HazardMeta.Data;
using HazardMeta.Page.Exchange;
using HazardMeta.Priors;
using HazardMeta.Reports.Documents;
using HazardMeta.Reports.Figures;
using HazardMeta.Reports.Sections;
using HazardMeta.Reports.Wording;

namespace HazardMeta.Page.Results;

/// <summary>What the page shows of one fit, out of the report's own sections.</summary>
internal static class FitView
{
    /// <summary>The priors that can be set before any fit has said which it has.</summary>
    public static PriorCard[] UsualPriors =>
        [
            .. new[]
            {
                (Name: PriorNames.Effect, Prior: PriorChoice.DefaultEffect),
                (Name: PriorNames.Heterogeneity, Prior: PriorChoice.DefaultHeterogeneity),
            }.Select(usual => Card(usual.Name, usual.Prior)),
        ];

    public static PriorCard Card(string name, Prior prior, string meaning = "") =>
        new(name, PriorSections.Title(name), prior.ToString(), meaning, null);

    /// <param name="fit">The fit.</param>
    /// <param name="task">What was asked.</param>
    /// <param name="further">The refits and the other estimates that were asked for.</param>
    public static Update Of(FitResult fit, Assignment task, Block[]? further = null)
    {
        IEnumerable<PriorCard> Beside(IReadOnlyDictionary<string, Prior>? priors, string meaning) =>
            priors?.Select(prior => Card(prior.Key, prior.Value, meaning)) ?? [];

        PriorCard Drawn(string name) =>
            Card(name, fit.Priors[name], PriorSections.Meaning(fit, name)) with
            {
                Drawing =
                    task.Request.DrawsAllPriors || name is PriorNames.Effect or PriorNames.Heterogeneity
                        ? Html.Of(PriorSections.Thumbnail(fit, name), $"{PriorSections.Title(name)}: prior and posterior")
                        : null,
            };

        return new()
        {
            Html = Markup(fit, task, further ?? []),
            Figures = task.Figures(
                $"{fit.HazardRatio}{(!fit.Convergence.Converged ? ", not converged" : fit.Timing?.DependsOnTiming == true ? ", if the hazard is constant" : "")}",
                fit.WithinTrial is { } within ? Words.Ratio(within)
                    : fit.Model.IsWithin ? "the same"
                    : "–",
                fit.Data.Trials.Count
            ),
            Priors =
            [
                .. fit
                    .Priors.Keys.Select(Drawn)
                    .Concat(
                        Beside(fit.Borrowing?.History?.Priors, "It shapes the fit of the historical arms, and through that the MAP prior.")
                    )
                    .Concat(Beside(fit.WithinTrial?.Priors, "It serves only the within-trial answer beside this fit."))
                    .DistinctBy(card => card.Name),
                .. PriorSections.Borrowed(fit) is var (meaning, drawing)
                    ? [new PriorCard("map", "", "", meaning, Html.Of(drawing, "Robust MAP prior and posterior"))]
                    : Array.Empty<PriorCard>(),
            ],
            Decided = new()
            {
                ["anchor"] = fit.Settings.Anchor.Keyword(),
                ["borrow"] = fit.Settings.Borrow!.Keyword(),
                ["event-times"] =
                    fit.Fitted.ObservedEventTimes is not null || fit.Forms.All(form => form == Evidence.Patients)
                        ? "observed"
                        : fit.Settings.EventTimes.ToString(),
            },
        };
    }

    // One sentence, one diamond and the risk; then what was asked for, and the warnings. All else is folded.
    private static string Markup(FitResult fit, Assignment task, Block[] further)
    {
        var table = task.Document.Require();
        var names = Names.Of(task.Settings, table);
        Block[] shown =
        [
            fit.Absolute is { } absolute ? new Paragraph(RiskSections.InOneSentence(absolute, names)) : RiskSections.NoRisk(fit.Fitted),
            .. fit.Margins is [] ? Array.Empty<Block>() : [new Paragraph(EffectSections.Meaning(fit, names))],
            .. WarningSections.InBrief(fit.Warnings),
            .. ModeratorSections.Of(fit.Fitted),
            .. SubgroupSections.Of([(null, fit)]),
            .. fit.PatientSubgroups is [] ? Array.Empty<Block>() : [new Picture(SubgroupSections.Forest([(null, fit)], names))],
            .. further,
        ];
        (string, Block[])[] folded =
        [
            ("What it means, and the other answers", [new Paragraph(EffectSections.Finding(fit, names)), EffectSections.Headline(fit)]),
            ("Each trial", [new Picture(ForestFigures.Forest(fit, names)), FitSections.Trials(fit)]),
            (
                "The risks over time",
                [
                    .. RiskSections.Of(fit.Fitted),
                    .. RiskSections.Incidences(fit.Fitted),
                    .. PatientSections.Of(fit.Fitted, withFigures: true, names),
                ]
            ),
            (
                "Data, model and checks",
                [
                    new Facts([.. DataSections.Of(fit.Fitted, table).Items, .. ModelSections.Assumptions(fit.Fitted).Items]),
                    .. CheckSections.PriorSensitivities(fit.Fitted, brief: true),
                    .. CheckSections.Convergence(fit.Fitted),
                ]
            ),
            ("The same figures elsewhere", Session.Reproduction(task)),
        ];
        return Html.Of([new Lead(EffectSections.InOneSentence(fit, names))])
            + $"<div class=\"diamond\">{Html.Of(ForestFigures.Diamond(fit, names), "The pooled hazard ratio and its interval")}</div>"
            + $"<div>{Html.Of(shown)}</div>"
            + Html.Folded(folded, shown.OfType<Picture>().Count());
    }
}
