using System.Xml;
using HazardMeta.Data;

namespace HazardMeta.IO.Tables;

/// <summary>Reads a RevMan 5 review as the table that RevMan's own export of its data and analyses would be.</summary>
internal static class Rm5
{
    private static readonly string[] Headers =
    [
        "Comparison Number",
        "Outcome Number",
        "Subgroup Number",
        "Name",
        "Data Type",
        "Events 1",
        "Total 1",
        "Events 2",
        "Total 2",
        "SE",
        "Var",
        "CI Start",
        "CI End",
        "Effect Measure",
        "Group Label 1",
        "Group Label 2",
        "Swap Events",
    ];
    private static readonly string[] Figures = ["EVENTS_1", "TOTAL_1", "EVENTS_2", "TOTAL_2", "SE", "VAR", "CI_START", "CI_END"];
    private const int Name = 3,
        FirstFigure = 5,
        Measure = 13,
        FirstLabel = 14,
        Swap = 16;

    /// <exception cref="InputException">The file is not a whole review.</exception>
    public static Sheet Read(byte[] bytes)
    {
        try
        {
            return ReadRows(bytes);
        }
        catch (XmlException exception)
        {
            throw new InputException(
                Invariant(
                    $"Line {Math.Max(1, exception.LineNumber)}: the RevMan file is damaged or cut short, or has a DOCTYPE, which RevMan never writes. Save it again from RevMan, or export its data and analyses as CSV."
                )
            );
        }
    }

    private static Sheet ReadRows(byte[] bytes)
    {
        List<Row> rows = [new(1, Array.ConvertAll(Headers, header => new Cell(header)))];
        var studies = new Dictionary<string, Cell>();
        var references = new List<Row>();
        var (comparison, outcome, subgroup) = ("", "", "0");

        // The latest outcome or subgroup, with its depth: a NAME or a label just below it is its own.
        (Cell[]? Cells, int Depth) open = default;
        foreach (var element in Xml.Elements(new MemoryStream(bytes)))
        {
            Row Add(string name, string type)
            {
                rows.Add(
                    new Row(
                        ((IXmlLineInfo)element).LineNumber,
                        [
                            .. new[] { comparison, outcome, subgroup, name, type }.Select(text => Cell.Of(text)),
                            .. Enumerable.Repeat(Cell.Empty, Headers.Length - FirstFigure),
                        ]
                    )
                );
                FileLimits.CheckSize(rows.Count, 0, 0);
                return rows[^1];
            }

            string tag = element.LocalName;
            open = element.Depth <= open.Depth ? default : open;
            if (tag == "STUDY" && element["ID"] is { } id)
            {
                studies[id] = Cell.Of(element["NAME"] ?? id);
            }
            else if (tag == "COMPARISON")
            {
                comparison = element["NO"] ?? "";
            }
            else if (tag.EndsWith("_OUTCOME", StringComparison.Ordinal) && element["NO"] is { } number)
            {
                (outcome, subgroup) = (number, "0");
                open = (Add("", tag == "DICH_OUTCOME" ? "DIC" : tag).Cells, element.Depth);
                open.Cells[Measure] = Cell.Of(element["EFFECT_MEASURE"]);
                open.Cells[Swap] = Cell.Of(element["SWAP_EVENTS"]);
            }
            else if (tag is "DICH_SUBGROUP" or "IV_SUBGROUP" or "IPD_SUBGROUP")
            {
                subgroup = element["NO"] ?? "1";
                open = (Add("", "").Cells, element.Depth);
            }
            else if (tag is "DICH_DATA" or "IV_DATA" or "IPD_DATA")
            {
                references.Add(Add(element["STUDY_ID"] ?? "", ""));
                Array.ConvertAll(Figures, attribute => Cell.Of(element[attribute])).CopyTo(rows[^1].Cells, FirstFigure);
            }
            else if (open.Cells is { } cells && element.Depth == open.Depth + 1 && ColumnOf(tag) is { } column)
            {
                cells[column] = Cell.Of(Xml.Text(element));
            }
        }

        references.ForEach(row => row.Cells[Name] = studies.GetValueOrDefault(row.Cells[Name].Text, row.Cells[Name]));
        return new Sheet(null, rows);
    }

    private static int? ColumnOf(string tag) =>
        tag switch
        {
            "NAME" => Name,
            "EFFECT_MEASURE" => Measure,
            "GROUP_LABEL_1" => FirstLabel,
            "GROUP_LABEL_2" => FirstLabel + 1,
            _ => null,
        };
}
