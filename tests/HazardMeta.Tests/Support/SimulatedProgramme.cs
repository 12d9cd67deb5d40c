using System.Text;

namespace HazardMeta.Tests.Support;

/// <summary>
/// ADSL and ADAE of an invented drug, which triples herpes zoster, raises three liver terms 2.5-fold, and raises falls fourfold in the old alone.
/// The studies differ in length, risk and allocation. In every third, the patients go on to an open period on the drug.
/// </summary>
internal sealed class SimulatedProgramme
{
    private const string Liver = "Hepatobiliary disorders";

    private static readonly (string Term, string Class, double Yearly)[] Named =
    [
        ("Herpes zoster", "Infections", 0.08),
        ("Nasopharyngitis", "Infections", 0.3),
        ("Pneumonia", "Infections", 0.06),
        ("Hepatitis", Liver, 0.03),
        ("Hypertransaminasaemia", Liver, 0.04),
        ("Jaundice", Liver, 0.02),
        ("Cholelithiasis", Liver, 0.02),
        ("Fall", "Injuries", 0.1),
        ("Contusion", "Injuries", 0.08),
        ("Nausea", "Gastrointestinal disorders", 0.25),
        ("Diarrhoea", "Gastrointestinal disorders", 0.2),
        ("Vomiting", "Gastrointestinal disorders", 0.08),
        ("Headache", "Nervous system disorders", 0.3),
        ("Dizziness", "Nervous system disorders", 0.1),
        ("Syncope", "Nervous system disorders", 0.02),
    ];

    private readonly StringBuilder adsl = new("STUDYID,USUBJID,SAFFL,AGE,AGEGR1,SEX,TRT01A,TRTSDT,TRTEDT,EOSDT,DTHDT,TRT02A,TR02SDT\n"),
        adae = new("STUDYID,USUBJID,AEDECOD,AEBODSYS,ASTDT,TRTEMFL,AESER,AETOXGR,AEACN\n");

    private readonly RandomStream random;
    private readonly (string Term, string Class, double Yearly)[] terms;
    private readonly double[] cumulative;

    /// <param name="seed">The seed.</param>
    /// <param name="studies">How many.</param>
    /// <param name="patients">Those of each.</param>
    /// <param name="moreTerms">Harmless terms beside the named ones, whose hazards fall with their rank.</param>
    /// <param name="moreYearly">Their events per patient-year, all together.</param>
    public SimulatedProgramme(long seed, int studies, int patients, string[]? moreTerms = null, double moreYearly = 0)
    {
        random = new(seed);
        moreTerms ??= [];
        double sum = Enumerable.Range(1, moreTerms.Length).Sum(rank => 1.0 / (rank + 2));
        terms =
        [
            .. Named,
            .. Enumerable
                .Range(1, moreTerms.Length)
                .Select(rank => (moreTerms[rank - 1], Invariant($"Class {rank % 22}"), moreYearly / sum / (rank + 2))),
        ];
        sum = 0;
        cumulative = Array.ConvertAll(terms, term => sum += term.Yearly);
        for (int i = 0; i < studies * patients; i++)
        {
            AddPatient(i / patients, i % patients);
        }
    }

    /// <summary>The files of the built-in example.</summary>
    public static SimulatedProgramme Example => new(1, 3, 360);

    public string Adsl => adsl.ToString();

    public string Adae => adae.ToString();

    private static string Date(double day) => new DateOnly(2023, 1, 1).AddDays((int)day).ToString("O", CultureInfo.InvariantCulture);

    private static double Ratio(string term, bool isOld) =>
        term switch
        {
            "Herpes zoster" => 3,
            "Hepatitis" or "Hypertransaminasaemia" or "Jaundice" => 2.5,
            "Fall" when isOld => 4,
            _ => 1,
        };

    private double Wait(double yearly) => -365 * Math.Log(random.Uniform()) / yearly;

    private void AddPatient(int study, int number)
    {
        int kind = study % 3,
            age = 40 + (int)(45 * random.Uniform()),
            start = (int)(300 * random.Uniform());
        string arm = number % (kind == 0 ? 3 : 2) == 0 ? "Placebo"
            : kind == 0 && number % 3 == 1 ? "Zelvarin 10 mg"
            : "Zelvarin 30 mg",
            who = Invariant($"Z{study + 1},Z{study + 1}-{number + 1:D4}");
        double planned = kind == 0 ? 168 : 364,
            opens = kind == 2 ? 182 : double.PositiveInfinity,
            lastDose = Math.Min(planned, Math.Floor(Wait(arm == "Placebo" ? 0.7 : 0.4))),
            death = Math.Floor(Wait(0.03)),
            end = Math.Min(death, lastDose + 28);
        lastDose = Math.Min(lastDose, end);
        string second = lastDose >= opens ? $"Zelvarin 30 mg,{Date(start + opens)}" : ",";
        adsl.Append(Invariant($"{who},Y,{age},{(age < 65 ? "<65" : ">=65")},{(random.Uniform() < 0.5 ? 'F' : 'M')},{arm},"));
        adsl.Append(
            Invariant($"{Date(start)},{Date(start + lastDose)},{Date(start + end)},{(death == end ? Date(start + end) : "")},{second}\n")
        );

        // Events are proposed at the highest ratio, and thinned to their own.
        const double Highest = 4;
        double yearly = Highest * cumulative[^1] * (1.3 - 0.3 * kind);
        for (double day = Wait(yearly); day < end + 1; day += Wait(yearly))
        {
            var (term, organ, _) = terms[~Array.BinarySearch(cumulative, cumulative[^1] * random.Uniform())];
            bool isOnDrug = arm != "Placebo" || (lastDose >= opens && day >= opens);
            if (Highest * random.Uniform() < (isOnDrug ? Ratio(term, age >= 65) : 1))
            {
                int grade = 1 + random.Binomial(3, term is "Pneumonia" or "Hepatitis" ? 0.55 : 0.2);
                bool isSerious = grade > 2 && random.Uniform() < 0.6,
                    stops = grade > 1 && day > lastDose - 21 && day <= lastDose + 1 && lastDose < planned;
                adae.Append(
                    Invariant(
                        $"{who},{term},{organ},{Date(start + day)},Y,{(isSerious ? 'Y' : 'N')},{grade},{(stops ? "DRUG WITHDRAWN" : "DOSE NOT CHANGED")}\n"
                    )
                );
            }
        }
    }
}
