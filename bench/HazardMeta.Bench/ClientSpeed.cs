using System.Diagnostics;
using HazardMeta.IO;
using HazardMeta.Tests.Support;

namespace HazardMeta.Bench;

/// <summary>A call from R and from Python, with data frames, beside the command on the same data as files. Both packages must be installed.</summary>
internal static class ClientSpeed
{
    // Each takes the command and the files, and prints the median seconds of the command's own run and of the call, in turns.
    private const string InR =
            """
                given <- commandArgs(TRUE); files <- given[-1]; frames <- lapply(files, read.csv); call <- getExportedValue("hazmeta", paste0("hm_", given[1]))
                own <- function() processx::run(hazmeta::hm_executable(), c(given, "--format=json"), stdout = tempfile(), stderr = NULL)
                times <- replicate(5, c(system.time(own())[["elapsed"]], system.time(suppressWarnings(call(frames)))[["elapsed"]]))
                cat(apply(times, 1, median))
                """,
        InPython =
            """
                import hazmeta, pandas, statistics, subprocess, sys, timeit, warnings
                warnings.simplefilter("ignore")
                frames = [pandas.read_csv(file) for file in sys.argv[2:]]
                jobs = [lambda: subprocess.run([hazmeta.find_executable(), *sys.argv[1:], "--format=json"], capture_output=True), lambda: getattr(hazmeta, sys.argv[1])(frames)]
                print(*map(statistics.median, zip(*([timeit.timeit(job, number=1) for job in jobs] for _ in range(5)))))
                """;

    public static void Run(Tool tool)
    {
        string Write(string name, string text)
        {
            File.WriteAllText(Path.Combine(tool.Scratch, name), text);
            return Path.Combine(tool.Scratch, name);
        }

        var programme = new SimulatedProgramme(
            2,
            20,
            750,
            [.. Enumerable.Range(1, 2000).Select(rank => Invariant($"Term {rank}"))],
            moreYearly: 17.5
        );
        (string Name, string[] Arguments)[] jobs =
        [
            ("`fit`, nine trials", ["fit", Write("trials.csv", Examples.Text("oncology"))]),
            ("`safety`, 200,000 events", ["safety", Write("adsl.csv", programme.Adsl), Write("adae.csv", programme.Adae)]),
        ];
        DocsTable.Write(
            "client-speed",
            "Job|From R, s|The command, s|From Python, s|The command, s",
            [
                .. jobs.Select(job =>
                    $"{job.Name}|{Time(tool, "Rscript", ["-e", InR, .. job.Arguments])}|{Time(tool, "python3", ["-c", InPython, .. job.Arguments])}"
                ),
            ]
        );
    }

    private static string Time(Tool tool, string program, string[] arguments)
    {
        using var process = Process.Start(
            new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true, Environment = { ["HAZMETA"] = tool.Executable } }
        )!;
        double[] seconds = Array.ConvertAll(
            process.StandardOutput.ReadToEnd().Split(' '),
            text => double.Parse(text, CultureInfo.InvariantCulture)
        );
        return Invariant($"{seconds[1]:F2}|{seconds[0]:F2}");
    }
}
