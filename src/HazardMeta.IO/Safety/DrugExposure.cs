using HazardMeta.Data;
using HazardMeta.IO.Patients;
using HazardMeta.IO.Tables;

namespace HazardMeta.IO.Safety;

/// <summary>Everybody's time on the drug, in any period of any study. One who goes on to an extension study is one patient.</summary>
internal sealed class DrugExposure
{
    private const int MostPeriods = 9;

    private readonly Subjects subjects;

    // Each person's spells on the drug, in order and apart, as first and last days; and the same by their place in the safety set.
    private readonly List<List<(double First, double Last)>> people = [];
    private readonly Dictionary<int, (List<(double First, double Last)> Spells, string Study)> bySubject = [];

    /// <param name="programme">The files.</param>
    /// <param name="isAnalysed">Whether the patients of an arm count.</param>
    /// <param name="isDrug">Whether a treatment's name is the drug's.</param>
    public DrugExposure(Programme programme, Func<PatientGroup, bool> isAnalysed, Func<string, bool> isDrug)
    {
        subjects = programme.Subjects;
        var readers = subjects
            .Rows.Select(row => row.File)
            .Distinct()
            .ToDictionary(file => file, file => (Patient: file.Texts("patient"), Later: LaterPeriods(file)));
        var counted = subjects.Chosen.Kept.Where(i => isAnalysed(subjects.Groups[subjects.All[i].Group]));
        foreach (var person in counted.GroupBy(i => readers[subjects.All[i].File].Patient(subjects.All[i].Row)))
        {
            var periods = person
                .SelectMany(i => Periods(i, programme.Time, readers[subjects.All[i].File].Later))
                .Where(period => isDrug(period.Arm))
                .ToList();
            if (periods is not [])
            {
                Treatments.UnionWith(periods.Select(period => period.Arm));
                people.Add(Merged(periods.Select(period => (period.First, period.Last))));
                person.ToList().ForEach(i => bySubject[i] = (people[^1], subjects.Groups[subjects.All[i].Group].Study));
            }
        }
    }

    /// <summary>The names that were taken as the drug.</summary>
    public SortedSet<string> Treatments { get; } = new(StringComparer.OrdinalIgnoreCase);

    public int Patients => people.Count;

    public double Years => field > 0 ? field : field = InYears(people.SelectMany(spells => spells), double.NegativeInfinity);

    /// <summary>The patients with a first event on the drug, and the years at risk until then.</summary>
    public (int Events, double Years) Of(FirstEvents outcome)
    {
        var firsts = (
            from onset in outcome.Onsets.Concat(outcome.Later)
            where bySubject.ContainsKey(onset.Subject)
            let day = subjects.All[onset.Subject].Course.FirstDose + onset.Day - 1
            let spells = bySubject[onset.Subject].Spells
            where spells.Exists(spell => spell.First <= day && day <= spell.Last)
            group day by spells
        ).ToList();
        return (firsts.Count, Years - firsts.Sum(days => InYears(days.Key, after: days.Min())));
    }

    private static double InYears(IEnumerable<(double First, double Last)> spells, double after) =>
        TimeUnit.Days.InYears() * spells.Sum(spell => Math.Max(0, spell.Last - Math.Max(spell.First - 1, after)));

    private static List<(double First, double Last)> Merged(IEnumerable<(double First, double Last)> spells)
    {
        List<(double First, double Last)> merged = [];
        foreach (var spell in spells.Order())
        {
            if (merged is [.., var before] && spell.First <= before.Last + 1)
            {
                merged[^1] = (before.First, Math.Max(before.Last, spell.Last));
            }
            else
            {
                merged.Add(spell);
            }
        }

        return merged;
    }

    // A row's treatment and first day in each period from the second. The day is NaN where it is not known.
    private static Func<int, (string Arm, double Start)[]> LaterPeriods(PatientFile file)
    {
        List<(Func<int, string> Arm, Func<int, double> Start)> periods = [(file.Texts("next-arm"), file.Days("next-period"))];
        for (int period = 3; period <= MostPeriods && file.Column(Invariant($"TRT0{period}A")) is { } arms; period++)
        {
            var starts = file.Column(Invariant($"AP0{period}SDT")) ?? file.Column(Invariant($"TR0{period}SDT"));
            periods.Add((row => arms[row].IsUnknown ? "" : arms[row].Text, row => file.Day(starts?[row] ?? Cell.Empty)));
        }

        return row => [.. periods.Select(period => (Arm: period.Arm(row), Start: period.Start(row))).TakeWhile(period => period.Arm != "")];
    }

    private IEnumerable<(string Arm, double First, double Last)> Periods(
        int subject,
        TimeAtRisk time,
        Func<int, (string Arm, double Start)[]> later
    )
    {
        var own = subjects.All[subject];
        double reached = own.Course.FirstDose + time.Days(subject) - 1,
            end = time.LastDayOfAnyPeriod(subject);
        yield return (subjects.Groups[own.Group].Arm, own.Course.FirstDose, reached);
        var periods = later(own.Row);
        foreach (var (place, (arm, start)) in periods.Index())
        {
            double first = start > reached ? start : reached + 1;
            reached = place + 1 < periods.Length && periods[place + 1].Start <= end ? periods[place + 1].Start - 1 : end;
            if (first <= reached)
            {
                yield return (arm, first, reached);
            }
        }
    }
}
