using HazardMeta.Data;
using HazardMeta.IO.Tables;

namespace HazardMeta.IO.Reading;

/// <summary>Reads the arms of one outcome out of their rows.</summary>
internal sealed class ArmReader(Layout layout, OutcomeColumns? outcome, NumberReader numbers, TimeReader times, DoseReader doses)
{
    private readonly ColumnMap map = layout.Map;
    private readonly RatioReader ratios = new(layout.Map, numbers);
    private readonly int? threshold = RegistryColumns.Find(layout.Map, RegistryColumns.Threshold);
    private readonly List<Problem> problems = [];
    private readonly List<Notice> doubts = [];

    /// <summary>The row's arms. Of numbered arms, one that is left empty is not there.</summary>
    /// <param name="row">The row.</param>
    /// <param name="above">The row of data above it.</param>
    public IEnumerable<ArmRecord> Read(DataRow row, DataRow? above)
    {
        var compared = map.Has("comparison") ? ComparisonText.Of(row.Row[map["comparison"]]) : null;
        foreach (var slot in layout.Slots)
        {
            var name = slot.Side switch
            {
                Side.Treatment when compared is not null => compared.Treatment,
                Side.Control when compared is not null => compared.Control,
                _ => row.Row[map[slot.Prefix + "arm"]],
            };
            if (!layout.IsWide || slot.Side is not null || !IsSpare(row.Row, slot.Prefix))
            {
                string label = name.IsUnknown && (slot.Side is not null || !map.Has(slot.Prefix + "arm")) ? slot.Name : name.Text;
                yield return doses.Read(
                    ReadArm(
                        row,
                        slot,
                        label,
                        isNewArm: !layout.IsWide && !label.Equals(above?.Row[map["arm"]].Text, StringComparison.OrdinalIgnoreCase)
                    ),
                    slot
                );
            }
        }
    }

    // BUGS takes no missing n, so its tables fill a spare arm with one patient, or none.
    private bool IsSpare(Row row, string prefix)
    {
        var (name, events, patients) = (row[map[prefix + "arm"]], row[Column(prefix + "y")], row[Column(prefix + "n")]);
        return (name.IsUnknown && Roles.Counts.All(role => row[Column(prefix + role)].IsUnknown))
            || (patients.Text is "0" or "1" && (events.IsUnknown || (events.Text == "0" && name.IsUnknown && map.Has(prefix + "arm"))));
    }

    private int? Column(string role) => outcome is not null && outcome.Roles.TryGetValue(role, out int column) ? column : map[role];

    private ArmRecord ReadArm(DataRow row, ArmSlot slot, string label, bool isNewArm)
    {
        problems.Clear();
        doubts.Clear();
        string prefix = slot.Prefix;
        string side = slot.Side is null ? $"arm {slot.Name}" : $"{slot.Name} arm";
        var place = new Location(row.Line) { Trial = row.Trial, Arm = layout.IsWide ? side : null };
        Location At(params int?[] columns) => place with { Columns = [.. columns.OfType<int>()] };
        Location Of(string role) =>
            role switch
            {
                "hr" => At([.. Roles.OfRatio.Select(part => map[part])]),
                "tau" => At(times.Column(prefix)),
                "competing" => At(Column(prefix + role) ?? Column(prefix + "deaths")),
                _ => At(Column(prefix + role) ?? map[role]),
            };
        string Subject(string role, int column, Cell cell) =>
            $"{role}{(map.Headings[column].Text == role ? "" : $" (column '{map.Headings[column].Text}')")} is '{(cell.Text.Length > 60 ? cell.Text[..60] + "…" : cell.Text)}', which";
        void Check(string role, int column, Cell cell, Phrase? problem)
        {
            if (problem is not null)
            {
                problems.Add(new($"{Subject(role, column, cell)} {problem}", At(column)));
            }
        }

        // One arm's size may be merged over its outcomes, but no figure over two arms.
        string? Merged(Cell cell, bool isOwnToOutcome) =>
            cell.ContinuesMerge && !layout.IsWide && (isNewArm || isOwnToOutcome)
                ? "is merged with the row above, so it may be both arms' together. Give each arm its own figure."
                : null;

        int? Count(string role, string? from = null)
        {
            if (Column(prefix + (from ?? role)) is not { } column)
            {
                return null;
            }

            var (cell, text) = (row.Row[column], CountText.Of(row.Row[column]));
            if ((from ?? role) == "y" && BoundText.Of(cell) is not null)
            {
                return null;
            }

            int? count = numbers.Count(role == "n" ? text.Total ?? (from is null ? text.Count : Cell.Empty) : text.Count, out var problem);
            bool isBare = text is { Percent: null, Total: null };
            Check(
                role,
                column,
                cell,
                problem
                    ?? (
                        count is null ? null
                        : isBare
                        && map.Headings[column].IsPercentage
                        && !map.WasSet(prefix + role)
                        && !(count == 0 && map.Header.Sample.Exists(other => CountText.Of(other[column]).Percent is not null))
                            ? "is a percentage, by its header. Give the number of patients, and take the % out of the header."
                        : Merged(cell, role is "y" or "m")
                    )
            );
            return count;
        }

        var denominator = Denominator.Patients;
        if (map[Denominators.Role] is { } ofType && new Cell(row.Value(ofType)) is { IsUnknown: false } type)
        {
            denominator = Denominators.Of(type.Text) ?? Denominator.CasesAndControls;
            Phrase Neither = Say(
                $"is neither patients (ci) nor person-time (ir), so the row gives no hazard. Correct it, or leave the trial out with {Flag.Exclude}."
            );
            Check(Denominators.Role, ofType, type, denominator == Denominator.CasesAndControls ? Neither : null);
        }

        bool hasPersonTime = denominator == Denominator.PersonTime;
        int? events = Count("y"),
            total = Count("n", from: "y"),
            patients = hasPersonTime ? null : (Column(prefix + "n") is null ? Count(Roles.EventFree) + events : Count("n")) ?? total,
            completers = Count(Roles.Completed),
            leavers = Count("z"),
            fatal = Count("m");
        if (completers < 0 || completers > patients)
        {
            int column = map.Roles[prefix + Roles.Completed];
            Check(
                Roles.Completed,
                column,
                row.Row[column],
                Invariant($"is not between 0 and n = {patients}. Take both from the same set of patients.")
            );
        }

        if (total is not null && total != patients)
        {
            Check(
                "y",
                Column(prefix + "y")!.Value,
                row.Row[Column(prefix + "y")],
                Say(
                    $"has another total than n = {patients}. Make the two agree, or take the totals beside the events with {Flag.Column.Is($"{prefix}n=none")}."
                )
            );
        }

        foreach (var (role, count) in new[] { ("y", events), ("z", leavers), ("m", fatal), (Roles.Completed, completers) })
        {
            if (
                Column(prefix + role) is { } column
                && CountText.Of(row.Row[column]) is { Percent: not null } text
                && count is not null
                && !(patients > 0 && text.Fits(count.Value, patients.Value))
            )
            {
                bool isPercent = text.HasSign || map.Headings[column].IsPercentage;
                Check(
                    role,
                    column,
                    row.Row[column],
                    isPercent ? null : "has a figure in brackets that is not its percentage of n. Give the number of patients alone."
                );
                if (isPercent && patients > 0)
                {
                    string finding = Invariant(
                        $"{Subject(role, column, row.Row[column])} is not that percentage of the {patients} patients."
                    );
                    doubts.Add(new("percentage-differs", finding + " The count is used.", "Check it and n.") { Location = At(column) });
                }
            }
        }

        double? followUp = null,
            exposure = null;
        if (times.Column(prefix) is { } timeColumn)
        {
            // A row that leaves its trial's name to the row above may leave the follow-up to it too.
            var source = row;
            for (; source.Row[timeColumn].IsEmpty && source.Continues is not null; source = source.Continues) { }
            followUp = times.Read(source, timeColumn, out var problem);
            Check("tau", timeColumn, source.Row[timeColumn], problem);
        }

        if ((hasPersonTime ? Column(prefix + "n") : map[prefix + "exposure"]) is { } exposureColumn)
        {
            exposure = times.ReadExposure(row, row.Row[exposureColumn], exposureColumn, out var problem);
            Check("exposure", exposureColumn, row.Row[exposureColumn], problem ?? Merged(row.Row[exposureColumn], false));
        }

        // A report gives a range or a spread in brackets after such a time.
        double? Stay(string role)
        {
            if (map[prefix + role] is not { } column)
            {
                return null;
            }

            var cell = row.Row[column];
            double? time = times.ReadExposure(
                row,
                cell.Text.IndexOfAny(['(', '[', '±']) is > 0 and var end ? new Cell(cell.Text[..end].TrimEnd()) : cell,
                column,
                out var problem
            );
            Check(role, column, cell, problem ?? Merged(cell, false));
            return time;
        }

        bool takesRatio = map.HasRatio && slot == layout.Slots[0];
        var ratio = takesRatio ? ReadRatio(row.Row, Of("hr"), hasCounts: events is not null) : null;
        foreach (string role in (string[])["trial", "outcome", prefix + "arm"])
        {
            Check(Roles.Bare(role), map[role] ?? 0, row.Row[map[role]], row.Row[map[role]].Fault);
        }

        if (slot.Side == Side.Treatment && map["comparison"] is { } both && row.Row[both] is { IsUnknown: false } pair)
        {
            Check(
                "comparison",
                both,
                pair,
                ComparisonText.Of(pair) is null ? "does not name two arms. Write it as in 'Drug vs placebo'." : null
            );
        }

        leavers ??= completers >= 0 && completers <= patients ? patients - completers : null;

        // A bound of 0 is a count.
        int? bound = null;
        if (Column(prefix + "y") is { } ofEvents)
        {
            bound = ReadBound(row.Row, ofEvents, patients, fatal, out var problem);
            Check("y", ofEvents, row.Row[ofEvents], problem);
            (events, bound) = bound == 0 ? (0, null) : (events, bound);
        }

        // Whether an arm may lack n depends on its trial.
        var arm = new Arm(patients ?? 0, events, leavers, fatal, followUp ?? 1)
        {
            EventsAtMost = bound,
            CompetingEvents = Count("competing") ?? Count("deaths") - (fatal ?? 0),
            Exposure = exposure,
            Ratio = ratio,
            MeanTime = Stay("mean-time"),
            MedianTime = Stay("median-time"),
            HasFollowUp = followUp is not null || !times.HasTimes,
        };
        if (events > patients && patients > 0 && exposure is not null)
        {
            problems.Add(
                new(
                    Invariant($"y is {events}, more than the n = {patients} patients, so it may count recurrent events. ")
                        + Say(
                            $"Give the patients with an event; or, for a ratio of the rates of all events, enter them by their person-time alone with {Flag.Column.Is("n=none")}."
                        ),
                    Of("y")
                )
            );
        }
        else
        {
            problems.AddRange(
                arm.FindProblems(trialReportsRatio: patients is null).Select(fault => new Problem(fault.Text, Of(fault.Role)))
            );
        }

        return new(row, label, slot.Side, arm)
        {
            Place = place,
            IsEmpty = patients == 0 && events is null or 0 && ratio is null && exposure is null && !map.HasRatio,
            Problems = [.. problems],
            Doubts = [.. doubts],
            IsBlank =
                !arm.TellsOfEvents
                && row.Row[Column(prefix + "y")].IsUnknown
                && row.Row[Column(prefix + "m")].IsUnknown
                && !(takesRatio && map.HasEstimate(row.Row)),
        };
    }

    // The most that y can be, by its cell or by a registry's threshold; null if it is not bounded, or with a problem.
    private int? ReadBound(Row row, int column, int? patients, int? fatal, out Phrase? problem)
    {
        problem = null;
        var text = BoundText.Of(row[column])
            ?? (
                row[column].IsUnknown && row[threshold].StartsAsNumber && patients > 0
                    ? new(row[threshold], IsStrict: false, IsPercent: true)
                    : null
            );
        if (text is null)
        {
            return null;
        }

        double? number = text.IsPercent ? numbers.Real(text.Number, out problem) : numbers.Count(text.Number, out problem);
        int? most = number is null || patients is null ? null : text.Most(number.Value, patients.Value);
        problem =
            number is null ? "is not a bound. Write one as in <5% or ≤10."
            : !text.IsPercent && map.Headings[column].IsPercentage
                ? "may bound a count or, by its header, a percentage. Add a % sign, or take it out of the header."
            : patients is null ? "is a bound, and that needs the number of patients. Give n."
            : most < 0 ? "leaves no count, not even 0. Correct the bound."
            : most > patients || (text.IsPercent && number > 100)
                ? Invariant($"is above the n = {patients} patients. Correct the bound, or write NA.")
            : most < fatal
                ? Invariant($"allows at most {most}, but m (fatal events) is {fatal}, and y includes those. Correct the bound or m.")
            : null;
        return problem is null ? most : null;
    }

    // Beside counts, a ratio that cannot be read is not needed.
    private ReportedRatio? ReadRatio(Row row, Location place, bool hasCounts)
    {
        var ratio = ratios.Read(row, out var problem, out var doubt);
        if (problem is not null && !hasCounts)
        {
            problems.Add(new(problem, place));
        }
        else if (problem is not null)
        {
            const string Finding = "the reported hazard ratio is left unused, and the counts are used.";
            doubts.Add(new("ratio-ignored", Finding, $"To use it, mend this: {problem}") { Location = place });
        }
        else if (doubt is not null)
        {
            doubts.Add(doubt with { Location = place });
        }

        return ratio;
    }
}
