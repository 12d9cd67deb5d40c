using HazardMeta.Data;
using HazardMeta.IO.Tables;

namespace HazardMeta.IO.Reading;

/// <summary>Puts one outcome's arms together as trials: it picks the comparison, pools dose arms and refuses what is ambiguous.</summary>
internal sealed class TrialAssembler(
    ColumnMap map,
    ArmNames names,
    Func<Row[], IReadOnlyDictionary<string, Characteristic>> describe,
    List<string> problems
)
{
    private readonly List<Trial> trials = [];
    private readonly List<HistoricalArm> history = [];
    private readonly List<string> pooled = [],
        withoutComparison = [],
        withoutOutcome = [];
    private readonly List<Notice> warnings = [];

    /// <summary>Null if there is a problem.</summary>
    public TrialSet? Assemble(List<ArmEntry> entries, TimeUnit? unit, IEnumerable<Notice> tableWarnings)
    {
        var main = entries.FindAll(entry => !entry.Source.Historical);
        var groups = GroupByTrial(main);

        if (!map.IsWide && main.Count > 1 && !names.Selects && main.TrueForAll(entry => names.Role(entry.Label) != ArmRole.Control))
        {
            problems.Add(
                $"No arm is named control, placebo, comparator or 0. Say which of {Spelling.List(main.Select(entry => entry.Label).Distinct())} is the control with --control LABEL."
            );
            return null;
        }

        groups.ForEach(group => AddTrial(group.Name, group.Arms));
        GroupByTrial(entries.FindAll(entry => entry.Source.Historical)).ForEach(group => AddHistory(group.Name, group.Arms));
        Warn(
            "arms-pooled",
            pooled,
            "Arms of equal follow-up are pooled, each counted once: {0}.",
            string.Join("; ", pooled.Take(12)) + (pooled.Count > 12 ? Invariant($"; and in {pooled.Count - 12} more") : "")
        );
        Warn(
            "trials-set-aside",
            withoutComparison,
            "Set aside, because they lack the chosen control or treatment: {0}.",
            Spelling.List(withoutComparison)
        );
        Warn(
            "trials-set-aside",
            withoutOutcome,
            "Set aside, because neither arm reports this outcome: {0}.",
            Spelling.List(withoutOutcome)
        );
        var unselected = main.Where(entry => names.Role(entry.Label) == ArmRole.NotSelected)
            .Select(entry => entry.Label)
            .Distinct()
            .ToList();
        Warn(
            "arms-set-aside",
            unselected,
            "Arms named {0} are neither the chosen control nor the treatment, and are set aside.",
            Spelling.List(unselected)
        );
        WarnOfPersonTime();
        WarnOfTotal();
        if (problems.Count == 0 && trials.Count + history.Count == 0)
        {
            problems.Add(
                withoutComparison.Count > 0
                    ? "No trial has both the chosen control and treatment. Choose another comparison."
                    : "No trial reports this outcome: y is unknown in every arm."
            );
        }

        try
        {
            return problems.Count == 0 ? new TrialSet(trials, unit, history, [.. tableWarnings, .. warnings]) : null;
        }
        catch (InputException exception)
        {
            problems.AddRange(exception.Problems);
            return null;
        }
    }

    private static Arm Pool(List<Arm> arms)
    {
        static int Total(IEnumerable<int> counts) => (int)Math.Min(counts.Sum(count => (long)count), int.MaxValue);
        int? Sum(Func<Arm, int?> count) => arms.All(arm => count(arm) is not null) ? Total(arms.Select(arm => count(arm)!.Value)) : null;
        return arms.Count == 1
            ? arms[0]
            : new(
                Total(arms.Select(arm => arm.Patients)),
                Sum(arm => arm.Events),
                Sum(arm => arm.Leavers),
                Sum(arm => arm.FatalEvents),
                arms[0].FollowUp
            );
    }

    // An arm that is half of a sum which includes it equals the rest of that sum.
    private static bool IsHalfOf(Arm arm, Arm sum) => 2L * arm.Patients == sum.Patients && 2L * arm.Events == sum.Events;

    private void Warn(string code, List<string> items, string format, string list) =>
        warnings.AddRange(items.Count > 0 ? [new(code, format.Replace("{0}", list, StringComparison.Ordinal))] : []);

    private void Report(string name, IEnumerable<ArmEntry> arms, string problem) =>
        problems.Add($"{RowSorter.Lines(arms.Select(arm => arm.Line), "Line")}, trial '{name}': {problem}");

    // Rows of one name are one trial, unless they differ in year and each year has arms enough to be a trial.
    private List<(string Name, List<ArmEntry> Arms)> GroupByTrial(List<ArmEntry> entries) =>
        [
            .. entries
                .GroupBy(entry => entry.Source.Trial, StringComparer.OrdinalIgnoreCase)
                .SelectMany(named =>
                {
                    var years = named.GroupBy(entry => entry.Source.Year).ToList();
                    return years.Count > 1 && years.TrueForAll(year => map.IsWide || year.Count() > 1 || year.First().Source.Historical)
                        ? years.Select(year => (Name: $"{named.Key} {year.Key}".Trim(), Arms: year.ToList()))
                        : [(named.Key, [.. named])];
                })
                .OrderBy(group => group.Arms[0].Line),
        ];

    private void AddTrial(string name, List<ArmEntry> arms)
    {
        if (arms.FindAll(arm => new Cell(arm.Label).IsUnknown) is [_, ..] unnamed)
        {
            Report(name, unnamed, "the arm has no name. Write control or treatment.");
            return;
        }

        List<ArmEntry> controls = arms.FindAll(arm => names.Role(arm.Label) == ArmRole.Control),
            treatments = arms.FindAll(arm => names.Role(arm.Label) == ArmRole.Treatment);
        if (controls.Count == 0 || treatments.Count == 0)
        {
            if (names.Selects && (arms.DistinctBy(arm => arm.Label).Count() > 1 || controls.Count + treatments.Count == 0))
            {
                withoutComparison.Add(name);
            }
            else
            {
                Report(
                    name,
                    arms,
                    controls.Count == 0 && arms.Count > 1 && !map.IsWide
                        ? $"none of its arms ({Spelling.List(arms.Select(arm => arm.Label).Distinct())}) is named as a control. Pick one comparison with --control LABEL --treatment LABEL."
                        : $"it is a single-arm trial, with no {(controls.Count == 0 ? "control" : "treatment")} arm. Add that arm, check the spelling of the trial's name, or delete the row"
                            + (controls.Count > 0 ? "; to borrow from a control arm, mark it with 1 in a column named historical." : ".")
                );
            }

            return;
        }

        if (treatments.Count > 1 && treatments.Find(arm => names.MayBeControl(arm.Label)) is { } doubtful)
        {
            Report(
                name,
                [doubtful],
                $"'{doubtful.Label}' would be pooled with the treatment, but is named like a control. Name each side's arms with --treatment LABEL and --control LABEL."
            );
            return;
        }

        // A row that is there twice is reported once, and not for each of its sides.
        if (Merge(name, treatments, isControl: false) is { } treatment && Merge(name, controls, isControl: true) is { } control)
        {
            if ((control.Events ?? treatment.Events ?? control.FatalEvents ?? treatment.FatalEvents) is null)
            {
                withoutOutcome.Add(name);
            }
            else
            {
                trials.Add(
                    new Trial(name, control, treatment)
                    {
                        Characteristics = describe([.. controls.Concat(treatments).Select(arm => arm.Source.Row).Distinct()]),
                    }
                );
            }
        }
    }

    private void AddHistory(string name, List<ArmEntry> arms)
    {
        // --control names the main trials' control; history may call its arms otherwise, or nothing.
        var usual = new ArmNames(new ReadOptions(), map.IsWide);
        if (
            arms.FindAll(arm =>
                arm.Label.Length > 0 && names.Role(arm.Label) != ArmRole.Control && usual.Role(arm.Label) != ArmRole.Control
            )
            is [_, ..] treated
        )
        {
            Report(
                name,
                treated,
                $"a historical arm must be a control, but this is '{treated[0].Label}'. Delete it, or name it as a control with --control."
            );
        }
        else if (Merge(name, arms, isControl: true) is { } arm)
        {
            history.Add(new HistoricalArm(name, arm));
        }
    }

    // One side's arms as one; null if that cannot be done.
    private Arm? Merge(string name, List<ArmEntry> arms, bool isControl)
    {
        if (arms.Count == 1 || arms.Exists(entry => entry.Arm is null))
        {
            return arms.Count == 1 ? arms[0].Arm : null;
        }

        if (arms.GroupBy(entry => (entry.Arm, Signature(entry.Source.Row))).FirstOrDefault(same => same.Count() > 1) is { } repeated)
        {
            Report(name, repeated, "the row is repeated. Delete the copy; if these are different arms, give them different names.");
            return null;
        }

        // A control that stands once for each dose is the same patients.
        var distinct = isControl ? [.. arms.DistinctBy(entry => (entry.Label.ToUpperInvariant(), entry.Arm))] : arms;
        if (isControl && distinct.DistinctBy(entry => entry.Label.ToUpperInvariant()).Count() < distinct.Count)
        {
            Report(
                name,
                arms,
                "the name has two different control arms. If these are different trials, give each its own name or add a column year; if they are different outcomes, add a column outcome."
            );
            return null;
        }

        if (distinct.Exists(entry => Math.Abs(entry.Arm!.FollowUp / distinct[0].Arm!.FollowUp - 1) > 1e-9))
        {
            Report(
                name,
                arms,
                $"its {(isControl ? "control" : "treatment")} arms differ in follow-up, so they cannot be pooled. Choose one with --{(isControl ? "control" : "treatment")} LABEL, or delete the others."
            );
            return null;
        }

        var sum = Pool([.. distinct.Select(entry => entry.Arm!)]);
        if (distinct.Count > 2 && distinct.Find(entry => IsHalfOf(entry.Arm!, sum) && RowSorter.HintsAtTotal(entry.Label)) is { } total)
        {
            Report(
                name,
                [total],
                $"'{total.Label}' is the sum of the other arms, and would count them twice. Delete it, or choose it alone with --treatment."
            );
            return null;
        }

        bool losesCounts = distinct.Exists(entry =>
            (entry.Arm!.Events, sum.Events) is (not null, null)
            || (entry.Arm.Leavers, sum.Leavers) is (not null, null)
            || (entry.Arm.FatalEvents, sum.FatalEvents) is (not null, null)
        );
        pooled.Add(
            distinct.Count == 1
                ? $"the control of '{name}', which stands on {RowSorter.Lines(arms.Select(entry => entry.Line))}"
                : $"{Spelling.List(distinct.Select(entry => entry.Label))} in '{name}'{(losesCounts ? " (a count that one of them lacks is unknown for all)" : "")}"
        );
        return sum;
    }

    // All that a row says beside its trial and its counts, without row numbers.
    private string Signature(Row row) =>
        string.Join(
            '\n',
            map.Headings.Select(
                (heading, column) =>
                    heading.Key is "" or "id" or "row" or "no" or "x" or "index"
                    || (map.Roles.ContainsValue(column) && column != map["arm"])
                        ? ""
                        : row[column].Text.ToUpperInvariant()
            )
        );

    // A total under a name that we do not know, perhaps in another language, shows only by its numbers.
    private void WarnOfTotal()
    {
        if (trials.Count < 3)
        {
            return;
        }

        Arm controls = Pool(trials.ConvertAll(trial => trial.Control));
        Arm treatments = Pool(trials.ConvertAll(trial => trial.Treatment));
        foreach (var trial in trials.Where(trial => IsHalfOf(trial.Control, controls) && IsHalfOf(trial.Treatment, treatments)))
        {
            warnings.Add(
                new(
                    "possible-total",
                    $"'{trial.Name}' has exactly the patients and events of all other trials together. It is analysed as a trial; if it is their total, the result is wrong: delete it."
                )
            );
        }
    }

    // Follow-up that is proportional to the size of unequal arms is time summed over patients.
    private void WarnOfPersonTime()
    {
        var unequal = trials.FindAll(trial => Math.Abs(Math.Log((double)trial.Treatment.Patients / trial.Control.Patients)) > 0.3);
        if (
            unequal.Count > 1
            && unequal.Count(trial =>
                Math.Abs(Math.Log(trial.Treatment.FollowUp / trial.Control.FollowUp * trial.Control.Patients / trial.Treatment.Patients))
                < 0.15
            )
                > 0.7 * unequal.Count
        )
        {
            warnings.Add(
                new(
                    "person-time",
                    "The follow-up rises in step with the size of the arms, as patient-years would. tau must be the planned follow-up of one patient; if yours is summed over patients, the hazard ratio is wrong."
                )
            );
        }
    }
}
