using HazardMeta.Sampling;
using MathNet.Numerics.Distributions;
using static HazardMeta.Tests.Sampling.Target;

namespace HazardMeta.Tests.Sampling;

public class NutsTests
{
    [Fact]
    public void It_samples_normals_whose_scales_differ_ten_thousandfold()
    {
        double[] scales = [0.01, 0.1, 1, 3, 100];
        double[][] draws = Draw(scales.Length, (x, gradient) =>
        {
            double sum = 0;
            for (int i = 0; i < scales.Length; i++)
            {
                sum += x[i] * (gradient[i] = -x[i] / (scales[i] * scales[i])) / 2;
            }

            return sum;
        });
        Assert.All(scales.Index(), scale => HasQuantiles(draws[scale.Index], x => Normal.CDF(0, scale.Item, x)));
    }

    [Fact]
    public void It_samples_a_skewed_target_in_many_dimensions_where_it_checks_for_turns_differently()
    {
        double[][] draws = Draw(120, (x, gradient) =>
        {
            double sum = 0;
            for (int i = 0; i < 120; i++)
            {
                sum += 3 * x[i] + (gradient[i] = 3 - Math.Exp(x[i]));
            }

            return sum;
        });
        HasQuantiles(draws[7], x => Gamma.CDF(3, 1, Math.Exp(x)));
        HasQuantiles([.. draws[0].Select((_, row) => draws.Sum(column => Math.Exp(column[row])))], x => Gamma.CDF(360, 1, x));
    }

    [Fact]
    public void It_samples_a_strongly_correlated_normal()
    {
        const double Rho = 0.99;
        double[][] draws = Draw(2, (x, gradient) =>
        {
            (gradient[0], gradient[1]) = ((Rho * x[1] - x[0]) / (1 - Rho * Rho), (Rho * x[0] - x[1]) / (1 - Rho * Rho));
            return (x[0] * gradient[0] + x[1] * gradient[1]) / 2;
        });
        HasQuantiles(draws[0], x => Normal.CDF(0, 1, x));
        HasQuantiles([.. draws[0].Zip(draws[1], (a, b) => a - b)], x => Normal.CDF(0, Math.Sqrt(2 - 2 * Rho), x));
    }

    [Fact]
    public void It_samples_heavy_tails_skew_and_two_modes()
    {
        double[][] draws = Draw(3, (x, gradient) =>
        {
            double left = 0.3 * Normal.PDF(-1.5, 1, x[2]),
                right = 0.7 * Normal.PDF(2, 1, x[2]);
            (gradient[0], gradient[1], gradient[2]) = (
                -4 * x[0] / (3 + x[0] * x[0]),
                1 - Math.Exp(x[1]),
                (left * (-1.5 - x[2]) + right * (2 - x[2])) / (left + right)
            );
            return -2 * Math.Log(3 + x[0] * x[0]) + x[1] - Math.Exp(x[1]) + Math.Log(left + right);
        });
        HasQuantiles(draws[0], x => StudentT.CDF(0, 1, 3, x));
        HasQuantiles(draws[1], x => 1 - Math.Exp(-Math.Exp(x)));
        HasQuantiles(draws[2], x => 0.3 * Normal.CDF(-1.5, 1, x) + 0.7 * Normal.CDF(2, 1, x));
    }

    [Fact]
    public void It_reaches_the_neck_of_a_funnel_without_a_divergence()
    {
        // The log variance is N(0, 2²), so the steps that its ends allow differ a thousandfold.
        double[][] draws = Draw(4, (x, gradient) =>
        {
            double precision = Math.Exp(-x[0]),
                squares = x[1] * x[1] + x[2] * x[2] + x[3] * x[3];
            (gradient[1], gradient[2], gradient[3]) = (-x[1] * precision, -x[2] * precision, -x[3] * precision);
            gradient[0] = -x[0] / 4 - 1.5 + squares * precision / 2;
            return -x[0] * x[0] / 8 - 1.5 * x[0] - squares * precision / 2;
        }, 200_000);
        HasQuantiles(draws[0], x => Normal.CDF(0, 2, x));
        HasQuantiles([.. draws[1].Zip(draws[0], (x, log) => x * Math.Exp(-log / 2))], x => Normal.CDF(0, 1, x));
    }

    [Theory]
    [InlineData(0.15, false)]
    [InlineData(0.9, false)]
    [InlineData(2.5, false)]
    [InlineData(7, false)]
    [InlineData(0.15, true)]
    [InlineData(1.5, true)]
    public void One_transition_keeps_the_target_at_any_step_size(double step, bool isShort)
    {
        var random = new RandomStream(4);
        var target = new Target(1, (x, gradient) => x[0] + (gradient[0] = 1 - Math.Exp(x[0])) - 1);
        Sampler sampler = isShort ? new ShortHmc(target, random, ShortHmc.WideTurn) : new Nuts(target, random);
        sampler.StepSize = step;
        sampler.Dynamics.SetMetric(0, -0.3, 1.2);
        HasQuantiles(
            [
                .. Enumerable
                    .Range(0, 200_000)
                    .Select(_ =>
                    {
                        sampler.Position[0] = Math.Log(random.Exponential());
                        sampler.Refresh();
                        sampler.Step();
                        return sampler.Position[0];
                    }),
            ],
            x => 1 - Math.Exp(-Math.Exp(x))
        );
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_step_is_reversible_and_its_energy_error_falls_with_its_square(bool isSplit)
    {
        var dynamics = new Dynamics(new Target(1, (x, gradient) => x[0] * (gradient[0] = -x[0] * x[0] * x[0]) / 4), isSplit);
        var start = new PhasePoint(1);
        dynamics.SetMetric(0, 0.2, 0.9);
        (start.Position.Scalars()[0], start.Momentum.Scalars()[0]) = (1, 0.7);
        double energy = 0.7 * 0.7 / 2 - dynamics.Evaluate(start);
        (PhasePoint End, double Error) Travel(PhasePoint from, int steps, double step)
        {
            double last = 0;
            for (int i = 0; i < steps; i++)
            {
                last = dynamics.Step(from, from = new PhasePoint(1), step);
            }

            return (from, last - energy);
        }

        Assert.Equal(1, Travel(Travel(start, 100, 0.02).End, 100, -0.02).End.Position.Scalars()[0], 1e-12);
        Assert.Equal(4, Travel(start, 100, 0.02).Error / Travel(start, 200, 0.01).Error, 0.05);
    }

    [Fact]
    public void A_badly_scaled_coordinate_cramps_only_the_start_of_warm_up()
    {
        int gradients = 0;
        var target = new Target(2, (x, gradient) =>
        {
            gradients++;
            (gradient[0], gradient[1]) = (-x[0], -x[1] * 2500);
            return (x[0] * gradient[0] + x[1] * gradient[1]) / 2;
        });
        var sampler = new ShortHmc(target, new RandomStream(8), ShortHmc.QuarterTurn);
        sampler.Refresh();
        var moments = Adaptation.TuneMetric(sampler, 300, 0.85, _ => { });

        // At the narrow coordinate's own scale, every one of these transitions would take over 50 gradients.
        Assert.InRange(gradients, 300, 10 * 300);
        Assert.Equal(0.02, moments.Scale(1), 1e-9);
    }

    [Fact]
    public void Short_trajectories_take_one_step_in_a_normal_of_any_dimension_and_still_sample_a_skewed_target()
    {
        ShortHmc Tuned(Density density)
        {
            var sampler = new ShortHmc(new Target(300, density), new RandomStream(8), ShortHmc.QuarterTurn);
            sampler.Refresh();
            Adaptation.TuneMetric(sampler, 300, 0.85, _ => { });
            Adaptation.TuneStepSize(sampler, 300, 0.85, _ => { });
            return sampler;
        }

        static Density Sum(Func<double, (double Value, double Slope)> term) =>
            (x, gradient) =>
            {
                double sum = 0;
                for (int i = 0; i < 300; i++)
                {
                    (double value, gradient[i]) = term(x[i]);
                    sum += value;
                }

                return sum;
            };

        var normal = Tuned(Sum(x => (-(x - 1) * (x - 1) / 8, (1 - x) / 4)));
        Assert.All(Enumerable.Range(0, 100).Select(_ => normal.Step()), step =>
            Assert.True(step is { Steps: <= 2, AcceptanceRate: > 0.999 })
        );
        var skewed = Tuned(Sum(x => (3 * x - Math.Exp(x), 3 - Math.Exp(x))));
        double[][] rows = [.. Enumerable.Range(0, 20_000).Select(_ => skewed.Step().Diverged ? [] : skewed.Position.ToArray())];
        HasQuantiles(Array.ConvertAll(rows, row => row[7]), x => Gamma.CDF(3, 1, Math.Exp(x)));
        HasQuantiles(Array.ConvertAll(rows, row => row.Sum(Math.Exp)), x => Gamma.CDF(900, 1, x));
    }

    [Fact]
    public void It_reports_a_divergence_and_stays_where_the_density_is_defined()
    {
        var sampler = new Nuts(
            new Target(1, (x, gradient) => x[0] > 0.5 ? double.NaN : x[0] * (gradient[0] = -x[0]) / 2),
            new RandomStream(6)
        );
        sampler.Refresh();
        var steps = Enumerable.Range(0, 200).Select(_ => (sampler.Step().Diverged, At: sampler.Position[0])).ToList();
        Assert.Contains(steps, step => step.Diverged);
        Assert.All(steps, step => Assert.True(step.At <= 0.5));
    }

    private static double[][] Draw(int dimension, Density density, int count = 40_000)
    {
        var sampler = new Nuts(new Target(dimension, density), new RandomStream(7));
        sampler.Refresh();
        Adaptation.TuneMetric(sampler, 300, 0.8, _ => { });
        Adaptation.TuneStepSize(sampler, 300, 0.9, _ => { });
        double[][] rows = [.. Enumerable.Range(0, count).Select(_ => sampler.Step().Diverged ? [] : sampler.Position.ToArray())];
        Assert.DoesNotContain([], rows);
        return [.. Enumerable.Range(0, dimension).Select(i => Array.ConvertAll(rows, row => row[i]))];
    }
}
