using System.Collections;
using System.Diagnostics.CodeAnalysis;

namespace HazardMeta.IO.Reading;

/// <summary>A dictionary that is made when it is first read. Threads that come at once may each make it.</summary>
internal sealed class LazyDictionary<T>(Func<Dictionary<string, T>> make) : IReadOnlyDictionary<string, T>
{
    public int Count => Made.Count;

    public IEnumerable<string> Keys => Made.Keys;

    public IEnumerable<T> Values => Made.Values;

    private Dictionary<string, T> Made => field ??= make();

    public T this[string key] => Made[key];

    public bool ContainsKey(string key) => Made.ContainsKey(key);

    public bool TryGetValue(string key, [MaybeNullWhen(false)] out T value) => Made.TryGetValue(key, out value);

    public IEnumerator<KeyValuePair<string, T>> GetEnumerator() => Made.GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
