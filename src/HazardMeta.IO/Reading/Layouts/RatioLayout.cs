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
        map.GuessRest();
        if ((map["hr"] ?? map["log-hr"]) is not { } ratios)
        {
            return null;
        }

        // Where arms are named and a trial has a row without a ratio of its own, that row is its comparator's.
        bool HasOwn(Row row) => RatioReader.HasEstimate(row, map);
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

        if (!map.WasSet("tau"))
        {
            map.Roles.Remove("tau");
        }

        SidesLayout.FindNames(map, options);
        map.Guess(Roles.Treatment + "arm", column =>
            header[column].Rank("arm") is not null && header.HoldsNames(column) && column != ratios ? 0 : null
        );
        return new("one row a hazard ratio", map, ArmSlot.BothSides);
    }
}
