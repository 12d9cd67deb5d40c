using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using HazardMeta.Diagnostics;
using HazardMeta.IO.Results;
using HazardMeta.IO.Settings;
using HazardMeta.Reports;
using HazardMeta.Reports.Answers;
using HazardMeta.Reports.Documents;
using HazardMeta.Reports.Sections;
using HazardMeta.Reports.Wording;

namespace HazardMeta.Tests.Reports;

/// <summary>Review files, the words of a report, and folders that can be moved, verified and updated.</summary>
public sealed partial class ReviewTests : IDisposable
{
    private const string Trials =
        "trial,arm,n,y,weeks,rob\nA,placebo,900,10,52,low\nA,zentamab,900,21,52,low\nB,placebo,700,8,26,high\nB,zentamab,700,12,26,high\nC,placebo,800,9,26,low\nC,zentamab,800,11,26,low\n";
    private readonly Scratch scratch = new();

    [Fact]
    public void A_review_file_of_format_1_opens_whole()
    {
        var file = ReviewFile.Read(Fixture("format-1/review.toml"), []);
        Assert.Empty(file.Problems);
        Assert.Equal([("The event", Verb.Fit, "low"), ("Other priors", Verb.Sensitivity, null)], file.Entries.Select(entry => (entry.Name, entry.Verb, entry.Settings.Wording.Certainty)));
        Assert.All(file.Entries, entry => Assert.Equal(("study drug", 1.3), (entry.Settings.Wording.TreatmentName, entry.Settings.Analysis.Margins.Single())));
        Assert.Equal(("Two analyses", 1), (file.Title, file.Entries[1].Settings.Variations.Count));
    }

    [Fact]
    public void A_slip_of_syntax_is_reported_at_its_line() =>
        Assert.Matches(
            "r.toml, line 3, is not valid TOML: [^(]+$",
            Assert.Throws<InputException>(() => Review.Open(scratch.Write("r.toml", "data = 't.csv'\n[[analysis]]\nname: A\n"))).Message
        );

    [Fact]
    public void All_mistakes_are_reported_at_once_with_their_lines()
    {
        scratch.Write("t.csv", Trials);
        string file = scratch.Write(
            "r.toml",
            """
            data = "t.csv"
            [[analysis]]
            name = "A"
            modle = "common"
            level = 95
            [[analysis]]
            name = "B"
            exclude = ["Z"]
            vary = "model=common"
            [[analysis]]
            command = "plot"
            [[analysis]]
            name = "B"
            data = "none.csv"
            """
        );
        var problems = Assert.Throws<InputException>(() => Review.Open(file)).Problems;
        Assert.Equal(
            ["4", "5", "8", "9", "10", "11", "12", "14"],
            problems.Select(problem => problem.Split("line ")[1].Split(',', ':')[0])
        );
    }

    [Fact]
    public void A_review_goes_on_after_a_failure_and_runs_where_it_is_moved()
    {
        scratch.Write("t.csv", Trials);
        scratch.Write("bad.csv", Trials.Replace("900,21", "9,21", StringComparison.Ordinal));
        scratch.Write(
            "r.toml",
            "title = 'Harms'\ndraws = 600\n[[analysis]]\nname = 'Bad'\ndata = 'bad.csv'\n[[analysis]]\nname = 'Stroke'\ndata = 't.csv'\ncertainty = 'very low'\n"
        );
        var ran = scratch.Hazmeta("review", "r.toml", "--out", "a", "--format", "json");
        Assert.Equal(
            (3, 71),
            (ran.ExitCode, System.Text.Json.JsonDocument.Parse(ran.Output).RootElement.GetProperty("analyses")[1].GetProperty("result").GetProperty("data").GetProperty("events").GetInt32())
        );
        Assert.All(["This analysis could not be done", "Very low", "zentamab against placebo", "of bias"], words =>
            Assert.Contains(words, File.ReadAllText(scratch["a/report.html"]), StringComparison.Ordinal)
        );
        Directory.Move(scratch["a"], scratch["b"]);
        Array.ForEach(["t.csv", "bad.csv"], name => File.Delete(scratch[name]));
        Assert.Equal(Agreement.Equal, Verification.Run(scratch["b"], null, Token).Agreement);
    }

    [Fact]
    public void Verify_tells_equal_figures_from_other_draws_an_edited_result_and_other_data()
    {
        scratch.Run("dotnet", [Scratch.Tool, "fit", "-", "--out", "a"], Trials).Succeeded();
        Agreement With(JsonNode result)
        {
            string checksum = IO.Files.FileList.Checksum(scratch.Write("a/result.json", result.ToJsonString()));
            scratch.Write("a/" + IO.Files.FileList.Name, IO.Files.FileList.Text([(checksum, "result.json")]));
            return Verification.Run(scratch["a"], null, Token).Agreement;
        }

        JsonNode Fitted(AnalysisSettings settings)
        {
            var result = JsonNode.Parse(ResultJson.Write(Fit(TrialTable.Read(scratch["a/data/standard-input"]), settings)))!;
            result["settings"] = JsonNode.Parse(File.ReadAllText(scratch["a/result.json"]))!["settings"]!.DeepClone();
            return result;
        }

        var (own, edited) = (Fitted(new()), Fitted(new()));
        edited["hazardRatio"]!["median"] = 1.001 * (double)own["hazardRatio"]!["median"]!;
        Assert.Equal(
            [Agreement.WithinMonteCarloError, Agreement.Differs, Agreement.Differs, Agreement.Equal],
            [
                With(Fitted(new() { Seed = 2 })),
                With(Fitted(new AnalysisSettings().WithPrior("effect", Prior.Normal(0, 0.5)))),
                With(edited),
                With(own),
            ]
        );
        File.AppendAllText(scratch["a/data/standard-input"], "\n");
        Assert.Equal(3, scratch.Hazmeta("verify", "a").ExitCode);
    }

    [Fact]
    public void No_patient_is_copied()
    {
        scratch.Write("p.csv", scratch.Hazmeta("example", "patients").Output);
        scratch.Write("c.csv", scratch.Hazmeta("example", "published").Output);
        scratch.Hazmeta("fit", "p.csv", "c.csv", "--draws", "600", "--out", "a").Succeeded();
        Assert.Equal(["c.csv"], Directory.GetFiles(scratch["a/data"]).Select(Path.GetFileName));
        File.Move(scratch["p.csv"], scratch["moved.csv"]);
        Assert.Contains("--data", scratch.Hazmeta("verify", "a").Errors, StringComparison.Ordinal);
        scratch.Hazmeta("verify", "a", "--data", "moved.csv", "--data", "c.csv").Succeeded();
    }

    [Fact]
    public void An_update_says_what_changed()
    {
        scratch.Write("t.csv", Trials);
        scratch.Hazmeta("fit", "t.csv", "--out", "a").Succeeded();
        Assert.Contains("Nothing has changed", scratch.Hazmeta("fit", "t.csv", "--since", "a").Output, StringComparison.Ordinal);
        scratch.Write(
            "t.csv",
            Trials.Replace("700,12", "700,13", StringComparison.Ordinal) + "D,placebo,900,10,52,low\nD,zentamab,900,40,52,low\n"
        );
        string[] changes =
        [
            .. scratch
                .Hazmeta("fit", "t.csv", "--since", "a", "--out", "a", "--model", "common", "--format", "json")
                .Json.GetProperty("since")
                .EnumerateArray()
                .Select(change => change.GetProperty("message").GetString()!),
        ];
        Assert.All(
            [
                "Trials added: 'D'.",
                "In 'B', treatment arm, the events went from 12 to 13.",
                "The model went from random to common.",
                "The interval lay across 1, and now lies above it.",
            ],
            change => Assert.Contains(change, changes)
        );
    }

    [Theory]
    [InlineData("fit", "oncology", "prior", "heterogeneity=empirical(adverse-events)")]
    [InlineData("fit", "historical", "leave-one-out", "true")]
    [InlineData("fit", "patients", "margin", "1.3")]
    [InlineData("fit", "doses", "margin", "1.3")]
    [InlineData("network", "network", "split", "all")]
    [InlineData("sensitivity", "oncology", "vary", "model=common")]
    [InlineData("screen", "oncology", "margin", "1.3")]
    [InlineData("design", "oncology", "margin", "3")]
    [InlineData("map", "historical", "horizon", "1 year")]
    public void The_body_is_for_a_reader_and_cites_just_its_references(string command, string example, string key, string value)
    {
        var settings = RunSettings.From([new("example", [example]), new("draws", ["400"]), new(key, [value])]);
        var table = settings.OpenData(() => Stream.Null);
        var page = new AnalysisRequest(Spelling.Parse<Verb>(command), settings, table)
            .Run(_ => null, Token)
            .Report(settings, table, ".")
            .Page;
        int references = Array.IndexOf(page, new Heading("References"));
        static string Text(IEnumerable<Block> blocks) =>
            string.Join(
                ' ',
                TextRenderer
                    .Render(blocks.Select(block => block is Picture picture ? new Paragraph(picture.Figure.Caption) : block))
                    .Split([' ', '\n'], StringSplitOptions.RemoveEmptyEntries)
            );
        Assert.DoesNotMatch(OfTheTool(), Text(page[..references]));
        Assert.Equal(
            ((Bullets)page[references + 1]).Items.Select(item => item.ToString().Split(' ')[0]).Order(),
            Citation()
                .Matches(Text([.. page[..references], .. page[(references + 2)..]]))
                .Select(match => match.Groups[1].Value)
                .Distinct()
                .Order()
        );
    }

    [Theory]
    [InlineData(0.03, 1.3, "A hazard ratio of 1.3 or more is ruled out.")]
    [InlineData(0.3, 1.3, "A hazard ratio of 1.3 is not ruled out")]
    [InlineData(0.03, 0.8, "The whole interval lies above the margin of 0.8.")]
    public void The_finding_speaks_to_the_margin_and_ratios_are_no_survival_model(double error, double margin, string words)
    {
        var fit = Fit(
            Table(Invariant($"trial,log-hr,se\nA,0,{error}\nB,0,{error}")).ToTrialSet(),
            Quick with
            {
                Model = EffectModel.Common,
                Margins = [margin],
            }
        );
        Assert.Contains(words, EffectSections.Finding(fit), StringComparison.Ordinal);
        Assert.DoesNotContain(MethodsSection.Of(fit.Fitted, new()), method => method.Text.Contains("survival", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("Zentamab Low Dose", "Zentamab 10 mg", "Zentamab")]
    [InlineData("Zentamab 5 mg", "Alphamab 5 mg", "treatment")]
    [InlineData("Low dose", "High dose", "treatment")]
    public void The_doses_of_one_drug_go_by_its_name(string one, string other, string name) =>
        Assert.Equal(
            name,
            Names.Of(RunSettings.From([]), Table($"trial,arm,n,y\nA,placebo,90,1\nA,{one},91,2\nA,{other},92,3\n")).Treatment
        );

    [Theory]
    [InlineData("trial,arm,n,y,weeks\nA,placebo,900,10,52\nA,drug,900,21,52\n", "With the arms taken to leave alike,")]
    [InlineData("trial,arm,n,y,z,weeks\nA,placebo,900,10,90,52\nA,drug,900,21,95,52\n", "Given the arms' reported times at risk,")]
    public void Times_at_risk_are_called_reported_only_where_they_were(string table, string words) =>
        Assert.Contains(words, ResultProse.Effect(Fit(Table(table).ToTrialSet(), Quick)), StringComparison.Ordinal);

    [Theory]
    [InlineData("patients", "where patients had their own times, the observed cumulative hazard", "chosen")]
    [InlineData("oncology", "the events over the time at risk", "observed")]
    public void The_methods_say_where_the_control_risk_came_from(string example, string says, string never)
    {
        var data = RunSettings.From([new("example", [example])]).OpenData(() => Stream.Null).ToTrialSet();
        string method = RiskSections.Method(Fit(data, Quick).Fitted)!;
        Assert.Contains(says, method, StringComparison.Ordinal);
        Assert.DoesNotContain(never, method, StringComparison.Ordinal);
    }

    [Fact]
    public void An_extreme_end_is_a_bound() => Assert.Equal("35.00 (<0.001 to >1000)", new Estimate(35, 2e-7, 4.3e24).ToString());

    public void Dispose() => scratch.Dispose();

    [GeneratedRegex(@"--[a-z]|`|\([yzmn]\)|\badd [yzm]\b|\b(event|dropout|fatal)\.[a-z]|\uE000|\.json|hazmeta ")]
    private static partial Regex OfTheTool();

    [GeneratedRegex(@"([A-Z]\p{Ll}[\w-]*)(?: et al\.|(?:, [A-Z]\w+)* and [A-Z]\w+)? \(?(?:19|20)\d\d\b")]
    private static partial Regex Citation();
}
