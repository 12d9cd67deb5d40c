using HazardMeta.Model;
using MathNet.Numerics.Distributions;

namespace HazardMeta.Tests.Support;

/// <summary>One draw of a two-treatment variant's parameters from their priors, and of trials from those, for a <see cref="Calibration"/>.</summary>
internal sealed class ComparisonWorld
{
    public const int Trials = 6;

    private static readonly HazardMap EventMap = new(
        [new(0.6, -1.9, -1.5, 0.1, 0.5, 0.3), new(0.4, -1.5, -0.8, 0.3, 0.3, -0.4)],
        [new(0.7, -1.9, 0.1), new(0.3, -1.4, 0.4)],
        -1.8,
        0.3
    );
    private static readonly HazardMap DropoutMap = new([new(1, -1.2, -1, 0.2, 0.4, 0)], [new(1, -1.2, 0.3)], -1.2, 0.3);
    private static readonly MapPrior Map = new(TimeUnit.Years, 1, 10, EventMap, DropoutMap, [new(0.5, 6, 14), new(0.5, 12, 10)]);

    private readonly string variant;
    private readonly Random random;

    public ComparisonWorld(string variant, Random random)
    {
        (this.variant, this.random) = (variant, random);
        bool borrows = variant.EndsWith("stratified", StringComparison.Ordinal),
            regresses = variant.EndsWith("covariates", StringComparison.Ordinal);
        Settings = new AnalysisSettings
        {
            Model = variant == "common" ? EffectModel.Common : EffectModel.Random,
            Anchor = variant switch
            {
                "treatment-anchor" => Anchor.Treatment,
                "covariates" => Anchor.Symmetric,
                _ when IsWithin => Anchor.Within,
                _ => Anchor.Control,
            },
            EventTimes =
                IsImmediate ? EventTimes.Immediate
                : IsPiecewise ? Steps
                : new(
                    variant switch
                    {
                        "weibull-fixed" => 1.8,
                        "within-late" => 2,
                        "weibull-estimated" or "within-weibull" => null,
                        _ => 1,
                    }
                ),
            Borrow = borrows
                ? Spelling.Parse<BorrowingKind>(
                    variant.Replace("bias-", "", StringComparison.Ordinal).Replace("piecewise-", "", StringComparison.Ordinal)
                )
                : BorrowingKind.None,
            MapPrior =
                !borrows ? null
                : IsPiecewise ? Map with { EventTimes = Steps, MeanOver = 1 }
                : Map,
            Frailty = variant.EndsWith("frailty", StringComparison.Ordinal) ? 1 : 0,
            Covariates = regresses ? ["dose"] : [],
            Subgroups = regresses ? ["site"] : [],
        };
        double effect = DrawNormal("effect", 0, 0.5),
            spread = variant == "common" ? 0 : DrawHalfNormal("heterogeneity", 0.4),
            anchor = Settings.Anchor.Position();
        double shape = Settings.EventTimes.Shape ?? (Truth["shape"] = LogNormal.Sample(random, 0, 0.5));
        Func<double>[] hazards =
        [
            Hazard("event", EventMap, borrows),
            Hazard("dropout.control", DropoutMap, borrows),
            Hazard("dropout.treatment", DropoutMap, borrows),
        ];
        // The model's hazard is the mean over the median follow-up, which is 1.7 years, and the history's the mean over one year.
        double over = borrows ? 1 : 1.7;
        Func<double, double>? elapsed =
            IsImmediate ? _ => 1
            : IsPiecewise ? time => Stepped(time) * over / Stepped(over)
            : null;
        if (borrows && IsPiecewise)
        {
            Truth["event.mean"] += Math.Log(elapsed!(1.7) / 1.7);
        }

        double[] fatal = [Fatal("fatal.control", borrows), Fatal("fatal.treatment", borrows)];

        // The doses are 0 to 5, whose standard deviation is √3.5; two trials are in the first subgroup and four in the second.
        double slope = Truth["coefficient[dose]"] = regresses ? Normal.Sample(random, 0, 1) / Math.Sqrt(3.5) : 0;
        double first = Truth["offset[site=a]"] = regresses ? Normal.Sample(random, 0, 1) : 0,
            second = regresses ? Normal.Sample(random, 0, 1) : 0;
        Data = new TrialSet(
            Enumerable
                .Range(0, Trials)
                .Select(i =>
                {
                    double offset = slope * (i - 2.5) + (i % 3 == 0 ? first : second) - (first + 2 * second) / 3;
                    double baseline = hazards[0](),
                        own = Truth[Invariant($"effect[{i + 1}]")] = effect + offset + spread * Normal.Sample(random, 0, 1);

                    // The within-trial model takes the arms' shares from the leavers too, which are not yet drawn. That moves only β, and by little.
                    double Level(int j) =>
                        !IsWithin ? baseline + (j - anchor) * own
                        : elapsed is not null
                            ? baseline
                                + j * own
                                - Math.Log(
                                    (elapsed(FollowUp(i, 0)) + elapsed(FollowUp(i, 1)) * Math.Exp(own))
                                        / (elapsed(FollowUp(i, 0)) + elapsed(FollowUp(i, 1)))
                                )
                        : baseline
                            + j * own
                            - Math.Log(
                                1 - Treated(i) + Treated(i) * Math.Exp(own + (shape - 1) * Math.Log(FollowUp(i, 1) / FollowUp(i, 0)))
                            )
                            - (shape - 1) * Math.Log(FollowUp(i, 0));
                    Arm Side(int j)
                    {
                        double dropout = variant == "no-z" ? 0 : Math.Exp(hazards[1 + j]());
                        var arm = Calibration.DrawArm(
                            random,
                            Settings.Frailty,
                            40 + 30 * i,
                            FollowUp(i, j),
                            Level(j),
                            shape,
                            dropout,
                            fatal[j],
                            elapsed
                        );
                        return variant.EndsWith("time-on-study", StringComparison.Ordinal)
                            ? arm with
                            {
                                Leavers = null,
                                FatalEvents = null,
                                MeanTime = (1 - Math.Exp(-dropout * arm.FollowUp)) / dropout,
                            }
                            : Hide(arm, 2 * i + j);
                    }

                    Arm Exposed(int j) =>
                        Arm.FromExposure(
                            Poisson.Sample(random, (40 + 30 * i) * FollowUp(i, j) * Math.Exp(Level(j))),
                            (40 + 30 * i) * FollowUp(i, j)
                        );
                    Arm Own(int j) => Calibration.DrawPatients(random, 40 + 30 * i, FollowUp(i, j), Level(j));
                    var (control, treatment) = (
                        variant.EndsWith("mixed-forms", StringComparison.Ordinal) ? i % 3
                        : variant.EndsWith("patients", StringComparison.Ordinal) ? 3 * (i % 2)
                        : 0
                    ) switch
                    {
                        0 => (Side(0), Side(1)),
                        3 => (Own(0), Own(1)),
                        1 => (Exposed(0), Exposed(1)),
                        _ => (new Arm(0, null), new Arm(0, null) { Ratio = new(Normal.Sample(random, own, 0.3), 0.3) }),
                    };
                    return new Trial(Invariant($"{i}"), control, treatment)
                    {
                        Characteristics = new Dictionary<string, Characteristic>
                        {
                            ["dose"] = new("dose", i),
                            ["site"] = new(i % 3 == 0 ? "a" : "b"),
                        },
                    };
                }),
            TimeUnit.Years
        );
    }

    public (ModelSpec Spec, Dictionary<string, double> Truth) Planned => (new AnalysisPlan(Data, Settings).Build(null).Spec, Truth);

    private Dictionary<string, double> Truth { get; } = [];

    private AnalysisSettings Settings { get; set; }

    private TrialSet Data { get; }

    private bool IsWithin => variant.StartsWith("within", StringComparison.Ordinal);

    private bool IsImmediate => variant.EndsWith("immediate", StringComparison.Ordinal);

    private bool IsPiecewise => variant.Contains("piecewise", StringComparison.Ordinal);

    private static EventTimes Steps => EventTimes.Parse("piecewise(0=5, 6 months=1, 2 years=0)");

    private static double Stepped(double time) => 5 * Math.Min(time, 0.5) + Math.Clamp(time - 0.5, 0, 1.5);

    private static double FollowUp(int trial, int side) => 0.3 + 0.5 * trial + 0.3 * side;

    private static double Treated(int trial) => FollowUp(trial, 1) / (FollowUp(trial, 0) + FollowUp(trial, 1));

    private double DrawNormal(string name, double mean, double sd)
    {
        Settings = Settings.WithPrior(name, Prior.Normal(mean, sd));
        return Truth[name] = Normal.Sample(random, mean, sd);
    }

    private double DrawHalfNormal(string name, double scale)
    {
        Settings = Settings.WithPrior(name, Prior.HalfNormal(scale));
        return Truth[name] = Math.Abs(Normal.Sample(random, 0, scale));
    }

    private T Pick<T>(IReadOnlyList<T> parts, Func<T, double> weight) => parts[Categorical.Sample(random, [.. parts.Select(weight)])];

    private Func<double> Hazard(string name, HazardMap map, bool borrows)
    {
        double wide = Math.Log(10),
            mean,
            sd;
        if (IsWithin)
        {
            var (prior, centre) = name == "event" ? (name, -2.3) : ("dropout", -1.2);
            Settings = Settings.WithPrior(prior, Prior.Normal(centre, 1));
            return () => Normal.Sample(random, centre, 1);
        }

        bool biased = name == "event" && variant.StartsWith("bias", StringComparison.Ordinal);
        double shift = biased ? 0.3 : 0;
        double Bias() => biased ? Normal.Sample(random, shift, 0.5) : 0;
        Settings = biased ? Settings.WithPrior("history.bias", Prior.Normal(shift, 0.5)) : Settings;
        if (Settings.Borrow == BorrowingKind.Stratified)
        {
            return () =>
                random.NextDouble() < 0.5 && Pick(map.NewTrial, part => part.Weight) is var part
                    ? StudentT.Sample(random, part.Location, part.Scale, 3) + Bias()
                    : Normal.Sample(random, map.NewTrial.Sum(each => each.Weight * each.Location) + shift, wide);
        }

        if (!borrows)
        {
            (mean, sd) = (DrawNormal(name + ".mean", name == "event" ? -2.3 : -1.2, 0.7), DrawHalfNormal(name + ".sd", 0.5));
        }
        else if (random.NextDouble() < 0.5)
        {
            var part = Pick(map.Population, part => part.Weight);
            double u = Normal.Sample(random, 0, 1),
                v = part.Correlation * u + Math.Sqrt(1 - part.Correlation * part.Correlation) * Normal.Sample(random, 0, 1);
            (mean, sd) = (part.Mean + part.MeanSpread * u + Bias(), Math.Exp(part.LogSd + part.LogSdSpread * v));
        }
        else
        {
            (mean, sd) = (
                Normal.Sample(random, map.Population.Sum(part => part.Weight * part.Mean) + shift, wide),
                Math.Abs(Normal.Sample(random, 0, wide))
            );
        }

        (Truth[name + ".mean"], Truth[name + ".sd"]) = (mean, sd);
        return () => Normal.Sample(random, mean, sd);
    }

    private double Fatal(string name, bool borrows)
    {
        var part =
            !borrows ? new BetaComponent(1, 2, 4)
            : random.NextDouble() < 0.5 ? Pick(Map.Fatal!, each => each.Weight)
            : new BetaComponent(1, 0.5, 0.5);
        Settings = Settings.WithPrior(name, Prior.Beta(2, 4));
        return Truth[name] = Beta.Sample(random, part.A, part.B);
    }

    private Arm Hide(Arm arm, int index) =>
        variant switch
        {
            "no-m" or "within-no-m" => arm with { FatalEvents = null },
            "no-z" => arm with { Leavers = null },

            "bounded" or "within-bounded" when index > 1 && arm.Events <= arm.Patients / 10 => arm with
            {
                Events = null,
                EventsAtMost = arm.Patients / 10,
            },
            "unknown-counts" => arm with
            {
                Events = (index & 4) > 0 ? null : arm.Events,
                Leavers = index % 3 == 1 ? null : arm.Leavers,
                FatalEvents = (index & 2) > 0 ? null : arm.FatalEvents,
            },
            _ => arm,
        };
}
