namespace HazardMeta.Data;

/// <summary>
/// One group of patients in one outcome. The thousands of outcomes of a study share its <paramref name="Ends"/> and <paramref name="Deaths"/>,
/// and each adds only those who had it.
/// </summary>
/// <param name="Ends">When each patient was last followed.</param>
/// <param name="Deaths">The ends that were deaths; null if that is not known.</param>
internal sealed record Cohort(SortedTimes Ends, SortedTimes? Deaths)
{
    /// <summary>When the patients with the event first had it.</summary>
    public SortedTimes Events { get; init; } = SortedTimes.None;

    /// <summary>Those patients' ends.</summary>
    public SortedTimes StruckEnds { get; init; } = SortedTimes.None;

    /// <summary>The ones of these that were deaths.</summary>
    public SortedTimes StruckDeaths { get; init; } = SortedTimes.None;

    /// <summary>The ones of those that were deaths from the event.</summary>
    public SortedTimes FatalEnds { get; init; } = SortedTimes.None;
}

/// <summary>The times of one arm's patients, without anything that tells who they are. Immutable.</summary>
internal sealed class PatientTimes : IEquatable<PatientTimes>
{
    private readonly Cohort[] cohorts;
    private readonly double scale;
    private double length;

    /// <param name="cohorts">The groups that the arm pools.</param>
    /// <param name="scale">What turns their times into the arm's.</param>
    public PatientTimes(Cohort[] cohorts, double scale = 1)
    {
        (this.cohorts, this.scale) = (cohorts, scale);
        (Patients, Events) = (cohorts.Sum(cohort => cohort.Ends.Count), cohorts.Sum(cohort => cohort.Events.Count));
    }

    public int Patients { get; }

    public int Events { get; }

    /// <summary>The deaths from other causes while followed, before or after the event; null if they are not known.</summary>
    public int? OtherDeaths =>
        Array.Exists(cohorts, cohort => cohort.Deaths is null)
            ? null
            : cohorts.Sum(cohort => cohort.Deaths!.Count - cohort.FatalEnds.Count);

    /// <summary>The longest that any patient was followed.</summary>
    public double Longest => scale * cohorts.Max(cohort => cohort.Ends.Values is [.., var last] ? last : 0);

    /// <summary>The time by which nine in ten were no longer followed. It stands for a planned follow-up, since little is known beyond it.</summary>
    public double Length => length > 0 ? length : length = FindLength();

    private double FindLength()
    {
        double low = 0,
            high = Longest / scale;
        for (int step = 0; step < 44; step++)
        {
            double middle = (low + high) / 2;
            (low, high) = 10L * cohorts.Sum(cohort => cohort.Ends.UpTo(middle)) >= 9L * Patients ? (low, middle) : (middle, high);
        }

        // The bisection ends beside a patient's own time.
        return Math.Max(
            1e-9,
            scale * cohorts.Max(cohort => cohort.Ends.UpTo(high) is > 0 and var count ? cohort.Ends.Values[count - 1] : 0)
        );
    }

    /// <summary>The time of each event, in no order.</summary>
    public IEnumerable<double> EventTimes => cohorts.SelectMany(cohort => cohort.Events.Values).Select(time => time * scale);

    private IEnumerable<double> DeathsBeforeAnEvent =>
        cohorts.SelectMany(cohort => Without(cohort.Deaths ?? SortedTimes.None, cohort.StruckDeaths).Values).Select(time => time * scale);

    public static PatientTimes Pool(IReadOnlyList<PatientTimes> arms) => new([.. arms.SelectMany(arm => arm.cohorts)], arms[0].scale);

    public PatientTimes Scaled(double factor) => new(cohorts, scale * factor);

    /// <summary>The patients who are followed at this time, and had no event before it.</summary>
    public int AtRisk(double time)
    {
        int gone = 0;
        foreach (var cohort in cohorts)
        {
            gone += cohort.Ends.Before(time / scale) - cohort.StruckEnds.Before(time / scale) + cohort.Events.Before(time / scale);
        }

        return Patients - gone;
    }

    public int EventsBy(double time)
    {
        int count = 0;
        foreach (var cohort in cohorts)
        {
            count += cohort.Events.UpTo(time / scale);
        }

        return count;
    }

    /// <summary>The time at risk up to this time, summed over the patients.</summary>
    public double TimeAtRiskBy(double time) =>
        scale
        * cohorts.Sum(cohort =>
            cohort.Ends.SumUpTo(time / scale) - cohort.StruckEnds.SumUpTo(time / scale) + cohort.Events.SumUpTo(time / scale)
        );

    /// <summary>The same patients with death from other causes for their outcome. The deaths must be known.</summary>
    public PatientTimes OfDeaths() =>
        new(
            Array.ConvertAll(cohorts, cohort =>
                Without(cohort.Deaths!, cohort.FatalEnds) is var others
                    ? new Cohort(cohort.Ends, null) { Events = others, StruckEnds = others }
                    : cohort
            ),
            scale
        );

    /// <summary>Nelson and Aalen's estimate of the cumulative hazard.</summary>
    public double CumulativeHazard(double time)
    {
        var (sum, before) = (0.0, 0);
        foreach (double at in EventTimes.Distinct().Order().TakeWhile(at => at <= time))
        {
            int by = EventsBy(at);
            (sum, before) = (sum + (double)(by - before) / AtRisk(at), by);
        }

        return sum;
    }

    /// <summary>Aalen and Johansen's estimate of the risk, at each time at which it rises. Without deaths it is 1 less Kaplan and Meier's.</summary>
    public List<(double Time, double Risk)> CumulativeIncidence(bool allowsForDeaths = true) =>
        CumulativeIncidence([(this, 1)], allowsForDeaths);

    /// <summary>The same of several arms together, whose patients count with these weights.</summary>
    public static List<(double Time, double Risk)> CumulativeIncidence(
        IReadOnlyList<(PatientTimes Times, double Weight)> arms,
        bool allowsForDeaths = true
    )
    {
        var ends = arms.SelectMany(arm =>
                arm.Times.EventTimes.Select(time => (Time: time, IsEvent: true, arm.Weight))
                    .Concat(
                        arm.Times.DeathsBeforeAnEvent.Where(_ => allowsForDeaths).Select(time => (Time: time, IsEvent: false, arm.Weight))
                    )
            )
            .GroupBy(end => end.Time)
            .OrderBy(same => same.Key);
        var (steps, free, risk) = (new List<(double, double)>(), 1.0, 0.0);
        foreach (var same in ends)
        {
            var (events, atRisk) = (
                same.Sum(end => end.IsEvent ? end.Weight : 0),
                arms.Sum(arm => arm.Weight * arm.Times.AtRisk(same.Key))
            );
            risk += free * events / atRisk;
            free *= 1 - same.Sum(end => end.Weight) / atRisk;
            if (events > 0)
            {
                steps.Add((same.Key, risk));
            }
        }

        return steps;
    }

    public bool Equals(PatientTimes? other) => scale == other?.scale && cohorts.SequenceEqual(other.cohorts);

    public override bool Equals(object? obj) => Equals(obj as PatientTimes);

    public override int GetHashCode() => cohorts.Aggregate(scale.GetHashCode(), HashCode.Combine);

    private static SortedTimes Without(SortedTimes all, SortedTimes some) =>
        some.Count == 0 ? all : new(all.Values.Where((time, i) => i - all.Before(time) >= some.UpTo(time) - some.Before(time)));
}
