using System.Text.RegularExpressions;
using HazardMeta.Data;
using HazardMeta.IO.Settings;
using HazardMeta.Reports.Wording;

namespace HazardMeta.Page.Exchange;

/// <summary>Words the options and commands that a message mentions by the page's own controls.</summary>
internal static partial class PageWords
{
    private static readonly Dictionary<string, string> Commands = new()
    {
        ["fit"] = "the “Result” view",
        ["check"] = "the “Data” view",
        ["sensitivity"] = "the “Sensitivity” view",
        ["screen"] = "the “Screen” view",
        ["safety"] = "the “Safety” view",
        ["network"] = "the “Network” view",
        ["design"] = "the “Next trial” view",
        ["map"] = "“Save the history's prior”",
        ["import"] = "“Make a table”",
        ["example"] = "“Open other data”",
    };

    /// <summary>The label of each option's control.</summary>
    public static IReadOnlyDictionary<string, string> Labels { get; } =
        Setting.All.Where(setting => setting.Label is not null).ToDictionary(setting => setting.Key, setting => setting.Label!);

    public static string Of(string message)
    {
        string text = CommandLineWords.Of(Mention.Reword(NamingArms().Replace(message, ""), Of));

        // A cell of a table may be a user's own name, and is no sentence.
        return !text.Contains(' ') ? text : Typed().Replace(text, Of);
    }

    private static string? Of(Mention mention, string? value) =>
        CommandLineWords.Key(mention) is { } key && Labels.ContainsKey(key) ? Control(key, value) : null;

    private static string Control(string key, string? value) =>
        (key, value?.Split('=', 2)) switch
        {
            ("column", [var role, "HEADER"]) => $"a column's “Role” set to {RoleMenu.Label(role)}",
            ("column", [var role, "none"]) => $"the “Role” {RoleMenu.Label(role)} changed to Not used",
            ("column", [var role, var header]) => $"the “Role” of '{header}' set to {RoleMenu.Label(role)}",
            ("prior", [var name, var prior]) => $"the “Prior” of {name}{(prior.Contains("...", StringComparison.Ordinal) ? "" : $" set to {prior}")}",
            _ => $"“{Labels[key]}”{(value is null || Placeholder().IsMatch(value) ? "" : $" set to {value}")}",
        };

    // An option's value is what is quoted, a placeholder, a number or a pair; or one word that ends a piece of advice.
    private static string Of(Match typed)
    {
        var (key, value, command) = (typed.Groups["key"].Value, typed.Groups["value"], typed.Groups["command"].Value);
        return Commands.TryGetValue(command, out string? place) ? (typed.Groups["first"].Success ? Words.Capital(place) : place)
            : !Labels.ContainsKey(key) ? typed.Value
            : !value.Success ? Control(key, null)
            : (typed.Groups["next"].Success ? "and " : "") + Control(key, Unquoted(value.Value));
    }

    // Only a shell needs the quotes around a pair or a placeholder.
    private static string Unquoted(string value) =>
        value.Trim('\'', '"') is var bare && (bare.Contains('=') || Placeholder().IsMatch(bare)) ? bare : value;

    [GeneratedRegex(@"(?<==HEADER)\. With one row a trial, name the arms' columns with .*? and the like")]
    private static partial Regex NamingArms();

    [GeneratedRegex("^(?:LABEL|NAME|COLUMN|HEADER|FILE|DIR|TIME|TRIAL|UNIT|N|A;B)$")]
    private static partial Regex Placeholder();

    // The first choice passes over a name in quotes.
    [GeneratedRegex(
        """
        (?<!\w)'.*?'(?!\w)
        | (?<first>(?<=^|\.\ ))?`hazmeta\ (?<command>[a-z]+)[^`]*`
        | (?<next>(?<=--[a-z-]+\ (?:'[^']*'|\S*=[^\s,.]+|[A-Z]+)\ ))?(?<![\w-])--(?<key>[a-z-]+)
          (?:\ (?<value>'.*?'(?!\w)|".*?"|[A-Z]+\b(?!=)|[0-9]+(?:\.[0-9]+)?\b|[\w.-]+=[^\s,:;]*[^\s,.:;]|(?<=\b(?:with|give|or|and)\ --[a-z-]+\ )[\w-]+(?=[.,;]|\ or\ |\ and\ --|\ --|\ if\ |$)))?
        """,
        RegexOptions.IgnorePatternWhitespace
    )]
    private static partial Regex Typed();
}
