using System.Security.Cryptography;
using HazardMeta.Data;
using HazardMeta.IO.Reading;
using HazardMeta.IO.Tables;
using HazardMeta.Screening;

namespace HazardMeta.IO;

/// <summary>A table of trials as it was read: the role of each column, what was ignored or assumed, and every problem. Immutable.</summary>
public sealed class TrialTable
{
    private TrialTable(byte[] bytes, string name, ReadOptions options)
    {
        (Name, Checksum) = (name, Convert.ToHexStringLower(SHA256.HashData(bytes)));
        var (table, format) = Workbook.IsWorkbook(bytes) ? FindSheet(bytes, options) : FindText(bytes, options);
        var map = table.Map;
        var reader = map.Problems.Count == 0 ? new TableReader(table, options) : null;
        Outcomes = reader
            ?.ReadOutcomes()
            .ConvertAll(outcome =>
                outcome with
                {
                    Data = outcome.Data is { } data
                        ? new(data.Trials, data.TimeUnit, data.HistoricalArms, data.Warnings) { InputSha256 = Checksum }
                        : null,
                }
            )
            ?? [];
        var damaged = table
            .Sheet.Rows.Where(row => row.Damage is not null && (reader is null || row.Line <= table.HeaderLine))
            .Select(row => Invariant($"Line {row.Line}: {row.Damage}"));
        Problems =
        [
            .. damaged,
            .. map.Problems.Select(problem =>
                problem.StartsWith("--", StringComparison.Ordinal) ? problem : Invariant($"Line {table.HeaderLine}: {problem}")
            ),
            .. reader?.Problems ?? [],
        ];
        Layout = $"{format}, {(table.Export is null ? map.IsWide ? "one row a trial" : "one row an arm" : $"a {table.Export} export")}";
        Notes = table.Notes;

        var own = reader?.OutcomeColumns ?? [];
        var roles = map.Roles.Concat(own is [var only] ? only.Roles : []).ToList();
        Columns = [.. roles.OrderBy(role => role.Value).Select(role => KeyValuePair.Create(role.Key, map.Headings[role.Value].Text))];
        var used = roles.Select(role => role.Value).Concat(own.SelectMany(outcome => outcome.Roles.Values)).ToHashSet();
        OtherColumns =
        [
            .. map.Headings.Where((heading, column) => !used.Contains(column) && heading.Text.Length > 0).Select(heading => heading.Text),
        ];
    }

    /// <summary>The file's path, or the name that was given for a stream.</summary>
    public string Name { get; }

    /// <summary>The SHA-256 checksum of the bytes, in hexadecimal.</summary>
    public string Checksum { get; }

    /// <summary>The kind of file and of table, in words.</summary>
    public string Layout { get; }

    /// <summary>The header of the column that plays each role.</summary>
    public IReadOnlyList<KeyValuePair<string, string>> Columns { get; }

    /// <summary>The columns without a role. They are ignored unless named as a covariate or a subgroup.</summary>
    public IReadOnlyList<string> OtherColumns { get; }

    /// <summary>What was ignored or decided without changing the data. What changes them is in <see cref="TrialSet.Warnings"/>.</summary>
    public IReadOnlyList<string> Notes { get; }

    /// <summary>The wanted outcomes, each with its trials or its own problems. A table without names for them has one, named "".</summary>
    public IReadOnlyList<Outcome> Outcomes { get; }

    /// <summary>What is wrong with the table as a whole.</summary>
    public IReadOnlyList<string> Problems { get; }

    /// <summary>Reads a CSV, TSV, xlsx or xls file. Problems in the table are collected, not thrown.</summary>
    /// <exception cref="InputException">The file is missing, too large, or not a table at all.</exception>
    public static TrialTable Open(string path, ReadOptions? options = null) => new(FileLimits.ReadAll(path), path, options ?? new());

    /// <summary>As <see cref="Open"/>, from a stream that messages call <paramref name="name"/>.</summary>
    /// <exception cref="InputException">The stream is too large, or not a table at all.</exception>
    public static TrialTable FromStream(Stream stream, string name, ReadOptions? options = null) =>
        new(FileLimits.ReadAll(stream, name), name, options ?? new());

    /// <summary>The trials of a file: <see cref="Open"/>, then <see cref="ToTrialSet"/>.</summary>
    /// <exception cref="InputException">The file has problems, or several outcomes of which none was chosen.</exception>
    public static TrialSet Read(string path, ReadOptions? options = null) => Open(path, options).ToTrialSet();

    /// <summary>The trials of the only outcome.</summary>
    /// <exception cref="InputException">The table has problems, or several outcomes of which none was chosen.</exception>
    public TrialSet ToTrialSet()
    {
        InputException.ThrowIfAny(
            Outcomes.Count > 1
                ?
                [
                    .. Problems,
                    $"The file has {Outcomes.Count} outcomes: {Spelling.List(Outcomes.Select(outcome => outcome.Name))}. Pick one with --outcome NAME, or fit them all with `hazmeta screen`.",
                ]
                : AllProblems()
        );
        return Outcomes[0].Data!;
    }

    /// <summary>The table's problems, then those of each outcome.</summary>
    public IReadOnlyList<string> AllProblems() =>
        [
            .. Problems,
            .. Outcomes.SelectMany(outcome =>
                (outcome.Problem?.Split('\n') ?? []).Select(problem =>
                    Outcomes.Count > 1 ? $"Outcome '{outcome.Name}': {problem}" : problem
                )
            ),
        ];

    private static (Table Table, string Format) FindText(byte[] bytes, ReadOptions options)
    {
        if (options.Sheet is not null)
        {
            throw new InputException("--sheet applies to Excel workbooks, and this is a text file. Drop the option.");
        }

        var sheet = DelimitedText.Read(TextDecoder.Decode(bytes, out string encoding), head => Table.Find(head, options)?.Score ?? 0);
        var table = Table.Find(sheet, options)
            ?? throw new InputException("The file is empty. `hazmeta example oncology` prints one to start from.");
        if (table.Map.Headings.Length < 3)
        {
            throw new InputException(
                sheet.Rows.Find(row => row.Damage is not null) is { } row
                    ? Invariant($"Line {row.Line}: {row.Damage}")
                    : "The file is not a table: no line has a header such as trial,arm,n,y with commas, semicolons or tabs between the columns. `hazmeta example oncology` prints one to start from."
            );
        }

        table.Notes.AddRange(
            encoding == "windows-1252"
                ? ["The file is not Unicode, and is read as Windows-1252. If names look garbled, save it as UTF-8."]
                : []
        );
        return (
            table,
            $"text ({encoding}) with {sheet.Delimiter switch { ',' => "commas", ';' => "semicolons", '\t' => "tabs", _ => "bars" }}"
        );
    }

    private static (Table Table, string Format) FindSheet(byte[] bytes, ReadOptions options)
    {
        var sheets = Workbook.Read(bytes, options.Sheet);
        List<string> names = sheets.ConvertAll(sheet => sheet.Name!);
        if (options.Sheet is not null && Spelling.Find(options.Sheet, names) is null)
        {
            throw new InputException($"--sheet '{options.Sheet}': the workbook has no such sheet. Its sheets are {Spelling.List(names)}.");
        }

        var tables = sheets.Select(sheet => Table.Find(sheet, options)).OfType<Table>().ToList();
        if (tables.FindAll(table => table.Map.IsComplete) is [_, _, ..] several)
        {
            throw new InputException(
                $"The sheets {Spelling.List(several.Select(table => table.Sheet.Name!))} each hold a table of trials. Choose one with --sheet NAME."
            );
        }

        var best = tables.MaxBy(table => table.Score)
            ?? throw new InputException(
                $"{(options.Sheet is null ? "The workbook" : "The sheet")} is empty. Its sheets are {Spelling.List(names)}."
            );
        return (best, $"sheet '{best.Sheet.Name}' of a workbook");
    }
}
