using HazardMeta.Data;

namespace HazardMeta.IO.Reading;

/// <summary>The last stage of reading, for two sides: it picks the comparison, pools each side's arms and refuses what is ambiguous.</summary>
internal sealed class Comparison(Selection selection, ArmNames names, ReadOptions options)
{
    private const string LacksComparison = "they lack the chosen control or treatment";

    private readonly List<Trial> trials = [];
    private readonly List<HistoricalArm> history = [];
    private readonly List<ArmRecord> used = [];

    /// <summary>Null if the selection then has a problem.</summary>
    public TrialSet? Assemble(string checksum)
    {
        var main = selection.Trials.Where(trial => !trial.IsHistorical).SelectMany(trial => trial.Arms).ToList();
        if (main.Count(arm => arm.Label.Length > 0) > 1 && !names.Selects && main.TrueForAll(arm => names.SideOf(arm) != Side.Control))
        {
            selection.Problems.Add(
                Say(
                    $"No arm is named control, placebo, comparator or 0. Say which of {Spelling.List(main.Select(arm => arm.Label).Distinct())} is the control with {Flag.Control.Taking("LABEL")}{(main.DistinctBy(arm => arm.Label).Count() > 2 ? Say($", or compare them all with {Subcommand.Network}") : "")}."
                )
            );
            return null;
        }

        selection.Trials.ForEach(trial => selection.Consider(trial, trial.IsHistorical ? AddHistory : AddTrial));

        var sides = new SideCheck(used, names, selection.AreDrugsChosen);
        selection.Problems.AddRange(sides.Problems);
        selection.Warnings.AddRange([.. Unselected(main), .. sides.Warnings, .. used.SelectMany(arm => arm.Doubts).Take(20)]);
        if (selection.Problems.Count == 0 && trials.Count + history.Count == 0)
        {
            selection.Problems.Add(
                main.Exists(arm => !arm.IsBlank)
                    ? "No trial has counts for both the chosen control and treatment. Choose another comparison."
                    : "No trial reports this outcome: y is unknown in every arm."
            );
        }

        try
        {
            return selection.Problems.Count == 0
                ? new TrialSet(trials, selection.Unit, history, selection.AllWarnings)
                {
                    InputSha256 = checksum,
                    Origin = selection.Origin with { Treatments = sides.Labels(Side.Treatment) },
                }
                : null;
        }
        catch (InputException exception)
        {
            selection.Problems.AddRange(exception.Faults);
            return null;
        }
    }

    private void AddTrial(TrialRecords trial, List<ArmRecord> arms, List<Problem> problems)
    {
        List<ArmRecord> controls = arms.FindAll(arm => names.SideOf(arm) == Side.Control),
            treatments = arms.FindAll(arm => names.SideOf(arm) == Side.Treatment);

        // In a platform trial each treatment's row has the controls who were randomised against it.
        controls = controls.FindAll(control => treatments.Exists(treatment => treatment.Line == control.Line)) is [_, ..] own
            ? own
            : controls;
        if (controls.Count == 0 || treatments.Count == 0)
        {
            if (
                arms.Count < trial.Arms.Count
                || (names.Selects && (arms.DistinctBy(arm => arm.Label).Count() > 1 || controls.Count + treatments.Count == 0))
            )
            {
                selection.SetAside(trial, LacksComparison);
                return;
            }

            problems.AddRange(arms.SelectMany(arm => arm.Problems));
            Phrase lone =
                Say(
                    $"it is a single-arm trial, with no {(controls.Count == 0 ? "control" : "treatment")} arm. "
                        + $"{RowEdit.AddBelow.Is("Add that arm")}, check the spelling of the trial's name, or {RowEdit.Delete.Is("delete the row")}"
                ) + (controls.Count > 0 ? "; to borrow from a control arm, mark it with 1 in a column named historical." : ".");
            problems.Add(
                controls.Count == 0 && arms.Count > 1
                    ? trial.ProblemOfNames(arms, WithoutControl([.. arms.Select(arm => arm.Label).Distinct()]))
                    : trial.Problem(arms, lone)
            );
        }
        else if (controls.Concat(treatments).All(arm => arm.IsBlank) && !trial.HasRatio)
        {
            selection.SetAside(trial, "neither arm reports this outcome");
        }
        else if (treatments.Count > 1 && treatments.Find(names.MayBeControl) is { } doubtful)
        {
            problems.Add(
                trial.ProblemOfNames(
                    [doubtful],
                    Say(
                        $"'{doubtful.Label}' would be pooled with the treatment, but is named like a control. Name each side's arms with {Flag.Treatment.Taking("LABEL")} and {Flag.Control.Taking("LABEL")}."
                    )
                )
            );
        }
        else if (selection.Pool.Merge(trial, [("control", controls), ("treatment", treatments)], problems) is [var control, var treatment])
        {
            used.AddRange([.. controls, .. treatments]);
            trials.Add(new Trial(trial.Name, control, treatment) { Characteristics = selection.Describe([.. controls, .. treatments]) });
        }
    }

    private static Phrase WithoutControl(string[] labels) =>
        labels is [{ Length: > 0 } only]
            ? Say(
                $"all of its arms are named '{only}', so it has no control. If they are doses, name their column with {Flag.Dose.Taking("COLUMN")}: a curve can use such a trial. Otherwise correct the control's name, or {RowEdit.Delete.Is("delete the trial")}."
            )
            : Say(
                $"none of its arms ({Spelling.List(labels)}) is named as a control. Pick one comparison with {Flag.Control.Taking("LABEL")} and {Flag.Treatment.Taking("LABEL")}, or compare all treatments with {Subcommand.Network}."
            );

    private void AddHistory(TrialRecords trial, List<ArmRecord> arms, List<Problem> problems)
    {
        if (arms.FindAll(arm => arm.Side != Side.Control && !ControlNames.IsHistoricalControl(arm.Label, options)) is [_, ..] treated)
        {
            problems.Add(
                trial.ProblemOfNames(
                    treated,
                    Say(
                        $"a historical arm must be a control, but this is '{treated[0].Label}'. {RowEdit.Delete.Is("Delete it")}, or name it as a control with {Flag.Control}."
                    )
                )
            );
        }
        else if (selection.Pool.Merge(trial, [("control", arms)], problems) is [var arm])
        {
            history.Add(new HistoricalArm(trial.Name, arm));
        }
    }

    private IEnumerable<Notice> Unselected(List<ArmRecord> main) =>
        main.Where(arm => names.SideOf(arm) is null).Select(arm => arm.Label).Distinct().ToList() is [_, ..] labels
            ?
            [
                Notice.OfSelection(
                    "arms-set-aside",
                    $"Arms named {Spelling.List(labels)} are neither the chosen control nor the treatment, and are set aside."
                ) with
                {
                    Treatments = [.. labels],
                },
            ]
            : [];
}
