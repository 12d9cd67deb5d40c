using System.Text;
using HazardMeta.IO;
using HazardMeta.IO.Settings;
using HazardMeta.Reports.Documents;

namespace HazardMeta.Reports.Answers;

/// <summary>Settings as what a user would type, in a shell or in R. Only those are given that differ from what the same data get by default.</summary>
internal static class Invocation
{
    public static IEnumerable<string> Arguments(RunSettings run) =>
        Chosen(run)
            .SelectMany(value =>
                value.Values.SelectMany(text =>
                    value.Key == "data" ? [text]
                    : Setting.Find(value.Key).Kind == SettingKind.Flag ? [$"--{value.Key}"]
                    : text.StartsWith('-') ? [$"--{value.Key}={text}"]
                    : new[] { $"--{value.Key}", text }
                )
            );

    /// <summary>One command where all shells read it alike, and else one for each kind.</summary>
    public static Block[] Commands(string[] arguments) =>
        Shell.SuitsAll(arguments)
            ? [new Command(Shell.ForWindows(["hazmeta", .. arguments]))]
            :
            [
                new Command(Shell.Join(["hazmeta", .. arguments])),
                new Paragraph("In Windows's cmd.exe:"),
                new Command(Shell.ForWindows(["hazmeta", .. arguments])),
            ];

    /// <summary>The call of the R package.</summary>
    public static string InR(string command, RunSettings run)
    {
        // R refuses a mark that turns the direction of writing, unless it is escaped.
        static string Letter(Rune letter) =>
            letter.Value is '\\' or '"' ? $"\\{letter}"
            : Rune.GetUnicodeCategory(letter)
                is UnicodeCategory.Control
                    or UnicodeCategory.Format
                    or UnicodeCategory.LineSeparator
                    or UnicodeCategory.ParagraphSeparator
                ? Invariant($"\\U{letter.Value:X8}")
            : letter.ToString();
        static string Text(string text) => $"\"{string.Concat(text.EnumerateRunes().Select(Letter))}\"";

        // R's numbers hold only some seeds exactly.
        static string Value(SettingValue value) =>
            Setting.Find(value.Key).Kind switch
            {
                SettingKind.Flag => "TRUE",
                SettingKind.Number when value.Values[0].Length < 15 => value.Values[0],
                _ => value.Values is [var only] ? Text(only) : $"c({string.Join(", ", value.Values.Select(Text))})",
            };
        return $"hazmeta::hm_{command}({string.Join(", ", Chosen(run).Select(value => (value.Key == "data" ? "" : $"{value.Key.Replace('-', '_')} = ") + Value(value)))})";
    }

    private static IEnumerable<SettingValue> Chosen(RunSettings run)
    {
        var defaults = RunSettings
            .From(run.Example is null ? [] : [new("example", [run.Example])])
            .ToValues()
            .Where(value => value.Key != "example")
            .ToList();
        return run.ToValues().Where(value => !defaults.Exists(usual => usual.Key == value.Key && usual.Values.SequenceEqual(value.Values)));
    }
}
