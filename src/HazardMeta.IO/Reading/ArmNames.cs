using HazardMeta.Data;

namespace HazardMeta.IO.Reading;

/// <summary>What an arm's name makes it.</summary>
internal enum ArmRole
{
    Control,
    Treatment,
    NotSelected,
}

/// <summary>Tells control from treatment by the arms' names.</summary>
internal sealed class ArmNames(ReadOptions options, bool isWide)
{
    private static readonly string[] UsualControls =
    [
        "control",
        "controls",
        "placebo",
        "comparator",
        "0",
        "00",
        "false",
        "ctrl",
        "pbo",
        "controlarm",
        "controlgroup",
        "placeboarm",
        "placebogroup",
        "historicalcontrol",
        "historical",
    ];

    private readonly Dictionary<string, ArmRole> known = [];

    /// <summary>Whether the options pick a comparison, so that a trial without it is set aside rather than wrong.</summary>
    public bool Selects => !isWide && options.Control.Count + options.Treatment.Count > 0;

    public ArmRole Role(string label) => known.TryGetValue(label, out var role) ? role : known[label] = Decide(label);

    /// <summary>Whether an arm is a treatment only by default, though a word of its name speaks of a control, as in "active control".</summary>
    public bool MayBeControl(string label) =>
        options.Treatment.Count == 0 && Array.Exists(["control", "placebo", "comparator"], new Heading(label).Has);

    /// <summary>The names in the options that no arm has.</summary>
    public IEnumerable<string> FindProblems(IReadOnlyList<string> labels) =>
        isWide
            ? []
            : options
                .Control.Select(name => (Option: "control", Name: name))
                .Concat(options.Treatment.Select(name => (Option: "treatment", Name: name)))
                .Where(given => Spelling.Find(given.Name, labels) is null)
                .Select(given => $"--{given.Option} '{given.Name}': no arm has this name.{Spelling.Suggest(given.Name, labels)}")
                .Concat(
                    options
                        .Control.Where(name => Spelling.Find(name, options.Treatment) is not null)
                        .Select(name => $"'{name}' is given as both --control and --treatment. Choose one.")
                );

    private ArmRole Decide(string label)
    {
        if (isWide)
        {
            return label == "control" ? ArmRole.Control : ArmRole.Treatment;
        }

        bool isControl =
            options.Control.Count > 0
                ? Spelling.Find(label, options.Control) is not null
                : Array.IndexOf(UsualControls, new Heading(label).Key) >= 0;
        return Spelling.Find(label, options.Treatment) is not null ? ArmRole.Treatment
            : isControl ? ArmRole.Control
            : options.Treatment.Count == 0 ? ArmRole.Treatment
            : ArmRole.NotSelected;
    }
}
