namespace HazardMeta.IO.Tables;

/// <summary>Splits text whose columns are set apart by spaces, as R's <c>write.table</c> and printed tables are.</summary>
internal static class SpacedText
{
    /// <summary>Splits at every run of spaces; or only at runs of two or more, if that gives more of the first rows one length.</summary>
    public static Sheet Read(string text, int mostRows)
    {
        int Agreement(int gap) =>
            Split(text, gap, Sheet.HeaderRows)
                .Where(row => row.Cells.Length > 2)
                .CountBy(row => row.Cells.Length)
                .Select(pair => pair.Value)
                .DefaultIfEmpty()
                .Max();
        return new Sheet(null, Split(text, Agreement(2) > Agreement(1) ? 2 : 1, mostRows), ' ');
    }

    private static List<Row> Split(string text, int gap, int mostRows)
    {
        var rows = new List<Row>();
        var (number, count) = (0, 0L);
        using var lines = new StringReader(text.Replace('\u00A0', ' '));
        while (rows.Count < mostRows && lines.ReadLine() is { } line)
        {
            var cells = new List<Cell>();
            bool isOpen = false;
            for (var rest = line.AsSpan().TrimStart(); rest.Length > 0 && cells.Count <= FileLimits.Columns; rest = rest.TrimStart())
            {
                // Within quotes, a mark is doubled or has a backslash before it.
                bool quoted = rest[0] == '"';
                int end = quoted ? 1 : rest.IndexOf("  ".AsSpan(0, gap));
                while (quoted && end < rest.Length && (rest[end] != '"' || rest[end..] is [_, '"', ..]))
                {
                    end += rest[end..] is ['"' or '\\', '"', ..] ? 2 : 1;
                }

                isOpen |= quoted && end >= rest.Length;
                end = end < 0 ? rest.Length : end;
                cells.Add(
                    Cell.Of(
                        quoted
                            ? rest[1..end]
                                .ToString()
                                .Replace("\"\"", "\"", StringComparison.Ordinal)
                                .Replace("\\\"", "\"", StringComparison.Ordinal)
                            : rest[..end]
                    )
                );
                rest = rest[Math.Min(end + 1, rest.Length)..];
            }

            number++;
            FileLimits.CheckSize(rows.Count, mostRows == int.MaxValue ? cells.Count : 0, count += cells.Count);
            if (cells.Exists(cell => !cell.IsEmpty))
            {
                rows.Add(
                    new Row(number, [.. cells])
                    {
                        Damage = isOpen ? "a quotation mark (\") is never closed. Remove it, or close it." : null,
                    }
                );
            }
        }

        return rows;
    }
}
