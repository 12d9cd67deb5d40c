using System.Collections;
using System.Diagnostics.CodeAnalysis;

namespace HazardMeta.IO.Reading;

/// <summary>A list whose items are each made when they are first asked for. Thread-safe.</summary>
internal sealed class LazyList<[DynamicallyAccessedMembers(DynamicallyAccessedMemberTypes.PublicParameterlessConstructor)] T>(
    int count,
    Func<int, T> make
) : IReadOnlyList<T>
{
    private readonly Lazy<T>[] items = [.. Enumerable.Range(0, count).Select(index => new Lazy<T>(() => make(index)))];

    public int Count => items.Length;

    public T this[int index] => items[index].Value;

    public IEnumerator<T> GetEnumerator() => items.Select(item => item.Value).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
