namespace HazardMeta.Model;

/// <summary>
/// Which hazard ratios the data bound. An event under A, in a trial that also has B, keeps A's ratio to B from falling to zero;
/// and such floors chain.
/// </summary>
internal sealed class EffectBounds
{
    private readonly bool[][] floors;

    public EffectBounds(IEnumerable<PlacedArm[]> trials, int treatments)
    {
        floors = new bool[treatments][];
        for (int treatment = 0; treatment < treatments; treatment++)
        {
            (floors[treatment] = new bool[treatments])[treatment] = true;
        }

        foreach (var trial in trials)
        {
            foreach (var struck in trial.Where(placed => placed.Arm.ShowsEvents))
            {
                Array.ForEach(trial, other => floors[struck.Treatment][other.Treatment] = true);
            }
        }

        // Warshall's closure.
        for (int via = 0; via < treatments; via++)
        {
            foreach (bool[] from in floors)
            {
                for (int to = 0; from[via] && to < treatments; to++)
                {
                    from[to] |= floors[via][to];
                }
            }
        }
    }

    /// <summary>Whether the data bound the ratio of one treatment to another from below.</summary>
    public bool HasFloor(int treatment, int against) => floors[treatment][against];

    /// <summary>Whether they bound it on both sides.</summary>
    public bool AreBound(int one, int other) => floors[one][other] && floors[other][one];
}
