using HazardMeta.Data;

namespace HazardMeta.IO.Reading;

/// <summary>Tells control from treatment: by the options, else by the side that the table gives an arm, else by its name.</summary>
internal sealed class ArmNames(IReadOnlyList<string> controls, IReadOnlyList<string> treatments)
{
    private readonly Dictionary<(string, Side?), Side?> known = [];

    /// <summary>Whether the options pick a comparison, so that a trial without it is set aside rather than wrong.</summary>
    public bool Selects => controls.Count + treatments.Count > 0;

    public IReadOnlyList<string> Controls => controls;

    public IReadOnlyList<string> Treatments => treatments;

    /// <summary>The names in the options, without those that have already said which columns are whose.</summary>
    public static ArmNames For(Layout layout, ReadOptions options)
    {
        string[] InCells(IEnumerable<string> names) =>
            [.. names.Where(name => layout.Slots[0].Side is null || !SideHeadings.NamesColumns(layout.Map.Header, name))];
        return new(InCells(options.Control), InCells(options.Treatment));
    }

    /// <summary>The names for one of several files. Arms that are called only treatment, or control, are that whatever the other files call theirs.</summary>
    public ArmNames Among(IReadOnlyList<string> labels)
    {
        string[] With(IReadOnlyList<string> names, string generic) =>
            names is [] || labels.Any(label => Spelling.Find(label, names) is not null) ? [.. names] : [.. names, generic];
        return new(With(controls, "control"), With(treatments, "treatment"));
    }

    /// <summary>Null for an arm that is neither.</summary>
    public Side? SideOf(ArmRecord arm) =>
        known.TryGetValue((arm.Label, arm.Side), out var side) ? side : known[(arm.Label, arm.Side)] = Decide(arm.Label, arm.Side);

    /// <summary>Whether an arm is a treatment only by default, though a word of its name speaks of a control, as in "active control".</summary>
    public bool MayBeControl(ArmRecord arm) =>
        treatments.Count == 0 && arm.Side is null && Array.Exists(["control", "placebo", "comparator"], new Heading(arm.Label).Has);

    /// <summary>The note on which names went to which side; none where the arms have no names but their sides'.</summary>
    public IEnumerable<string> Describe(IEnumerable<ArmRecord> records)
    {
        var arms = records.Where(arm => arm.Label.Length > 0).DistinctBy(arm => (arm.Label, arm.Side)).ToList();
        string Named(Side side) =>
            arms.Where(arm => SideOf(arm) == side).Select(arm => arm.Label).Distinct().ToList() is [_, ..] some
                ? Spelling.List(some)
                : "none";
        return arms.TrueForAll(arm => arm.Label == arm.Side?.Keyword())
            ? []
            : [$"Control arms: {Named(Side.Control)}. Treatment arms: {Named(Side.Treatment)}."];
    }

    /// <summary>The names in the options that no arm has.</summary>
    public IEnumerable<Phrase> FindProblems(IReadOnlyList<string> labels) =>
        controls
            .Select(name => (Option: Flag.Control, Name: name))
            .Concat(treatments.Select(name => (Option: Flag.Treatment, Name: name)))
            .Where(given => labels.Count > 0 && Spelling.Find(given.Name, labels) is null)
            .Select(given => Say($"{given.Option.Quoting(given.Name)}: no arm has this name. The arms are {Spelling.List(labels)}."))
            .Concat(
                controls
                    .Where(name => Spelling.Find(name, treatments) is not null)
                    .Select(name => Say($"'{name}' is given as both {Flag.Control} and {Flag.Treatment}. Choose one."))
            );

    private Side? Decide(string label, Side? given) =>
        Spelling.Find(label, treatments) is not null ? Side.Treatment
        : Spelling.Find(label, controls) is not null ? Side.Control
        : controls.Count == 0 && (given == Side.Control || (ControlNames.IsUsualControl(label) && (given is null || Selects)))
            ? Side.Control
        : treatments.Count == 0 ? Side.Treatment
        : null;
}
