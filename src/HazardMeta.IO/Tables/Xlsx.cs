using System.Text.RegularExpressions;
using System.Xml;
using HazardMeta.Data;

namespace HazardMeta.IO.Tables;

/// <summary>Reads the sheets of an xlsx workbook, Strict or not, with what a table of values hides: formulas, errors and hidden parts.</summary>
internal sealed partial class Xlsx
{
    // A sheet of more XML than this is long.
    private const int LongSheet = 20_000_000;

    private readonly Archive archive;
    private readonly List<Cell> strings = [];
    private readonly List<(string Format, bool IsDate)> styles = [];
    private bool awaitsCalculation,
        from1904;

    private Xlsx(Archive archive) => this.archive = archive;

    /// <summary>The path of the workbook's main part; null if the archive is no workbook.</summary>
    public static string? MainPart(Archive archive) =>
        archive.Has("_rels/.rels")
        && Relations(archive, "").Find(link => link.Type.EndsWith("/officeDocument", StringComparison.Ordinal)).Path is { } path
        && path.Contains("workbook", StringComparison.OrdinalIgnoreCase)
            ? path
            : null;

    /// <summary>All sheets; those other than <paramref name="only"/>, if it is given, without their rows.</summary>
    /// <param name="archive">The workbook.</param>
    /// <param name="main">Its main part.</param>
    /// <param name="only">The sheet that was asked for.</param>
    /// <param name="reopen">If the start of a long sheet is enough for now: hands the workbook to what reads its rest.</param>
    public static List<Sheet> Read(Archive archive, string main, string? only, Action<Action<Archive>>? reopen) =>
        new Xlsx(archive).ReadSheets(main, only, reopen);

    private static List<(string Id, string Type, string Path)> Relations(Archive archive, string part)
    {
        string folder = part[..(part.LastIndexOf('/') + 1)];
        return
        [
            .. Xml.Elements(archive.Open($"{folder}_rels/{part[folder.Length..]}.rels"))
                .Where(element => element.LocalName == "Relationship")
                .Select(element =>
                    (
                        element["Id"] ?? "",
                        element["Type"] ?? "",
                        element["Target"] is ['/', .. var absolute] ? absolute : folder + element["Target"]
                    )
                ),
        ];
    }

    private static bool IsSet(string? flag) => flag is "1" or "true";

    private static int Whole(ReadOnlySpan<char> text) =>
        int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out int number) ? number : 0;

    // "C7" is column 2 of line 7.
    private static (int Column, int Line) Place(string reference)
    {
        int letters = reference.AsSpan().IndexOfAnyExceptInRange('A', 'Z');
        if (letters is < 1 or > 3)
        {
            throw new InvalidDataException($"{reference} is no cell.");
        }

        int column = 0;
        foreach (char letter in reference.AsSpan(0, letters))
        {
            column = 26 * column + letter - 'A' + 1;
        }

        return (column - 1, Whole(reference.AsSpan(letters)));
    }

    // Phonetic guides are no part of the text.
    private static Cell ReadText(XmlReader element) => Cell.Of(XmlConvert.DecodeName(Xml.Text(element, except: "rPh")));

    // What a number format prints as it stands.
    [GeneratedRegex("\"[^\"]*\"|\\[[^\\]]*\\]|[\\\\_*].", RegexOptions.NonBacktracking)]
    private static partial Regex Literal();

    private List<Sheet> ReadSheets(string main, string? only, Action<Action<Archive>>? reopen)
    {
        var links = Relations(archive, main);
        var listed = new List<(string Name, string Id, bool IsHidden)>();
        foreach (var element in Xml.Elements(archive.Open(main)))
        {
            awaitsCalculation |= element.LocalName == "calcPr" && IsSet(element["fullCalcOnLoad"]);
            from1904 |= element.LocalName == "workbookPr" && IsSet(element["date1904"]);
            if (element.LocalName == "sheet")
            {
                var (name, state) = (element["name"] ?? "", element["state"]);
                while (element.MoveToNextAttribute() && element.LocalName != "id") { }
                listed.Add((name, element.Value, state is "hidden" or "veryHidden"));
            }
        }

        IEnumerable<XmlReader> Part(string type) =>
            links.Find(link => link.Type.EndsWith(type, StringComparison.Ordinal)).Path is { } path && archive.Has(path)
                ? Xml.Elements(archive.Open(path))
                : [];

        // Only the sheets can be read a piece at a time.
        var sheetPaths = links.Where(link => link.Type.EndsWith("/worksheet", StringComparison.Ordinal)).Select(link => link.Path);
        FileLimits.CheckUnpacked(
            archive.Names.Except(sheetPaths, StringComparer.OrdinalIgnoreCase).Sum(archive.Length),
            FileLimits.UnpackedBytes
        );
        strings.AddRange(Part("/sharedStrings").Where(element => element.LocalName == "si").Select(ReadText));
        ReadStyles(Part("/styles"));

        var paths = links.DistinctBy(link => link.Id).ToDictionary(link => link.Id, link => link.Path);
        long cells = 0;
        return listed.ConvertAll(sheet =>
        {
            var builder = new SheetBuilder();
            if (only is not null && Spelling.Find(only, [sheet.Name]) is null)
            {
                return builder.Build(sheet.Name, sheet.IsHidden);
            }

            string path = paths.GetValueOrDefault(sheet.Id, "");
            bool isCut = reopen is not null && archive.Length(path) > LongSheet;
            foreach (var row in ReadRows(archive, path, builder, _ => true).Take(isCut ? Frame.StartRows : int.MaxValue))
            {
                builder.Add(row.Line, [.. row.Cells], row.IsHidden);
            }

            FileLimits.CheckSize(0, 0, cells += builder.Cells);
            return builder.Build(sheet.Name, sheet.IsHidden) with
            {
                FillAll = isCut ? (table, headerLine) => reopen!(again => Fill(again, path, table, headerLine)) : null,
            };
        });
    }

    private void Fill(Archive workbook, string path, CodedTable table, int headerLine)
    {
        bool IsWanted(int column) => column < table.Columns.Length && !table.Columns[column].IsDropped;
        foreach (var row in ReadRows(workbook, path, new(), IsWanted).Where(row => row.Line > headerLine))
        {
            table.Add(row);
        }
    }

    private void ReadStyles(IEnumerable<XmlReader> elements)
    {
        var custom = new Dictionary<int, (string, bool)>();
        string list = "";
        foreach (var element in elements)
        {
            list = element.Depth == 1 ? element.LocalName : list;
            int id = Whole(element["numFmtId"]);
            if ((list, element.LocalName) is ("numFmts", "numFmt"))
            {
                string format = Literal().Replace(element["formatCode"] is { Length: < 300 } code ? code : "", "");
                custom[id] = (format, format.Any("dmyhsDMYHS".Contains));
            }
            else if ((list, element.LocalName) is ("cellXfs", "xf"))
            {
                styles.Add(
                    custom.GetValueOrDefault(
                        id,
                        (id is 9 or 10 ? "%" : "", id is (>= 14 and <= 22) or (>= 27 and <= 36) or (>= 45 and <= 47) or (>= 50 and <= 58))
                    )
                );
            }
        }
    }

    // The rows that have anything in the wanted columns. The builder learns of merged cells and hidden columns.
    private IEnumerable<Row> ReadRows(Archive workbook, string path, SheetBuilder sheet, Predicate<int> isWanted)
    {
        var cells = new List<Cell>();
        var (line, column, hiddenUpTo, isHidden) = (0, -1, 0, false);
        foreach (var element in Xml.Elements(workbook.Open(path)))
        {
            switch (element.LocalName)
            {
                case "row":
                    if (cells is not [])
                    {
                        yield return new(line, [.. cells]) { IsHidden = isHidden };
                    }

                    cells.Clear();
                    (line, column, isHidden) = (Math.Max(line + 1, Whole(element["r"])), -1, IsSet(element["hidden"]));
                    break;
                case "c":
                    column = Math.Max(column + 1, element["r"] is { } reference ? Place(reference).Column : 0);
                    if (isWanted(column) && ReadCell(element) is { IsEmpty: false } cell)
                    {
                        FileLimits.CheckSize(0, column, 0);
                        cells.AddRange(Enumerable.Repeat(Cell.Empty, column - cells.Count).Append(cell));
                    }

                    break;
                case "col" when IsSet(element["hidden"]):
                    int first = Math.Max(hiddenUpTo, Whole(element["min"]) - 1);
                    hiddenUpTo = Math.Max(hiddenUpTo, Math.Min(Whole(element["max"]), FileLimits.Columns));
                    sheet.HiddenColumns.UnionWith(Enumerable.Range(first, Math.Max(0, hiddenUpTo - first)));
                    break;
                case "mergeCell" when element["ref"]?.Split(':') is [var from, var to]:
                    sheet.Merge(Place(from).Line, Place(to).Line, Place(from).Column);
                    break;
            }
        }

        if (cells is not [])
        {
            yield return new(line, [.. cells]) { IsHidden = isHidden };
        }
    }

    private Cell ReadCell(XmlReader element)
    {
        var (type, style) = (element["t"], styles.ElementAtOrDefault(Whole(element["s"])));
        string? formula = null,
            value = null;
        Cell? inline = null;
        for (int depth = element.IsEmptyElement ? -1 : element.Depth; depth >= 0 && element.Read() && element.Depth > depth;)
        {
            switch (element.NodeType == XmlNodeType.Element ? element.LocalName : "")
            {
                case "f":
                    formula = "=" + Xml.Text(element);
                    break;
                case "v":
                    value = Xml.Text(element);
                    break;
                case "is":
                    inline = ReadText(element);
                    break;
            }
        }

        // Programs that write formulas without working them out store nothing, or 0, and ask Excel to calculate on opening.
        if (
            formula is not null
            && inline is null
            && ((value is null or "" && (type != "str" || awaitsCalculation)) || (value == "0" && awaitsCalculation))
        )
        {
            return Cell.Of(formula) with
            {
                Fault =
                    "is a formula whose result the workbook has not stored. Open the workbook in Excel and save it again, or type the number.",
            };
        }

        return (type, value) switch
        {
            _ when inline is { } text => text,
            (_, null or "") => Cell.Empty,
            ("s", _) => Whole(value) < strings.Count
                ? strings[Whole(value)]
                : throw new InvalidDataException("A shared string is missing."),
            ("e", not "#N/A") => Cell.Error(Cell.Of(value).Text),
            ("b", _) => new(value == "1" ? "True" : "False"),
            (null or "n", _)
                when double.TryParse(value, NumberStyles.Float, CultureInfo.InvariantCulture, out double number)
                    && double.IsFinite(number) => style.IsDate && number is >= 0 and < 2e6
                ? Cell.Of(DateTime.FromOADate(number + (from1904 ? 1462 : 0)))
                : Cell.Of(number, style.Format ?? ""),
            _ => Cell.Of(XmlConvert.DecodeName(value)),
        };
    }
}
