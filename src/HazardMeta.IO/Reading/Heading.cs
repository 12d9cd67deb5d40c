using System.Text;
using HazardMeta.Data;

namespace HazardMeta.IO.Reading;

/// <summary>A column's header as words, and what people mean by them.</summary>
internal sealed class Heading
{
    private static readonly string[] People = ["n", "patients", "patient", "subjects", "participants", "pts", "person"];
    private static readonly string[] Fillers =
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

    // For each role, its names from the surest to the least sure. Two columns of one rank are an ambiguity.
    private static readonly Dictionary<string, string[]> Labels = new()
    {
        ["trial"] =
        [
            "trial",
            "study",
            "trialname studyname studyid trialid studlab studyc studylabel slab trials studies studyorsubgroup",
            "author authors firstauthor authoryear publication reference acronym name",
            "id trialn studyn trialno studyno trialnumber studynumber",
        ],
        ["arm"] =
        [
            "arm",
            "group treatmentarm treatmentgroup studyarm trialarm studygroup armname armtype groupname",
            "treatment trt trtc test treat treated tx",
            "intervention drug trtn",
        ],
        ["historical"] = ["historical", "historic history hist ishistorical historicalcontrol historicalarm"],
        ["outcome"] = ["outcome", "outcomename adverseevent preferredterm pt term endpoint aeterm aedecod eventname eventtype", "event ae"],
        ["year"] = ["year", "studyyear yearofstudy publicationyear pubyear"],
    };

    private static readonly Dictionary<string, string> Counts = new()
    {
        ["n"] = "n total totals samplesize size ni atrisk randomized randomised enrolled analysed analyzed",
        ["y"] = "y events event cases r xi responders ae aes adverseevents adverseevent totalevents",
        ["z"] =
            "z discontinued discontinuations discontinuation withdrawals withdrawal withdrawn withdrew dropouts dropout droppedout leavers earlyleavers leftearly earlydiscontinuations "
            + "earlydiscontinuation discontinuedearly earlywithdrawals noncompleters totaldiscontinued totalwithdrawals",
        ["m"] = "m fatal fatalevents fatalevent fatalcases fatalae fatalaes",
        ["tau"] =
            "tau followup fu duration time followuptime futime followupduration durationfollowup followuplength lengthfollowup followupperiod studyduration trialduration treatmentduration length",
    };

    public Heading(string text)
        : this(text, Split(text)) { }

    private Heading(string text, string[] words)
    {
        Text = text;
        Words = words;
        Key = string.Concat(words).ToLowerInvariant();
        foreach (string word in words)
        {
            Unit ??= UnitNamed(word);
        }
    }

    public string Text { get; }

    public string[] Words { get; }

    /// <summary>The words run together in lower case.</summary>
    public string Key { get; }

    public TimeUnit? Unit { get; }

    public bool IsPercentage => Text.Contains('%') || Has("percent") || Has("pct");

    /// <summary>Whether it speaks of time summed over patients.</summary>
    public bool IsPersonTime => Unit is not null && Array.Exists(People[1..], Has) && !Has("per");

    public static TimeUnit? UnitNamed(string word) =>
        word.ToLowerInvariant() switch
        {
            "days" or "day" => TimeUnit.Days,
            "weeks" or "week" or "wks" or "wk" => TimeUnit.Weeks,
            "months" or "month" or "mos" or "mo" or "mths" or "mth" => TimeUnit.Months,
            "years" or "year" or "yrs" or "yr" => TimeUnit.Years,
            _ => null,
        };

    public bool Has(string word) => Array.Exists(Words, own => own.Equals(word, StringComparison.OrdinalIgnoreCase));

    /// <summary>How surely this names the role: 0 is the role's own name. Null if it does not.</summary>
    public int? Rank(string role)
    {
        if (Labels.TryGetValue(role, out string[]? ranks))
        {
            int rank = Array.FindIndex(ranks, names => IsAmong(Key, names));
            return rank < 0 ? null : rank;
        }

        if (role == "tau")
        {
            // A bare "year" or "month" is a date; a bare plural is a length of time.
            string rest = Core(word => UnitNamed(word) is not null || word is "per" or "patient" or "y" or "d" or "w");
            return IsPersonTime ? null
                : rest == "tau" ? 0
                : IsAmong(rest, Counts[role]) || (rest.Length == 0 && Unit is not null && Key.EndsWith('s')) ? 1
                : null;
        }

        string core = Core(People.Contains);
        bool matches =
            IsAmong(Key, Counts[role])
            || IsAmong(core, Counts[role])
            || (role == "n" && core.Length == 0 && Array.Exists(People, word => word != "patient" && Has(word)));
        return !matches ? null
            : IsPercentage ? 2
            : Key == role ? 0
            : 1;
    }

    /// <summary>The heading without a run of words, or without that text at either end where the words are not set apart; null if it lacks them.</summary>
    public Heading? Without(Heading part)
    {
        for (int start = 0; part.Words.Length > 0 && start + part.Words.Length <= Words.Length; start++)
        {
            if (Words.AsSpan(start, part.Words.Length).SequenceEqual(part.Words, StringComparer.OrdinalIgnoreCase))
            {
                return new Heading(Text, [.. Words[..start], .. Words[(start + part.Words.Length)..]]);
            }
        }

        string? rest =
            part.Key.Length == 0 ? null
            : Key.StartsWith(part.Key, StringComparison.Ordinal) ? Key[part.Key.Length..]
            : Key.EndsWith(part.Key, StringComparison.Ordinal) ? Key[..^part.Key.Length]
            : null;
        return
            rest is not null
            && (part.Key.Length > 6 || Counts.Values.Any(names => IsAmong(rest, names)))
            && (part.Key.Length > 1 || rest.Length == 1)
            ? new Heading(Text, [rest])
            : null;
    }

    /// <summary>What is left beside one word that names the role, as in <c>aspirin.total</c> or <c>stroke events</c>; null if no word does.</summary>
    public Heading? Beside(string role) =>
        Words.Length < 2
            ? null
            : Words.Select(word => new Heading(word)).Where(word => word.Rank(role) is not null).Select(Without).FirstOrDefault();

    private static bool IsAmong(string key, string names) => key.Length > 0 && $" {names} ".Contains($" {key} ", StringComparison.Ordinal);

    // Words end at anything but a letter or a digit, and where a capital follows a small letter.
    private static string[] Split(string text)
    {
        var spaced = new StringBuilder();
        for (int i = 0; i < Math.Min(text.Length, 300); i++)
        {
            spaced
                .Append(i > 0 && char.IsUpper(text[i]) && char.IsLower(text[i - 1]) ? " " : "")
                .Append(
                    text[i] == 'τ' ? "tau"
                    : char.IsLetterOrDigit(text[i]) ? text[i].ToString()
                    : " "
                );
        }

        return spaced.ToString().Split(' ', StringSplitOptions.RemoveEmptyEntries);
    }

    private string Core(Func<string, bool> alsoDrop)
    {
        var core = new StringBuilder();
        foreach (string written in Words)
        {
            string word = written.ToLowerInvariant();
            core.Append(Array.IndexOf(Fillers, word) >= 0 || alsoDrop(word) ? "" : word);
        }

        return core.ToString();
    }
}
