using HazardMeta.Data;
using HazardMeta.Diagnostics;
using HazardMeta.Model;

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
    private readonly ObservedRisks? observed;

    // Whether the horizon is in the data's time, so that their hazards say anything of it.
    private readonly bool isRelated;

    // The control's hazard of whatever ends the time at risk in the question that is asked: of leaving, of other deaths, or none.
    private readonly double ending;

    // The control's event hazard under the plan's own timing. Where that is unknown and other deaths compete, all three stand here.
    private readonly (Incidences Risks, double Hazard)[] timings;

    private AssumedRisk(AnalysisPlan plan, Timing timing, CompetingFit? deaths)
    {
        var (unit, settings) = (plan.Intake.TimeUnit, plan.Settings);
        bool areOwn = Array.TrueForAll(plan.Forms, form => form == Evidence.Patients);
        if (areOwn)
        {
            // Patients' own times show when the events fall among the deaths.
            var seen = deaths is null ? null : ObservedTimes.Estimate(ObservedTimes.In(plan.Intake.Trials), unit);
            timing = seen is null ? new() : new(Pieces: Timings.InYears(seen, unit));
        }

        (this.plan, this.timing) = (plan, timing);
        (Horizon, source) = Horizons.Of(settings, plan.Arms, unit);
        Length = (Horizon?.Length ?? 1) * (Horizon?.Unit?.InYears() ?? 1);
        isRelated = Horizon is null || ((Horizon.Unit is null) == (unit is null) && Horizons.HasTimes(plan.Arms, unit));
        this.deaths = isRelated ? deaths : null;
        Estimand = settings.Risk ?? (areOwn || this.deaths is not null ? Estimand.Competing : Estimand.Followed);
        controls = Near(plan.Arms, 0, timing);
        observed = areOwn && isRelated && settings.BaselineRisk is null ? ObservedRisks.Of(plan.Arms, Length, Estimand) : null;
        ending = Estimand switch
        {
            Estimand.Competing when this.deaths is not null => Near(this.deaths.Arms, 0, new()).Hazard,
            Estimand.Followed when isRelated => controls.Leaving ?? 0,
            _ => 0,
        };

        (Incidences, double) Under(Timing of, NearArms arms)
        {
            var risks = new Incidences(of);
            return (risks, (settings.BaselineRisk ?? observed?.Mean) is { } risk ? risks.HazardOf(risk, Length, ending) : arms.Hazard);
        }

        (Incidences, double) Like(AnalysisPlan other) => Under(other.Timing, Near(other.Arms, 0, other.Timing));
        timings =
            Competes && !areOwn && settings.EventTimes.IsUnknown
                ? [Like(plan.Immediate), Under(timing, controls), Like(plan.Late)]
                : [Under(timing, controls)];
        ControlRisk = settings.BaselineRisk ?? observed?.Mean ?? ControlBy(Length);
    }

    /// <summary>Null where the data do not say how long the trials were.</summary>
    public Duration? Horizon { get; }

    /// <summary>The horizon in the model's time.</summary>
    public double Length { get; }

    public Estimand Estimand { get; }

    public double ControlRisk { get; }

    /// <summary>Whether other deaths compete with the event in the risks that are shown.</summary>
    public bool Competes => Estimand == Estimand.Competing && ending > 0;

    /// <summary>Whether the risks are those of one timing, and so have a course over time.</summary>
    public bool HasCourse => timings is [_] && !timing.IsImmediate;

    private (Incidences Risks, double Hazard) Own => timings[timings.Length / 2];

    /// <summary>From the user's risk, or else from the control arms. Null if no control is known to have had the event by the horizon.</summary>
    public static AssumedRisk? Of(AnalysisPlan plan, Timing timing, CompetingFit? deaths)
    {
        bool hasEvents = Array.Exists(plan.Arms.Under(0), arm => arm.KnownEvents > 0);
        return (hasEvents || plan.Settings.BaselineRisk is not null) && new AssumedRisk(plan, timing, deaths) is { ControlRisk: > 0 } risk
            ? risk
            : null;
    }

    public double ControlBy(double time) => timings.Average(each => each.Risks.By(time, each.Hazard, ending));

    /// <summary>A treatment's risk by a time, allowing for its own hazard of death.</summary>
    /// <param name="treatment">Its name.</param>
    /// <param name="spreads">The <see cref="Quantity.Spread"/> of its log hazard ratio under each timing, or one for all.</param>
    /// <param name="time">The time.</param>
    public Estimate TreatedBy(string treatment, double[][] spreads, double time)
    {
        // Each timing has a control risk of its own and one is shown, so each treated risk keeps its ratio to its own control's.
        IEnumerable<double> Under((Incidences Risks, double Hazard) each, int place)
        {
            double factor = timings is [_] ? 1 : ControlBy(time) / each.Risks.By(time, each.Hazard, ending);
            double[] risks = each.Risks.By(time, each.Hazard, ending, spreads[place % spreads.Length], deaths!.Treatments[treatment].Draws);
            return risks.Select(risk => Math.Min(1, risk * factor));
        }

        var (risks, tail) = (new SortedDraws([.. timings.SelectMany(Under)]), (1 - plan.Settings.Level) / 2);
        return new(risks.Quantile(0.5), risks.Quantile(tail), risks.Quantile(1 - tail));
    }

    /// <summary>The absolute effects of one treatment.</summary>
    /// <param name="treatment">Its number.</param>
    /// <param name="log">The posterior of its log hazard ratio.</param>
    /// <param name="byTiming">Gives the parts of that posterior, if it is a mixture.</param>
    public AbsoluteEffect Under(int treatment, Quantity log, Func<Quantity[]> byTiming)
    {
        // A risk rises with the ratio, so the quantiles of one give those of the other.
        var ratio = log.Summary.Exp();
        Estimate At(Func<double, double> risk) => new(risk(ratio.Median), risk(ratio.Lower), risk(ratio.Upper));
        AbsoluteEffect Effect(Estimand estimand, double control, Estimate treated) =>
            new(Horizon, control, treated, new(treated.Median - control, treated.Lower - control, treated.Upper - control))
            {
                Estimand = estimand,
                HasDeaths = deaths is not null,
            };

        double cumulative = GammaFrailty.Cumulative(Math.Min(ControlRisk, 1 - 1e-12), timing.Frailty);
        var treated = Competes
            ? TreatedBy(
                plan.Treatments[treatment],
                [.. (timings is [_] ? [] : byTiming()).DefaultIfEmpty(log).Select(part => part.Spread(0))],
                Length
            )
            : At(each => Math.Min(GammaFrailty.Risk(cumulative * each, timing.Frailty), 1 - 1e-12));
        var (risks, hazard) = Own;
        bool isGiven = plan.Settings.BaselineRisk is not null;
        return Effect(Estimand, ControlRisk, treated) with
        {
            WhileFollowed =
                isRelated && (controls.Leaving, Near(plan.Arms, treatment, timing).Leaving) is ({ } underControl, { } underTreatment)
                    ? Effect(
                        Estimand.Followed,
                        risks.By(Length, hazard, underControl),
                        At(each => risks.By(Length, hazard * each, underTreatment))
                    )
                    : null,
            ControlTrials = isGiven ? 0 : observed?.Own.Length ?? controls.Arms.Length,
            ControlRange = isGiven ? null : Range(),
            HorizonSource = source,
            AreTrialsNear = controls.AreNear,
            IsObserved = observed is not null,
        };
    }

    public IEnumerable<Notice> Warnings()
    {
        if (
            isRelated
            && Horizons.FollowUps(plan.Arms, plan.Intake.TimeUnit) is [_, ..] times
            && Length > 1.001 * Math.Max(times.Max(), plan.Arms.All.Max(placed => (placed.Arm as PatientArm)?.Times.Longest) ?? 0)
        )
        {
            yield return new(
                "long-horizon",
                $"The horizon of {Horizon} is longer than any arm was followed, so the absolute effects assume that what the trials saw goes on."
            );
        }

        var used = observed is null ? controls : new NearArms(observed.Controls, Length, timing);
        if (plan.Settings.BaselineRisk is null && Range() is var (lowest, highest) && highest > 2 * lowest && used.Differ())
        {
            yield return new(
                "risk-varies",
                Invariant(
                    $"The control risk differs between the {used.Arms.Length} trials from which it comes, from {Estimate.PerThousand(lowest)} to {Estimate.PerThousand(highest)} per 1,000, and by more than chance. The absolute effects are for their average."
                ),
                $"Give the risk of your own patients with {Mention.BaselineRisk}."
            )
            {
                Figures = [("lowestRisk", lowest), ("highestRisk", highest)],
            };
        }

        if (
            Estimand != Estimand.Followed
            && deaths is null
            && isRelated
            && controls.Leaving is { } leaving
            && Own.Risks.By(Length, Own.Hazard, leaving) is var seen
            && ControlRisk > Overstated * seen
        )
        {
            yield return new(
                IsOverstated,
                $"The control risk of {Estimate.PerThousand(ControlRisk)} per 1,000 is for a world in which nobody leaves; while followed it is {Estimate.PerThousand(seen)}. If many of the drop-outs died, no patient has the higher risk.",
                $"Give the deaths from other causes as a column competing, or use {Mention.Risk.Is(Estimand.Followed)}."
            )
            {
                Figures = [("controlRisk", ControlRisk), ("riskWhileFollowed", seen)],
            };
        }
    }

    private NearArms Near(ArmTable arms, int treatment, Timing of) => new(arms.Under(treatment), Horizon is null ? null : Length, of);

    private (double Lowest, double Highest)? Range()
    {
        double[] own = observed?.Own ?? Array.ConvertAll(controls.OwnHazards, hazard => Own.Risks.By(Length, hazard, ending));
        return own.Length > 1 ? (own.Min(), own.Max()) : null;
    }
}
