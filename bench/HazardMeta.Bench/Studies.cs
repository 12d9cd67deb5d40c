using System.Text.Json;
using HazardMeta.IO;
using HazardMeta.Simulation;

namespace HazardMeta.Bench;

/// <summary>Simulation studies at full size, through the installed tool.</summary>
internal static class Studies
{
    private static readonly (string Key, int Column, double Scale, string Format)[] Figures =
    [
        ("coverage", 6, 100, "F1"),
        ("rejection", 7, 100, "F1"),
        ("meanEstimate", 8, 1, "F3"),
        ("sdEstimate", 9, 1, "F3"),
    ];

    public static void Paper(Tool tool)
    {
        var paper = File.ReadLines("bench/paper-tables.csv")
            .Skip(1)
            .Select(line => line.Split(','))
            .ToDictionary(row => (row[0], row[1], row[5]));
        List<string> rows = [],
            summaries = [];
        foreach (string study in paper.Keys.Select(key => key.Item1).Distinct())
        {
            var run = tool.Run("simulate", study);
            var results = run.Json.GetProperty("results").EnumerateArray().ToList();
            var gaps = new List<double>();
            foreach (var ours in results)
            {
                string[] theirs = paper[(study, ours.GetProperty("scenario").GetRawText(), ours.GetProperty("analysis").GetString()!)];
                rows.Add(
                    string.Join(
                        '|',
                        [
                            .. theirs[..6],
                            .. Figures.Select(figure =>
                                (figure.Scale * Get(ours, figure.Key)).ToString(figure.Format, CultureInfo.InvariantCulture)
                                + (theirs[figure.Column] is "" ? "" : $" / {theirs[figure.Column]}")
                            ),
                        ]
                    )
                );

                // Both sides have 1,000 replicates, so the error of a difference is √2 times ours.
                gaps.AddRange(
                    Figures
                        .Where(figure => theirs[figure.Column] != "")
                        .Select(figure =>
                            Math.Abs(
                                Get(ours, figure.Key) - double.Parse(theirs[figure.Column], CultureInfo.InvariantCulture) / figure.Scale
                            ) / (Math.Sqrt(2) * Get(ours, figure.Key + "Mcse"))
                        )
                );
            }

            double Total(string key) => results.Sum(row => Get(row, key));
            summaries.Add(
                Invariant(
                    $"{study}|{Total("replicates"):N0}|{run.Seconds / 60:F1}|{run.Megabytes:F0}|{results.Min(row => Get(row, "medianEss")):N0}|{Total("retried"):N0}|{Total("notConverged"):N0}|"
                ) + Invariant($"{Math.Sqrt(gaps.Average(gap => gap * gap)):F1}|{gaps.Max():F1}")
            );
        }

        DocsTable.Write("summary", "Study|Fits|Minutes|Peak MB|Lowest median ESS|Retried|Not converged|RMS gap|Largest gap", summaries);
        DocsTable.Write("figures", "Study|No.|φ|η|Shape|Analysis|Coverage %|Rejection %|Mean|Sd", rows);
    }

    public static void Weibull(Tool tool) =>
        DocsTable.Write(
            "weibull",
            "True shape|Analysis|Bias|Coverage %|Interval width|Not converged",
            [
                .. tool.Run("simulate", "bench/weibull.toml")
                    .Json.GetProperty("results")
                    .EnumerateArray()
                    .Select(row =>
                        Invariant(
                            $"{Get(row, "shape")}|{row.GetProperty("analysis").GetString()}|{Get(row, "bias"):F3} ± {Get(row, "biasMcse"):F3}|{100 * Get(row, "coverage"):F1} ± {100 * Get(row, "coverageMcse"):F1}|{Get(row, "intervalWidth"):F2}|{Get(row, "notConverged")}"
                        )
                    ),
            ]
        );

    /// <summary>The paper's model against the within-trial model, with random effects and default priors.</summary>
    public static void Within(Tool tool)
    {
        StudyAnalysis within = new("within", new() { EventTimes = EventTimes.Exponential });
        Study Paper(string name, double effect, params StudyAnalysis[] analyses) =>
            StudyFile.Read(name) with
            {
                Scenarios = [new(0, 0), new(0, 0.4), new(effect, 0), new(effect, 0.4)],
                Analyses = [.. analyses, within],
            };

        AnalysisSettings shared = new() { Anchor = Anchor.Control };
        Study[] studies =
        [
            Paper("oncology", 0.5, new StudyAnalysis("paper's", new() { Anchor = Anchor.Treatment })),
            Paper("rosiglitazone", 0.25, new("paper's", shared with { Borrow = BorrowingKind.None }), new("paper's, borrowing", shared)),
            StudyFile.Read("bench/allocation.toml"),
        ];
        var rows = new List<string>();
        foreach (var study in studies)
        {
            string path = Path.Combine(tool.Scratch, "within.toml");
            File.WriteAllText(path, StudyFile.Write(study));
            var results = tool.Run("simulate", path).Json.GetProperty("results").EnumerateArray();
            foreach (var same in results.GroupBy(row => (Spread: Get(row, "heterogeneity"), Name: row.GetProperty("analysis").GetString())))
            {
                var (none, some) = (same.First(), same.Last());
                rows.Add(
                    Invariant(
                        $"{study.Name}|{same.Key.Spread}|{same.Key.Name}|{100 * Get(none, "rejection"):F1}|{Get(none, "bias"):F2}|{100 * Get(some, "coverage"):F1}|{100 * Get(some, "rejection"):F1}|{same.Sum(row => Get(row, "notConverged"))}"
                    )
                );
            }
        }

        DocsTable.Write("within", "Design|η|Model|Type I error %|Bias at no effect|Coverage %|Power %|Not converged", rows);
    }

    private static double Get(JsonElement row, string key) => row.GetProperty(key).GetDouble();
}
