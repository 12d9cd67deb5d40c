using HazardMeta.Analysis;
using HazardMeta.Data;
using HazardMeta.IO;
using HazardMeta.IO.Patients;
using HazardMeta.IO.Reading;
using HazardMeta.IO.Registry;
using HazardMeta.IO.Tables;
using HazardMeta.Page.Exchange;

namespace HazardMeta.Page.Data;

/// <summary>A file with its corrections, as it was read. A corrected table is written as a file and read from that, so that the command line reads it alike.</summary>
internal sealed class Document
{
    private readonly Lazy<Refitter> refitter;

    public Document(byte[] bytes, string name, Correction[] corrections, ReadOptions options)
    {
        refitter = new(() => new(Require().ToTrialSet()));
        Original = Analysed = ("data/" + SafeName(name), bytes);
        IsRegistry = Download.Of(Original.Path, () => new MemoryStream(bytes)) is not null;
        try
        {
            Table = IsRegistry ? null : Correct(corrections, options);
            Table ??= TrialTable.FromStream(new MemoryStream(Analysed.Bytes), Analysed.Path, options);
        }
        catch (InputException exception)
        {
            Failure = exception.Problems;
        }
    }

    /// <summary>The file as it came, under its path in a downloaded folder.</summary>
    public (string Path, byte[] Bytes) Original { get; }

    /// <summary>The file that was read: the original, unless a cell was corrected.</summary>
    public (string Path, byte[] Bytes) Analysed { get; private set; }

    public bool IsRegistry { get; }

    public string[] SheetNames { get; private set; } = [];

    /// <summary>The table's sheet with its corrections; null if none was found.</summary>
    public Sheet? Sheet { get; private set; }

    /// <summary>What each corrected cell held before.</summary>
    public Dictionary<Place, string> Replaced { get; } = [];

    /// <summary>Where quotation marks have run cells together, a rewritten file would hide that; and a correction finds its row by its line.</summary>
    public bool CanCorrect =>
        Sheet?.Rows is { } rows
        && rows.TrueForAll(row => row.Damage is null)
        && rows.Zip(rows.Skip(1)).All(pair => pair.First.Line < pair.Second.Line);

    /// <summary>Null if the file is no table at all, for the reasons in <see cref="Failure"/>.</summary>
    public TrialTable? Table { get; }

    public IReadOnlyList<string> Failure { get; } = [];

    /// <exception cref="InputException">The table does not give one comparison.</exception>
    public Refitter Refitter => refitter.Value;

    /// <exception cref="InputException">The file is no table.</exception>
    public TrialTable Require() => Table ?? throw new InputException(Failure);

    private static string SafeName(string name) =>
        string.Concat(
                name[(name.LastIndexOfAny(['/', '\\']) + 1)..]
                    .Select(letter => char.IsControl(letter) || "<>:\"|?*".Contains(letter) ? '_' : letter)
                    .TakeLast(100)
            )
            .Trim('.', ' ')
            is [_, ..] safe
            ? safe
            : "trials.csv";

    // Gives the table if there is nothing to correct, and else leaves the corrected file to be read.
    private TrialTable? Correct(Correction[] corrections, ReadOptions options)
    {
        var source = TableChoice.Open(Original.Bytes, Original.Path, options);
        if (PatientFile.In(source, Original.Path, () => "", options) is not [])
        {
            throw new InputException(
                "The rows of this file are patients, which the page does not take. Analyse it in a terminal or in R, or open the table of counts that `hazmeta import` writes from it."
            );
        }

        SheetNames = [.. source.Sheets.Select(sheet => sheet.Name).OfType<string>()];
        var table = SheetTables.Read(source, Original.Path, Sha256.Of(Original.Bytes), options);
        Sheet = table.Parsed!.Sheet;
        var changes = (CanCorrect ? corrections : []).Where(change => change.Sheet == Sheet.Name).ToLookup(change => change.Line);
        if (changes.Count == 0)
        {
            return table;
        }

        var (rows, width) = (new List<Row>(), Sheet.Rows.Max(row => row.Cells.Length));
        foreach (var row in Sheet.Rows)
        {
            var cells = row
                .Cells.Select(
                    (cell, column) =>
                        cell.ContinuesMerge && rows.Count > 0 && Replaced.Keys.Any(place => place.Column == column)
                            ? rows[^1][column] with
                            {
                                ContinuesMerge = true,
                            }
                            : cell
                )
                .ToList();
            foreach (var change in changes[row.Line].Where(change => change.Column >= 0 && change.Column < width))
            {
                cells.AddRange(Enumerable.Repeat(Cell.Empty, Math.Max(0, change.Column + 1 - cells.Count)));
                var cell = Cell.Of(change.Text);
                cells[change.Column] = int.TryParse(cell.Text, NumberStyles.None, CultureInfo.InvariantCulture, out int count)
                    ? cell with
                    {
                        Number = count,
                    }
                    : cell;
                Replaced[new(row.Line, change.Column)] = row[change.Column].Text;
            }

            rows.Add(row with { Cells = [.. cells] });
        }

        Sheet = Sheet with { Rows = rows };
        var (bytes, extension) = SheetWriter.Write(Sheet);
        Analysed = ($"data/{Path.GetFileNameWithoutExtension(Original.Path)}-corrected{extension}", bytes);
        return null;
    }
}
