using System.Text;
using System.Text.RegularExpressions;

namespace HazardMeta.Tests.Support;

/// <summary>Reads a table with options as they are typed, and follows the advice of its messages.</summary>
internal static partial class Reader
{
    /// <summary>A source is a fixture's name, or a table's text.</summary>
    public static TrialSet Read(string source, string options = "") => Open(source, options).ToTrialSet();

    public static TrialTable Open(string source, string options = "")
    {
        var values = Option()
            .Matches(options)
            .GroupBy(match => match.Groups[1].Value, match => match.Groups[2].Value.Trim('\''))
            .Select(same => new SettingValue(same.Key, [.. same]));
        var settings = RunSettings.From([new("data", [source.Contains('\n') ? "-" : Fixture($"files/{source}")]), .. values]);
        return settings.OpenData(() => new MemoryStream(Encoding.UTF8.GetBytes(source)));
    }

    /// <summary>The options of one name that the refusal of a source offers.</summary>
    public static string Offered(string source, string name, string part = "") =>
        OfferedIn(Assert.Throws<InputException>(() => Read(source)).Message, name, part);

    public static string OfferedIn(string message, string name = "--column", string part = "") =>
        string.Join(
            ' ',
            Option()
                .Matches(message)
                .Select(match => match.Value)
                .Where(option =>
                    option.StartsWith(name, StringComparison.Ordinal)
                    && option.Contains(part, StringComparison.Ordinal)
                    && !option.Contains("HEADER", StringComparison.Ordinal)
                )
                .Distinct()
        );

    [GeneratedRegex(@"--([a-z-]+) ('[^']*'|\S*[^\s.;,])")]
    private static partial Regex Option();
}
