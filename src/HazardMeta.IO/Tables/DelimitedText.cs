using nietras.SeparatedValues;

namespace HazardMeta.IO.Tables;

/// <summary>Splits text into rows and cells.</summary>
internal static class DelimitedText
{
    /// <summary>The least score of a table that has every column that it needs.</summary>
    public const int Complete = 100;

    /// <summary>Splits at the delimiter under which the start of the text scores best as a table.</summary>
    public static Sheet Read(string text, Func<Sheet, int> score)
    {
        // Comments above a table have punctuation of their own.
        var start = text.AsSpan(0, Math.Min(text.Length, 1 << 20));
        while (start is ['#', ..] && start.IndexOf('\n') is > 0 and var end)
        {
            start = start[(end + 1)..];
        }

        var candidates = new List<char>();
        foreach (char delimiter in ",;\t|")
        {
            if (start.Contains(delimiter))
            {
                candidates.Add(delimiter);
            }
        }

        char best =
            candidates.Count < 2
                ? candidates.FirstOrDefault(',')
                : candidates.MaxBy(delimiter =>
                {
                    var head = Split(text, delimiter, Sheet.HeaderRows);
                    return (score(head), head.Rows.Sum(row => row.Cells.Length));
                });

        // Spaces also stand within names, so they are the delimiter only if they make a better table than any other, and part more than a title.
        var split = Split(text, best, Sheet.HeaderRows);
        if (
            best == '\t'
            && IsOutOfLine(split)
            && text.Replace('\t', ' ') is var blank
            && SpacedText.Read(blank, int.MaxValue) is var aligned
            && aligned.Rows.TrueForAll(row => row.Cells.Length == aligned.Rows[0].Cells.Length)
            && score(aligned) >= Complete
        )
        {
            return aligned;
        }

        int usual = score(split);
        return
            usual < Complete
            && start.ContainsAny(' ', '\u00A0')
            && SpacedText.Read(text, Sheet.HeaderRows) is var spaced
            && (candidates.Count == 0 || 2 * spaced.Rows.Count(row => row.Cells.Length > 2) >= spaced.Rows.Count)
            && score(spaced) > (candidates.Count == 0 ? -1 : Math.Max(usual, Complete - 1))
            ? SpacedText.Read(text, int.MaxValue)
            : Split(text, best, int.MaxValue);
    }

    /// <summary>Takes the rows below a line into a table, without holding the text.</summary>
    public static void Fill(CodedTable table, TextReader text, char delimiter, int headerLine)
    {
        int line = 1;
        try
        {
            using var reader = Sep.New(delimiter)
                .Reader(options => options with { HasHeader = false, DisableColCountCheck = true })
                .From(text);
            for (; reader.MoveNext(); line += 1 + Math.Max(reader.Current.Span.Count('\n'), reader.Current.Span.Count('\r')))
            {
                var row = reader.Current;
                if (line <= headerLine || !row.Span.ContainsAnyExcept(delimiter, ' ', '\x1A'))
                {
                    continue;
                }

                bool damaged = row.ColCount != table.Columns.Length;
                if (!damaged)
                {
                    table.StartRow(line);
                    for (int i = 0; i < table.Columns.Length; i++)
                    {
                        if (!table.Columns[i].TryAdd(row[i].Span))
                        {
                            table.Columns[i].AddNew(row[i].Span, Unquote(row[i].Span, delimiter, ref damaged));
                        }
                    }
                }

                if (damaged)
                {
                    table.Damaged.Add(line);
                }
            }
        }
        catch (Exception exception) when (exception is NotSupportedException or InvalidDataException)
        {
            table.Damaged.Add(line);
        }
    }

    // Tabs that only line the columns up leave numbers under no header, or two in one cell.
    private static bool IsOutOfLine(Sheet sheet) =>
        sheet.Rows is [var header, ..]
        && sheet
            .Rows.Skip(1)
            .Any(row =>
                row.Cells.Index()
                    .Any(cell =>
                        cell.Index > 0
                        && cell.Item.StartsAsNumber
                        && (
                            header[cell.Index].IsEmpty
                            || (
                                cell.Item.Text.Split(' ') is [_, [_, _, _, _, ..] or { Length: < 3 }] parts
                                && Array.TrueForAll(parts, part => part.All(char.IsAsciiDigit))
                            )
                        )
                    )
            );

    private static Sheet Split(string text, char delimiter, int mostRows)
    {
        var rows = new List<Row>();
        int line = 1;
        try
        {
            using var reader = Sep.New(delimiter)
                .Reader(options => options with { HasHeader = false, DisableColCountCheck = true })
                .FromText(text);
            for (long cellCount = 0; rows.Count < mostRows && reader.MoveNext();)
            {
                var row = reader.Current;
                FileLimits.CheckSize(rows.Count, mostRows == int.MaxValue ? row.ColCount : 0, cellCount += row.ColCount);
                var cells = new Cell[row.ColCount];
                bool damaged = false;
                for (int i = 0; i < cells.Length; i++)
                {
                    cells[i] = Unquote(row[i].Span, delimiter, ref damaged);
                }

                if (!Array.TrueForAll(cells, cell => cell.IsEmpty))
                {
                    rows.Add(
                        new Row(line, cells)
                        {
                            Damage = damaged
                                ? "a quotation mark (\") is never closed, so it swallows what follows. Remove it, or put the cell in quotes and double the mark."
                                : null,
                        }
                    );
                }

                line += 1 + Math.Max(row.Span.Count('\n'), row.Span.Count('\r'));
            }
        }
        catch (Exception exception) when (exception is NotSupportedException or InvalidDataException)
        {
            rows.Add(
                new Row(line, [new Cell("…")])
                {
                    Damage =
                        "the line is too long to be a table's row, or a quotation mark (\") in it is never closed. Save the file again as CSV.",
                }
            );
        }

        return new Sheet(null, rows, delimiter);
    }

    private static Cell Unquote(ReadOnlySpan<char> raw, char delimiter, ref bool damaged)
    {
        // ="006" is how spreadsheets are told to keep leading zeros.
        var text = raw.Trim();
        text = text is ['=', '"', .., '"'] ? text[1..] : text;
        if (text is ['"', .. var inner, '"'])
        {
            string quoted = inner.ToString();
            damaged |=
                quoted.Replace("\"\"", "", StringComparison.Ordinal).Contains('"') && quoted.AsSpan().ContainsAny(delimiter, '\n', '\r');

            // An apostrophe keeps a spreadsheet from running such a text, and is no part of it.
            return Cell.Of(
                (quoted is ['\'', '=' or '+' or '-' or '@', ..] ? quoted[1..] : quoted).Replace("\"\"", "\"", StringComparison.Ordinal)
            );
        }

        damaged |= text.ContainsAny(delimiter, '\n', '\r');
        return Cell.Of(text);
    }
}
