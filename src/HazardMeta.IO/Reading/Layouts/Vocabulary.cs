using HazardMeta.Data;

namespace HazardMeta.IO.Reading;

/// <summary>Every word that the reader knows, in lower case and run together as <see cref="Heading.Key"/> has them.</summary>
internal static class Vocabulary
{
    /// <summary>For each role its headers, from the surest to the least sure. Two columns of one rank are an ambiguity.</summary>
    public static readonly Dictionary<string, string[][]> Headers = new()
    {
        ["trial"] =
        [
            ["trial"],
            ["study"],
            [
                "trialname",
                "studyname",
                "studyid",
                "trialid",
                "studlab",
                "studyc",
                "studylabel",
                "slab",
                "studynames",
                "trialnames",
                "trials",
                "studies",
                "studyorsubgroup",
            ],
            ["author", "authors", "firstauthor", "authoryear", "publication", "reference", "acronym", "name"],
            ["id", "trialn", "studyn", "trialno", "studyno", "trialnumber", "studynumber"],
            ["ref"],
        ],
        ["arm"] =
        [
            ["arm"],
            ["group", "treatmentarm", "treatmentgroup", "studyarm", "trialarm", "studygroup", "armname", "armtype", "groupname"],
            ["treatment", "trt", "trtc", "test", "treat", "treated", "tx", "treatmentname"],
            ["intervention", "drug", "trtn", "drugname"],
            ["t"],
        ],
        ["historical"] =
        [
            ["historical"],
            ["historic", "history", "hist", "ishistorical", "historicalcontrol", "historicalarm"],
        ],
        ["outcome"] =
        [
            ["outcome"],
            ["outcomename", "adverseevent", "preferredterm", "pt", "term", "endpoint", "aeterm", "aedecod", "eventname", "eventtype"],
            ["event", "ae"],
            ["termname", "ptname", "aename", "eventterm", "meddraterm", "meddrapt", "sideeffect", "adverseeffect", "adversereaction", "adr"],
        ],
        ["class"] =
        [
            ["class"],
            ["soc", "systemorganclass", "organsystem", "organclass", "bodysystem", "aebodsys", "aesoc", "outcomeclass"],
        ],
        ["risk-of-bias"] =
        [
            ["riskofbias", "overallriskofbias", "riskofbiasoverall"],
            ["rob", "overallrob", "roboverall", "rob2", "rob2overall"],
        ],
        ["year"] =
        [
            ["year"],
            ["studyyear", "yearofstudy", "publicationyear", "pubyear"],
        ],
        ["dose"] =
        [
            ["dose", "doses", "dosage", "regimen", "dosemg", "dosemgday", "mg", "dosegroup", "dailydose", "doselevel"],
        ],
        ["subgroup"] =
        [
            ["subgroup", "subgroups", "stratum", "strata"],
            ["timepoint", "visit", "week", "month", "day", "period", "population", "agegroup", "sex", "severity", "grade", "category"],
        ],
        ["n"] =
        [
            ["n"],
            ["total", "totals", "samplesize", "size", "ni", "atrisk", "randomized", "randomised", "enrolled", "analysed", "analyzed"],
            ["tot", "all"],
        ],
        ["y"] =
        [
            ["y"],
            ["events", "event", "cases", "r", "xi", "responders", "ae", "aes", "adverseevents", "adverseevent", "totalevents"],
            ["e", "x"],
        ],
        ["z"] =
        [
            ["z"],
            [
                "discontinued",
                "discontinuations",
                "discontinuation",
                "withdrawals",
                "withdrawal",
                "withdrawn",
                "withdrew",
                "dropouts",
                "dropout",
                "droppedout",
                "leavers",
                "earlyleavers",
                "leftearly",
                "earlydiscontinuations",
                "earlydiscontinuation",
                "discontinuedearly",
                "earlywithdrawals",
                "noncompleters",
                "totaldiscontinued",
                "totalwithdrawals",
            ],
        ],
        ["m"] =
        [
            ["m"],
            ["fatal", "fatalevents", "fatalevent", "fatalcases", "fatalae", "fatalaes"],
        ],
        ["competing"] =
        [
            ["competing"],
            [
                "otherdeaths",
                "otherdeath",
                "competingdeaths",
                "competingevents",
                "competingrisk",
                "deathsothercauses",
                "deathsfromothercauses",
                "deathfromothercauses",
                "deathsothercause",
                "othercausedeaths",
                "diedothercauses",
            ],
        ],
        ["deaths"] =
        [
            [
                "allcausedeaths",
                "allcausedeath",
                "deathsfromanycause",
                "deathfromanycause",
                "deathsanycause",
                "deathsallcauses",
                "alldeaths",
                "totaldeaths",
                "allcausemortality",
            ],
        ],
        [Roles.EventFree] =
        [
            ["eventfree", "nonevents", "nonevent", "withoutevent", "withoutevents", "noncases"],
        ],
        [Roles.Completed] =
        [
            ["completed", "completers", "completedstudy", "completedtrial", "completedfollowup", "studycompleters"],
        ],
        ["tau"] =
        [
            ["tau"],
            [
                "followup",
                "fu",
                "duration",
                "time",
                "followuptime",
                "futime",
                "followupduration",
                "durationfollowup",
                "followuplength",
                "lengthfollowup",
                "followupperiod",
                "studyduration",
                "trialduration",
                "treatmentduration",
                "length",
            ],
        ],
        ["exposure"] =
        [
            ["exposure"],
            [
                "persontime",
                "patienttime",
                "py",
                "pys",
                "pyr",
                "pyrs",
                "pyears",
                "pyar",
                "pye",
                "ptyrs",
                "personyears",
                "patientyears",
                "timeatrisk",
                "totalexposure",
                "exposuretime",
                "totalfollowup",
            ],
        ],
        ["hr"] =
        [
            ["hr", "hazardratio"],
            ["adjustedhr", "ahr", "hrestimate"],
        ],
        ["log-hr"] =
        [
            ["loghr", "lnhr", "loghazardratio", "lnhazardratio"],
        ],
        ["se"] =
        [
            ["seloghr", "selnhr", "loghrse", "lnhrse"],
            ["se", "stderr", "standarderror", "sei", "sete", "sediff", "stderror"],
        ],
        ["variance"] =
        [
            ["varloghr", "varlnhr", "loghrvar", "lnhrvar"],
            ["variance", "var", "vi", "v"],
        ],
        ["lower"] =
        [
            ["lower", "lcl", "lci", "ll", "lb", "lo", "low", "lowerlimit", "lowerbound", "start"],
        ],
        ["upper"] =
        [
            ["upper", "ucl", "uci", "ul", "ub", "hi", "high", "upperlimit", "upperbound", "end"],
        ],
    };

    /// <summary>Words in the header of a column that may name outcomes.</summary>
    public static readonly string[] OutcomeWords =
    [
        "outcome", "outcomes", "endpoint", "endpoints", "term", "terms", "event", "ae", "aes", "adverse", "side", "toxicity", "toxicities",
        "reaction", "harm", "symptom", "complication", "meddra",
    ];

    /// <summary>Words in the header of a column that describes a trial, its patients or its methods, even where its cells speak of events.</summary>
    public static readonly string[] DescriptionWords =
    [
        "definition", "source", "assessment", "assessor", "adjudication", "adjudicated", "ascertainment", "reporting", "reported", "blinding", "blinded",
        "bias", "data", "long", "short", "primary", "population", "indication", "inclusion", "exclusion", "history", "prior", "baseline",
        "comment", "comments", "note", "notes", "footnotes", "remarks", "title",
    ];

    /// <summary>Words of the events that trials count most, by which a column of outcomes shows under any header.</summary>
    public static readonly string[] CommonEvents =
    [
        "anaemia", "anemia", "bleed", "bleeding", "constipation", "cough", "death", "deaths", "diarrhea", "diarrhoea", "dizziness", "dyspepsia",
        "edema", "fatigue", "fever", "fracture", "haemorrhage", "headache", "hemorrhage", "hypoglycaemia", "hypoglycemia", "hypotension", "infarction",
        "infection", "insomnia", "mortality", "nausea", "neutropenia", "oedema", "pancreatitis", "pneumonia", "pruritus", "pyrexia", "rash", "sepsis",
        "somnolence", "stroke", "syncope", "thrombocytopenia", "thrombosis", "vomiting",
    ];

    /// <summary>Beside an arm's number or side, these too head its name.</summary>
    public static readonly string[] ArmNames = ["name", "label", "grouplabel", "agent", "medication", "medicine", "therapy", "compound", "product", "rx"];

    /// <summary>Headers of a log-rank test's observed less expected events.</summary>
    public static readonly string[] Excesses = ["oe", "ome", "ominuse", "obsexp", "obsminusexp", "logrankoe"];

    public static readonly string[] People = ["n", "patients", "patient", "subjects", "participants", "pts", "person"];

    /// <summary>What else is counted in days or years at risk.</summary>
    public static readonly string[] AtRisk =
    [
        "persons",
        "subject",
        "participant",
        "pt",
        "woman",
        "women",
        "child",
        "catheter",
        "device",
        "ventilator",
        "line",
        "bed",
    ];

    public static readonly string[] Fillers =
    [
        "of",
        "the",
        "with",
        "an",
        "no",
        "num",
        "number",
        "nr",
        "count",
        "in",
        "who",
        "arm",
        "group",
        "planned",
        "percent",
        "pct",
    ];

    /// <summary>What heads the patients without an event, beside those with it.</summary>
    public static readonly string[] Negations = ["no", "not", "non", "without", "free"];

    public static readonly string[] Averages = ["mean", "median", "average"];

    /// <summary>What a mean or a median is of, if it is an arm's time on study.</summary>
    public static readonly string[] Stays =
    [
        "time",
        "exposure",
        "timetreatment",
        "timetherapy",
        "timedrug",
        "timestudy",
        "timestudydrug",
        "timestudytreatment",
        "timetrial",
        "timeatrisk",
        "treatmenttime",
        "treatmentduration",
        "durationtreatment",
        "durationstudytreatment",
        "therapyduration",
        "durationtherapy",
        "exposureduration",
        "durationexposure",
        "exposuretime",
        "drugexposure",
        "treatmentexposure",
        "durationtreatmentexposure",
        "extentexposure",
        "treatmentlength",
        "lengthtreatment",
        "dot",
    ];

    /// <summary>Other words that make a time one patient's, or a rate's.</summary>
    public static readonly string[] PerHead = ["per", "rate"];

    /// <summary>Headers of an effect that do not say of which kind.</summary>
    public static readonly string[] Effects = ["te", "yi", "diff", "effect", "effectsize", "estimate", "es"];

    /// <summary>Ratios that are not of hazards, each with its name.</summary>
    public static readonly Dictionary<string, string> OtherRatios = new()
    {
        ["or"] = "odds ratio",
        ["oddsratio"] = "odds ratio",
        ["rr"] = "risk ratio",
        ["riskratio"] = "risk ratio",
        ["relativerisk"] = "risk ratio",
    };

    public static readonly string[] IntervalWords = ["ci", "cl", "confidence", "interval", "conf"];

    /// <summary>What the treatment's and the control's columns are called where a row has both.</summary>
    public static readonly string[][] Sides =
    [
        [
            "treatment",
            "experimental",
            "intervention",
            "treated",
            "active",
            "treat",
            "verum",
            "drug",
            "test",
            "exp",
            "trt",
            "int",
            "tx",
            "t",
            "e",
        ],
        ["comparator", "control", "placebo", "plac", "cont", "ctrl", "con", "ctl", "pbo", "c"],
    ];

    /// <summary>The last words in the headers of an arm's columns that describe its patients, and count nothing.</summary>
    public static readonly string[] Summaries = ["age", "dose", "dosage", "mg", "mean", "median"];

    /// <summary>The words for a measurement's spread.</summary>
    public static readonly string[] Spreads = ["sd", "sd1i", "stddev", "stdev", "se", "sem", "var", "variance", "iqr"];

    /// <summary>The argument names of R's metafor, and its BCG data's, with their side and role.</summary>
    public static readonly Dictionary<string, (int Side, string Role)> Metafor = new()
    {
        ["ai"] = (0, "y"),
        ["bi"] = (0, Roles.EventFree),
        ["n1i"] = (0, "n"),
        ["tpos"] = (0, "y"),
        ["tneg"] = (0, Roles.EventFree),
        ["x1i"] = (0, "y"),
        ["t1i"] = (0, "exposure"),
        ["ci"] = (1, "y"),
        ["di"] = (1, Roles.EventFree),
        ["n2i"] = (1, "n"),
        ["cpos"] = (1, "y"),
        ["cneg"] = (1, Roles.EventFree),
        ["x2i"] = (1, "y"),
        ["t2i"] = (1, "exposure"),
    };

    public static readonly string[] Controls =
    [
        "control",
        "controls",
        "placebo",
        "comparator",
        "0",
        "00",
        "false",
        "ctrl",
        "pbo",
        "controlarm",
        "controlgroup",
        "placeboarm",
        "placebogroup",
        "historicalcontrol",
        "historical",
    ];

    /// <summary>The words of an arm's name that tell doses apart, and not drugs.</summary>
    public static readonly string[] DoseWords =
    [
        "low",
        "lower",
        "medium",
        "mid",
        "middle",
        "high",
        "higher",
        "standard",
        "dose",
        "doses",
        "mg",
        "mcg",
        "g",
        "kg",
        "ml",
        "iu",
        "day",
        "daily",
        "weekly",
        "once",
        "twice",
        "qd",
        "od",
        "bid",
        "tid",
        "arm",
        "group",
        "treatment",
        "drug",
        "active",
        "ug", "µg", "μg", "units", "monthly", "week", "weeks", "every", "qid", "eow", "oral", "iv", "sc", "loading", "m",
    ];

    public static readonly string[] Totals =
    [
        "total",
        "totals",
        "subtotal",
        "sum",
        "overall",
        "all",
        "alltrials",
        "allstudies",
        "pooled",
        "combined",
        "grandtotal",
        "total95ci",
        "subtotal95ci",
        "totalevents",
        "gesamt",
        "summe",
    ];

    /// <summary>What a row of units says of a column that is not a time.</summary>
    public static readonly string[] Units =
    [
        "n",
        "no",
        "number",
        "count",
        "counts",
        "patients",
        "persons",
        "subjects",
        "participants",
        "events",
        "text",
        "name",
        "id",
        "label",
        "category",
        "mg",
    ];

    /// <summary>Headers of row numbers, which tell nothing of a row.</summary>
    public static readonly string[] RowNumbers = ["", "id", "row", "no", "x", "index"];

    /// <summary>What stands in place of a ratio on the comparator's row.</summary>
    public static readonly string[] References =
    [
        "ref",
        "reference",
        "referent",
        "1ref",
        "10ref",
        "100ref",
        "1reference",
        "10reference",
        "100reference",
    ];

    public static TimeUnit? Unit(string word) =>
        word.ToLowerInvariant() switch
        {
            "days" or "day" => TimeUnit.Days,
            "weeks" or "week" or "wks" or "wk" => TimeUnit.Weeks,
            "months" or "month" or "mos" or "mo" or "mths" or "mth" => TimeUnit.Months,
            "years" or "year" or "yrs" or "yr" => TimeUnit.Years,
            _ => null,
        };
}
