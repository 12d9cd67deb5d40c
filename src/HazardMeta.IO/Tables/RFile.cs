using HazardMeta.Data;

namespace HazardMeta.IO.Tables;

/// <summary>The data frames of an <c>.rds</c> or <c>.rda</c> file.</summary>
internal static class RFile
{
    private static readonly Cell Nested = new("(nested)")
    {
        Fault = "is in a column that holds lists or a matrix. In R, give each figure a plain column.",
    };

    public static bool Is(ReadOnlySpan<byte> bytes) => IsWorkspace(bytes) || bytes.StartsWith("X\n\0\0\0"u8);

    /// <exception cref="InvalidDataException">It is damaged.</exception>
    /// <exception cref="InputException">It holds no data frame, or is too large.</exception>
    public static Source Read(ReadOnlyMemory<byte> bytes, ReadOptions options)
    {
        bool isWorkspace = IsWorkspace(bytes.Span);
        var top = new RStream(new(bytes[(isWorkspace ? 5 : 0)..]), options.Encoding).Read();
        var objects = (
            isWorkspace
                ? top.Items.Select((item, i) => (Name: top.Texts.ElementAtOrDefault(i) ?? "", Item: item))
                : [(Name: "data", Item: top)]
        ).ToLookup(each => each.Item is { Kind: "list" } && each.Item.Is("data.frame"));
        string others = string.Join(
            ", ",
            objects[false]
                .Take(12)
                .Select(each =>
                    $"'{each.Name}' ({each.Item["class"].Texts.FirstOrDefault() ?? (each.Item["dim"].Length > 1 ? "matrix" : each.Item.Kind)})"
                )
        );
        FileLimits.CheckSize(0, 0, (long)Math.Min(1e18, objects[true].Sum(each => (each.Item.Items.Length + 1.0) * Rows(each.Item))));
        return objects[true].Any()
            ? new(
                [.. objects[true].Select(each => Sheet(each.Name, each.Item))],
                "an R data file",
                others == "" ? [] : [$"Only data frames are read, and not {others}."]
            )
            : throw new InputException(
                $"The R file holds no data frame{(others == "" ? "" : ", but " + others)}. In R, save the table itself, as with saveRDS(as.data.frame(x), \"trials.rds\")."
            );
    }

    private static bool IsWorkspace(ReadOnlySpan<byte> bytes) => bytes.StartsWith("RDX2\n"u8) || bytes.StartsWith("RDX3\n"u8);

    // R stores the plain row names 1 to n as NA and ±n.
    private static int Rows(RObject frame) =>
        frame["row.names"].Numbers is [double.NaN, var count] ? (int)Math.Min(Math.Abs(count), int.MaxValue) : frame["row.names"].Length;

    // Row names that are text come first and have no header, as in R's own CSV files.
    private static Sheet Sheet(string name, RObject frame)
    {
        var rowNames = frame["row.names"];
        int rows = Rows(frame);
        (string Name, RObject Values)[] columns =
        [
            .. rowNames.Texts is [] ? [] : new[] { ("", rowNames) },
            .. frame.Items.Select((column, i) => (frame["names"].Texts.ElementAtOrDefault(i) ?? "", column)),
        ];
        var readers = Array.ConvertAll(columns, column => Cells(column.Values, rows));
        return Frame.ToSheet(name, Array.ConvertAll(columns, column => column.Name), rows, (row, column) => readers[column](row));
    }

    private static Func<int, Cell> Cells(RObject column, int rows)
    {
        var (numbers, levels, labels) = (column.Numbers, column["levels"].Texts, column["labels"]);
        var labelled = labels.Numbers.Zip(labels["names"].Texts).DistinctBy(label => label.First).ToDictionary();
        return column.Kind == "character" && column.Texts.Length == rows ? row => Cell.Of(column.Texts[row])
            : numbers.Length != rows ? _ => Nested
            : column.Is("factor")
                ? row =>
                    double.IsNaN(numbers[row])
                        ? Cell.Empty
                        : Cell.Of(
                            numbers[row] >= 1 && numbers[row] <= levels.Length
                                ? levels[(int)numbers[row] - 1]
                                : throw new InvalidDataException()
                        )
            : column.Is("Date") ? row => Frame.Date(numbers[row], 1970)
            : column.Is("POSIXct") ? row => Frame.Date(numbers[row] / 86_400, 1970)
            : column.Is("integer64")
                ? row =>
                    BitConverter.DoubleToInt64Bits(numbers[row]) is var whole && whole == long.MinValue ? Cell.Empty : Frame.Number(whole)
            : column.Kind == "logical" ? row => double.IsNaN(numbers[row]) ? Cell.Empty : new(numbers[row] == 0 ? "FALSE" : "TRUE")
            : row => labelled.TryGetValue(numbers[row], out string? label) ? Cell.Of(label) : Frame.Number(numbers[row]);
    }
}
