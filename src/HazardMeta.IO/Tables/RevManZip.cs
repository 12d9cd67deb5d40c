using HazardMeta.Data;

namespace HazardMeta.IO.Tables;

/// <summary>RevMan Web's data package, alone or within the zip of a whole review.</summary>
internal static class RevManZip
{
    /// <summary>Its table of data rows, each with its analysis's effect measure if the package gives that.</summary>
    /// <param name="archive">The zip.</param>
    /// <param name="asText">Reads a text file.</param>
    /// <exception cref="InputException">The zip is no such package.</exception>
    public static Source Read(Archive archive, Func<byte[], Source> asText)
    {
        if (Ending(archive, "data-rows.csv") is not [] || Ending(archive, "data.zip") is not [var package])
        {
            return ReadPackage(archive, asText);
        }

        using var inner = new Archive(new MemoryStream(Bytes(archive, package)));
        return ReadPackage(inner, asText);
    }

    private static Source ReadPackage(Archive archive, Func<byte[], Source> asText)
    {
        var found = Ending(archive, "data-rows.csv");
        if (found is not [var only])
        {
            throw new InputException(
                found.Count > 1
                    ? $"The zip holds several RevMan Web exports: {Spelling.List(found)}. Unpack it, and give one of them."
                    : $"The zip is neither a workbook nor RevMan Web's data package, which has a file named *-data-rows.csv. It holds {Spelling.List(archive.Names)}. Unpack it, and give the table of trials."
            );
        }

        var text = asText(Bytes(archive, only));
        return text with
        {
            Sheets = Ending(archive, "estimates-and-settings.csv") is [var settings]
                ? [WithMeasures(text.Sheets[0], asText(Bytes(archive, settings)).Sheets[0])]
                : text.Sheets,
            Format = $"'{only}' in a zip, {text.Format}",
        };
    }

    private static Sheet WithMeasures(Sheet data, Sheet settings)
    {
        static int? Column(Sheet sheet, string header) =>
            sheet.Rows is [var first, ..] && Array.FindIndex(first.Cells, cell => cell.Text == header) is >= 0 and var column
                ? column
                : null;
        static Func<Row, string> Analysis(Sheet sheet)
        {
            var (group, number) = (Column(sheet, "Analysis group"), Column(sheet, "Analysis number"));
            return row => $"{row[group].Text}.{row[number].Text}";
        }

        if (Column(settings, "Effect measure") is not { } measure || Column(data, "Analysis number") is null)
        {
            return data;
        }

        // The two headers match each other as well, which heads the new columns.
        int[] wanted =
        [
            measure,
            .. settings
                .Rows[0]
                .Cells.Index()
                .Where(cell => cell.Item.Text.StartsWith("Swap", StringComparison.OrdinalIgnoreCase))
                .Select(cell => cell.Index)
                .Take(1),
        ];
        var analyses = settings.Rows.ToLookup(Analysis(settings));
        var analysis = Analysis(data);
        return data with
        {
            Rows = data.Rows.ConvertAll(row =>
                row.Extended(
                    data.Rows[0].Cells.Length,
                    wanted.Select(column => analyses[analysis(row)].FirstOrDefault()?[column] ?? Cell.Empty)
                )
            ),
        };
    }

    private static List<string> Ending(Archive archive, string end) =>
        [.. archive.Names.Where(name => name.EndsWith(end, StringComparison.OrdinalIgnoreCase))];

    private static byte[] Bytes(Archive archive, string name)
    {
        using var entry = archive.Open(name);
        return FileLimits.ReadAll(entry, name);
    }
}
