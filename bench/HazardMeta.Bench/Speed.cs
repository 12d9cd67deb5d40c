using System.Text.Json;
using HazardMeta.Simulation;

namespace HazardMeta.Bench;

/// <summary>Time and memory of the installed tool, start-up included.</summary>
internal static class Speed
{
    private static readonly string[] Oncology = ["fit", "--example", "oncology"],
        DefaultOncology = [.. Oncology, "--anchor", "within"];

    /// <summary>Each command, on small and on large data.</summary>
    public static void Run(Tool tool)
    {
        var rows = new List<string>();
        void Add(string job, int runs, params string[] arguments)
        {
            var run = tool.Median(runs, arguments);
            rows.Add(Invariant($"{job}|{run.Seconds:F2}|{run.Megabytes:F0}"));
        }

        Add("Oncology, the default answer and the paper's line", 9, DefaultOncology);
        Add("The same with `--out`", 3, [.. DefaultOncology, "--out", Path.Combine(tool.Scratch, "report")]);
        Add("Oncology, the paper's model", 9, Oncology);
        if (Rosiglitazone() is { } data)
        {
            Add("Rosiglitazone, the default answer and the paper's line", 3, ["fit", .. data]);
            Add("The paper's model, with non-stratified borrowing", 3, ["fit", .. data, "--anchor", "control"]);
            Add("The same with `--leave-one-out`", 1, ["fit", .. data, "--anchor", "control", "--leave-one-out"]);
            Add("Rosiglitazone, the default `sensitivity` grid", 3, ["sensitivity", .. data]);
        }

        foreach (int trials in (int[])[50, 500, 2000])
        {
            Add(Invariant($"{trials:N0} simulated trials"), 3, "fit", Simulate(tool, trials, 1));
        }

        Add("`design`, oncology", 3, ["design", .. DefaultOncology[1..], "--margin", "3"]);
        Add("`fit --dose`, 8 trials", 3, "fit", "--example", "doses");
        Add("`safety`, 1,080 patients", 3, "safety", "--example", "programme");
        Add("`simulate oncology`, 50 replicates", 1, "simulate", "oncology", "--replicates", "50");
        DocsTable.Write("speed", "Job|Seconds|Peak MB", rows);
    }

    /// <summary>Whole commands in turns with the last release, so that a slow spell of the machine falls on both.</summary>
    public static void AgainstRelease(Tool tool)
    {
        using var earlier = Tool.Named("HAZMETA_RELEASE");
        var rows = new List<string>();
        void Add(string job, int runs, Func<Tool, string[]> arguments)
        {
            double Seconds(Tool each) => each.Measure(each.Executable, arguments(each)).Seconds;
            var pairs = Enumerable.Range(0, runs).Select(_ => (Now: Seconds(tool), Then: Seconds(earlier))).ToList();
            double Median(Func<(double Now, double Then), double> figure) => pairs.Select(figure).Order().ElementAt(runs / 2);
            rows.Add(Invariant($"{job}|{Median(pair => pair.Now):F2}|{Median(pair => pair.Now / pair.Then):F2}"));
        }

        string many = Simulate(tool, 540, 1),
            outcomes = Simulate(tool, 10, 1000),
            review = ReviewSpeed.Write(tool, 40);
        Add("The default oncology fit, with the paper's line", 9, _ => ["fit", "examples/oncology.csv", "--time-unit", "months"]);
        Add("540 trials, `--anchor within`", 3, _ => ["fit", many, "--anchor", "within"]);
        if (Rosiglitazone() is { } data)
        {
            Add("Rosiglitazone, `--anchor within --leave-one-out`", 5, _ => ["fit", .. data, "--anchor", "within", "--leave-one-out"]);
        }

        Add("`screen`: 1,000 simulated outcomes of 10 trials", 3, _ => ["screen", outcomes]);
        Add("The same with `--format json`", 3, _ => ["screen", outcomes, "--format", "json"]);
        if (Tool.Shared("data/registry/sources.csv") is { } registry)
        {
            string records = Path.Combine(Path.GetDirectoryName(registry)!, "semaglutide");
            Add("`screen`: semaglutide's four records, 2,083 outcomes", 5, _ => ["screen", records, "--treatment", "semaglutide"]);
        }

        Add(
            "A review of ten outcomes of 40 trials, with leave-one-out and the report",
            3,
            each => ["review", review, "--out", Path.Combine(each.Scratch, Path.GetRandomFileName())]
        );
        DocsTable.Write("release", "Job|Seconds|Share of 0.3's time", rows);
    }

    /// <summary>The tool as it runs on .NET, in turns with the native one.</summary>
    public static void WithoutNativeCode(Tool tool)
    {
        using var managed = Tool.Named("HAZMETA_MANAGED");
        string Row(string job, int runs, Func<Tool, string[]> arguments)
        {
            double Seconds(Tool each) => each.Run(arguments(each)).Seconds;
            var turns = Enumerable.Range(0, runs).Select(_ => (Own: Seconds(managed), Other: Seconds(tool))).ToList();
            double Median(Func<(double Own, double Other), double> figure) => turns.Select(figure).Order().ElementAt(runs / 2);
            return Invariant($"{job}|{Median(turn => turn.Own):F2}|{Median(turn => turn.Own / turn.Other):F1}");
        }

        DocsTable.Write(
            "managed",
            "Job|Seconds|Times as long as the native tool",
            [
                Row("Oncology, the default answer and the paper's line", 9, _ => DefaultOncology),
                Row(
                    "The same with `--out`",
                    5,
                    each => [.. DefaultOncology, "--out", Path.Combine(each.Scratch, Path.GetRandomFileName())]
                ),
            ]
        );
    }

    /// <summary>The page in Chromium.</summary>
    public static void OfPage(Tool tool)
    {
        IEnumerable<string> Rows(string name, string[] data) => OnPage(tool, 0, data).Select(line => $"{name}|{line}");
        DocsTable.Write(
            "page",
            "Data|Change|The answer, ms|With the paper's line, ms",
            [.. Rows("Oncology", DefaultOncology[1..]), .. Rosiglitazone() is { } data ? Rows("Rosiglitazone", data) : []]
        );
    }

    /// <summary>The memory of the page's server, over many refits.</summary>
    public static void OfPageMemory(Tool tool)
    {
        string[][] memory = [.. OnPage(tool, 300, DefaultOncology[1..]).Select(line => line.Split('|'))];
        DocsTable.Write(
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
