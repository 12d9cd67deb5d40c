using HazardMeta.Inference;
using HazardMeta.Model;
using HazardMeta.Networks;
using HazardMeta.Planning;
using HazardMeta.Reshaping;
using HazardMeta.Sampling;

namespace HazardMeta.Tests.Model;

public class PosteriorTests
{
    private static readonly Lazy<MapPrior> Map = new(() => MetaAnalysis.DeriveMapPrior(Historical, Quick).Prior);

    private static readonly Dictionary<string, Func<TrialSet, TrialSet>> Data = new()
    {
        ["complete"] = data => data,
        ["no z"] = data => data.Edit(arm => arm with { Leavers = null }),
        ["only y"] = data => data.Edit(arm => arm with { Leavers = null, FatalEvents = null }),
        ["z under treatment only, no m"] = data =>
            data.Edit(arm => arm with { Leavers = null }, arm => arm with { Events = arm.Patients / 3, FatalEvents = null }),
        ["common events, no m"] = data => data.Edit(arm => arm with { Events = arm.Patients / 3, FatalEvents = null }),
        ["few leavers, no m"] = data => data.Edit(arm => new(3 * arm.Patients, 2 * arm.Patients, arm.Patients / 2, null, arm.FollowUp)),
        ["patchy"] = data =>
            data.Edit(arm =>
                arm with
                {
                    Events = arm.Patients % 3 == 0 ? null : arm.Events,
                    Leavers = arm.Patients % 7 < 3 ? null : arm.Leavers,
                    FatalEvents = arm.Patients % 4 == 0 ? null : arm.FatalEvents,
                }
            ),
        ["one-sided"] = data => data.Edit(arm => arm, arm => arm with { Events = 0 }),
        ["no events"] = data => data.Edit(arm => arm with { Events = 0 }),
        ["with ratios"] = data =>
            new(
                [
                    .. data.Trials.Select(
                        (trial, i) =>
                            i % 3 > 0
                                ? trial
                                : trial with
                                {
                                    Control = new(0, null),
                                    Treatment = new(0, null) { Ratio = new(0.1 * i, 0.3) },
                                }
                    ),
                ],
                data.TimeUnit
            ),
        ["with exposure"] = data =>
            new(
                [
                    .. data.Trials.Select(
                        (trial, i) =>
                            i % 3 > 0 ? trial : trial with { Control = Arm.FromExposure(i, 900), Treatment = Arm.FromExposure(4, 1100) }
                    ),
                ],
                data.TimeUnit
            ),
        ["one trial"] = data => data.Select(["1"], []),
    };

    private static readonly string[] Options =
    [
        "model=random",
        "model=common",
        "anchor=treatment",
        "anchor=symmetric",
        "event-times=weibull(0.7)",
        "event-times=weibull",
        "event-times=weibull model=common anchor=symmetric",
        "covariate=n-ish subgroup=indication anchor=control",
        "covariate=n-ish model=common event-times=weibull anchor=control",
        "anchor=within",
        "anchor=within model=common",
        "anchor=within frailty=1.5",
        "anchor=treatment frailty=0.3",
        "anchor=within event-times=weibull(0.7)",
        "anchor=within event-times=weibull",
        "anchor=within covariate=n-ish subgroup=indication",
        "anchor=within covariate=n-ish model=common event-times=weibull",
        "anchor=within prior=effect=normal(0.2,1) prior=event=normal(-3,1) prior=dropout=normal(0,0.5)",
        "borrow=non-stratified",
        "borrow=non-stratified map-weight=1 model=common",
        "borrow=non-stratified map-weight=0",
        "borrow=stratified",
        "borrow=stratified map-weight=1",
        "borrow=stratified map-weight=0",
        "borrow=stratified prior=history.bias=normal(0.2,0.4)",
        "borrow=non-stratified prior=history.bias=normal(0.2,0.4)",
        "prior=effect=student-t(4,0.2,1) prior=heterogeneity=half-t(3,0.5) prior=event.mean=cauchy(-3,1) prior=event.sd=log-normal(0,1) prior=dropout.control.sd=half-cauchy(1) prior=fatal.control=beta(2,5)",
    ];

    public static TheoryData<string, string> Variants =>
        [
            .. from data in Data.Keys
            from options in Options
            where data != "one trial" || !options.Contains("covariate", StringComparison.Ordinal)
            where
                data != "with exposure"
                || !(options.Contains("weibull", StringComparison.Ordinal) || options.Contains("frailty", StringComparison.Ordinal))
            select (data, options),
        ];

    [Theory]
    [MemberData(nameof(Variants))]
    public void The_gradient_equals_finite_differences(string data, string options)
    {
        var spec = Build(data, options);
        AssertGradient(spec);
        AssertGradient(spec with { FollowsDropout = true });
    }

    [Theory]
    [InlineData("model=random", false)]
    [InlineData("model=random", true)]
    [InlineData("model=common", true)]
    [InlineData("frailty=0.7", true)]
    [InlineData("event-times=weibull", true)]
    [InlineData("prior=effect=normal(0,1)", false)]
    public void So_does_that_of_a_network(string option, bool isSplit)
    {
        var settings = RunSettings.From([new(option.Split('=', 2)[0], [option.Split('=', 2)[1]])]).Analysis;
        Func<NetworkArm, int, int, Arm>[] edits =
        [
            (arm, _, _) => arm.Arm,
            (arm, i, _) => arm.Arm with { FatalEvents = null, Leavers = i % 4 == 0 ? null : arm.Arm.Leavers },
            (arm, _, _) => arm.Treatment is "Drug D" or "Drug E" ? arm.Arm with { Events = 0, FatalEvents = 0 } : arm.Arm,
            (arm, i, k) =>
                i % 2 == 1 ? new(arm.Arm.Patients, null) { Ratio = k == 0 ? null : new(0.2 * k, 0.3) }
                : settings is { Frailty: 0, EventTimes.Shape: 1 } && i % 4 == 0 ? Arm.FromExposure(arm.Arm.Events!.Value, 2e4)
                : arm.Arm,
        ];
        foreach (var edit in edits)
        {
            var spec = new NetworkPlan(Network.Edit(edit), settings, new()).Spec;
            AssertGradient(isSplit ? spec with { Split = new(2, 0, Prior.Normal(0, 2)) } : spec);
            AssertGradient(spec with { FollowsDropout = true });
        }
    }

    [Fact]
    public void So_does_that_of_a_historical_fit() =>
        AssertGradient(
            Build("patchy", "model=random") is var spec
                ? spec with
                {
                    Arms = new ArmTable(spec.Arms.Under(0).Select(arm => new[] { (0, arm) })),
                    Effect = null,
                    Heterogeneity = null,
                    Dropout = spec.Dropout[..1],
                    Fatal = [spec.Fatal[0], null],
                }
                : null!
        );

    [Theory]
    [InlineData("complete", "model=random")]
    [InlineData("common events, no m", "covariate=n-ish anchor=within")]
    [InlineData("one-sided", "anchor=within frailty=1")]
    [InlineData("patchy", "borrow=non-stratified")]
    [InlineData("common events, no m", "borrow=stratified")]
    [InlineData("complete", "covariate=n-ish model=common event-times=weibull anchor=control")]
    public void Drawing_allocates_nothing(string data, string options)
    {
        var chain = new Chain(new ModelTarget(Build(data, options)), 1, data == "patchy" ? null : ShortHmc.WideTurn);
        var table = new DrawTable(chain.Target.Names, 1);
        table.Grow(2000);
        chain.WarmUp(300, 0.8, Token);
        chain.Sample(table, 0, 2000, Token);
        var token = Token;
        long Allocated()
        {
            long before = GC.GetAllocatedBytesForCurrentThread();
            chain.Sample(table, 0, 20, token);
            return GC.GetAllocatedBytesForCurrentThread() - before;
        }

        // A trajectory that goes further than any before it grows a pool or a table, once. What every draw allocates shows in all runs.
        Assert.Equal(0, Enumerable.Range(0, 10).Min(_ => Allocated()));
    }

    [Theory]
    [InlineData("model=random")]
    [InlineData("event-times=weibull")]
    [InlineData("event-times=weibull(0.2) anchor=within")]
    [InlineData("event-times=weibull(8)")]
    [InlineData("frailty=0.001")]
    [InlineData("frailty=4")]
    public void Sites_that_move_are_finite_for_the_most_extreme_counts(string options)
    {
        var arms =
            from n in (int[])[2, 50, 1_000_000]
            from y in (int[])[0, 1, n / 2, n - 1, n]
            from z in (int?[])[null, 0, 1, n / 2, n - 1, n]
            select new Arm(n, y, z);
        Assert.All(arms, arm =>
        {
            var spec = new AnalysisPlan(new([new("A", arm, new(900, 300, 400)), new("B", new(900, 300, 400), arm)]), Settings(options));
            var posterior = new Posterior(spec.Build(null).Spec with { FollowsDropout = true });
            var origin = new PhasePoint(posterior.Dimension);
            double logDensity = posterior.Evaluate(origin.Position.Scalars(), origin.Gradient.Scalars());
            Assert.True(double.IsFinite(logDensity + origin.Gradient.Scalars().ToArray().Sum()));
        });
    }

    [Fact]
    public void The_recorded_log_likelihood_is_that_of_the_arms_one_by_one()
    {
        var spec = Build("patchy", "borrow=stratified");
        var target = new ModelTarget(spec, snapshotEvery: 1);
        var chain = new Chain(target, 2);
        var table = new DrawTable(chain.Target.Names, 1);
        table.Grow(1);
        chain.Sample(table, 0, 1, Token);
        var draw = target.Snapshots[0];
        double expected = spec
            .Arms.All.Where(placed => placed.Arm.ReportsAnything)
            .Sum(placed =>
                OneArm.At(placed.Arm, draw.LogEvent[placed.Slot], draw.LogDropout[placed.Slot], draw.Fatal[placed.Treatment]).Value
            );
        Assert.Equal(expected, table[DrawNames.LogLikelihood][0], 1e-7);
    }

    private static AnalysisSettings Settings(string options) =>
        RunSettings
            .From([.. options.Split(' ').Select(option => option.Split('=', 2)).Select(parts => new SettingValue(parts[0], [parts[1]]))])
            .Analysis;

    private static ModelSpec Build(string data, string options)
    {
        var settings = Settings(options);
        var trials = Oncology.Trials.Select(trial =>
            trial with
            {
                Characteristics = new Dictionary<string, Characteristic>(trial.Characteristics)
                {
                    ["n-ish"] = new("", trial.Control.Patients),
                },
            }
        );
        var plan = new AnalysisPlan(
            Data[data](new TrialSet(trials, TimeUnit.Months)),
            settings with
            {
                MapPrior = settings.Borrow is null ? null : Map.Value,
            }
        );
        return plan.Build(null).Spec;
    }

    private static void AssertGradient(ModelSpec spec)
    {
        var random = new RandomStream(8);
        var posterior = new Posterior(spec);
        PhasePoint point = new(posterior.Dimension),
            scratch = new(posterior.Dimension);
        Span<double> x = point.Position.Scalars(),
            gradient = point.Gradient.Scalars();
        foreach (ref double coordinate in x[..posterior.Dimension])
        {
            coordinate = 0.5 * random.Normal();
        }

        Assert.True(double.IsFinite(posterior.Evaluate(x, gradient)));
        Assert.All(gradient[posterior.Dimension..].ToArray(), padding => Assert.Equal(0, padding));
        for (int i = 0; i < posterior.Dimension; i++)
        {
            x[i] += 1e-5;
            double above = posterior.Evaluate(x, scratch.Gradient.Scalars());
            x[i] -= 2e-5;
            double below = posterior.Evaluate(x, scratch.Gradient.Scalars());
            x[i] += 1e-5;
            Assert.Equal((above - below) / 2e-5, gradient[i], 1e-5 * (1 + Math.Abs(gradient[i])));
        }

        // A divergent trajectory ends at such points, and must leave nothing behind in the working memory.
        double logDensity = posterior.Evaluate(x, gradient);
        foreach (double wild in (double[])[-1e3, 1e200, double.NaN])
        {
            scratch.Position.Scalars()[..posterior.Dimension].Fill(wild);
            posterior.Evaluate(scratch.Position.Scalars(), scratch.Gradient.Scalars());
            Assert.Equal(logDensity, posterior.Evaluate(x, scratch.Gradient.Scalars()));
            Assert.Equal(gradient, scratch.Gradient.Scalars());
        }
    }
}
