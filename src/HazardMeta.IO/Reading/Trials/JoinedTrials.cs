using HazardMeta.Data;
using HazardMeta.Screening;

namespace HazardMeta.IO.Reading;

/// <summary>Puts the trials of several files side by side, in one unit of time.</summary>
/// <param name="checksum">That of all the files.</param>
/// <param name="warnings">What holds for the whole.</param>
/// <param name="options">How they were read.</param>
internal sealed class JoinedTrials(string checksum, Notice[] warnings, ReadOptions options)
{
    public Outcome Outcome(string name, List<(string File, Outcome Outcome)> parts)
    {
        var outcome = new Outcome(name, null)
        {
            Class = parts.Select(part => part.Outcome.Class).FirstOrDefault(own => own is not null),
            Family = parts.Select(part => part.Outcome.Family).FirstOrDefault(own => own is not null),
            Overlaps = parts.Exists(part => part.Outcome.Overlaps),
            Onset = parts.Select(part => part.Outcome.Onset).FirstOrDefault(own => own is not null),
        };
        try
        {
            InputException.ThrowIfAny([.. parts.SelectMany(part => part.Outcome.Faults.Select(problem => problem.InFile(part.File)))]);
            var sets = parts.ConvertAll(part => (part.File, Data: part.Outcome.Data!));
            var files = sets.ConvertAll(set => new Part(
                set.File,
                [.. set.Data.Trials.Select(trial => (trial.Name, new[] { trial.Control, trial.Treatment }))],
                [.. set.Data.Arms, .. set.Data.HistoricalArms.Select(arm => arm.Arm)],
                set.Data.TimeUnit,
                set.Data.Warnings,
                set.Data.Origin
            ));
            string[] treatments = [.. files.SelectMany(file => file.Origin.Treatments).Distinct(StringComparer.OrdinalIgnoreCase)];
            if (options.Treatment.Count == 0 && DrugNames.HaveNoneInCommon(treatments))
            {
                throw new InputException(SideCheck.AskOfDrugs(treatments));
            }

            var (repeated, notices) = SettleRepeats(files);
            var (unit, convert) = InOneUnit(files);
            return outcome with
            {
                Data = new(
                    sets.SelectMany(
                        (set, i) =>
                            set.Data.Trials.Where(trial => !repeated.Contains((i, trial.Name))).Select(trial =>
                                trial with
                                {
                                    Control = convert[i](trial.Control),
                                    Treatment = convert[i](trial.Treatment),
                                }
                                )
                    ),
                    unit,
                    sets.SelectMany((set, i) => set.Data.HistoricalArms.Select(arm => arm with { Arm = convert[i](arm.Arm) })),
                    Warnings(files).Concat(notices)
                )
                {
                    InputSha256 = checksum,
                    Origin = Origin(files, repeated.Count) with { Divide = column => Divide(name, sets, column) },
                },
            };
        }
        catch (InputException exception)
        {
            return outcome.Failed(exception.Faults);
        }
    }

    /// <exception cref="InputException">A trial stands in two files, or their times cannot be compared.</exception>
    public TrialNetwork Network(List<(string File, TrialNetwork Data)> parts, bool isOneDrug)
    {
        var files = parts.ConvertAll(part => new Part(
            part.File,
            [.. part.Data.Trials.Select(trial => (trial.Name, trial.Arms.Select(arm => arm.Arm).ToArray()))],
            [.. part.Data.Arms],
            part.Data.TimeUnit,
            part.Data.Warnings,
            part.Data.Origin
        ));
        var (repeated, notices) = SettleRepeats(files);
        var (unit, convert) = InOneUnit(files);
        var spellings = parts.SelectMany(part => part.Data.Treatments).ToLookup(name => name, StringComparer.OrdinalIgnoreCase);

        // One comparison's two sides are the same in every file, whatever each calls them.
        string? Side(bool isControl) =>
            parts
                .SelectMany(part => part.Data.Treatments.Where(name => name == part.Data.Control == isControl))
                .Distinct(StringComparer.OrdinalIgnoreCase)
                .ToList()
                is [var only]
                ? only
                : null;
        string control = Side(true) ?? "control",
            treatment = Side(false) ?? DoseReader.Nameless;
        string Name(TrialNetwork data, string own) =>
            !isOneDrug ? spellings[own].First()
            : own == data.Control ? control
            : treatment;
        return new(
            parts.SelectMany(
                (part, i) =>
                    part.Data.Trials.Where(trial => !repeated.Contains((i, trial.Name))).Select(trial =>
                        trial with
                        {
                            Arms = [.. trial.Arms.Select(arm => new NetworkArm(Name(part.Data, arm.Treatment), convert[i](arm.Arm)))],
                        }
                    )
            ),
            unit,
            Warnings(files).Concat(notices)
        )
        {
            Control = parts
                .Where(part => part.Data.Control is not null)
                .Select(part => Name(part.Data, part.Data.Control!))
                .FirstOrDefault(),
            IsOneDrug = isOneDrug,
            HasDoses = parts.Exists(part => part.Data.HasDoses),
            InputSha256 = checksum,
            Origin = Origin(files, repeated.Count),
        };
    }

    // The trials to leave out of each file, since an earlier one has them.
    private (HashSet<(int File, string Trial)> Repeated, Notice[] Notices) SettleRepeats(List<Part> files)
    {
        var pairs = TrialsTwice.Find([
            .. files.SelectMany((file, i) => file.Trials.Select(trial => new FiledTrial(i, trial.Name, trial.Arms))),
        ]);
        string Place(FiledTrial trial) => $"'{trial.Name}' in {files[trial.File].Name}";
        if (options.RepeatedFigures == RepeatedFigures.Once && pairs is not [])
        {
            string repeats = string.Join("; ", pairs.Select(pair => $"{Place(pair.Again)}, as {Place(pair.First)}"));
            return (
                [.. pairs.Select(pair => (pair.Again.File, pair.Again.Name))],
                [Notice.OfSelection("repeats-counted-once", $"Left out, as trials of an earlier file: {repeats}.")]
            );
        }

        bool IsExcluded(FiledTrial trial) => Spelling.Find(trial.Name, options.Subset.Exclude) is not null;
        Phrase Advice = Say($"To keep only the first file's, give {Flag.RepeatedFigures.Is("once")}.");
        List<Problem> problems = [];
        foreach (var (first, again) in pairs)
        {
            if (first.Name.Equals(again.Name, StringComparison.OrdinalIgnoreCase))
            {
                problems.Add(
                    Say(
                        $"The trial '{first.Name}' stands in {files[first.File].Name} and in {files[again.File].Name}, and would count twice. {Advice} If they are different trials, rename one."
                    )
                );
            }
            else if (options.RepeatedFigures is null && !IsExcluded(first) && !IsExcluded(again))
            {
                problems.Add(
                    Say(
                        $"{Place(first)} and {Place(again)} look like one trial, which would count twice. {Advice} If they are different trials, give {Flag.RepeatedFigures.Is("separate")}."
                    )
                );
            }
        }

        InputException.ThrowIfAny(problems);
        bool isIdle = options.RepeatedFigures is not null && pairs is [];
        return ([], isIdle ? [new("setting-unused", $"{Flag.RepeatedFigures} found no trial that stands in two files.")] : []);
    }

    private static (TimeUnit? Unit, List<Func<Arm, Arm>> Convert) InOneUnit(List<Part> files)
    {
        var unit = files.Select(file => file.Unit).FirstOrDefault(own => own is not null);
        InputException.ThrowIfAny([
            .. files
                .Where(file => unit is not null && file is { Unit: null, HasTimes: true })
                .Select(file =>
                    Say(
                        $"{file.Name} does not give the unit of its times, and another file does. Add it to the header, as in 'Follow-up (weeks)', or give {Mention.TimeUnit}."
                    )
                ),
        ]);
        bool hasTimes = files.Exists(file => file.HasTimes);
        return (
            unit,
            files.ConvertAll(
                Func<Arm, Arm> (file) =>
                    !file.HasTimes ? arm => hasTimes ? arm with { HasFollowUp = false } : arm
                    : file.Unit == unit ? arm => arm
                    : arm => arm.Scaled(file.Unit!.Value.InYears() / unit!.Value.InYears())
            )
        );
    }

    // A file that lacks the column has no patient in any level.
    private Division? Divide(string outcome, List<(string File, TrialSet Data)> sets, string column)
    {
        var divided = sets.Select(set => (set.File, Division: set.Data.Origin.Divide(column)))
            .Where(set => set.Division is not null)
            .ToList();
        TrialSet? Join(IEnumerable<(string File, Func<TrialSet?> Data)> level) =>
            level
                .Select(part => (part.File, Outcome: new Outcome(outcome, part.Data())))
                .Where(part => part.Outcome.Data is not null)
                .ToList()
                is [_, ..] parts
                ? Outcome(outcome, parts).Data
                : null;
        var levels = divided
            .SelectMany(set => set.Division!.Levels, (set, level) => (level.Name, Part: (set.File, level.Data)))
            .GroupBy(level => level.Name, level => level.Part, StringComparer.OrdinalIgnoreCase);
        long others = sets.Where(set => !divided.Exists(own => own.File == set.File)).Sum(set => set.Data.Patients);
        return divided is []
            ? null
            : new(
                [.. levels.Select(level => (level.Key, (Func<TrialSet?>)(() => Join(level))))],
                (int)others + divided.Sum(set => set.Division!.Unassigned)
            );
    }

    private static Origin Origin(List<Part> files, int repeated) =>
        new(
            files
                .SelectMany(file => file.Origin.Places, (file, place) => (place.Key, $"{file.Name}: {place.Value}"))
                .DistinctBy(place => place.Key)
                .ToDictionary(),
            [.. files.SelectMany(file => file.Origin.SetAside)]
        )
        {
            Trials = files.Sum(file => file.Origin.Trials) - repeated,
            IsRegistry = files.Exists(file => file.Origin.IsRegistry),
            BelowThreshold = [.. files.SelectMany(file => file.Origin.BelowThreshold)],
        };

    // Beside a file that has times, one without is no longer taken to have equal follow-up in all trials. An option is idle only if it is so in every table.
    private IEnumerable<Notice> Warnings(List<Part> files) =>
        warnings
            .Concat(
                files.SelectMany(file =>
                    file.Warnings.Where(warning => warning.Code != "equal-follow-up" || !files.Exists(other => other.HasTimes))
                        .Where(warning =>
                            warning.Code != "setting-unused"
                            || files.TrueForAll(other => other.Origin.IsRegistry || other.Warnings.Contains(warning))
                        )
                        .Select(warning =>
                            warning.Location is { } place ? warning with { Location = place with { File = file.Name } } : warning
                        )
                )
            )
            .Distinct();

    private sealed record Part(
        string Name,
        (string Name, Arm[] Arms)[] Trials,
        Arm[] Arms,
        TimeUnit? Unit,
        IReadOnlyList<Notice> Warnings,
        Origin Origin
    )
    {
        public bool HasTimes =>
            Unit is not null
            || Array.Exists(Arms, arm => arm.FollowUp != 1 || (arm.Exposure ?? arm.MeanTime ?? arm.MedianTime) is not null);
    }
}
