namespace HazardMeta.Data;

/// <summary>The place in a user's file that a message is about.</summary>
/// <param name="Line">The line, counted from 1.</param>
/// <param name="Trial">The trial on that line.</param>
public sealed record Location(int Line, string Trial)
{
    /// <summary>The file's name, where several are read as one.</summary>
    public string? File { get; init; }

    /// <summary>Which arm is meant, such as "control arm" or "arm 2", where a line holds several.</summary>
    public string? Arm { get; init; }

    /// <summary>The place without the file and the line, which mean nothing to the reader of a report.</summary>
    internal string InStudy => $"'{Trial}'{(Arm is null ? "" : ", ")}{Arm}";

    /// <summary>The start of a message, with its colon.</summary>
    public override string ToString() => Invariant($"{File}{(File is null ? "" : ": ")}Line {Line}, trial {InStudy}: ");
}
