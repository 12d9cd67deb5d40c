using HazardMeta.Analysis;
using HazardMeta.Cli.Output;
using HazardMeta.Data;
using HazardMeta.IO;
using HazardMeta.IO.Settings;
using HazardMeta.Reports;
using HazardMeta.Reports.Answers;
using HazardMeta.Simulation;

namespace HazardMeta.Cli.Commands;

internal sealed class SimulateCommand : SettingsCommand
{
    // The settings that make sense for a study that is already written.
    private static readonly string[] StudySettings = ["seed", "threads", "chains", "draws", "level", "margin", "out", "format"];

    private readonly Option<string[]> like = new("--like")
    {
        Description = "Build the study from your own trials; the options of `fit` then apply; repeatable",
        HelpName = "DATA",
    };
    private readonly Option<string?> replicates = Text("--replicates", "N", "Replicates of each scenario (default the study's)");
    private readonly Option<string?> scenarios = Text("--scenarios", "1,4", "The scenarios to run (default all)");
    private readonly Option<string?> shard = Text("--shard", "K/N", "Run the K-th of N parts into --out");
    private readonly Option<string?> slurm = Text("--slurm", "N", "Submit N shards to Slurm, then a job that summarises into --out");
    private readonly Option<string[]> sbatch = new("--sbatch")
    {
        Description = "An option for sbatch, as in --sbatch=--time=30; repeatable",
        HelpName = "OPTION",
    };
    private readonly Option<bool> printScript = new("--print-script")
    {
        Description = "With --slurm: print the script instead of submitting it",
    };
    private readonly Option<bool> printStudy = new("--print-study")
    {
        Description = "Print the study as a file to edit, instead of running it",
    };
    private readonly CancellationToken cancellation;

    public SimulateCommand(CancellationToken cancellation)
        : base(
            Verb.Simulate,
            "Estimate coverage, error rates and power by simulation",
            new Argument<string?>("STUDY")
            {
                Description = "A TOML file, or a study that `hazmeta example` lists",
                Arity = ArgumentArity.ZeroOrOne,
            }
        )
    {
        this.cancellation = cancellation;
        foreach (var (place, option) in new Option[] { like, replicates, scenarios, shard, slurm, sbatch, printScript, printStudy }.Index())
        {
            Options.Insert(place, option);
        }
    }

    protected override int Run(ParseResult parsed)
    {
        var values = Values(parsed, parsed.GetValue(like) ?? []);
        var settings = RunSettings.From(values);
        int[] part = Numbers(parsed, shard, '/', 2, "2/8") ?? [1, 1];
        int? tasks = Numbers(parsed, slurm, ',', 1, "8")?[0];
        bool sharded = parsed.GetValue(shard) is not null;
        InputException.ThrowIfAny([
            .. (sharded || tasks is not null) && settings.Out is null
                ? ["--shard and --slurm need a folder that all parts share. Add --out DIR."]
                : Array.Empty<string>(),
            .. sharded && tasks is not null ? ["--slurm makes its own shards. Drop --shard."] : Array.Empty<string>(),
            .. tasks is null && (parsed.GetValue(printScript) || parsed.GetValue(sbatch) is [_, ..])
                ? ["--print-script and --sbatch go with --slurm N."]
                : Array.Empty<string>(),
        ]);

        var (study, table) = Interruptible.Run(() => Load(Subjects(parsed).FirstOrDefault(), values, settings), cancellation);
        study = study with { Replicates = Numbers(parsed, replicates, ',', 1, "1000")?[0] ?? study.Replicates };
        var options = new SimulationOptions
        {
            Scenarios = Numbers(parsed, scenarios, ',', null, "1,4") ?? [],
            Shard = part[0],
            Shards = part[1],
            Threads = settings.Analysis.Threads,
        };
        Simulator.Validate(study, options);
        if (parsed.GetValue(printStudy))
        {
            SayUnused(parsed, ["out", "format", "scenarios", "shard", "slurm", "threads"], "the study is only printed");
            Terminal.Result(StudyFile.Write(study));
            return ExitCode.Done;
        }

        var report = sharded
            ? null
            : ReportFor(settings with { Data = settings.Data is [] ? [.. Subjects(parsed).Take(1)] : settings.Data }, table);
        using var checkpoint = settings.Out is null ? null : new Checkpoint(settings.Out, study);
        if (tasks is not null)
        {
            SayUnused(parsed, ["format"], "the jobs write their result to the folder");
            string[] cores = values.Exists(value => value.Key == "threads") ? [Invariant($"--cpus-per-task={options.Threads}")] : [];
            return SlurmSubmission.Run(
                study,
                options,
                checkpoint!.StudyPath,
                settings.Out!,
                tasks.Value,
                [.. cores, .. parsed.GetValue(sbatch) ?? []],
                parsed.GetValue(printScript)
            );
        }

        options = checkpoint is null ? options : options with { Finished = checkpoint.Read(), OnFinished = checkpoint.Append };
        SimulationResult result;
        using (var progress = new ProgressBar("Replicates"))
        {
            result = Simulator.Run(study, options, progress, cancellation);
        }

        if (sharded)
        {
            Terminal.Note(
                Invariant(
                    $"Part {part[0]} of {part[1]} is done, and these figures are its alone. The same command without --shard summarises all parts."
                )
            );
        }

        var replicated = checkpoint?.ReadInOrder(result.Rows.Select(row => row.Scenario).Distinct()) ?? [];
        return Deliver(parsed, settings, table, new SimulationAnswer(result, replicated), report, cancellation);
    }

    private static Option<string?> Text(string name, string placeholder, string help) =>
        new(name) { Description = help, HelpName = placeholder };

    private static int[]? Numbers(ParseResult parsed, Option<string?> option, char separator, int? count, string example)
    {
        int[]? numbers = parsed
            .GetValue(option)
            ?.Split(separator)
            .Select(text => int.TryParse(text, CultureInfo.InvariantCulture, out int number) ? number : 0)
            .ToArray();
        return numbers is null || (numbers.Min() >= 1 && numbers.Length == (count ?? numbers.Length))
            ? numbers
            : throw new InputException(
                $"{option.Name} '{parsed.GetValue(option)}' cannot be read. Give whole numbers from 1, as in {option.Name} {example}."
            );
    }

    private (Study Study, TrialTable? Table) Load(string? name, List<SettingValue> values, RunSettings settings)
    {
        if (name is null == settings is { Data: [], Example: null })
        {
            throw new InputException(
                $"Give either a study or --like DATA. The built-in studies are {Spelling.List(Examples.Studies.Keys)}."
            );
        }

        if (name is null)
        {
            var table = settings.OpenData(Console.OpenStandardInput);
            foreach (var note in TextSummary.Reading(table))
            {
                Terminal.Note($"note: {note}");
            }

            var fit = MetaAnalysis.Fit(table.ToTrialSet(), settings.Analysis, null, cancellation);
            Terminal.Warnings(fit.Warnings.Select(warning => warning.Within("In the fit of your data")));
            return (Simulator.StudyLike(fit), table);
        }

        InputException.ThrowIfAny([
            .. values
                .Where(value => !StudySettings.Contains(value.Key))
                .Select(value => $"--{value.Key} goes with --like DATA. A study's analyses have their settings in its file."),
        ]);
        var (study, given) = (StudyFile.Read(name), settings.Analysis);
        bool Has(string key) => values.Exists(value => value.Key == key);
        AnalysisSettings Override(AnalysisSettings own) =>
            own with
            {
                Chains = Has("chains") ? given.Chains : own.Chains,
                Draws = given.Draws ?? own.Draws,
                Level = Has("level") ? given.Level : own.Level,
                Margins = Has("margin") ? given.Margins : own.Margins,
            };
        return (
            study with
            {
                Seed = Has("seed") ? given.Seed : study.Seed,
                Analyses = [.. study.Analyses.Select(analysis => analysis with { Settings = Override(analysis.Settings) })],
            },
            null
        );
    }
}
