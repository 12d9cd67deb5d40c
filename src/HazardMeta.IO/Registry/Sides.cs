using HazardMeta.Data;
using HazardMeta.IO.Tables;

namespace HazardMeta.IO.Registry;

/// <summary>A group of a record, and what became of it.</summary>
/// <param name="Title">Its title.</param>
/// <param name="Arm">The name of the arm that it joins; null if it is left out.</param>
/// <param name="Reason">Why it is left out.</param>
internal sealed record Group(Title Title, string? Arm, Phrase? Reason = null)
{
    /// <summary>Whether the user gave its whole title, so that no rule questions it.</summary>
    public bool IsNamed { get; init; }

    /// <summary>Whether it is left out as what may be a later time of the same patients.</summary>
    public bool IsLater { get; init; }

    /// <summary>What the user can do, if a word of its title is nearly the treatment's.</summary>
    public Phrase? Hint { get; init; }

    /// <summary>Its arm's name with the dose in its title; null unless that is plain.</summary>
    public string? AtDose => Arm is not null && DoseText.InTitle(Title.Text) is { } dose ? $"{Arm} {dose}" : null;

    public Group Leave(string reason, bool isLater = false) =>
        Arm is null || IsNamed ? this : this with { Arm = null, Reason = reason, IsLater = isLater };
}

/// <summary>Gives a record's groups to the control and the treatments, by the user's words in their titles. What is in doubt is left out.</summary>
internal sealed class Sides
{
    private readonly (Title Words, string Arm)[] names;

    /// <exception cref="InputException">A name has no word, or stands for both sides.</exception>
    public Sides(ReadOptions options)
    {
        Title[] controls = [.. options.Control.DefaultIfEmpty("placebo").Select(text => new Title(text))],
            treatments = [.. options.Treatment.Select(text => new Title(text))];
        KeepsDoses = options.Dose is not null;
        Control = options.Control is [] ? "placebo" : "control";
        InputException.ThrowIfAny([
            .. controls
                .Concat(treatments)
                .Where(name => name.Key.Length == 0)
                .Select(name =>
                    Say(
                        $"'{name.Text}' holds no word to look for in the groups' titles. Give one, as in {Flag.Treatment.Is("semaglutide")}."
                    )
                ),
            .. treatments
                .Where(name => name.Key == Control || Array.Exists(controls, control => control.Key == name.Key))
                .Select(name => Say($"{Flag.Treatment.Quoting(name.Text)} is the control's name. Give a word of the treatment's.")),
        ]);

        // Names of which one holds another, as Dapagliflozin holds Dapa, are one treatment under the first of them.
        names =
        [
            .. controls.Select(name => (name, Control)),
            .. treatments.Select(name => (name, Array.Find(treatments, other => name.Count(other) > 0 || other.Count(name) > 0)!.Text)),
        ];
    }

    /// <summary>The name of the control arm.</summary>
    public string Control { get; }

    /// <summary>Whether a treatment's doses are arms of their own.</summary>
    public bool KeepsDoses { get; }

    /// <param name="titles">The groups' titles.</param>
    /// <param name="takesTotals">Whether the groups that are named like totals are the trial, and the others only some of its patients.</param>
    public Group[] Choose(IEnumerable<string> titles, bool takesTotals = false)
    {
        Group[] groups = [.. titles.Select(text => Alone(new Title(text)))];
        Group[] Without(Func<Title, bool> isOfKind, string reason) =>
            Array.ConvertAll(groups, group =>
                isOfKind(group.Title) && Array.Exists(groups, other => other.Arm == group.Arm && !isOfKind(other.Title))
                    ? group.Leave(reason)
                    : group
            );
        groups = Without(title => title.IsPart, "it is named like a part of another group");

        // A sum of doses stands beside those doses. A pooled placebo may stand alone.
        groups = takesTotals
            ? Without(title => !title.IsTotal, "its patients are among those of a larger group")
            : Without(title => title.IsTotal, "it is named like a total of other groups");
        string? first = Array.Find(groups, group => group.Arm is not null)?.Title.Period;
        groups = Array.ConvertAll(groups, group =>
            group.Title.Period != first
                ? group.Leave("it is of another period or part than the first group taken, and may count the same patients", isLater: true)
                : group
        );

        // What is given beside the drug must be given in another arm too.
        var companions = groups.Where(group => group.Arm is not null).ToLookup(Companions, group => group.Arm);
        return companions.SelectMany(arms => arms).Distinct().Count() < 2
            ? groups
            : Array.ConvertAll(groups, group =>
                Companions(group) is var others && companions[others].Distinct().Count() < 2
                    ? group.Leave(
                        others == ""
                            ? "the other side has only groups with further treatments"
                            : $"no group of the other side has '{others}' too"
                    )
                    : group
            );
    }

    /// <summary>Whether a title names this arm, and no other.</summary>
    public bool NamesOnly(Title title, string arm) =>
        names.Where(name => title.Count(name.Words) > 0).Select(name => name.Arm).Distinct().ToList() is var found
        && (found is [] || (found is [var only] && only == arm));

    private Group Alone(Title title)
    {
        if (Array.Find(names, name => name.Words.Key == title.Key) is { Arm: { } whole })
        {
            // The drug's bare name is no decision about this very group.
            return new(title, whole) { IsNamed = title.Key.Contains(' ') };
        }

        var found = Array.FindAll(names, name => title.Count(name.Words) > 0);
        if (found is [])
        {
            Phrase? hint = title.OtherTime + title.Switch == "" ? Hint(title) : null;
            return new(title, null, hint is null ? "it has none of the words" : "it has none of the words. " + hint) { Hint = hint };
        }

        var real = Array.FindAll(found, name => name.Arm == Control || !title.IsDummyOf(name.Words));

        // A drug with the dummy of another is that drug.
        bool withDummy =
            real.Any(name => name.Arm != Control)
            && title.Key.Split(' ').Intersect(["+", "plus", "and", "&", "with"]).Any()
            && real.All(name => name.Arm != Control || name.Words.Key == "placebo")
            && title
                .Parts()
                .All(part =>
                    real.Where(name => part.Count(name.Words) > 0).DistinctBy(name => name.Arm).Count() < 2
                    || part.Key.Contains("match", StringComparison.Ordinal)
                );
        string[] arms = [.. real.Select(name => name.Arm).Where(arm => !withDummy || arm != Control).Distinct()];
        string? reason =
            title.OtherTime is [_, ..] time ? $"'{time}' puts it outside the randomised comparison"
            : title.Switch is [_, ..] change ? $"'{change}' says that its treatment changed"
            : arms is [] ? "it is the treatment's dummy, and not the chosen control"
            : arms.Length > 1 ? "it names both sides, as a switch or a combination would"
            : !withDummy && real.Any(name => title.Count(name.Words) > 1) && title.Key.Split(' ').Intersect(["to", "/"]).Any()
                ? "it names its treatment twice, as a later period would"
            : title.Key.StartsWith("placebo to ", StringComparison.Ordinal)
            && !title.Key.StartsWith("placebo to match", StringComparison.Ordinal)
                ? "'to' may say that its treatment changed"
            : null;
        return reason is null ? new(title, arms[0]) : new(title, null, reason) { IsLater = arms is not [] };
    }

    private Phrase? Hint(Title title) =>
        title
            .Substance()
            .FirstOrDefault(word =>
                word.Length > 2
                && Array.Exists(
                    names,
                    name =>
                        name.Arm != Control
                        && (
                            name.Words.Key.StartsWith(word, StringComparison.Ordinal)
                            || (word.Length > 5 && Spelling.Distance(word, name.Words.Key) < 3)
                        )
                )
            )
            is { } near
            ? Say($"If '{near}' is the treatment, add {Flag.Treatment.ToType(near)}")
            : null;

    private string Companions(Group group) =>
        string.Join(
            " + ",
            group
                .Title.Parts()
                .Where(part =>
                    !part.Key.Contains("placebo", StringComparison.Ordinal)
                    && !Array.Exists(names, name =>
                        part.Count(name.Words) > 0 || (group.Title.Count(name.Words) > 0 && name.Words.Count(part) > 0)
                    )
                )
                .Select(part => string.Join(' ', part.Substance()))
                .Where(words => words.Length > 0)
                .Distinct()
                .Order(StringComparer.Ordinal)
        );
}
