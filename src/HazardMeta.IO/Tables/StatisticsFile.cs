using System.IO.Compression;
using HazardMeta.Data;

namespace HazardMeta.IO.Tables;

/// <summary>Opens the files of R, Stata and SAS.</summary>
internal static class StatisticsFile
{
    /// <summary>Null if it is none of them.</summary>
    /// <exception cref="InputException">It is damaged or too large, or holds no table.</exception>
    public static Source? Open(byte[] bytes, ReadOptions options)
    {
        try
        {
            return StataFile.Is(bytes) ? StataFile.Read(bytes, options)
                : TransportFile.Is(bytes) ? TransportFile.Read(bytes, options)
                : (IsPacked(bytes) ? Unpack(bytes) : bytes) is var plain && RFile.Is(plain.Span) ? RFile.Read(plain, options)
                : null;
        }
        catch (InvalidDataException)
        {
            throw new InputException(
                $"The {(StataFile.Is(bytes) ? "Stata" : TransportFile.Is(bytes) ? "SAS transport" : IsPacked(bytes) ? "compressed" : "R")} file is damaged or cut short. Save it again, or write its table as CSV."
            );
        }
    }

    public static bool IsPacked(ReadOnlySpan<byte> bytes) =>
        bytes is [0x1F, 0x8B, ..] or [0x42, 0x5A, 0x68, _, 0x31, 0x41, ..] or [0xFD, 0x37, 0x7A, 0x58, 0x5A, ..];

    // Only as much is unpacked as shows that it is not R's.
    private static ReadOnlyMemory<byte> Unpack(byte[] bytes)
    {
        try
        {
            using var packed = new MemoryStream(bytes);
            using var stream = bytes[0] switch
            {
                0x1F => new GZipStream(packed, CompressionMode.Decompress),
                0x42 => SharpCompress.Compressors.BZip2.BZip2Stream.Create(
                    packed,
                    SharpCompress.Compressors.CompressionMode.Decompress,
                    true
                ),
                _ => (Stream)new SharpCompress.Compressors.Xz.XZStream(packed),
            };
            using var plain = new MemoryStream();
            var buffer = new byte[1 << 16];
            for (
                int read;
                (plain.Length == 0 || RFile.Is(plain.GetBuffer()))
                    && (read = stream.ReadAtLeast(buffer, buffer.Length, throwOnEndOfStream: false)) > 0;

            )
            {
                FileLimits.CheckUnpacked(plain.Length + read);
                plain.Write(buffer, 0, read);
            }

            return plain.GetBuffer().AsMemory(0, (int)plain.Length);
        }
        catch (Exception exception) when (exception is not InputException)
        {
            // The decompressors have no one type for a malformed stream.
            throw new InvalidDataException(exception.Message, exception);
        }
    }
}
