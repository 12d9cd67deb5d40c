namespace HazardMeta.Reshaping;

/// <summary>The names of what the draws keep beside the parameters.</summary>
internal static class DrawNames
{
    public const string LogLikelihood = "log-likelihood";

    public static string TrialEffect(int trial) => Invariant($"effect[{trial + 1}]");

    public static string LogPrior(string hazard) => hazard + ".log-prior";

    public static string MapShare(string hazard) => hazard + ".map-share";

    public static string MeanLogHazard(string hazard) => hazard + ".mean-over-trials";
}
