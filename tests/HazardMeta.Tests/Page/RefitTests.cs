using HazardMeta.IO.Results;
using HazardMeta.Reports.Sections;

namespace HazardMeta.Tests.Page;

/// <summary>Repeated fits, and what is said of their priors.</summary>
public class RefitTests
{
    [Fact]
    public void A_refit_is_the_fit_whatever_was_fitted_before()
    {
        var refitter = new Refitter(Historical);
        var start = Quick with { Threads = 2 };
        AnalysisSettings[] steps =
        [
            start,
            start with
            {
                MapWeight = 0.9,
            },
            start with
            {
                Frailty = 0.5,
            },
            start with
            {
                Exclude = [Historical.HistoricalArms[0].Name],
            },
            start with
            {
                Exclude = [Historical.Trials[0].Name],
            },
            start with
            {
                Seed = 2,
            },
        ];
        Assert.All(steps, settings =>
        {
            var (quick, fit) = (refitter.FitQuickly(settings, null, Token), Fit(Historical, settings));
            Assert.Equal(ResultJson.Write(fit), ResultJson.Write(refitter.Fit(settings, null, Token)));
            Assert.Equal(
                fit.LogHazardRatio.Mean,
                quick.LogHazardRatio.Mean,
                4 * double.Hypot(quick.LogHazardRatio.Mcse, fit.LogHazardRatio.Mcse)
            );
        });
    }

    [Fact]
    public void Early_and_late_events_are_the_fit_s_too_whichever_quick_answer_came_before()
    {
        var settings = Quick with { Threads = 2 };
        string expected = ResultJson.Write(Fit(Oncology, settings));
        Assert.All([settings with { Seed = 2 }, settings], before =>
        {
            var refitter = new Refitter(Oncology);
            Assert.NotNull(refitter.FitQuickly(before, null, Token).Timing!.Late);
            Assert.Equal(expected, ResultJson.Write(refitter.Fit(settings, null, Token)));
        });
    }

    [Theory]
    [InlineData("cauchy(0.5,2)")]
    [InlineData("student-t(4,-1,0.3)")]
    [InlineData("half-normal(0.5)")]
    [InlineData("half-t(3,2)")]
    [InlineData("log-normal(0.2,0.5)")]
    public void A_quarter_of_a_prior_lies_between_its_median_and_its_upper_quartile(string text)
    {
        var prior = Prior.Parse(text);
        Assert.Equal(0.25, MathNet.Numerics.Integrate.GaussLegendre(prior.Density, prior.Quantile(0.5), prior.Quantile(0.75)), 1e-7);
        Assert.Equal(0.5, prior.Below(prior.Quantile(0.5)), 1e-7);
    }

    // The figures are from R: exp(qnorm(0.75) * 0.5), 1 - pnorm(log(2) / 0.5), and exp(1.96 * qnorm(0.75) * 0.25).
    [Theory]
    [InlineData("effect", "normal(0,0.5)", "between 0.71 and 1.40, and a probability of 0.083 to one above 2")]
    [InlineData("heterogeneity", "half-normal(0.25)", "median of 0.17, 95% of trials have a hazard ratio within a factor of 1.39")]
    [InlineData("fatal.control", "beta(1,3)", "expects 25% of the events to be fatal, and weighs as much as 4 events")]
    public void A_prior_s_sentence_has_its_figures(string name, string prior, string words) =>
        Assert.Contains(
            words,
            PriorSections.Meaning(Fit(Oncology, Quick.WithPrior(name, Prior.Parse(prior))), name),
            StringComparison.Ordinal
        );

    [Theory]
    [InlineData(Anchor.Control, "")]
    [InlineData(Anchor.Within, "event dropout")]
    public void Every_prior_of_one_quantity_is_drawn(Anchor anchor, string undrawn)
    {
        var fit = Fit(Oncology, Quick with { Anchor = anchor, Subgroups = ["indication"], EventTimes = new(null) });
        Assert.Equal(undrawn, string.Join(' ', fit.Priors.Keys.Where(name => PriorSections.Thumbnail(fit, name) is null)));
        Assert.All(fit.Priors.Keys, name =>
            Assert.Equal(
                undrawn.Split(' ').Contains(name),
                PriorSections.Meaning(fit, name).Contains("none is drawn", StringComparison.Ordinal)
            )
        );
    }
}
