using HazardMeta.Data;

namespace HazardMeta.IO.Reading;

/// <summary>Queries a column whose role the header row puts in doubt.</summary>
internal static class Misfits
{
    /// <summary>The question for a column that was taken as events, and may be a mean.</summary>
    public static Problem? AskOfMeans(Table table, ReadOptions _)
    {
        var map = table.Map;
        string[] roles = [.. map.PossibleMeans.Keys.Where(map.Has)];
        if (roles is [])
        {
            return null;
        }

        string spreads = Spelling.List(roles.Select(role => map.Headings[map.PossibleMeans[role]].Text));
        return Say(
            $"What stands under {Spelling.List(roles.Select(map.HeaderOf))} may be a mean, with its spread under {spreads}, and a continuous outcome has no hazard ratio. "
                + $"If it counts the patients with an event, say so with {Phrase.Join(" ", roles.Select(role => ColumnMap.Option(role, map.HeaderOf(role))))}."
        );
    }

    /// <summary>The question for a column that was taken as events, and is headed like those who had none.</summary>
    public static Problem? AskOfSurvivors(Table table, ReadOptions _)
    {
        var (layout, map) = (table.Layout, table.Map);
        IEnumerable<KeyValuePair<string, int>> roles = layout.Outcomes is [var only] ? only.Roles : map.Roles;
        var doubted = roles
            .Where(role => Roles.Bare(role.Key) == "y" && !map.WasSet(role.Key))
            .Select(role => (Role: role.Key, Heading: map.Headings[role.Value]))
            .Where(column => Array.Exists(["alive", "survived", "survivors", "surviving"], column.Heading.Has))
            .ToList();
        if (doubted is [])
        {
            return null;
        }

        Phrase options = Phrase.Join(" ", doubted.Select(column => ColumnMap.Option(column.Role, column.Heading.Text)));
        return Say(
            $"What stands under {Spelling.List(doubted.Select(column => column.Heading.Text))} seems to count the patients without the event. "
                + $"Give those who had it: n less these. If it does count the events, say so with {options}."
        );
    }

    /// <summary>The warnings for roles that the user gave against their headers. Such a role stands.</summary>
    public static IEnumerable<Notice> Contradicted(Table table) =>
        from role in table.Map.Roles
        where table.Map.WasSet(role.Key)
        let heading = table.Map.Headings[role.Value]
        let doubt = Doubt(table.Map, role.Key, heading)
        where doubt is not null
        let finding = $"'{heading.Text}' is read as {role.Key}, as was specified, but is headed like {doubt.Value.Meaning}"
        select new Notice("role-doubtful", finding, doubt.Value.Remedy) { Columns = [heading.Text] };

    private static (string Meaning, Phrase? Remedy)? Doubt(ColumnMap map, string role, Heading heading)
    {
        string bare = Roles.Bare(role),
            prefix = role[..^bare.Length];
        bool Says(params string[] words) => Array.Exists(words, heading.Has);
        (string, Phrase) Instead(string meaning, string other) =>
            (
                $"{meaning}. If that is what it holds, the result is wrong.",
                Say($"If so, give {ColumnMap.Option(prefix + other, heading.Text)} instead.")
            );
        return bare switch
        {
            "se" when heading.Rank("variance") is not null => Instead("a variance", "variance"),
            "variance" when heading.Rank("se") is not null => Instead("a standard error", "se"),
            "hr" or "log-hr" when heading.OtherRatio is { } other => (
                $"{other}s. Those are near hazard ratios only if events are rare and the arms are followed alike.",
                null
            ),
            "n" when heading.Rank(Roles.EventFree) == 0 || Says("nonevent", "nonevents", "without") => Instead(
                "the patients without the event",
                Roles.EventFree
            ),
            "z" when Says("completed", "completers") && !Says("not", "non") => Instead("the patients who stayed", Roles.Completed),
            "z" when Says("due", "lost") && !Says("any", "all", "or", "and") => (
                "one reason for leaving, so drop-out may be understated.",
                "z should count all who left early."
            ),
            "exposure" when heading.IsAverage => Instead("the time of one patient", "tau"),
            "exposure" when heading.IsPerHead => (
                "a rate, or a time for each patient. If it is not the time summed over the patients, the result is wrong.",
                null
            ),
            "tau" when heading.IsAverage && (map.Has(prefix + "z") || map.Has(prefix + Roles.Completed)) => (
                "an average. Drop-outs shorten that, and the model allows for them again.",
                "Give the planned follow-up if it is known."
            ),
            _ => null,
        };
    }
}
