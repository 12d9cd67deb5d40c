namespace HazardMeta.IO.Reading;

/// <summary>Tells a mean from a count of events under the header y. Beside a spread that is not a ratio's, y is the usual letter for both.</summary>
/// <param name="header">The table's header.</param>
/// <param name="heading">A column's header without the arm's own name; null if it is another arm's.</param>
internal sealed class Means(Header header, Func<int, Heading?> heading)
{
    public bool IsMean(int column) => MayBeMean(column) && (IsFollowedBySpread(column) || header.HoldsMeasurements(column));

    /// <summary>The column of a spread that has no owner unless <paramref name="column"/> is a mean; null if there is none.</summary>
    /// <param name="column">The column that is read as events.</param>
    /// <param name="isFree">Whether a column is still without a role.</param>
    public int? PossibleSpread(int column, Func<int, bool> isFree)
    {
        if (!MayBeMean(column))
        {
            return null;
        }

        // A spread belongs to any measurement before it, and to a column that is headed as a mean.
        int[] figures = [.. header.Columns.Where(each => heading(each) is not null && header.HoldsNumbers(each))];
        int first = Array.FindIndex(figures, IsSpread);
        bool hasOwner = (first > 0 && isFree(figures[first - 1])) || Array.Exists(figures, each => header.Headings[each].IsAverage);
        return first < 0 || hasOwner ? null : figures[first];
    }

    private bool MayBeMean(int column) =>
        heading(column)?.Key == "y"
        && header.Columns.Any(IsSpread)
        && !Array.Exists(header.Headings, other => (other.Rank("hr") ?? other.Rank("log-hr")) is not null);

    private bool IsSpread(int column) => Vocabulary.Spreads.Contains(heading(column)?.Key);

    private bool IsFollowedBySpread(int column) =>
        header.Columns.Where(next => next > column && heading(next) is not null).Take(1).Any(IsSpread);
}
