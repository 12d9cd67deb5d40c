using HazardMeta.Data;
using HazardMeta.IO.Tables;

namespace HazardMeta.IO.Reading;

/// <summary>An outcome that has columns of its own: they replace the table's for the roles that they name.</summary>
internal sealed record OutcomeColumns(string Name, Dictionary<string, int> Roles);

/// <summary>Which column plays which role, by the options and else by the headers.</summary>
internal sealed class ColumnMap
{
    public const string Treatment = "treatment.",
        Control = "control.";
    public static readonly string[] CountRoles = ["n", "y", "z", "m"];
    public static readonly string[] Sides = [Treatment, Control];
    public static readonly string[] AllRoles =
    [
        "trial",
        "arm",
        "year",
        "historical",
        "outcome",
        .. ArmRoles(""),
        .. ArmRoles(Treatment),
        .. ArmRoles(Control),
    ];

    private readonly ReadOptions options;
    private readonly Func<int, bool> holdsNumbers;
    private readonly HashSet<string> settled = [];

    public ColumnMap(Heading[] headings, Func<int, bool> holdsNumbers, ReadOptions options)
    {
        (Headings, this.holdsNumbers, this.options) = (headings, holdsNumbers, options);
        ApplyOptions();
        var sides = settled.Contains("arm") ? null : new SideHeadings(headings, holdsNumbers, options);
        IsWide = sides is not null && (sides.HasBothSizes || settled.Any(role => role.Contains('.')));
        foreach (string role in (string[])["trial", "year", "historical", .. IsWide ? [] : new[] { "arm" }])
        {
            Guess(role, column => headings[column].Rank(role));
        }

        if (IsWide)
        {
            GuessSides(sides!);
        }
        else
        {
            GuessCounts("", column => headings[column]);
        }

        Guess("tau", column => headings[column].Rank("tau"));
        Guess("outcome", column => holdsNumbers(column) && headings[column].Key != "outcome" ? null : headings[column].Rank("outcome"));
        FindOutcomes(sides);
        RequireRoles();
    }

    public Heading[] Headings { get; }

    public bool IsWide { get; }

    public OrderedDictionary<string, int> Roles { get; } = [];

    /// <summary>The outcomes that have columns of their own; empty where y has one column.</summary>
    public List<OutcomeColumns> Outcomes { get; } = [];

    public List<string> Problems { get; } = [];

    /// <summary>Whether every required role has a column, though perhaps more than one.</summary>
    public bool IsComplete { get; private set; } = true;

    /// <summary>The prefixes of the roles that describe an arm: none, or one for each side.</summary>
    public string[] Prefixes => IsWide ? Sides : [""];

    public int? this[string role] => Roles.TryGetValue(role, out int column) ? column : null;

    public bool WasSet(string role) => settled.Contains(role);

    private static string[] ArmRoles(string prefix) => [prefix + "n", prefix + "y", prefix + "z", prefix + "m", prefix + "tau"];

    private int[] Named(string header)
    {
        int[] all = [.. Enumerable.Range(0, Headings.Length)];
        string text = Cell.Of(header).Text,
            key = new Heading(header).Key;
        return Array.FindAll(all, column => Headings[column].Text == text) is [_, ..] exact
            ? exact
            : Array.FindAll(all, column => key.Length > 0 && Headings[column].Key == key);
    }

    private void ApplyOptions()
    {
        foreach (var (role, header) in options.Columns)
        {
            int[] named = Named(header);
            settled.Add(role);
            if (!AllRoles.Contains(role))
            {
                Problems.Add($"--column {role}: there is no such role.{Spelling.Suggest(role, AllRoles)}");
            }
            else if (named.Length == 1)
            {
                Roles[role] = named[0];
            }
            else if (named.Length > 1 || header is not ("none" or ""))
            {
                IsComplete &= named.Length > 1;
                Problems.Add(
                    named.Length > 1
                        ? $"--column {role}={header}: several columns have this header. Rename all but one."
                        : $"--column {role}={header}: no column has this header.{Spelling.Suggest(header, Headings.Select(heading => heading.Text))}"
                );
            }
        }
    }

    private void Guess(string role, Func<int, int?> rank)
    {
        if (settled.Contains(role) || Roles.ContainsKey(role))
        {
            return;
        }

        var (best, columns) = (int.MaxValue, new List<int>());
        for (int column = 0; column < Headings.Length; column++)
        {
            if (rank(column) is { } own && own <= best && !Roles.ContainsValue(column))
            {
                (best, columns) = (own, own < best ? [column] : [.. columns.Take(20), column]);
            }
        }

        if (columns.Count > 1 && role != "year")
        {
            Problems.Add(
                $"The columns {Spelling.List(columns.Select(column => Headings[column].Text))} could each be {role}. Choose one with --column '{role}={Headings[columns[0]].Text}', or rename the others."
            );
        }

        if (columns.Count > 0)
        {
            Roles[role] = columns[0];
        }
    }

    // A column of names that is headed "event" names the outcomes; it does not count them.
    private void GuessCounts(string prefix, Func<int, Heading?> heading)
    {
        foreach (string role in CountRoles)
        {
            Guess(prefix + role, column =>
                heading(column) is { } own && (own.Rank("outcome") is null || holdsNumbers(column)) ? own.Rank(role) : null
            );
        }
    }

    private void GuessSides(SideHeadings sides)
    {
        foreach (var (side, prefix) in Sides.Index())
        {
            GuessCounts(prefix, column => sides.Rest(side, column));
            Guess(prefix + "tau", column =>
                settled.Contains("tau") || Headings[column].Key == "treatmentduration" && !sides.HasTwin(column)
                    ? null
                    : sides.Rest(side, column)?.Rank("tau")
            );
            if (!Roles.ContainsKey(prefix + "n"))
            {
                Guess(prefix + "event-free", column => sides.Rest(side, column)?.Key == SideHeadings.EventFree ? 0 : null);
            }
        }
    }

    private void FindOutcomes(SideHeadings? sides)
    {
        bool hasEvents = Prefixes.All(prefix => Roles.ContainsKey(prefix + "y"));
        if (
            (hasEvents && (options.Outcomes.Count == 0 || Roles.ContainsKey("outcome")))
            || Prefixes.Any(prefix => settled.Contains(prefix + "y"))
        )
        {
            return;
        }

        if (IsWide)
        {
            Outcomes.AddRange(sides!.Outcomes(column => !Roles.ContainsValue(column)));
        }
        else
        {
            // With one row an arm nothing tells a count of events from any other number, so a column must be named, or say so itself.
            Outcomes.AddRange(
                Enumerable
                    .Range(0, Headings.Length)
                    .Where(column => holdsNumbers(column) && (!Roles.ContainsValue(column) || column == this["y"]))
                    .Select(column =>
                        (
                            Column: column,
                            Name: Headings[column].IsPercentage ? null
                            : Headings[column].Beside("y") is { } name ? string.Join(' ', name.Words)
                            : null
                        )
                    )
                    .Select(item =>
                        (
                            item.Column,
                            Name: options.Outcomes.Any(wanted => Named(wanted).Contains(item.Column))
                                ? options.Outcomes.First(wanted => Named(wanted).Contains(item.Column))
                                : item.Name
                        )
                    )
                    .Where(item => item.Name is not null)
                    .Select(item => new OutcomeColumns(item.Name!, new() { ["y"] = item.Column }))
            );
        }

        // A column of fatal events belongs to one outcome, and the table does not say which.
        foreach (string prefix in Outcomes.Count > 0 ? Prefixes : [])
        {
            Roles.Remove(prefix + "y");
            if ((Outcomes.Count > 1 || hasEvents) && !settled.Contains(prefix + "m"))
            {
                Roles.Remove(prefix + "m");
            }
        }
    }

    private void RequireRoles()
    {
        string[] required = IsWide ? [Treatment + "n", Treatment + "y", Control + "n", Control + "y"] : ["trial", "arm", "n", "y"];
        var free = Headings
            .Where((heading, column) => !Roles.ContainsValue(column) && heading.Text.Length > 0)
            .Select(heading => heading.Text)
            .ToList();
        foreach (string role in required)
        {
            bool present =
                Roles.ContainsKey(role)
                || (role[^1] == 'y' && Outcomes.Count > 0)
                || (role.EndsWith(".n", StringComparison.Ordinal) && Roles.ContainsKey(role[..^1] + "event-free"));
            IsComplete &= present;
            if (!present && !(settled.Contains(role) && Problems.Count > 0))
            {
                string meaning = role[^1] switch
                {
                    'n' => "the patients",
                    'y' => "the patients with the event",
                    'l' => "the trial's name",
                    _ => "the arm's name",
                };
                Problems.Add(
                    $"No column is recognised as {role} ({meaning}). Name it with --column {role}=HEADER."
                        + (
                            role == "arm"
                                ? " With one row a trial, name the arms' columns with --control LABEL, or with --column treatment.n=HEADER and the like."
                                : ""
                        )
                        + (free.Count > 0 ? $" The other columns are {Spelling.List(free)}." : "")
                );
            }
        }
    }
}
