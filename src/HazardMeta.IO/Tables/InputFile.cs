using HazardMeta.Data;

namespace HazardMeta.IO.Tables;

/// <summary>A file that can be read more than once, so that a large one need never be held whole.</summary>
/// <param name="Name">What messages call it.</param>
/// <param name="Length">Its size in bytes.</param>
/// <param name="Open">Opens it at its start. The stream can seek.</param>
internal sealed record InputFile(string Name, long Length, Func<Stream> Open)
{
    /// <summary>A file up to this size is held in memory.</summary>
    public const int ShortBytes = 2_000_000;

    public static InputFile Of(byte[] bytes, string name) => new(name, bytes.Length, () => new MemoryStream(bytes));

    /// <exception cref="InputException">The file is missing or unreadable.</exception>
    public static InputFile At(string path)
    {
        // A pipe has no length and can be read only once, so it counts as short.
        long length = File.Exists(path) ? new FileInfo(path).Length : 0;
        return length > ShortBytes
            ? new(path, length, () => new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite))
            : Of(FileLimits.ReadAll(path), path);
    }

    /// <summary>Its first bytes; fewer if it is shorter.</summary>
    public byte[] Start(int count)
    {
        using var stream = Open();
        byte[] start = new byte[Math.Min(count, Length)];
        stream.ReadExactly(start);
        return start;
    }

    /// <exception cref="InputException">It is too large to hold.</exception>
    public byte[] ReadAll()
    {
        FileLimits.CheckBytes(Length, Name);
        return Start((int)Length);
    }

    /// <summary>Its SHA-256, in hexadecimal.</summary>
    public string Checksum()
    {
        using var stream = Open();
        return Convert.ToHexStringLower(new Sha256().Add(stream).Finish());
    }
}
