using HazardMeta.Data;
using HazardMeta.Page.Exchange;
using HazardMeta.Reports.Answers;
using HazardMeta.Reports.Documents;
using HazardMeta.Reports.Sections;
using HazardMeta.Reports.Wording;

namespace HazardMeta.Page.Results;

/// <summary>One command, run to its whole report.</summary>
internal sealed record Job(Assignment Task, AnalysisAnswer Answer, ReportContents Contents)
{
    /// <exception cref="InputException">The data or the settings do not suit the command.</exception>
    public static Job Run(Assignment task, IProgress<double>? progress, CancellationToken cancellation)
    {
        var table = task.Document.Require();
        var answer = new AnalysisRequest(task.Verb, task.Settings, table).Run(_ => progress, cancellation);
        var report = answer.Report(task.Saved, table, ".");
        Block[] more = [.. Session.Withheld([task]), .. Session.InR(task.Verb.Keyword(), task.Saved)];
        return new(task, answer, report with { Page = [.. report.Page, .. more], Working = [.. report.Working, .. more] });
    }

    public Update Show()
    {
        var screen = (Answer as ScreenAnswer)?.Screen;
        var findings = Contents.Findings;

        // A table's text can be enlarged, and a picture's cannot. The picture stays, as the text refers to it.
        IEnumerable<Block> Legible(Block block) =>
            block is Picture { Figure.Name: "league" } && Answer is NetworkAnswer { Network: var network }
                ? [new Heading("League table"), .. NetworkSections.League(network), block]
                : [block];
        return new()
        {
            Html = Html.Of(Contents.Working.SelectMany(Legible)),
            Figures = Task.Figures(
                screen is not null ? Invariant($"{findings.Length} flagged")
                    : findings is [var only] ? only.Effect.HazardRatio + (!Answer.Converged ? ", not converged" : only.Effect.Timing?.DependsOnTiming == true ? ", if the hazard is constant" : "")
                    : "see its report",
                findings is [{ Fit.WithinTrial: { } within }] ? Words.Ratio(within) : "–",
                findings is [var first, ..] && screen is null ? first.Fit.Model.Trials : 0
            ),
            Flagged = screen is null ? null : [.. screen.Outcomes.Where(outcome => outcome.Flagged).Select(outcome => outcome.Name)],
            Decided = screen is null ? null : new() { ["anchor"] = screen.Outcomes[0].Fit.Settings.Anchor.Keyword() },
        };
    }
}
