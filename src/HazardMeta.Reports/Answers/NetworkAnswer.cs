using HazardMeta.IO;
using HazardMeta.IO.Json;
using HazardMeta.IO.Settings;
using HazardMeta.Networks;
using HazardMeta.Reports.Documents;
using HazardMeta.Reports.Figures;
using HazardMeta.Reports.Manuscripts;
using HazardMeta.Reports.Sections;
using HazardMeta.Reports.Tables;
using HazardMeta.Reports.Wording;

namespace HazardMeta.Reports.Answers;

/// <summary>A network meta-analysis.</summary>
internal sealed class NetworkAnswer(NetworkResult network) : FittedAnswer(network.Fitted, Verb.Network, "A Bayesian network meta-analysis")
{
    public NetworkResult Network => network;

    public override bool Converged => network.Converged;

    protected override Finding[] Rated => Finding.Of(network);

    protected override object[] OwnViews => JsonText.WithOwnDoses(new(network), network);

    protected override Block[] Text(TrialTable? source) =>
        [
            new Heading(
                $"Hazard ratios against {network.Reference}, with {Words.Percent(network.Settings.Level)} credible intervals{(network.Convergence.Converged ? "" : " (NOT CONVERGED)")}"
            ),
            .. NetworkSections.Effects(network),
            .. TimingSections.Of(network),
            .. WarningSections.Of(network.Warnings),
            .. DoseSections.Of(network),
            .. ModeratorSections.Of(network.Fitted),
            .. RiskSections.Of(network.Fitted),
            .. PatientSections.Of(network.Fitted, withFigures: false),
            new Heading("League table"),
            .. NetworkSections.League(network),
            new Heading("Ranks"),
            .. NetworkSections.Ranks(network),
            new Heading("Consistency"),
            .. NetworkSections.Splits(network),
            .. LikenessSections.Of(network),
            .. network.Fitted.Posterior is null ? [] : CheckSections.Predictions(network.CheckPredictions(), network.Settings.Level),
            .. DataAndModel(source),
        ];

    protected override Block[] Brief(TrialTable? source) =>
        [
            new Lead(NetworkSections.Finding(network)),
            .. BriefSections.Of(network, source),
            .. DoseSections.Of(network),
            .. ModeratorSections.Of(network.Fitted),
            .. network.Splits.Count == 0 ? [] : (Block[])[new Heading("Consistency"), .. NetworkSections.Splits(network)],
            .. WarningSections.InBrief(network.Warnings.Where(warning => warning.Code != "ranks-overlap")),
            BriefSections.More,
        ];

    public override Chapter Tell(Names names, TrialTable? source)
    {
        bool hasLeague = network.Treatments.Count <= NetworkSections.LargestLeague;
        var own = new Chapter(NetworkSections.Finding(network, names))
        {
            Names = new("treatment", network.Reference, names.Outcome),
            Findings = Rated,
            Methods = cite =>
                [
                    .. Method.Of(
                        Topic.Reporting,
                        $"We ranked the treatments from the lowest hazard by the surface under the cumulative ranking curve (SUCRA; {cite.Salanti})."
                    ),
                    .. Method.Of(
                        Topic.Checks,
                        network.Splits.Count == 0
                            ? null
                            : $"Consistency was checked by splitting {Words.Count(network.Splits.Count, "comparison")} into direct and indirect evidence ({cite.Dias})."
                    ),
                ],
            Results =
            [
                new Paragraph(ResultProse.Trials(network)),
                new Paragraph(
                    Words.Sentences(
                        $"{FigureNumbers.See("forest")} gives the hazard ratios against {network.Reference}{(hasLeague ? $", and {FigureNumbers.See("league")} those of all pairs" : "")}.",
                        ResultProse.Heterogeneity(network.Heterogeneity)
                    )
                ),
                new Picture(NetworkGraph.Of(network)),
                new Picture(NetworkFigures.Forest(network)),
                .. hasLeague ? [new Picture(MatrixFigures.League(network))] : Array.Empty<Block>(),
                .. TimingSections.Of(network),
                .. DoseSections.Figures(network),
                .. DoseSections.Of(network),
                .. ModeratorSections.Of(network.Fitted),
                .. RiskSections.Of(network.Fitted),
                .. RiskSections.Incidences(network.Fitted),
                .. PatientSections.Of(network.Fitted, withFigures: true),
                new Heading("Ranks"),
                .. NetworkSections.Ranks(network),
                new Picture(MatrixFigures.Ranks(network)),
                new Heading("Consistency"),
                .. NetworkSections.Splits(network),
                .. network.Splits.Count > 0 ? [new Picture(NetworkFigures.Splits(network))] : Array.Empty<Block>(),
                .. LikenessSections.Of(network),
            ],
            Appendix =
            [
                new Heading("Each treatment against the reference"),
                .. NetworkSections.Effects(network),
                .. hasLeague ? [] : NetworkSections.League(network),
            ],
            Tables = [.. NetworkTables.Of(network)],
        };
        return Completed(own, source);
    }

    protected override string Title(Names names) => NetworkWords.Title(network.Fitted, names);
}
