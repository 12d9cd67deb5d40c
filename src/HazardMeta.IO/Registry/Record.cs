namespace HazardMeta.IO.Registry;

/// <summary>Patients with an event, among those at risk. Either may be unknown.</summary>
internal readonly record struct Affected(int? Events, int? Patients)
{
    /// <summary>Without y, where there is no n or y exceeds it.</summary>
    public Affected Valid => Patients > 0 ? new(Events <= Patients ? Events : null, Patients) : default;
}

/// <summary>The groups of a record that are pooled as one arm.</summary>
/// <param name="Name">The control's name, or the treatment's.</param>
/// <param name="Serious">Those with any serious event.</param>
/// <param name="Other">Those with any listed non-serious event.</param>
/// <param name="Deaths">Those who died.</param>
/// <param name="Leavers">z, if it is known.</param>
internal sealed record RecordArm(string Name, Affected Serious, Affected Other, Affected Deaths, int? Leavers = null)
{
    public int Patients => Serious.Patients ?? Other.Patients ?? Deaths.Patients ?? 0;
}

/// <summary>Something that a reviewer should know of a record.</summary>
/// <param name="Text">What, in a sentence.</param>
/// <param name="Bears">Whether it bears on an outcome.</param>
internal sealed record Doubt(string Text, Func<Term, bool> Bears)
{
    public Doubt(string text)
        : this(text, _ => true) { }
}

/// <summary>One study as it was read.</summary>
/// <param name="Id">Its NCT number.</param>
/// <param name="Title">Its acronym or short title.</param>
/// <param name="Updated">The date of this version, which sorts as text.</param>
internal sealed record Record(string Id, string Title, string Updated)
{
    public const string NoResults = "it has no results";

    /// <summary>Why it cannot be used; null if it can.</summary>
    public string? Problem { get; init; }

    /// <summary>Each group of its events, with its patients at risk.</summary>
    public (Group Group, int? Patients)[] Groups { get; init; } = [];

    /// <summary>The control first, if it has one.</summary>
    public RecordArm[] Arms { get; init; } = [];

    /// <summary>Where z came from, or why it is unknown.</summary>
    public string LeaversSource { get; init; } = "";

    /// <summary>The time frame as written.</summary>
    public string TimeFrame { get; init; } = "";

    /// <summary>What it says of how its events were collected.</summary>
    public string Description { get; init; } = "";

    /// <summary>The follow-up in it, or why none is taken.</summary>
    public (double? Weeks, string Reason) FollowUp { get; init; }

    /// <summary>Whether its text speaks of deaths apart from the other events, which usually means that they are counted for longer.</summary>
    public bool MayCountDeathsLonger { get; init; }

    /// <summary>Why its deaths are not taken as competing with its terms; null if they plainly fall within the time that those cover.</summary>
    public string? DeathsDoubt { get; init; }

    /// <summary>The percentage above which it lists a non-serious term; null if it does not say.</summary>
    public double? Threshold { get; init; }

    /// <summary>Whether a serious term that it does not list had no events, and whether a non-serious one had none.</summary>
    public (bool Serious, bool Other) ListsAll { get; init; }

    /// <summary>What else a reviewer should know.</summary>
    public Doubt[] Doubts { get; init; } = [];

    /// <summary>The numbers of the terms that it lists, in order.</summary>
    public int[] Terms { get; init; } = [];

    /// <summary>y and then n, for each of the arms under each of the terms; −1 for unknown. A large download has millions.</summary>
    public int[] Counts { get; init; } = [];

    /// <summary>What it says of a term in an arm.</summary>
    public Affected Under(Term term, int arm)
    {
        var own = Arms[arm];
        if (term.Kind is TermKind.AnySerious or TermKind.Death)
        {
            return term.Kind == TermKind.Death ? own.Deaths : own.Serious;
        }

        if (Array.BinarySearch(Terms, term.Number) is >= 0 and var place)
        {
            int? At(int offset) => Counts[2 * (place * Arms.Length + arm) + offset] is >= 0 and var count ? count : null;
            return new(At(0), At(1));
        }

        return (
            term.Kind == TermKind.Serious
                ? new Affected(ListsAll.Serious ? 0 : null, own.Serious.Patients)
                : new(ListsAll.Other ? 0 : null, own.Other.Patients)
        ).Valid;
    }

    /// <summary>Whether a non-serious term may be missing only for being too rare.</summary>
    public bool Hides(Term term) => term.Kind == TermKind.Other && Threshold > 0 && Array.BinarySearch(Terms, term.Number) < 0;
}
