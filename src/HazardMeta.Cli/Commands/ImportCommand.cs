using HazardMeta.Cli.Output;
using HazardMeta.IO.Settings;
using HazardMeta.Reports;

namespace HazardMeta.Cli.Commands;

internal sealed class ImportCommand : SettingsCommand
{
    private readonly Option<string?> save = new("--save")
    {
        Description = "Write the table to a new .csv or .xlsx file, and not to standard output",
        HelpName = "FILE",
    };

    private readonly CancellationToken cancellation;

    public ImportCommand(CancellationToken cancellation)
        : base(
            Verb.Import,
            "Write ClinicalTrials.gov records as a table to check and correct, or patients as counts to share",
            new Argument<string[]>("RECORDS")
            {
                Description = "A JSON file, a zip or a folder of records; files of patients; or - for standard input",
                Arity = ArgumentArity.ZeroOrMore,
            }
        )
    {
        this.cancellation = cancellation;
        Options.Insert(0, save);
    }

    protected override int Run(ParseResult parsed)
    {
        var (_, settings, source) = Interruptible.Run(() => Open(parsed), cancellation);
        if (source.HasPatients && settings.Reading.Control.Count + settings.Reading.Treatment.Count > 0)
        {
            Terminal.Note("note: --control and --treatment changed nothing: every arm is written under its own name.");
        }

        var table = new RecordTable(source);
        Terminal.Warnings(table.Warnings);
        if (parsed.GetValue(save) is { } path)
        {
            table.Save(path, cancellation);
            Terminal.Note($"Saved the table as {path}.");
        }
        else
        {
            using var output = Console.OpenStandardOutput();
            table.Write(output, cancellation);
        }

        Terminal.Note($"note: {source.Layout}. `hazmeta check` shows what was taken from each.");
        return ExitCode.Done;
    }
}
