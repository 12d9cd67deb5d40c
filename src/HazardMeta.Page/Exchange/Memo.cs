namespace HazardMeta.Page.Exchange;

/// <summary>Keeps the few values that were used last. Thread-safe; two threads may make the same value.</summary>
internal sealed class Memo<T>(int capacity)
    where T : class
{
    private readonly OrderedDictionary<string, T> kept = [];

    public T? Find(string key)
    {
        lock (kept)
        {
            return kept.Remove(key, out var value) ? kept[key] = value : null;
        }
    }

    public T Get(string key, Func<T> make)
    {
        var value = Find(key) ?? make();
        lock (kept)
        {
            kept[key] = value;
            if (kept.Count > capacity)
            {
                kept.RemoveAt(0);
            }
        }

        return value;
    }

    public void Remove(string key)
    {
        lock (kept)
        {
            kept.Remove(key);
        }
    }

    public void Clear()
    {
        lock (kept)
        {
            kept.Clear();
        }
    }
}
