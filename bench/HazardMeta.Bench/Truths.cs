using System.Diagnostics;
using System.Text;
using System.Text.Json;
using HazardMeta.Diagnostics;
using HazardMeta.IO;

namespace HazardMeta.Bench;

/// <summary>The default answer beside the paper's model, on patients simulated under truths that neither assumes.</summary>
internal static class Truths
{
    private const int Seeds = 200;
    private const double Harm = 1.8;

    public static void Run()
    {
        if (Tool.Shared("cases/truths.py") is not { } script)
        {
            return;
        }

        // Each line is a truth's description, and then its tables without and with the harm.
        string program = Invariant(
            $"import json, truths\nfor name, truth in truths.TRUTHS.items(): print(json.dumps([truth.about] + [truths.table(name, 1000 + seed, ratio) for seed in range({Seeds}) for ratio in (1.0, {Harm})]))"
        );
        using var python = Process.Start(
            new ProcessStartInfo("python3", ["-B", "-c", program])
            {
                WorkingDirectory = Path.GetDirectoryName(script),
                RedirectStandardOutput = true,
            }
        )!;
        List<string> rows = [];
        while (python.StandardOutput.ReadLine() is { } line)
        {
            string[] texts = JsonSerializer.Deserialize<string[]>(line)!;
            var fits = Work.Map(texts.Length - 1, Environment.ProcessorCount, i => Fit(texts[i + 1]), null, default);
            string Figures(int model) =>
                Invariant(
                    $"{100.0 * fits.Where((ratios, i) => !ratios[model].Excludes(i % 2 == 0 ? 1 : Harm)).Count() / fits.Length:F0}|{100.0 * fits.Where((ratios, i) => i % 2 == 1 && ratios[model].Lower > 1).Count() / Seeds:F0}"
                );
            rows.Add($"{texts[0]}|{Figures(0)}|{Figures(1)}");
        }

        DocsTable.Write(
            "truths",
            "The truth|Default: coverage %|Default: power %|The paper's model: coverage %|The paper's model: power %",
            rows
        );
    }

    private static Estimate[] Fit(string text)
    {
        var data = TrialTable.FromStream(new MemoryStream(Encoding.UTF8.GetBytes(text)), "truth").ToTrialSet();
        var fit = MetaAnalysis.Fit(data, new() { Threads = 1, Draws = 1000 });
        return [fit.HazardRatio, fit.PaperModel!.HazardRatio];
    }
}
