using HazardMeta.Data;
using HazardMeta.IO.Tables;

namespace HazardMeta.IO.Reading;

/// <summary>One row a reported hazard ratio, with no counts, and perhaps with the names of its treatment and its comparator.</summary>
internal static class RatioLayout
{
    public static Layout? Match(Header header, ReadOptions options)
    {
        if (options.Columns.Keys.Any(role => role is "arm" or "y"))
        {
            return null;
        }

        var map = new ColumnMap(header, options);
        RoleScores.GuessRest(map);
        if (map.RatioRole is not { } ratio)
        {
            return null;
        }

        // Where arms are named and a trial has a row without a ratio of its own, that row is its comparator's.
        bool HasOwn(Row row) => map.HasEstimate(row);
        if (
            header.Headings.Any(heading => heading.Rank("arm") is not null)
            && header.Sample.Exists(row =>
                !HasOwn(row)
                && header.Sample.Any(other =>
                    HasOwn(other)
                    && (other[map["trial"]].Text == row[map["trial"]].Text || other[map["trial"]].IsEmpty || row[map["trial"]].IsEmpty)
                    && row.Cells.Count(cell => !cell.IsEmpty) > 1
                )
            )
        )
        {
            return null;
        }

        if (HasControlRows(map, options))
        {
            return null;
        }

        if (!map.WasSet("tau"))
        {
            map.Roles.Remove("tau");
        }

        FindNames(map, options, header[map.Roles[ratio]]);
        return new("one row a hazard ratio", map, ArmSlot.BothSides);
    }

    // A table with one row an arm and its counts may repeat a trial's ratio on the control's row.
    private static bool HasControlRows(ColumnMap map, ReadOptions options)
    {
        var header = map.Header;
        bool IsControl(string label) => label.Length > 0 && ControlNames.IsHistoricalControl(label, options);
        return header.Columns.Any(column => header[column].Rank("y") is not null && header.HoldsNumbers(column))
            && header
                .Columns.Where(column => header[column].Rank("arm") is not null)
                .Any(column =>
                    2 * header.Sample.Count(row => IsControl(row[column].Text))
                    >= header.Sample.DistinctBy(row => row[map["trial"]].Text).Count()
                );
    }

    // A ratio whose arms are not read is taken as treatment over control, whichever way round it is.
    private static void FindNames(ColumnMap map, ReadOptions options, Heading ratio)
    {
        var header = map.Header;
        string[] roles = [Roles.Treatment + "arm", Roles.Control + "arm"];
        bool isSet = Array.Exists(roles, map.WasSet);
        map.Guess("comparison", column => !isSet && header.HoldsComparisons(column) ? 0 : null);
        if (map.Has("comparison"))
        {
            return;
        }

        // R's netmeta has TE for treat1 against treat2. Others number the comparator first.
        map.Guess(roles[0], column => ratio.Key == "te" && header[column].Key == "treat1" ? 0 : null);
        map.Guess(roles[1], column => ratio.Key == "te" && header[column].Key == "treat2" ? 0 : null);
        int[] paired = isSet ? [] : Paired(map);

        // A name from the options may stand in either of a pair, and so does not tell them apart.
        SidesLayout.FindNames(map, paired is [] ? options : new());
        if (paired is [var one, var other, ..] && map.IsFree(one) && map.IsFree(other))
        {
            Phrase Offer(int first, int second) =>
                Say($"{ColumnMap.Option(roles[0], header[first].Text)} {ColumnMap.Option(roles[1], header[second].Text)}");
            map.Problems.Add(
                Problem.AtHeader(
                    $"'{header[one].Text}' and '{header[other].Text}' name the arms, but not which way round '{ratio.Text}' is. If it is the first's hazard over the second's, say so with {Offer(one, other)}; if the second's over the first's, with {Offer(other, one)}.",
                    [one, other]
                )
            );
            return;
        }

        map.Guess(roles[0], column => header[column].Rank("arm") is not null && header.HoldsNames(column) ? 0 : null);
        if (paired is [_, _] && roles.Count(map.Has) == 1 && Array.FindAll(paired, map.IsFree) is [var left])
        {
            map.Roles[roles.First(role => !map.Has(role))] = left;
        }
    }

    // The free columns that are headed as numbered arms, or else those that each name a control in some row.
    private static int[] Paired(ColumnMap map)
    {
        int[] Where(Func<int, bool> isArm) => map.Header.Columns.Where(map.IsFree).Where(isArm).ToArray() is [_, _, ..] found ? found : [];
        return Where(column => map.Headings[column].Numbered?.Stem.Rank("arm") is not null) is [_, ..] numbered
            ? numbered
            : Where(column => map.Header.Sample.Exists(row => ControlNames.SaysControl(row[column].Text)));
    }
}
