using HazardMeta.Data;

namespace HazardMeta.IO.Reading;

/// <summary>Holds the names of a comparison's arms against the sides that they were given.</summary>
internal sealed class SideCheck
{
    private readonly List<ArmRecord> used;
    private readonly ArmNames names;

    // The rows whose columns gave the sides, and those of them that have a control in the treatment's columns.
    private readonly List<(ArmRecord Treatment, ArmRecord Control)> rows,
        swapped;

    public SideCheck(List<ArmRecord> used, ArmNames names)
    {
        (this.used, this.names) = (used, names);
        var controls = used.Where(arm => arm.Side == Side.Control).DistinctBy(arm => arm.Line).ToDictionary(arm => arm.Line);
        rows =
        [
            .. used.Where(arm => arm.Side == Side.Treatment && names.SideOf(arm) == Side.Treatment && controls.ContainsKey(arm.Line))
                .Select(arm => (arm, controls[arm.Line])),
        ];
        swapped = rows.FindAll(row =>
            ControlNames.SaysControl(row.Treatment.Label)
            && (!ControlNames.SaysControl(row.Control.Label) || row.Control.Label == "control")
        );
    }

    /// <summary>Rows that are the other way round than the rest.</summary>
    public IEnumerable<string> Problems
    {
        get
        {
            if (swapped is [var (first, _), ..] && swapped.Count < rows.Count)
            {
                yield return $"{RowSorter.Lines(swapped.Select(row => row.Treatment.Line), "Line")}: '{first.Label}' stands in the treatment's place, though on other lines it does not. Take the arms by their names with {Fix(first)}.";
            }
            else if (Reversed() is var (one, other))
            {
                yield return $"{RowSorter.Lines([one.Line, other.Line], "Line")}: '{one.Label}' and '{other.Label}' are compared both ways round. Take the arms by their names with {Fix(other)}, or with {Fix(one)}.";
            }
        }
    }

    /// <summary>The warning for a table that has the control in the treatment's columns throughout.</summary>
    public IEnumerable<Notice> Swap =>
        swapped is [var (treatment, control), ..] && swapped.Count == rows.Count
            ?
            [
                new(
                    "sides-swapped",
                    $"The table has '{treatment.Label}' as the treatment and '{control.Label}' as the control, and the hazard ratio is in that order. {Fix(treatment)} turns it round."
                ),
            ]
            : [];

    /// <summary>The warnings for a side whose arms are named like different drugs.</summary>
    public IEnumerable<Notice> Mixtures
    {
        get
        {
            foreach (var side in names.Controls.Count == 0 ? [Side.Treatment, Side.Control] : new[] { Side.Treatment })
            {
                List<string> labels =
                [
                    .. used.Where(arm => names.SideOf(arm) == side).Select(arm => arm.Label).Distinct(StringComparer.OrdinalIgnoreCase),
                ];
                if (AreDifferentDrugs(labels) && !(side == Side.Control && labels.TrueForAll(ControlNames.IsUsualControl)))
                {
                    yield return new(
                        $"{side.Keyword()}s-pooled",
                        $"{Spelling.List(labels.Order(StringComparer.Ordinal))} are pooled as one {side.Keyword()}, though they are named like different ones. Pick one with --{side.Keyword()} LABEL, or compare them all with `hazmeta network`."
                    );
                }
            }
        }
    }

    private static string Fix(ArmRecord control) => Shell.Typed(["--control", control.Label]);

    // Doses of one drug share a word of their names, or have none but of doses.
    private static bool AreDifferentDrugs(List<string> labels)
    {
        var drugs = labels
            .Select(label =>
                new Heading(label)
                    .Words.Select(word => word.Trim("0123456789".ToCharArray()).ToLowerInvariant())
                    .Where(word => word.Length > 0)
                    .Except(Vocabulary.DoseWords)
                    .ToList()
            )
            .Where(words => words.Count > 0)
            .ToList();
        return drugs.Count > 1 && !drugs[0].Exists(word => drugs.TrueForAll(words => words.Contains(word)));
    }

    // The treatments of two rows that have each other's as the control.
    private (ArmRecord One, ArmRecord Other)? Reversed()
    {
        var seen = new Dictionary<(string, string), ArmRecord>();
        foreach (var (treatment, control) in rows)
        {
            var (own, against) = (treatment.Label.ToUpperInvariant(), control.Label.ToUpperInvariant());
            if (own != against && seen.TryGetValue((against, own), out var earlier))
            {
                return (earlier, treatment);
            }

            seen.TryAdd((own, against), treatment);
        }

        return null;
    }
}
