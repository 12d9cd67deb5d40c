using HazardMeta.Data;
using HazardMeta.IO.Tables;

namespace HazardMeta.IO.Reading;

/// <summary>Which column plays which role: by the options first, and then by the guesses that a layout asks for.</summary>
internal sealed class ColumnMap
{
    private readonly HashSet<string> settled = [];

    /// <summary>Applies the options, and guesses the roles that every layout has.</summary>
    public ColumnMap(Header header, ReadOptions options)
    {
        Header = header;
        foreach (var (role, name) in options.Columns)
        {
            Set(role, name);
        }

        if (options is { Dose: { } doses, HasDosesInNames: false } && header.Named(doses) is [var column])
        {
            Roles["dose"] = column;
        }

        Array.ForEach(["trial", "year", "historical"], Guess);
    }

    public Header Header { get; }

    public Heading[] Headings => Header.Headings;

    public OrderedDictionary<string, int> Roles { get; } = [];

    public List<Problem> Problems { get; } = [];

    /// <summary>The roles given to a column headed y that may be a mean after all, each with the column of a spread that has no other owner.</summary>
    public Dictionary<string, int> PossibleMeans { get; } = [];

    /// <summary>Whether every required role has a column, though perhaps more than one.</summary>
    public bool IsComplete { get; private set; } = true;

    /// <summary>The role that gives a row's ratio; null if none has a column.</summary>
    public string? RatioRole => Array.Find(Reading.Roles.Estimates, Has);

    public bool HasRatio => RatioRole is not null;

    public int? this[string role] => Roles.TryGetValue(role, out int column) ? column : null;

    /// <summary>The option that gives a role a column, as a shell takes it.</summary>
    public static Flag Option(string role, string header) => Flag.Column.ToType($"{role}={header}");

    public bool Has(string role) => Roles.ContainsKey(role);

    public bool WasSet(string role) => settled.Contains(role);

    public bool IsFree(int column) => !Roles.ContainsValue(column);

    public string HeaderOf(string role) => Headings[Roles[role]].Text;

    public void Guess(string role) => Guess(role, column => Headings[column].Rank(role));

    /// <summary>Gives the role to the free column of the best rank. Events may also be the column that the user gave to m.</summary>
    public void Guess(string role, Func<int, int?> rank)
    {
        // To say that no column is m says so of every arm's.
        if (
            settled.Contains(role)
            || Has(role)
            || (Reading.Roles.Bare(role) is var bare && bare != "arm" && settled.Contains(bare) && !Has(bare))
        )
        {
            return;
        }

        var (best, columns) = (int.MaxValue, new List<int>());
        foreach (int column in Header.Columns)
        {
            if (
                rank(column) is { } own
                && own <= best
                && (IsFree(column) || (Reading.Roles.Bare(role) == "y" && column == this[role[..^1] + "m"]))
            )
            {
                (best, columns) = (own, own < best ? [column] : [.. columns.Take(20), column]);
            }
        }

        if (columns.Count > 1 && role != "year")
        {
            Problems.Add(
                Problem.AtHeader(
                    $"The columns {Spelling.List(columns.Select(column => Headings[column].Text))} could each be {role}. Choose one with {Option(role, Headings[columns[0]].Text)}, or rename the others.",
                    columns
                )
            );
        }

        if (columns.Count > 0)
        {
            Roles[role] = columns[0];
        }
    }

    /// <summary>Requires what one arm needs: y, and n or an exposure; unless the table gives ratios in their place.</summary>
    /// <param name="prefix">The arm's prefix.</param>
    /// <param name="outcomes">The outcomes that have columns of their own.</param>
    /// <param name="prefixes">The prefixes of all arms.</param>
    public void RequireCounts(string prefix, IReadOnlyList<OutcomeColumns> outcomes, IEnumerable<string> prefixes)
    {
        int[] events = this[prefix + "y"] is { } own ? [own] : [.. outcomes.Select(outcome => outcome.Roles[prefix + "y"])];
        if (HasRatio && events is [])
        {
            return;
        }

        var times = prefixes.Where(each => Has(each + "tau")).Select(each => Option(each + "exposure", HeaderOf(each + "tau"))).ToList();
        Require(
            prefix + "n",
            "the patients",
            HasRatio
                || Has(prefix + Reading.Roles.EventFree)
                || Has(prefix + "exposure")
                || (outcomes.Count > 0 && outcomes.All(outcome => outcome.Roles.ContainsKey(prefix + "n")))
                || (events is not [] && Array.TrueForAll(events, Header.HoldsFractions)),
            times.Count > 0
                ? $" If the table gives time summed over the patients instead, say so with {Phrase.Join(" ", times)}."
                : Say(
                    $" If a column counts those without the event instead, give {Flag.Column.Is($"{prefix}{Reading.Roles.EventFree}=HEADER")}."
                )
        );
        Require(prefix + "y", "the patients with the event", events is not []);
    }

    public void Require(string role, string meaning, bool isMet = false, Phrase? advice = null)
    {
        isMet |= Has(role);
        IsComplete &= isMet;
        if (!isMet && !(settled.Contains(role) && Problems.Count > 0))
        {
            var free = Header
                .Columns.Where(column => IsFree(column) && Headings[column].Text.Length > 0)
                .Select(column => Headings[column].Text)
                .ToList();
            bool IsCount(int column) =>
                IsFree(column)
                && Headings[column] is { Text.Length: > 0, IsPercentage: false } heading
                && heading.Rank("trial") is null
                && Header.Sample.Exists(row => row[column].StartsAsNumber)
                && !Header.HoldsMeasurements(column)
                && !(Reading.Roles.Bare(role) == "y" && Header.Sample.Exists(row => row[column].Ungrouped > row[this[role[..^1] + "n"]].Ungrouped));
            List<int> counts = Reading.Roles.Bare(role) is "y" or "n" ? [.. Header.Columns.Where(IsCount).Take(2)] : [];
            Phrase fix = counts is [var only]
                ? Say($"If '{Headings[only].Text}' is that, say so with {Option(role, Headings[only].Text)}.")
                : Say($"Name it with {Flag.Column.Is($"{role}=HEADER")}.");
            Problems.Add(
                Problem.AtHeader(
                    $"No column is recognised as {role} ({meaning}). {fix}{advice}{(free.Count > 0 ? $" The other columns are {Spelling.List(free)}." : "")}",
                    counts is [_] ? counts : [.. free.SelectMany(Header.Named)]
                )
            );
        }
    }

    private void Set(string role, string header)
    {
        int[] named = Header.Named(header);
        settled.Add(role);
        if (!Reading.Roles.All.Contains(role) && !Reading.Roles.IsNumbered(role))
        {
            Problems.Add(Problem.OfOption($"{Flag.Column} {role}: there is no such role.{Spelling.Suggest(role, Reading.Roles.All)}"));
        }
        else if (named.Length == 1)
        {
            Roles[role] = named[0];
        }
        else if (named.Length > 1 || header is not ("none" or ""))
        {
            IsComplete &= named.Length > 1;
            Problems.Add(
                Problem.OfOption(
                    named.Length > 1
                        ? Say($"{Flag.Column.Is($"{role}={header}")}: several columns have this header. Rename all but one.")
                        : Say(
                            $"{Flag.Column.Is($"{role}={header}")}: no column has this header.{Spelling.Suggest(header, Headings.Select(heading => heading.Text))}"
                        )
                )
            );
        }
    }

    /// <summary>Whether the row has a ratio of its own, as a comparator's has not.</summary>
    public bool HasEstimate(Row row)
    {
        var cell = row[this[RatioRole!]];
        bool isAlone = Array.TrueForAll(["lower", "upper", "interval"], role =>
            row[this[role]].IsUnknown || Vocabulary.References.Contains(new Heading(row[this[role]].Text).Key)
        );
        bool isNull =
            double.TryParse(cell.Text.Replace(',', '.'), CultureInfo.InvariantCulture, out double value) && value == (Has("hr") ? 1 : 0);
        return !cell.IsUnknown
            && !Vocabulary.References.Contains(new Heading(cell.Text).Key)
            && !(isNull && isAlone && row[this["se"] ?? this["variance"]] is { IsUnknown: true } or { Text: "0" });
    }
}
