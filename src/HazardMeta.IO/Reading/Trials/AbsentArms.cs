using HazardMeta.Data;
using HazardMeta.IO.Tables;

namespace HazardMeta.IO.Reading;

/// <summary>Finds the arms that have a row for some outcomes and none for others, as in a frequency table that leaves out its zeros.</summary>
internal sealed class AbsentArms
{
    public const string Code = "absent-rows";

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

    /// <summary>The outcomes with the arms that the option supplies, or else with a warning of those that they lack.</summary>
    public static List<OutcomeRecords> Settle(
        List<OutcomeRecords> outcomes,
        OutcomeSplitter splitter,
        RecordReader reader,
        Layout layout,
        ReadOptions options
    )
    {
        // With one row a trial no arm can be missing alone.
        var arms = new AbsentArms(
            outcomes.Count > 1 && (!layout.IsWide || options.AbsentRows is not null) ? outcomes : [],
            splitter,
            options.AbsentRows
        );
        if (options.AbsentRows == AbsentRows.Zero && (long)outcomes.Count * arms.roster.Sum(trial => trial.Count()) > 2L * FileLimits.Rows)
        {
            reader.Problems.Add(
                Invariant(
                    $"--absent-rows zero would make more than {2 * FileLimits.Rows:N0} rows. Keep fewer outcomes or trials in the file."
                )
            );
            return outcomes;
        }

        var partly = outcomes.ConvertAll(outcome => arms.Lacking(outcome, wholeTrials: false));
        bool omitsZeros =
            partly.Exists(absent => absent is not []) && !outcomes.Exists(outcome => outcome.Records.Exists(arm => arm.Arm.Events == 0));
        var lacking =
            options.AbsentRows == AbsentRows.Zero || (omitsZeros && options.AbsentRows is null)
                ? outcomes.ConvertAll(outcome => arms.Lacking(outcome, wholeTrials: true))
                : partly;
        if (options.AbsentRows is not null && lacking.TrueForAll(absent => absent is []))
        {
            reader.Warnings.Add(new("setting-unused", "--absent-rows changed nothing: no arm lacks a row for an outcome of its trial."));
        }

        return [.. outcomes.Zip(lacking, arms.With)];
    }

    private List<IGrouping<string, ArmRecord>> Lacking(OutcomeRecords outcome, bool wholeTrials)
    {
        var records = roster.Count == 0 ? [] : outcome.Records.FindAll(arm => !arm.Source.Historical);
        var present = records.Select(splitter.Identity).ToHashSet();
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
        string Names() => Spelling.List(absent.Select(arm => $"{arm.First().Label} in {arm.First().Source.Trial}"));
        return absent is [] ? outcome
            : meaning is null
                ? outcome with
                {
                    Warnings =
                    [
                        new(
                            Code,
                            $"Arms that have rows for other outcomes have none for this one, and are left out with their patients: {Names()}. If that means no events, as in a frequency table, the result is biased: give --absent-rows zero. If it means not reported, give --absent-rows unknown."
                        ),
                    ],
                }
            : outcome with
            {
                Records = [.. outcome.Records, .. absent.Select(Supply)],
                Warnings =
                    meaning == AbsentRows.Zero
                        ? [Notice.OfSelection("absent-as-zero", "An arm without a row for an outcome is taken to have had no such event.")]
                        : [],
            };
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
            IsBlank = !isZero,
            Doubts = [],
            Problems =
                isZero && !isSized
                    ?
                    [
                        $"{first.Place}'{first.Label}' has no one n and follow-up in all its rows, so --absent-rows zero cannot make the row that it lacks. Add that row.",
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
