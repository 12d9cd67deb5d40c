using HazardMeta.Data;
using HazardMeta.IO.Tables;

namespace HazardMeta.IO.Reading;

/// <summary>The columns of a table that were taken as ratios, exposures, times on study or deaths from any cause by their headers alone. Beside whole counts the table can do without them.</summary>
internal sealed record SpareColumns(string[] Headers, string[] Exposures, bool HasRatio)
{
    /// <summary>Null if there are none, or if some row has a figure there and no counts.</summary>
    public static SpareColumns? Of(Table table)
    {
        var map = table.Map;
        string[] Guessed(Func<string, bool> isOfKind) =>
            map.Roles.Keys.Where(isOfKind).ToArray() is var roles && !Array.Exists(roles, map.WasSet) ? roles : [];
        string[] exposures = Guessed(role => Roles.Bare(role) is "exposure" or "mean-time" or "median-time" or "deaths"),
            ratios = Guessed(Roles.OfRatio.Contains);
        string[] spare = [.. exposures, .. ratios],
            sizes = [.. map.Roles.Keys.Where(role => Roles.Bare(role) is "n" or Roles.EventFree)];
        bool AreUnknown(Row row, string[] roles) => Array.TrueForAll(roles, role => row[map[role]].IsUnknown);
        return spare is [] || sizes is [] || table.Rows.Exists(row => AreUnknown(row, sizes) && !AreUnknown(row, spare))
            ? null
            : new(Array.ConvertAll(spare, map.HeaderOf), exposures, ratios is not []);
    }

    public ReadOptions Without(ReadOptions options)
    {
        var columns = options.Columns.ToDictionary();
        foreach (string role in HasRatio ? [.. Exposures, "hr"] : Exposures)
        {
            columns[role] = "none";
        }

        return options with
        {
            Columns = columns,
        };
    }

    /// <summary>Whether every trial, as read without them, enters by counts that they could not better.</summary>
    public bool AreNotNeededBy(TrialSet data) =>
        data.Arms.All(arm => arm is { Events: not null, HasFollowUp: true })
        && !data.Warnings.Any(warning =>
            warning.Code is "trials-set-aside" or "arms-set-aside" || (warning.Code == "equal-follow-up" && Exposures is not [])
        );

    public Notice Warning(Phrase problem) =>
        new(
            "columns-unread",
            $"Every trial enters by its counts, and what stands under {Spelling.List(Headers)} is left unread.",
            $"To have it read, mend this: {problem}"
        )
        {
            Columns = [.. Headers],
        };
}
