namespace HazardMeta.Data;

/// <summary>Something that keeps data or settings from being analysed. A plain text converts to a problem that has no place.</summary>
/// <param name="Text">The cause and the fix.</param>
/// <param name="Location">Where it is in the data.</param>
internal sealed record Problem(Phrase Text, Location? Location = null)
{
    /// <summary>The code of a file with several outcomes, of which none was chosen.</summary>
    public const string SeveralOutcomes = "several-outcomes";

    /// <summary>The code of an option that does not fit the file. It has no line.</summary>
    public const string BadOption = "bad-option";

    /// <summary>The code of a header that lacks a column, or leaves its role in doubt.</summary>
    public const string BadHeader = "bad-header";

    /// <summary>The code of a file that cannot be opened. Its text names the file.</summary>
    public const string Unopened = "unopened";

    /// <summary>The code of arms whose names do not show which side they are on.</summary>
    public const string ArmNames = "arm-names";

    /// <summary>The code of a condition that leaves a file nothing to compare.</summary>
    public const string NothingLeft = "nothing-left";

    /// <summary>A stable name for its kind. Without one of those above it is bad-row or, if it has no line, bad-input.</summary>
    public string Code
    {
        get => field ?? (Location?.Lines.Count > 0 ? "bad-row" : "bad-input");
        init;
    }

    /// <summary>What it belongs to, the widest first: an outcome, an analysis, or a key in a settings file.</summary>
    public IReadOnlyList<Phrase> Scopes { get; private init; } = [];

    /// <summary>The scopes, the place, the cause and the fix as one text.</summary>
    public Phrase Message => $"{Phrase.Join("", Scopes.Select(scope => scope + ": "))}{Location}{Text}";

    public static implicit operator Problem(string text) => new(text);

    public static implicit operator Problem(Phrase text) => new(text);

    public static Problem OfOption(Phrase text) => new(text) { Code = BadOption };

    public static Problem OfFile(Phrase text) => new(text) { Code = Unopened };

    /// <summary>A problem of columns, whose line is added once it is known which is the header.</summary>
    public static Problem AtHeader(Phrase text, IReadOnlyList<int> columns) => new(text, new() { Columns = columns }) { Code = BadHeader };

    public static Problem At(int line, Phrase text, params IReadOnlyList<int> columns) => new(text, new(line) { Columns = columns });

    /// <summary>The problems of the options and of the whole table first, and then those of each line.</summary>
    public static Problem[] InOrder(IEnumerable<Problem> problems) =>
        [.. problems.OrderBy(problem => problem.Location is { File: null, Lines: [var first, ..] } ? first : 0)];

    /// <summary>One to a line.</summary>
    public static Phrase Lines(IEnumerable<Problem> problems) => Phrase.Join("\n", problems.Select(problem => problem.Message));

    public static string[] Messages(IEnumerable<Problem> problems) => [.. problems.Select(problem => problem.ToString())];

    public Problem Within(Phrase scope) => this with { Scopes = [scope, .. Scopes] };

    /// <summary>The same in one of several files, unless it names its file already.</summary>
    public Problem InFile(string file) =>
        Code == Unopened || Location?.File is not null ? this : this with { Location = (Location ?? new()) with { File = file } };

    /// <summary>Two problems are the same if they say the same.</summary>
    public bool Equals(Problem? other) => Message.Equals(other?.Message);

    public override int GetHashCode() => Text.GetHashCode();

    public override string ToString() => Message.ToString();
}

internal static class ProblemLists
{
    /// <summary>Adds problems that have no place.</summary>
    public static void AddRange(this List<Problem> problems, IEnumerable<string> texts) =>
        problems.AddRange(texts.Select(text => new Problem(text)));

    /// <inheritdoc cref="AddRange(List{Problem}, IEnumerable{string})"/>
    public static void AddRange(this List<Problem> problems, IEnumerable<Phrase> texts) =>
        problems.AddRange(texts.Select(text => new Problem(text)));
}
