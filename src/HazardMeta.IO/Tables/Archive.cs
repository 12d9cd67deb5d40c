using System.IO.Compression;
using HazardMeta.Data;

namespace HazardMeta.IO.Tables;

/// <summary>A zip file whose entries are read within the limit on unpacked bytes, however often each is opened.</summary>
internal sealed class Archive : IDisposable
{
    private readonly ZipArchive zip;
    private readonly Dictionary<string, ZipArchiveEntry> entries = new(StringComparer.OrdinalIgnoreCase);
    private readonly long limit;
    private double opened;

    /// <param name="stream">The file, which this then owns.</param>
    /// <param name="limit">The most that it may unpack to.</param>
    /// <exception cref="InvalidDataException">It is damaged.</exception>
    /// <exception cref="InputException">It is too large.</exception>
    public Archive(Stream stream, long limit = FileLimits.UnpackedBytes)
    {
        this.limit = limit;
        zip = new ZipArchive(stream);
        foreach (var entry in zip.Entries)
        {
            entries[entry.FullName.Replace('\\', '/').TrimStart('/')] = entry;
        }

        FileLimits.CheckUnpacked(zip.Entries.Sum(entry => (double)entry.Length), limit);
    }

    /// <summary>The entries, without folders and what macOS adds.</summary>
    public IEnumerable<string> Names =>
        entries.Keys.Where(name => !name.EndsWith('/') && !name.StartsWith("__MACOSX/", StringComparison.Ordinal));

    public bool Has(string name) => entries.ContainsKey(name);

    /// <summary>What an entry unpacks to; 0 if there is none.</summary>
    public long Length(string name) => entries.GetValueOrDefault(name)?.Length ?? 0;

    /// <summary>An entry, which ends at its stated length whatever its bytes would unpack to.</summary>
    public Stream Open(string name)
    {
        var entry = entries.GetValueOrDefault(name) ?? throw new InvalidDataException($"There is no {name}.");
        FileLimits.CheckUnpacked(opened += entry.Length, limit);
        return OpenChecked(entry);
    }

    /// <summary>An entry of any zip, once its bytes have been held against its checksum, which .NET does not do.</summary>
    /// <exception cref="InvalidDataException">They differ.</exception>
    public static Stream OpenChecked(ZipArchiveEntry entry)
    {
        var checksum = new System.IO.Hashing.Crc32();
        using (var stream = entry.Open())
        {
            checksum.Append(stream);
        }

        return checksum.GetCurrentHashAsUInt32() == entry.Crc32
            ? entry.Open()
            : throw new InvalidDataException($"The checksum of {entry.FullName} is wrong.");
    }

    public void Dispose() => zip.Dispose();
}
