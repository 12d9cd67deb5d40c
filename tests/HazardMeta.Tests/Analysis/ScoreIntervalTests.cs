using HazardMeta.Checks;
using HazardMeta.Diagnostics;
using MathNet.Numerics.Distributions;

namespace HazardMeta.Tests.Analysis;

/// <summary>The differences of risks and of rates, against published values, closed forms and known truth.</summary>
public class ScoreIntervalTests
{
    private const double Z = 1.959963984540054;

    [Fact]
    public void The_risk_difference_is_that_of_metalite() =>
        AssertNear(
            new(0.191812, 0.063399, 0.313960),
            ScoreIntervals.OfRisks([new(24, 39, 16, 40), new(23, 39, 16, 39), new(23, 38, 17, 40)], 0.95),
            1e-6
        );

    [Fact]
    public void The_rate_difference_is_that_of_Laud() =>
        AssertNear(new(0.6875, 0.299, 1.255), ScoreIntervals.OfRates([new(12, 16, 1, 16)], 0.95), 5e-4);

    [Fact]
    public void Without_events_each_end_is_the_score_limit_of_one_arm()
    {
        static double Wilson(double patients) => 1 / (1 + patients / (Z * Z * 150 / 149));
        AssertNear(new(0, -Wilson(50), Wilson(100)), ScoreIntervals.OfRisks([new(0, 100, 0, 50)], 0.95), 1e-7);
        AssertNear(new(0, -Z * Z / 50, Z * Z / 100), ScoreIntervals.OfRates([new(0, 100, 0, 50)], 0.95), 1e-7);
        Assert.Equal(1, ScoreIntervals.OfRisks([new(9, 9, 0, 9)], 0.95).Upper);
    }

    [Theory]
    [InlineData(0.004, 0)]
    [InlineData(0.02, 0.02)]
    [InlineData(0.2, 0.1)]
    public void Both_cover_at_their_level_where_allocation_follows_risk(double risk, double difference)
    {
        const int Replicates = 2000;
        var random = new Random(1);
        (int Treated, int Control, double Risk)[] trials =
        [
            (400, 100, 2 * risk),
            (150, 150, risk),
            (300, 300, risk / 2),
            (90, 30, 3 * risk),
        ];
        double Coverage(Func<Tallies[], double, Estimate> estimate, Func<double, int, int> draw) =>
            Enumerable
                .Range(0, Replicates)
                .Average(_ =>
                    estimate(
                            [
                                .. trials.Select(each => new Tallies(
                                    draw(each.Risk + difference, each.Treated),
                                    each.Treated,
                                    draw(each.Risk, each.Control),
                                    each.Control
                                )),
                            ],
                            0.95
                        )
                        .Excludes(difference)
                        ? 0
                        : 1
                );

        // Three Monte Carlo errors are 0.015.
        Assert.InRange(Coverage(ScoreIntervals.OfRisks, (chance, patients) => Binomial.Sample(random, chance, patients)), 0.935, 0.975);
        Assert.InRange(Coverage(ScoreIntervals.OfRates, (rate, years) => Poisson.Sample(random, rate * years)), 0.935, 0.975);
    }

    [Fact]
    public void A_rate_is_per_year_and_needs_every_exposure()
    {
        const string Months = "trial,arm,y,patient-months\nA,drug,12,192\nA,placebo,1,192\n";
        Assert.Equal(0.6875, ClassicalEstimates.RateDifference(Table(Months).ToTrialSet())!.Median, 1e-12);
        Assert.Null(ClassicalEstimates.RateDifference(Oncology));
    }

    [Fact]
    public void With_events_on_one_side_the_exact_odds_ratio_has_one_finite_end()
    {
        // One event between equal arms falls on the control with the chance 1/(1 + ψ), which is 0.025 at ψ = 39.
        var (up, down) = (
            Table("trial,ai,n1i,ci,n2i\nA,1,50,0,50\nB,0,9,0,9\n").ToTrialSet(),
            Table("trial,ai,n1i,ci,n2i\nA,0,50,1,50\n").ToTrialSet()
        );
        Assert.Equal("∞ (0.026 to ∞)", ClassicalEstimates.Exact(up)!.ToString());
        AssertNear(new(0, 0, 39), ClassicalEstimates.Exact(down)!, 1e-7);
    }

    private static void AssertNear(Estimate expected, Estimate found, double tolerance) =>
        Assert.Equal(
            [expected.Median, expected.Lower, expected.Upper],
            [found.Median, found.Lower, found.Upper],
            (one, other) => Math.Abs(one - other) <= tolerance
        );
}
