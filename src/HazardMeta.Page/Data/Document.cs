using HazardMeta.Analysis;
using HazardMeta.Data;
using HazardMeta.IO;
using HazardMeta.IO.Patients;
using HazardMeta.IO.Reading;
using HazardMeta.IO.Registry;
using HazardMeta.IO.Tables;
using HazardMeta.Page.Exchange;

namespace HazardMeta.Page.Data;

/// <summary>A file, under its path in a downloaded folder.</summary>
internal sealed record HeldFile(string Path, byte[] Bytes);

/// <summary>The files of a request, as they were read. The first can be corrected: it is then written as a file and read from that, so that the command line reads it alike.</summary>
internal sealed class Document
{
    private readonly Lazy<Refitter> refitter;

    /// <param name="bytes">The first file.</param>
    /// <param name="name">Its name.</param>
    /// <param name="corrections">The changes to it.</param>
    /// <param name="options">How to read the files.</param>
    /// <param name="more">The other files, by their names.</param>
    /// <param name="correctedName">The name of the corrected file, whose ending may change; null to make one.</param>
    public Document(
        byte[] bytes,
        string name,
        Correction[] corrections,
        ReadOptions options,
        HeldFile[]? more = null,
        string? correctedName = null
    )
    {
        (refitter, Options) = (new(() => new(Require().ToTrialSet())), options);
        Original = Analysed = new(FileNames.PathOf(name), bytes);
        HasCorrections = corrections is not [];
        More = [.. (more ?? []).Select(file => file with { Path = FileNames.PathOf(file.Path) })];
        IsRegistry = Download.Of(Original.Path, () => new MemoryStream(bytes)) is not null;
        try
        {
            if (!IsRegistry)
            {
                Correct(corrections, correctedName ?? CorrectedName(name));
            }

            Table = More is []
                ? TrialTable.FromBytes(Analysed.Bytes, Analysed.Path, options)
                : JoinedTables.Read([.. Inputs.Select(file => file.Path)], options, path => Inputs.First(file => file.Path == path).Bytes);
        }
        catch (InputException exception)
        {
            Failure = exception.Faults;
        }
    }

    /// <summary>The first file as it came.</summary>
    public HeldFile Original { get; }

    /// <summary>What was read in its place: the original, unless it was corrected.</summary>
    public HeldFile Analysed { get; private set; }

    public HeldFile[] More { get; }

    /// <summary>The files that were read.</summary>
    public HeldFile[] Inputs => [Analysed, .. More];

    public ReadOptions Options { get; }

    /// <inheritdoc cref="Privacy.AggregateFiles"/>
    public HeldFile[] Aggregate => field ??= Privacy.AggregateFiles(this);

    /// <summary>What a download holds in place of each input, by the input's path: a table alone, or registry records. A file of patients has nothing.</summary>
    public Dictionary<string, HeldFile[]> Copies => field ??= Inputs.ToDictionary(file => file.Path, Copy);

    /// <summary>The table of grouped terms; null if there is none.</summary>
    public HeldFile? Groups => Options.HeldGroups is { } file ? new(file.Name, file.ReadAll()) : null;

    /// <summary>The trials that were chosen, and those that were left out.</summary>
    public (IReadOnlyList<string> Include, IReadOnlyList<string> Exclude) Subset => Options.Subset;

    public bool HasDoses => Options.Dose is not null;

    public bool IsRegistry { get; }

    public string[] SheetNames { get; private set; } = [];

    /// <summary>The first file's sheet with its corrections; null if none was found, or its rows are patients.</summary>
    public EditedSheet? Edited { get; private set; }

    /// <summary>The header of the first file, where its rows are patients under headers of the user's own.</summary>
    public (string? Sheet, PatientHeader Header)? PatientColumns { get; private set; }

    /// <summary>The cells whose drafts were lost with an earlier server. Left empty, they could change a result in silence.</summary>
    public Problem[] LostDrafts =>
        [
            .. (Edited?.Drafts ?? [])
                .Where(each => each.Draft.Text is null)
                .GroupBy(each => each.Place.Line, each => each.Place.Column)
                .Select(row =>
                    Problem.At(
                        row.Key,
                        "what was entered here was not kept, since the table had not yet been read without problems when HazardMeta stopped. "
                            + "Enter it again, or delete the row.",
                        [.. row]
                    )
                ),
        ];

    /// <summary>That sheet as it was read, with its header.</summary>
    public Table? Parsed => Part(Analysed)?.Parsed;

    public bool HasCorrections { get; }

    public Edit[] Changes => Edited?.Changes ?? [];

    /// <summary>Where quotation marks have run cells together, a rewritten file would hide that; and a correction finds its row by its line.</summary>
    public bool CanCorrect { get; private set; }

    /// <summary>Null if the files are no table at all, for the reasons in <see cref="Failure"/>.</summary>
    public TrialTable? Table { get; }

    public IReadOnlyList<Problem> Failure { get; } = [];

    /// <exception cref="InputException">The table does not give one comparison.</exception>
    public Refitter Refitter => refitter.Value;

    // Whether the original is text with nothing but its table, so that a download may hold it beside its correction.
    private bool IsPlainText { get; set; }

    public static string CorrectedName(string name) =>
        $"{Path.GetFileNameWithoutExtension(FileNames.PathOf(name))}-corrected{Path.GetExtension(name) switch { "" => ".csv", var ending => ending }}";

    /// <exception cref="InputException">The file is no table, or some of its cells were lost.</exception>
    public TrialTable Require() => LostDrafts is [_, ..] lost ? throw new InputException(lost) : Table ?? throw new InputException(Failure);

    /// <summary>What was read of one file; null if nothing.</summary>
    public TrialTable? Part(HeldFile file) => Table?.Parts.Prepend(Table).LastOrDefault(part => part.Name == file.Path);

    private HeldFile[] Copy(HeldFile file)
    {
        if (Part(file) is not { Parsed: { } table } part)
        {
            return Aggregate.Contains(file) ? [file] : [];
        }

        var copy = TableCopy.Of(table, Path.GetFileName(file.Path), file.Bytes, part.Checksum);
        if (copy.Note is not { } note)
        {
            return file == Analysed && file != Original && Aggregate.Contains(Original) && IsPlainText ? [file, Original] : [file];
        }

        // Other pins may have read other tables from the same file.
        string path = $"data/{Path.GetFileNameWithoutExtension(copy.Name)}-{Sha256.Of(copy.Bytes)[..6]}{Path.GetExtension(copy.Name)}";
        return [new(path, copy.Bytes), new(path + TableCopy.NoteEnding, note)];
    }

    private void Correct(Correction[] corrections, string correctedName)
    {
        var options = Options;
        var file = InputFile.Of(Original.Bytes, Original.Path);
        var source = TableChoice.Open(file, options, startOnly: true);
        SheetNames = [.. source.Sheets.Select(each => each.Name).OfType<string>()];
        if (PatientFile.SheetsIn(source, options with { IsOneOfSeveral = More is not [] }) is [var (own, header), ..])
        {
            PatientColumns = header.Kind == PatientRows.Times && !header.Header.LooksLikeData ? (own.Name, header) : null;
            return;
        }

        source = source.IsCut ? TableChoice.Open(file, options) : source;

        // Corrections can make a table of what is none yet, and can move its header.
        Table? found = null;
        try
        {
            found = TableChoice.In(source, corrections is [] ? options : options with { HeaderLine = null });
        }
        catch (InputException) when (source.Sheets is [{ Rows: not [] }]) { }

        var sheet = found?.Sheet ?? source.Sheets[0];
        IsPlainText = found is { FirstLine: 1 } && !source.IsWorkbook && Original.Bytes is not [0x50, 0x4B, ..];
        CanCorrect = sheet.Rows.TrueForAll(row => row.Damage is null) && sheet.Rows.Zip(sheet.Rows.Skip(1)).All(pair => pair.First.Line < pair.Second.Line);
        var ofSheet = Array.FindAll(corrections, change => CanCorrect && change.Sheet == sheet.Name);
        Edited = new(sheet, found?.HeaderLine ?? 0, ofSheet);
        if (ofSheet is not [])
        {
            var (bytes, extension) = SheetWriter.Write(Edited.Written);
            Analysed = new($"data/{Path.GetFileNameWithoutExtension(correctedName)}{extension}", bytes);
        }
    }
}
