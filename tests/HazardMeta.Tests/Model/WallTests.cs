using HazardMeta.Reshaping;
using MathNet.Numerics.Distributions;

namespace HazardMeta.Tests.Model;

/// <summary>Arms that everybody left, among arms that few did; and trials without an event, among trials with many.</summary>
public class WallTests
{
    [Fact]
    public void They_take_few_gradients()
    {
        var data = Oncology.Edit(arm => arm.Leavers > 0.85 * arm.Patients ? arm with { Leavers = arm.Patients } : arm);
        var checks = Fit(data, Paper with { Draws = 5000 }).Convergence;
        Assert.True(checks is { Converged: true, HasShortTrajectories: true });
        Assert.InRange(checks.GradientsPerDraw, 1, 10);
    }

    [Fact]
    public void The_spread_of_the_hazards_has_the_posterior_that_quadrature_gives()
    {
        // Events are all but ruled out, so each z is binomial, and the control arms alone tell of their drop-out.
        const int Patients = 60;
        int[] leavers = [10, 25, 38, 60, 60];
        var trials = leavers.Select((z, i) => new Trial(Invariant($"{i}"), new(Patients, 0, z, 0), new(Patients, 0, 20, 0)));
        var settings = Variants.Settings(
            "anchor=control model=common prior=effect=normal(0,0.1) prior=event.mean=normal(-20,0.1) prior=event.sd=half-normal(0.1) "
                + "prior=dropout.control.mean=normal(0,1) prior=dropout.control.sd=half-normal(2)"
        );

        AssertSpread(Fit(new(trials, TimeUnit.Years), settings with { Draws = 20_000 }).Parameters["dropout.control.sd"], Patients, leavers, 0);
    }

    [Fact]
    public void So_it_has_beside_trials_without_an_event_and_from_few_gradients()
    {
        // The effect is all but ruled out, so each trial's y is binomial.
        const int Patients = 300;
        int[] events = [0, 0, 0, 0, 2, 40, 250];
        var trials = events.Select((y, i) => new Trial(Invariant($"{i}"), new(Patients, y), new(Patients, y)));
        var settings = Variants.Settings(
            "anchor=control model=common prior=effect=normal(0,0.001) prior=event.mean=normal(-7,1) prior=event.sd=half-normal(2)"
        );
        var fit = Fit(new(trials, TimeUnit.Years), settings with { Draws = 20_000 });

        AssertSpread(fit.Parameters["event.sd"], 2 * Patients, Array.ConvertAll(events, y => 2 * y), -7);
        Assert.InRange(fit.Convergence.GradientsPerDraw, 1, 4);
    }

    [Fact]
    public void Such_trials_do_not_cut_off_the_heavy_tail_of_events_on_one_side()
    {
        // No control hazard is too low for these data, so beyond a few units the effect's posterior is its Cauchy prior.
        var trials = ((int[])[0, 0, 3, 90]).Select((y, i) => new Trial(Invariant($"{i}"), new(2000, 0), new(2000, y)));
        var fit = Fit(new(trials, TimeUnit.Years), new() { Anchor = Anchor.Treatment, Draws = 20_000 });
        double[] effects = fit.GetDraws()["effect"].ToArray();

        Assert.True(fit.Convergence is { Converged: true, Divergences: < 10 });
        Assert.Equal(Math.Atan(2.5 / 400) / Math.Atan(2.5 / 40), effects.Count(effect => effect > 400) / (double)effects.Count(effect => effect > 40), 0.025);
    }

    [Fact]
    public void Empty_trials_of_many_sizes_are_no_sign_that_baselines_differ()
    {
        // One hazard serves all.
        var trials = Enumerable.Range(0, 90).Select(i =>
            new Trial(Invariant($"{i}"), new(10 << i % 9, i % 18 == 8 ? 1 : 0), new(10 << i % 9, i % 27 == 8 ? 1 : 0))
        );
        var fit = Fit(new(trials, TimeUnit.Years), new() { Anchor = Anchor.Control, Draws = 1500 });

        Assert.Null(EmptyTrials.For(fit.Fitted.Plan.Build(null).Spec, new(64)));
        Assert.True(fit.Convergence.Converged);
    }

    // For binomial counts whose log hazards are N(ν, σ²), with ν ~ N(centre, 1) and σ ~ half-normal(2).
    private static void AssertSpread(HazardMeta.Diagnostics.Summary fitted, int patients, int[] counts, double centre)
    {
        static double[] Grid(double from, double to, int cells) =>
            [.. Enumerable.Range(0, cells).Select(i => from + (to - from) * (i + 0.5) / cells)];
        double[] logHazards = Grid(-44, 44, 1760),
            means = Grid(centre - 5, centre + 5, 50),
            sds = Grid(0, 10, 200);
        double[][] likelihoods = Array.ConvertAll(counts, count => Array.ConvertAll(logHazards, x => Binomial.PMF(1 - Math.Exp(-Math.Exp(x)), patients, count)));
        double Density(double mean, double sd)
        {
            double[] population = Array.ConvertAll(logHazards, x => Normal.PDF(mean, sd, x));
            return likelihoods.Aggregate(
                Normal.PDF(centre, 1, mean) * Normal.PDF(0, 2, sd),
                (product, arm) => product * arm.Zip(population, (a, b) => a * b).Sum()
            );
        }

        double[] masses = Array.ConvertAll(sds, sd => means.Sum(mean => Density(mean, sd)));
        foreach (var (quantile, p) in new[] { (fitted.Lower, 0.025), (fitted.Median, 0.5), (fitted.Upper, 0.975) })
        {
            double below = masses.Select((mass, i) => mass * Math.Clamp(quantile / 0.05 - i, 0, 1)).Sum() / masses.Sum();
            Assert.Equal(p, below, 4.5 * Math.Sqrt(p * (1 - p) / Math.Min(fitted.EssBulk, fitted.EssTail)));
        }
    }
}
