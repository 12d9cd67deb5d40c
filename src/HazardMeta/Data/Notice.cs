namespace HazardMeta.Data;

/// <summary>Something that a reader of a result must know: an assumption, a doubt or a failure.</summary>
/// <param name="Code">A stable name for scripts, such as <c>no-events</c>.</param>
/// <param name="Message">What happened and what to do, in plain words.</param>
public sealed record Notice(string Code, string Message);
