using HazardMeta.Data;
using HazardMeta.IO.Patients;

namespace HazardMeta.IO.Safety;

/// <summary>The outcomes of a summary of safety: all events, and those of each kind, overall and by class and term.</summary>
internal sealed class SafetyOutcomes
{
    private static readonly (EventKinds Kind, string Overall, string Variables)[] Kinds =
    [
        (EventKinds.Serious, "Any serious event", "AESER"),
        (EventKinds.Severe, "Any severe event", "AETOXGR, ATOXGR, AESEV or ASEV"),
        (EventKinds.Withdrawn, "Any event that stopped the drug", "AEACN"),
    ];

    private readonly Programme programme;

    public SafetyOutcomes(Programme programme)
    {
        this.programme = programme;
        Add(programme.Any, []);
        foreach (var (kind, overall, variables) in Kinds)
        {
            AddKind(kind, overall, variables);
        }

        if (programme.Deaths() is { } deaths)
        {
            Add(deaths, []);
        }
        else
        {
            Omissions.Add("Death has no row, since ADSL has neither DTHFL nor DTHDT.");
        }

        foreach (var events in programme.Terms.Values.Concat(programme.Groups).Where(events => events.Onsets is not []))
        {
            Add(events, []);
        }
    }

    /// <summary>Each with its events. Its family is the table of a kind, and else what the reader gave it.</summary>
    public List<(FirstEvents Events, PatientOutcome Outcome)> All { get; } = [];

    /// <summary>The tables of the kinds that the data tell of, each with what it leaves out.</summary>
    public OrderedDictionary<string, string[]> OfKinds { get; } = [];

    /// <summary>Why a table or a row is absent.</summary>
    public List<string> Omissions { get; } = [];

    private void AddKind(EventKinds kind, string overall, string variables)
    {
        var studies = programme
            .Told.Where(study => programme.Subjects.Compared.Contains(study.Key))
            .ToLookup(study => study.Value.HasFlag(kind), study => study.Key);
        string[] silent = [.. studies[false]];
        if (!studies.Contains(true))
        {
            Omissions.Add(
                $"There is no table of {(kind == EventKinds.Withdrawn ? "events that stopped the drug" : kind.Keyword() + " events")}, since no event has a known {variables}."
            );
            return;
        }

        int untold = programme.Telling.Where(each => !each.Key.HasFlag(kind)).Sum(each => each.Value);
        OfKinds[kind.Keyword()] =
        [
            .. silent is [] ? Array.Empty<string>() : [$"It leaves out {Spelling.List(silent)}, where no event has a known {variables}."],
            .. untold == 0
                ? Array.Empty<string>()
                : [$"Not counted, for want of a known {variables}: {PatientData.Count(untold, "event")}."],
        ];
        Add(programme.Any.Only(kind, overall, programme.Any.Family), silent);
        foreach (
            var events in programme
                .Terms.Values.Select(all => all.Only(kind, all.Name, kind.Keyword()))
                .Where(events => events.Onsets is not [])
        )
        {
            Add(events, silent);
        }
    }

    // Both the fit and the columns of the doses need an outcome's arms, which are made once.
    private void Add(FirstEvents events, string[] without)
    {
        var outcome = programme.Outcome(events);
        (PatientGroup, Arm)[] Arms(Level? level) =>
            Array.FindAll(outcome.Arms(level), arm => !without.Contains(arm.Group.Study, StringComparer.OrdinalIgnoreCase));
        var whole = new Lazy<(PatientGroup, Arm)[]>(() => Arms(null));
        All.Add((events, outcome with { Arms = level => level is null ? whole.Value : Arms(level) }));
    }
}
