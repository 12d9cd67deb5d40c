using HazardMeta.Data;
using HazardMeta.IO.Tables;

namespace HazardMeta.IO.Reading;

/// <summary>Makes one arm of a trial's several, counting each once, and refuses where that would be a guess.</summary>
/// <param name="layout">The table's layout.</param>
/// <param name="byTreatment">Whether the groups are a network's treatments, whose names often stand for several doses, and not two sides.</param>
internal sealed class ArmPool(Layout layout, bool byTreatment)
{
    private bool areTimed = true;

    /// <summary>What was pooled, in words.</summary>
    public List<string> Pooled { get; } = [];

    public IEnumerable<Notice> Warnings =>
        Pooled.Count == 0
            ? []
            :
            [
                Notice.OfSelection(
                    "arms-pooled",
                    $"Arms {(areTimed ? "of equal follow-up " : "")}are pooled, each counted once: {string.Join("; ", Pooled.Take(12))}{(Pooled.Count > 12 ? Invariant($"; and in {Pooled.Count - 12} more") : "")}."
                ),
            ];

    /// <summary>A figure that one of the arms lacks is unknown for all. Ratios are left to the caller.</summary>
    public static Arm Sum(IReadOnlyList<Arm> arms)
    {
        static int Total(IEnumerable<int> counts) => (int)Math.Min(counts.Sum(count => (long)count), int.MaxValue);
        // The times on study add up over the patients. Under exponential drop-out a median is in proportion to the mean.
        double? Mean(Func<Arm, double?> time) =>
            arms.All(arm => time(arm) is not null && arm.Patients > 0)
                ? arms.Sum(arm => time(arm) * arm.Patients) / arms.Sum(arm => (double)arm.Patients)
                : null;
        int? Known(Func<Arm, int?> count) => arms.All(arm => count(arm) is not null) ? Total(arms.Select(arm => count(arm)!.Value)) : null;
        return new(
            Known(arm => arm.Patients > 0 ? arm.Patients : null) ?? 0,
            Known(arm => arm.Events),
            Known(arm => arm.Leavers),
            Known(arm => arm.FatalEvents),
            arms[0].FollowUp
        )
        {
            EventsAtMost = arms.Any(arm => arm.EventsAtMost is not null) ? Known(arm => arm.Events ?? arm.EventsAtMost) : null,
            CompetingEvents = Known(arm => arm.CompetingEvents),
            Exposure = arms.All(arm => arm.Exposure is not null) ? arms.Sum(arm => arm.Exposure) : null,
            MeanTime = Mean(arm => arm.MeanTime),
            Dose = arms.All(arm => arm.Dose == arms[0].Dose) ? arms[0].Dose : null,
            Times =
                arms.Count > 0 && arms.All(arm => arm.Times is not null) ? PatientTimes.Pool([.. arms.Select(arm => arm.Times!)]) : null,
            MedianTime = Mean(arm => arm.MedianTime),
            HasFollowUp = arms.All(arm => arm.HasFollowUp && Math.Abs(arm.FollowUp / arms[0].FollowUp - 1) < 1e-9),
        };
    }

    /// <summary>An arm that is half of a sum which includes it equals the rest of that sum.</summary>
    public static bool IsHalfOf(Arm arm, Arm sum) => arm.Patients > 0 && 2L * arm.Patients == sum.Patients && 2L * arm.Events == sum.Events;

    /// <summary>
    /// Each group of a trial's arms as one arm; null if there is a problem. Any ratios are then against the first group's,
    /// which has none.
    /// </summary>
    /// <param name="trial">The trial, with all its arms.</param>
    /// <param name="groups">The arms that are used, each group with the option that chooses among its arms.</param>
    /// <param name="problems">Receives the problems.</param>
    public Arm[]? Merge(TrialRecords trial, IReadOnlyList<(string Role, List<ArmRecord> Arms)> groups, List<Problem> problems)
    {
        int before = problems.Count;
        var used = groups.SelectMany(group => group.Arms).ToList();
        problems.AddRange(used.SelectMany(arm => arm.Problems));
        problems.AddRange(problems.Count > before ? [] : FindGaps(trial, used));

        // A row that is there twice is reported once, and not for each of its arms.
        var distinct = new List<List<ArmRecord>>();
        for (int i = groups.Count - 1; i >= 0 && problems.Count == before; i--)
        {
            distinct.Insert(0, Distinct(trial, groups[i].Role, groups[i].Arms, problems));
        }

        if (problems.Count > before)
        {
            return null;
        }

        Arm[] arms =
        [
            .. distinct.Select(group => group is [var only] ? only.Arm with { Ratio = null } : Sum(group.ConvertAll(arm => arm.Arm))),
        ];
        return trial.HasRatio ? WithRatios(trial, distinct, arms, problems) : arms;
    }

    private static IEnumerable<Problem> FindGaps(TrialRecords trial, List<ArmRecord> used)
    {
        bool needsCounts = !trial.HasRatio && !used.TrueForAll(arm => arm.Arm.Exposure is not null);
        return !needsCounts
            ? []
            : used.Where(arm => arm.Arm.Patients == 0)
                .Select(arm => new Problem(
                    $"n is unknown, but every arm needs its number of patients{(used.Exists(other => other.Arm.Exposure is not null) ? ", unless all of its trial's have an exposure" : "")}. Fill it in, or leave the trial out with {Flag.Exclude}.",
                    arm.Place
                ))
                .Concat(
                    used.Where(arm => !arm.Arm.HasFollowUp && used.Exists(other => other.Arm.HasFollowUp))
                        .Select(arm => new Problem(
                            $"tau is unknown, though another arm of the trial has one. Fill it in, or take all as equal with {Flag.Column.Is("tau=none")}.",
                            arm.Place
                        ))
                );
    }

    // The ratios are made independent, pooled by group, and set against the first group again.
    private static Arm[]? WithRatios(TrialRecords trial, List<List<ArmRecord>> groups, Arm[] arms, List<Problem> problems)
    {
        var comparators = trial
            .Arms.Where(arm => arm.Arm.Ratio is null)
            .DistinctBy(arm => (arm.Label.ToUpperInvariant(), arm.Arm.Dose))
            .ToList();
        if (
            comparators is not [var comparator]
            || trial.Arms.Exists(arm =>
                arm.Arm.Ratio is not null
                && arm.Arm.Dose == comparator.Arm.Dose
                && arm.Label.Equals(comparator.Label, StringComparison.OrdinalIgnoreCase)
            )
        )
        {
            bool hasCounts = Array.TrueForAll(arms, arm => arm.Events is not null && (arm.Patients > 0 || arm.Exposure is not null));
            if (!hasCounts)
            {
                problems.Add(
                    trial.Problem(
                        trial.Arms,
                        $"its hazard ratios must all be against one arm that has none, but {(comparators is [] ? "every arm has one" : $"the arms without one are {Spelling.List(comparators.Select(arm => arm.Label))}")}. Give each other arm its ratio against one comparator, and delete the rest."
                    )
                );
            }

            return hasCounts ? arms : null;
        }

        List<ArmRecord> all = [comparator, .. trial.Arms.Where(arm => arm.Arm.Ratio is not null)];
        bool isExact = all[1].Arm.Ratio!.Shared is not null;
        var parts = ReportedRatio.Separate(all.ConvertAll(arm => arm.Arm));
        var pooled = groups.ConvertAll(group =>
            ReportedRatio.Pool([
                .. group.Select(arm => arm.Arm.Ratio is null ? 0 : all.IndexOf(arm)).Distinct().Select(index => parts[index]),
            ])
        );
        return
        [
            .. arms.Select(
                (arm, i) =>
                    i == 0
                        ? arm
                        : arm with
                        {
                            Ratio = pooled[i].Against(pooled[0]) with
                            {
                                Shared = isExact && arms.Length > 2 ? 1 / pooled[0].Precision : null,
                            },
                        }
            ),
        ];
    }

    private List<ArmRecord> Distinct(TrialRecords trial, string role, List<ArmRecord> arms, List<Problem> problems)
    {
        if (arms.Count == 1)
        {
            return arms;
        }

        // A control that stands once for each dose, or an arm that stands once for each comparison, is the same patients.
        bool isControl = !byTreatment && role == "control";
        var distinct = arms.DistinctBy(arm =>
                (
                    arm.Label.ToUpperInvariant(),
                    arm.Arm,
                    isControl || arm.Side == Side.Control || (layout.IsWide && (byTreatment || arm.Side is null)) ? 0 : arm.Line
                )
            )
            .ToList();
        var sum = Sum(distinct.ConvertAll(arm => arm.Arm));
        var twins = distinct
            .GroupBy(arm => arm.Label.ToUpperInvariant())
            .Select(same => same.ToList())
            .Where(same => same.Count > 1)
            .ToList();
        Phrase choose = !byTreatment
            ? Say($"Choose one with {new Flag(role).Taking("LABEL")}, or {RowEdit.Delete.Is("delete the others")}.")
            : Say($"Give them different names, or {RowEdit.Delete.Is("delete all but one")}.");
        var problem =
            arms.GroupBy(arm => (arm.Arm, Signature(arm.Source.Row), arm.Side is null ? arm.Place.Arm : null))
                .FirstOrDefault(same => same.Count() > 1)
                is { } repeated
                ? trial.Problem(
                    repeated,
                    Say(
                        $"the row is repeated. {RowEdit.Delete.Is("Delete the copy")}; if these are different arms, give them different names."
                    )
                )
            : twins.Count > 0 && (isControl || twins[0][0].Side == Side.Control || (byTreatment && SharesNoArm(trial)))
                ? trial.Problem(
                    arms,
                    (
                        arms.Exists(arm => arm.Side is not null)
                        && trial.Arms.Where(arm => arm.Side == Side.Treatment).DistinctBy(arm => arm.Label).ToList() is [var first, _, ..]
                            ? Say(
                                $"its treatments each have a control of their own, which may share patients. Pick one, as in {Flag.Treatment.ToType(first.Label)}. Otherwise, "
                            )
                            : ""
                    )
                        + $"the name has two different {(isControl || twins[0][0].Side == Side.Control ? "control arms" : $"arms '{twins[0][0].Label}', on rows that have no arm in common")}. {HowToPart(twins[0])}"
                )
            : twins.Find(same =>
                !AreDosesInNetwork(trial)
                && same.GroupBy(arm => arm.Arm.Patients).Any(equal => equal.Skip(1).Any(arm => !AreDoses(arm, equal.First())))
            )
                is { } alike
                ? trial.Problem(
                    alike,
                    $"'{alike[0].Label}' stands more than once with the same n, so these rows may be the same patients and are not pooled. If they are doses, give them different names or a column dose; if they are different outcomes or times, add a column outcome."
                )
            : !sum.HasFollowUp
            && (sum.Exposure ?? sum.MeanTime ?? sum.MedianTime) is null
            && !trial.HasRatio
            && distinct.Exists(arm => arm.Arm.HasFollowUp)
                ? trial.Problem(arms, $"its {role} arms differ in follow-up, so they cannot be pooled. {choose}")
            : distinct.Count > 2 && distinct.Find(arm => IsHalfOf(arm.Arm, sum) && RowSorter.HintsAtTotal(arm.Label)) is { } total
                ? trial.Problem(
                    [total],
                    Say(
                        $"'{total.Label}' is the sum of the other arms, and would count them twice. {RowEdit.Delete.Is("Delete it")}, or choose it alone with {Flag.Treatment}."
                    )
                )
            : null;
        if (problem is not null)
        {
            problems.Add(problem);
        }

        bool losesCounts = distinct.Exists(arm =>
            (arm.Arm.Events, sum.Events) is (not null, null)
            || (arm.Arm.Leavers, sum.Leavers) is (not null, null)
            || (arm.Arm.FatalEvents, sum.FatalEvents) is (not null, null)
        );
        areTimed &= sum.Times is null;
        if (problem is null)
        {
            Pooled.Add(
                distinct.Count == 1
                    ? $"{(isControl ? "the control" : $"'{distinct[0].Label}'")} of '{trial.Name}', which is given more than once"
                    : $"{Spelling.List(distinct.Select(arm => arm.Label))} in '{trial.Name}'{(losesCounts ? " (a count that one of them lacks is unknown for all)" : "")}"
            );
        }

        return distinct;
    }

    // Rows that each hold a whole comparison are of one trial only if an arm links them.
    private static bool SharesNoArm(TrialRecords trial) =>
        trial.Arms.CountBy(arm => arm.Line).ToList() is [_, _, ..] rows
        && rows.TrueForAll(row => row.Value > 1)
        && trial.Arms.DistinctBy(arm => (arm.Label.ToUpperInvariant(), arm.Arm)).Count() == trial.Arms.Count;

    // The advice names a column that tells these rows apart, if the table has one.
    private Phrase HowToPart(List<ArmRecord> arms)
    {
        var map = layout.Map;
        bool Parts(int column) =>
            map.Headings[column].Text.Length > 0 && arms.DistinctBy(arm => arm.Source.Value(column).ToUpperInvariant()).Count() == arms.Count;
        string? identifier = Namesakes.Identifiers(layout).Where(Parts).Select(column => map.Headings[column].Text).FirstOrDefault();
        var others = map
            .Header.Columns.Except([.. layout.UsedColumns, .. Namesakes.Identifiers(layout)])
            .Where(Parts)
            .Select(column => map.Headings[column].Text)
            .ToList();
        Phrase trials =
            identifier is not null ? Say($"say so with {ColumnMap.Option("trial", identifier)}")
            : map.Has("year") ? "give each its own name"
            : "give each its own name or add a column year";
        return $"If these are different trials, {trials}; if they are different outcomes, "
            + others switch
            {
                [] => Say(
                    $"add a column outcome; if they are different patients of one trial, add a column that tells them apart and name it with {Flag.Strata}."
                ),
                [var only] => Say(
                    $"give {ColumnMap.Option("outcome", only)}; if they are different patients of one trial, give {Flag.Strata.ToType(only)}."
                ),
                _ => Say(
                    $"give {Flag.Column.Is("outcome=HEADER")}; if they are different patients of one trial, give {Flag.Strata.Taking("COLUMN")}. They differ under {Spelling.List(others)}."
                ),
            };
    }

    private bool AreDoses(ArmRecord one, ArmRecord other)
    {
        int? column = layout.FindDoses();
        return one.FormerTrial != other.FormerTrial
            || !one.Source.Row[column].Text.Equals(other.Source.Row[column].Text, StringComparison.OrdinalIgnoreCase);
    }

    // Rows of other times or outcomes would repeat every treatment of the trial, with the same n.
    private bool AreDosesInNetwork(TrialRecords trial) =>
        byTreatment
        && trial
            .Arms.GroupBy(arm => arm.Label.ToUpperInvariant())
            .Any(same => same.DistinctBy(arm => arm.Arm.Patients).Count() == same.Count());

    // All that a row says beside its trial and its counts, without row numbers.
    private string Signature(Row row) =>
        string.Join(
            '\n',
            layout.Map.Headings.Select(
                (heading, column) =>
                    Vocabulary.RowNumbers.Contains(heading.Key)
                    || layout.Map.Roles.Any(role =>
                        role.Value == column
                        && Roles.Bare(role.Key) is not ("arm" or "dose" or "comparison")
                        && !(layout.IsWide && Roles.Bare(role.Key) is "n" or "y" or "hr" or "log-hr" or "o-e")
                    )
                        ? ""
                        : row[column].Text.ToUpperInvariant()
            )
        );
}
