using System.Text.RegularExpressions;
using HazardMeta.Checks;
using HazardMeta.Reports.Sections;
using HazardMeta.Screening;

namespace HazardMeta.Tests.Reports;

/// <summary>The short answer of the terminal, and the sentences and ratings that stand first in a report.</summary>
public sealed class BriefTests : IDisposable
{
    private readonly Scratch scratch = new();

    [Theory]
    [InlineData("fit --example oncology")]
    [InlineData("fit --example oncology --anchor within")]
    [InlineData("fit --example historical --anchor within")]
    [InlineData("fit --example patients")]
    [InlineData("network --example network")]
    [InlineData("screen --example programme")]
    public void A_usual_run_takes_25_lines_and_says_each_warning_once(string command)
    {
        Scratch.RequireTime();
        var ran = scratch.Hazmeta(command.Split(' ')).Succeeded();
        Assert.InRange(ran.Output.Count('\n'), 8, 25);
        Assert.Empty(ran.Errors);
        Assert.True(scratch.Hazmeta([.. command.Split(' '), "--details"]).Output.Count('\n') > 25);
    }

    [Fact]
    public void An_interval_that_includes_1_says_what_it_rules_out()
    {
        var fit = Fit(Table("trial,log-hr,se\nA,0,0.04\n").ToTrialSet(), Quick);
        Assert.Contains(
            "It rules out that treatment raises the hazard by more than 9%.",
            EffectSections.Finding(fit),
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void Events_on_one_side_are_given_as_such() =>
        Assert.Matches(
            @"is above \d\.\d\d \(11 events against 0\), by its 95% credible interval",
            EffectSections.Finding(Fit(Table("trial,arm,n,y\nA,drug,100,11\nA,placebo,100,0\n").ToTrialSet(), Quick))
        );

    [Fact]
    public void A_classical_estimate_that_falls_differently_is_in_the_summary()
    {
        Assert.Contains("falls differently against 1: 2.31", EffectSections.Finding(Fit(Oncology, Quick)), StringComparison.Ordinal);
        Assert.DoesNotContain(
            "falls differently",
            EffectSections.Finding(Fit(Oncology, Quick with { EventTimes = EventTimes.Immediate })),
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void A_screen_says_a_warning_only_of_the_outcomes_for_which_it_holds()
    {
        (string Name, int Treated, int Control)[] counts = [("a", 3, 0), ("b", 4, 0), ("c", 0, 3), ("d", 2, 2)];
        var table = Table(
            "outcome,trial,arm,n,y\n"
                + string.Concat(
                    counts.Select(each => Invariant($"{each.Name},T,drug,90,{each.Treated}\n{each.Name},T,placebo,90,{each.Control}\n"))
                )
        );
        var sided = ScreenWarnings
            .Of(Screen.Run(table.Outcomes, null, null, Token))
            .Where(warning => warning.Code == "one-sided-events");
        Assert.Equal(
            [("a b", "treatment"), ("c", "control")],
            sided
                .Select(warning =>
                    (string.Join(' ', warning.Outcomes.Order()), Regex.Match(warning.Finding, @"in the (\w+) arms").Groups[1].Value)
                )
                .Order()
        );
    }

    [Fact]
    public void The_size_of_the_next_trial_is_sought_beyond_those_that_are_listed()
    {
        // With the ratio known to be 1, ruling out 1.05 takes 4 (1.96 + 0.84)² / log(1.05)² events.
        var fit = Fit(Table("trial,log-hr,se\nA,0,0.0001\n").ToTrialSet(), Quick with { Margins = [1.05] });
        Assert.InRange(NextTrial.Plan(fit, [], Token).NeededAlone!.Value, 13_188, 1.02 * 13_189);
    }

    [Fact]
    public void A_rating_stands_on_its_own_line_alone()
    {
        Scratch.RequireTime();
        string[] network = ["network", "--example", "network", "--draws", "1500", "--out", "report"];
        string notes =
                scratch
                    .Hazmeta([
                        .. network,
                        "--certainty",
                        "high",
                        "--rating",
                        "drug b=low;imprecision",
                        "--analyst",
                        "the safety team",
                        "--date",
                        "May 2027",
                    ])
                    .Errors,
            page = File.ReadAllText(scratch["report/report.html"]);
        Assert.Contains("--certainty changed nothing", notes, StringComparison.Ordinal);
        Assert.Matches(@"Drug B against Placebo[^\n]*Low \(imprecision\)", page);
        Assert.Equal(4, Regex.Count(page, ">Not rated<"));
        Assert.Contains("by the safety team, May 2027", page, StringComparison.Ordinal);
        scratch.Hazmeta(network);
        Assert.DoesNotContain("Certainty (GRADE)", File.ReadAllText(scratch["report/report.html"]), StringComparison.Ordinal);
    }

    [Fact]
    public void A_review_marks_another_model_and_shows_no_folder_and_no_note_twice()
    {
        Directory.CreateDirectory(scratch["private"]);
        string data = scratch.Write("private/t.csv", Examples.Text("oncology"));
        scratch.Write(
            "plan.toml",
            $"data = '{data}'\n[[analysis]]\nname = 'A'\n[[analysis]]\nname = 'B'\n[[analysis]]\nname = 'C'\nmodel = 'common'\nlevel = 0.9\n"
        );
        scratch.Hazmeta("review", "plan.toml", "--out", "report").Succeeded();
        string page = File.ReadAllText(scratch["report/report.html"]);
        Assert.Contains("C (common effect, 90% interval)", page, StringComparison.Ordinal);
        Assert.DoesNotContain("private", page, StringComparison.Ordinal);
        Assert.Equal(1, Regex.Count(page, "Unlike the hazard ratio"));
    }

    public void Dispose() => scratch.Dispose();
}
