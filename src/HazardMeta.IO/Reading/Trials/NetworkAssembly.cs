using HazardMeta.Data;

namespace HazardMeta.IO.Reading;

/// <summary>The last stage of reading, for a network: it keeps each treatment under its own name, and pools a trial's arms of one.</summary>
internal sealed class NetworkAssembly(Selection selection, ArmNames names)
{
    private readonly List<NetworkTrial> trials = [];
    private readonly List<ArmRecord> used = [];

    // Each way of writing a treatment, and the treatment's one name.
    private readonly Dictionary<string, string> treatments = [];

    /// <exception cref="InputException">The selection has problems.</exception>
    public TrialNetwork Assemble(TimeUnit? unit, string checksum)
    {
        var main = selection.Trials.FindAll(trial => !trial.IsHistorical);
        var arms = main.SelectMany(trial => trial.Arms).ToList();
        Name(arms);
        main.ForEach(trial => selection.Consider(trial, AddTrial));
        if (selection.Problems.Count == 0 && trials.Count == 0)
        {
            selection.Problems.Add(
                "No trial has figures for two treatments, so there is no network. Check the counts, and the names in --control and --treatment."
            );
        }

        InputException.ThrowIfAny(LineOrder.Sort(selection.Problems));
        selection.Warnings.AddRange(used.SelectMany(arm => arm.Doubts).Take(20));
        selection.Warnings.AddRange(
            main.Count < selection.Trials.Count
                ? [new("history-set-aside", "The historical arms are set aside, because a network does not borrow.")]
                : []
        );
        return new(trials, unit, selection.AllWarnings)
        {
            Control = Control(),
            InputSha256 = checksum,
            Origin = selection.Origin,
        };
    }

    // Names that differ only in letter case are one treatment, and so are all that are given as the control.
    private void Name(List<ArmRecord> arms)
    {
        foreach (
            var same in arms.GroupBy(
                arm => Spelling.Find(arm.Label, names.Controls) is null ? arm.Label.ToUpperInvariant() : "\n",
                arm => arm.Label
            )
        )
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
                        : new(
                            "similar-labels",
                            $"{Spelling.List(spellings)} differ only in letter case, and are analysed as one treatment, '{spellings[0]}'. If they are not, name them differently."
                        )
                );
            }
        }

        if (arms.Where(arm => !IsChosen(arm)).Select(arm => treatments[arm.Label]).Distinct().ToList() is [_, ..] others)
        {
            selection.Warnings.Add(
                Notice.OfSelection(
                    "arms-set-aside",
                    $"Arms named {Spelling.List(others)} are neither the control nor a chosen treatment, and are set aside."
                )
            );
        }
    }

    private bool IsChosen(ArmRecord arm) => names.SideOf(arm) is not null;

    // Of several that could be the control, the one in most trials. A 0 among numbered treatments is one too.
    private string? Control()
    {
        var named = used.FindAll(arm =>
            names.Controls.Count > 0 ? Spelling.Find(arm.Label, names.Controls) is not null : ControlNames.IsUsualControl(arm.Label)
        );
        var candidates = named.Count > 0 ? named : used.FindAll(arm => arm.Side == Side.Control);
        return candidates
            .CountBy(arm => treatments[arm.Label])
            .OrderByDescending(pair => pair.Value)
            .ThenBy(pair => pair.Key, StringComparer.Ordinal)
            .FirstOrDefault()
            .Key;
    }

    private void AddTrial(TrialRecords trial, List<ArmRecord> arms, List<string> problems)
    {
        var groups = arms.Where(IsChosen)
            .GroupBy(arm => treatments[arm.Label])
            .OrderBy(group => group.Key, StringComparer.Ordinal)
            .Select(group => (Name: group.Key, Arms: group.ToList()))
            .ToList();
        if (trial.Arms.Count == 1 && IsChosen(arms[0]))
        {
            problems.AddRange([
                .. arms[0].Problems,
                trial.Problem(
                    arms,
                    "it is a single-arm trial, and compares nothing. Add its other arms, check the spelling of the trial's name, or delete the row."
                ),
            ]);
        }
        else if (groups.Count < 2)
        {
            selection.SetAside(trial, "they do not compare two of the treatments");
        }
        else if (selection.Pool.Merge(trial, groups, problems) is { } pooled)
        {
            used.AddRange(groups.SelectMany(group => group.Arms));
            trials.Add(new(trial.Name, [.. groups.Zip(pooled, (group, arm) => new NetworkArm(group.Name, arm))]));
        }
    }
}
