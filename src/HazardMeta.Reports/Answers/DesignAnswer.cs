using HazardMeta.Analysis;
using HazardMeta.Checks;
using HazardMeta.Data;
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

/// <summary>The size of the next trial.</summary>
internal sealed class DesignAnswer(NextTrial next) : FittedAnswer(next.Fit.Fitted, Verb.Design, "The size of the next trial")
{
    private readonly FitResult fit = next.Fit;

    public override bool Converged => fit.Convergence.Converged;

    public override Chapter Tell(Names names, TrialTable? source)
    {
        var present = new FitAnswer(fit, null).Tell(names, source);
        return present with
        {
            Summary = Summary(),
            Findings = [],
            Methods = cite =>
                [
                    .. MethodsSection.Of(fit.Fitted, cite),
                    .. Method.Of(
                        Topic.Checks,
                        $"For a new 1:1 trial with D events, we took its estimate of its own log hazard ratio as normal with variance 4/D{(fit.Heterogeneity is null ? "" : ", and that ratio as drawn from the distribution between trials")}, and averaged over the posterior. The pooled analysis updated the posterior by that estimate."
                    ),
                ],
            Results =
            [
                new Paragraph($"{present.Summary} {FigureNumbers.See(DesignFigure.Name)} shows what a new trial could add."),
                .. Table(),
                new Picture(DesignFigure.Of(next)),
            ],
            Tables = [ReviewTables.Of(next)],
        };
    }

    protected override object[] OwnViews => [new DesignDocument(next)];

    protected override Block[] Text(TrialTable? source) =>
        [
            new Lead(Summary()),
            .. Table(),
            .. WarningSections.Of(fit.Warnings),
            new Heading("The present evidence"),
            new Paragraph(EffectSections.Finding(fit)),
            new Facts([.. DataSections.Source(source), .. ModelSections.Assumptions(fit.Fitted).Items]),
        ];

    private static string Chance(double chance) =>
        chance > 0.995 ? ">99%"
        : chance < 0.005 ? "<1%"
        : Words.Fixed(100 * chance, 0) + "%";

    private string Summary()
    {
        static string Needs(int? events) =>
            events switch
            {
                null => Invariant($"no trial of up to {NextTrial.Most:N0} events is enough"),
                NextTrial.Fewest => Invariant($"{NextTrial.Fewest} events are enough"),
                _ => Invariant($"it needs about {events:N0} events"),
            };
        return Words.Sentences(
            Converged ? null : "The sampler did not converge, so these figures must not be relied on.",
            fit.LogHazardRatio.SideOf(Math.Log(next.Margin)) < 0
                ? Invariant($"The present interval already lies below {next.Margin}.")
                : null,
            Invariant(
                $"We sought the size that gives a new trial an 80% chance of ruling out a hazard ratio of {next.Margin}. Taken alone, {Needs(next.NeededAlone)}; pooled with the present evidence, {Needs(next.NeededPooled)}."
            ),
            $"As the trial grows without limit, the chances tend to {Chance(next.AloneCeiling)} and {Chance(next.PooledCeiling)}."
        );
    }

    private Block[] Table() =>
        [
            Grid.Of(next.Sizes)
                .Right("Events", size => Invariant($"{size.Events:N0}"))
                .Right("Patients", size => size.Patients is { } patients ? Invariant($"{patients:N0}") : "–")
                .Right("Trial alone", size => Chance(size.Alone))
                .Right("Pooled", size => Chance(size.Pooled)) with
            {
                Caption = Invariant(
                    $"The chance that the upper {Words.Percent(fit.Settings.Level)} limit falls below {next.Margin}, by the size of a new 1:1 trial"
                ),
            },
            new Paragraph(
                next.Risks is not { } risks
                    ? "Without a control risk, the events cannot be turned into patients."
                    : $"The patients are those in both arms who are expected to give the events, at risks of {Words.PerThousand(risks.ControlRisk)} and {Words.PerThousand(risks.TreatmentRisk.Median)} per 1,000 {RiskSections.Scope(risks)}."
            )
            {
                Advice = next.Risks is null
                    ? Say($"Give one with {Mention.BaselineRisk}.")
                    : Say($"{Mention.Horizon} sets the time, and {Mention.BaselineRisk} the risk."),
                IsNote = true,
            },
        ];
}
