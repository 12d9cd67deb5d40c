using System.Diagnostics;
using HazardMeta.IO;

namespace HazardMeta.Bench;

/// <summary>The default answer from the library, warm and on one thread, beside metafor's conditional model; and how it grows with the trials.</summary>
internal static class ExactSpeed
{
    private const string Metafor = """
        suppressMessages(library(metafor))
        arms <- read.csv("examples/oncology.csv")
        treated <- arms[arms$arm == "treatment", ]
        control <- arms[arms$arm == "control", ]
        fit <- function() suppressMessages(suppressWarnings(rma.glmm(measure = "OR", ai = treated$y, n1i = treated$n, ci = control$y, n2i = control$n, model = "CM.AL")))
        invisible(fit())
        cat(1000 * median(replicate(21, system.time(fit())[["elapsed"]])))
        """;

    public static void Run()
    {
        var oncology = TrialTable.Read("examples/oncology.csv", new() { TimeUnit = TimeUnit.Months });
        var own = Measure(oncology, 1001);
        double peer = OfMetafor();
        List<string> rows =
        [
            Invariant($"Oncology, 9 trials|{own.Milliseconds:F1}|{own.Megabytes:F1}"),
            Invariant($"The same by metafor's `rma.glmm(model = \"CM.AL\")`, {peer / own.Milliseconds:F0} times as long|{peer:F0}|"),
        ];
        foreach (int trials in (int[])[50, 500, 5000])
        {
            var (milliseconds, megabytes) = Measure(Simulated(trials), trials < 5000 ? 11 : 3);
            rows.Add(Invariant($"{trials:N0} simulated trials|{milliseconds:N0}|{megabytes:N0}"));
        }

        DocsTable.Write("exact", "The default answer, with all its summaries|Milliseconds|Megabytes allocated", rows);
    }

    private static (double Milliseconds, double Megabytes) Measure(TrialSet data, int runs)
    {
        (double, double) Once()
        {
            var (start, before) = (Stopwatch.GetTimestamp(), GC.GetAllocatedBytesForCurrentThread());
            MetaAnalysis.Fit(data, new() { Threads = 1 });
            return (Stopwatch.GetElapsedTime(start).TotalMilliseconds, (GC.GetAllocatedBytesForCurrentThread() - before) / 1e6);
        }

        return Enumerable.Range(0, runs).Select(_ => Once()).Order().ElementAt(runs / 2);
    }

    // No two arms are alike, so none shares its curve.
    private static TrialSet Simulated(int trials)
    {
        var random = new RandomStream(trials);
        Arm Draw(int patients, double risk, double leaving) =>
            new(patients, random.Binomial(patients, risk), random.Binomial(patients, leaving), 0, 0.5 + random.Uniform());
        Trial One(int i)
        {
            var (patients, risk) = (50 + (int)(900 * random.Uniform()), 0.01 * Math.Exp(0.5 * random.Normal()));
            return new(Invariant($"T{i}"), Draw(patients, risk, 0.4), Draw(patients, 1.5 * risk * Math.Exp(0.2 * random.Normal()), 0.25));
        }

        return new([.. Enumerable.Range(0, trials).Select(One)], TimeUnit.Years);
    }

    private static double OfMetafor()
    {
        using var r = Process.Start(new ProcessStartInfo("Rscript", ["-e", Metafor]) { RedirectStandardOutput = true })!;
        return double.Parse(r.StandardOutput.ReadToEnd(), CultureInfo.InvariantCulture);
    }
}
