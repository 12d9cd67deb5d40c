using HazardMeta.Data;
using HazardMeta.IO.Tables;

namespace HazardMeta.IO.Reading;

/// <summary>Finds the arms that have a row for some outcomes and none for others, as in a frequency table that leaves out its zeros.</summary>
internal sealed class AbsentArms
{
    private readonly OutcomeSplitter splitter;
    private readonly AbsentRows? meaning;

    // By trial, each arm's records in all outcomes.
    private readonly ILookup<string, IGrouping<string, ArmRecord>> roster;

    private AbsentArms(List<OutcomeRecords> outcomes, OutcomeSplitter splitter, AbsentRows? meaning) =>
        (this.splitter, this.meaning, roster) = (
            splitter,
            meaning,
            outcomes
                .SelectMany(outcome => outcome.Records)
                .Where(arm => !arm.Source.Historical)
                .GroupBy(splitter.Identity)
                .ToLookup(arm => splitter.TrialOf(arm.First()))
        );

    /// <summary>The outcomes with the arms that they lack: as the option says, or else undecided. A trial that has no row at all is set aside, unless it is to be 0.</summary>
    public static List<OutcomeRecords> Settle(
        List<OutcomeRecords> outcomes,
        OutcomeSplitter splitter,
        RecordReader reader,
        ReadOptions options
    )
    {
        var arms = new AbsentArms(outcomes.Count > 1 ? outcomes : [], splitter, options.AbsentRows);
        if (options.AbsentRows == AbsentRows.Zero && (long)outcomes.Count * arms.roster.Sum(trial => trial.Count()) > 2L * FileLimits.Rows)
        {
            reader.Problems.Add(
                Say(
                    $"{Flag.AbsentRows.Is("zero")} would make more than {2 * FileLimits.Rows:N0} rows. Keep fewer outcomes or trials in the file."
                )
            );
            return outcomes;
        }

        var settled = outcomes.ConvertAll(outcome =>
            arms.With(outcome, arms.Lacking(outcome, wholeTrials: options.AbsentRows == AbsentRows.Zero))
        );
        if (
            options.AbsentRows is not null
            && !settled.Exists(outcome => outcome.Records.Exists(arm => arm.IsSupplied) || outcome.SetAside.Any())
        )
        {
            reader.Warnings.Add(new("setting-unused", $"{Flag.AbsentRows} changed nothing: no arm lacks a row for an outcome."));
        }

        return settled;
    }

    /// <summary>The question for the undecided arms that would be compared.</summary>
    public static IEnumerable<Phrase> Ask(List<OutcomeRecords> outcomes, ArmNames names, ReadOptions options)
    {
        var undecided = outcomes
            .SelectMany(outcome => outcome.Records, (outcome, arm) => (Outcome: outcome.Name, Arm: arm))
            .Where(each => each.Arm.IsUndecided && names.SideOf(each.Arm) is not null && each.Arm.Source.IsKeptBy(options))
            .Select(each => $"{each.Arm.Label} in {each.Arm.Source.Trial}, for {each.Outcome}")
            .ToList();
        if (undecided is not [])
        {
            yield return Say(
                $"Some arms have no row for an outcome that another arm of their trial has: {Spelling.List(undecided)}. "
                    + $"If that means no events, as in a frequency table, give {Flag.AbsentRows.Is("zero")}. If it means not reported, give {Flag.AbsentRows.Is("unknown")}."
            );
        }
    }

    private List<IGrouping<string, ArmRecord>> Lacking(OutcomeRecords outcome, bool wholeTrials)
    {
        var records = roster.Count == 0 ? [] : outcome.Records.FindAll(arm => !arm.Source.Historical);
        var present = records.Select(splitter.Identity).ToHashSet();

        // A row that holds a whole comparison lacks nothing, though the trial's comparator may differ between outcomes.
        if (!wholeTrials && records.CountBy(arm => arm.Line).All(row => row.Value > 1))
        {
            return [];
        }

        return
        [
            .. (
                wholeTrials
                    ? roster.SelectMany(trial => trial)
                    : records.Select(splitter.TrialOf).Distinct().SelectMany(trial => roster[trial])
            ).Where(arm => !present.Contains(arm.Key)),
        ];
    }

    private OutcomeRecords With(OutcomeRecords outcome, List<IGrouping<string, ArmRecord>> absent)
    {
        bool isZero = meaning == AbsentRows.Zero;
        var filled = outcome with { Records = [.. outcome.Records, .. absent.Select(Supply)] };
        return filled with
        {
            SetAside = roster.Count == 0 || isZero ? [] : TrialsWithout(filled.Records),
            Warnings = isZero && absent is not []
                ? [Notice.OfSelection("absent-as-zero", "An arm without a row for an outcome is taken to have had no such event.")]
                : [],
        };
    }

    private IEnumerable<SetAsideTrial> TrialsWithout(List<ArmRecord> records)
    {
        Phrase reason =
            "they have no row for this outcome"
            + (meaning is null ? Say($" (if that means no events, give {Flag.AbsentRows.Is("zero")})") : "");
        var present = records.Select(splitter.TrialOf).ToHashSet();
        foreach (var trial in roster.Where(trial => !present.Contains(trial.Key)))
        {
            yield return new(trial.First().First().Source.Trial, reason);
        }
    }

    // A figure belongs to the arm, and not to an outcome, if all the arm's rows agree on it.
    private ArmRecord Supply(IGrouping<string, ArmRecord> rows)
    {
        var first = rows.First();
        bool Agree<T>(Func<Arm, T> figure) => rows.All(row => Equals(figure(row.Arm), figure(first.Arm)));
        bool isZero = meaning == AbsentRows.Zero,
            isSized =
                Agree(arm => (arm.Patients, arm.FollowUp))
                && (first.Arm.Patients > 0 || (first.Arm.Exposure is not null && Agree(arm => arm.Exposure)));
        return first with
        {
            IsSupplied = true,
            IsUndecided = meaning is null,
            IsBlank = !isZero,
            Doubts = [],
            Problems =
                isZero && !isSized
                    ?
                    [
                        new Problem(
                            $"'{first.Label}' has no one n and follow-up in all its rows, so {Flag.AbsentRows.Is("zero")} cannot make the row that it lacks. {RowEdit.AddBelow.Is("Add that row")}.",
                            first.Place
                        ),
                    ]
                    : [],
            Arm = !isZero
                ? new(0, null)
                : new(
                    first.Arm.Patients,
                    0,
                    Agree(arm => arm.Leavers) ? first.Arm.Leavers : null,
                    first.Arm.FatalEvents * 0,
                    first.Arm.FollowUp
                )
                {
                    HasFollowUp = first.Arm.HasFollowUp,
                    Exposure = Agree(arm => arm.Exposure) ? first.Arm.Exposure : null,
                    MeanTime = Agree(arm => arm.MeanTime) ? first.Arm.MeanTime : null,
                    MedianTime = Agree(arm => arm.MedianTime) ? first.Arm.MedianTime : null,
                    CompetingEvents = Agree(arm => (arm.CompetingEvents + (arm.FatalEvents ?? 0), arm.Leavers))
                        ? first.Arm.CompetingEvents + (first.Arm.FatalEvents ?? 0)
                        : null,
                },
        };
    }
}
