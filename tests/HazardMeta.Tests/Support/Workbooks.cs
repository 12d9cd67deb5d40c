using System.IO.Compression;

namespace HazardMeta.Tests.Support;

internal static class Workbooks
{
    public static byte[] Zip(params (string Name, byte[] Bytes)[] entries)
    {
        var bytes = new MemoryStream();
        using (var zip = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            foreach (var (name, content) in entries)
            {
                using var entry = zip.CreateEntry(name).Open();
                entry.Write(content);
            }
        }

        return bytes.ToArray();
    }

    /// <summary>A zipped fixture with each entry's text changed by <paramref name="edit"/>, which gets its name too.</summary>
    public static byte[] Edit(string fixture, Func<string, string, string> edit)
    {
        var bytes = new MemoryStream();
        using (var original = ZipFile.OpenRead(Fixture(fixture)))
        using (var copy = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            foreach (var entry in original.Entries)
            {
                using var reader = new StreamReader(entry.Open());
                using var writer = new StreamWriter(copy.CreateEntry(entry.FullName, CompressionLevel.NoCompression).Open());
                writer.Write(edit(entry.FullName, reader.ReadToEnd()));
            }
        }

        return bytes.ToArray();
    }
}
