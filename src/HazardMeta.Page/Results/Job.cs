using HazardMeta.Data;
using HazardMeta.Page.Exchange;
using HazardMeta.Reports.Answers;
using HazardMeta.Reports.Documents;
using HazardMeta.Reports.Sections;
using HazardMeta.Reports.Wording;

namespace HazardMeta.Page.Results;

/// <summary>One command with its answer, which holds under any title and names.</summary>
internal sealed record Job(Assignment Task, AnalysisAnswer Answer)
{
    public ReportContents Contents => field ??= Report();

    public Update Show()
    {
        if (Answer is FitAnswer answer)
        {
            return FitView.Of(answer.Fit, Task, [.. answer.Referees(), .. FitSections.LeaveOneOut(answer.Fit, answer.Omissions)]);
        }

        var screen = (Answer as ScreenAnswer)?.Screen;
        var findings = Contents.Findings;
        var fit = screen?.Outcomes[0].Fit.Fitted ?? findings.FirstOrDefault()?.Fit;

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
                    : findings is [var only]
                        ? only.Effect.HazardRatio
                            + (
                                !Answer.Converged ? ", not converged"
                                : only.Effect.Timing?.DependsOnTiming == true ? ", if the hazard is constant"
                                : ""
                            )
                    : "see its report",
                findings is [{ Fit.WithinTrial: { } within }] ? Words.Ratio(within) : "–",
                findings is [var first, ..] && screen is null ? first.Fit.Model.Trials : 0
            ),
            Flagged = screen is null ? null : [.. screen.Outcomes.Where(outcome => outcome.Flagged).Select(outcome => outcome.Name)],
            Priors = fit is null ? null : [.. fit.Priors.Select(prior => FitView.Card(prior.Key, prior.Value))],
            Decided = fit is null ? null : new() { ["anchor"] = fit.Settings.Anchor.Keyword() },
        };
    }

    private ReportContents Report()
    {
        var report = Answer.Report(Task.Saved, Task.Document.Require(), ".");
        Block[] more = [.. Session.Withheld([Task]), .. Session.InR(Task.Verb.Keyword(), Task.Saved)];
        return report with { Page = [.. report.Page, .. more], Working = [.. report.Working, .. more] };
    }
}
