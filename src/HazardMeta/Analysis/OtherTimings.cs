using HazardMeta.Data;
using HazardMeta.Diagnostics;
using HazardMeta.Priors;

namespace HazardMeta.Analysis;

/// <summary>
/// The within-trial answers that stand beside a fit: that of its own timing, where the fit is of the paper's model; and those of
/// events that come at once, at a constant hazard and late. Where the timing is unknown those three are the parts of the answer itself.
/// </summary>
internal sealed class OtherTimings
{
    public const string Depends = "depends-on-timing";

    private const int MostNamed = 3;

    private readonly AnalysisPlan plan;
    private readonly Posterior? within;
    private readonly TimingShifts? shifts;
    private readonly IReadOnlyList<Posterior> three = [];
    private readonly IReadOnlyDictionary<string, Prior> priors = new Dictionary<string, Prior>();

    public OtherTimings(AnalysisPlan plan, Posterior posterior, Effort effort, Engine engine, CancellationToken cancellation)
    {
        this.plan = plan;
        bool isWithin = plan.Settings.Anchor == Anchor.Within;
        if (!isWithin && !effort.ComparesWithin)
        {
            return;
        }

        try
        {
            var own = isWithin ? plan : plan.WithinUnder(plan.Settings.StatedEventTimes ?? EventTimes.Unknown);
            priors = own.Within.Priors;

            // With the fit's own effort these are the very draws of that model alone, so one model never has two answers.
            var same = effort with { KeepsArms = false, KeepsTrialDraws = false };
            within = isWithin ? posterior : engine.Solve(own, own.Within.Spec, same, null, cancellation);
            WithinTrial = isWithin ? null : within.Estimate(1, priors);
            if (effort.ComparesTimings && !plan.TakesObservedTimes)
            {
                shifts = new(own, posterior.Parameters.GetValueOrDefault(PriorNames.Shape)?.Median ?? 1, Median(PriorNames.Heterogeneity));
                three = Three(own, other => engine.SolveBeside(other, effort, cancellation));
            }
        }
        catch (InputException exception)
        {
            (shifts, Problem) = (null, within is null ? exception.Faults[0].Message : null);
        }

        double Median(string name) => posterior.Parameters.GetValueOrDefault(name)?.Median ?? 0;
    }

    /// <summary>The within-trial answer beside the paper's model.</summary>
    public WithinTrialEstimate? WithinTrial { get; }

    /// <summary>Why that model has none beside it.</summary>
    public Phrase? Problem { get; }

    /// <summary>Null where the timings were not to be compared, or could not be.</summary>
    public TimingComparison? Compare(int treatment)
    {
        if (shifts is null)
        {
            return null;
        }

        var comparison = new TimingComparison { TimeAtRiskRatio = shifts.TimeAtRiskRatios[treatment - 1] };
        if (three.Select(part => part.Estimate(treatment, priors)).ToList() is not [var immediate, var constant, var late])
        {
            return comparison;
        }

        // A frailty makes the fit's own answer another than that of a plain constant hazard.
        var own = plan.Settings.Frailty > 0 ? within!.Effect(treatment).Summary : constant.LogHazardRatio;
        Summary[] others = [immediate.LogHazardRatio, late.LogHazardRatio];
        bool differ = Array.Exists(others, other => Math.Abs(other.Median - own.Median) >= TimingShifts.Least * own.Sd);
        return comparison with
        {
            Immediate = immediate,
            Constant = constant,
            Late = late,
            Differ = differ,
            WidensInterval = differ && plan.Settings.EventTimes.IsUnknown,
            DependsOnTiming = differ && plan.Settings.EventTimes.IsConstant && Array.Exists(others, other => Disagree(other, own)),
        };
    }

    public IEnumerable<Notice> Warnings(Fitted fit)
    {
        var depending = fit.Effects.Index().Where(each => each.Item.Timing is { DependsOnTiming: true }).ToList();
        string Describe((int Index, TreatmentResult Item) each)
        {
            var (timing, name) = (each.Item.Timing!, each.Item.Name);
            var constant = plan.Settings.Frailty > 0 ? within!.Effect(each.Index + 1).Summary : timing.Constant!.LogHazardRatio;
            string times = timing.TimeAtRiskRatio switch
            {
                null => "",
                { } ratio when plan.IsNetwork =>
                    $"Patients on {name} were at risk {Estimate.Format(ratio)} times as long as those on {plan.Treatments[0]}. ",
                { } ratio => $"Treated patients were at risk {Estimate.Format(ratio)} times as long as controls. ",
            };
            return $"{times}Within trials, the hazard ratio{(plan.IsNetwork ? " of " + name : "")} is {constant.Exp()} if the hazard is constant, "
                + $"{timing.Immediate!.HazardRatio} if events come at once, and {timing.Late!.HazardRatio} if they come late.";
        }

        if (depending.Count > 0)
        {
            string others =
                depending.Count > MostNamed
                    ? $" It also depends on that for {Spelling.List(depending.Skip(MostNamed).Select(each => each.Item.Name))}."
                    : "";
            yield return new(
                Depends,
                $"The answer depends on when events happen, which these data do not show. {string.Join(' ', depending.Take(MostNamed).Select(Describe))}{others}",
                Say(
                    $"The time to onset decides: look it up in the trials' reports, and state it, as with {Mention.EventTimes.Is("early(2 weeks)")}. "
                ) + "Until then, report the default answer, which is within trials and takes the timing as unknown."
            )
            {
                Treatments = [.. depending.Select(each => each.Item.Name)],
            };
        }
    }

    // Beside a stated timing the three are left out if the closed form shows that they would add nothing.
    private IReadOnlyList<Posterior> Three(AnalysisPlan own, Func<AnalysisPlan, Posterior> solve)
    {
        if (own.Settings.EventTimes.IsUnknown && (within is ExactPosterior || within!.ByTiming is not []))
        {
            bool isTimed = own.Intake.Trials.Any(trial => trial.Form.HasBaseline() && trial.Arms[0].Arm.Patients > 0);
            return within.ByTiming is [] && isTimed ? [within, within, within] : within.ByTiming;
        }

        if (
            own.Settings.EventTimes.IsUnknown
            || !Enumerable.Range(0, own.Treatments.Length - 1).Any(i => shifts!.Matter(i, within!.Effect(i + 1).Summary.Sd))
        )
        {
            return [];
        }

        bool IsOwn(AnalysisPlan other) => other.Settings.EventTimes == own.Settings.EventTimes && own.Settings.Frailty == 0;
        return [.. new[] { own.Immediate, own.Constant, own.Late }.Select(other => IsOwn(other) ? within! : solve(other))];
    }

    private bool Disagree(Summary other, Summary own) =>
        WithinComparison.AreApart(other, own)
        || plan.Settings.Margins.Prepend(1).Any(limit => other.SideOf(Math.Log(limit)) != own.SideOf(Math.Log(limit)));
}
