using System.Text;
using System.Xml;
using HazardMeta.Data;

namespace HazardMeta.IO.Tables;

/// <summary>The first stage of reading: a file's bytes as sheets of cells. It knows nothing of trials.</summary>
/// <param name="Sheets">Its sheets; one without a name, unless it is a workbook.</param>
/// <param name="Format">The kind of file, in words.</param>
/// <param name="Notes">What a reader should know of how it was decoded.</param>
internal sealed record Source(List<Sheet> Sheets, string Format, params string[] Notes)
{
    /// <summary>Whether it is a binary file whose text may lack a stated encoding.</summary>
    public bool HasBareText { get; init; }

    public bool IsWorkbook => Sheets is not [{ Name: null }];

    /// <param name="bytes">The file.</param>
    /// <param name="name">Its name.</param>
    /// <param name="options">The sheet and the encoding, if they were given.</param>
    /// <param name="score">How good a table a sheet makes, by which a text's delimiter is chosen.</param>
    /// <exception cref="InputException">The file is damaged, too large or of a kind that is not read.</exception>
    public static Source Open(byte[] bytes, string name, ReadOptions options, Func<Sheet, int> score)
    {
        using var opening = new StreamReader(new MemoryStream(bytes, 0, Math.Min(bytes.Length, 4000)));
        string start = opening.ReadToEnd().TrimStart();
        var source = bytes switch
        {
            [0x50, 0x4B, 3, 4, ..] => Unzip(bytes, options, score),
            [0xD0, 0xCF, 0x11, 0xE0, ..] => Binary(bytes, options),
            _ when StatisticsFile.Open(bytes, options) is { } frames => frames with
            {
                HasBareText = true,
                Sheets = frames.Sheets.ConvertAll(sheet =>
                    options.Sheet is null || Spelling.Find(options.Sheet, [sheet.Name!]) is not null ? sheet : sheet with { Rows = [] }
                ),
            },
            _ when ForeignFiles.Describe(bytes, name) is { } problem => throw new InputException(problem),
            _ when start.StartsWith('<') && start.Contains("COCHRANE_REVIEW", StringComparison.Ordinal) => new(
                [Rm5.Read(bytes)],
                "a review file"
            ),
            _ when Array.Exists(["<?xml", "<html", "<!doctype"], tag => start.StartsWith(tag, StringComparison.OrdinalIgnoreCase)) =>
                throw new InputException(
                    "This is XML or a web page, and not a RevMan 5 review. Open it in Excel, and save it as xlsx or CSV."
                ),
            _ => Text(bytes, options, score),
        };
        // Only text has an encoding, and all of them agree on plain letters.
        bool isDecoded =
            bytes is not ([0xEF, 0xBB, 0xBF, ..] or [0xFF, 0xFE, ..] or [0xFE, 0xFF, ..])
            && ((!source.IsWorkbook && !start.StartsWith('<')) || source.HasBareText)
            && (!Ascii.IsValid(bytes) || bytes.Contains((byte)0));
        source =
            options.Encoding is null || isDecoded
                ? source
                : source with
                {
                    Notes = [.. source.Notes, "--encoding changed nothing: the file states its own, or has only plain letters."],
                };
        return options.Sheet is null || options.IsOneOfSeveral || source.IsWorkbook
            ? source
            : throw new InputException(
                "--sheet applies to workbooks and to the files of R and SAS, and this is a text file. Drop the option."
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

    private static Source Text(byte[] bytes, ReadOptions options, Func<Sheet, int> score)
    {
        var sheet = DelimitedText.Read(TextDecoder.Decode(bytes, options.Encoding, out string encoding), score);
        return new(
            [sheet],
            $"text ({encoding}) with {sheet.Delimiter switch { ',' => "commas", ';' => "semicolons", '\t' => "tabs", ' ' => "spaces", _ => "bars" }}",
            encoding == "windows-1252" && options.Encoding is null
                ?
                [
                    "The file is not Unicode, and is read as Windows-1252. If names look garbled, name its code page with --encoding, or save it as UTF-8.",
                ]
                : []
        );
    }

    private static Source Unzip(byte[] bytes, ReadOptions options, Func<Sheet, int> score)
    {
        try
        {
            using var archive = new Archive(bytes);
            if (Xlsx.MainPart(archive) is { } main)
            {
                return main.EndsWith(".bin", StringComparison.OrdinalIgnoreCase)
                    ? throw new InputException("This is an xlsb workbook, which HazardMeta does not read. Save it as xlsx or CSV.")
                    : new(Xlsx.Read(archive, main, options.Sheet), "a workbook");
            }

            return archive.Has("mimetype") && archive.Has("content.xml")
                ? throw new InputException("This is an OpenDocument file, which HazardMeta does not read. Save it as xlsx or CSV.")
                : RevManZip.Read(archive, text => Text(text, options, score));
        }
        catch (Exception exception)
            when (exception is InvalidDataException or XmlException or IOException or NotSupportedException or ArgumentException)
        {
            throw DamagedWorkbook();
        }
    }
}
