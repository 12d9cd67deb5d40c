using HazardMeta.Numerics;

namespace HazardMeta.Reshaping;

/// <summary>
/// Hands out the sampler's coordinates. The layers store their gradients a whole vector at a time, in the order in
/// which they reserved them, so what a part-filled vector spills is overwritten by the next store or lands in the padding.
/// </summary>
/// <param name="opening">All chains start from the same coordinates. The first adds what it works out to this list, and the others read it.</param>
internal sealed class Coordinates(List<object>? opening = null)
{
    private readonly bool isReplaying = opening is [_, ..];
    private int replayed;

    public int Count { get; private set; }

    /// <summary>The coordinates that were reserved singly: those of parameters that all trials share.</summary>
    public List<int> Shared { get; } = [];

    /// <summary>
    /// What <paramref name="find"/> gave the first chain at this step of setting up. All chains take the same steps, and none may change
    /// what they share. After <see cref="Open"/> each finds its own.
    /// </summary>
    public T Once<T>(Func<T> find)
    {
        if (isReplaying && opening is not null)
        {
            return (T)opening[replayed++];
        }

        var found = find();
        opening?.Add(found!);
        return found;
    }

    /// <summary>Ends the setting up.</summary>
    public void Open() => opening = null;

    public int Reserve()
    {
        Shared.Add(Count);
        return Reserve(1);
    }

    public int Reserve(int count) => (Count += count) - count;

    /// <summary>Reserves one coordinate for each trial of the <paramref name="vector"/>-th vector of trials.</summary>
    public int ReserveLanes(int vector, int trials) => Reserve(Math.Min(Simd.Width, trials - vector * Simd.Width));
}
