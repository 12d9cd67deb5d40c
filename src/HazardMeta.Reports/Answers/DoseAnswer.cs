using HazardMeta.IO;
using HazardMeta.IO.Json;
using HazardMeta.IO.Settings;
using HazardMeta.Networks;
using HazardMeta.Reports.Documents;
using HazardMeta.Reports.Manuscripts;
using HazardMeta.Reports.Sections;
using HazardMeta.Reports.Tables;
using HazardMeta.Reports.Wording;

namespace HazardMeta.Reports.Answers;

/// <summary>One comparison with its curve of doses. It is a network of two treatments, which has nothing to rank or to split.</summary>
internal sealed class DoseAnswer(NetworkResult result) : FittedAnswer(result.Fitted, Verb.Fit, "A Bayesian dose-response meta-analysis")
{
    public override bool Converged => result.Converged;

    protected override object[] OwnViews => JsonText.WithOwnDoses(new(result), result);

    protected override Block[] Text(TrialTable? source) =>
        [
            new Lead(DoseSections.Finding(result)),
            .. DoseSections.Of(result),
            .. WarningSections.Of(result.Warnings),
            new Heading("At the usual dose"),
            .. NetworkSections.Effects(result),
            .. AtUsualDose(withFigures: false),
            .. DataAndModel(source),
        ];

    protected override Block[] Brief(TrialTable? source) =>
        [
            new Lead(DoseSections.Finding(result)),
            .. DoseSections.Of(result),
            .. ModeratorSections.Of(result.Fitted),
            .. BriefSections.Of(result, source),
            .. WarningSections.InBrief(result.Warnings),
            BriefSections.More,
        ];

    public override Chapter Tell(Names names, TrialTable? source)
    {
        names = names with
        {
            Treatment = names.Treatment == new Names().Treatment ? result.Treatments[1].Name : names.Treatment,
            Control = names.Control == new Names().Control ? result.Reference : names.Control,
        };
        var own = new Chapter(DoseSections.Finding(result, names))
        {
            Names = names,
            Findings =
            [
                .. Finding
                    .Of(result)
                    .Select(finding => finding with { Part = $"{names.Treatment} {finding.Effect.UsualDose} against {names.Control}" }),
            ],
            Results =
            [
                new Paragraph(Words.Sentences(ResultProse.Trials(result), ResultProse.Heterogeneity(result.Heterogeneity))),
                .. DoseSections.Figures(result),
                .. DoseSections.Of(result),
                .. AtUsualDose(withFigures: true),
            ],
            Appendix = [new Heading("At the usual dose"), .. NetworkSections.Effects(result)],
            Tables = [.. NetworkTables.Of(result).Where(table => table.Name is not ("ranks" or "comparisons"))],
        };
        return Completed(own, source);
    }

    private Block[] AtUsualDose(bool withFigures) =>
        [
            .. TimingSections.Of(result),
            .. RiskSections.Of(result.Fitted),
            .. ModeratorSections.Of(result.Fitted),
            .. PatientSections.Of(result.Fitted, withFigures),
        ];
}
