using HazardMeta.Analysis;
using HazardMeta.Checks;
using HazardMeta.Cli.Output;
using HazardMeta.IO;
using HazardMeta.Reports;

namespace HazardMeta.Cli.Commands;

internal sealed class FitCommand(CancellationToken cancellation)
    : SettingsCommand("fit", "Run one meta-analysis", Analysing("leave-one-out", "save-draws"))
{
    protected override int Run(ParseResult parsed)
    {
        var (settings, table) = Open(parsed);
        var data = table.ToTrialSet();
        var report = Prepare(settings, table);
        var fit = WithProgress("Sampling", progress => MetaAnalysis.Fit(data, settings.Analysis, progress, cancellation));
        var refits = settings.LeaveOneOut
            ? WithProgress("Leaving out each trial", progress => LeaveOneOut.Run(fit, progress, cancellation))
            : null;
        Terminal.Warnings(fit.Warnings, settings.Format);
        return Finish(
            settings,
            settings.Format == OutputFormat.Json ? ResultJson.Write(fit, refits) : TextSummary.Write(fit, table, refits),
            fit.Convergence.Converged && refits?.Converged != false,
            () => report?.Write(fit, refits, cancellation)
        );
    }
}
