using System.Text.RegularExpressions;

namespace HazardMeta.IO.Reading;

/// <summary>Tells the names of different drugs from those of one drug's doses.</summary>
internal static partial class DrugNames
{
    /// <summary>Whether the arms of different trials have no drug in common. One drug may be added to a different therapy in each.</summary>
    public static bool HaveNoneInCommon(IEnumerable<string> labels)
    {
        var names = labels.Select(Substance).Where(words => words is not []).ToList();
        return names is [var first, _, ..] && !first.Exists(word => names.TrueForAll(words => words.Contains(word)));
    }

    /// <summary>An arm's name without the parts that its control has too, as "A + C" is "A" against "placebo + C".</summary>
    public static string WithoutBackground(string label, IEnumerable<string> controls)
    {
        var background = controls.SelectMany(Substance).ToHashSet();
        var own = Joint().Split(label).Where(part => !Substance(part).TrueForAll(background.Contains)).ToList();
        return own is [] ? label : string.Join('+', own);
    }

    /// <summary>
    /// Whether arms of one trial are different treatments. Doses of one drug share a word of their names, or have none but of doses.
    /// That holds for each part of a combination, so "A + C" differs from "B + C", and from "C".
    /// </summary>
    public static bool AreDifferent(IEnumerable<string> labels)
    {
        var names = labels.Select(Parts).Where(parts => parts is not []).ToList();
        if (names is not [var first, _, ..])
        {
            return false;
        }

        bool IsInAll(string word) => names.TrueForAll(parts => parts.Exists(words => words.Contains(word)));
        return names.Exists(parts => parts.Count != first.Count) || !first.TrueForAll(words => words.Exists(IsInAll));
    }

    // The words of each part that could name a substance. A dummy is none.
    private static List<List<string>> Parts(string label)
    {
        var parts = Joint().Split(label).Select(Substance).Where(words => words is not []).ToList();
        return parts.FindAll(words => !words.Contains("placebo")) is [_, ..] active ? active : parts;
    }

    private static List<string> Substance(string part) =>
        [
            .. new Heading(Code().Replace(Schedule().Replace(part, " "), " "))
                .Words.Select(word => word.Trim("0123456789".ToCharArray()).ToLowerInvariant())
                .Where(word => word.Length > 0)
                .Except(Vocabulary.DoseWords),
            .. Code().Matches(part).Select(code => string.Concat(code.Value.Where(char.IsLetterOrDigit)).ToLowerInvariant()),
        ];

    [GeneratedRegex(@"\+|\b(?:plus|and)\b", RegexOptions.IgnoreCase)]
    private static partial Regex Joint();

    // A compound's code, as in ZEN-101, or a treatment's number, as in T2 or Drug 2. A round number, or one with a unit, may be a dose.
    [GeneratedRegex(
        @"\b(?:[A-Z]{2,4}-?[0-9]{2,}[1-46-9]|(?i:[a-z]|trt ?|treatment ?|drug ?)[1-9](?![.,][0-9]))\b(?! ?(?i:mg|mcg|µg|g|ml|iu)\b)"
    )]
    private static partial Regex Code();

    [GeneratedRegex(@"\bq[0-9]*[whdm]\b", RegexOptions.IgnoreCase)]
    private static partial Regex Schedule();
}
