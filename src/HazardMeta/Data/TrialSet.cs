namespace HazardMeta.Data;

/// <summary>The trials of one meta-analysis and any historical control arms. It is valid once built, and immutable.</summary>
public sealed class TrialSet
{
    /// <summary>Validates and holds the data.</summary>
    /// <param name="trials">The main trials.</param>
    /// <param name="timeUnit">The unit of every follow-up, or null if it is not known.</param>
    /// <param name="historicalArms">Control arms of earlier trials.</param>
    /// <param name="warnings">What was assumed in preparing the data; every result repeats it.</param>
    /// <exception cref="InputException">A count is impossible, a name repeats, or there are too many trials.</exception>
    public TrialSet(
        IEnumerable<Trial> trials,
        TimeUnit? timeUnit = null,
        IEnumerable<HistoricalArm>? historicalArms = null,
        IEnumerable<Notice>? warnings = null
    )
    {
        Trials = [.. trials];
        HistoricalArms = [.. historicalArms ?? []];
        TimeUnit = timeUnit;
        InputException.ThrowIfAny(FindProblems());
        Warnings = FollowUpCheck.Renew(warnings ?? [], Arms.Concat(HistoricalArms.Select(historical => historical.Arm)), timeUnit);
    }

    /// <summary>The main trials, in the order given.</summary>
    public IReadOnlyList<Trial> Trials { get; }

    /// <summary>The historical control arms.</summary>
    public IReadOnlyList<HistoricalArm> HistoricalArms { get; }

    /// <summary>The unit of follow-up, if it is known.</summary>
    public TimeUnit? TimeUnit { get; }

    /// <summary>What was assumed in preparing the data.</summary>
    public IReadOnlyList<Notice> Warnings { get; }

    /// <summary>The SHA-256 checksum, in hexadecimal, of the file from which the data were read; null if they were not.</summary>
    public string? InputSha256 { get; init; }

    /// <summary>The patients in the main trials.</summary>
    public long Patients => Arms.Sum(arm => (long)arm.Patients);

    /// <summary>The reported events in the main trials.</summary>
    public long Events => Arms.Sum(arm => (long)(arm.Events ?? 0));

    /// <summary>Those of them under treatment.</summary>
    public long TreatmentEvents => Trials.Sum(trial => (long)(trial.Treatment.Events ?? 0));

    /// <summary>What the reader of a file knows beyond the trials.</summary>
    internal Origin Origin { get; init; } = Origin.None;

    internal IEnumerable<Arm> Arms => Trials.SelectMany(trial => new[] { trial.Control, trial.Treatment });

    /// <summary>
    /// Takes a subset by name. An empty <paramref name="include"/> keeps all. Naming only main trials in it keeps the
    /// whole history, and the reverse.
    /// </summary>
    /// <exception cref="InputException">A name is not in the data.</exception>
    public TrialSet Select(IReadOnlyList<string> include, IReadOnlyList<string> exclude)
    {
        if (include.Count + exclude.Count == 0)
        {
            return this;
        }

        var subset = new Subset(
            [.. Trials.Select(trial => trial.Name), .. HistoricalArms.Select(arm => arm.Name)],
            Origin,
            include,
            exclude
        );

        return new TrialSet(subset.Keep(Trials, trial => trial.Name), TimeUnit, subset.Keep(HistoricalArms, arm => arm.Name), Warnings)
        {
            InputSha256 = InputSha256,
            Origin = Origin,
        };
    }

    /// <summary>The same data with other trials or warnings.</summary>
    internal TrialSet With(IEnumerable<Trial> trials, IEnumerable<Notice> warnings) =>
        new(trials, TimeUnit, HistoricalArms, warnings) { InputSha256 = InputSha256, Origin = Origin };

    private List<Phrase> FindProblems()
    {
        int count = Math.Max(Trials.Count, HistoricalArms.Count);
        if (count > Limits.Trials)
        {
            return [Invariant($"There are {count:N0} trials, above the limit of {Limits.Trials:N0}. Analyse a subset.")];
        }

        var problems = new List<Phrase>();
        var seen = new HashSet<string>();
        foreach (var trial in Trials)
        {
            if (!seen.Add(trial.Name))
            {
                problems.Add($"Two trials are named '{trial.Name}'. Give each its own name.");
            }

            problems.AddRange(
                trial
                    .Control.FindProblems(trial.Treatment.Ratio is not null)
                    .Select(problem => Say($"Trial '{trial.Name}', control arm: {problem.Text}"))
            );
            problems.AddRange(
                trial
                    .Treatment.FindProblems(trial.Treatment.Ratio is not null)
                    .Select(problem => Say($"Trial '{trial.Name}', treatment arm: {problem.Text}"))
            );
            if (trial.Control.Ratio is not null)
            {
                problems.Add(
                    $"Trial '{trial.Name}': the control arm has a reported ratio. Give it to the treatment arm, as treatment over control."
                );
            }
            else if (
                trial.Treatment.Ratio is null
                && (trial.Control.Patients == 0 || trial.Treatment.Patients == 0)
                && (trial.Control.Exposure is null) != (trial.Treatment.Exposure is null)
            )
            {
                problems.Add(
                    $"Trial '{trial.Name}': one arm has an exposure and no n, and the other no exposure. Give both arms the same one of the two."
                );
            }
        }

        foreach (var historical in HistoricalArms)
        {
            problems.AddRange(
                historical
                    .Arm.FindProblems(trialReportsRatio: false)
                    .Select(problem => Say($"Historical arm '{historical.Name}': {problem.Text}"))
            );
        }

        return problems;
    }
}
