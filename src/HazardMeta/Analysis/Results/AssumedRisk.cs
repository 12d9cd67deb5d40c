using HazardMeta.Data;
using HazardMeta.Diagnostics;
using HazardMeta.Model;
using HazardMeta.Numerics;
using HazardMeta.Model.Kernels;

namespace HazardMeta.Analysis;

/// <summary>The control's hazards and the horizon, from which absolute effects follow.</summary>
internal sealed class AssumedRisk
{
    public const string IsOverstated = "risk-overstated";
    private const double Overstated = 1.5;

    private readonly AnalysisPlan plan;
    private readonly Timing timing;
    private readonly CompetingFit? deaths;
    private readonly HorizonSource source;
    private readonly NearArms controls;

    // Whether the horizon is in the data's time, so that their hazards say anything of it.
    private readonly bool isRelated;
    private readonly double eventHazard;

    private AssumedRisk(AnalysisPlan plan, Timing timing, CompetingFit? deaths)
    {
        var unit = plan.Intake.TimeUnit;
        // Patients' own times show when the events fall among the deaths.
        bool areOwn = Array.TrueForAll(plan.Forms, form => form == Evidence.Patients);
        timing =
            !areOwn ? timing
            : deaths is not null && ObservedTimes.Estimate(ObservedTimes.In(plan.Intake.Trials), unit) is { } seen
                ? new(Pieces: Timings.InYears(seen, unit))
            : new();
        (this.plan, this.timing) = (plan, timing);
        (Horizon, source) = Horizons.Of(plan.Settings, plan.Arms, unit);
        Length = (Horizon?.Length ?? 1) * (Horizon?.Unit?.InYears() ?? 1);
        isRelated = Horizon is null || ((Horizon.Unit is null) == (unit is null) && Horizons.HasTimes(plan.Arms, unit));
        this.deaths = isRelated ? deaths : null;
        controls = Near(plan.Arms, 0, timing);
        DeathHazard = this.deaths is null ? 0 : Near(this.deaths.Arms, 0, new()).Hazard;
        eventHazard = plan.Settings.BaselineRisk is { } given ? HazardOf(given) : controls.Hazard;
    }

    /// <summary>Null where the data do not say how long the trials were.</summary>
    public Duration? Horizon { get; }

    /// <summary>The horizon in the model's time.</summary>
    public double Length { get; }

    /// <summary>The control's hazard κ of death from other causes.</summary>
    public double DeathHazard { get; }

    public double ControlRisk => plan.Settings.BaselineRisk ?? ControlBy(Length);

    /// <summary>From the user's risk, or else from the control arms nearest the horizon. Null if no control arm had an event.</summary>
    public static AssumedRisk? Of(AnalysisPlan plan, Timing timing, CompetingFit? deaths) =>
        new AssumedRisk(plan, timing, deaths) is var risk && risk.ControlBy(risk.Length) > 0 ? risk : null;

    public double ControlBy(double time) => Incidence(eventHazard, DeathHazard, time);

    /// <summary>A treatment's risk by a time, allowing for its own hazard of death.</summary>
    /// <param name="treatment">Its name.</param>
    /// <param name="draws"><see cref="CompetingFit.Draws"/> draws of its log hazard ratio.</param>
    /// <param name="time">The time.</param>
    public Estimate TreatedBy(string treatment, double[] draws, double time)
    {
        double tail = (1 - plan.Settings.Level) / 2;
        var risks = new SortedDraws(Incidences(draws, deaths!.Treatments[treatment].Draws, time));
        return new(risks.Quantile(0.5), risks.Quantile(tail), risks.Quantile(1 - tail));
    }

    /// <summary>The absolute effects of one treatment, from the posterior of its log hazard ratio and all draws of that.</summary>
    public AbsoluteEffect Under(int treatment, Summary log, double[] draws)
    {
        // At a fixed hazard of leaving the risk rises with the ratio, so the quantiles of one give those of the other.
        var ratio = log.Exp();
        Estimate Treated(double leaving) =>
            new(
                Incidence(eventHazard * ratio.Median, leaving, Length),
                Incidence(eventHazard * ratio.Lower, leaving, Length),
                Incidence(eventHazard * ratio.Upper, leaving, Length)
            );
        AbsoluteEffect Effect(Estimand estimand, double control, Estimate treated) =>
            new(Horizon, control, treated, new(treated.Median - control, treated.Lower - control, treated.Upper - control))
            {
                Estimand = estimand,
            };
        bool isGiven = plan.Settings.BaselineRisk is not null;
        var effect = deaths is null
            ? Effect(Estimand.NobodyLeaves, ControlRisk, Treated(0))
            : Effect(
                Estimand.Competing,
                ControlRisk,
                DeathHazard > 0 ? TreatedBy(plan.Treatments[treatment], CompetingFit.Thin(draws), Length) : Treated(0)
            );
        return effect with
        {
            WhileFollowed =
                isRelated && (controls.Leaving, Near(plan.Arms, treatment, timing).Leaving) is ({ } underControl, { } underTreatment)
                    ? Effect(Estimand.WhileFollowed, Incidence(eventHazard, underControl, Length), Treated(underTreatment))
                    : null,
            ControlTrials = isGiven ? 0 : controls.Arms.Length,
            ControlRange = isGiven ? null : Range(),
            HorizonSource = source,
            AreTrialsNear = controls.AreNear,
        };
    }

    public IEnumerable<Notice> Warnings()
    {
        if (
            isRelated
            && Horizons.FollowUps(plan.Arms, plan.Intake.TimeUnit) is [_, ..] times
            && Length > 1.001 * Math.Max(times.Max(), plan.Arms.All.Max(placed => placed.Arm.Times?.Longest) ?? 0)
        )
        {
            yield return new(
                "long-horizon",
                $"The horizon of {Horizon} is longer than any arm was followed, so the absolute effects assume that what the trials saw goes on."
            );
        }

        if (plan.Settings.BaselineRisk is null && Range() is var (lowest, highest) && highest > 2 * lowest && controls.Differ())
        {
            yield return new(
                "risk-varies",
                Invariant(
                    $"The control risk differs between the {controls.Arms.Length} trials from which it comes, from {Estimate.PerThousand(lowest)} to {Estimate.PerThousand(highest)} per 1,000, and by more than chance. The absolute effects are for their average."
                ),
                $"Give the risk of your own patients with {Mention.BaselineRisk}."
            )
            {
                Figures = [("lowestRisk", lowest), ("highestRisk", highest)],
            };
        }

        if (
            deaths is null
            && isRelated
            && controls.Leaving is { } leaving
            && Incidence(eventHazard, leaving, Length) is var seen
            && ControlRisk > Overstated * seen
        )
        {
            yield return new(
                IsOverstated,
                $"The control risk of {Estimate.PerThousand(ControlRisk)} per 1,000 is for a world in which nobody leaves or dies of anything else; while followed it is {Estimate.PerThousand(seen)}. If many of the leavers died, no patient has the higher risk.",
                "Give the deaths from other causes as a column competing."
            )
            {
                Figures = [("controlRisk", ControlRisk), ("riskWhileFollowed", seen)],
            };
        }
    }

    private NearArms Near(ArmTable arms, int treatment, Timing of) => new(arms.Under(treatment), Horizon is null ? null : Length, of);

    private (double Lowest, double Highest)? Range() =>
        controls.OwnHazards is [_, _, ..] own
            ? (Incidence(own.Min(), DeathHazard, Length), Incidence(own.Max(), DeathHazard, Length))
            : null;

    // The chance of the event by a time, before whatever has the other hazard. Immediate events come before anything.
    private double Incidence(double hazard, double other, double time) =>
        other == 0 || hazard == 0 || time == 0 || timing.IsImmediate
            ? Math.Min(GammaFrailty.Risk(hazard * timing.Elapsed(time), timing.Frailty), 1 - 1e-12)
            : Fates.Of(new(Math.Log(Math.Min(hazard, 1e100)), Math.Log(other), 0, timing.Shape, timing), time).Seen.Value;

    // The same at many log ratios to the control's hazards, by the likelihood's kernel.
    [MethodImpl(Simd.Hot)]
    private Span<double> Incidences(double[] ofEvent, double[] ofDeath, double time)
    {
        var model = new CellModel(timing).For(Simd.All(time));
        Lanes[] risks = Simd.Pack(ofEvent),
            others = Simd.Pack(ofDeath);
        Lanes logA = Simd.All(Math.Log(eventHazard * timing.Elapsed(time))),
            logB = Simd.All(Math.Log(timing.IsImmediate ? 0 : DeathHazard * time));
        for (int i = 0; i < risks.Length; i++)
        {
            ref readonly var cells = ref model.At(logA + risks[i], logB + others[i], timing.Shape);
            risks[i] = logA[0] > double.MinValue ? Vector.Min(cells.A * cells.Seen.Value, Simd.All(1 - 1e-12)) : Lanes.Zero;
        }

        return risks.Scalars()[..ofEvent.Length];
    }

    // The event hazard that gives a risk, by bisection on its log.
    private double HazardOf(double risk)
    {
        double low = -100,
            high = 100;
        for (int step = 0; step < 64; step++)
        {
            double middle = (low + high) / 2;
            (low, high) = Incidence(Math.Exp(middle), DeathHazard, Length) < risk ? (middle, high) : (low, middle);
        }

        return Math.Exp(high);
    }
}
