namespace HazardMeta.Analysis;

/// <summary>Which treatments a set of trials compares directly, and which it joins through others.</summary>
internal sealed class Links
{
    private readonly int[][] direct;
    private readonly int[] parts;

    /// <param name="treatments">How many there are.</param>
    /// <param name="trials">Each trial's treatments.</param>
    public Links(int treatments, IEnumerable<IEnumerable<int>> trials)
    {
        direct = [.. Enumerable.Range(0, treatments).Select(_ => new int[treatments])];
        parts = [.. Enumerable.Range(0, treatments)];
        foreach (int[] trial in trials.Select(trial => trial.Distinct().ToArray()))
        {
            foreach (int one in trial)
            {
                Array.ForEach(trial, other => direct[one][other]++);
                parts.AsSpan().Replace(parts[one], parts[trial[0]]);
            }
        }
    }

    /// <summary>The treatments of each connected part, the largest first.</summary>
    public int[][] Parts =>
        [
            .. Enumerable
                .Range(0, parts.Length)
                .GroupBy(treatment => parts[treatment])
                .Select(part => part.ToArray())
                .OrderByDescending(part => part.Length),
        ];

    /// <summary>Every pair once, with the later treatment first.</summary>
    public IEnumerable<(int Treatment, int Against)> Pairs =>
        from against in Enumerable.Range(0, parts.Length)
        from treatment in Enumerable.Range(against + 1, parts.Length - against - 1)
        select (treatment, against);

    /// <summary>The trials that have both; or, of a treatment with itself, all its trials.</summary>
    public int Direct(int one, int other) => direct[one][other];

    public bool AreJoined(int one, int other) => parts[one] == parts[other];
}
