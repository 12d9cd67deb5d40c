namespace HazardMeta.Analysis;

/// <summary>A result that is worked out when it is first needed. Unlike a <see cref="Lazy{T}"/> that work can be stopped, and started again. Thread-safe.</summary>
internal sealed class Deferred<T>(Func<CancellationToken, T> find)
{
    private readonly Lock gate = new();
    private (T Value, bool IsKnown) found;

    public T Get(CancellationToken cancellation)
    {
        lock (gate)
        {
            found = found.IsKnown ? found : (find(cancellation), true);
            return found.Value;
        }
    }
}
