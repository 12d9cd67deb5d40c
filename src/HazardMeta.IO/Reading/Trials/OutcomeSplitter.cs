using HazardMeta.Data;
using HazardMeta.IO.Tables;

namespace HazardMeta.IO.Reading;

/// <summary>
/// Keeps apart the rows of a trial that may count the same patients, such as two time points. Where a column of subgroups or the follow-up tells them apart,
/// each of its values becomes an outcome of its own. Any other such column is asked about. Then it picks the outcomes that were asked for.
/// </summary>
internal sealed class OutcomeSplitter
{
    private readonly Table table;
    private readonly ColumnMap map;
    private readonly int[] named,
        others;
    private readonly int? dose;
    private readonly bool isOneOfSeveral;

    public OutcomeSplitter(Table table, ReadOptions options, List<Problem> problems)
    {
        (this.table, map, isOneOfSeveral) = (table, table.Map, options.IsOneOfSeveral);
        Strata = [.. options.Strata.Select(map.Header.Named).Where(found => found.Length == 1).Select(found => found[0]).Distinct()];
        problems.AddRange(
            options
                .Strata.Where(header => map.Header.Named(header).Length != 1 && !options.IsOneOfSeveral)
                .Select(header =>
                    Say(
                        $"{Flag.Strata.Quoting(header)}: no one column has this header.{Spelling.Suggest(header, map.Headings.Select(heading => heading.Text))}"
                    )
                )
        );
        var used = table.Layout.UsedColumns.ToHashSet();
        int[] free =
        [
            .. map.Header.Columns.Where(column => !used.Contains(column) && !Vocabulary.RowNumbers.Contains(map.Headings[column].Key)),
        ];
        dose = table.Layout.FindDoses();
        named =
        [
            .. map.Roles.Where(role => role.Key == "subgroup").Select(role => role.Value),
            .. free.Where(column => map.Headings[column].Rank("subgroup") is not null)
                .OrderBy(column => map.Headings[column].Rank("subgroup")),
        ];
        // A review says itself what its outcomes are, and so does a user who says that no column holds them.
        others =
            table.OtherOutcomes is not null || (map.WasSet("outcome") && !map.Has("outcome"))
                ? []
                :
                [
                    .. free.Where(column =>
                        column != dose && (map.Header.HoldsNames(column) || map.Headings[column].Rank("dose") is not null)
                    ),
                    .. map.Roles.Where(role => role.Key == "tau").Select(role => role.Value),
                ];
    }

    public int[] Strata { get; }

    /// <summary>What tells an arm from the others of its table, in every outcome.</summary>
    public string Identity(ArmRecord arm) =>
        string.Join('\n', [TrialOf(arm), arm.Label, $"{arm.Side}", arm.Source.Row[dose].Text]).ToUpperInvariant();

    /// <summary>Likewise its trial, or its stratum of that.</summary>
    public string TrialOf(ArmRecord arm) =>
        string.Join('\n', [arm.Source.Trial, arm.Source.Year, .. Strata.Select(column => arm.Source.Value(column))]).ToUpperInvariant();

    /// <summary>The wanted outcomes, split where they must be; all of them if none is named.</summary>
    public List<OutcomeRecords> Pick(List<OutcomeRecords> outcomes, IReadOnlyList<string> wanted, List<Problem> problems)
    {
        List<OutcomeRecords> all = [.. outcomes.SelectMany(Split)];
        if (wanted.Count == 0 || all.Count == 0 || (isOneOfSeveral && all is [{ Name: "" }]))
        {
            return all;
        }

        // A subgroup can be asked for even where no trial stands under two.
        IEnumerable<OutcomeRecords> Parts(OutcomeRecords outcome) =>
            outcome.Question is null
                ? named.SelectMany(column => By(outcome, column, null))
                : By(outcome, outcome.Dividers[^1], null).SelectMany(Split);
        var parts = new Lazy<List<OutcomeRecords>>(() => [.. all.SelectMany(Parts)]);
        string names = Spelling.List([.. all.Select(outcome => outcome.Name), .. table.OutcomesOnRequest]);
        var picked = new List<OutcomeRecords>();
        foreach (string name in wanted)
        {
            var found = Find(all, name) is [_, ..] whole ? whole : Find(parts.Value, name);
            picked.AddRange(found);
            problems.AddRange(
                found is not [] || isOneOfSeveral
                    ? []
                    :
                    [
                        Say($"{Flag.Outcome.Quoting(name)}: ")
                            + (
                                Spelling.Find(name, table.OtherOutcomes ?? []) is not null
                                    ? $"this outcome is continuous or of another type, and has no events and totals. Those that can be read are {names}."
                                : all is [{ Name: "" }]
                                    ? Say(
                                        $"the table has one outcome, and no column of that name. Remove that setting, or name the column of outcomes with {Flag.Column.Is("outcome=HEADER")}."
                                    )
                                : $"there is no such outcome. The outcomes are {names}."
                            ),
                    ]
            );
        }

        return [.. picked.Distinct().OrderBy(outcome => all.IndexOf(outcome))];
    }

    private static bool Same(string one, string other) => one.Equals(other, StringComparison.OrdinalIgnoreCase);

    // A name before an alias, and each as written before either apart from case.
    private static List<OutcomeRecords> Find(List<OutcomeRecords> outcomes, string name) =>
        new[] { StringComparer.Ordinal, StringComparer.OrdinalIgnoreCase }
            .SelectMany(comparer =>
                new[]
                {
                    outcomes.FindAll(outcome => comparer.Equals(outcome.Name, Cell.Of(name).Text)),
                    outcomes.FindAll(outcome => outcome.Aliases.Contains(Cell.Of(name).Text, comparer)),
                }
            )
            .Append(outcomes.FindAll(outcome => outcome.Columns is not null && new Heading(outcome.Name).Key == new Heading(name).Key))
            .FirstOrDefault(found => found.Count > 0, []);

    private IEnumerable<OutcomeRecords> Split(OutcomeRecords outcome)
    {
        foreach (var trial in TrialRecords.Of(outcome.Records, Strata))
        {
            if (FindColumn(trial) is { } column)
            {
                string header = map.Headings[column].Text;
                if (!named.Contains(column) && column != map["tau"])
                {
                    return [outcome with { Question = Ask(trial, header), Dividers = [.. outcome.Dividers, column] }];
                }

                var parts = By(outcome, column, null).ToList();
                Phrase message =
                    Say(
                        $"it stands under several values of '{header}', so its rows may count the same patients and are not pooled. "
                            + $"The values are {Spelling.List(parts.Select(part => part.Aliases[0]))}. Pick one, as in {Flag.Outcome.ToType(parts[0].Name)}. "
                            + $"If they hold different patients, analyse each as a trial with {Flag.Strata.ToType(header)}"
                    )
                    + (
                        column == map["tau"]
                            ? "."
                            : Say($"; if they are doses that share one control, pool them with {ColumnMap.Option("dose", header)}.")
                    );
                return By(outcome, column, trial.Problem(trial.Arms, message)).SelectMany(Split);
            }
        }

        return [outcome];
    }

    // The column's values are not shown, since nobody has said what they are. They may be comments, or patients' identifiers.
    private Problem Ask(TrialRecords trial, string header) =>
        trial.Problem(
            trial.Arms,
            Say(
                $"its arms stand more than once, under different values of '{header}'. "
                    + $"If those are outcomes or times, say so with {ColumnMap.Option(map.Has("outcome") ? "subgroup" : "outcome", header)}; if they hold different patients, with {Flag.Strata.ToType(header)}; "
                    + $"if they are doses that share one control, with {ColumnMap.Option("dose", header)}."
            )
        );

    private IEnumerable<OutcomeRecords> By(OutcomeRecords outcome, int column, Problem? message)
    {
        // History that names no subgroup serves them all.
        var common = outcome.Records.FindAll(record => record.Source.Historical && record.Source.Value(column) == "");
        return outcome
            .Records.Where(record => !record.Source.Historical || record.Source.Value(column) != "")
            .GroupBy(
                record => record.Source.Value(column) is [_, ..] value ? value : $"no {map.Headings[column].Text}",
                StringComparer.OrdinalIgnoreCase
            )
            .Select(part => new OutcomeRecords(
                outcome.Name.Length > 0 ? $"{outcome.Name}: {part.Key}" : part.Key,
                [.. part, .. common],
                outcome.Columns
            )
            {
                Aliases = [part.Key, outcome.Name, .. outcome.Aliases],
                Split = message,
                Warnings = outcome.Warnings,
                SetAside = outcome.SetAside,
                Dividers = [.. outcome.Dividers, column],
            });
    }

    // The column that tells apart rows with the same arms. One that says subgroup always counts. Any other counts only if two
    // arms are repeated and not as doses: one arm alone is repeated for a shared control, or for doses under one name.
    private int? FindColumn(TrialRecords trial)
    {
        if (trial.Arms is [var one, var other] && !Same(one.Label, other.Label))
        {
            return null;
        }

        var repeats = trial
            .Arms.GroupBy(arm => arm.Source.Row, ReferenceEqualityComparer.Instance)
            .Select(row => row.ToList())
            .GroupBy(row => string.Join('\n', row.Select(arm => arm.Label.ToUpperInvariant()).Order(StringComparer.Ordinal)))
            .Select(same => same.ToList())
            .Where(same => same.Count > 1)
            .ToList();
        bool Differs(int? column) =>
            repeats.Exists(same => same.Exists(row => !Same(row[0].Source.Value(column), same[0][0].Source.Value(column))));

        // Rows that repeat one arm's very figures beside arms of different sizes are doses with a shared control.
        bool sharesControl = repeats.TrueForAll(same =>
            same[0] is [_, _]
            && same.SelectMany(row => row).GroupBy(arm => arm.Label).Select(arms => arms.ToList()).ToList() is [var first, var second]
            && ((IsOneArm(first) && DifferInSize(second)) || (IsOneArm(second) && DifferInSize(first)))
        );
        static bool IsOneArm(List<ArmRecord> arms) => arms.TrueForAll(arm => arm.Arm == arms[0].Arm);
        static bool DifferInSize(List<ArmRecord> arms) => arms.DistinctBy(arm => arm.Arm.Patients).Count() == arms.Count;
        return named.Cast<int?>().FirstOrDefault(Differs)
            ?? (
                repeats.Sum(same => same[0].Count) < 2 || Differs(dose) || sharesControl
                    ? null
                    : others.Cast<int?>().FirstOrDefault(Differs)
            );
    }
}
