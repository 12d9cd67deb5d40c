using HazardMeta.Data;
using HazardMeta.IO.Reading;
using HazardMeta.IO.Tables;

namespace HazardMeta.IO.Patients;

/// <summary>Reads ADAE against ADSL: each patient's first event of every preferred term, of every organ class, and of any kind.</summary>
internal sealed class AdverseEvents
{
    private const string Any = "Any event",
        AnySerious = "Any serious event";

    private readonly Subjects subjects;
    private readonly SameTerms same;
    private readonly OrderedDictionary<string, Collected> terms = new(StringComparer.OrdinalIgnoreCase),
        classes = new(StringComparer.OrdinalIgnoreCase);
    private readonly Collected any = new(),
        serious = new();
    private readonly HashSet<string> studies = [],
        written = [];
    private readonly OrderedDictionary<(string Reason, bool IsDoubtful), List<(PatientFile File, int Line)>> aside = [];

    private AdverseEvents(Subjects subjects, SameTerms same) => (this.subjects, this.same) = (subjects, same);

    /// <param name="files">All files of ADSL and of ADAE.</param>
    /// <param name="options">How to read them.</param>
    public static PatientData Read(PatientFile[] files, ReadOptions options)
    {
        var data = new PatientData(files, "ADSL with ADAE") { Unit = TimeUnit.Days };
        var (adsl, adae) = (
            Array.FindAll(files, file => file.Header.Kind == PatientRows.Adsl),
            Array.FindAll(files, file => file.Header.Kind == PatientRows.Adae)
        );
        if (adsl is [] || adae is [])
        {
            files[0]
                .Fault(
                    adae is []
                        ? "this is ADSL, which has the patients but not their events. Give ADAE beside it, or the folder that holds both."
                        : "this is ADAE, which lacks the patients without an event. Give ADSL beside it, or the folder that holds both.",
                    null
                );
        }

        if (options is { TimeUnit: not (null or TimeUnit.Days), IsOneOfSeveral: false })
        {
            files[0].Fault("--time-unit does not apply: these times are counted in days, from dates. Drop the option.", null);
        }

        if (Array.Exists(files, file => file.Problems.Any()))
        {
            return data;
        }

        var events = new AdverseEvents(new(adsl, options), new(options.SameTerms));
        Array.ForEach(adae, file => events.Read(file, hasWindow: options.RiskWindow is not null));
        foreach (string problem in options.IsOneOfSeveral ? [] : events.same.FindProblems(events.written))
        {
            adae[0].Fault(problem, null);
        }

        var (all, arms) = (events.subjects.All, events.subjects.Arms);
        PatientOutcome Outcome(string name, Collected own) => new(name, own.Class, () => own.Arms(all, arms));
        return data with
        {
            Outcomes =
            [
                Outcome(Any, events.any),
                .. Array.TrueForAll(adae, file => file.Header["serious"] is not null)
                    ? [Outcome(AnySerious, events.serious)]
                    : Array.Empty<PatientOutcome>(),
                .. events
                    .classes.Concat(events.terms.Where(term => !events.classes.ContainsKey(term.Key)))
                    .OrderBy(each => each.Key, StringComparer.OrdinalIgnoreCase)
                    .Select(each => Outcome(each.Key, each.Value)),
            ],
            Definition = events.subjects.Definition,
            Notes = [events.subjects.Definition, .. events.subjects.Notes, .. events.SetAside(doubtful: false)],
            Warnings = [.. events.Warnings()],
        };
    }

    private void Read(PatientFile file, bool hasWindow)
    {
        var (study, patient, onset, isEmergent) = (file.Texts("trial"), file.Texts("patient"), file.Days("onset"), file.Flags("emergent"));
        var (isSerious, saysFatal, endedFatal) = (
            file.Flags("serious"),
            file.Flags("fatal"),
            file.Read("result", cell => cell.Text.Equals("FATAL", StringComparison.OrdinalIgnoreCase), false)
        );
        var (organ, term) = (
            file.Texts("class"),
            file.Read("outcome", cell => cell.IsUnknown || cell.Fault is not null ? "" : same[cell.Text], "")
        );
        written.UnionWith(file.Table.Columns[file.Header.Roles["outcome"]].Values.Select(cell => cell.Text));
        void Note(int row, string reason, bool isDoubtful)
        {
            aside.TryAdd((reason, isDoubtful), []);
            aside[(reason, isDoubtful)].Add((file, file.Table.Lines[row]));
        }

        for (int row = 0; row < file.Table.Count; row++)
        {
            studies.Add(study(row));
            int? place = subjects.Find(study(row), patient(row));
            double day = place >= 0 && isEmergent(row) ? onset(row) - subjects.All[place.Value].Start + 1 : 0;
            (string Reason, bool IsDoubtful)? problem =
                place is null ? ("of no patient in ADSL", true)
                : place < 0 ? ("of patients outside the safety set", false)
                : !isEmergent(row) ? ("not treatment-emergent", false)
                : double.IsNaN(day) ? ("treatment-emergent but without a date", true)
                : day < 1 ? ("treatment-emergent but dated before the first dose", true)
                : day > subjects.All[place.Value].Days ? ("treatment-emergent but after the time at risk", !hasWindow)
                : null;
            if (problem is var (reason, isDoubtful))
            {
                Note(row, reason, isDoubtful);
                continue;
            }

            var first = new Onset(place!.Value, (int)day, saysFatal(row) || endedFatal(row));
            any.Onsets.Add(first);
            if (isSerious(row))
            {
                serious.Onsets.Add(first);
            }

            Add(classes, organ(row), organ(row), first);
            Add(terms, term(row), organ(row), first);
            if (term(row) == "" || organ(row) == "")
            {
                Note(row, $"without a {(term(row) == "" ? "preferred term" : "class")}, which count only in the wider outcomes", true);
            }
        }
    }

    private static void Add(OrderedDictionary<string, Collected> outcomes, string name, string organ, Onset onset)
    {
        if (name == "")
        {
            return;
        }

        if (!outcomes.TryGetValue(name, out var own))
        {
            outcomes[name] = own = new();
        }

        own.Class ??= organ == "" ? null : organ;
        own.Onsets.Add(onset);
    }

    private IEnumerable<string> SetAside(bool doubtful) =>
        aside.Where(each => each.Key.IsDoubtful == doubtful).ToList() is [_, ..] kinds
            ?
            [
                $"Rows of ADAE that are set aside: {string.Join("; ", kinds.Select(kind => Invariant($"{kind.Value.Count:N0} {kind.Key.Reason}") + (doubtful ? $" ({Place(kind.Value)})" : "")))}.",
            ]
            : [];

    private static string Place(List<(PatientFile File, int Line)> rows) =>
        $"{Path.GetFileName(rows[0].File.Name)}, {RowSorter.Lines(rows.Where(row => row.File == rows[0].File).Select(row => row.Line))}";

    private IEnumerable<Notice> Warnings()
    {
        foreach (string rows in SetAside(doubtful: true))
        {
            yield return new("event-rows-set-aside", rows + " If they are events in the time at risk, too few are counted: correct them.");
        }

        if (subjects.Studies.Except(studies).ToList() is [_, ..] silent)
        {
            yield return new(
                "study-without-events",
                $"ADAE has no row of {Spelling.List(silent)}, so nobody there is taken to have had any event. If a file is missing, add it."
            );
        }
    }

    private readonly record struct Onset(int Subject, int Day, bool IsFatal);

    private sealed class Collected
    {
        public string? Class { get; set; }

        public List<Onset> Onsets { get; } = [];

        public (PatientGroup, Arm)[] Arms(List<Subject> subjects, List<(PatientGroup Group, Cohort Cohort, int? Leavers)> arms)
        {
            var struck = Onsets
                .AggregateBy(
                    onset => onset.Subject,
                    new Onset(0, int.MaxValue, false),
                    (first, next) => new(next.Subject, Math.Min(first.Day, next.Day), first.IsFatal || next.IsFatal)
                )
                .Select(each => (Patient: subjects[each.Key], each.Value.Day, each.Value.IsFatal))
                .ToLookup(each => each.Patient.Group);
            return
            [
                .. arms.Select(
                    (arm, group) =>
                    {
                        var dead = struck[group].Where(each => each.Patient.Died).ToList();
                        var cohort = !struck.Contains(group)
                            ? arm.Cohort
                            : arm.Cohort with
                            {
                                Events = new(struck[group].Select(each => (double)each.Day)),
                                StruckEnds = new(struck[group].Select(each => each.Patient.Days)),
                                StruckDeaths = new(dead.Select(each => each.Patient.Days)),
                                FatalEnds = new(dead.Where(each => each.IsFatal).Select(each => each.Patient.Days)),
                            };
                        return (
                            arm.Group,
                            Arm.FromTimes(new([cohort])) with
                            {
                                Leavers = arm.Leavers,
                                FatalEvents = cohort.Deaths is null ? null : cohort.FatalEnds.Count,
                            }
                        );
                    }
                ),
            ];
        }
    }
}
