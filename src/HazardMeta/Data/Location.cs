namespace HazardMeta.Data;

/// <summary>The place in a user's file that a message is about.</summary>
/// <param name="Lines">The lines, counted from 1. There are none where it is about the whole file.</param>
public sealed record Location(params IReadOnlyList<int> Lines)
{
    private const int MostLines = 12;

    /// <summary>The file's name, where it may not be clear which file is meant.</summary>
    public string? File { get; init; }

    /// <summary>The trial on those lines.</summary>
    public string? Trial { get; init; }

    /// <summary>Which arm is meant, such as "control arm" or "arm 2", where a line holds several.</summary>
    public string? Arm { get; init; }

    /// <summary>The columns at fault on those lines, counted from 0.</summary>
    internal IReadOnlyList<int> Columns { get; init; } = [];

    /// <summary>The trial and its arm, without the file and the lines, which mean nothing to the reader of a report.</summary>
    internal string InStudy => Arm is null ? $"'{Trial}'" : $"'{Trial}', {Arm}";

    /// <summary>The start of a message, as in "Lines 3 and 4, trial 'A': ".</summary>
    public override string ToString()
    {
        string file = File is null ? "" : $"{File}: ";
        string trial = Trial is null ? "" : $", trial {InStudy}";
        return Lines is [] ? file : $"{file}{Listed(Lines, "Line")}{trial}: ";
    }

    /// <summary>As in "line 3" or "lines 3, 4 and 9".</summary>
    internal static string Listed(IEnumerable<int> lines, string noun = "line") =>
        lines.Distinct().Select(line => line.ToString(CultureInfo.InvariantCulture)).ToList() switch
        {
            [var only] => $"{noun} {only}",
            { Count: > MostLines } many => Invariant($"{noun}s {string.Join(", ", many[..MostLines])} and {many.Count - MostLines} more"),
            var few => $"{noun}s {string.Join(", ", few[..^1])} and {few[^1]}",
        };
}
