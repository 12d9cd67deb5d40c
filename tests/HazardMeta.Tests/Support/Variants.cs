using HazardMeta.Model;
using HazardMeta.Quadrature;

namespace HazardMeta.Tests.Support;

/// <summary>Every variant of the model, on every kind of data.</summary>
internal static class Variants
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
        ["common events, some without y, no m"] = data =>
            data.Edit(arm => arm with { Events = arm.Patients % 3 == 0 ? null : arm.Patients / 3, FatalEvents = null }),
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
        ["some trials without an event, others with many"] = data =>
            new(
                [
                    .. data.Trials.Select(
                        (trial, i) =>
                            i % 2 == 0
                                ? trial with { Control = Having(trial.Control, 0), Treatment = Having(trial.Treatment, 0) }
                                : trial with { Control = Having(trial.Control, 10 * i), Treatment = Having(trial.Treatment, 12 * i) }
                    ),
                ],
                data.TimeUnit
            ),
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
        ["with times on study"] = data =>
            new(
                [
                    .. data.Trials.Select(
                        (trial, i) =>
                            i % 3 == 0
                                ? trial
                                : trial with
                                {
                                    Control = trial.Control with { MedianTime = 4, HasFollowUp = i % 3 == 1 },
                                    Treatment = trial.Treatment with { MeanTime = 7, HasFollowUp = i % 3 == 1 },
                                }
                    ),
                ],
                data.TimeUnit
            ),
        ["bounded"] = data =>
            data.Edit(
                arm =>
                    arm.Patients % 3 == 0 ? arm with { Events = null, EventsAtMost = arm.Events + 1 }
                    : arm.Patients % 7 == 0 ? arm with { Events = null }
                    : arm,
                arm =>
                    arm.Patients % 2 == 0
                        ? arm with
                        {
                            Events = null,
                            EventsAtMost = arm.Patients / 20,
                            Leavers = arm.Patients % 4 == 0 ? arm.Leavers : null,
                        }
                        : arm
            ),
        ["with patients"] = data =>
            new(
                [
                    .. data.Trials.Select(
                        (trial, i) =>
                            i % 3 > 0
                                ? trial
                                : trial with
                                {
                                    Control = Calibration.DrawPatients(new(i), 20 + 100 * i, 9, -2.5),
                                    Treatment = Calibration.DrawPatients(new(i + 1), 30 + 90 * i, 9, -2),
                                }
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
        "event-times=immediate",
        "anchor=within event-times=immediate",
        "anchor=treatment event-times=early(2)",
        "anchor=within event-times=piecewise(0=0,1=3,6=0,21=1)",
        "event-times=piecewise(0=20,1month=3) model=common",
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

    /// <summary>Every kind of data under every option in CI. Elsewhere a seventh of these pairs, which still has each of both.</summary>
    public static TheoryData<string, string> OfTwoTreatments => [.. AllPairs.Where((_, i) => Scratch.IsCI || i % 7 == 0)];

    private static (string Data, string Options)[] AllPairs =>
        [
            .. from data in Data.Keys
            from options in Options
            where data != "one trial" || !options.Contains("covariate", StringComparison.Ordinal)
            where
                data != "with exposure"
                || !(options.Contains("event-times", StringComparison.Ordinal) || options.Contains("frailty", StringComparison.Ordinal))
            where data != "with times on study" || !options.Contains("frailty", StringComparison.Ordinal)
            select (
                data,
                data == "with patients" && options.Contains("frailty", StringComparison.Ordinal)
                || (data == "with patients" && options.Contains("borrow", StringComparison.Ordinal))
                    ? options + " event-times=exponential"
                    : options
            ),
        ];

    public static AnalysisSettings Settings(string options) =>
        RunSettings
            .From([.. options.Split(' ').Select(option => option.Split('=', 2)).Select(parts => new SettingValue(parts[0], [parts[1]]))])
            .Analysis;

    public static ModelSpec Build(string data, string options)
    {
        var settings = Settings(options);
        settings = settings with
        {
            Anchor =
                settings.StatedAnchor
                ?? (settings.Covariates.Count + settings.Subgroups.Count > 0 && settings.Borrow is null ? Anchor.Within : Anchor.Control),
        };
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
        return CurveForm.In(plan.Build(null).Spec, new(), 1, default);
    }

    public static TheoryData<string, bool> OfNetworks =>
        [
            ("model=random", false),
            ("model=random", true),
            ("model=common", true),
            ("frailty=0.7", true),
            ("event-times=weibull", true),
            ("event-times=immediate", false),
            ("event-times=early(3)", true),
            ("prior=effect=normal(0,1)", false),
            ("dose-curve=linear", false),
            ("covariate=age subgroup=site", true),
            ("covariate=age model=common event-times=weibull prior=ed50=half-normal(1)", false),
        ];

    public static ModelSpec History =>
        Build("patchy", "model=random") is var spec
            ? spec with
            {
                Arms = new ArmTable(spec.Arms.Under(0).Select(arm => new[] { (0, arm) })),
                Effect = null,
                Heterogeneity = null,
                Dropout = spec.Dropout[..1],
                Fatal = [spec.Fatal[0], null],
            }
            : null!;

    public static IEnumerable<ModelSpec> Networks(string option, bool isSplit)
    {
        var settings = Settings(option);
        Func<NetworkArm, int, int, Arm>[] edits =
        [
            (arm, _, _) => arm.Arm,
            (arm, i, k) => i % 5 > 0 ? arm.Arm : Calibration.DrawPatients(new(i + k), 40, 9, -3),
            (arm, i, _) => arm.Arm with { FatalEvents = null, Leavers = i % 4 == 0 ? null : arm.Arm.Leavers },
            (arm, _, _) => arm.Treatment is "Drug D" or "Drug E" ? arm.Arm with { Events = 0, FatalEvents = 0 } : arm.Arm,
            (arm, i, k) =>
                i % 2 == 1 ? new(arm.Arm.Patients, null) { Ratio = k == 0 ? null : new(0.2 * k, 0.3) }
                : settings is { Frailty: 0, StatedEventTimes: null } && i % 4 == 0 ? Arm.FromExposure(arm.Arm.Events!.Value, 2e4)
                : arm.Arm,
        ];
        // Two drugs at several doses, of which one has no events; a trial of three arms or more has two doses of one.
        var dosed = Network.Trials.Select(
            (trial, i) =>
                trial with
                {
                    Arms =
                    [
                        .. trial.Arms.Select(
                            (arm, k) =>
                                (
                                    trial.Arms.Count > 2 && k == 2 && trial.Arms[1].Treatment is "Drug A"
                                        ? trial.Arms[1].Treatment
                                        : arm.Treatment
                                )
                                    is var name
                                && name is "Drug A" or "Drug E"
                                    ? new NetworkArm(
                                        name,
                                        (name == "Drug E" ? arm.Arm with { Events = 0, FatalEvents = 0 } : arm.Arm) with
                                        {
                                            Dose = new(1 + (i + k) % 4),
                                        }
                                    )
                                    : arm
                        ),
                    ],
                }
        );
        return edits
            .Select(edit => Network.Edit(edit).Trials)
            .Append([.. dosed])
            .Select(trials => new AnalysisPlan(
                    new TrialNetwork(
                        trials.Select(
                            (trial, i) =>
                                trial with
                                {
                                    Characteristics = new Dictionary<string, Characteristic>
                                    {
                                        ["age"] = new("", 50 + i % 7),
                                        ["site"] = new(i % 3 == 0 ? "a" : "b"),
                                    },
                                }
                        ),
                        Network.TimeUnit
                    )
                    {
                        Control = Network.Control,
                    },
                    settings
                ).Build(null).Spec with
            { Split = isSplit ? new(2, 0, Prior.Normal(0, 2)) : null })
            .Select(spec => CurveForm.In(spec, new(), 1, default));
    }

    private static Arm Having(Arm arm, int events) => arm with { Events = events, FatalEvents = 0 };
}
