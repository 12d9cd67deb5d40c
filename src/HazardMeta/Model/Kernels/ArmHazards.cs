namespace HazardMeta.Model.Kernels;

/// <summary>One kind of hazard in every arm: what the model hands to the likelihood, and what it gets back.</summary>
internal sealed class ArmHazards(int vectors)
{
    /// <summary>The log cumulative hazard over the arm's follow-up.</summary>
    public readonly Lanes[] Log = new Lanes[vectors];

    /// <summary>The log-likelihood's derivative by <see cref="Log"/>.</summary>
    public readonly Lanes[] Slope = new Lanes[vectors];
}
