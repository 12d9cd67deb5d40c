using System.Text.RegularExpressions;
using HazardMeta.Data;
using HazardMeta.IO.Reading;
using HazardMeta.IO.Tables;

namespace HazardMeta.IO.Patients;

/// <summary>One table of patients, and what is wrong with it. A message gives lines and headers, and never a cell, which could be an identifier.</summary>
internal sealed partial class PatientFile
{
    private const string DateAdvice = "Write dates as in 2014-01-31 or 31JAN2014.";

    private readonly OrderedDictionary<Phrase, List<int>> faults = [];
    private readonly ReadOptions options;
    private readonly bool countsDaysFrom1960;

    private PatientFile(string name, Source source, Sheet sheet, PatientHeader header, ReadOptions options)
    {
        (Name, Header, this.options, countsDaysFrom1960) = (name, header, options, source.CountsDaysFrom1960);
        Format = source.Sheets.Count > 1 ? $"sheet '{sheet.Name}' of {source.Format}" : source.Format;
        (Notes, Delimiter) = (source.Notes, sheet.Delimiter);

        // Any other column may describe the arms, unless it has more values than there can be arms.
        int others = header.Kind == PatientRows.Adae ? 0 : 2 * Limits.Trials;
        var shared = options.Shared ?? new([]);
        string[] named =
        [
            .. options.Conditions.Select(condition => condition.Column),
            .. shared.Columns,
            .. header.Texts.Where(TermGroups.IsQuery),
        ];
        SortedSet<int> wanted = [.. header.Roles.Values, .. named.SelectMany(header.Header.Named)];
        Table = new(
            [.. header.Header.Columns.Select(column => new CodedColumn(wanted.Contains(column) ? int.MaxValue : others))],
            skipsHiddenRows: options.HiddenRows == HiddenRows.Skip
        );
        header.Problems.ForEach(problem => Fault(problem.Text, problem.Code == Problem.BadOption ? null : header.Line));
        if (faults.Count == 0)
        {
            Table = shared.Table(
                [name, sheet.Name, header.Line, options.Encoding, options.HiddenRows, .. wanted],
                () =>
                {
                    Table.Fill(sheet, header.Line);
                    return Table;
                }
            );
            Table.Damaged.ForEach(line =>
                Fault(
                    Invariant(
                        $"the row does not have the header's {Table.Columns.Length} cells, or a quotation mark in it is never closed. Fill it out, and put quotes around a cell that holds the delimiter."
                    ),
                    line
                )
            );
            if (options.HiddenRows is null)
            {
                Table.Hidden.ForEach(line => Fault(Oversights.AskOfHiddenRows, line));
            }
            else
            {
                Notes = [.. Notes, .. Oversights.NoteOfHiddenRows(Table.Hidden, options)];
            }

            if (Table.Count + Table.Damaged.Count == 0)
            {
                Fault("there are no rows under the header.", header.Line);
            }
        }
    }

    public string Name { get; }

    public string Format { get; }

    public string Checksum { get; private set; } = "";

    public PatientHeader Header { get; }

    /// <summary>What parts its cells; null if it is not text.</summary>
    public char? Delimiter { get; }

    public CodedTable Table { get; }

    public Phrase[] Notes { get; }

    /// <summary>Each kind of fault once, with its lines.</summary>
    public IEnumerable<Problem> Problems =>
        faults.OrderBy(fault => fault.Value.FirstOrDefault()).Select(fault => new Problem(fault.Key, new(fault.Value) { File = Name }));

    /// <summary>The tables of patients in a file; none if it has none, or has a table of trials beside them.</summary>
    /// <param name="source">The file's sheets, or their starts.</param>
    /// <param name="file">The file.</param>
    /// <param name="options">How to read it.</param>
    public static PatientFile[] In(Source source, InputFile file, ReadOptions options)
    {
        var sheets = SheetsIn(source, options);
        if (sheets is [])
        {
            return [];
        }

        var checksum = Task.Run(() => options.Shared?.Checksum(file) ?? file.Checksum());
        return
        [
            .. sheets.Select(each =>
                new PatientFile(sheets.Count > 1 ? $"{file.Name} ({each.Sheet.Name})" : file.Name, source, each.Sheet, each.Header, options)
                {
                    Checksum = checksum.GetAwaiter().GetResult(),
                }
            ),
        ];
    }

    /// <summary>The sheets that would be read as patients, with their headers.</summary>
    /// <exception cref="InputException">Several hold patients' times.</exception>
    public static List<(Sheet Sheet, PatientHeader Header)> SheetsIn(Source source, ReadOptions options)
    {
        List<(Sheet Sheet, PatientHeader Header)> found = [];
        List<Sheet> others = [];
        foreach (var sheet in source.Sheets.Where(sheet => !sheet.IsHidden || options.Sheet is not null))
        {
            if (PatientHeader.Find(sheet, options) is { } header)
            {
                found.Add((sheet, header));
            }
            else
            {
                others.Add(sheet);
            }
        }

        if (found is [] || others.Exists(sheet => HeaderChoice.Find(sheet, options)?.Map.IsComplete == true))
        {
            return [];
        }

        var adam = found.FindAll(each => each.Header.Kind is PatientRows.Adsl or PatientRows.Adae);
        var times = found.Except(adam).ToList();
        if (times is [] || adam.Exists(each => each.Header.Kind == PatientRows.Adae))
        {
            return adam;
        }

        return times is [_]
            ? times
            : throw new InputException(
                $"The sheets {Spelling.List(times.Select(each => each.Sheet.Name!))} each hold a table of patients. Choose one with {Flag.Sheet.Taking("NAME")}."
            );
    }

    /// <summary>Whether any sheet has patients, as one may beside the table that was read. A file that cannot be opened may.</summary>
    public static bool MayBeIn(byte[] bytes, string name, ReadOptions options)
    {
        try
        {
            var all = new ReadOptions { Encoding = options.Encoding };
            var source = TableChoice.Open(InputFile.Of(bytes, name), all, startOnly: true);
            return source.Sheets.Exists(sheet => (PatientHeader.Find(sheet, all) ?? PatientHeader.Find(sheet, options)) is not null);
        }
        catch (InputException)
        {
            return true;
        }
    }

    /// <summary>Null if the cell says neither. A labelled value says so by its label, or else by its code.</summary>
    public static bool? IsYes(Cell cell) =>
        cell.Text.ToUpperInvariant() switch
        {
            "1" or "1.0" or "Y" or "YES" or "T" or "TRUE" => true,
            "0" or "0.0" or "N" or "NO" or "F" or "FALSE" => false,
            _ => cell is { IsLabelled: true, Number: 0 or 1 } ? cell.Number == 1 : null,
        };

    public void Fault(Phrase problem, int? line)
    {
        faults.TryAdd(problem, []);
        if (line is not null)
        {
            faults[problem].Add(line.Value);
        }
    }

    public void FaultAt(int row, Phrase problem) => Fault(problem, Table.Lines[row]);

    /// <summary>A role's value by row, with each different cell read once; <paramref name="absent"/> without such a column.</summary>
    public Func<int, T> Read<T>(string role, Func<Cell, T> read, T absent)
    {
        if (Header[role] is not { } index)
        {
            return _ => absent;
        }

        var (values, codes) = (Table.Columns[index].Values.ConvertAll(cell => read(cell)), Table.Columns[index].Codes);
        return row => values[codes[row]];
    }

    /// <summary>Null if no one column has this header, or its cells were not kept.</summary>
    public CodedColumn? Column(string header) =>
        Header.Header.Named(header) is [var place] && !Table.Columns[place].IsDropped ? Table.Columns[place] : null;

    /// <summary>Empty where it is unknown.</summary>
    public Func<int, string> Texts(string role, string absent = "") =>
        Read(role, cell => cell.IsUnknown || cell.Fault is not null ? "" : cell.Text, absent);

    /// <summary>The different texts in a role's column.</summary>
    public IEnumerable<string> Values(string role) => Table.Columns[Header.Roles[role]].Values.Select(cell => cell.Text);

    /// <summary>Each row's study, by which ADAE finds its patients. Letter case does not matter.</summary>
    public Func<int, string> Studies() => Read("trial", cell => cell.Text.ToUpperInvariant(), "");

    /// <summary>Whether a flag is set. Anything but a yes, a no or a blank is a fault.</summary>
    public Func<int, bool> Flags(string role, bool absent = false) =>
        Checked(role, Read<bool?>(role, cell => cell.IsUnknown ? false : IsYes(cell), absent), "is neither Y, N nor blank. Correct it.");

    /// <summary>A value that must be there.</summary>
    public Func<int, T> Checked<T>(string role, Func<int, T?> read, Phrase problem)
        where T : struct =>
        row =>
        {
            if (read(row) is { } value)
            {
                return value;
            }

            FaultAt(row, $"'{Header.Of(role)}' {problem}");
            return default;
        };

    /// <summary>Null where it is no number. A comma is the decimal mark if the options or the column's other cells say so.</summary>
    public Func<int, double?> Numbers(string role)
    {
        bool isComma = options.DecimalMark is { } mark
            ? mark == DecimalMark.Comma
            : Table.Columns[Header.Roles[role]].Values.Exists(cell => DecimalComma().IsMatch(cell.Text));
        return Read(role, cell => cell.Number ?? (cell.Text.Contains(isComma ? '.' : ',') ? null : cell.Ungrouped), null);
    }

    /// <summary>A role's date, which may be partial. Where it is blank, the role's fallbacks are tried.</summary>
    public Func<int, AdamDate> Dates(string role)
    {
        var own = Checked(role, Read(role, cell => AdamDate.Of(cell, countsDaysFrom1960), AdamDate.Blank), $"is not a date. {DateAdvice}");
        if (Header[role + AdamVariable.Fallback] is null)
        {
            return own;
        }

        var next = Dates(role + AdamVariable.Fallback);
        return row => own(row) is { IsBlank: false } date ? date : next(row);
    }

    /// <summary>A role's whole date as a number of days; NaN where it is blank.</summary>
    /// <param name="role">The role.</param>
    /// <param name="isChecked">Whether anything else is a fault. Otherwise it is NaN too.</param>
    public Func<int, double> Days(string role, bool isChecked = true)
    {
        if (!isChecked)
        {
            return Read(role, Day, double.NaN);
        }

        var dates = Dates(role);
        return Checked<double>(
            role,
            row => dates(row) is { IsPartial: false } date ? date.Day : null,
            $"is not a whole date. {DateAdvice}"
        );
    }

    /// <summary>A whole date as a number of days; NaN for anything else.</summary>
    public double Day(Cell cell) => AdamDate.Of(cell, countsDaysFrom1960) is { IsPartial: false } date ? date.Day : double.NaN;

    [GeneratedRegex(@"^(?:0,[0-9]+|[0-9]+,(?:[0-9]{1,2}|[0-9]{4,}))$")]
    private static partial Regex DecimalComma();
}
