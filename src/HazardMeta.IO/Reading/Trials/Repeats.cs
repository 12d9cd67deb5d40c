using HazardMeta.Data;
using HazardMeta.IO.Tables;

namespace HazardMeta.IO.Reading;

/// <summary>
/// Finds the trials of a table that would count patients twice: doses under names of their own that each repeat the control, and a total under
/// a name that we do not know. Figures can agree by chance, so they must agree in every outcome, and the user has the last word.
/// </summary>
internal sealed class Repeats
{
    private readonly ArmNames names;
    private readonly List<Entry> trials;

    private Repeats(List<OutcomeRecords> outcomes, ArmNames names, ReadOptions options)
    {
        this.names = names;
        trials =
        [
            .. outcomes
                .SelectMany(outcome => outcome.Records, (outcome, arm) => (Outcome: outcome.Name, Record: arm))
                .Where(each => !each.Record.Source.Historical)
                .GroupBy(each => Key(each.Record), StringComparer.OrdinalIgnoreCase)
                .Select(same => new Entry(same.Key, [.. same]))
                .Where(trial => trial.First.Source.IsKeptBy(options)),
        ];
    }

    /// <summary>The outcomes with each patient once, if the option asks for that. Without the option, a repeat is a problem.</summary>
    public static List<OutcomeRecords> Settle(List<OutcomeRecords> outcomes, ArmNames names, RecordReader reader, ReadOptions options)
    {
        var repeats = new Repeats(outcomes, names, options);
        var (sharing, total) = (repeats.FindSharedControls(), repeats.FindTotal());
        if (sharing is [] && total is null)
        {
            if (options is { RepeatedFigures: not null, IsOneOfSeveral: false })
            {
                reader.Warnings.Add(
                    new("setting-unused", $"{Flag.RepeatedFigures} changed nothing: no trial repeats the figures of others.")
                );
            }

            return outcomes;
        }

        if (options.RepeatedFigures == RepeatedFigures.Once)
        {
            return repeats.CountOnce(outcomes, sharing, total, reader.Warnings);
        }

        if (options.RepeatedFigures is null)
        {
            reader.Problems.AddRange(
                sharing.Select(same => new Problem(
                    $"{Spelling.List(same.Select(trial => trial.Name))} have the same control figures. "
                        + $"If they are one trial, whose control must count once, give {Flag.RepeatedFigures.Is("once")}. If they are different trials, give {Flag.RepeatedFigures.Is("separate")}.",
                    new([.. same.Select(trial => trial.First.Line)])
                ))
            );
            if (total is not null)
            {
                reader.Problems.Add(
                    Problem.At(
                        total.First.Line,
                        $"'{total.Name}' has the figures of all other trials together. "
                            + $"If it is their total, leave it out with {Flag.RepeatedFigures.Is("once")}. If it is a trial, give {Flag.RepeatedFigures.Is("separate")}."
                    )
                );
            }
        }

        return outcomes;
    }

    private static string Key(ArmRecord arm) => arm.Source.Year == "" ? arm.Source.Trial : $"{arm.Source.Trial} {arm.Source.Year}";

    // The name without a dose, so that "Oak 10 mg" and "Oak high dose" are both "OAK".
    private static string WithoutDose(string[] words)
    {
        bool IsOfDose(int i) => i < words.Length && Vocabulary.DoseWords.Contains(words[i], StringComparer.OrdinalIgnoreCase);
        bool IsUnit(int i) => i < words.Length && words[i] is "MG" or "MCG" or "G" or "ML" or "IU";
        bool IsAmount(int i) => char.IsAsciiDigit(words[i][0]) && IsUnit(i + 1);
        return string.Join(' ', words.Where((_, i) => !IsOfDose(i) && !IsAmount(i)));
    }

    private string Figures(Entry trial, bool ofControl) =>
        string.Join(
            '\n',
            from each in trial.Arms
            where names.SideOf(each.Record) == Side.Control == ofControl
            let arm = each.Record.Arm
            select Invariant($"{each.Outcome}|{each.Record.Label}|{arm.Patients}|{arm.Events}|{arm.Leavers}|{arm.FatalEvents}|{arm.Exposure}|{arm.FollowUp}")
        );

    private Arm? Control(Entry trial) => trial.Arms.Find(each => names.SideOf(each.Record) == Side.Control).Record?.Arm;

    private List<List<Entry>> FindSharedControls()
    {
        var stems = trials.CountBy(trial => trial.Stem).ToDictionary();
        var alike = trials
            .Where(trial =>
                Control(trial) is { Patients: >= 10, Events: not null } && !trial.Arms.Exists(each => each.Record.Arm.Ratio is not null)
            )
            .GroupBy(trial => (trial.Stem, Control(trial)!.Patients))
            .Where(same => same.Count() > 1)
            .SelectMany(same => same.GroupBy(trial => Figures(trial, ofControl: true).ToUpperInvariant()))
            .Select(same => same.ToList())
            .Where(same => same.Count > 1);
        List<List<Entry>> found = [];
        foreach (var same in alike)
        {
            if (stems[same[0].Stem] == same.Count && AreBeyondChance(same))
            {
                found.Add(same);
            }
            else
            {
                found.AddRange(
                    same.GroupBy(trial => WithoutDose(trial.Words)).Select(doses => doses.ToList()).Where(doses => doses.Count > 1)
                );
            }
        }

        var rest = trials.Except(found.SelectMany(same => same)).Where(trial => Control(trial) is { Events: not null });
        found.AddRange(rest.GroupBy(trial => Control(trial)!.Patients).Select(same => same.ToList()).Where(AreTooAlikeForStrangers));
        return found;
    }

    // Under unlike names, a large control of an odd size must agree where so few trials leave hardly a chance of that.
    private bool AreTooAlikeForStrangers(List<Entry> same)
    {
        const double LeastChance = 0.002;
        static double ChanceOf(Arm arm) => arm.Patients % 5 == 0 ? 1 : 1 / (arm.Patients * (1 + 2 * Math.Sqrt(arm.Events ?? 0)));
        if (same.Count < 2 || same.Count == trials.Count || same.DistinctBy(trial => Figures(trial, ofControl: true)).Count() > 1)
        {
            return false;
        }

        double chance = ChanceOf(Control(same[0])!) * trials.Count * (trials.Count - 1) / 2;
        var treated = same[0].Arms.Find(each => names.SideOf(each.Record) != Side.Control).Record?.Arm;
        if (
            treated is not null
            && treated.Patients != Control(same[0])!.Patients
            && same.DistinctBy(trial => Figures(trial, ofControl: false)).Count() == 1
        )
        {
            chance *= ChanceOf(treated);
        }

        return chance < LeastChance;
    }

    // Numbered trials of one programme often have one planned size, and rare events then often agree.
    private bool AreBeyondChance(List<Entry> same)
    {
        var control = Control(same[0])!;
        bool areNumbered = same.DistinctBy(trial => string.Concat(trial.Name.Where(char.IsLetter))).Count() == 1;
        return same[0].Stem is not ("" or "TRIAL" or "STUDY" or [>= '0' and <= '9', ..])
            && (control.Events > 0 || control.Patients > 200)
            && (!areNumbered || control.Patients % 5 != 0);
    }

    // A total stands first or last.
    private Entry? FindTotal() =>
        trials.Count < 3 ? null : Array.Find([trials[^1], trials[0]], trial => IsSum(trial) || IsPooledRatio(trial));

    private bool IsSum(Entry trial)
    {
        Dictionary<(string, Side?), (long Patients, long Events)> Sums(IEnumerable<Entry> some) =>
            some.SelectMany(each => each.Arms)
                .AggregateBy(
                    each => (each.Outcome, names.SideOf(each.Record)),
                    (Patients: 0L, Events: 0L),
                    (sum, each) => (sum.Patients + each.Record.Arm.Patients, sum.Events + (each.Record.Arm.Events ?? 0))
                )
                .ToDictionary();
        var (own, others) = (Sums([trial]), Sums(trials.Where(other => other != trial)));
        return own.Count > 1
            && own.All(side => side.Value.Patients > 0 && side.Value == others.GetValueOrDefault(side.Key))
            && (own.Values.Sum(side => side.Events) >= 10 || own.Values.Any(side => side.Patients % 5 != 0));
    }

    // The others' pooled ratio has half of all the weight, to within the rounding of a printed interval.
    private bool IsPooledRatio(Entry trial)
    {
        static IEnumerable<ReportedRatio> Ratios(Entry of) => of.Arms.Select(each => each.Record.Arm.Ratio).OfType<ReportedRatio>();
        ReportedRatio[] all = [.. trials.SelectMany(Ratios)];
        return all.Length >= 3
            && Ratios(trial).ToList() is [var own]
            && ReportedRatio.Pool(all) is var pooled
            && Math.Abs(own.Precision / pooled.Precision - 0.5) < 0.04
            && Math.Abs(own.Log - pooled.Log) < 0.006;
    }

    private List<OutcomeRecords> CountOnce(List<OutcomeRecords> outcomes, List<List<Entry>> sharing, Entry? total, List<Notice> warnings)
    {
        // What takes each record's place; null where it is dropped.
        var changes = new Dictionary<ArmRecord, ArmRecord?>(ReferenceEqualityComparer.Instance);
        foreach (var same in sharing)
        {
            string joined = string.Join(" + ", same.Select(trial => trial.Name));
            var treated = new HashSet<string>();
            foreach (var trial in same)
            {
                bool isNew = treated.Add(Figures(trial, ofControl: false));
                foreach (var (_, arm) in trial.Arms)
                {
                    bool isKept = names.SideOf(arm) == Side.Control ? trial == same[0] : isNew;
                    changes[arm] = isKept
                        ? arm with
                        {
                            Source = arm.Source with { Trial = joined, Year = "" },
                            FormerTrial = trial.Name,
                        }
                        : null;
                }
            }

            warnings.Add(
                Notice.OfSelection("repeats-counted-once", $"'{joined}' is analysed as one trial, in which what is repeated counts once.")
            );
        }

        if (total is not null)
        {
            total.Arms.ForEach(each => changes[each.Record] = null);
            warnings.Add(Notice.OfSelection("repeats-counted-once", $"'{total.Name}' is the total of the other trials, and is left out."));
        }

        return outcomes.ConvertAll(outcome =>
            outcome with { Records = [.. outcome.Records.Select(arm => changes.GetValueOrDefault(arm, arm)).OfType<ArmRecord>()] }
        );
    }

    // One trial's arms in all outcomes.
    private sealed class Entry(string name, List<(string Outcome, ArmRecord Record)> arms)
    {
        public string Name => name;

        public List<(string Outcome, ArmRecord Record)> Arms => arms;

        public ArmRecord First => arms[0].Record;

        public string[] Words { get; } = LooseName.Words(name);

        public string Stem => Words.FirstOrDefault("");
    }
}
