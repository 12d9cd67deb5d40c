using System.Diagnostics.CodeAnalysis;

namespace HazardMeta.Analysis;

/// <summary>
/// Reads from a posterior what is seldom asked for. A fit that stands alone reads it at once. One of thousands holds no posterior,
/// and solves again if it is asked after all.
/// </summary>
internal static class Details
{
    // The ahead-of-time compiler asks this of any type in a Lazy.
    private const DynamicallyAccessedMemberTypes ForLazy = DynamicallyAccessedMemberTypes.PublicParameterlessConstructor;

    /// <param name="posterior">The posterior.</param>
    /// <param name="solve">Gives it again; null to read it now.</param>
    /// <param name="read">Reads it. It must not hold the posterior.</param>
    /// <param name="cancellation">Stops a reading that is done now.</param>
    public static Lazy<T> Of<[DynamicallyAccessedMembers(ForLazy)] T>(
        Posterior posterior,
        Func<CancellationToken, Posterior>? solve,
        Func<Posterior, CancellationToken, T> read,
        CancellationToken cancellation
    ) => solve is null ? new(read(posterior, cancellation)) : Later(solve, read);

    /// <summary>The same solver, which reuses its last posterior for as long as that has not been collected.</summary>
    public static Func<CancellationToken, Posterior> Remembering(Func<CancellationToken, Posterior> solve)
    {
        var last = new WeakReference<Posterior>(null!);
        return cancellation =>
        {
            if (!last.TryGetTarget(out var posterior))
            {
                last.SetTarget(posterior = solve(cancellation));
            }

            return posterior;
        };
    }

    private static Lazy<T> Later<[DynamicallyAccessedMembers(ForLazy)] T>(
        Func<CancellationToken, Posterior> solve,
        Func<Posterior, CancellationToken, T> read
    ) => new(() => read(solve(CancellationToken.None), CancellationToken.None));
}
