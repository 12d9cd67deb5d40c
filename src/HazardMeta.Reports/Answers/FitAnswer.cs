using HazardMeta.Analysis;
using HazardMeta.Checks;
using HazardMeta.IO;
using HazardMeta.IO.Json;
using HazardMeta.IO.Settings;
using HazardMeta.Reports.Documents;
using HazardMeta.Reports.Figures;
using HazardMeta.Reports.Manuscripts;
using HazardMeta.Reports.Sections;
using HazardMeta.Reports.Tables;
using HazardMeta.Reports.Wording;

namespace HazardMeta.Reports.Answers;

/// <summary>One meta-analysis, with any refits without each trial.</summary>
internal sealed class FitAnswer(FitResult fit, LeaveOneOut? leaveOneOut, bool printsClassical = false)
    : FittedAnswer(fit.Fitted, Verb.Fit, "A Bayesian meta-analysis")
{
    public FitResult Fit => fit;

    public LeaveOneOut? Omissions => leaveOneOut;

    public override bool Converged => fit.Convergence.Converged && leaveOneOut?.Converged != false && fit.Cumulative?.Converged != false;

    protected override object[] OwnViews => [new FitDocument(fit, leaveOneOut)];

    protected override Block[] Text(TrialTable? source) =>
        [
            Headline(),
            EffectSections.Headline(fit),
            .. EffectSections.Remarks(fit),
            .. WarningSections.Of(fit.Warnings),
            .. RiskSections.Of(fit.Fitted),
            .. PatientSections.Of(fit.Fitted, withFigures: false),
            .. ModeratorSections.Of(fit.Fitted),
            .. SubgroupSections.Of([(null, fit)]),
            .. Referees(),
            .. FitSections.LeaveOneOut(fit, leaveOneOut),
            .. DataAndModel(source, FitSections.Trials(fit)),
        ];

    protected override Block[] Brief(TrialTable? source) =>
        [
            Headline(),
            new Paragraph(EffectSections.Meaning(fit, new())) { Advice = fit.Timing?.WidensInterval == true ? TimingWords.HowToState : "" },
            BriefSections.Of(fit, source),
            .. ModeratorSections.Of(fit.Fitted),
            .. SubgroupSections.Of([(null, fit)]),
            .. Referees(),
            .. FitSections.LeaveOneOut(fit, leaveOneOut),
            .. WarningSections.InBrief(fit.Warnings),
            BriefSections.More,
        ];

    public override Chapter Tell(Names names, TrialTable? source)
    {
        var (classical, funnel) = (ClassicalEstimates.All(fit.Data, fit.Settings.Level), FunnelFigure.Of(fit));
        static Block[] Shown(string heading, string text, Figure figure) =>
            [new Heading(heading), new Paragraph($"{text} {FigureNumbers.See(figure.Name)} shows each analysis."), new Picture(figure)];
        var own = new Chapter(EffectSections.Finding(fit, names))
        {
            Names = names,
            Findings = [Finding.Of(fit)],
            Methods = cite =>
                Method.Of(
                    Topic.Checks,
                    fit.PaperModel is null
                        ? null
                        : "We also fitted the model as it was published, in which the control arms' log hazards are normally distributed across trials.",
                    fit.PatientSubgroups is [] ? null : SubgroupSections.Method,
                    ClassicalSections.Method(classical, cite),
                    leaveOneOut is null ? null : "We repeated the analysis without each trial in turn.",
                    fit.Cumulative is { } steps
                        ? $"We repeated the analysis as the trials accrued, in the order of their {steps.Column}."
                        : null,
                    funnel is null ? null : "We drew a funnel plot of the trials' own estimates."
                ),
            Results =
            [
                new Paragraph(ResultProse.Trials(fit, names)),
                new Paragraph(ResultProse.Effect(fit)),
                new Paragraph(RiskSections.InProse(fit, names)),
                new Picture(ForestFigures.Forest(fit, names)),
                .. RiskSections.Incidences(fit.Fitted),
                .. PatientSections.Of(fit.Fitted, withFigures: true, names),
                .. ModeratorSections.Of(fit.Fitted),
                .. SubgroupSections.Of([(null, fit)]),
                .. fit.PatientSubgroups is [] ? Array.Empty<Block>() : [new Picture(SubgroupSections.Forest([(null, fit)], names))],
                .. fit.Trends.Keys.Select((covariate, i) => new Picture(ScatterFigures.Bubble(fit, covariate, ReportFolder.BubbleName(i)))),
                .. ClassicalSections.Of(fit, Array.FindAll(classical, ClassicalSections.IsUsual)),
                .. leaveOneOut is null
                    ? []
                    : (Block[])[new Heading("Leaving out each trial"), new Paragraph(leaveOneOut.Conclusion(fit, withAdvice: false))],
                .. fit.Cumulative is { } cumulative
                    ? Shown("As the trials accrued", cumulative.Conclusion(), ForestFigures.Cumulative(cumulative, names))
                    : [],
                .. funnel is null
                    ? Array.Empty<Block>()
                    :
                    [
                        new Heading("Small-study effects"),
                        new Paragraph($"{FigureNumbers.See(funnel.Name)} sets each trial's own estimate against its precision."),
                        new Picture(funnel),
                    ],
            ],
            Appendix =
            [
                .. ClassicalSections.Of(
                    fit,
                    Array.FindAll(classical, each => !ClassicalSections.IsUsual(each)),
                    "Further classical estimates"
                ),
                .. leaveOneOut is null
                    ? []
                    : (Block[])[new Heading("Each trial left out"), new Picture(ForestFigures.LeaveOneOut(fit, leaveOneOut, names))],
            ],
            Tables = [.. ResultTables.Of(fit, leaveOneOut), .. ReviewTables.Of(fit, classical)],
        };
        return Completed(own, source, new Picture(DensityFigures.PriorAndPosterior(fit)));
    }

    private Heading Headline() =>
        new(
            (
                TimingWords.DecidesDirection(fit.Timing)
                    ? "Harm or benefit depends on when events happen. Allowing for that: hazard"
                    : "Hazard"
            )
                + $" ratio {Words.Ratio(fit)}, treatment over control, {(Words.IsOneSided(fit) ? "by" : "with")} its {Words.Percent(fit.Settings.Level)} credible interval"
                + (Words.SomeTrials(fit.Data.Trials.Count, fit.Data.Origin) is { } some ? $", from {some}" : "")
                + EffectSections.Proviso(fit)
        );

    /// <summary>The classical estimates and the cumulative analysis, as far as they were asked for.</summary>
    public Block[] Referees() =>
        [
            .. !printsClassical ? []
            : ClassicalSections.Of(fit, ClassicalEstimates.All(fit.Data, fit.Settings.Level)) is [_, ..] classical ? classical
            : [new Heading("Classical estimates"), new Paragraph("There are none: no trial has patients and events in both arms.")],
            .. ClassicalSections.Of(fit.Cumulative),
        ];
}
