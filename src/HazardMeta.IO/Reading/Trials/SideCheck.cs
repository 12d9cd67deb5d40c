using HazardMeta.Data;

namespace HazardMeta.IO.Reading;

/// <summary>Holds the names of a comparison's arms against the sides that they were given.</summary>
internal sealed class SideCheck
{
    private readonly List<ArmRecord> used;
    private readonly ArmNames names;
    private readonly bool areDrugsChosen;

    // The rows whose columns gave the sides, and those of them that have a control in the treatment's columns.
    private readonly List<(ArmRecord Treatment, ArmRecord Control)> rows,
        swapped;

    /// <param name="used">The arms that are compared.</param>
    /// <param name="names">Which are whose.</param>
    /// <param name="areDrugsChosen">Whether the user has said which treatments to pool.</param>
    public SideCheck(List<ArmRecord> used, ArmNames names, bool areDrugsChosen)
    {
        (this.used, this.names, this.areDrugsChosen) = (used, names, areDrugsChosen);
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

    /// <summary>Rows that are the other way round, and different drugs on one side.</summary>
    public IEnumerable<Problem> Problems
    {
        get
        {
            if (swapped is [var (first, _), ..] && swapped.Count < rows.Count)
            {
                yield return new(
                    $"'{first.Label}' stands in the treatment's place, though on other lines it does not. Take the arms by their names with {Fix(first)}.",
                    new([.. swapped.Select(row => row.Treatment.Line)])
                )
                {
                    Code = Problem.ArmNames,
                };
            }
            else if (swapped is [var (treatment, control), ..] && !names.Selects)
            {
                yield return Say(
                    $"The table has '{treatment.Label}' in the treatment's columns, and '{control.Label}' in the control's. "
                        + $"To turn it round, give {Fix(treatment)}; to keep that order, {Flag.Treatment.ToType(treatment.Label)}."
                );
            }
            else if (Reversed() is var (one, other))
            {
                yield return new(
                    $"'{one.Label}' and '{other.Label}' are compared both ways round. Take the arms by their names with {Fix(other)}, or with {Fix(one)}.",
                    new(one.Line, other.Line)
                )
                {
                    Code = Problem.ArmNames,
                };
            }
            else if (!areDrugsChosen && HasDifferentTreatments())
            {
                yield return AskOfDrugs(Labels(Side.Treatment));
            }
        }
    }

    /// <summary>The warning for controls of different kinds. Only columns of a control's own can hold such, so the table has said that they are controls.</summary>
    public IEnumerable<Notice> Warnings
    {
        get
        {
            string[] labels = Labels(Side.Control);
            if (names.Controls.Count == 0 && DrugNames.HaveNoneInCommon(labels) && !Array.TrueForAll(labels, ControlNames.IsUsualControl))
            {
                yield return new(
                    "controls-pooled",
                    $"{Spelling.List(labels.Order(StringComparer.Ordinal))} are pooled as one control, though they are named like different ones.",
                    $"Pick one with {Flag.Control.Taking("LABEL")}, or compare them all with {Subcommand.Network}."
                )
                {
                    Treatments = [.. labels],
                };
            }
        }
    }

    /// <summary>The question for treatment arms that are named like different drugs.</summary>
    public static Phrase AskOfDrugs(IReadOnlyList<string> labels)
    {
        Phrase[] all = [.. labels.Select(label => Flag.Treatment.ToType(label))];
        return Say(
            $"{Spelling.List(labels)} are named like different drugs, and would be pooled as one treatment. "
                + $"Name the arms that you want, as in {all[0]}; "
                + $"to pool them all, {(labels.Count <= 6 ? "give " + Phrase.Join(" ", all) : "repeat that option for each")}. {Subcommand.Network} compares them apart."
        );
    }

    /// <summary>The names of a side's arms.</summary>
    public string[] Labels(Side side) =>
        [.. used.Where(arm => names.SideOf(arm) == side).Select(arm => arm.Label).Distinct(StringComparer.OrdinalIgnoreCase)];

    private bool HasDifferentTreatments()
    {
        var trials = used.GroupBy(arm => (arm.Source.Trial, arm.Source.Year))
            .Select(arms => arms.ToLookup(arm => names.SideOf(arm), arm => arm.Label))
            .DistinctBy(sides => string.Join('\n', sides.SelectMany(labels => labels)))
            .Select(sides => sides[Side.Treatment].Select(label => DrugNames.WithoutBackground(label, sides[Side.Control])).ToList());
        return Labels(Side.Treatment).Length > 1
            && (trials.Any(DrugNames.AreDifferent) || DrugNames.HaveNoneInCommon(trials.SelectMany(labels => labels)));
    }

    private static Phrase Fix(ArmRecord control) => Flag.Control.ToType(control.Label);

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
