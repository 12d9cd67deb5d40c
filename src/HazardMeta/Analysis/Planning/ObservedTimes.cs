using HazardMeta.Data;
using HazardMeta.Diagnostics;

namespace HazardMeta.Analysis;

/// <summary>Lets the trials with patients' own times tell the others when events happen.</summary>
internal static class ObservedTimes
{
    /// <summary>The events that one piece of the hazard needs, and those from which observed times are the default.</summary>
    public const int PerPiece = 8,
        ForDefault = 40;

    private const int MostPieces = 10,
        Rounds = 200;
    private const double FarBeyond = 1.5;

    /// <summary>The arms with their own times, in the data's time.</summary>
    public static PatientTimes[] In(IEnumerable<FormedTrial> trials) =>
        [.. trials.SelectMany(trial => trial.Given).Select(item => item.Arm.Times).OfType<PatientTimes>()];

    /// <summary>The settings with the observed hazard in place, where that was asked for or is the default.</summary>
    /// <exception cref="InputException">It was asked for, and there are too few events to show it.</exception>
    public static AnalysisSettings Decide(AnalysisSettings settings, FormedTrial[] trials, TimeUnit? unit)
    {
        var arms = In(trials);
        int events = arms.Sum(arm => arm.Events);
        bool isNeeded = Array.Exists(trials, trial => trial.Form.IsCounted() || TrialForms.CanBeCounted(trial));
        if (!(settings.StatedEventTimes?.IsObserved ?? (isNeeded && events >= ForDefault && settings.Frailty == 0)))
        {
            return settings;
        }

        // A refit without the only such trial keeps what that showed.
        var times = Estimate(arms, unit)?.AsObserved() ?? settings.EventTimes;
        settings =
            times.Steps is not [] || (!isNeeded && arms is not [])
                ? settings with
                {
                    EventTimes = times,
                    KeepsExposure = true,
                }
                : throw new InputException(
                    Say(
                        $"{Mention.EventTimes.Is(times)} takes the timing from patients' own times, and needs at least {PerPiece} events there; {(arms is [] ? "no trial has such times" : Invariant($"they hold {events}"))}. Add a file of patients, or state the timing."
                    )
                );
        InputException.ThrowIfAny(settings.FindProblems());
        return settings;
    }

    /// <summary>The piecewise hazard of Poisson maximum likelihood, with a factor of its own for each arm; null with too few events.</summary>
    public static EventTimes? Estimate(PatientTimes[] arms, TimeUnit? unit)
    {
        arms = Array.FindAll(arms, arm => arm.Events > 0);
        double[] times = [.. arms.SelectMany(arm => arm.EventTimes).Order()];
        int pieces = Math.Min(MostPieces, times.Length / PerPiece);
        if (pieces == 0 || times[^1] == 0)
        {
            return null;
        }

        // The cuts are event times. After the last there is a piece only if somebody stayed, and it counts half an event.
        double[] edges =
        [
            .. Enumerable
                .Range(1, pieces)
                .Select(j => times[(int)(((long)j * times.Length + pieces - 1) / pieces) - 1])
                .Prepend(0)
                .DistinctBy(Round),
        ];
        bool goesOn = arms.Sum(arm => arm.TimeAtRiskBy(double.PositiveInfinity) - arm.TimeAtRiskBy(edges[^1])) > 1e-9 * edges[^1];
        edges = goesOn ? [.. edges, double.PositiveInfinity] : edges;
        int[] places = [.. Enumerable.Range(0, edges.Length - 1)];
        double[][] spent = Array.ConvertAll(arms, arm =>
            Array.ConvertAll(places, p => arm.TimeAtRiskBy(edges[p + 1]) - arm.TimeAtRiskBy(edges[p]))
        );
        double[] events = Array.ConvertAll(places, p =>
            Math.Max(0.5, arms.Sum(arm => arm.EventsBy(edges[p + 1]) - (p == 0 ? 0 : arm.EventsBy(edges[p]))))
        );
        double[] levels = Array.ConvertAll(places, _ => 1.0);
        for (int round = 0; round < Rounds; round++)
        {
            double[] weighted = new double[levels.Length];
            foreach (var (arm, own) in arms.Zip(spent))
            {
                double factor = SplitChains.Dot(own, levels) is > 0 and var time ? arm.Events / time : 0;
                for (int p = 0; p < own.Length; p++)
                {
                    weighted[p] += factor * own[p];
                }
            }

            levels = Array.ConvertAll(places, p => Math.Clamp(events[p] / weighted[p] / (events[0] / weighted[0]), 1e-8, 1e8));
        }

        return EventTimes.Piecewise(Array.ConvertAll(places, p => (new Duration(Round(edges[p]), unit), Round(levels[p]))));
    }

    /// <summary>Where what the own trials showed may not serve the others.</summary>
    public static IEnumerable<Notice> Warnings(Intake intake)
    {
        var counted = Array.FindAll(intake.Trials, trial => trial.Form.IsCounted());
        if (!intake.Settings.EventTimes.IsObserved || In(intake.Trials) is not [_, ..] arms)
        {
            yield break;
        }

        if (counted is not [] && arms.Sum(arm => arm.Events) is < ForDefault and var events)
        {
            yield return new(
                "timing-from-few",
                Invariant(
                    $"The timing of events is taken as known from only {events} events in the patients' own times, so the interval is too narrow if it matters."
                ),
                $"Compare other timings with {Mention.Sensitivity}."
            )
            {
                Figures = [("events", events)],
            };
        }

        double seen = arms.Max(arm => arm.Longest),
            perUnit = intake.TimeUnit?.InYears() ?? 1;
        if (
            Array.FindAll(counted, trial => Array.Exists(trial.Arms, item => item.Arm.Length / perUnit > FarBeyond * seen))
            is [_, ..] longer
        )
        {
            yield return new(
                "timing-extrapolated",
                $"No patient with times of their own was followed beyond {new Duration(Round(seen, "G3"), intake.TimeUnit)}, and the follow-up is far longer in {Spelling.List(longer.Select(trial => trial.Name))}. The last observed level of the hazard is assumed to go on there.",
                $"If it may not, compare other timings with {Mention.Sensitivity}."
            )
            {
                Trials = [.. longer.Select(trial => trial.Name)],
            };
        }

        if (Array.FindAll(intake.Trials, trial => trial.Form == Evidence.Exposure) is [_, ..] summed)
        {
            yield return new(
                "exposure-constant",
                $"A total of person-time describes only a constant hazard, so the observed timing is not applied to {Spelling.List(summed.Select(trial => trial.Name))}.",
                "If their arms were at risk for different times, give n too."
            )
            {
                Trials = [.. summed.Select(trial => trial.Name)],
            };
        }
    }

    private static double Round(double value) => Round(value, "G7");

    private static double Round(double value, string digits) =>
        double.Parse(value.ToString(digits, CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);
}
