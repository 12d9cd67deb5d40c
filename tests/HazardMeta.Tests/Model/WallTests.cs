using MathNet.Numerics.Distributions;

namespace HazardMeta.Tests.Model;

/// <summary>Arms that everybody left, among arms that few did.</summary>
public class WallTests
{
    [Fact]
    public void They_take_few_gradients()
    {
        var data = Oncology.Edit(arm => arm.Leavers > 0.85 * arm.Patients ? arm with { Leavers = arm.Patients } : arm);
        var checks = Fit(data, new() { Draws = 5000, Threads = 1 }).Convergence;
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
        var fitted = Fit(new(trials, TimeUnit.Years), settings with { Draws = 20_000 }).Parameters["dropout.control.sd"];

        static double[] Grid(double from, double to, int cells) =>
            [.. Enumerable.Range(0, cells).Select(i => from + (to - from) * (i + 0.5) / cells)];
        double[] logHazards = Grid(-6, 44, 1000),
            means = Grid(-5, 5, 50),
            sds = Grid(0, 10, 200);
        double[][] likelihoods = Array.ConvertAll(leavers, z => Array.ConvertAll(logHazards, x => Binomial.PMF(1 - Math.Exp(-Math.Exp(x)), Patients, z)));
        double Density(double mean, double sd)
        {
            double[] population = Array.ConvertAll(logHazards, x => Normal.PDF(mean, sd, x));
            return likelihoods.Aggregate(
                Normal.PDF(0, 1, mean) * Normal.PDF(0, 2, sd),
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
