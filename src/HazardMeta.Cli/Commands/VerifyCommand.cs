using HazardMeta.Cli.Output;
using HazardMeta.IO;
using HazardMeta.Reports;

namespace HazardMeta.Cli.Commands;

internal sealed class VerifyCommand(CancellationToken cancellation)
    : FolderCommand(
        "verify",
        "Check a report's input, run it again and compare the figures",
        new("DIR") { Description = "A folder that --out wrote" },
        ("data", "Where the input is now, if the folder has no copy, as of patients' files; repeatable"),
        ("threads", null),
        ("format", null)
    )
{
    protected override int Run(string path, SettingValue[] values)
    {
        var format = RunSettings.From(values).Format;
        var verdict = Interruptible.Run(() => Verification.Run(path, values, cancellation), cancellation);
        Terminal.Result(format == OutputFormat.Json ? verdict.ToJson() : verdict.ToString());
        return verdict.Agreement == Agreement.Differs ? ExitCode.NotConverged : ExitCode.Done;
    }
}
