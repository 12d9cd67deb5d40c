namespace HazardMeta.Data;

/// <summary>One arm of a trial in a network.</summary>
/// <param name="Treatment">Its treatment's name, written exactly alike in every trial.</param>
/// <param name="Arm">Its figures. A reported ratio is against the trial's one arm that has none.</param>
public sealed record NetworkArm(string Treatment, Arm Arm);

/// <summary>A randomised comparison of two or more treatments.</summary>
/// <param name="Name">The trial's name, unique in its <see cref="TrialNetwork"/>.</param>
/// <param name="Arms">One arm for each of its treatments, or for each dose of one.</param>
public sealed record NetworkTrial(string Name, IReadOnlyList<NetworkArm> Arms)
{
    /// <inheritdoc cref="Trial.Characteristics"/>
    public IReadOnlyDictionary<string, Characteristic> Characteristics { get; init; } =
        System.Collections.ObjectModel.ReadOnlyDictionary<string, Characteristic>.Empty;
}

/// <summary>Trials of any number of treatments. It is valid once built, and immutable.</summary>
public sealed class TrialNetwork
{
    /// <summary>Validates and holds the data.</summary>
    /// <param name="trials">The trials.</param>
    /// <param name="timeUnit">The unit of every follow-up and exposure, or null if it is not known.</param>
    /// <param name="warnings">What was assumed in preparing the data; every result repeats it.</param>
    /// <exception cref="InputException">A count is impossible, a name repeats, or there are too many trials or treatments.</exception>
    public TrialNetwork(IEnumerable<NetworkTrial> trials, TimeUnit? timeUnit = null, IEnumerable<Notice>? warnings = null)
    {
        Trials = [.. trials.Select(trial => trial with { Arms = [.. trial.Arms] })];
        Treatments =
        [
            .. Trials
                .SelectMany(trial => trial.Arms)
                .Select(arm => arm.Treatment)
                .Distinct()
                .OrderBy(SortKey, StringComparer.Ordinal)
                .ThenBy(name => name, StringComparer.Ordinal),
        ];
        TimeUnit = timeUnit;
        InputException.ThrowIfAny([.. FindProblems()]);
        Warnings = FollowUpCheck.Renew(warnings ?? [], Arms, timeUnit);
    }

    /// <summary>The trials, in the order given.</summary>
    public IReadOnlyList<NetworkTrial> Trials { get; }

    /// <summary>The treatments, in alphabetical order.</summary>
    public IReadOnlyList<string> Treatments { get; }

    /// <summary>The treatment that the data name as the control, which is the default reference; null if they name none.</summary>
    public string? Control { get; init; }

    /// <summary>The unit of follow-up, if it is known.</summary>
    public TimeUnit? TimeUnit { get; }

    /// <summary>What was assumed in preparing the data.</summary>
    public IReadOnlyList<Notice> Warnings { get; }

    /// <inheritdoc cref="TrialSet.InputSha256"/>
    public string? InputSha256 { get; init; }

    /// <summary>The patients, as far as they are reported.</summary>
    public long Patients => Arms.Sum(arm => (long)arm.Patients);

    /// <summary>The reported events.</summary>
    public long Events => Arms.Sum(arm => (long)(arm.Events ?? 0));

    /// <inheritdoc cref="TrialSet.Origin"/>
    internal Origin Origin { get; init; } = Origin.None;

    /// <summary>Whether it stands for one comparison, whose treatment's doses are the question.</summary>
    internal bool IsOneDrug { get; init; }

    /// <summary>Whether doses were asked for, or given.</summary>
    internal bool HasDoses
    {
        get => field || Arms.Any(arm => arm.Dose is not null);
        init;
    }

    internal int TrialsOf(string treatment) => Trials.Count(trial => trial.Arms.Any(arm => arm.Treatment == treatment));

    internal IEnumerable<Arm> Arms => Trials.SelectMany(trial => trial.Arms).Select(arm => arm.Arm);

    internal Arm[] Under(string treatment) =>
        [.. Trials.SelectMany(trial => trial.Arms).Where(arm => arm.Treatment == treatment).Select(arm => arm.Arm)];

    /// <summary>The same data with other trials and more warnings.</summary>
    internal TrialNetwork With(IEnumerable<NetworkTrial> trials, IEnumerable<Notice> warnings) =>
        new(trials, TimeUnit, [.. Warnings, .. warnings])
        {
            Control = Control,
            InputSha256 = InputSha256,
            Origin = Origin,
            IsOneDrug = IsOneDrug,
            HasDoses = HasDoses,
        };

    // Each run of digits is padded, so that 5 mg comes before 10 mg.
    private static string SortKey(string name)
    {
        var key = new System.Text.StringBuilder();
        for (int start = 0, end; start < name.Length; start = end)
        {
            for (end = start + 1; end < name.Length && char.IsAsciiDigit(name[start]) && char.IsAsciiDigit(name[end]); end++) { }
            key.Append(name[start..end].ToUpperInvariant().PadLeft(char.IsAsciiDigit(name[start]) ? 9 : 1, '0'));
        }

        return key.ToString();
    }

    private static IEnumerable<string> FindProblems(NetworkTrial trial)
    {
        int ratios = trial.Arms.Count(arm => arm.Arm.Ratio is not null);
        string? problem =
            trial.Arms.Count < 2 ? "it needs arms of two treatments. Add one, or leave the trial out."
            : trial.Arms.CountBy(arm => arm.Arm.Label(arm.Treatment)).FirstOrDefault(same => same.Value > 1).Key is { } twice
                ? $"it has several arms of '{twice}'. Add them up, or give them different names."
            : ratios > 0 && ratios != trial.Arms.Count - 1
                ? "its reported ratios must all be against one arm that has none. Give one to every arm but that comparator."
            : ratios == 0 && trial.Arms.Any(arm => arm.Arm.Patients == 0) && trial.Arms.Any(arm => arm.Arm.Exposure is null)
                ? "one arm has no n, and another no exposure. Give all its arms the same one of the two."
            : null;
        return trial
            .Arms.SelectMany(arm =>
                arm.Arm.FindProblems(ratios > 0).Select(fault => $"Trial '{trial.Name}', arm '{arm.Treatment}': {fault.Text}")
            )
            .Concat(problem is null ? [] : [$"Trial '{trial.Name}': {problem}"]);
    }

    private IEnumerable<string> FindProblems() =>
        Trials.Count > Limits.Trials
            ? [Invariant($"There are {Trials.Count:N0} trials, above the limit of {Limits.Trials:N0}. Analyse a subset.")]
        : Treatments.Count > Limits.Treatments
            ?
            [
                Invariant(
                    $"There are {Treatments.Count:N0} treatments, above the limit of {Limits.Treatments}. Check that the column of arms holds treatments' names, and give doses of one drug one name."
                ),
            ]
        : Trials
            .CountBy(trial => trial.Name)
            .Where(same => same.Value > 1)
            .Select(same => $"Two trials are named '{same.Key}'. Give each its own name.")
            .Concat(Trials.SelectMany(FindProblems));
}
