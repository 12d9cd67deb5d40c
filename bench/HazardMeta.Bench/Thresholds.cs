namespace HazardMeta.Bench;

/// <summary>What bounds undo of a reporting threshold, where the drug has no effect.</summary>
internal static class Thresholds
{
    private const int Replicates = 200,
        Trials = 20,
        Patients = 200,
        Listed = 10;

    public static void Run()
    {
        var none = new Arm(Patients, null);
        var bounded = none with { EventsAtMost = Listed - 1 };
        (string Name, Func<Trial, Trial?> Hidden)[] reports =
        [
            ("Every count", trial => trial),
            ("The listed trials alone", _ => null),
            ("With the drug's bound", trial => trial with { Treatment = bounded, Control = none }),
        ];
        DocsTable.Write(
            "thresholds",
            "The data|Shared baselines: ratio|Above 1, %|Within trials: ratio|Above 1, %",
            [.. reports.Select(report => $"{report.Name}|{Cells(report.Hidden, Anchor.Control)}|{Cells(report.Hidden, Anchor.Within)}")]
        );
    }

    private static string Cells(Func<Trial, Trial?> hidden, Anchor anchor)
    {
        var logs = Work.Map(
            Replicates,
            Environment.ProcessorCount,
            replicate =>
            {
                var plan = new AnalysisPlan(
                    new TrialSet([
                        .. Draw(replicate).Select(trial => trial.Treatment.Events >= Listed ? trial : hidden(trial)).OfType<Trial>(),
                    ]),
                    new() { Anchor = anchor, Seed = replicate }
                );
                return Effort.OneOfMany(plan.Settings, Trials).Sample(plan.Build(null).Spec, null, default).Monitored[PriorNames.Effect];
            },
            null,
            default
        );
        var (mean, sd) = MathNet.Numerics.Statistics.Statistics.MeanStandardDeviation(logs.Select(log => log.Median));
        return Invariant(
            $"{Math.Exp(mean):F2} ± {Math.Exp(mean) * sd / Math.Sqrt(Replicates):F2}|{100.0 * logs.Count(log => log.Side > 0) / Replicates:F1}"
        );
    }

    // Drawn again until a trial lists the event, as nobody would analyse it otherwise.
    private static Trial[] Draw(int replicate)
    {
        var random = new RandomStream(RandomStream.Derive(1, replicate));
        Trial One(int i)
        {
            double risk = 1 - Math.Exp(-0.04 * Math.Exp(0.3 * random.Normal()));
            return new(Invariant($"{i}"), new(Patients, random.Binomial(Patients, risk)), new(Patients, random.Binomial(Patients, risk)));
        }

        return Enumerable
            .Range(0, 100)
            .Select(_ => Enumerable.Range(0, Trials).Select(One).ToArray())
            .First(trials => Array.Exists(trials, trial => trial.Treatment.Events >= Listed));
    }
}
