using HazardMeta.Networks;
using HazardMeta.Reports;
using HazardMeta.Reports.Sections;

namespace HazardMeta.Tests.Networks;

/// <summary>Covariates and subgroups in a network. In the fixture two drugs are the same, and were tried at different ages.</summary>
public class ModeratorTests
{
    private static readonly TrialNetwork Unlike = TrialTable.Open(Fixture("cases/unlike-trials.csv")).ToNetwork();

    [Fact]
    public void Unlike_trials_are_named_and_a_covariate_takes_the_false_difference_away()
    {
        var (plain, adjusted) = (Run(Unlike, Quick), Run(Unlike, Quick with { Covariates = ["age"] }));
        Assert.True(plain.Comparisons[^1].HazardRatio.Excludes(1));
        Assert.Contains(
            "'age' is on average 53 for A against Placebo, and 76 for B",
            Assert.Single(plain.Warnings, warning => warning.Code == "trials-unlike").Message,
            StringComparison.Ordinal
        );
        Assert.Contains("Indirect only: B against A.", TextSummary.Write(plain, null), StringComparison.Ordinal);
        Assert.Equal([null, "age"], plain.Likeness.Select(each => each.Column).Distinct());
        Assert.False(adjusted.Comparisons[^1].HazardRatio.Excludes(1));
        Assert.DoesNotContain("trials-unlike", adjusted.Warnings.Codes());
    }

    [Fact]
    public void Columns_that_vary_by_chance_give_hardly_any_warning()
    {
        var random = new Random(1);
        bool Warns()
        {
            var trials = Network.Trials.Select(trial =>
                trial with
                {
                    Characteristics = "abcde".ToDictionary(
                        name => $"{name}",
                        _ => new Characteristic("", Math.Exp(2 * random.NextDouble()))
                    ),
                }
            );
            return Likeness.Warnings(Likeness.Of(new(new TrialNetwork(trials, Network.TimeUnit), Quick)), Quick).Any();
        }

        Assert.InRange(Enumerable.Range(0, 200).Count(_ => Warns()), 0, 6);
    }

    [Fact]
    public void The_ratios_move_along_the_line_to_where_they_are_asked_for()
    {
        var settings = Quick with { Covariates = ["age"] };
        var (mean, old) = (Run(Unlike, settings), Run(Unlike, settings with { At = ["Age=80"] }));
        Assert.Equal(
            mean.Treatments[1].LogHazardRatio!.Mean + (80 - 64.5) * mean.Coefficients["age"].Mean,
            old.Treatments[1].LogHazardRatio!.Mean,
            1e-9
        );
        Assert.Equal(mean.Comparisons[^1].LogHazardRatio.Mean, old.Comparisons[^1].LogHazardRatio.Mean, 1e-9);
        Assert.True(old.Treatments[0].RankProbabilities[0] > mean.Treatments[0].RankProbabilities[0]);
        Assert.Contains("at age = 80", NetworkSections.Finding(old), StringComparison.Ordinal);
        Assert.Contains("covariate-extrapolated", old.Warnings.Codes());
        Assert.DoesNotContain("covariate-extrapolated", mean.Warnings.Codes());
    }

    [Fact]
    public void With_two_treatments_a_subgroup_is_that_of_a_fit()
    {
        var table = TrialTable.Open(InRoot("examples/oncology.csv"), new() { TimeUnit = TimeUnit.Months });
        var settings = Quick with { Subgroups = ["indication"], Draws = 4000 };
        var level = Fit(table.ToTrialSet(), settings).Subgroups["indication"][1];
        var network = Run(table.ToNetwork(), settings with { At = [$"indication={level.Name}"] });
        var drug = network.Treatments[1];
        Assert.Equal(
            level.LogHazardRatio.Mean,
            drug.LogHazardRatio!.Mean,
            4 * double.Hypot(level.LogHazardRatio.Mcse, drug.LogHazardRatio.Mcse)
        );
        Assert.Equal(drug.LogHazardRatio.Mean, drug.Subgroups["indication"][1].LogHazardRatio.Mean, 1e-9);
        Assert.Contains($"at indication = {level.Name}", TextSummary.Write(network, null), StringComparison.Ordinal);
    }

    [Fact]
    public void A_covariate_that_the_reference_s_trials_share_is_refused() =>
        Refused(
            () =>
                Run(
                    Table("trial,arm,n,y,age\n1,placebo,50,3,60\n1,A,50,5,60\n2,A,50,4,70\n2,B,50,6,70\n").ToNetwork(),
                    Quick with
                    {
                        Covariates = ["age"],
                    }
                ),
            "the same in all trials that have the reference"
        );

    private static NetworkResult Run(TrialNetwork data, AnalysisSettings settings) =>
        NetworkAnalysis.Fit(data, settings, null, null, Token);
}
