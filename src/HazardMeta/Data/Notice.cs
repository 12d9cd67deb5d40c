namespace HazardMeta.Data;

/// <summary>Something that a reader of a result must know: an assumption, a doubt or a failure.</summary>
/// <param name="Code">A stable name for scripts, such as <c>no-events</c>.</param>
/// <param name="Message">What happened and what to do, in plain words.</param>
public sealed record Notice(string Code, string Message)
{
    /// <summary>Whether it says which trials or arms were analysed, or how they were put together, and so belongs among the methods.</summary>
    internal bool IsOfSelection { get; private init; }

    /// <summary>Whether it speaks of time at risk, and so does not hold where events are immediate.</summary>
    internal bool IsOfTimes { get; init; }

    internal static Notice OfSelection(string code, string message) => new(code, message) { IsOfSelection = true };
}
