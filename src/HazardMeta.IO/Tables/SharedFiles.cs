using System.Collections.Concurrent;

namespace HazardMeta.IO.Tables;

/// <summary>The files of patients that the analyses of one review share, so that each is read once. Thread-safe.</summary>
/// <param name="columns">The headers that any of their conditions name, whose cells are kept for all.</param>
internal sealed class SharedFiles(string[] columns)
{
    private readonly ConcurrentDictionary<string, CodedTable> tables = [];
    private readonly ConcurrentDictionary<string, Lazy<string>> checksums = [];

    public string[] Columns => columns;

    /// <summary>How many tables have been read.</summary>
    public int Count => tables.Count;

    /// <param name="key">All on which the cells depend.</param>
    /// <param name="read">Reads them.</param>
    public CodedTable Table(IEnumerable<object?> key, Func<CodedTable> read) => tables.GetOrAdd(string.Join('\n', key), _ => read());

    public string Checksum(InputFile file) => checksums.GetOrAdd(file.Name, _ => new(file.Checksum)).Value;
}
