using MathNet.Numerics.Distributions;

namespace HazardMeta.Bench;

/// <summary>The time of a whole review, from its file to its report.</summary>
internal static class ReviewSpeed
{
    public static void Run(Tool tool)
    {
        string Row(int trials)
        {
            string file = Write(tool, trials),
                folder = Path.Combine(tool.Scratch, "review");
            return Invariant($"{trials}|{tool.Run("review", file).Seconds:F1}|{tool.Run("review", file, "--out", folder).Seconds:F1}");
        }

        DocsTable.Write("review-speed", "Trials|The analyses, s|With the report, s", [Row(12), Row(40)]);
    }

    /// <summary>Writes a review of ten simulated outcomes, each with leave-one-out, and gives its path.</summary>
    public static string Write(Tool tool, int trials)
    {
        var random = new Random(trials);
        var outcomes = Enumerable.Range(1, 10).ToList();
        var rows =
            from trial in Enumerable.Range(1, trials)
            let size = (Patients: random.Next(100, 1500), Weeks: 26 * random.Next(1, 5))
            from arm in (string[])["placebo", "drug"]
            let leavers = Binomial.Sample(random, 0.15, size.Patients)
            from outcome in outcomes
            select Invariant(
                $"T{trial},{arm},O{outcome},{size.Patients},{Binomial.Sample(random, 0.00003 * outcome * size.Weeks * (arm == "drug" ? 1.3 : 1), size.Patients)},{leavers},0,{size.Weeks}"
            );
        string file = Path.Combine(tool.Scratch, "plan.toml");
        File.WriteAllLines(Path.Combine(tool.Scratch, "review.csv"), rows.Prepend("trial,arm,outcome,n,y,z,m,weeks"));
        File.WriteAllLines(
            file,
            outcomes
                .Select(outcome => Invariant($"[[analysis]]\nname = 'Outcome {outcome}'\noutcome = 'O{outcome}'"))
                .Prepend("data = 'review.csv'\nleave-one-out = true")
        );
        return file;
    }
}
