using System.Buffers.Binary;
using System.IO.Compression;

namespace HazardMeta.Reports.Figures;

/// <summary>Packs pixels as PNG. The framework's zlib does it in a sixth of the time of the one in Skia.</summary>
internal static class PngFile
{
    private static readonly uint[] Remainders =
    [
        .. Enumerable
            .Range(0, 256)
            .Select(value => Enumerable.Range(0, 8).Aggregate((uint)value, (crc, _) => (crc >> 1) ^ ((crc & 1) * 0xEDB88320))),
    ];

    /// <summary>From rows of red, green, blue and alpha bytes.</summary>
    public static byte[] Of(ReadOnlySpan<byte> pixels, int width, int height)
    {
        using MemoryStream packed = new(),
            file = new();
        using (var zlib = new ZLibStream(packed, new ZLibCompressionOptions { CompressionLevel = 2 }, leaveOpen: true))
        {
            // Each row starts with its filter. Figures are flat colour, which needs none.
            var row = new byte[1 + 4 * width];
            for (int y = 0; y < height; y++)
            {
                pixels.Slice(4 * width * y, 4 * width).CopyTo(row.AsSpan(1));
                zlib.Write(row);
            }
        }

        file.Write([0x89, .. "PNG\r\n\u001A\n"u8]);
        WriteChunk(file, [.. "IHDR"u8, .. Bytes((uint)width), .. Bytes((uint)height), 8, 6, 0, 0, 0]);
        WriteChunk(file, [.. "IDAT"u8, .. packed.ToArray()]);
        WriteChunk(file, "IEND"u8);
        return file.ToArray();
    }

    private static void WriteChunk(Stream file, ReadOnlySpan<byte> typeAndData)
    {
        uint crc = uint.MaxValue;
        foreach (byte value in typeAndData)
        {
            crc = (crc >> 8) ^ Remainders[(byte)(crc ^ value)];
        }

        file.Write([.. Bytes((uint)typeAndData.Length - 4), .. typeAndData, .. Bytes(~crc)]);
    }

    private static byte[] Bytes(uint value)
    {
        var bytes = new byte[4];
        BinaryPrimitives.WriteUInt32BigEndian(bytes, value);
        return bytes;
    }
}
