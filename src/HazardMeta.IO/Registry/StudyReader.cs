using System.Text.Json;
using HazardMeta.Data;

namespace HazardMeta.IO.Registry;

/// <summary>Makes a <see cref="Record"/> of a study's JSON.</summary>
internal sealed class StudyReader(Sides sides, Terms terms)
{
    public Record Read(JsonElement study)
    {
        JsonElement protocol = study.At("protocolSection"),
            names = protocol.At("identificationModule"),
            events = study.At("resultsSection").At("adverseEventsModule");
        var record = new Record(
            names.Text("nctId"),
            names.Text("acronym") is [_, ..] acronym ? acronym : names.Text("briefTitle"),
            protocol.At("statusModule").At("lastUpdatePostDateStruct").Text("date")
        );
        JsonElement[] listed = [.. events.Items("eventGroups")];
        if (listed.Length is 0 or > 200)
        {
            return record with
            {
                Problem =
                    listed.Length > 0 ? "it has more than 200 groups"
                    : study.At("resultsSection").ValueKind == JsonValueKind.Object ? "its results have no adverse events"
                    : Record.NoResults,
            };
        }

        RecordArm[] each = Array.ConvertAll(listed, group => Totals(group, events));
        var flow = new Flow(study.At("resultsSection").At("participantFlowModule"), sides);
        var groups = Choose(Array.ConvertAll(listed, group => group.Text("title")), each, flow);
        var (members, arms) = Gather(groups, each);

        record = record with
        {
            Groups = [.. groups.Zip(each, (group, arm) => (group, arm.Patients > 0 ? arm.Patients : (int?)null))],
            TimeFrame = events.Text("timeFrame"),
            Description = events.Text("description"),
            Problem = (record.Id.Length == 0 ? "it has no NCT number" : null)
                ?? FindDesignProblem(protocol.At("designModule"))
                ?? FindArmProblem(arms, flow.MostPatients(groups.Where(group => group.Arm is null).Select(group => group.Title)))
                ?? FindUneven(groups, arms, flow)
                ?? (
                    sides.KeepsDoses
                    && Array.Find(groups, group => group.Arm is not null && group.Arm != sides.Control && group.AtDose is null) is { } vague
                        ? $"the title '{vague.Title.Text}' gives no one dose"
                        : null
                ),
        };
        if (record.Problem is not null)
        {
            return record;
        }

        if (sides.KeepsDoses)
        {
            groups = Array.ConvertAll(groups, group => group.Arm == sides.Control ? group : group with { Arm = group.AtDose });
            (members, arms) = Gather(groups, each);
            record = record with { Groups = [.. groups.Zip(record.Groups, (group, old) => (group, old.Patients))] };
        }

        bool hasLater = Array.Exists(groups, group => group.Arm is null && (group.IsLater || group.Title.IsExtension));
        var (leavers, source) = flow.Leavers(Array.ConvertAll(arms, arm => (arm.Name, arm.Patients)), hasLater);
        bool mayCountDeathsLonger =
            SpeaksOfDeaths($"{record.TimeFrame} {record.Description}") || events.Text("allCauseMortalityComment") != "";
        (arms, source) = WithLeavers(arms, leavers, source, mayCountDeathsLonger);
        double? threshold =
            double.TryParse(events.Text("frequencyThreshold"), CultureInfo.InvariantCulture, out double percent)
            && percent is >= 0 and <= 100
                ? percent
                : null;
        bool Lists(string table, Func<RecordArm, Affected> total) =>
            events.Items(table).Any() || Array.TrueForAll(arms, arm => total(arm).Events == 0);
        var followUp = TimeFrame.Read(record.TimeFrame);
        return WithTerms(
            record with
            {
                Arms = arms,
                LeaversSource = source,
                FollowUp = hasLater && followUp.Weeks is not null ? (null, "it may cover the groups that are left out") : followUp,
                Threshold = threshold,
                MayCountDeathsLonger = mayCountDeathsLonger,
                DeathsDoubt = DoubtOfDeaths(arms, mayCountDeathsLonger),
                ListsAll = (Lists("seriousEvents", arm => arm.Serious), threshold == 0 && Lists("otherEvents", arm => arm.Other)),
                Doubts =
                [
                    .. protocol.At("designModule").At("designInfo").Text("allocation") == ""
                        ? [new("It does not say that it was randomised.")]
                        : Array.Empty<Doubt>(),
                    .. arms.Where(arm => arm.Patients < 0.7 * flow.Started(arm.Name))
                        .Take(1)
                        .Select(arm => new Doubt(
                            Invariant($"The groups taken as {arm.Name} hold {arm.Patients} of the {flow.Started(arm.Name)} who started.")
                        )),
                    .. Descriptions.Doubts(record.Description, hasLater),
                ],
            },
            events,
            Array.ConvertAll(members, own => Array.ConvertAll(own, i => (listed[i].Text("id"), each[i])))
        );
    }

    // Older records give the denominators only with each term.
    private static RecordArm Totals(JsonElement group, JsonElement events)
    {
        string id = group.Text("id");
        Affected Total(string kind) =>
            new Affected(
                group.Count(kind + "NumAffected"),
                group.Count(kind + "NumAtRisk")
                    ?? events
                        .Items(kind + "Events")
                        .SelectMany(term => term.Items("stats"))
                        .Where(stat => stat.Text("groupId") == id)
                        .Max(stat => stat.Count("numAtRisk"))
            ).Valid;
        return new("", Total("serious"), Total("other"), Total("deaths"));
    }

    // Each arm with the places of its groups, the control first.
    private (int[][] Members, RecordArm[] Arms) Gather(Group[] groups, RecordArm[] each)
    {
        int[][] members =
        [
            .. Enumerable
                .Range(0, groups.Length)
                .Where(i => groups[i].Arm is not null)
                .GroupBy(i => groups[i].Arm)
                .OrderBy(same => same.Key != sides.Control)
                .Select(same => same.ToArray()),
        ];
        return (members, Array.ConvertAll(members, own => Pool(groups[own[0]].Arm!, Array.ConvertAll(own, i => each[i]))));
    }

    private static RecordArm Pool(string name, RecordArm[] groups)
    {
        Affected Sum(Func<RecordArm, Affected> part) =>
            new Affected(groups.Select(group => part(group).Events).Total(), groups.Select(group => part(group).Patients).Total()).Valid;
        return new(name, Sum(group => group.Serious), Sum(group => group.Other), Sum(group => group.Deaths));
    }

    // A total is known by its counts. If the other groups fall well short of it, and it is about as large as the flow's arms, it is the trial.
    private Group[] Choose(string[] titles, RecordArm[] each, Flow flow)
    {
        Group[] parts = WithoutSums(sides.Choose(titles), each),
            totals = WithoutSums(sides.Choose(titles, takesTotals: true), each);
        double Shortfall(Group[] groups, string arm) =>
            1 - (double)each.Where((_, i) => groups[i].Arm == arm).Sum(own => own.Patients) / flow.Started(arm) ?? double.NaN;
        string[] arms = [.. parts.Select(group => group.Arm).OfType<string>().Distinct()];
        return
            Array.Exists(arms, arm => Shortfall(parts, arm) > 0.15)
            && Array.TrueForAll(arms, arm => Shortfall(totals, arm) is > -0.02 and < 0.1)
            ? totals
            : parts;
    }

    // A later period does no harm if its events have a group of their own, or if the groups that are taken name theirs.
    private string? FindUneven(Group[] groups, RecordArm[] arms, Flow flow) =>
        flow.Uneven(Array.ConvertAll(arms, arm => arm.Name)) is var (arm, period)
        && !Array.Exists(groups, group =>
            group.Arm is null
                ? (group.IsLater || group.Title.IsExtension) && sides.NamesOnly(group.Title, arm)
                : group.Arm == arm && (group.Title.Period != "" || group.Title.Key.Contains("double blind", StringComparison.Ordinal))
        )
            ? $"{arm} goes on into the period '{period.Text}' and another arm does not, so their events cover different times"
            : null;

    // A total under another name shows by its numbers.
    private static Group[] WithoutSums(Group[] groups, RecordArm[] each) =>
        [
            .. groups.Select(
                (group, i) =>
                    each[i].Patients == 0 && group.Arm is not null ? new Group(group.Title, null, "it has nobody at risk")
                    : each.Where((_, other) => other != i && groups[other].Arm == group.Arm).ToArray() is [_, _, ..] rest
                    && Pool("", rest) == each[i]
                        ? group.Leave("its counts are the sum of the other groups' on its side")
                    : group
            ),
        ];

    private static string? FindDesignProblem(JsonElement design) =>
        design.Text("studyType") is not ("" or "INTERVENTIONAL") ? "it is not an interventional study"
        : design.At("designInfo").Text("interventionModel") == "CROSSOVER" ? "it is a cross-over trial, whose groups hold the same patients"
        : design.At("designInfo").Text("allocation") is not ("" or "RANDOMIZED") ? "it was not randomised"
        : null;

    private string? FindArmProblem(RecordArm[] arms, int? started) =>
        arms is [] ? "no group is taken"
        : arms is [var only] ? $"no group is taken as the {(only.Name == sides.Control ? "treatment" : "control")}"
        : Array.Exists(arms, arm => arm.Patients == 0) ? "its groups do not give the same denominators"
        : arms.Sum(arm => arm.Patients) > started + Math.Max(2, 0.02 * started ?? 0)
            ? Invariant($"its groups hold {arms.Sum(arm => arm.Patients)} patients, but only {started} started, so some are counted twice")
        : null;

    private static bool SpeaksOfDeaths(string text) =>
        Array.Exists(
            ["death", "mortality", "died", "survival", "vital status"],
            word => text.Contains(word, StringComparison.OrdinalIgnoreCase)
        );

    private static string? DoubtOfDeaths(RecordArm[] arms, bool mayCountDeathsLonger) =>
        Array.Exists(arms, arm => arm.Deaths.Events is null) ? "it does not give them"
        : mayCountDeathsLonger ? "its text speaks of deaths, which may be counted for another time"
        : Array.Exists(arms, arm => arm.Deaths.Patients != arm.Patients) ? "they are counted among other patients"
        : !Array.TrueForAll(arms, arm => arm.Deaths.Events <= arm.Leavers) ? "z is unknown, so they cannot be held against it"
        : null;

    // Outcome trials may count the dead as completers. But deaths of a later time did not end the count of events.
    private static (RecordArm[] Arms, string Source) WithLeavers(RecordArm[] arms, int[]? leavers, string source, bool mayCountDeathsLonger)
    {
        bool addsDeaths = leavers is not null && arms.Zip(leavers).Any(arm => arm.First.Deaths.Events > arm.Second);
        if (addsDeaths && mayCountDeathsLonger)
        {
            return (arms, "the deaths are more than the non-completers, and may be counted for another time");
        }

        RecordArm[] with = leavers is null
            ? arms
            : [.. arms.Zip(leavers, (arm, count) => arm with { Leavers = count + (addsDeaths ? arm.Deaths.Events : 0) })];
        return !addsDeaths ? (with, source)
            : Array.TrueForAll(with, arm => arm.Leavers <= arm.Patients)
                ? (with, $"{source}, plus the deaths, which are more than that in an arm")
            : (arms, "the deaths are more than the non-completers, and cannot be added to them");
    }

    private Record WithTerms(Record record, JsonElement events, (string Id, RecordArm Totals)[][] arms)
    {
        var counts = new SortedDictionary<int, Affected[]>();
        List<string> twice = [],
            impossible = [];
        string version = record.Updated + record.Id;
        foreach (var (table, kind) in new[] { ("seriousEvents", TermKind.Serious), ("otherEvents", TermKind.Other) })
        {
            foreach (var entry in events.Items(table))
            {
                if (entry.Text("term") is not [_, ..] text)
                {
                    continue;
                }

                var row = Array.ConvertAll(arms, groups => Sum(entry, kind, groups));
                int term = terms.Add(kind, text, entry.Text("organSystem"), version);
                text = terms.All[term].Text;
                if (Array.Exists(row, arm => arm.Events > arm.Patients))
                {
                    impossible.Add(text);
                }

                row = Array.ConvertAll(row, arm => arm.Valid);

                // Under two organ systems or versions of the dictionary, a term may count one patient twice.
                if (counts.TryGetValue(term, out var first))
                {
                    row = [.. first.Zip(row, (one, other) => one.Events == 0 ? other
                            : other.Events == 0 ? one
                            : one with { Events = null })];
                    if (Array.Exists(row, arm => arm.Events is null))
                    {
                        twice.Add(text);
                    }
                }

                counts[term] = row;
            }
        }

        Doubt[] Doubt(List<string> names, string why) =>
            names is []
                ? []
                :
                [
                    new($"y is unknown for {Spelling.List(names.Distinct())}, {why}.", term =>
                        names.Contains(term.Text, StringComparer.OrdinalIgnoreCase)
                    ),
                ];
        return record with
        {
            Terms = [.. counts.Keys],
            Counts = [.. counts.Values.SelectMany(row => row).SelectMany(arm => new[] { arm.Events ?? -1, arm.Patients ?? -1 })],
            Doubts =
            [
                .. record.Doubts,
                .. Doubt(twice, "which it lists more than once for one arm"),
                .. Doubt(impossible, "where more are affected than at risk"),
            ],
        };
    }

    private static Affected Sum(JsonElement entry, TermKind kind, (string Id, RecordArm Totals)[] groups)
    {
        var stats = Array.ConvertAll(groups, group =>
            entry
                .Items("stats")
                .FirstOrDefault(stat => stat.At("groupId") is { ValueKind: JsonValueKind.String } id && id.ValueEquals(group.Id))
        );
        return new(
            stats.Select(stat => stat.Count("numAffected")).Total(),
            stats
                .Zip(groups, (stat, group) =>
                    stat.Count("numAtRisk") ?? (kind == TermKind.Serious ? group.Totals.Serious : group.Totals.Other).Patients
                )
                .Total()
        );
    }
}
