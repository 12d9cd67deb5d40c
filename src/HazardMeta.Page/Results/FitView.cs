using HazardMeta.Analysis;
using HazardMeta.Data;
using HazardMeta.IO;
using HazardMeta.Page.Data;
using HazardMeta.Page.Exchange;
using HazardMeta.Planning;
using HazardMeta.Priors;
using HazardMeta.Reports.Answers;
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
            }.Select(usual => new PriorCard(usual.Name, PriorSections.Title(usual.Name), usual.Prior.ToString(), "", null)),
        ];

    public static Update Of(FitResult fit, Document document, RunSettings settings, bool drawsAllPriors)
    {
        PriorCard Card(string name) =>
            new(
                name,
                PriorSections.Title(name),
                fit.Priors[name].ToString(),
                PriorSections.Meaning(fit, name),
                drawsAllPriors || name is PriorNames.Effect or PriorNames.Heterogeneity
                    ? Html.Of(PriorSections.Thumbnail(fit, name), $"{PriorSections.Title(name)}: prior and posterior")
                    : null
            );

        // A tall plot would push the other figures out of view.
        bool isLong = fit.Data.Trials.Count > 15;
        Block[] forest = [new Picture(ForestFigures.Forest(fit))];
        return new()
        {
            Html = Html.Of([
                new Lead(EffectSections.Finding(fit)),
                .. isLong ? [] : forest,
                EffectSections.Headline(fit),
                .. WarningSections.Of(fit.Warnings),
                .. RiskSections.Of(fit),
                .. RiskSections.Incidences(fit.Fitted),
                .. isLong ? forest : [],
                .. EffectSections.Moderators(fit),
                new Heading("Data and model"),
                new Facts([
                    .. DataSections.Source(document.Table),
                    .. DataSections.Totals(fit.Data, fit.Settings),
                    .. DataSections.Forms(fit),
                    .. FitSections.Model(fit.Fitted).Items,
                ]),
                .. FitSections.PriorSensitivities(fit.PriorSensitivity, brief: true),
                .. FitSections.Convergence(fit.Convergence, fit.Settings.Seed, fit.LogHazardRatio),
                .. Session.Reproduction("fit", settings),
            ]),
            Figures = new(
                $"{fit.HazardRatio}{(!fit.Convergence.Converged ? ", not converged" : fit.Timing?.DependsOnTiming == true ? ", if the hazard is constant" : "")}",
                fit.WithinTrial is { } within ? Words.Ratio(within)
                    : fit.Model.IsWithin ? "the same"
                    : "–",
                fit.Data.Trials.Count,
                Shell.Typed(Invocation.Arguments(settings with { Data = null })) is [_, ..] options ? options : "the defaults",
                document.Replaced.Count == 0
                    ? "as given"
                    : $"{Words.Count(document.Replaced.Count, "correction")} (SHA-256 {document.Require().Checksum[..6]}…)"
            ),
            Priors =
            [
                .. fit.Priors.Keys.Select(Card),
                .. PriorSections.Borrowed(fit) is var (meaning, drawing)
                    ? [new PriorCard("map", "", "", meaning, Html.Of(drawing, "Robust MAP prior and posterior"))]
                    : Array.Empty<PriorCard>(),
            ],
            Decided = new() { ["anchor"] = fit.Settings.Anchor.Keyword(), ["borrow"] = fit.Settings.Borrow!.Keyword() },
        };
    }
}
