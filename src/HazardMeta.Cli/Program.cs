using System.Runtime.InteropServices;
using HazardMeta.Cli;
using HazardMeta.Cli.Commands;
using HazardMeta.Cli.Output;
using HazardMeta.Data;
using HazardMeta.IO.Files;
using HazardMeta.IO.Settings;

Rehearsal.StartIfUseful(args);

// The first signal asks the run to stop and leave its files whole; a second one ends it at once.
using var stop = new CancellationTokenSource();
void Interrupt(PosixSignalContext signal)
{
    signal.Cancel = !stop.IsCancellationRequested;
    stop.Cancel();
}

using var onInterrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, Interrupt);
using var onTerminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, Interrupt);

var check = new CheckCommand(stop.Token);
var root = new RootCommand(
    "Bayesian meta-analysis of rare adverse events. Start with `hazmeta open`, or `hazmeta fit FILE`. `--anchor control` fits the model of Röver, Wu, Loos and Friede, and `hazmeta fit --example oncology` repeats their analysis"
)
{
    new AnalysisCommand(Verb.Fit, "Run one meta-analysis", stop.Token),
    new OpenCommand(stop.Token),
    check,
    new MapCommand(stop.Token),
    new AnalysisCommand(Verb.Sensitivity, "Run the same analysis across models, priors and borrowing", stop.Token),
    new AnalysisCommand(Verb.Screen, "Fit every outcome in a file, and flag harms at a false discovery rate", stop.Token),
    new AnalysisCommand(Verb.Safety, "Make the standard tables of safety from ADSL and ADAE", stop.Token),
    new AnalysisCommand(Verb.Network, "Compare three or more treatments at once", stop.Token),
    new ReviewCommand(stop.Token),
    new VerifyCommand(stop.Token),
    new AnalysisCommand(Verb.Design, "Find how large the next trial must be to rule out a margin", stop.Token),
    new ImportCommand(stop.Token),
    new SimulateCommand(stop.Token),
    new ExampleCommand(),
};

int code = Run();

// A note or a warning that could not be shown fails the run.
return Terminal.HasLostMessages ? ExitCode.Failure : code;

int Run()
{
    // cmd.exe knows no single quotes, and passes them on.
    args = OperatingSystem.IsWindows()
        ? Array.ConvertAll(args, argument => argument is ['\'', .. var inner, '\''] ? inner : argument)
        : args;

    // A trial's name may start with @, which must not be taken for a file of arguments.
    var parsed = root.Parse(args is [] ? ["--help"] : args, new ParserConfiguration { ResponseFileTokenReplacer = null });
    try
    {
        Usage.Check(parsed);
        return args is []
            ? parsed.Invoke() + ExitCode.BadInput
            : parsed.Invoke(new InvocationConfiguration { EnableDefaultExceptionHandler = false, ProcessTerminationTimeout = null });
    }
    catch (InputException exception)
    {
        check.Refuse(parsed, exception.Faults);
        Terminal.Problems(exception.Faults);
        return ExitCode.BadInput;
    }
    catch (Exception exception)
    {
        Terminal.Problems([
            exception switch
            {
                OperationCanceledException =>
                    "Interrupted. Earlier output is untouched, and a simulation with --out resumes if you run the same command again.",
                FileInUseException => exception.Message,
                IOException or UnauthorizedAccessException =>
                    $"A file could not be written: {exception.Message.TrimEnd('.')}. Earlier output is whole. Free some space or check the folder, and run the same command again.",
                ArgumentOutOfRangeException when exception.Message.Contains("file length", StringComparison.Ordinal) =>
                    "A file could not be written: it would be larger than this system allows. Earlier output is whole. Raise the limit, and run the same command again.",
                OutOfMemoryException => "There is not enough memory. Lower --draws or --threads.",
                _ =>
                    $"HazardMeta failed unexpectedly ({exception.GetType().Name}: {exception.Message}). Please report this, with the command and the data.",
            },
        ]);
        return ExitCode.Failure;
    }
}
