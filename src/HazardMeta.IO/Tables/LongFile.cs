using HazardMeta.Data;

namespace HazardMeta.IO.Tables;

/// <summary>A text or SAS transport file that is too long to hold as cells. Its start shows its columns, and its rows are then read in one pass.</summary>
/// <param name="Start">Its first rows.</param>
/// <param name="Fill">Takes all rows below a line into a table.</param>
internal sealed record LongFile(Source Start, Action<CodedTable, int> Fill)
{
    /// <summary>A shorter file is read whole.</summary>
    public const int Bytes = 2_000_000;

    private const int StartBytes = 500_000;

    /// <summary>Null for a file of another kind, or with a fault at its start, which reading it whole then reports.</summary>
    public static LongFile? Of(Func<Stream> open, string name, ReadOptions options)
    {
        byte[] start = new byte[StartBytes];
        using (var stream = open())
        {
            stream.ReadExactly(start);
        }

        try
        {
            if (TransportFile.Is(start))
            {
                return new(TransportFile.ReadStart(start, options), (table, _) => TransportFile.Fill(table, open, start, options));
            }

            // The start ends with a whole line, in an encoding of one byte a unit or of two.
            int end = start.AsSpan().LastIndexOf((byte)'\n') + 1;
            start = start[..(end < start.Length && start[end] == 0 && end % 2 == 1 ? end + 1 : end)];
            if (Source.Open(start, name, options, _ => 0) is not { Sheets: [{ Name: null, Delimiter: { } delimiter and not ' ' }] } source)
            {
                return null;
            }

            TextDecoder.Decode(start, options.Encoding, out string encoding);
            return new(source, (table, headerLine) =>
            {
                using var text = new StreamReader(open(), TextDecoder.Named(encoding), detectEncodingFromByteOrderMarks: true, 1 << 16);
                DelimitedText.Fill(table, text, delimiter, headerLine);
            });
        }
        catch (Exception exception) when (exception is InputException or InvalidDataException)
        {
            return null;
        }
    }
}
