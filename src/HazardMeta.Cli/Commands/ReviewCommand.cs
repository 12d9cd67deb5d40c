using HazardMeta.Cli.Output;
using HazardMeta.IO;
using HazardMeta.Reports;
using HazardMeta.Reports.Answers;

namespace HazardMeta.Cli.Commands;

internal sealed class ReviewCommand(CancellationToken cancellation)
    : FolderCommand(
        "review",
        "Run the analyses of a review file, and write one report",
        new("FILE") { Description = "A TOML file with an [[analysis]] for each section" },
        ("out", null),
        ("since", null),
        ("threads", null),
        ("format", null)
    )
{
    protected override int Run(string path, SettingValue[] values)
    {
        var review = Interruptible.Run(() => Review.Open(path, values), cancellation);
        var report = review.Settings.Out is { } folder ? new Report(folder, new()) : null;
        ReviewAnswer answer;
        using (var progress = new ProgressBar("Analyses"))
        {
            answer = review.Run(progress, cancellation).Answer;
        }

        Terminal.Result(answer, review.Settings, null);
        Terminal.Wrote(review.Settings.Out, report?.Write(answer, cancellation));
        Terminal.Problems([
            .. answer
                .Parts.Where(part => part.Answer?.Converged != true)
                .SelectMany(part =>
                    part.Problems.DefaultIfEmpty("The convergence checks failed.").Select(problem => Say($"'{part.Entry.Name}': {problem}"))
                ),
        ]);
        return answer.Converged ? ExitCode.Done : ExitCode.NotConverged;
    }
}
