using HazardMeta.Data;

namespace HazardMeta.IO.Registry;

/// <summary>What every result from registry records must say of them.</summary>
internal static class RecordWarnings
{
    private const int MostRecords = 5;

    /// <param name="lacksLastPage">Whether every page names a next one.</param>
    /// <param name="promised">The most studies that a page says its search found.</param>
    /// <param name="read">The records that were read.</param>
    public static IEnumerable<Notice> OfDownload(bool lacksLastPage, int promised, int read) =>
        lacksLastPage || promised > read
            ?
            [
                new(
                    "download-incomplete",
                    promised > read
                        ? Invariant($"The search found {promised:N0} studies, and this download holds {read:N0}.")
                        : "Every page of this download names a next one, so the last is missing, and trials with it.",
                    "Ask for each nextPageToken until a page has none, and put all pages in one folder."
                )
                {
                    Figures = [("studiesRead", read)],
                },
            ]
            : [];

    /// <summary>Why the first few records with results are left out.</summary>
    public static string Reasons(Record[] all) =>
        Few([.. all.Where(record => record.Problem is not (null or Record.NoResults)).Select(record => $"{record.Id}: {record.Problem}.")]);

    public static IEnumerable<Notice> Of(Record[] all, Terms terms, Term[] outcomes)
    {
        if (Reasons(all) is [_, ..] reasons)
        {
            yield return new(
                "records-left-out",
                $"Records with results are left out. {reasons}",
                $"{Subcommand.Check} lists every record."
            );
        }

        var used = Array.FindAll(all, record => record.Problem is null);
        if (
            used.SelectMany(record => record.Doubts.Where(doubt => outcomes.Any(doubt.Bears)).Select(doubt => $"{record.Id}: {doubt.Text}"))
                .ToList()
            is [_, ..] doubts
        )
        {
            yield return new(
                "records-in-doubt",
                $"Some records are in doubt. {Few(doubts)}",
                $"Read these records before you rely on them: {Subcommand.Check} lists every doubt, and {Flag.Exclude} leaves one out."
            );
        }

        foreach (var joined in terms.Joined(outcomes))
        {
            yield return joined;
        }

        foreach (
            var same in all.SelectMany(record => record.Groups, (record, each) => (record.Id, each.Group.Hint))
                .Where(pair => pair.Hint is not null)
                .GroupBy(pair => pair.Hint, pair => pair.Id)
                .Take(5)
        )
        {
            yield return new(
                "groups-in-doubt",
                $"A group is left out of {Spelling.List(same.Distinct())} that may be the treatment's.",
                same.Key + "."
            )
            {
                Trials = [.. same.Distinct()],
            };
        }
    }

    private static string Few(List<string> sentences) =>
        string.Join(' ', sentences.Take(MostRecords))
        + (sentences.Count > MostRecords ? Invariant($" There are {sentences.Count - MostRecords} more.") : "");
}
