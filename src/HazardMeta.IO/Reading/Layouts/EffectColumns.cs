using HazardMeta.Data;

namespace HazardMeta.IO.Reading;

/// <summary>Says what to do about a table that lacks its counts because it holds effects, of a kind that may not be a hazard ratio.</summary>
internal static class EffectColumns
{
    /// <summary>Null if that is not the cause.</summary>
    public static Phrase? Explain(ColumnMap map)
    {
        string? Headed(Predicate<Heading> test) => Array.Find(map.Headings, test)?.Text;
        bool Lacks(string role) => !map.Roles.Keys.Any(each => Roles.Bare(each) == role);
        string? error = Headed(heading => heading.Rank("se") is not null),
            variance = Headed(heading => heading.Rank("variance") is not null);
        var spread =
            error is not null ? ColumnMap.Option("se", error)
            : variance is not null ? ColumnMap.Option("variance", variance)
            : null;
        if (Lacks("n") && Headed(heading => heading.Numbered?.Stem.Rank("se") is not null) is { } numbered)
        {
            return $"'{numbered}' is a standard error, so the table holds effects and not counts. If they are log hazard ratios, give it one row an arm, with the columns trial, arm, log-hr and se, and leave the last two empty for each trial's comparator.";
        }

        if (!Lacks("y"))
        {
            return null;
        }

        if (Array.Find(map.Headings, heading => heading.OtherRatio is not null) is { } other)
        {
            return Say(
                $"'{other.Text}' holds {other.OtherRatio}s, which do not allow for time and drop-out as hazard ratios do. Give each arm's patients and events instead, in the columns trial, arm, n and y. If the table has them under other headers, name those with {Flag.Column}."
            );
        }

        return Headed(heading => Vocabulary.Excesses.Contains(heading.Key) || (heading.Has("observed") && heading.Has("expected")))
                is { } excess
            && variance is not null
                ? Say(
                    $"the table does not say what '{excess}' is from. If it is the treatment's observed less expected events in a log-rank test, say so with {ColumnMap.Option("o-e", excess)} {ColumnMap.Option("variance", variance)}; if it is from counts, give those instead."
                )
            : Headed(heading => heading.Key == "y" || Vocabulary.Effects.Contains(heading.Key)) is { } estimate && spread is not null
                ? Say(
                    $"'{estimate}' is an effect of a kind that the table does not state. If it is a log hazard ratio, say so with {ColumnMap.Option("log-hr", estimate)} {spread}; other measures cannot be used."
                )
            : Lacks("n") && variance is not null
                ? Say(
                    $"the table has a variance, and no counts. If a column holds log hazard ratios, name it with {Flag.Column.Is("log-hr=HEADER")} {ColumnMap.Option("variance", variance)}; if the observed less expected events of log-rank tests, with {Flag.Column.Is("o-e=HEADER")} in place of the first."
                )
            : null;
    }
}
