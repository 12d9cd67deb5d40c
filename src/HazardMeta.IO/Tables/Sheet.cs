using HazardMeta.Data;

namespace HazardMeta.IO.Tables;

/// <summary>One cell, trimmed. A workbook's number keeps its value, so that no decimal mark has to be guessed.</summary>
internal readonly record struct Cell(string Text, double? Number = null, bool ContinuesMerge = false)
{
    public static readonly Cell Empty = new("");

    private static readonly HashSet<string> UnknownMarks = new(
        ["", "NA", "NR", "n/a", ".", "-", "–", "—", "n.a.", "n.r.", "n/r", "NaN", "#N/A", "NULL", "?", "not reported", "unknown"],
        StringComparer.OrdinalIgnoreCase
    );

    // A text file that was saved from a workbook has them too.
    private static readonly string[] ErrorValues = ["#REF!", "#DIV/0!", "#VALUE!", "#NAME?", "#NUM!", "#NULL!", "#SPILL!", "#CALC!"];

    /// <summary>Why the cell holds no value that can be trusted. It continues a sentence that starts with the cell's text.</summary>
    public string? Fault { get; init; }

    public bool IsEmpty => Text.Length == 0;

    public bool IsUnknown => UnknownMarks.Contains(Text);

    public bool StartsAsNumber =>
        Text.AsSpan(Text is ['-' or '−' or '+' or '<' or '>' or '~', ..] ? 1 : 0)
            is [>= '0' and <= '9', ..]
                or ['.' or ',', >= '0' and <= '9', ..];

    /// <summary>Whether it is a number, a date or the like, and not words that start with a digit, as "30d deaths" does.</summary>
    public bool IsFigure => StartsAsNumber && Text.Count(char.IsLetter) < 3;

    /// <summary>Whether it is a code that a statistics program shows by a label.</summary>
    public bool IsLabelled => Number is not null && Text.Any(char.IsLetter) && !StartsAsNumber;

    /// <summary>Its number if any point or comma is a decimal mark; null if it is none.</summary>
    public double? Ungrouped =>
        Number
        ?? (double.TryParse(Text.Replace(',', '.'), NumberStyles.Float, CultureInfo.InvariantCulture, out double value) ? value : null);

    /// <summary>The text with every run of white space or control characters as one space, and none at its ends. An accent is one with its letter. A number in full-width digits gets plain ones.</summary>
    public static Cell Of(ReadOnlySpan<char> text)
    {
        Span<char> clean = text.Length <= 256 ? stackalloc char[text.Length] : new char[text.Length];
        int length = 0;
        foreach (char letter in text)
        {
            bool blank = char.IsWhiteSpace(letter) || char.IsControl(letter);
            if (letter is not ('\uFEFF' or '\u200B') && (!blank || (length > 0 && clean[length - 1] != ' ')))
            {
                clean[length++] = blank ? ' ' : letter;
            }
        }

        clean = clean[..length].TrimEnd(' ');
        if (clean is [>= '０' and <= '９', ..] or ['－' or '．', >= '０' and <= '９', ..])
        {
            foreach (ref char letter in clean)
            {
                letter = Narrow(letter);
            }
        }

        string own = Accents.Joined(clean.ToString());
        return own is ['#', ..] && ErrorValues.Contains(own) ? Error(own) : new Cell(own);
    }

    /// <summary>One of Excel's error values other than #N/A, which means unknown.</summary>
    public static Cell Error(string value) =>
        new(value) { Fault = "is an Excel error value. Mend its formula, or write NA if the figure is unknown." };

    /// <summary>The ASCII twin of a full-width letter, digit or mark; any other as it is.</summary>
    public static char Narrow(char letter) => letter is >= '！' and <= '～' ? (char)(letter - '！' + '!') : letter;

    /// <summary>A workbook's number. A percentage, and zeros that its format puts before it, show in the text.</summary>
    public static Cell Of(double number, string format) =>
        format.Contains('%')
            ? new(Invariant($"{number * 100:G10}%"))
            : new(
                number.ToString(
                    format.Length > 1 && format.All(digit => digit == '0') && double.IsInteger(number) ? format : "G15",
                    CultureInfo.InvariantCulture
                ),
                number
            );

    public static Cell Of(DateTime date) => new(date.ToString("yyyy-MM-dd", CultureInfo.InvariantCulture));
}

/// <summary>A row that is not empty, with the number of its line in the file or its row in the sheet.</summary>
internal sealed record Row(int Line, Cell[] Cells)
{
    public Cell this[int? column] => column < Cells.Length ? Cells[column.Value] : Cell.Empty;

    /// <summary>Why the row's cells cannot be told apart; null if they can.</summary>
    public string? Damage { get; init; }

    /// <summary>Whether the workbook hides it, by hand or by a filter.</summary>
    public bool IsHidden { get; init; }

    public Arm? Patients { get; init; }

    /// <summary>With more cells after its first <paramref name="width"/>. Any surplus of its own stays last.</summary>
    public Row Extended(int width, IEnumerable<Cell> added) =>
        this with
        {
            Cells = [.. Enumerable.Range(0, width).Select(column => this[column]), .. added, .. Cells.Skip(width)],
        };
}

/// <summary>A worksheet, or a text file split at one delimiter.</summary>
internal sealed record Sheet(string? Name, List<Row> Rows, char? Delimiter = null)
{
    /// <summary>The header is looked for among so many rows.</summary>
    public const int HeaderRows = 50;

    public bool IsHidden { get; init; }

    public IReadOnlyCollection<int> HiddenColumns { get; init; } = [];

    /// <summary>Where the rows are only the start of a long sheet: takes all rows below a line into a table. Null where they are all.</summary>
    public Action<CodedTable, int>? FillAll { get; init; }
}
