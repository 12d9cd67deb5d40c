using System.Text.RegularExpressions;
using HazardMeta.IO.Settings;
using HazardMeta.Page.Data;
using HazardMeta.Reports;
using HazardMeta.Reports.Answers;
using HazardMeta.Reports.Documents;
using HazardMeta.Sensitivity;
using HazardMeta.Simulation;

namespace HazardMeta.Tests.Tool;

/// <summary>No command takes a setting and then ignores it.</summary>
public sealed class EverySettingTests : IDisposable
{
    // For each setting a value that is not its default. Threads never change a result, and the other nulls only say where it goes.
    private static readonly Dictionary<string, string?> Values = new()
    {
        ["model"] = "common",
        ["anchor"] = "symmetric",
        ["prior"] = "history.bias=normal(1,0.5)",
        ["baseline-priors"] = "diabetes",
        ["borrow"] = "stratified",
        ["map-weight"] = "0.9",
        ["map-prior"] = Fixture("format-1/map-prior.json"),
        ["covariate"] = "age",
        ["subgroup"] = "site",
        ["include"] = "A",
        ["exclude"] = "A",
        ["prefer"] = "ratio",
        ["event-times"] = "weibull(2)",
        ["frailty"] = "1",
        ["baseline-risk"] = "0.31",
        ["horizon"] = "3 months",
        ["margin"] = "1.37",
        ["chains"] = "3",
        ["draws"] = "500",
        ["seed"] = "5",
        ["level"] = "0.8",
        ["time-unit"] = "days",
        ["column"] = "z=none",
        ["control"] = "drug",
        ["treatment"] = "placebo",
        ["outcome"] = "pain",
        ["where"] = "site=N",
        ["groups"] = Fixture("sponsor/groups.csv"),
        ["at-least"] = "5%",
        ["rating"] = "drug=low;imprecision",
        ["analyst"] = "the safety team",
        ["date"] = "2027-01-02",
        ["sheet"] = "S",
        ["strata"] = "site",
        ["encoding"] = "gbk",
        ["header-line"] = "2",
        ["absent-rows"] = "zero",
        ["hidden-rows"] = "skip",
        ["repeated-figures"] = "once",
        ["dose"] = "age",
        ["dose-curve"] = "linear",
        ["at"] = "5",
        ["risk"] = "nobody-leaves",
        ["risk-window"] = "30 days",
        ["same-term"] = "a;b",
        ["decimal"] = "comma",
        ["example"] = "oncology",
        ["vary"] = "frailty=0;1",
        ["reference"] = "drug",
        ["split"] = "all",
        ["false-discovery-rate"] = "0.3",
        ["leave-one-out"] = "true",
        ["cumulative"] = "age",
        ["classical"] = "true",
        ["events"] = "300",
        ["title"] = "Harms",
        ["treatment-name"] = "zentamab",
        ["control-name"] = "dummy",
        ["outcome-name"] = "stroke",
        ["certainty"] = "low",
        ["reasons"] = "imprecision",
        ["since"] = "nowhere",
        ["details"] = null,
        ["rbest"] = null,
        ["threads"] = null,
        ["data"] = null,
        ["out"] = null,
        ["save-draws"] = null,
        ["format"] = null,
    };

    private readonly Scratch scratch = new();

    public EverySettingTests() =>
        scratch.Write(
            "t.csv",
            "trial,arm,n,y,z,m,months,age,site,historical\n"
                + string.Concat(
                    "ABCDEFGH".Select(
                        (name, i) =>
                            Invariant($"{name},placebo,200,{9 + i},{30 + 3 * i},1,12,{50 + i * i},{"NS"[i % 2]},{i / 4}\n")
                            + (i < 4 ? Invariant($"{name},drug,200,{14 + i},{33 + 3 * i},1,12,{50 + i * i},{"NS"[i % 2]},0\n") : "")
                    )
                )
        );

    private static IEnumerable<SettingValue> Tried =>
        Values.Where(pair => pair.Value is not null).Select(pair => new SettingValue(pair.Key, [pair.Value!]));

    [Fact]
    public void Every_setting_has_a_value_to_try() => Assert.Equal(Setting.All.Select(setting => setting.Key).Order(), Values.Keys.Order());

    [Theory]
    [InlineData("fit")]
    [InlineData("map")]
    [InlineData("sensitivity")]
    [InlineData("screen")]
    [InlineData("network")]
    [InlineData("simulate")]
    [InlineData("design")]
    public void A_setting_changes_the_text_or_is_refused_or_is_said_to_have_changed_nothing(string command)
    {
        Scratch.RequireTime();
        var verb = Spelling.Parse<Verb>(command);
        string plain = Told(verb, []);
        Assert.All(Tried.Where(value => Setting.Find(value.Key).TakenBy.HasFlag(verb)), value =>
        {
            try
            {
                Assert.True(
                    Told(verb, [value]) is var told
                        && (told != plain || told.Contains($"--{value.Key} changed nothing", StringComparison.Ordinal))
                );
            }
            catch (InputException refusal)
            {
                Assert.NotEmpty(refusal.Problems);
            }
        });
    }

    [Theory]
    [InlineData("fit")]
    [InlineData("check")]
    [InlineData("map")]
    [InlineData("sensitivity")]
    [InlineData("screen")]
    [InlineData("network")]
    [InlineData("simulate")]
    [InlineData("import")]
    [InlineData("open")]
    public void What_a_command_does_not_take_from_a_file_it_says_so_of(string command)
    {
        string file = scratch.Write("s.toml", string.Concat(Tried.Select(value => $"{value.Key} = '{value.Values[0]}'\n")));
        string errors = scratch.Hazmeta(command, "missing.csv", "--settings", file).Errors;
        Assert.All(Tried, value =>
            Assert.Equal(
                Setting.Find(value.Key).TakenBy.HasFlag(Spelling.Parse<Verb>(command)) || (command, value.Key) == ("open", "map-prior"),
                !errors.Contains($", {value.Key} does not apply", StringComparison.Ordinal)
            )
        );
    }

    [Fact]
    public void The_page_gets_all_that_open_takes() =>
        Assert.All(
            Tried.Where(value =>
                value.Key is not ("example" or "map-prior" or "groups") && Setting.Find(value.Key).TakenBy.HasFlag(Verb.Open)
            ),
            value => Assert.True(Options.IsAllowed(value.Key))
        );

    [Theory]
    [InlineData("fit t.csv --borrow none --map-weight 0.9", "! --map-weight changed nothing: nothing is borrowed")]
    [InlineData("fit t.csv --borrow none --map-weight 0.5", "note: --map-weight changed nothing: nothing is borrowed")]
    [InlineData("check t.csv --margin 2 --seed 4", "nothing is fitted, so --margin and --seed changed nothing")]
    [InlineData("simulate oncology --print-study --out x", "--out changed nothing")]
    [InlineData("network t.csv --map-weight 0.9", "! --map-weight changed nothing")]
    [InlineData("map t.csv --prior history.bias=normal(1,0.5)", "--prior for history.bias changed nothing: it has no part in a MAP prior")]
    [InlineData("sensitivity t.csv --borrow none --frailty 1 --vary frailty=0;2", "--frailty changed nothing: it is varied")]
    [InlineData("sensitivity t.csv --borrow none --margin 1.37 --vary model=common", "P(HR>1.37)")]
    [InlineData("sensitivity t.csv --reference placebo --baseline-risk 0.31 --vary model=common", " 310 ")]
    [InlineData("screen t.csv --subgroup site", "site    N ")]
    public void It_says_so_in_these_words(string command, string words)
    {
        Scratch.RequireTime();
        var ran = scratch.Hazmeta(command.Split(' ')).Succeeded();
        Assert.Contains(words, ran.Errors + ran.Output, StringComparison.Ordinal);
    }

    [Fact]
    public void A_setting_that_any_analysis_of_a_grid_uses_is_not_called_unused()
    {
        var grid = SensitivityAnalysis.Run(
            Oncology,
            Quick.WithPrior("heterogeneity", Prior.HalfNormal(1)),
            [Variation.Parse("model=random;common")],
            null,
            Token
        );
        Assert.DoesNotContain("prior-unused", grid.Skipped.Concat(grid.Analyses[1].Fit.Warnings).Codes());
    }

    public void Dispose() => scratch.Dispose();

    // What a wording makes of the report, short of the command that repeats it; empty if nothing.
    private static string Reported(Answer answer, RunSettings settings, TrialTable table)
    {
        string Text(RunSettings with) =>
            answer.Report(with, table, ".") is var report
                ? report.Title
                    + report.Subtitle
                    + HtmlRenderer.Render("", "", [.. report.Page.TakeWhile(block => block != new Heading("Appendix"))])
                : "";
        return Text(settings) is var text && text != Text(settings with { Wording = new() }) ? text : "";
    }

    // All that a user reads after a command. Few draws keep it quick, and the study of a simulation stands for its figures.
    private string Told(Verb verb, SettingValue[] values)
    {
        var settings = RunSettings.From([
            new("data", [scratch["t.csv"]]),
            new("draws", [verb == Verb.Simulate ? "600" : "150"]),
            .. verb == Verb.Sensitivity ? [new("vary", ["heterogeneity=half-normal(1)"])] : Array.Empty<SettingValue>(),
            .. verb == Verb.Design ? [new("margin", ["1.5"])] : Array.Empty<SettingValue>(),
            .. values,
        ]);
        var table = settings.OpenData(() => Stream.Null);
        var study = verb == Verb.Simulate ? Simulator.StudyLike(Fit(table.ToTrialSet(), settings.Analysis)) : null;
        Answer answer = study is null
            ? new AnalysisRequest(verb, settings, table).Run(_ => null, Token)
            : new SimulationAnswer(new(study, []), []);
        return (
                study is null
                    ? answer.ForTerminal(table)
                        + Regex.Match(answer.Json(), "\"estimand\".*").Value
                        + (settings.Wording == new ReportWording() ? "" : Reported(answer, settings, table))
                    : Regex.Replace(StudyFile.Write(study), "\n(horizon|baseline-risk) = .*", "")
                        + string.Concat(TextSummary.Reading(table))
                        + string.Concat(table.AllWarnings().Select(Sample.Worded))
            ) + string.Concat(answer.Notes(settings, _ => false).Select(Sample.Worded));
    }
}
