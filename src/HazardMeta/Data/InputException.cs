namespace HazardMeta.Data;

/// <summary>The data or the settings cannot be analysed. Each problem names its place, its cause and a fix.</summary>
public sealed class InputException : Exception
{
    /// <summary>Reports one problem.</summary>
    public InputException(string problem)
        : this(new Problem(problem)) { }

    /// <summary>Reports several problems at once.</summary>
    [OverloadResolutionPriority(-1)]
    public InputException(IReadOnlyList<string> problems)
        : this(problems.Select(text => new Problem(text)).ToList()) { }

    internal InputException(Phrase problem)
        : this(new Problem(problem)) { }

    internal InputException(params IReadOnlyList<Problem> faults)
        : base(string.Join('\n', faults)) => Faults = faults;

    /// <summary>The message of every problem that was found.</summary>
    public IReadOnlyList<string> Problems => Problem.Messages(Faults);

    /// <summary>The same problems with their places.</summary>
    internal IReadOnlyList<Problem> Faults { get; }

    [OverloadResolutionPriority(1)]
    internal static void ThrowIfAny(IReadOnlyList<Phrase> problems) => ThrowIfAny(problems.Select(text => new Problem(text)).ToList());

    internal static void ThrowIfAny(IReadOnlyList<Problem> problems)
    {
        if (problems.Count > 0)
        {
            throw new InputException(problems);
        }
    }
}
