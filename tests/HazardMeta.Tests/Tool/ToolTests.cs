using System.Security.Cryptography;

namespace HazardMeta.Tests.Tool;

public sealed class ToolTests : IDisposable
{
    private readonly Scratch scratch = new();

    [Fact]
    public void The_example_prints_its_hazard_ratio_first_and_nothing_else_on_standard_error()
    {
        var ran = scratch.Hazmeta("fit", "--example", "oncology").Succeeded();
        Assert.Matches(@"^Hazard ratio 1\.7\d \(1\.0\d to 2\.[78]\d\)", ran.Output);
        Assert.DoesNotContain("error", ran.Errors, StringComparison.Ordinal);
    }

    [Fact]
    public void Standard_input_a_German_locale_and_one_thread_give_the_same_bytes()
    {
        string[] options =
        [
            "--time-unit",
            "months",
            "--anchor",
            "treatment",
            "--prior",
            "heterogeneity=half-normal(0.25)",
            "--level",
            "0.9",
            "--draws",
            "500",
            "--format",
            "json",
        ];
        string expected = scratch.Hazmeta(["fit", "--example", "oncology", .. options[4..]]).Succeeded().Output;
        scratch.Variables["LC_ALL"] = "de_DE.UTF-8";
        Assert.Equal(
            expected,
            scratch
                .Run("dotnet", [Scratch.Tool, "fit", "-", "--threads", "1", .. options], scratch.Hazmeta("example", "oncology").Output)
                .Succeeded()
                .Output
        );
    }

    [Theory]
    [InlineData("DOTNET_EnableHWIntrinsic", "0")]
    [InlineData("DOTNET_MaxVectorTBitWidth", "128")]
    [InlineData("DOTNET_MaxVectorTBitWidth", "512")]
    public void The_posterior_is_the_same_at_any_vector_width_and_without_vector_hardware(string variable, string value)
    {
        Scratch.RequireTime();
        scratch.Variables[variable] = value;
        var effect = scratch
            .Hazmeta("fit", "--example", "historical", "--draws", "1000", "--format", "json")
            .Json.GetProperty("logHazardRatio");
        Assert.Equal(Fit(Historical, new()).LogHazardRatio.Mean, effect.GetProperty("mean").GetDouble(), 0.02);
    }

    [Theory]
    [InlineData("fit", "No data are given")]
    [InlineData("fti", "Did you mean 'fit'")]
    [InlineData("fit missing.csv", "'missing.csv' does not exist")]
    [InlineData("fit --example oncology --modle common", "Did you mean '--model'")]
    [InlineData("fit --example oncology --draws", "--draws")]
    [InlineData("fit --example oncology --level 0,9 --model fixed", "'0,9' is not a number", "random, common")]
    [InlineData("fit --example oncology --save-draws", "--out")]
    [InlineData("fit --example oncology --draws 1000000 --out bad.csv/below", "Cannot write to the folder")]
    [InlineData("check bad.csv", "Line 2, trial 'A'", "Line 4, trial 'B'")]
    [InlineData("map --example oncology", "no historical arms")]
    [InlineData("simulate oncology --shard 1/2", "--out")]
    [InlineData("simulate oncology --model common", "--like")]
    [InlineData("example nothing", "'oncology', 'historical'")]
    public void Bad_input_exits_2_with_its_cause(string command, params string[] parts)
    {
        scratch.Write("bad.csv", "trial,arm,n,y\nA,0,9,10\nA,1,9,1\nB,1,9,1");
        var ran = scratch.Hazmeta(command.Split(' '));
        Assert.Equal(2, ran.ExitCode);
        Assert.All(parts, part => Assert.Contains(part, ran.Errors, StringComparison.Ordinal));
        Assert.DoesNotContain("   at ", ran.Errors, StringComparison.Ordinal);
    }

    [Fact]
    public void The_help_of_network_does_not_offer_what_it_refuses()
    {
        string help = scratch.Hazmeta("network", "--help").Succeeded().Output;
        Assert.Equal(["--frailty", "--covariate"], "--borrow --frailty --covariate".Split(' ').Where(help.Contains));
        Assert.Contains("--borrow", scratch.Hazmeta("network", "--example", "network", "--borrow", "stratified").Errors, StringComparison.Ordinal);
    }

    [Fact]
    public void A_fit_that_does_not_converge_exits_3_with_its_result()
    {
        var ran = scratch.Hazmeta("fit", "--example", "oncology", "--draws", "10");
        Assert.Equal(3, ran.ExitCode);
        Assert.Contains("(NOT CONVERGED)", ran.Output, StringComparison.Ordinal);
        Assert.Contains("too few draws", ran.Output, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("fit", "forest.svg", "--exclude", "Simulated 1", "--leave-one-out")]
    [InlineData("map", "map-prior.svg", "--save", "prior.json")]
    [InlineData("sensitivity", "comparison.svg", "--vary", "borrow=none;stratified")]
    [InlineData("screen", "screen.svg", "--model", "common")]
    public void The_saved_settings_rerun_to_the_same_bytes(string command, string figure, params string[] options)
    {
        Scratch.RequireTime();
        scratch.Write("my data.csv", Examples.Text("historical"));
        string printed = scratch
            .Hazmeta([
                command,
                "my data.csv",
                "--draws",
                "600",
                "--prior",
                "effect=normal(0,1)",
                "--out",
                "first",
                "--format",
                "json",
                .. options,
            ])
            .Succeeded()
            .Output;
        Assert.Equal(printed, File.ReadAllText(scratch["first/result.json"]));
        Assert.Contains(
            Convert.ToHexStringLower(SHA256.HashData(File.ReadAllBytes(scratch["my data.csv"]))),
            File.ReadAllText(scratch["first/report.html"]),
            StringComparison.Ordinal
        );

        scratch.Hazmeta(command, "--settings", "first/settings.toml", "--out", "second").Succeeded();
        Assert.All(["result.json", "settings.toml", "tables.xlsx", figure], name =>
            Assert.Equal(File.ReadAllBytes(scratch["first/" + name]), File.ReadAllBytes(scratch["second/" + name]))
        );
    }

    [Fact]
    public void A_simulation_resumes_after_a_shard_an_interrupt_a_kill_and_a_full_disk()
    {
        Scratch.RequireTime();
        Assert.SkipWhen(OperatingSystem.IsWindows(), "It needs POSIX signals.");
        string[] study = ["simulate", "oncology", "--scenarios", "3", "--replicates", "120", "--format", "json"],
            resume = [Scratch.Tool, .. study, "--out", "run"];
        int Records() =>
            Directory
                .GetFiles(scratch["run/checkpoint"], "*.log")
                .Sum(file => Math.Max(0, File.ReadAllText(file).Count(letter => letter == '\n') - 1));
        scratch.Run("dotnet", [.. resume, "--shard", "2/40"]).Succeeded();
        Assert.Equal(3, Records());

        // A limit on the size of files stands in for the full disk. The runtime's double mapping of code needs a large file, so that is off.
        var full = scratch.Run(
            "sh",
            ["-c", "trap '' XFSZ; ulimit -f 2; DOTNET_EnableWriteXorExecute=0 exec dotnet \"$@\"", "sh", .. resume]
        );
        Assert.Equal(1, full.ExitCode);
        Assert.Contains("could not be written", full.Errors, StringComparison.Ordinal);

        foreach (string signal in (string[])["-TERM", "-KILL"])
        {
            int before = Records();
            using var process = scratch.Start("dotnet", [.. resume, "--threads", "1"]);
            Scratch.Await(() => Records() > before, "a replicate is kept");
            scratch.Run("sh", ["-c", Invariant($"kill {signal} {process.Id}")]).Succeeded();
            process.WaitForExit();
            Assert.NotEqual(0, process.ExitCode);
        }

        Assert.Equal(scratch.Hazmeta(study).Succeeded().Output, scratch.Run("dotnet", resume).Succeeded().Output);
        Assert.Equal(120, Records());
        Assert.Equal(1 + 2 * 120, File.ReadLines(scratch["run/replicates.csv"]).Count());
    }

    public void Dispose() => scratch.Dispose();
}
