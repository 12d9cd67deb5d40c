using HazardMeta.Checks;
using HazardMeta.IO.Settings;
using HazardMeta.Reports;
using HazardMeta.Reports.Answers;
using HazardMeta.Sensitivity;
using static HazardMeta.Tests.Docs.Manual;

namespace HazardMeta.Tests.Docs;

/// <summary>Runs the code and the files that the manual shows.</summary>
public sealed class DocsTests : IDisposable
{
    private readonly Scratch scratch = new();

    [Fact]
    public void The_R_snippets_run()
    {
        Scratch.RequireTime();
        PutToolOnPath(scratch);
        string[] snippets = Blocks("docs/guides/r-and-python.md", "r");
        string[] first = InR(snippets[0]);
        Assert.Equal(
            Fit(
                TrialTable.Read(scratch["my report/data.csv"]),
                new AnalysisSettings().WithPrior("effect", Prior.Cauchy(0, 0.37))
            ).HazardRatio.Median,
            Number(first[0]),
            0.005
        );
        Assert.Contains($"the hazard ratio, {first[0]}.", Text("docs/guides/r-and-python.md"), StringComparison.Ordinal);
        Assert.Equal(1.735, Number(scratch.R(snippets[1], "rstan", "posterior")[0]), 0.03);
    }

    [Fact]
    public void The_R_call_that_the_page_shows_gives_the_fit()
    {
        PutToolOnPath(scratch);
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
    public void The_Python_snippet_runs()
    {
        PutToolOnPath(scratch);
        scratch.Variables["PYTHONPATH"] = InRoot("python/src");
        scratch.Variables["PYTHONDONTWRITEBYTECODE"] = "1";
        Assert.Matches(@"^1\.7\d \(1\.0\d to 2\.[78]\d\)", scratch.Python(Blocks("docs/guides/r-and-python.md", "python")[0], "pandas"));
    }

    [Fact]
    public void The_two_layouts_hold_the_same_counts() =>
        Assert.Single(
            Blocks("docs/guides/data.md", "csv")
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
                .Hazmeta("fit", "--settings", scratch.Write("s.toml", Blocks("docs/reference/commands.md", "toml")[0]), "--format", "json")
                .Json.GetProperty("trials")
                .GetArrayLength()
        );
        Assert.Equal(
            4,
            scratch
                .Hazmeta(
                    "simulate",
                    scratch.Write("t.toml", Blocks("docs/reference/studies.md", "toml")[0]),
                    "--replicates",
                    "2",
                    "--format",
                    "json"
                )
                .Json.GetProperty("results")
                .GetArrayLength()
        );
    }

    [Fact]
    public void Every_option_is_in_the_reference() =>
        Assert.All(
            Setting.All.Skip(1),
            setting => Assert.Contains("--" + setting.Key, File.ReadAllText(InRoot("docs/reference/commands.md")), StringComparison.Ordinal)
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
        Assert.All(
            Blocks("docs/reference/library.md", "csharp"),
            block => Assert.Contains(Squeezed(block), source, StringComparison.Ordinal)
        );
    }

    public void Dispose() => scratch.Dispose();

    private string[] InR(string code) =>
        scratch.R(
            $"dir.create('library'); .libPaths('library'); install.packages('{InRoot("r/hazmeta")}', repos = NULL, type = 'source', quiet = TRUE)\n{code}",
            "jsonlite",
            "generics",
            "processx",
            "posterior"
        );
}
