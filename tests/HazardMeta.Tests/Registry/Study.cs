using System.Text.Json;

namespace HazardMeta.Tests.Registry;

/// <summary>A small invented record. Each group has 100 patients at risk, unless its title ends in another number after a colon.</summary>
internal sealed record Study(string Id, params string[] Groups)
{
    public (string Term, int[] Counts)[] Serious { get; init; } = [("Stroke", [.. Groups.Select((_, i) => 1 + i * i)])];

    public (string Term, int[] Counts)[] Other { get; init; } = [];

    public int[]? Deaths { get; init; }

    /// <summary>By default the flow has the same groups, of which 10, 11 and so on do not complete.</summary>
    public string[] FlowGroups { get; init; } = Groups;

    public string[] Periods { get; init; } = ["Overall Study"];

    /// <summary>Who starts each period after the first; by default everybody.</summary>
    public int[]? GoingOn { get; init; }

    public string Description { get; init; } = "";

    public string MortalityComment { get; init; } = "";

    public string Threshold { get; init; } = "5";

    public string TimeFrame { get; init; } = "26 weeks";

    public string Model { get; init; } = "PARALLEL";

    public string Allocation { get; init; } = "RANDOMIZED";

    public string Updated { get; init; } = "2020-01-01";

    public static string Array(params Study[] studies) => $"[{string.Join(",\n", studies.Select(study => study.Json()))}]";

    public string Json()
    {
        static int Size(string group) => group.Split(':') is [_, var size] ? int.Parse(size, CultureInfo.InvariantCulture) : 100;
        object Events((string Term, int[] Counts)[] terms) =>
            terms.Select(term => new
            {
                term = term.Term,
                organSystem = "System of " + term.Term.ToUpperInvariant()[0],
                stats = term.Counts.Select(
                    (count, i) =>
                        new
                        {
                            groupId = $"EG{i}",
                            numEvents = 2 * count,
                            numAffected = count,
                            numAtRisk = Size(Groups[i]),
                        }
                ),
            });
        object Milestone(string type, Func<string, int, int> count) =>
            new
            {
                type,
                achievements = FlowGroups.Select((group, i) => new { groupId = $"FG{i}", numSubjects = Invariant($"{count(group, i)}") }),
            };
        return JsonSerializer.Serialize(
            new
            {
                protocolSection = new
                {
                    identificationModule = new { nctId = Id, briefTitle = "A study" },
                    statusModule = new { lastUpdatePostDateStruct = new { date = Updated } },
                    designModule = new
                    {
                        studyType = "INTERVENTIONAL",
                        designInfo = new { allocation = Allocation, interventionModel = Model },
                    },
                },
                resultsSection = Groups is []
                    ? null
                    : new
                    {
                        participantFlowModule = new
                        {
                            groups = FlowGroups.Select((group, i) => new { id = $"FG{i}", title = group.Split(':')[0] }),
                            periods = Periods.Select(
                                (title, period) =>
                                    new
                                    {
                                        title,
                                        milestones = new[]
                                        {
                                            Milestone("STARTED", (group, i) => (period > 0 ? GoingOn?[i] : null) ?? Size(group)),
                                            Milestone("NOT COMPLETED", (_, i) => 10 + i),
                                        },
                                    }
                            ),
                        },
                        adverseEventsModule = new
                        {
                            frequencyThreshold = Threshold,
                            timeFrame = TimeFrame,
                            description = Description,
                            allCauseMortalityComment = MortalityComment,
                            eventGroups = Groups.Select(
                                (group, i) =>
                                    new
                                    {
                                        id = $"EG{i}",
                                        title = group.Split(':')[0],
                                        seriousNumAffected = Serious.Sum(term => term.Counts[i]),
                                        seriousNumAtRisk = Size(group),
                                        otherNumAffected = Other.Sum(term => term.Counts[i]),
                                        otherNumAtRisk = Size(group),
                                        deathsNumAffected = Deaths?[i],
                                        deathsNumAtRisk = Deaths is null ? (int?)null : Size(group),
                                    }
                            ),
                            seriousEvents = Events(Serious),
                            otherEvents = Events(Other),
                        },
                    },
            }
        );
    }
}
