namespace HazardMeta.Bench;

/// <summary>Time, memory and effective draws of <c>hazmeta network</c>, start-up included.</summary>
internal static class NetworkSpeed
{
    // The Stan programs assume a constant hazard, and run on one core.
    private static readonly string[] AsInStan = ["--event-times", "exponential", "--threads", "1"];

    public static void Run(Tool tool)
    {
        if (Tool.Shared("data/elliott2007.csv") is not { } diabetes || Tool.Shared("data/cipriani2018.csv") is not { } depression)
        {
            return;
        }

        string Row(string job, int runs, params string[] arguments)
        {
            var run = tool.Median(runs, ["network", .. arguments]);
            return Invariant($"{job}|{run.Seconds:F1}|{run.Megabytes:F0}");
        }

        DocsTable.Write(
            "network",
            "Network|Seconds|Peak MB",
            [
                Row("Diabetes: 22 trials, 6 treatments", 5, diabetes),
                Row("The same with `--split all`", 3, diabetes, "--split", "all"),
                Row("Each of its trials ten times", 3, Repeat(tool, diabetes, 10), "--repeated-figures", "separate"),
                Row("Each of its trials a hundred times", 1, Repeat(tool, diabetes, 100), "--repeated-figures", "separate"),
                Row("Antidepressants: 378 trials, 22 treatments, with drop-out", 3, depression),
            ]
        );
    }

    /// <summary>The smallest bulk ESS among the treatments' effects and the heterogeneity, per CPU second.</summary>
    public static void AgainstStan(Tool tool)
    {
        if (Tool.Shared("peer/within.R") is not { } peer)
        {
            return;
        }

        string Row(string name, string file, string reference, string draws, string stanDraws)
        {
            string path = Tool.Shared("data/" + file)!;
            double stan = tool.Measure(peer, path, reference, stanDraws).Json.GetProperty("minEssPerSecond").GetDouble();
            double ours = Rate(tool.Run(["network", path, "--reference", reference, "--draws", draws, .. AsInStan]));
            return Invariant($"{name}|{Math.Round(ours / 10) * 10:N0}|{stan:F1}|{Math.Round(ours / stan / 10) * 10:N0}");
        }

        DocsTable.Write(
            "network-stan",
            "Network|HazardMeta|Stan|Ratio",
            [
                Row("Diabetes", "elliott2007.csv", "Diuretic", "100000", "4000"),
                Row("Antidepressants", "cipriani2018.csv", "placebo", "10000", "1500"),
            ]
        );
    }

    /// <summary>The same for a curve of doses and for a network's covariate, with the time of a default fit.</summary>
    public static void OfDoses(Tool tool)
    {
        if (Tool.Shared("peer/evidence.R") is not { } peer)
        {
            return;
        }

        string Row(string name, string file, string[] forStan, params string[] command)
        {
            string path = Tool.Shared("data/" + file)!;
            double stan = double.Parse(
                    tool.Measure("Rscript", ["bench/evidence.R", peer, path, .. forStan]).Output,
                    CultureInfo.InvariantCulture
                ),
                ours = Rate(tool.Run([.. command, path, "--draws", "100000", .. AsInStan]));
            return Invariant(
                $"{name}|{tool.Median(5, [.. command, path]).Seconds:F1}|{Math.Round(ours / 10) * 10:N0}|{stan:F1}|{Math.Round(ours / stan / 10) * 10:N0}"
            );
        }

        const string Placebo = "Placebo/Standard care";
        DocsTable.Write(
            "dose-stan",
            "Analysis|Default fit, s|HazardMeta|Stan|Ratio",
            [
                Row("Topiramate: 6 trials, an Emax curve", "boucher2016.csv", ["placebo"], "fit", "--dose", "dose"),
                Row(
                    "Stroke prevention: 26 trials, a network with a covariate",
                    "cooper2009.csv",
                    [Placebo, "prior_stroke"],
                    "network",
                    "--reference",
                    Placebo,
                    "--covariate",
                    "prior_stroke"
                ),
            ]
        );
    }

    private static double Rate(Timed run) =>
        run.Json.GetProperty("parameters")
            .EnumerateObject()
            .Where(parameter => !parameter.Name.StartsWith("fatal", StringComparison.Ordinal))
            .Min(parameter => parameter.Value.GetProperty("essBulk").GetDouble()) / run.CpuSeconds;

    private static string Repeat(Tool tool, string file, int times)
    {
        var data = IO.TrialTable.Open(file).ToNetwork();
        string path = Path.Combine(tool.Scratch, "repeated.csv");
        File.WriteAllLines(
            path,
            (
                from copy in Enumerable.Range(0, times)
                from trial in data.Trials.Index()
                from arm in trial.Item.Arms
                select Invariant(
                    $"{copy}-{trial.Index},{arm.Treatment},{arm.Arm.Patients},{arm.Arm.Events},{arm.Arm.Leavers},{arm.Arm.FatalEvents},{(arm.Arm.HasFollowUp ? arm.Arm.FollowUp : null)}"
                )
            ).Prepend("trial,arm,n,y,z,m,tau")
        );
        return path;
    }
}
