using HazardMeta.Data;

namespace HazardMeta.IO.Tables;

/// <summary>
/// The data frames of an <c>.rds</c> or <c>.rda</c> file. R writes the names of columns after their values, so a first pass keeps only
/// the start of each vector, and a second keeps the wanted columns whole.
/// </summary>
internal static class RFile
{
    public static bool Is(ReadOnlySpan<byte> start) =>
        start.StartsWith("RDX2\n"u8) || start.StartsWith("RDX3\n"u8) || start.StartsWith("X\n\0\0\0"u8);

    /// <param name="open">Opens the unpacked file.</param>
    /// <param name="encoding">The encoding that the user named.</param>
    /// <param name="notes">Receives a note on the objects that are no data frames.</param>
    /// <exception cref="InvalidDataException">It is damaged.</exception>
    /// <exception cref="InputException">It holds no data frame, or is too large.</exception>
    public static List<Frame> Read(Func<Stream> open, string? encoding, List<string> notes)
    {
        (string Name, RObject Item)[] Objects(HashSet<int> whole)
        {
            using var bytes = new ByteReader(open());
            bool isWorkspace = bytes.Has("RDX"u8);
            bytes.Take(isWorkspace ? 5 : 0);
            var top = new RStream(bytes, encoding, whole).Read();
            return isWorkspace ? [.. top.Items.Select((item, i) => (top.Texts.ElementAtOrDefault(i) ?? "", item))] : [("data", top)];
        }

        List<Frame> frames = [];
        List<string> others = [];
        foreach (var (place, (name, item)) in Objects([]).Index())
        {
            if (item.Kind == "list" && item.Is("data.frame"))
            {
                frames.Add(ToFrame(name, item, whole => Objects(whole)[place].Item));
            }
            else
            {
                others.Add($"'{name}' ({item["class"].Texts.FirstOrDefault() ?? (item["dim"].Length > 1 ? "matrix" : item.Kind)})");
            }
        }

        string listed = string.Join(", ", others.Take(12));
        if (frames is [])
        {
            throw new InputException(
                $"The R file holds no data frame{(others is [] ? "" : ", but " + listed)}. In R, save the table itself, as with saveRDS(as.data.frame(x), \"trials.rds\")."
            );
        }

        if (others is not [])
        {
            notes.Add($"Only data frames are read, and not {listed}.");
        }

        return frames;
    }

    private static Frame ToFrame(string name, RObject frame, Func<HashSet<int>, RObject> readAgain)
    {
        FileLimits.CheckSize(0, (int)frame.Length, 0);

        // R stores the plain row names 1 to n as NA and ±n.
        var rowNames = frame["row.names"];
        long rows = rowNames.Numbers is [double.NaN, var stated] ? (long)Math.Min(Math.Abs(stated), 1e15) : rowNames.Length;

        // Row names that are text come first and have no header, as in R's own CSV files.
        bool hasRowNames = rowNames.Texts is not [];
        RObject[] Vectors(RObject of) => hasRowNames ? [of["row.names"], .. of.Items] : of.Items;
        string[] names = [.. frame.Items.Select((_, i) => frame["names"].Texts.ElementAtOrDefault(i) ?? "")];

        void Fill(CodedColumn[] columns, int count)
        {
            var wanted = Vectors(frame).Where((vector, i) => !columns[i].IsDropped && vector.Length == rows);
            HashSet<int> cut = [.. wanted.SelectMany(vector => RColumn.PartsLacking(vector, count, isWhole: count == rows))];
            foreach (var (vector, column) in Vectors(cut.Count == 0 ? frame : readAgain(cut)).Zip(columns))
            {
                RColumn.Fill(vector, rows, column, count);
            }
        }

        return new(name, hasRowNames ? ["", .. names] : names, rows, Fill);
    }
}
