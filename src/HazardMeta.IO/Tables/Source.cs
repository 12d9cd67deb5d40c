using System.Text;
using System.Text.Unicode;
using System.Xml;
using HazardMeta.Data;

namespace HazardMeta.IO.Tables;

/// <summary>The first stage of reading: a file's bytes as sheets of cells. It knows nothing of trials.</summary>
/// <param name="Sheets">Its sheets; one without a name, unless it is a workbook.</param>
/// <param name="Format">The kind of file, in words.</param>
/// <param name="Notes">What a reader should know of how it was decoded.</param>
internal sealed record Source(List<Sheet> Sheets, string Format, params Phrase[] Notes)
{
    private const int StartOfTextBytes = 500_000;

    /// <summary>Whether it is a binary file whose text may lack a stated encoding.</summary>
    public bool HasBareText { get; init; }

    /// <summary>Whether a date that has lost its format is still known, as days from 1960.</summary>
    public bool CountsDaysFrom1960 { get; init; }

    public bool IsWorkbook => Sheets is not [{ Name: null }];

    /// <summary>Whether any sheet has only the start of its rows.</summary>
    public bool IsCut => Sheets.Exists(sheet => sheet.FillAll is not null);

    /// <param name="file">The file.</param>
    /// <param name="options">The sheet and the encoding, if they were given.</param>
    /// <param name="score">How good a table a sheet makes, by which a text's delimiter is chosen.</param>
    /// <param name="startOnly">Whether the first rows of a long sheet are enough. The rest can then be read into a <see cref="CodedTable"/>.</param>
    /// <exception cref="InputException">The file is damaged, too large or of a kind that is not read.</exception>
    public static Source Open(InputFile file, ReadOptions options, Func<Sheet, int> score, bool startOnly = false)
    {
        if (!startOnly)
        {
            FileLimits.CheckBytes(file.Length, file.Name);
        }

        byte[] start = file.Start(InputFile.ShortBytes);
        using var reader = new StreamReader(new MemoryStream(start, 0, Math.Min(start.Length, 4000)));
        string opening = reader.ReadToEnd().TrimStart();
        var source = start switch
        {
            [0x50, 0x4B, 3, 4, ..] => Unzip(file, options, score, startOnly),
            [0xD0, 0xCF, 0x11, 0xE0, ..] => Binary(file.ReadAll(), options),
            _ when StatisticsFile.Open(file, options, startOnly) is { } frames => frames,
            _ when ForeignFiles.Describe(start, file.Name) is { } problem => throw new InputException(problem),
            _ when opening.StartsWith('<') && opening.Contains("COCHRANE_REVIEW", StringComparison.Ordinal) => new(
                [Rm5.Read(file.ReadAll())],
                "a review file"
            ),
            _ when Array.Exists(["<?xml", "<html", "<!doctype"], tag => opening.StartsWith(tag, StringComparison.OrdinalIgnoreCase)) =>
                throw new InputException(
                    "This is XML or a web page, and not a RevMan 5 review. Open it in Excel, and save it as xlsx or CSV."
                ),
            _ when startOnly && start.Length < file.Length && StartOfText(file, start, options, score) is { } cut => cut,
            _ => Text(file.ReadAll(), options, score),
        };

        // Only text has an encoding, and all of them agree on plain letters.
        bool isDecoded =
            !HasByteOrderMark(start)
            && ((!source.IsWorkbook && !opening.StartsWith('<')) || source.HasBareText)
            && (!Ascii.IsValid(start) || start.Contains((byte)0) || start.Length < file.Length);
        if (options.Encoding is not null && !isDecoded)
        {
            source = source with
            {
                Notes = [.. source.Notes, Say($"{Flag.Encoding} changed nothing: the file states its own, or has only plain letters.")],
            };
        }

        return options.Sheet is null || options.IsOneOfSeveral || source.IsWorkbook
            ? source
            : throw new InputException(
                $"{Flag.Sheet} applies to workbooks and to the files of R and SAS, and this is a text file. Remove that setting."
            );
    }

    public static InputException DamagedWorkbook() =>
        new(
            "The file cannot be read as an Excel workbook or a zip: it is damaged, protected by a password, or of another kind. Save it again as xlsx or CSV."
        );

    private static Source Binary(byte[] bytes, ReadOptions options) =>
        new(
            BinaryWorkbook.Read(bytes, options.Sheet),
            "a workbook",
            "In this kind of workbook a formula that was never worked out cannot be told from an empty cell or a 0. If a script wrote formulas into it, open it in Excel and save it again."
        );

    private static bool HasByteOrderMark(byte[] bytes) => bytes is [0xEF, 0xBB, 0xBF, ..] or [0xFF, 0xFE, ..] or [0xFE, 0xFF, ..];

    private static Source Text(byte[] bytes, ReadOptions options, Func<Sheet, int> score)
    {
        var sheet = DelimitedText.Read(TextDecoder.Decode(bytes, options.Encoding), score);
        string delimiters = sheet.Delimiter switch
        {
            ',' => "commas",
            ';' => "semicolons",
            '\t' => "tabs",
            ' ' => "spaces",
            _ => "bars",
        };
        Phrase NotUnicode = Say(
            $"The file is not Unicode, and is read as Windows-1252. If names look garbled, name its code page with {Flag.Encoding}, or save it as UTF-8."
        );
        bool isKnown = options.Encoding is not null || HasByteOrderMark(bytes) || Utf8.IsValid(bytes);
        return new([sheet], $"text with {delimiters}", isKnown ? [] : [NotUnicode]);
    }

    // Null for text whose columns are set apart by spaces, which only the whole of it shows.
    private static Source? StartOfText(InputFile file, byte[] start, ReadOptions options, Func<Sheet, int> score)
    {
        // The start ends with a whole line, in an encoding of one byte a unit or of two.
        int end = start.AsSpan(0, StartOfTextBytes).LastIndexOfAny((byte)'\n', (byte)'\r') + 1;
        var source = Text(start[..(start[end] == 0 && end % 2 == 1 ? end + 1 : end)], options, score);
        if (source.Sheets is not [{ Delimiter: { } delimiter and not ' ', Rows: not [] } sheet])
        {
            return null;
        }

        void FillAll(CodedTable table, int headerLine)
        {
            using var text = TextDecoder.Open(file.Open(), options.Encoding);
            DelimitedText.Fill(table, text, delimiter, headerLine);
        }

        return source with
        {
            Sheets = [sheet with { FillAll = FillAll }],
        };
    }

    private static Source Unzip(InputFile file, ReadOptions options, Func<Sheet, int> score, bool startOnly)
    {
        void Use(Action<Archive> use)
        {
            try
            {
                using var stream = file.Open();
                using var archive = new Archive(stream, startOnly ? FileLimits.StreamedBytes : FileLimits.UnpackedBytes);
                use(archive);
            }
            catch (Exception exception)
                when (exception is InvalidDataException or XmlException or IOException or NotSupportedException or ArgumentException)
            {
                throw DamagedWorkbook();
            }
        }

        Source Read(Archive archive)
        {
            if (Xlsx.MainPart(archive) is { } main)
            {
                return main.EndsWith(".bin", StringComparison.OrdinalIgnoreCase)
                    ? throw new InputException("This is an xlsb workbook, which HazardMeta does not read. Save it as xlsx or CSV.")
                    : new(Xlsx.Read(archive, main, options.Sheet, startOnly ? Use : null), "a workbook");
            }

            FileLimits.CheckUnpacked(archive.Names.Sum(archive.Length), FileLimits.UnpackedBytes);
            return archive.Has("mimetype") && archive.Has("content.xml")
                ? throw new InputException("This is an OpenDocument file, which HazardMeta does not read. Save it as xlsx or CSV.")
                : RevManZip.Read(archive, text => Text(text, options, score));
        }

        Source? source = null;
        Use(archive => source = Read(archive));
        return source!;
    }
}
