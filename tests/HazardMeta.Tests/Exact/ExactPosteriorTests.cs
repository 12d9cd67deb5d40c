using HazardMeta.Checks;
using HazardMeta.Diagnostics;
using HazardMeta.Quadrature;
using MathNet.Numerics;
using MathNet.Numerics.Distributions;

namespace HazardMeta.Tests.Exact;

/// <summary>The exact engine against brute force on far finer grids, which takes its likelihoods from the plain forms.</summary>
public class ExactPosteriorTests
{
    public static TheoryData<int, int, int, int?, string> Arms =>
        new()
        {
            { 200, 0, 40, 0, "exponential" },
            { 200, 7, 40, 2, "weibull(2)" },
            { 200, 7, 0, 0, "exponential" },
            { 150, 9, 150, 1, "exponential" },
            { 200, 3, 40, null, "exponential" },
            { 300, 40, 90, null, "piecewise(0=5, 3 months=1)" },
            { 120, 70, 25, null, "exponential" },
        };

    [Theory]
    [MemberData(nameof(Arms))]
    public void An_arm_s_curve_is_its_form_with_the_drop_out_and_the_fatal_share_summed_out(int n, int y, int z, int? m, string times)
    {
        var arm = new Arm(n, y, z, m, 2);
        var spec = new AnalysisPlan(new TrialSet([new("A", arm, arm)], TimeUnit.Years), new() { EventTimes = EventTimes.Parse(times) })
            .Within
            .Spec;
        var (form, prior) = (spec.Forms[0], ((IndependentPrior)spec.Dropout[0]).Prior);
        var curve = new ArmCurve(form, new ArmSettings(spec).Of(form));

        // The midpoints of equal steps in arcsin √q all have the same probability under a beta(½, ½).
        double[] shares = m is null
            ? [.. Enumerable.Range(0, y > 50 ? 60 : 12).Select(i => Math.Pow(Math.Sin((i + 0.5) * Math.PI / (y > 50 ? 120 : 24)), 2))]
            : [0.5];
        double Summed(double x) =>
            LogSpace.Normalise([
                .. from q in shares
                from log in Generate.LinearSpaced(m is null && y < 50 ? 150 : 300, -12, m is null ? 0.5 : 10)
                select prior.LogDensity(log)
                    + form.LogLikelihood([new(x - form.Arms[0].Arm.LogTime(spec.Timing), log, q, spec.Shape, spec.Timing)]).Value,
            ]);
        double middle = Summed(curve.Centre);

        Assert.All(
            [-2.3, -0.9, 1.4],
            step =>
            {
                double x = curve.Centre + step * curve.Width;
                Assert.Equal(Summed(x) - middle, curve.Log[x] - curve.Log[curve.Centre], 0.003);
            }
        );
    }

    [Theory]
    [InlineData(1, 0.3, "half-normal(0.5)", "cauchy(0,2.5)")]
    [InlineData(3, 0.001, "half-normal(100)", "cauchy(0,2.5)")]
    [InlineData(4, 0.4, "half-cauchy(1)", "normal(0,0.01)")]
    [InlineData(6, 0.5, "log-normal(-1,0.7)", "cauchy(0,0.01)")]
    [InlineData(5000, 0.5, "half-normal(0.5)", "cauchy(0,2.5)")]
    public void Reported_ratios_give_the_posterior_of_the_normal_model(int trials, double error, string heterogeneity, string effect)
    {
        var random = new RandomStream(trials);
        double[] logs = [.. Enumerable.Range(0, trials).Select(_ => 0.7 + double.Hypot(0.25, error) * random.Normal())];
        var (ofEffect, ofEta) = (Prior.Parse(effect), Prior.Parse(heterogeneity));
        var fit = Fit(
            new([.. logs.Select((log, i) => new Trial(Invariant($"{i}"), new(0, null), new(0, null) { Ratio = new(log, error) }))]),
            new AnalysisSettings().WithPrior("effect", ofEffect).WithPrior("heterogeneity", ofEta)
        );

        double mean = logs.Average(),
            squares = logs.Sum(log => (log - mean) * (log - mean));
        var grid = new FineGrid(
            effect.EndsWith("0.01)", StringComparison.Ordinal) ? 0 : mean,
            (phi, eta) =>
                ofEffect.LogDensity(phi)
                + ofEta.LogDensity(eta)
                - (
                    trials * Math.Log(error * error + eta * eta)
                    + (squares + trials * (mean - phi) * (mean - phi)) / (error * error + eta * eta)
                ) / 2
        );
        grid.AssertSame(fit);

        // Given φ and η, a trial's own effect and a new trial's are normal.
        double OwnBelow(double limit, double phi, double eta) =>
            1 / (1 / (error * error) + 1 / (eta * eta)) is var variance
                ? Normal.CDF(variance * (logs[0] / (error * error) + phi / (eta * eta)), Math.Sqrt(variance), limit)
                : 0;
        Assert.Equal(0.975, grid.Mean((phi, eta) => OwnBelow(fit.Trials[0].LogHazardRatio.Upper, phi, eta)), 0.001);
        Assert.Equal(0.025, grid.Mean((phi, eta) => Normal.CDF(phi, eta, Math.Log(fit.PredictedHazardRatio.Lower))), 0.001);
    }

    [Theory]
    [InlineData(0, 3)]
    [InlineData(0, 0)]
    [InlineData(4, 9)]
    [InlineData(2000, 3000)]
    public void Rare_events_among_ten_million_patients_split_as_a_binomial(int control, int treated)
    {
        var fit = Fit(new([new("A", new(10_000_000, control), new(10_000_000, treated))]), new());
        var below = BruteForce.UnderCauchy(log => BruteForce.Binomial(treated, control, log), 400_000);

        Assert.Null(fit.Heterogeneity);
        Assert.Equal(0.025, below(fit.LogHazardRatio.Lower), 5e-4);
        Assert.Equal(0.5, below(fit.LogHazardRatio.Median), 2e-3);
        Assert.Equal(0.975, below(fit.LogHazardRatio.Upper), 5e-4);
    }

    // Even a small heterogeneity then moves each trial's effect by more than its own spread.
    [Fact]
    public void Two_trials_in_conflict_have_their_exact_limits_under_a_prior_that_hardly_lets_them_differ()
    {
        const double Error = 0.05,
            Scale = 0.0035;
        static Trial Reporting(double log) => new(Invariant($"{log}"), new(0, null), new(0, null) { Ratio = new(log, Error) });
        var fit = Fit(
            new([Reporting(-0.5), Reporting(0.5)]),
            new AnalysisSettings().WithPrior("effect", Prior.Normal(0, 100)).WithPrior("heterogeneity", Prior.HalfNormal(Scale))
        );

        // Given η the second trial's effect is normal, and keeps this share of its own estimate.
        var rows = (
            from eta in Generate.LinearSpaced(1000, 0.00005, 0.09995)
            let variance = Error * Error + eta * eta
            let kept = eta * eta / variance
            let weight = Math.Exp(100 - 0.25 / variance) / Math.Sqrt(variance) * Normal.PDF(0, Scale, eta)
            select (Mean: kept / 2, Sd: Error * Math.Sqrt((1 + kept) / 2), Weight: weight)
        ).ToArray();
        double Below(double limit) => rows.Sum(row => row.Weight * Normal.CDF(row.Mean, row.Sd, limit)) / rows.Sum(row => row.Weight);

        var own = fit.Trials[1].LogHazardRatio;
        Assert.Equal([0.025, 0.5, 0.975], [Below(own.Lower), Below(own.Median), Below(own.Upper)], (one, other) => Math.Abs(one - other) < 5e-4);
    }

    // The effect's posterior then has a wall on one side and a Cauchy's tail on the other, and its spread says nothing of the wall's width.
    [Theory]
    [InlineData(2)]
    [InlineData(12)]
    public void With_events_on_one_side_a_trial_and_a_new_trial_have_their_exact_limits(int events)
    {
        static Arm Having(int count) => new(10_000_000, count);
        var fit = Fit(new([new("A", Having(0), Having(events)), new("B", Having(0), Having(0))]), new());

        // Each point is trial A's δ = sinh u, η, and φ = δ − ηz. The trial without events says nothing.
        const double Step = 0.02;
        var points = (
            from u in Generate.LinearRange(-14, Step, 14)
            from eta in Generate.LinearSpaced(13, 0.1, 2.5)
            from z in Generate.LinearSpaced(21, -5, 5)
            let effect = Math.Sinh(u) - eta * z
            let prior = Cauchy.PDF(0, 2.5, effect) * Normal.PDF(0, 0.5, eta) * Normal.PDF(0, 1, z)
            select (U: u, Effect: effect, Eta: eta, Weight: prior * Math.Exp(BruteForce.Binomial(events, 0, Math.Sinh(u))) * Math.Cosh(u))
        ).ToArray();
        double total = points.Sum(point => point.Weight);
        double OwnBelow(double limit) =>
            points.Sum(point => point.Weight * Math.Clamp((Math.Asinh(limit) - point.U) / Step + 0.5, 0, 1)) / total;
        double NewBelow(double limit) => points.Sum(point => point.Weight * Normal.CDF(point.Effect, point.Eta, limit)) / total;

        Assert.Equal(0.025, OwnBelow(fit.Trials[0].LogHazardRatio.Lower), 5e-4);
        Assert.Equal(0.025, NewBelow(Math.Log(fit.PredictedHazardRatio.Lower)), 5e-4);
    }

    // The values are by brute-force quadrature, apart from this code.
    [Theory]
    [InlineData("early-harm", -0.2609, -1.0944, 0.735, 0.005)]
    [InlineData("unequal-allocation", 0.0131, -0.3523, 0.4017, 0.005)]
    [InlineData("history-too-high", 0.7081, 0.1665, 1.3047, 0.005)]
    [InlineData("everybody-left", -0.547, -1.9748, 1.0693, 0.02)]
    [InlineData("early-exposure", -0.2156, -1.1812, 0.763, 0.02)]
    [InlineData("early-median", -0.5749, -1.9399, 0.7428, 0.02)]
    public void The_default_answer_is_the_mixture_over_three_timings(
        string name,
        double median,
        double lower,
        double upper,
        double tolerance
    )
    {
        var log = Fit(Case(name), new()).LogHazardRatio;
        Assert.Equal([median, lower, upper], [log.Median, log.Lower, log.Upper], (one, other) => Math.Abs(one - other) < tolerance);
    }

    [Fact]
    public void No_seed_and_no_number_of_draws_changes_it_and_its_draws_follow_it()
    {
        var (fit, other) = (
            Fit(Oncology, new()),
            Fit(
                Oncology,
                new()
                {
                    Seed = 7,
                    Draws = 100,
                    Threads = 1,
                }
            )
        );
        Assert.Equal(
            (fit.LogHazardRatio, fit.Heterogeneity, fit.PredictedHazardRatio),
            (other.LogHazardRatio, other.Heterogeneity, other.PredictedHazardRatio)
        );
        Assert.Equal(fit.Trials, other.Trials);
        Assert.Equal(fit.PriorSensitivity, other.PriorSensitivity);

        double Below(string name, double limit) => fit.GetDraws()[name].ToArray().Count(draw => draw < limit) / 20_000.0;
        Assert.All(
            new[]
            {
                ("effect", fit.LogHazardRatio),
                ("heterogeneity", fit.Heterogeneity!),
                ("effect[6]", fit.Trials[5].LogHazardRatio),
                ("fatal.control", fit.Parameters["fatal.control"]),
            },
            each =>
            {
                Assert.Equal(0.025, Below(each.Item1, each.Item2.Lower), 0.0045);
                Assert.Equal(0.5, Below(each.Item1, each.Item2.Median), 0.014);
                Assert.Equal(0.975, Below(each.Item1, each.Item2.Upper), 0.0045);
            }
        );
    }

    [Fact]
    public void Leaving_out_a_trial_on_the_same_curves_gives_the_fit_without_it()
    {
        // With priors of the baselines that do not follow the data, the two are one model.
        var settings = new AnalysisSettings { EventTimes = EventTimes.Late }
            .WithPrior("event", Prior.Normal(-5, 2))
            .WithPrior("dropout", Prior.Normal(-1, 2));
        var data = Oncology.With([.. Oncology.Trials, new("huge", new(900_000, 9000, 1000, 0, 12), new(900_000, 8000, 1000, 0, 12))], []);
        Assert.All(
            LeaveOneOut.Run(Fit(data, settings), null, Token).Omissions,
            omission =>
            {
                var (alone, without) = (Fit(data, settings with { Exclude = [omission.Trial] }), omission.Fit!);
                Assert.Equal(alone.LogHazardRatio.Lower, without.LogHazardRatio.Lower, 0.002);
                Assert.Equal(alone.Heterogeneity!.Upper, without.Heterogeneity!.Upper, 0.002);
                Assert.Equal(alone.Trials[2].LogHazardRatio.Upper, without.Trials[2].LogHazardRatio.Upper, 0.01);
            }
        );
    }

    [Theory]
    [InlineData("exponential")]
    [InlineData("weibull(2)")]
    public void Its_sensitivity_to_each_prior_is_that_of_chains_on_the_same_model(string times)
    {
        var plan = new AnalysisPlan(Case("everybody-left"), new() { EventTimes = EventTimes.Parse(times) });
        var effort = Effort.Single(plan.Settings, 0);
        var sampled = new SampledPosterior(plan.Within.Spec, effort.Sample(plan.Within.Spec, null, Token), effort);
        var exact = ExactPosterior.Of([plan.Within.Spec], effort, new(), Token);

        Assert.All(
            exact.MeasureSensitivity(plan.Within.Priors, Token).Zip(sampled.MeasureSensitivity(plan.Within.Priors, Token)),
            rows =>
            {
                Assert.Equal(rows.Second.Name, rows.First.Name);
                Assert.Equal(rows.Second.Effect, rows.First.Effect, 0.012 + 0.15 * rows.Second.Effect);
                Assert.Equal(
                    rows.Second.Heterogeneity!.Value,
                    rows.First.Heterogeneity!.Value,
                    0.012 + 0.15 * rows.Second.Heterogeneity.Value
                );
            }
        );
    }

    // A posterior of φ and η on 3,000 by 1,000 cells that widen away from a centre.
    private sealed class FineGrid
    {
        private const double Step = 0.01;

        private readonly double centre;
        private readonly (double Effect, double Eta)[] points;
        private readonly double[] shares;

        public FineGrid(double centre, Func<double, double, double> logDensity)
        {
            this.centre = centre;
            var all = (
                from i in Enumerable.Range(-1500, 3000)
                from j in Enumerable.Range(-1400, 2000).Where(j => j % 2 == 0)
                select (U: (i + 0.5) * Step, V: j * Step)
            ).ToArray();
            double[] logs = Array.ConvertAll(all, at => logDensity(Effect(at.U), Math.Exp(at.V)) + Math.Log(Math.Cosh(at.U)) + at.V);
            LogSpace.Normalise(logs);
            (points, shares) = (
                [.. all.Where((_, i) => logs[i] > 1e-11).Select(at => (Effect(at.U), Math.Exp(at.V)))],
                Array.FindAll(logs, share => share > 1e-11)
            );
        }

        public double Mean(Func<double, double, double> of) =>
            points.Zip(shares, (point, share) => share * of(point.Effect, point.Eta)).Sum();

        public void AssertSame(FitResult fit)
        {
            Check(
                fit.LogHazardRatio,
                limit =>
                    Mean(
                        (effect, _) =>
                            Math.Clamp((Math.Asinh((limit - centre) / 0.003) - Math.Asinh((effect - centre) / 0.003)) / Step + 0.5, 0, 1)
                    )
            );
            Check(
                fit.Heterogeneity!,
                limit => Mean((_, eta) => Math.Clamp(Math.Log(Math.Max(limit, 1e-300) / eta) / (2 * Step) + 0.5, 0, 1))
            );
        }

        private static void Check(Summary found, Func<double, double> below)
        {
            double tolerance = Math.Max(0.005, found.Sd / 100);
            Assert.All(
                new[] { (0.025, found.Lower), (0.5, found.Median), (0.975, found.Upper) },
                each => Assert.InRange(each.Item1, below(each.Item2 - tolerance), below(each.Item2 + tolerance))
            );
        }

        private double Effect(double u) => centre + 0.003 * Math.Sinh(u);
    }
}
