using HazardMeta.Numerics;

namespace HazardMeta.Reshaping;

/// <summary>
/// Hands out the sampler's coordinates. The layers store their gradients a whole vector at a time, in the order in
/// which they reserved them, so what a part-filled vector spills is overwritten by the next store or lands in the padding.
/// </summary>
internal sealed class Coordinates
{
    public int Count { get; private set; }

    /// <summary>The coordinates that were reserved singly: those of parameters that all trials share.</summary>
    public List<int> Shared { get; } = [];

    public int Reserve()
    {
        Shared.Add(Count);
        return Reserve(1);
    }

    public int Reserve(int count) => (Count += count) - count;

    /// <summary>Reserves one coordinate for each trial of the <paramref name="vector"/>-th vector of trials.</summary>
    public int ReserveLanes(int vector, int trials) => Reserve(Math.Min(Simd.Width, trials - vector * Simd.Width));
}
