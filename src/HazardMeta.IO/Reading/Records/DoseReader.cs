using HazardMeta.Data;
using HazardMeta.IO.Tables;

namespace HazardMeta.IO.Reading;

/// <summary>Gives each arm its dose, from a column or from its name.</summary>
internal sealed class DoseReader(ColumnMap map, NumberReader numbers, ReadOptions options)
{
    /// <summary>The name of a treatment that its arms name by their doses alone.</summary>
    public const string Nameless = "treatment";

    /// <summary>What is wrong with the option, if this table must have its column.</summary>
    public IEnumerable<Phrase> Problems =>
        options is { Dose: { } header, HasDosesInNames: false, IsOneOfSeveral: false }
        && !map.Has("dose")
        && !map.Header.Columns.Any(IsNumbered)
            ?
            [
                Say(
                    $"{Flag.Dose.Quoting(header)}: no one column has this header.{Spelling.Suggest(header, map.Headings.Select(heading => heading.Text))} For doses in the arms' names, give {Flag.Dose.Is("arm")}."
                ),
            ]
            : [];

    public ArmRecord Read(ArmRecord arm, ArmSlot slot)
    {
        if (options.Dose is null)
        {
            return arm;
        }

        // A row of two sides has one dose, which is the treatment's.
        int? column = options.HasDosesInNames
            ? null
            : map.Header.Columns.Cast<int?>()
                .FirstOrDefault(each =>
                    IsNumbered(each!.Value) && Invariant($"{map.Headings[each.Value].Numbered!.Value.Number}.") == slot.Prefix
                )
                ?? (slot.Side == Side.Control ? null : map["dose"]);
        var inName = DoseText.InName(arm.Label);
        bool isNamed = options.HasDosesInNames || (column is not null && column == map[slot.Prefix + "arm"]);
        var cell = arm.Source.Row[column];
        var text = isNamed && cell.Number is null ? inName : DoseText.InCell(cell);
        string name =
            inName is not null && (isNamed || inName.Unit is not null)
                ? inName.Name is ""
                    ? Nameless
                    : inName.Name
                : arm.Label;
        Phrase? problem = null;
        double? amount = text is null ? null : numbers.Real(text.Number, out problem);
        if (ControlNames.IsUsualControl(arm.Label) || ControlNames.IsUsualControl(name))
        {
            return arm with { Treatment = name == Nameless ? "control" : name };
        }

        problem =
            problem is not null ? Say($"the dose '{text!.Number.Text}' {problem}")
            : !isNamed && text is null && !cell.IsUnknown
                ? $"the dose is '{cell.Text}', which is not one number, with or without a unit. Give one; for a range, the dose that most had."
            : isNamed && text is null && arm.Label.Any(char.IsAsciiDigit) && arm.Label.Contains(' ')
                ? $"'{arm.Label}' holds no one dose. Name the arm as in 'Drug 50 mg', or give the doses a column."
            : null;
        var dosed = arm.Arm with
        {
            Dose = amount is null
                ? null
                : new(amount.Value, text!.Unit ?? (column is null ? null : DoseText.InHeader(map.Headings[column.Value].Text))),
        };
        problem ??= amount < 0 ? $"the dose is {dosed.Dose}, but it cannot be negative. Correct it." : null;
        return arm with
        {
            Arm = problem is null ? dosed : arm.Arm,
            Treatment = name,
            Problems = problem is null ? arm.Problems : [.. arm.Problems, new(problem, arm.Place)],
        };
    }

    // As dose1 and dose2 are, beside numbered arms.
    private bool IsNumbered(int column) => map.Headings[column].Numbered?.Stem.Key == new Heading(options.Dose!).Key;
}
