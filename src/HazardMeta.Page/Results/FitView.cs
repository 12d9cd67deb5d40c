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
            }.Select(usual => new PriorCard(usual.Name, PriorSections.Title(usual.Name), usual.Prior.ToString(), "", null)),
        ];

    public static Update Of(FitResult fit, Assignment task)
    {
        var (table, drawsAllPriors) = (task.Document.Require(), task.Request.DrawsAllPriors);
        var names = Names.Of(task.Settings, table);
        IEnumerable<PriorCard> Beside(IReadOnlyDictionary<string, Prior>? priors, string meaning) =>
            priors?.Select(prior => new PriorCard(prior.Key, PriorSections.Title(prior.Key), prior.Value.ToString(), meaning, null)) ?? [];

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
        Block[] forest = [new Picture(ForestFigures.Forest(fit, names))];
        return new()
        {
            Html = Html.Of([
                new Lead(EffectSections.Finding(fit, names)),
                .. isLong ? [] : forest,
                EffectSections.Headline(fit),
                .. WarningSections.Of(fit.Warnings),
                .. RiskSections.Of(fit),
                .. RiskSections.Incidences(fit.Fitted),
                .. isLong ? forest : [],
                .. PatientSections.Of(fit.Fitted, withFigures: true, names),
                .. EffectSections.Moderators(fit),
                new Heading("Each trial"),
                FitSections.Trials(fit),
                new Heading("Data and model"),
                new Facts([
                    .. DataSections.Source(table),
                    .. DataSections.Totals(fit.Data, fit.Settings),
                    .. DataSections.Forms(fit),
                    .. FitSections.Model(fit.Fitted).Items,
                ]),
                .. FitSections.PriorSensitivities(fit.PriorSensitivity, brief: true),
                .. FitSections.Convergence(fit),
                .. Session.Reproduction(task),
            ]),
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
                    .Priors.Keys.Select(Card)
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
}
