using HazardMeta.Analysis;
using HazardMeta.Data;
using HazardMeta.Model;
using HazardMeta.Numerics;

namespace HazardMeta.Simulation;

/// <summary>Draws one replicate's trials patient by patient. It shares no formula with the likelihood, so a simulation tests that too.</summary>
internal sealed class TrialGenerator(Study study, Scenario scenario, long seed)
{
    private readonly RandomStream random = new(seed);
    private readonly Truth truth = study.Truth;
    private readonly Pieces? pieces = study.TruePieces();

    public static Arm Report(ArmDesign design, int events, int leavers, int fatal, double meanShare = 1) =>
        design.Exposure is { } exposure
            ? Arm.FromExposure(design.Patients > 0 ? Math.Min(events, design.Patients) : events, exposure, design.Patients)
            : new(
                design.Patients,
                design.ReportsEvents && !(events <= design.HidesUpTo) ? events : null,
                design.ReportsLeavers ? leavers : null,
                design.ReportsFatal ? fatal : null,
                design.FollowUp
            )
            {
                EventsAtMost = design.ReportsEvents && events <= design.HidesUpTo ? design.HidesUpTo : null,
                MeanTime = design.ReportsMeanTime ? meanShare * design.FollowUp : null,
            };

    public static (Arm Control, Arm Treatment) Report(TrialDesign trial, double log) =>
        (
            new(trial.Control.Patients, null),
            new(trial.Treatment.Patients, null) { Ratio = new(Math.Clamp(log, -30, 30), trial.StandardError!.Value) }
        );

    public static TrialSet Assemble(Study study, Func<TrialDesign, (Arm Control, Arm Treatment)> trial, Func<ArmDesign, Arm> historical) =>
        new(
            study.Trials.Select(trial).Select((arms, i) => new Trial(Invariant($"{i + 1}"), arms.Control, arms.Treatment)),
            study.TimeUnit,
            study.HistoricalArms.Select((arm, i) => new HistoricalArm(Invariant($"H{i + 1}"), historical(arm)))
        );

    public TrialSet Generate() =>
        Assemble(study, DrawTrial, arm =>
            DrawArm(arm, (arm.EventHazard ?? Draw(truth.Event)) * truth.HistoricalRatio, truth.ControlDropout, truth.ControlFatal)
        );

    private (Arm Control, Arm Treatment) DrawTrial(TrialDesign trial)
    {
        // A Weibull's hazard is proportional to λ^shape, so a log hazard ratio φ moves log λ by φ/shape.
        double baseline = Draw(truth.Event),
            shift = (scenario.Effect + scenario.Heterogeneity * random.Normal()) / (truth.EffectShiftsScale ? 1 : scenario.Shape);
        if (trial.StandardError is { } error)
        {
            return Report(trial, shift * scenario.Shape + error * random.Normal());
        }

        double Time(ArmDesign arm) =>
            arm.Exposure
            ?? arm.Patients * (pieces?.Integral(arm.FollowUp * (study.TimeUnit?.InYears() ?? 1)) ?? Math.Pow(arm.FollowUp, scenario.Shape));
        double treated = Time(trial.Treatment) / (Time(trial.Treatment) + Time(trial.Control)),
            anchor = truth.Anchor.Position();
        var (control, treatment) =
            truth.Anchor != Anchor.Within
                ? (-anchor * shift, (1 - anchor) * shift)
                : (
                    Math.Log(1 - treated + treated * Math.Exp(shift * scenario.Shape)) / -scenario.Shape,
                    Math.Log(treated + (1 - treated) * Math.Exp(-shift * scenario.Shape)) / -scenario.Shape
                );
        return (
            DrawArm(trial.Control, (trial.Control.EventHazard ?? baseline) * Math.Exp(control), truth.ControlDropout, truth.ControlFatal),
            DrawArm(
                trial.Treatment,
                (trial.Treatment.EventHazard ?? baseline) * Math.Exp(treatment),
                truth.TreatmentDropout,
                truth.TreatmentFatal
            )
        );
    }

    private double Draw(TrueHazard hazard) => hazard.Hazard * Math.Exp(hazard.Spread * random.Normal());

    [MethodImpl(Simd.Hot)]
    private Arm DrawArm(ArmDesign design, double eventHazard, TrueHazard dropout, double fatalShare)
    {
        if (design.Exposure is { } exposure)
        {
            return Report(design, random.Poisson(eventHazard * exposure * (study.TimeUnit?.InYears() ?? 1)), 0, 0);
        }

        double Cumulative(double time) =>
            pieces is null ? Math.Pow(eventHazard * time, scenario.Shape) : eventHazard * pieces.Integral(time);

        // A time is drawn by inverting its survival function at a uniform; most uniforms show at once that it falls after τ.
        double dropoutHazard = design.DropoutHazard ?? Draw(dropout),
            end = design.FollowUp * (study.TimeUnit?.InYears() ?? 1);
        double eventFree = Math.Exp(-Cumulative(end)),
            stayed = 0,
            stays = Math.Exp(-Math.Pow(dropoutHazard * end, dropout.Shape));
        int events = 0,
            leavers = 0,
            fatal = 0;
        for (int patient = 0; patient < design.Patients; patient++)
        {
            double forEvent = random.Uniform(),
                forDropout = random.Uniform();
            if (truth.Frailty > 0)
            {
                double frailty = random.Gamma(1 / truth.Frailty) * truth.Frailty;
                (forEvent, forDropout) = (Math.Pow(forEvent, 1 / frailty), Math.Pow(forDropout, 1 / frailty));
            }

            bool leaves = forDropout > stays;
            double LeavesAt() => Math.Pow(-Math.Log(forDropout), 1 / dropout.Shape) / dropoutHazard;
            bool seen = forEvent > eventFree && (!leaves || -Math.Log(forEvent) <= Cumulative(LeavesAt()));
            stayed += leaves && design.ReportsMeanTime ? LeavesAt() / end : 1;
            bool dies = seen && random.Uniform() < fatalShare;
            events += seen ? 1 : 0;
            fatal += dies ? 1 : 0;
            leavers += dies || leaves ? 1 : 0;
        }

        return Report(design, events, leavers, fatal, stayed / design.Patients);
    }
}
