using System.Text.RegularExpressions;
using HazardMeta.Checks;
using HazardMeta.IO.Settings;
using HazardMeta.Reports;
using HazardMeta.Reports.Answers;
using HazardMeta.Sensitivity;

namespace HazardMeta.Tests.Docs;

/// <summary>Runs what the docs show.</summary>
public sealed partial class DocsTests : IDisposable
{
    private readonly Scratch scratch = new();

    [Fact]
    public void The_R_snippets_run()
    {
        Scratch.RequireTime();
        PutToolOnPath();
        string[] snippets = Blocks("r-and-python.md", "r");
        string[] first = InR(snippets[0]);
        Assert.Equal(
            Fit(
                TrialTable.Read(scratch["my report/data.csv"]),
                new AnalysisSettings().WithPrior("effect", Prior.Cauchy(0, 0.37))
            ).HazardRatio.Median,
            Number(first[0]),
            0.005
        );
        Assert.Equal(1.735, Number(scratch.R(snippets[1], "rstan", "posterior")[0]), 0.03);
    }

    [Fact]
    public void The_R_call_that_the_page_shows_gives_the_fit()
    {
        PutToolOnPath();
        scratch.Write("a \"b\".csv", Examples.Text("historical"));
        var settings = RunSettings.From([
            new("data", ["a \"b\".csv"]),
            new("exclude", ["Simulated 1", "Simulated 2"]),
            new("prior", ["effect=normal(-0.1,1)"]),
            new("map-weight", ["0.25"]),
            new("seed", ["9007199254740993"]),
            new("draws", ["500"]),
        ]);
        Assert.Equal(
            Fit(Historical, settings.Analysis).HazardRatio.Median,
            Number(InR($"cat(format({Invocation.InR("fit", settings)}$hazardRatio$median, digits = 15))")[0]),
            1e-12
        );
    }

    [Fact]
    public void The_tutorial_s_figures_hold()
    {
        var (fit, frail) = (Fit(Oncology, new()), Fit(Oncology, new() { Frailty = 0.5 }));
        var (ratio, timing, paper) = (fit.HazardRatio, fit.Timing!, fit.PaperModel!.HazardRatio);
        string tutorial = File.ReadAllText(InRoot("docs/tutorial.md"));
        Assert.All(
            [ratio, timing.Immediate!.HazardRatio, timing.Constant!.HazardRatio, timing.Late!.HazardRatio, frail.HazardRatio],
            estimate => Assert.Contains(estimate.ToString(), tutorial, StringComparison.Ordinal)
        );
        Assert.All(
            [fit.Absolute!.ControlRisk, fit.Absolute.TreatmentRisk.Median],
            risk => Assert.Contains(HazardMeta.Diagnostics.Estimate.PerThousand(risk), tutorial, StringComparison.Ordinal)
        );
        Assert.Equal([1.7, 1.0, 2.7], [paper.Median, paper.Lower, paper.Upper], (said, found) => Math.Abs(said - found) < 0.1);
    }

    [Fact]
    public void Every_link_leads_somewhere() =>
        Assert.All(Directory.GetFiles(InRoot("docs"), "*.md").Append(InRoot("README.md")), page =>
            Assert.All(Link().Matches(File.ReadAllText(page)), link =>
            {
                string target = link.Groups[1].Length == 0 ? page : Path.Combine(Path.GetDirectoryName(page)!, link.Groups[1].Value);
                Assert.True(File.Exists(target), link.Value);
                Assert.True(
                    link.Groups[2].Length == 0
                        || File.ReadLines(target)
                            .Any(line =>
                                line.StartsWith('#')
                                && string.Concat(
                                    line.Trim('#', ' ')
                                        .ToLowerInvariant()
                                        .Replace(' ', '-')
                                        .Where(letter => char.IsLetterOrDigit(letter) || letter == '-')
                                ) == link.Groups[2].Value
                            ),
                    link.Value
                );
            })
        );

    [Fact]
    public void The_Python_snippet_runs()
    {
        PutToolOnPath();
        scratch.Variables["PYTHONPATH"] = InRoot("python/src");
        scratch.Variables["PYTHONDONTWRITEBYTECODE"] = "1";
        Assert.Matches(@"^1\.7\d \(1\.0\d to 2\.[78]\d\)", scratch.Python(Blocks("r-and-python.md", "python")[0], "pandas"));
    }

    [Theory]
    [InlineData("borrowing.md", "The conclusion")]
    [InlineData("model.md", "Subgroups")]
    [InlineData("answer.md", "The paper's model")]
    [InlineData("tutorial.md", "The conclusion")]
    [InlineData("network.md", "League table")]
    [InlineData("safety.md", "Flagged harms")]
    [InlineData("doses.md", "drug by dose")]
    [InlineData("patients.md", "as observed in the patients")]
    public void The_shell_snippets_run(string page, string expected)
    {
        Scratch.RequireTime();
        PutToolOnPath();
        Assert.Contains(
            expected,
            scratch.Run("sh", ["-ec", string.Concat(Blocks(page, "sh"))]).Succeeded().Output,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void The_two_layouts_hold_the_same_counts() =>
        Assert.Single(
            Blocks("data.md", "csv")
                .Select(text =>
                    string.Concat(
                        Table(text)
                            .ToTrialSet()
                            .Trials.SelectMany(trial => new[] { trial.Control, trial.Treatment })
                            .Select(arm => (arm.Patients, arm.Events, arm.Leavers))
                    )
                )
                .Distinct()
        );

    [Fact]
    public void The_settings_file_and_the_study_file_run()
    {
        scratch.Write("trials.csv", Examples.Text("historical"));
        Assert.Equal(
            5,
            scratch
                .Hazmeta("fit", "--settings", scratch.Write("s.toml", Blocks("commands.md", "toml")[0]), "--format", "json")
                .Json.GetProperty("trials")
                .GetArrayLength()
        );
        Assert.Equal(
            4,
            scratch
                .Hazmeta("simulate", scratch.Write("t.toml", Blocks("simulation.md", "toml")[0]), "--replicates", "2", "--format", "json")
                .Json.GetProperty("results")
                .GetArrayLength()
        );
    }

    [Fact]
    public void Every_option_is_in_the_reference() =>
        Assert.All(Setting.All.Skip(1), setting =>
            Assert.Contains("--" + setting.Key, File.ReadAllText(InRoot("docs/commands.md")), StringComparison.Ordinal)
        );

    [Fact]
    public void The_library_snippets_are_this_code()
    {
        var (path, folder, progress, cancellation) = (InRoot("examples/historical.csv"), scratch.Folder, (IProgress<double>?)null, Token);
#pragma warning disable xUnit1051 // The first example is as short as it can be.
        var trials = TrialTable.Read(path);
        var fit = MetaAnalysis.Fit(trials);
        Console.WriteLine(fit.HazardRatio);
#pragma warning restore xUnit1051

        var data = new TrialSet(
            [
                new Trial(
                    "A",
                    Control: new Arm(190, Events: 2, Leavers: 71, FatalEvents: 0, FollowUp: 52),
                    Treatment: new Arm(200, 6, 50, 2, 52)
                ),
                new Trial("B", Control: new Arm(121, 0, 22, 0, 26), Treatment: new Arm(238, 4, null, 1, 26)),
            ],
            TimeUnit.Weeks
        );
        var settings = new AnalysisSettings { Model = EffectModel.Common }.WithPrior(PriorNames.Effect, Prior.Cauchy(0, 0.37));
        var result = MetaAnalysis.Fit(data, settings, progress, cancellation);
        double aboveTwo = result.GetDraws()[PriorNames.Effect].ToArray().Average(draw => draw > Math.Log(2) ? 1.0 : 0);

        var grid = SensitivityAnalysis.Run(data, settings, [Variation.Parse("model=common;random")], progress, cancellation);
        var report = new Report(folder, new RunSettings { Analysis = settings });
        report.Write(result, LeaveOneOut.Run(result, progress, cancellation), cancellation);

        Assert.False(fit.HazardRatio.Excludes(1.5));
        Assert.InRange(aboveTwo, 0.01, result.ProbabilityOfHigherHazard);
        Assert.Equal(result.HazardRatio, grid.Analyses[0].Fit.HazardRatio);
        Assert.True(File.Exists(scratch["leave-one-out.svg"]));

        static string Squeezed(string code) => string.Concat(code.Where(letter => !char.IsWhiteSpace(letter)));
        string source = Squeezed(File.ReadAllText(InRoot("tests/HazardMeta.Tests/Docs/DocsTests.cs")));
        Assert.All(Blocks("library.md", "csharp"), block => Assert.Contains(Squeezed(block), source, StringComparison.Ordinal));
    }

    public void Dispose() => scratch.Dispose();

    [GeneratedRegex(@"^```(\w+)\n(.*?)^```", RegexOptions.Multiline | RegexOptions.Singleline)]
    private static partial Regex Fenced();

    [GeneratedRegex(@"\]\(([^:#)]*)(?:#([^)]*))?\)")]
    private static partial Regex Link();

    private static string[] Blocks(string page, string language) =>
        [
            .. Fenced()
                .Matches(File.ReadAllText(InRoot("docs/" + page)))
                .Where(block => block.Groups[1].Value == language)
                .Select(block => block.Groups[2].Value),
        ];

    private string[] InR(string code) =>
        scratch.R(
            $"dir.create('library'); .libPaths('library'); install.packages('{InRoot("r/hazmeta")}', repos = NULL, type = 'source', quiet = TRUE)\n{code}",
            "jsonlite",
            "generics",
            "processx",
            "posterior"
        );

    private void PutToolOnPath()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "It needs a POSIX shell.");
        scratch
            .Run("chmod", ["+x", scratch.Write("hazmeta", $"#!/bin/sh\nexec {Shell.Join(["dotnet", Scratch.Tool])} \"$@\"\n")])
            .Succeeded();
        scratch.Variables["PATH"] = $"{scratch.Folder}:{Environment.GetEnvironmentVariable("PATH")}";
    }
}
