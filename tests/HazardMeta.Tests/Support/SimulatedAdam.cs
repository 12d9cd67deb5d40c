using System.Text;

namespace HazardMeta.Tests.Support;

/// <summary>
/// Two trials that are lived through a day at a time, and written as ADSL and ADAE in one of the ways that sponsors have.
/// The true counts are tallied as the days pass, and owe nothing to the files' dates.
/// </summary>
internal sealed class SimulatedAdam
{
    public static readonly string[] Terms = ["Rash", "Stroke"];

    private const int FirstPeriod = 84;
    private const int Longest = 300;

    private readonly Random random;
    private readonly int window;
    private readonly bool hasExtension;
    private readonly bool collectsLateEvents;
    private readonly bool hasDateTimes;
    private readonly int periodStyle;
    private readonly StringBuilder adsl;
    private readonly StringBuilder adae;
    private readonly Dictionary<(int Arm, string Term), (int Patients, int Events, double Days, int Deaths)> counts = [];

    public SimulatedAdam(Random random)
    {
        this.random = random;
        window = random.GetItems([0, 7, 28, 30], 1)[0];
        (hasExtension, collectsLateEvents, hasDateTimes) = (random.Next(2) == 0, random.Next(2) == 0, random.Next(3) == 0);
        periodStyle = random.Next(3);
        string time = hasDateTimes ? "M" : "";
        string period = new[] { "AP01EDT", "AP02SDT", "TR02SDT" }[periodStyle];
        adsl = new($"STUDYID,USUBJID,TRT01A,SAFFL,TRTSDT{time},TRTEDT{time},EOSDT,DCUTDT,DTHDT,TRT02A,{period}\n");
        adae = new($"STUDYID,USUBJID,TRTA,AEDECOD,AEBODSYS,ASTDT{time},TRTEMFL\n");
        for (int patient = 0; patient < 160; patient++)
        {
            Live(patient, arm: patient / 40);
        }
    }

    public string Adsl => adsl.ToString();

    public string Adae => adae.ToString();

    /// <summary>Each trial's control and treatment: patients, first events, days at risk until those, and deaths.</summary>
    public IEnumerable<(int, int, double, int)> Counts(string term) => Enumerable.Range(0, 4).Select(arm => counts[(arm, term)]);

    private void Live(int patient, int arm)
    {
        var start = new DateTime(2020, 1, 1).AddDays(random.Next(400));
        string Date(int? day, bool withTime = false) =>
            day is null
                ? ""
                : start.AddDays(day.Value - 1).ToString(withTime ? "yyyy-MM-ddT23:10" : "yyyy-MM-dd", CultureInfo.InvariantCulture);
        string who = Invariant($"S{arm / 2},P{patient}");
        string first = arm % 2 == 0 ? "Placebo" : "Drug";

        // The first patient shows how long the sponsor flags events, by one on the last such day.
        int? cut = patient > 0 && random.Next(5) == 0 ? random.Next(20, Longest) : null;
        int? lastDose = patient == 0 ? 10 : null;
        int? death = null;
        bool isInExtension = false;
        var struck = new HashSet<string>();
        foreach (string term in Terms)
        {
            Add(arm, term, patients: 1);
        }

        int day = 0;
        while (day < (cut ?? Longest) && death is null)
        {
            day++;
            isInExtension |= hasExtension && day == FirstPeriod + 1 && lastDose is null;
            death = patient > 0 && random.Next(1500) == 0 ? day : null;
            bool mustStop = death is not null || day == (hasExtension ? Longest - 50 : FirstPeriod);
            lastDose ??= mustStop || random.Next(arm % 2 == 0 ? 100 : 250) == 0 ? day : null;
            bool isEmergent = lastDose is null || day <= lastDose + window;
            bool isAtRisk = isEmergent && !isInExtension;
            foreach (string term in Terms)
            {
                bool happens = random.Next(150) == 0 || (patient == 0 && day == 10 + window);
                bool isFirstAtRisk = isAtRisk && !struck.Contains(term);
                Add(
                    arm,
                    term,
                    events: isFirstAtRisk && happens ? 1 : 0,
                    days: isFirstAtRisk ? 1 : 0,
                    deaths: isAtRisk && death is not null ? 1 : 0
                );
                if (happens && (isEmergent || collectsLateEvents))
                {
                    struck.Add(term);
                    string onset = day == 1 ? "" : Date(day, hasDateTimes);
                    adae.Append(
                        CultureInfo.InvariantCulture,
                        $"{who},{(isInExtension ? "Drug" : first)},{term},Any class,{onset},{(isEmergent ? "Y" : "")}\n"
                    );
                }
            }
        }

        // The follow-up for survival goes on, and a death does not always move the end of the study.
        string later = isInExtension ? $"Drug,{Date(FirstPeriod + Math.Min(1, periodStyle))}" : ",";
        string ends = $"{Date(cut is null ? Longest : null)},{Date(cut ?? Longest + 20)},{Date(death)}";
        adsl.Append(
            CultureInfo.InvariantCulture,
            $"{who},{first},Y,{Date(1, hasDateTimes)},{Date(lastDose, hasDateTimes)},{ends},{later}\n"
        );
    }

    private void Add(int arm, string term, int patients = 0, int events = 0, int days = 0, int deaths = 0)
    {
        var sum = counts.GetValueOrDefault((arm, term));
        counts[(arm, term)] = (sum.Patients + patients, sum.Events + events, sum.Days + days, sum.Deaths + deaths);
    }
}
