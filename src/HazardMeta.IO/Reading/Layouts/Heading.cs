using System.Text;
using System.Text.RegularExpressions;
using HazardMeta.Data;
using HazardMeta.IO.Tables;

namespace HazardMeta.IO.Reading;

/// <summary>A column's header as words, and what people mean by them.</summary>
internal sealed partial class Heading
{
    private readonly System.Collections.Concurrent.ConcurrentDictionary<string, int?> ranks = new(1, 0);

    public Heading(string text)
        : this(text, Split(Accents.Joined(text))) { }

    private Heading(string text, string[] words)
    {
        Text = text;
        Words = words;
        Key = string.Concat(words).ToLowerInvariant();
        foreach (string word in words)
        {
            Unit ??= Vocabulary.Unit(word);
        }

        Unit ??= Array.Exists(words, word =>
            word.ToLowerInvariant()
                is "py"
                    or "pys"
                    or "pyr"
                    or "pyrs"
                    or "pyears"
                    or "pyar"
                    or "pye"
                    or "ptyrs"
                    or "personyears"
                    or "patientyears"
        )
            ? TimeUnit.Years
            : null;
    }

    public string Text { get; }

    public string[] Words { get; }

    /// <summary>The words run together in lower case.</summary>
    public string Key { get; }

    public TimeUnit? Unit { get; }

    public bool IsPercentage => Text.AsSpan().ContainsAny('%', '％') || Has("percent") || Has("pct");

    /// <summary>Whether it speaks of time summed over patients.</summary>
    public bool IsPersonTime =>
        Unit is not null
        && (Array.Exists(Vocabulary.People[1..], Has) || Array.Exists(Vocabulary.AtRisk, Has) || Has("risk"))
        && !IsPerHead;

    /// <summary>Whether it leaves no doubt that its time is summed over patients.</summary>
    public bool SaysSummed =>
        IsPersonTime || Has("total") || (Unit is not null && !Array.Exists(Words, word => Vocabulary.Unit(word) is not null));

    /// <summary>Whether it speaks of a figure for one patient, or of a rate.</summary>
    public bool IsPerHead => IsAverage || Array.Exists(Vocabulary.PerHead, Has);

    public bool IsAverage => Array.Exists(Vocabulary.Averages, Has);

    /// <summary>What a cell stands for, as in "Exposure (100 patient-years)". Outside brackets, such a number may be a dose.</summary>
    public int Multiple =>
        Text.AsSpan().ContainsAny('(', '[') && InMultiples().Match(Text) is { Success: true } match
            ? (int)
                Math.Pow(
                    10,
                    match.Groups["hundred"].Success ? 2
                        : match.Groups["thousand"].Success ? 3
                        : match.Groups["zero"].Captures.Count
                )
            : 1;

    /// <summary>The name of the ratio that it speaks of, or of whose log, if that is not a hazard ratio.</summary>
    public string? OtherRatio =>
        Core(word => IsOfInterval(word) || word is "adjusted" or "crude") is var core
            ? Vocabulary.OtherRatios.GetValueOrDefault(
                core is ['l', 'n', ..] ? core[2..]
                : core is ['l', 'o', 'g', ..] ? core[3..]
                : core
            )
            : null;

    /// <summary>The one number among its words, as in <c>r1</c> or <c>Arm 2 events</c>, and the rest; null if there is not exactly one.</summary>
    public (int Number, Heading Stem)? Numbered
    {
        get
        {
            static string Stem(string word) => word.TrimEnd("0123456789".ToCharArray());
            string[] words = [.. Words.SelectMany(word => new[] { Stem(word), word[Stem(word).Length..] }).Where(word => word.Length > 0)];
            return Array.FindAll(words, word => word.All(char.IsAsciiDigit)) is [{ Length: <= 3 } number]
                ? (int.Parse(number, CultureInfo.InvariantCulture), new Heading(Text, Array.FindAll(words, word => word != number)))
                : null;
        }
    }

    /// <summary>The same header with more words, as from a row of units.</summary>
    public Heading With(string text) => new(Text, [.. Words, .. Split(text.Replace("%", " percent ", StringComparison.Ordinal))]);

    /// <summary>A header of one word as two.</summary>
    public Heading PartedAt(int place) => new(Text, [Words[0][..place], Words[0][place..]]);

    /// <summary>The header of a column of cells such as 7/140, without its own "n/N" or "events/total".</summary>
    public Heading WithoutFraction() =>
        Text.Split('/') is [var before, var after]
        && Split(before) is [.. var start, var top]
        && Split(after) is [var bottom, .. var end]
        && (new Heading(top).Rank("y") ?? new Heading(top).Rank("n")) is not null
        && new Heading(bottom).Rank("n") is not null
            ? new(Text, [.. start, .. end])
            : this;

    public bool Has(string word) => Array.Exists(Words, own => own.Equals(word, StringComparison.OrdinalIgnoreCase));

    /// <summary>How surely this names the role: 0 is the role's own name. Null if it does not.</summary>
    public int? Rank(string role) => ranks.GetOrAdd(role, RankAfresh);

    private int? RankAfresh(string role)
    {
        static bool IsTime(string word) => Vocabulary.Unit(word) is not null;
        switch (role)
        {
            case "tau":
                // A bare "year" or "month" is a date; a bare plural is a length of time.
                string rest = Core(word => IsTime(word) || word is "per" or "patient" or "y" or "d" or "w");
                return IsPersonTime ? null : Among(role, rest) ?? (rest.Length == 0 && Unit is not null && Key.EndsWith('s') ? 1 : null);
            case "mean-time" or "median-time":
                // An average follow-up is often how long patients could have been followed, so it is never guessed.
                string[] averages = role == "mean-time" ? ["mean", "average", "avg"] : ["median"];
                string what = Core(word =>
                    IsTime(word)
                    || averages.Contains(word)
                    || word is "on" or "per" or "patient" or "range" or "iqr" or "sd" or "min" or "max"
                );
                return !Array.Exists(averages, Has) ? null
                    : Vocabulary.Stays.Contains(what) ? 0
                    : null;
            case "competing" or "deaths":
                return IsPercentage ? null : Among(role, Core(Vocabulary.People.Contains));
            case "onset":
                return Core(word => IsTime(word) || word is "median" or "time" or "to" or "first") == role ? 0 : null;
            case "exposure" when Multiple > 1:
                return new Heading("", [.. Words.Where(word => !MultipleWord().IsMatch(word))]).Rank(role);
            case "exposure":
                return Among(role, Key)
                    ?? Among(role, Core(IsTime))
                    ?? (
                        IsPersonTime
                        && Core(word =>
                            IsTime(word)
                            || Vocabulary.People.Contains(word)
                            || Vocabulary.AtRisk.Contains(word)
                            || word is "at" or "risk" or "total" or "exposure" or "follow" or "up" or "followup" or "observation"
                        ) == ""
                            ? 1
                            : null
                    );
            case "hr" or "log-hr" or "lower" or "upper" or "interval":
                string bare = Core(word => IsOfInterval(word) || (role is not ("hr" or "log-hr") && word == "hr"))
                    .Trim("0123456789".ToCharArray());
                return role == "interval"
                    ? bare == "" && Vocabulary.IntervalWords.Any(Key.Contains)
                        ? 0
                        : null
                    : Among(role, bare) ?? Among(role, bare.Replace("ci", "", StringComparison.Ordinal));
            case Roles.EventFree or Roles.Completed:
                // "No events" may be their number, so it is the less sure.
                return IsPercentage
                    ? null
                    : Among(role, Core(Vocabulary.People.Contains))
                        ?? (role == Roles.EventFree && Key is "noevent" or "noevents" ? 1 : null);
            case "n" or "y" or "z" or "m":
                string core = Core(Vocabulary.People.Contains);
                int? rank = Among(role, Key)
                    ?? Among(role, core)
                    ?? (
                        role == "n" && core.Length == 0 && Array.Exists(Vocabulary.People, word => word != "patient" && Has(word))
                            ? 1
                            : null
                    );
                return rank is null ? null
                    : rank > 1 ? 3
                    : IsPercentage ? 2
                    : Key == role ? 0
                    : 1;
            default:
                return Among(role, Key);
        }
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
            && (part.Key.Length > 6 || Roles.OfArm[1..].Except(Roles.Stays).Any(role => Among(role, rest) is not null))
            && (part.Key.Length > 1 || rest.Length == 1)
            ? new Heading(Text, [rest])
            : null;
    }

    /// <summary>What is left beside one word that names the role, as in <c>aspirin.total</c> or <c>stroke events</c>; null if no word does.</summary>
    public Heading? Beside(string role) =>
        Words.Length < 2
            ? null
            : Words.Select(word => new Heading(word)).Where(word => word.Rank(role) < 3).Select(Without).FirstOrDefault();

    [GeneratedRegex(
        @"[(\[] ?(?:in )?(?:(?<hundred>hundreds)|(?<thousand>thousands)|[x×] ?1(?:[, ]?(?<zero>0)){2,6}(?!\d)|1(?:[, ]?(?<zero>0)){2,6}(?:s ?[)\]]| ?(?:py|(?:patient|person|participant|subject|pt)[- ]?[ymwd])))",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex InMultiples();

    [GeneratedRegex(@"^(?:x?[01]+s?|x|hundreds|thousands)$", RegexOptions.IgnoreCase)]
    private static partial Regex MultipleWord();

    private static bool IsOfInterval(string word) =>
        Vocabulary.IntervalWords.Contains(word.Trim("0123456789".ToCharArray())) || word.All(char.IsAsciiDigit);

    private static int? Among(string role, string key) =>
        Array.FindIndex(Vocabulary.Headers[role], names => names.Contains(key)) is >= 0 and var rank ? rank : null;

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
                    : char.IsLetter(text[i]) || char.IsNumber(text[i]) ? Cell.Narrow(text[i]).ToString()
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
            core.Append(Array.IndexOf(Vocabulary.Fillers, word) >= 0 || alsoDrop(word) ? "" : word);
        }

        return core.ToString();
    }
}
