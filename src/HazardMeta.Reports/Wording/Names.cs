using HazardMeta.Data;
using HazardMeta.IO;
using HazardMeta.IO.Reading;

namespace HazardMeta.Reports.Wording;

/// <summary>What a report calls the two sides and the outcome, as within a sentence.</summary>
internal sealed record Names(string Treatment = "treatment", string Control = "control", string? Outcome = null)
{
    /// <summary>As in " (where AESER is Y)"; empty without a condition.</summary>
    public string Proviso { get; init; } = "";

    /// <summary>As in " for stroke"; empty without an outcome.</summary>
    public string For => Outcome is null ? "" : $" for {Outcome}";

    public (string Below, string Above) Sides => (Words.Cut(Treatment, 18), Words.Cut(Control, 18));

    /// <summary>The author's own, or else the data's, where a side has just one name that is a word, apart from its doses.</summary>
    public static Names Of(RunSettings settings, TrialTable? table)
    {
        var (wording, reading) = (settings.Wording, settings.Reading);
        string[] labels = [.. (table?.ArmLabels ?? []).Where(label => label.Length > 0).Distinct(StringComparer.OrdinalIgnoreCase)];
        string[] controls = reading.Control.Count > 0 ? [.. reading.Control] : Array.FindAll(labels, ControlNames.IsUsualControl);
        string[] treated =
            reading.Treatment.Count > 0 ? [.. reading.Treatment]
            : controls is [] ? []
            : Array.FindAll(labels, label => Spelling.Find(label, controls) is null);
        static string? Only(string[] names) =>
            names is [var only] && only.Count(char.IsLetter) > 2 && only.ToLowerInvariant() is not ("true" or "false" or "treated" or "yes")
                ? Plain(only)
                : null;
        return new(
            wording.TreatmentName ?? Only(treated) ?? Only(WithoutDoses(treated)) ?? "treatment",
            wording.ControlName ?? Only(controls) ?? "control",
            wording.OutcomeName ?? (table?.Outcomes is [{ Name: [_, ..] name }] ? Plain(name) + Where(reading) : null)
        )
        {
            Proviso = Where(reading),
        };
    }

    private static string Where(ReadOptions reading) =>
        reading.Conditions is [_, ..] all ? $" (where {string.Join(" and ", all.Select(condition => condition.InWords))})" : "";

    // What is left of names such as "Drug 5 mg" and "Drug High Dose".
    private static string[] WithoutDoses(string[] names) =>
        [
            .. names
                .Select(name =>
                    string.Join(
                        ' ',
                        name.Split(' ')
                            .Reverse()
                            .SkipWhile(word => word is [>= '0' and <= '9', ..] || Vocabulary.DoseWords.Contains(word.ToLowerInvariant()))
                            .Reverse()
                    )
                )
                .Distinct(StringComparer.OrdinalIgnoreCase),
        ];

    // Tables capitalise what a sentence does not. A short word in capitals may be an acronym, and one capital may mark a brand or a person.
    private static string Plain(string name) =>
        (name.Count(char.IsLetter) > 6 && !name.Any(char.IsLower) && !name.Any(char.IsDigit))
        || name is "Placebo" or "Control" or "Treatment"
            ? name.ToLowerInvariant()
            : name;
}
