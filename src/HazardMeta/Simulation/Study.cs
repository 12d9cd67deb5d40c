using HazardMeta.Analysis;
using HazardMeta.Data;
using HazardMeta.Model;
using HazardMeta.Numerics;

namespace HazardMeta.Simulation;

/// <summary>The size of one simulated arm.</summary>
/// <param name="Patients">Its patients.</param>
/// <param name="FollowUp">Their planned follow-up.</param>
public sealed record ArmDesign(int Patients, double FollowUp)
{
    /// <summary>Whether the simulated arm reports its drop-outs (z).</summary>
    public bool ReportsLeavers { get; init; } = true;

    /// <summary>Whether it reports its fatal events (m).</summary>
    public bool ReportsFatal { get; init; } = true;

    /// <summary>Whether it reports its events (y).</summary>
    public bool ReportsEvents { get; init; } = true;

    /// <summary>A reporting threshold: it gives a count of events up to this one only as being at most that.</summary>
    public int? HidesUpTo { get; init; }

    /// <summary>Whether it reports its patients' mean time on study.</summary>
    public bool ReportsMeanTime { get; init; }

    /// <summary>A fixed person-time. The arm then reports only that and a Poisson count of events.</summary>
    public double? Exposure { get; init; }

    /// <summary>Its own baseline λ, before any treatment effect, in place of one drawn from <see cref="Truth.Event"/>.</summary>
    public double? EventHazard { get; init; }

    /// <summary>Its own drop-out hazard, in place of one drawn from the truth's.</summary>
    public double? DropoutHazard { get; init; }
}

/// <summary>The sizes of one simulated trial.</summary>
/// <param name="Control">Its control arm.</param>
/// <param name="Treatment">Its treatment arm.</param>
public sealed record TrialDesign(ArmDesign Control, ArmDesign Treatment)
{
    /// <summary>If given, the trial reports only its log hazard ratio, with a normal error of this size.</summary>
    public double? StandardError { get; init; }
}

/// <summary>A true hazard λ. Times have the survival function exp(−(λt)^Shape), and log λ is normal across trials.</summary>
/// <param name="Hazard">The median of λ; 0 for something that never happens.</param>
/// <param name="Spread">The standard deviation of log λ across trials.</param>
/// <param name="Shape">The Weibull shape; 1 is the exponential.</param>
public sealed record TrueHazard(double Hazard, double Spread = 0, double Shape = 1);

/// <summary>How patients behave in a study, apart from the treatment's effect.</summary>
/// <param name="Event">The event hazard of the arm that <see cref="Anchor"/> names.</param>
/// <param name="ControlDropout">The drop-out hazard under control, and in historical arms.</param>
/// <param name="TreatmentDropout">The drop-out hazard under treatment.</param>
/// <param name="ControlFatal">The fatal share of events under control, and in historical arms.</param>
/// <param name="TreatmentFatal">The fatal share under treatment.</param>
public sealed record Truth(
    TrueHazard Event,
    TrueHazard ControlDropout,
    TrueHazard TreatmentDropout,
    double ControlFatal,
    double TreatmentFatal
)
{
    /// <summary>Whose hazard <see cref="Event"/> is. Under <see cref="Anchor.Within"/> it is the whole trial's, and the effect divides the events between the arms.</summary>
    public Anchor Anchor { get; init; }

    /// <summary>The historical arms' λ as a multiple of <see cref="Event"/>: other than 1, history conflicts with the trials.</summary>
    public double HistoricalRatio { get; init; } = 1;

    /// <summary>The variance of a gamma frailty that multiplies both of a patient's hazards; 0 for none.</summary>
    public double Frailty { get; init; }

    /// <summary>When events happen, if they are immediate or piecewise. An event hazard is then the cumulative hazard, or the mean over the trials' median follow-up. A Weibull shape belongs to the <see cref="Scenario"/>.</summary>
    public EventTimes EventTimes { get; init; } = EventTimes.Exponential;

    /// <summary>Whether a scenario's effect is added to log λ, so that the true log hazard ratio is the shape times it. By default it is the log hazard ratio itself.</summary>
    public bool EffectShiftsScale { get; init; }
}

/// <summary>One true state of the treatment.</summary>
/// <param name="Effect">The mean effect (φ), against which coverage and bias are counted.</param>
/// <param name="Heterogeneity">Its standard deviation across trials (η).</param>
/// <param name="Shape">The Weibull shape of event times.</param>
public sealed record Scenario(double Effect, double Heterogeneity, double Shape = 1);

/// <summary>One of the analyses that a study compares.</summary>
/// <param name="Name">Its name in the results.</param>
/// <param name="Settings">Its settings. The seed and the threads are the study's.</param>
public sealed record StudyAnalysis(string Name, AnalysisSettings Settings);

/// <summary>A simulation study: a set of trials, the truth, and the analyses to try on data drawn from them.</summary>
/// <param name="Name">Its title.</param>
/// <param name="Trials">The trials of each simulated meta-analysis.</param>
/// <param name="Truth">The true hazards.</param>
/// <param name="Scenarios">The true effects, numbered from 1.</param>
/// <param name="Analyses">The analyses of each replicate.</param>
public sealed record Study(
    string Name,
    IReadOnlyList<TrialDesign> Trials,
    Truth Truth,
    IReadOnlyList<Scenario> Scenarios,
    IReadOnlyList<StudyAnalysis> Analyses
)
{
    private const int MostReplicates = 10_000_000;

    /// <summary>The historical control arms of each replicate.</summary>
    public IReadOnlyList<ArmDesign> HistoricalArms { get; init; } = [];

    /// <summary>The unit of the follow-up times. Hazards are per year; or, if this is null, per unit of follow-up.</summary>
    public TimeUnit? TimeUnit { get; init; } = Data.TimeUnit.Years;

    /// <summary>The replicates of each scenario.</summary>
    public int Replicates { get; init; } = 1000;

    /// <summary>A replicate's random numbers depend on this, its scenario's number and its own, and on nothing else.</summary>
    public long Seed { get; init; } = 1;

    /// <summary>The data of one replicate; both numbers count from 1.</summary>
    public TrialSet Generate(int scenario, int replicate) =>
        new TrialGenerator(this, Scenarios[scenario - 1], RandomStream.Derive(Seed, scenario, replicate)).Generate();

    /// <summary>The true r(t), in years if there is a unit; null unless events are immediate or piecewise.</summary>
    internal Pieces? TruePieces() =>
        Truth.EventTimes.IsImmediate ? Pieces.Immediate
        : Truth.EventTimes.Steps is [] ? null
        : Timings.Scaled(
            Timings.InYears(Truth.EventTimes, TimeUnit),
            [
                .. Trials
                    .SelectMany(trial => new[] { trial.Control, trial.Treatment })
                    .Select(arm => arm.FollowUp * (TimeUnit?.InYears() ?? 1)),
            ]
        );

    /// <exception cref="InputException">The study cannot be run.</exception>
    internal void Validate()
    {
        var problems = new List<Phrase>();
        void Require(bool holds, string problem)
        {
            if (!holds)
            {
                problems.Add(problem);
            }
        }

        static bool IsShape(double shape) => shape is >= 0.1 and <= 10;
        Require(
            Trials.Count > 0 && Scenarios.Count > 0 && Analyses.Count > 0,
            "A study needs at least one trial, one scenario and one analysis."
        );
        Require(
            Replicates >= 1 && (long)Replicates * Scenarios.Count <= MostReplicates,
            Invariant($"There are {Replicates} replicates. Give at least 1, and at most {MostReplicates:N0} over all scenarios.")
        );
        Require(
            Analyses.DistinctBy(analysis => analysis.Name).Count() == Analyses.Count,
            "Two analyses have the same name. Give each its own."
        );
        Require(Truth.Event.Hazard > 0, "The true event hazard must be above 0.");
        foreach (
            var (name, hazard) in new[]
            {
                ("event", Truth.Event),
                ("control drop-out", Truth.ControlDropout),
                ("treatment drop-out", Truth.TreatmentDropout),
            }
        )
        {
            Require(
                hazard.Hazard is >= 0 and < 1e100 && hazard.Spread is >= 0 and <= 100 && IsShape(hazard.Shape),
                $"The true {name} needs a hazard and a spread of at least 0, and a shape from 0.1 to 10."
            );
        }

        Require(Truth.ControlFatal is >= 0 and <= 1 && Truth.TreatmentFatal is >= 0 and <= 1, "The true fatal share must lie from 0 to 1.");
        Require(Truth.Frailty is 0 or (>= 1e-4 and <= 10), "The true frailty must be 0, or a variance from 0.0001 to 10.");
        Require(
            Trials
                .SelectMany(trial => new[] { trial.Control, trial.Treatment })
                .Concat(HistoricalArms)
                .All(arm => arm is { EventHazard: null or (> 0 and < 1e100), DropoutHazard: null or (>= 0 and < 1e100) }),
            "An arm's own hazard must be above 0, and its own drop-out at least 0."
        );
        Require(
            Trials.SelectMany(trial => new[] { trial.Control, trial.Treatment }).Concat(HistoricalArms).All(arm => arm.Exposure is null)
                || (Truth.Frailty == 0 && Truth.EventTimes.IsConstant && Scenarios.All(scenario => scenario.Shape == 1)),
            "An arm with a fixed exposure can be simulated only under a constant hazard, without a frailty."
        );
        Require(
            Truth.EventTimes.Shape == 1 && (Truth.EventTimes.IsConstant || Scenarios.All(scenario => scenario.Shape == 1)),
            $"The true event times are {Truth.EventTimes}. Give a Weibull hazard by the scenarios' shape alone, and immediate, early or piecewise ones without any shape."
        );
        Require(
            TimeUnit is not null || Array.TrueForAll(Truth.EventTimes.Steps, step => step.From.Unit is null),
            $"The true event times, {Truth.EventTimes}, have a unit of time, and the study has none. Give it one, or write the times without."
        );
        Require(
            Trials.Count == 0
                || TruePieces()
                    ?.Integral(Trials.Max(trial => Math.Max(trial.Control.FollowUp, trial.Treatment.FollowUp)) * (TimeUnit?.InYears() ?? 1))
                    is null
                        or > 0,
            $"The true event times, {Truth.EventTimes}, have no hazard within any trial's follow-up. Give the first piece a level above 0."
        );
        Require(Truth.HistoricalRatio is > 0 and < 1e100, "The historical ratio must be above 0.");
        Require(
            Scenarios.All(scenario =>
                Math.Abs(scenario.Effect) <= 100 && scenario.Heterogeneity is >= 0 and <= 100 && IsShape(scenario.Shape)
            ),
            "Each scenario needs a log hazard ratio within ±100, a heterogeneity from 0 to 100 and a shape from 0.1 to 10."
        );
        InputException.ThrowIfAny(problems);

        // Arms without events stand in for the data, so that whatever would stop a replicate is found before the first.
        var empty = TrialGenerator.Assemble(
            this,
            trial =>
                trial.StandardError is not null
                    ? TrialGenerator.Report(trial, 0)
                    : (TrialGenerator.Report(trial.Control, 0, 0, 0), TrialGenerator.Report(trial.Treatment, 0, 0, 0)),
            arm => TrialGenerator.Report(arm, 0, 0, 0)
        );
        InputException.ThrowIfAny([
            .. Analyses.SelectMany(analysis =>
                MetaAnalysis.FindFaults(empty, analysis.Settings).Select(problem => problem.Within($"Analysis '{analysis.Name}'"))
            ),
        ]);
    }
}
