using System.IO.Compression;
using System.Text.Json;
using HazardMeta.Data;

namespace HazardMeta.IO.Tables;

/// <summary>Opens the files whose tables are frames: those of R, Stata and SAS, Dataset-JSON and Parquet.</summary>
internal static class StatisticsFile
{
    /// <summary>Null if it is none of them.</summary>
    /// <param name="file">The file.</param>
    /// <param name="options">The sheet and the encoding, if they were given.</param>
    /// <param name="startOnly">Whether the first rows of a long table are enough.</param>
    /// <exception cref="InputException">It is damaged or too large, or holds no table.</exception>
    public static Source? Open(InputFile file, ReadOptions options, bool startOnly)
    {
        List<string> notes = [];
        if (Recognise(file, options.Encoding, notes) is not var (kind, read))
        {
            return null;
        }

        bool IsWanted(Frame frame) => options.Sheet is null || Spelling.Find(options.Sheet, [frame.Name]) is not null;
        int RowsOf(Frame frame) => startOnly ? frame.RowsOfStart : (int)Math.Min(frame.Rows, int.MaxValue);
        List<Frame> frames = [];
        Guarded(kind, () => frames = read());
        long cells = 0;
        foreach (var frame in frames.Where(IsWanted))
        {
            FileLimits.CheckSize(RowsOf(frame), frame.Columns.Length, cells += (long)RowsOf(frame) * frame.Columns.Length);
        }

        Sheet ToSheet(Frame frame) =>
            (frame with { Fill = (columns, count) => Guarded(kind, () => frame.Fill(columns, count)) }).ToSheet(RowsOf(frame));
        var sheets = frames.ConvertAll(frame => IsWanted(frame) ? ToSheet(frame) : new Sheet(frame.Name, []));
        return new(sheets, $"{(kind == "R data" ? "an" : "a")} {kind} file", [.. notes])
        {
            HasBareText = kind is not ("Dataset-JSON" or "Parquet"),
            CountsDaysFrom1960 = kind is "SAS" or "SAS transport" or "Stata",
        };
    }

    /// <summary>Whether a file starts as one of gzip, bzip2, xz or zlib does.</summary>
    public static bool IsPacked(ReadOnlySpan<byte> start) =>
        start
            is [0x1F, 0x8B, ..]
                or [0x42, 0x5A, 0x68, _, 0x31, 0x41, ..]
                or [0xFD, 0x37, 0x7A, 0x58, 0x5A, ..]
                or [0x78, 0x01 or 0x9C or 0xDA, ..];

    private static (string Kind, Func<List<Frame>> Read)? Recognise(InputFile file, string? encoding, List<string> notes)
    {
        byte[] start = file.Start(64);
        byte[] plain = start;
        Stream OpenPlain() => IsPacked(start) ? Unpacking(file.Open(), start[0]) : file.Open();
        if (IsPacked(start))
        {
            plain = new byte[64];
            try
            {
                using var stream = OpenPlain();
                stream.ReadAtLeast(plain, plain.Length, throwOnEndOfStream: false);
            }
            catch (Exception exception) when (exception is not InputException)
            {
                // The decompressors have no one type for a malformed stream.
                throw Damaged("compressed");
            }
        }

        return StataFile.Is(start) ? ("Stata", () => [StataFile.Read(file, encoding)])
            : TransportFile.Is(start) ? ("SAS transport", () => TransportFile.Read(file, encoding))
            : SasFile.Is(start) ? ("SAS", () => [SasFile.Read(file, encoding)])
            : ParquetFile.Is(start) ? ("Parquet", () => [ParquetFile.Read(file)])
            : RFile.Is(plain) ? ("R data", () => RFile.Read(OpenPlain, encoding, notes))
            : DatasetJson.IsJson(plain) ? ("Dataset-JSON", () => [DatasetJson.Read(OpenPlain)])
            : null;
    }

    private static Stream Unpacking(Stream packed, byte first) =>
        first switch
        {
            0x1F => new GZipStream(packed, CompressionMode.Decompress),
            0x78 => new ZLibStream(packed, CompressionMode.Decompress),
            0x42 => SharpCompress.Compressors.BZip2.BZip2Stream.Create(packed, SharpCompress.Compressors.CompressionMode.Decompress, true),
            _ => new SharpCompress.Compressors.Xz.XZStream(packed),
        };

    private static void Guarded(string kind, Action read)
    {
        try
        {
            read();
        }
        catch (Exception exception) when (exception is InvalidDataException or JsonException)
        {
            throw Damaged(kind);
        }
    }

    private static InputException Damaged(string kind) =>
        new($"The {kind} file is damaged or cut short. Save it again, or write its table as CSV.");
}
