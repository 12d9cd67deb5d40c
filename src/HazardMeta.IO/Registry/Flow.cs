using System.Text.Json;

namespace HazardMeta.IO.Registry;

/// <summary>A record's participant flow. No key links its groups to those of the events, so they are matched by their titles and their sizes.</summary>
internal sealed class Flow
{
    private readonly JsonElement[] periods;
    private readonly (string Id, Group Group)[] groups;

    public Flow(JsonElement module, Sides sides)
    {
        periods = [.. module.Items("periods")];
        groups =
        [
            .. module
                .Items("groups")
                .Select(group => group.Text("id"))
                .Zip(sides.Choose(module.Items("groups").Select(group => group.Text("title")))),
        ];
    }

    /// <summary>The most patients that the events can be of: all who started any one period, but for those in the groups so titled. Null if it does not say.</summary>
    public int? MostPatients(IEnumerable<Title> others)
    {
        string[] ids = [.. groups.Where(group => !others.Any(title => title.Key == group.Group.Title.Key)).Select(group => group.Id)];
        return periods.Max(period => Count(period, "STARTED", ids)) is > 0 and var most ? most : null;
    }

    /// <summary>The most who started any one period on a side; null if it does not say.</summary>
    public int? Started(string arm) => periods.Max(period => Count(period, "STARTED", Ids(arm))) is > 0 and var most ? most : null;

    /// <summary>A later period that one arm goes on into and another does not, with the arm that goes on; null if there is none.</summary>
    public (string Arm, Title Period)? Uneven(string[] arms)
    {
        int[] Starters(JsonElement period) => Array.ConvertAll(arms, arm => Count(period, "STARTED", Ids(arm)) ?? 0);
        return periods
            .SkipWhile(period => Starters(period).Contains(0))
            .Where(period => Starters(period).Contains(0) && Starters(period).Max() > 0)
            .Select(
                (string Arm, Title Period)? (period) =>
                    (arms[Array.FindIndex(Starters(period), count => count > 0)], new(period.Text("title")))
            )
            .FirstOrDefault(each => each!.Value.Period is { OtherTime: "" } or { IsExtension: true });
    }

    /// <summary>Each arm's non-completers and where they stand; or null, and why.</summary>
    /// <param name="arms">Each arm's name, and its patients at risk.</param>
    /// <param name="hasExtensionGroups">Whether the events of an extension have groups of their own.</param>
    public (int[]? Leavers, string Source) Leavers((string Name, int Patients)[] arms, bool hasExtensionGroups)
    {
        string[][] ids = Array.ConvertAll(arms, arm => Ids(arm.Name));
        if (periods is [] || Array.Exists(ids, own => own is []))
        {
            return (null, periods is [] ? "the record has no participant flow" : "the flow's groups do not match those of the events");
        }

        // Some who start are never treated, and a few get the other treatment.
        static bool Fits(int? started, int patients) =>
            started - patients <= Math.Max(2, 0.1 * patients) && patients - started <= Math.Max(2, 0.02 * patients);
        int at = Array.FindIndex(periods, period =>
            new Title(period.Text("title")).OtherTime == ""
            && arms.Zip(ids).All(arm => Fits(Count(period, "STARTED", arm.Second), arm.First.Patients))
        );
        if (at < 0)
        {
            return (null, "in no period of the flow are those who started about as many as those at risk");
        }

        bool IsApart(Title title) => title.OtherTime != "" && (hasExtensionGroups || !title.IsExtension);
        if (
            Array.FindIndex(periods, at + 1, period =>
                Count(period, "STARTED", [.. ids.SelectMany(own => own)]) > 0 && !IsApart(new(period.Text("title")))
            )
            is >= 0
                and var later
        )
        {
            return (null, $"the events may cover '{periods[later].Text("title")}' as well as '{periods[at].Text("title")}'");
        }

        // Some who did not complete were never dosed, and so are not among those at risk.
        int?[] completed = Array.ConvertAll(ids, own =>
            Count(periods[at], "COMPLETED", own) ?? Count(periods[at], "STARTED", own) - Count(periods[at], "NOT COMPLETED", own)
        );
        return Array.TrueForAll(completed, count => count >= 0)
            ? (
                [.. arms.Zip(completed, (arm, count) => Math.Max(0, arm.Patients - count!.Value))],
                $"those at risk less COMPLETED in '{periods[at].Text("title")}'"
            )
            : (null, $"'{periods[at].Text("title")}' gives no number of completers");
    }

    private string[] Ids(string arm) =>
        [.. groups.Where(group => group.Group.Arm == arm || group.Group.AtDose == arm).Select(group => group.Id)];

    private static int? Count(JsonElement period, string milestone, string[] ids)
    {
        var counts = period
            .Items("milestones")
            .FirstOrDefault(each => each.Text("type").Equals(milestone, StringComparison.OrdinalIgnoreCase))
            .Items("achievements")
            .ToLookup(each => each.Text("groupId"), each => each.Count("numSubjects"));
        return ids.Select(id => counts[id].FirstOrDefault()).Total();
    }
}
