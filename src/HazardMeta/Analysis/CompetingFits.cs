using System.Collections.Concurrent;
using HazardMeta.Data;
using HazardMeta.Numerics;

namespace HazardMeta.Analysis;

/// <summary>Fits the deaths from other causes. The analyses of a grid and the outcomes of a screen mostly have the same, and share one fit. Thread-safe.</summary>
internal sealed class CompetingFits(Engine engine)
{
    private const int Stream = -6;

    private readonly ConcurrentDictionary<string, Lazy<(CompetingFit?, Notice[])>> known = [];

    /// <summary>Null where the data have no such deaths, or with a warning where they give too few to compare every treatment.</summary>
    public (CompetingFit? Fit, Notice[] Warnings) Of(AnalysisPlan main, Effort effort, CancellationToken cancellation)
    {
        NetworkTrial[] trials =
        [
            .. main
                .Intake.Trials.Where(trial => Array.Exists(trial.Given, item => item.Arm.CompetingEvents is not null))
                .Select(trial => new NetworkTrial(
                    trial.Name,
                    Array.ConvertAll(trial.Given, item => new NetworkArm(main.Treatments[item.Treatment], AsOutcome(item.Arm)))
                )),
        ];
        string key = string.Join(
            '|',
            [
                main.Settings.Model,
                main.Settings.DoseCurve,
                .. main.Treatments,
                .. trials.SelectMany(trial => trial.Arms).Select(arm => (arm, arm.Arm.Times?.GetHashCode())),
            ]
        );
        return trials.All(trial => trial.Arms.All(arm => arm.Arm.Events is null or 0))
            ? (null, [])
            : known.GetOrAdd(key, new Lazy<(CompetingFit?, Notice[])>(() => Fit(main, trials, effort, cancellation))).Value;
    }

    private static Arm AsOutcome(Arm arm) =>
        arm.Times is { OtherDeaths: not null } times
            ? Arm.FromTimes(times.OfDeaths()) with
            {
                Dose = arm.Dose,
            }
            : arm with
            {
                Times = null,
                Events = arm.CompetingEvents,
                FatalEvents = arm.CompetingEvents,
                EventsAtMost = null,
                CompetingEvents = null,
                Ratio = null,
            };

    // The priors and the timing that were chosen are the event's, so the deaths take the default priors and a constant hazard.
    private (CompetingFit?, Notice[]) Fit(AnalysisPlan main, NetworkTrial[] trials, Effort effort, CancellationToken cancellation)
    {
        var (given, control) = (main.Settings, main.Treatments[0]);
        AnalysisPlan? plan;
        try
        {
            plan = new(
                new TrialNetwork(trials, main.Intake.TimeUnit),
                new()
                {
                    Model = given.Model,
                    EventTimes = EventTimes.Exponential,
                    DoseCurve = given.DoseCurve,
                    Level = given.Level,
                    Chains = given.Chains,
                    Seed = RandomStream.Derive(given.Seed, Stream),
                },
                control
            );
        }
        catch (InputException)
        {
            plan = null;
        }

        if (plan?.Treatments.Length != main.Treatments.Length)
        {
            return (
                null,
                [
                    new(
                        "competing-unused",
                        "The deaths from other causes are left unused, because the trials that give them in all their arms do not compare every treatment with the control. So the risks do not allow for them.",
                        "Fill them in."
                    ),
                ]
            );
        }

        var posterior = engine.SolveBeside(plan, effort, cancellation);
        var treatments = plan.Treatments.Index().Skip(1);
        var fit = new CompetingFit(
            plan.Arms,
            treatments.ToDictionary(
                each => each.Item,
                each => (posterior.Estimate(each.Index, plan.Within.Priors), posterior.Effect(each.Index).Spread(1))
            )
        );
        return (
            fit,
            posterior.Convergence.Converged
                ? []
                :
                [
                    new(
                        "competing-not-converged",
                        "The fit of the deaths from other causes did not converge, so their ratio and the treatment's risk are rough."
                    ),
                ]
        );
    }
}
