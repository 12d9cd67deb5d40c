using HazardMeta.Analysis;
using HazardMeta.Data;
using HazardMeta.Diagnostics;
using HazardMeta.IO;
using HazardMeta.IO.Settings;
using HazardMeta.Reports.Documents;
using HazardMeta.Reports.Manuscripts;
using HazardMeta.Reports.Sections;
using HazardMeta.Reports.Tables;

namespace HazardMeta.Reports.Answers;

/// <summary>An answer that rests on one fit: of two treatments, of doses or of a network.</summary>
internal abstract class FittedAnswer(Fitted fit, Verb verb, string kind) : AnalysisAnswer(verb, kind)
{
    public override IReadOnlyList<Notice> Warnings => fit.Warnings;

    protected override (PosteriorDraws Draws, Convergence Checks)? Draws => (fit.GetDraws(), fit.Convergence);

    protected override IEnumerable<Unused> FindUnused(RunSettings settings) => UnusedSettings.Of(settings.Analysis, [fit]);

    protected override IEnumerable<AnalysisSettings> Used(RunSettings settings) => [fit.Settings];

    /// <summary>The end of the details in a terminal: the data, any table of the trials, the model and its checks.</summary>
    protected Block[] DataAndModel(TrialTable? source, params Block[] trials) =>
        [
            new Heading("Data"),
            DataSections.Of(fit, source),
            .. trials,
            new Heading("Model"),
            ModelSections.Assumptions(fit),
            .. ModelSections.Parameters(fit),
            .. ModelSections.Borrowing(fit),
            .. CheckSections.PriorSensitivities(fit, brief: true),
            .. CheckSections.Convergence(fit),
        ];

    /// <summary>A chapter with what that of every fit has: its methods, its warnings, the data as read, the model and its checks.</summary>
    /// <param name="own">What is particular to this kind of fit.</param>
    /// <param name="source">The table that was read.</param>
    /// <param name="figures">What stands below the table of parameters.</param>
    protected Chapter Completed(Chapter own, TrialTable? source, params Block[] figures)
    {
        var checks = fit.CheckPredictions();
        return own with
        {
            Methods = cite => [.. MethodsSection.Of(fit, cite), .. MethodsSection.Beside(fit, cite), .. own.Methods(cite)],
            Limitations = fit.Warnings,
            Appendix =
            [
                .. WarningSections.Of(fit.Warnings),
                .. DataSections.AsRead(fit, source),
                .. own.Appendix,
                .. CheckSections.Appendix(fit, checks, figures),
            ],
            Tables = [.. own.Tables, .. ResultTables.Of(fit, checks)],
        };
    }
}
