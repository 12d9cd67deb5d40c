namespace HazardMeta.Data;

/// <summary>The data or the settings cannot be analysed. Each problem names its place, its cause and a fix.</summary>
public sealed class InputException : Exception
{
    /// <summary>Reports one problem.</summary>
    public InputException(string problem)
        : this([problem]) { }

    /// <summary>Reports several problems at once.</summary>
    public InputException(IReadOnlyList<string> problems)
        : base(string.Join('\n', problems)) => Problems = problems;

    /// <summary>Every problem that was found.</summary>
    public IReadOnlyList<string> Problems { get; }

    /// <summary>Throws if there is at least one problem.</summary>
    public static void ThrowIfAny(IReadOnlyList<string> problems)
    {
        if (problems.Count > 0)
        {
            throw new InputException(problems);
        }
    }
}
