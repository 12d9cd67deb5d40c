using System.Text.Json;
using HazardMeta.IO;
using HazardMeta.Simulation;

namespace HazardMeta.Bench;

/// <summary>Time and memory of the installed tool, start-up included.</summary>
internal static class Speed
{
    private static readonly string[] Oncology = ["fit", "--example", "oncology"];

    public static void Run(Tool tool)
    {
        using var earlier = Tool.Named("HAZMETA_0_2");
        var rows = new List<string>();

        // The two take turns, so that a slow spell of the machine falls on both.
        void Add(string job, int runs, params string[] arguments)
        {
            var pairs = Enumerable.Range(0, runs).Select(_ => (Now: tool.Run(arguments), Then: earlier.Run(arguments))).ToList();
            var run = pairs.Select(pair => pair.Now).OrderBy(each => each.Seconds).ElementAt(runs / 2);
            rows.Add(
                Invariant(
                    $"{job}|{run.Seconds:F2}|{run.Megabytes:F0}|{pairs.Select(pair => pair.Now.Seconds / pair.Then.Seconds).Order().ElementAt(runs / 2):F2}"
                )
            );
        }

        Add("Oncology, the default answer and the paper's line", 9, [.. Oncology, "--anchor", "within"]);
        Add("Oncology, the paper's model", 9, Oncology);
        Add("The same with `--out`", 3, [.. Oncology, "--out", Path.Combine(tool.Scratch, "report")]);
        Add("Oncology, 50,000 draws a chain", 1, [.. Oncology, "--draws", "50000"]);
        if (Rosiglitazone() is { } data)
        {
            Add("Rosiglitazone without borrowing", 3, ["fit", .. data, "--anchor", "control", "--borrow", "none"]);
            Add(
                "The same with `--event-times weibull`",
                3,
                ["fit", .. data, "--anchor", "control", "--borrow", "none", "--event-times", "weibull"]
            );
            Add("Rosiglitazone, non-stratified borrowing", 3, ["fit", .. data, "--anchor", "control"]);
            Add("Rosiglitazone, stratified borrowing", 3, ["fit", .. data, "--borrow", "stratified"]);
            Add("Rosiglitazone with borrowing, `--leave-one-out`", 1, ["fit", .. data, "--anchor", "control", "--leave-one-out"]);
            Add("Rosiglitazone, the default `sensitivity` grid", 3, ["sensitivity", .. data]);
        }

        foreach (int trials in (int[])[50, 500, 2000])
        {
            Add(Invariant($"{trials:N0} simulated trials"), trials < 500 ? 3 : 1, "fit", Simulate(tool, trials, 1));
        }

        Add("`screen`: 1,000 simulated outcomes of 10 trials", 5, "screen", Simulate(tool, 10, 1000));
        if (Tool.Shared("data/registry/sources.csv") is { } registry)
        {
            Add(
                "`screen`: semaglutide's four records, 2,083 outcomes",
                5,
                "screen",
                Path.Combine(Path.GetDirectoryName(registry)!, "semaglutide"),
                "--treatment",
                "semaglutide"
            );
        }

        var studies = Examples
            .Studies.Keys.Select(study => new[] { tool, earlier }.Select(each => each.Run("simulate", study, "--replicates", "50")).ToArray())
            .ToList();
        double Total(int which) => studies.Sum(pair => pair[which].Seconds);
        rows.Add(
            Invariant(
                $"The paper's four studies, at 50 replicates|{Total(0):F2}|{studies.Max(pair => pair[0].Megabytes):F0}|{Total(0) / Total(1):F2}"
            )
        );
        DocsTable.Write("performance.md", "speed", "Job|Seconds|Peak MB|Share of 0.2's time", rows);
    }

    /// <summary>The Linux download, in turns with the .NET tool and with that of release 0.2.</summary>
    public static void OfDownload(Tool tool)
    {
        using Tool earlier = Tool.Named("HAZMETA_0_2"),
            download = Tool.Named("HAZMETA_DOWNLOAD");
        string Row(string job, int runs, Func<Tool, string[]> arguments)
        {
            double[][] turns =
            [
                .. Enumerable
                    .Range(0, runs)
                    .Select(_ => new[] { download, tool, earlier }.Select(each => each.Run(arguments(each)).Seconds).ToArray()),
            ];
            double Median(Func<double[], double> figure) => turns.Select(figure).Order().ElementAt(runs / 2);
            return Invariant(
                $"{job}|{Median(turn => turn[0]):F2}|{Median(turn => turn[0] / turn[1]):F2}|{Median(turn => turn[0] / turn[2]):F2}"
            );
        }

        DocsTable.Write(
            "performance.md",
            "download",
            "Job|Seconds|Share of the .NET tool's time|Share of 0.2's",
            [
                Row("Oncology, the paper's model", 9, _ => Oncology),
                Row("The same with `--out`", 9, each => [.. Oncology, "--out", Path.Combine(each.Scratch, Path.GetRandomFileName())]),
                Row("100,000 draws a chain, on one core", 3, _ => [.. Oncology, "--draws", "100000", "--threads", "1"]),
            ]
        );
    }

    /// <summary>The page in Chromium, in turns with that of release 0.2.</summary>
    public static void OfPage(Tool tool)
    {
        IEnumerable<string> Rows(string name, string[] data)
        {
            // Each turn has a line for each control: its name, the times to its two answers, and those of release 0.2.
            string[][][] turns = [.. Enumerable.Range(0, 3).Select(_ => Array.ConvertAll(OnPage(tool, 0, data), line => line.Split('|')))];
            double Mean(int row, int column) => turns.Average(turn => double.Parse(turn[row][column], CultureInfo.InvariantCulture));
            string Cell(int row, int column) => Invariant($"{Mean(row, column):F0}|{Mean(row, column) / Mean(row, column + 2):F2}");
            return turns[0].Select((cells, row) => $"{name}|{cells[0]}|{Cell(row, 1)}|{Cell(row, 2)}");
        }

        DocsTable.Write(
            "performance.md",
            "page",
            "Data|Change|Quick answer, ms|Share of 0.2's|Full answer, ms|Share of 0.2's",
            [.. Rows("Oncology", Oncology[1..]), .. Rosiglitazone() is { } data ? Rows("Rosiglitazone with borrowing", data) : []]
        );
    }

    /// <summary>The memory of the page's server, over many refits.</summary>
    public static void OfPageMemory(Tool tool)
    {
        string[][] memory = [.. OnPage(tool, 300, Oncology[1..]).Select(line => line.Split('|'))];
        DocsTable.Write(
            "performance.md",
            "page-memory",
            string.Join('|', memory.Select(point => point[0]).Prepend("Refits")),
            [string.Join('|', memory.Select(point => point[1]).Prepend("MB"))]
        );
    }

    /// <summary>The smallest bulk ESS among the effect, the heterogeneity and the six baseline hyperparameters, per CPU second.</summary>
    public static void AgainstStan(Tool tool)
    {
        if (Tool.Shared("peer/peer.R") is not { } peer || Rosiglitazone() is not { } data)
        {
            return;
        }

        DocsTable.Write(
            "performance.md",
            "stan",
            "Data|HazardMeta|Stan|Ratio",
            [
                .. new (string Name, string[] Arguments)[]
                {
                    ("oncology", Oncology),
                    ("rosiglitazone", ["fit", .. data, "--anchor", "control", "--borrow", "none"]),
                }.Select(job =>
                {
                    double stan = tool.Measure(peer, job.Name).Json.GetProperty("minEssPerSecond").GetDouble();
                    var run = tool.Median(3, [.. job.Arguments, "--draws", "100000", "--threads", "1"]);
                    var json = run.Json;
                    JsonElement[] summaries =
                    [
                        json.GetProperty("logHazardRatio"),
                        json.GetProperty("heterogeneity"),
                        .. json.GetProperty("parameters")
                            .EnumerateObject()
                            .Where(parameter => !parameter.Name.StartsWith("fatal", StringComparison.Ordinal))
                            .Select(parameter => parameter.Value),
                    ];
                    double ours = summaries.Min(summary => summary.GetProperty("essBulk").GetDouble()) / run.CpuSeconds;
                    return Invariant($"{job.Name}|{Math.Round(ours / 1000) * 1000:N0}|{stan:F0}|{Math.Round(ours / stan / 10) * 10:N0}");
                }),
            ]
        );
    }

    private static string[] OnPage(Tool tool, int refits, string[] data) =>
        tool.Measure("env", [$"HAZMETA={tool.Executable}", "node", "bench/page.js", Invariant($"{refits}"), .. data]).Output.TrimEnd().Split('\n');

    private static string[]? Rosiglitazone() =>
        Tool.Shared("data/rosiglitazone.csv") is { } path ? [path, "--time-unit", "weeks", "--prior", "effect=cauchy(0,0.37)"] : null;

    // One outcome has a hazard of 0.02 a year. Many range from 0.00002 to 0.2, so that about a third have under five events.
    private static string Simulate(Tool tool, int trials, int outcomes)
    {
        TrialDesign[] sizes =
        [
            .. Enumerable
                .Range(0, trials)
                .Select(i => new ArmDesign(100 + 40 * (i % 10), 0.5 + 0.5 * (i % 3)))
                .Select(arm => new TrialDesign(arm, arm)),
        ];
        string path = Path.Combine(tool.Scratch, Invariant($"{trials}-{outcomes}.csv"));
        File.WriteAllLines(
            path,
            Enumerable
                .Range(1, outcomes)
                .SelectMany(outcome =>
                {
                    var truth = new Truth(
                        new(outcomes == 1 ? 0.02 : 2e-5 * Math.Pow(1e4, (double)outcome / outcomes), 0.5),
                        new(0.3, 0.3),
                        new(0.25, 0.3),
                        0.1,
                        0.1
                    );
                    return new Study("", sizes, truth, [new(0.2, 0.2)], [])
                        .Generate(1, outcome)
                        .Trials.SelectMany(trial =>
                            new[] { trial.Control, trial.Treatment }.Select(
                                (arm, side) =>
                                    Invariant(
                                        $"E{outcome},{trial.Name},{side},{arm.Patients},{arm.Events},{arm.Leavers},{arm.FatalEvents},{arm.FollowUp}"
                                    )
                            )
                        );
                })
                .Prepend("outcome,trial,arm,n,y,z,m,years")
        );
        return path;
    }
}
