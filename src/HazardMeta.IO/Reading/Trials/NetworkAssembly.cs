using HazardMeta.Data;

namespace HazardMeta.IO.Reading;

/// <summary>The last stage of reading, for a network: it keeps each treatment under its own name, and pools a trial's arms of one.</summary>
/// <param name="selection">The outcome's trials.</param>
/// <param name="names">Which arms are whose.</param>
/// <param name="hasDoses">Whether arms at different doses stay apart.</param>
/// <param name="isOneDrug">Whether all treatments are one, and all controls.</param>
internal sealed class NetworkAssembly(Selection selection, ArmNames names, bool hasDoses, bool isOneDrug)
{
    private readonly List<NetworkTrial> trials = [];
    private readonly List<ArmRecord> used = [];

    // With doses: the name that arms of dose 0 take.
    private string? control;

    // The name of the one treatment, if there is only one.
    private string? drug;

    // Each way of writing a treatment, and the treatment's one name.
    private readonly Dictionary<string, string> treatments = [];

    /// <exception cref="InputException">The selection has problems.</exception>
    public TrialNetwork Assemble(string checksum)
    {
        var main = selection.Trials.FindAll(trial => !trial.IsHistorical);
        var arms = main.SelectMany(trial => trial.Arms).ToList();
        if (isOneDrug)
        {
            NameSides(arms);
        }
        else
        {
            Name(arms);
        }

        main.ForEach(trial => selection.Consider(trial, AddTrial));
        if (selection.Problems.Count == 0 && trials.Count == 0)
        {
            selection.Problems.Add(
                Say(
                    $"No trial has figures for two treatments, so there is no network. Check the counts, and the names in {Flag.Control} and {Flag.Treatment}."
                )
            );
        }

        InputException.ThrowIfAny(Problem.InOrder(selection.Problems));
        selection.Warnings.AddRange(used.SelectMany(arm => arm.Doubts).Take(20));
        if (main.Count < selection.Trials.Count)
        {
            selection.Warnings.Add(
                new(
                    "history-set-aside",
                    $"The historical arms are set aside, because {(isOneDrug ? "a curve of doses" : "a network")} does not borrow."
                )
            );
        }

        return new(trials, selection.Unit, selection.AllWarnings)
        {
            Control = control ?? Control(),
            InputSha256 = checksum,
            Origin = selection.Origin,
            IsOneDrug = isOneDrug,
            HasDoses = hasDoses,
        };
    }

    // Names that differ only in letter case are one treatment, and so are all that are given as the control.
    private void Name(List<ArmRecord> arms)
    {
        foreach (var same in arms.GroupBy(arm => IsNamedControl(arm) ? "\n" : arm.Treatment.ToUpperInvariant(), arm => arm.Treatment))
        {
            var spellings = same.CountBy(label => label)
                .OrderByDescending(pair => pair.Value)
                .ThenBy(pair => pair.Key, StringComparer.Ordinal)
                .Select(pair => pair.Key)
                .ToList();
            spellings.ForEach(label => treatments[label] = spellings[0]);
            if (spellings.Count > 1)
            {
                selection.Warnings.Add(
                    same.Key == "\n"
                        ? new(
                            "labels-merged",
                            $"{Spelling.List(spellings)} are all the control, and are analysed as one treatment, '{spellings[0]}'."
                        )
                        {
                            Treatments = [.. spellings],
                        }
                        : new(
                            "similar-labels",
                            $"{Spelling.List(spellings)} differ only in letter case, and are analysed as one treatment, '{spellings[0]}'.",
                            "If they are not, name them differently."
                        )
                        {
                            Treatments = [.. spellings],
                        }
                );
            }
        }

        control = arms.Exists(IsNone)
            ? arms.Where(arm => IsNamedControl(arm) || ControlNames.IsUsualControl(arm.Treatment))
                .Select(arm => treatments[arm.Treatment])
                .FirstOrDefault("control")
            : null;
        WarnOfOthers(arms);
    }

    private void NameSides(List<ArmRecord> arms)
    {
        string[] Names(Side side) =>
            [
                .. arms.Where(arm => !IsNone(arm) && SideOf(arm) == side)
                    .Select(arm => arm.Treatment)
                    .Distinct(StringComparer.OrdinalIgnoreCase),
            ];
        (control, drug) = (
            Names(Side.Control) is [var one] ? one : "control",
            Names(Side.Treatment) is [var only] ? only : DoseReader.Nameless
        );
        if (!arms.Exists(arm => SideOf(arm) == Side.Control))
        {
            selection.Problems.Add(
                Say(
                    $"No arm is named control or placebo, or has the dose 0. Say which of {Spelling.List(Names(Side.Treatment))} is the control with {Flag.Control.Taking("LABEL")}."
                )
            );
        }

        if (!selection.AreDrugsChosen && DrugNames.AreDifferent(Names(Side.Treatment)))
        {
            selection.Problems.Add(SideCheck.AskOfDrugs(Names(Side.Treatment)));
        }

        if (Names(Side.Treatment) is [_, _, ..] several)
        {
            selection.Warnings.Add(
                Notice.OfSelection(
                    "arms-pooled",
                    $"{Spelling.List(several)} are taken as doses of one treatment, and lie on one curve."
                ) with
                {
                    Treatments = [.. several],
                }
            );
        }

        WarnOfOthers(arms);
    }

    private void WarnOfOthers(List<ArmRecord> arms)
    {
        if (
            arms.Where(arm => !IsChosen(arm)).Select(arm => treatments.GetValueOrDefault(arm.Treatment, arm.Treatment)).Distinct().ToList()
            is [_, ..] others
        )
        {
            selection.Warnings.Add(
                Notice.OfSelection(
                    "arms-set-aside",
                    $"Arms named {Spelling.List(others)} are neither the control nor a chosen treatment, and are set aside."
                ) with
                {
                    Treatments = [.. others],
                }
            );
        }
    }

    private static bool IsNone(ArmRecord arm) => arm.Arm.Dose?.Amount == 0;

    private bool IsChosen(ArmRecord arm) => SideOf(arm) is not null;

    private bool IsNamedControl(ArmRecord arm) =>
        (Spelling.Find(arm.Label, names.Controls) ?? Spelling.Find(arm.Treatment, names.Controls)) is not null;

    // An option may name an arm with its dose or without.
    private Side? SideOf(ArmRecord arm) =>
        IsNone(arm) ? Side.Control
        : arm.Treatment == arm.Label || Spelling.Find(arm.Label, [.. names.Controls, .. names.Treatments]) is not null ? names.SideOf(arm)
        : names.SideOf(arm with { Label = arm.Treatment });

    private string NameOf(ArmRecord arm) =>
        IsNone(arm) || (isOneDrug && SideOf(arm) == Side.Control) ? control! : drug ?? treatments[arm.Treatment];

    // Of several that could be the control, the one in most trials. A 0 among numbered treatments is one too.
    private string? Control()
    {
        var named = used.FindAll(arm => names.Controls.Count > 0 ? IsNamedControl(arm) : ControlNames.IsUsualControl(arm.Treatment));
        var candidates = named.Count > 0 ? named : used.FindAll(arm => arm.Side == Side.Control);
        return candidates
            .CountBy(NameOf)
            .OrderByDescending(pair => pair.Value)
            .ThenBy(pair => pair.Key, StringComparer.Ordinal)
            .FirstOrDefault()
            .Key;
    }

    private void AddTrial(TrialRecords trial, List<ArmRecord> arms, List<Problem> problems)
    {
        var groups = arms.Where(IsChosen)
            .GroupBy(arm => (Name: NameOf(arm), Dose: IsNone(arm) ? null : arm.Arm.Dose?.ToString().ToUpperInvariant()))
            .OrderBy(group => group.Key.Name, StringComparer.Ordinal)
            .ThenBy(group => group.First().Arm.Dose?.Amount)
            .Select(group => (group.Key.Name, Arms: group.ToList()))
            .ToList();
        if (trial.Arms.Count == 1 && IsChosen(arms[0]))
        {
            problems.AddRange([
                .. arms[0].Problems,
                trial.Problem(
                    arms,
                    Say(
                        $"it is a single-arm trial, and compares nothing. {RowEdit.AddBelow.Is("Add its other arms")}, check the spelling of the trial's name, or {RowEdit.Delete.Is("delete the row")}."
                    )
                ),
            ]);
        }
        else if (
            isOneDrug
            && groups.SelectMany(group => group.Arms).FirstOrDefault(arm => SideOf(arm) == Side.Treatment && names.MayBeControl(arm))
                is { } doubtful
        )
        {
            problems.Add(
                trial.ProblemOfNames(
                    [doubtful],
                    Say(
                        $"'{doubtful.Label}' would lie on the treatment's curve, but is named like a control. Name each side's arms with {Flag.Treatment.Taking("LABEL")} and {Flag.Control.Taking("LABEL")}."
                    )
                )
            );
        }
        else if (groups.Count < 2 && hasDoses && arms.TrueForAll(IsChosen) && arms.Exists(arm => arm.Problems.Count > 0))
        {
            problems.AddRange(arms.SelectMany(arm => arm.Problems));
        }
        else if (groups.Count < 2)
        {
            selection.SetAside(trial, "they do not compare two of the treatments");
        }
        else if (selection.Pool.Merge(trial, groups, problems) is { } pooled)
        {
            used.AddRange(groups.SelectMany(group => group.Arms));
            trials.Add(
                new(
                    trial.Name,
                    [
                        .. groups.Zip(pooled, (group, arm) =>
                            new NetworkArm(group.Name, arm with { Dose = IsNone(group.Arms[0]) ? null : group.Arms[0].Arm.Dose })
                        ),
                    ]
                )
                {
                    Characteristics = selection.Describe(groups.SelectMany(group => group.Arms)),
                }
            );
        }
    }
}
