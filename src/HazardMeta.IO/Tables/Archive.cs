using System.IO.Compression;
using HazardMeta.Data;

namespace HazardMeta.IO.Tables;

/// <summary>A zip file whose entries are read within the limit on unpacked bytes, however often each is opened.</summary>
internal sealed class Archive : IDisposable
{
    private readonly ZipArchive zip;
    private readonly Dictionary<string, ZipArchiveEntry> entries = new(StringComparer.OrdinalIgnoreCase);
    private double opened;

    /// <exception cref="InvalidDataException">It is damaged.</exception>
    /// <exception cref="InputException">It is too large.</exception>
    public Archive(byte[] bytes)
    {
        zip = new ZipArchive(new MemoryStream(bytes));
        foreach (var entry in zip.Entries)
        {
            entries[entry.FullName.Replace('\\', '/').TrimStart('/')] = entry;
        }

        Check(zip.Entries.Sum(entry => (double)entry.Length));
    }

    /// <summary>The entries, without folders and what macOS adds.</summary>
    public IEnumerable<string> Names =>
        entries.Keys.Where(name => !name.EndsWith('/') && !name.StartsWith("__MACOSX/", StringComparison.Ordinal));

    public bool Has(string name) => entries.ContainsKey(name);

    /// <summary>An entry, which ends at its stated length whatever its bytes would unpack to.</summary>
    public Stream Open(string name)
    {
        var entry = entries.GetValueOrDefault(name) ?? throw new InvalidDataException($"There is no {name}.");
        Check(opened += entry.Length);
        return entry.Open();
    }

    public void Dispose() => zip.Dispose();

    private static void Check(double bytes)
    {
        if (bytes > FileLimits.UnpackedBytes)
        {
            throw new InputException(
                Invariant(
                    $"The file unpacks to more than the limit of {FileLimits.UnpackedBytes / 1_000_000} MB. Copy the table into a file of its own."
                )
            );
        }
    }
}
