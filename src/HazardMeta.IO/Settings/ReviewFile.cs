using HazardMeta.Data;
using HazardMeta.IO.Tables;
using Tomlyn.Model;
using Tomlyn.Parsing;
using Tomlyn.Syntax;

namespace HazardMeta.IO.Settings;

/// <summary>One analysis of a review, as its file has it.</summary>
/// <param name="Name">Its heading.</param>
/// <param name="Verb">Its command.</param>
/// <param name="Settings">The file's own settings, overridden by its.</param>
internal sealed record ReviewEntry(string Name, Verb Verb, RunSettings Settings)
{
    /// <summary>Where it starts, as "review.toml, line 8".</summary>
    public string Place { get; init; } = "";

    public IReadOnlyList<SettingValue> Values { get; init; } = [];

    /// <summary>The problem at the line of the key that it starts with; null if it is none of this analysis's keys.</summary>
    public Problem? AtItsKey(Problem problem) =>
        problem is { Scopes: [], Location: null, Text.Subject: var (subject, rest) }
        && CommandLineWords.Typed(subject) is Flag flag
        && Values.LastOrDefault(value => value.Key == flag.Name) is { } cause
            ? new Problem(AsSentence(CommandLineWords.Of(flag.Typed + rest))).Within(cause.Origin ?? $"--{cause.Key}")
            : null;

    private static string AsSentence(string rest) =>
        rest.StartsWith(" is ", StringComparison.Ordinal) ? "it" + rest : rest.TrimStart(' ', ':');
}

/// <summary>A review as TOML: the keys of a settings file at the top, and an <c>[[analysis]]</c> for each section.</summary>
/// <param name="Title">The review's title, if it has one.</param>
/// <param name="Entries">Its analyses, less those that have a mistake.</param>
/// <param name="Run">What holds for the whole run: the folder, the format and an earlier run.</param>
/// <param name="Problems">Every mistake, with its line.</param>
internal sealed record ReviewFile(string? Title, List<ReviewEntry> Entries, List<SettingValue> Run, List<Problem> Problems)
{
    public const string Name = "review.toml";
    private const int Version = 1;
    private const string Section = "analysis";

    private static readonly Verb[] Commands = [Verb.Fit, Verb.Sensitivity, Verb.Network, Verb.Screen, Verb.Design, Verb.Safety];
    private static readonly string[] OfRun = ["out", "format", "since"],
        OfWhole = [.. OfRun, "title"];

    /// <summary>Each mistake once, in the order of the file.</summary>
    public Problem[] ProblemsInOrder =>
        [
            .. Problems
                .Distinct()
                .OrderBy(problem => problem.Scopes is [var place, ..] ? LinesOfPlaces.GetValueOrDefault(place.ToString()) : 0),
        ];

    private Dictionary<string, int> LinesOfPlaces { get; init; } = [];

    public static ReviewFile Read(string path, IReadOnlyList<SettingValue> overrides)
    {
        string text = TextDecoder.ReadFile(path),
            folder = Path.GetDirectoryName(path) ?? "";
        var top = Toml.Parse(text, path, Version);
        var lines = Lines(SyntaxParser.Parse(text, path));
        var linesOfPlaces = new Dictionary<string, int>();
        string Place(int section, string key, bool namesKey = false)
        {
            int line = lines.GetValueOrDefault(
                (section, key),
                lines.GetValueOrDefault((section, ""), lines.GetValueOrDefault((0, Section), 1))
            );
            string place = Invariant($"{path}, line {line}{(namesKey ? ", " + key : "")}");
            linesOfPlaces[place] = line;
            return place;
        }

        List<SettingValue> Values(TomlTable table, int section) =>
            [.. Toml.ReadSettings(table, path, folder).Select(value => value with { Origin = Place(section, value.Key, namesKey: true) })];

        var tables = top.TryGetValue(Section, out object? found) ? (found as IEnumerable<object?>)?.OfType<TomlTable>().ToList() ?? [] : [];
        top.Remove(Section);
        var shared = Values(top, 0);
        var review = new ReviewFile(
            shared.Find(value => value.Key == "title")?.Values is [var title] ? title : null,
            [],
            [.. shared.Where(value => OfRun.Contains(value.Key)), .. overrides],
            []
        )
        {
            LinesOfPlaces = linesOfPlaces,
        };
        review.Settings(shared.FindAll(value => OfWhole.Contains(value.Key)), path);
        shared.RemoveAll(value => OfWhole.Contains(value.Key));
        if (tables is [])
        {
            review.Problems.Add(
                new Problem(
                    "the review has no analysis. Start each with a line [[analysis]], in double brackets, and give it a name."
                ).Within(Place(0, Section))
            );
        }

        var verbs = tables.Select((table, i) => review.Add(Values(table, i + 1), shared, overrides, Place(i + 1, ""))).ToList();
        review.Problems.AddRange(
            shared
                .Where(value => verbs is not [] && !verbs.Exists(verb => Takes(verb, value.Key)))
                .Select(value => new Problem("none of these analyses takes it. Remove it.").Within(value.Origin!))
        );
        review.Problems.AddRange(
            review
                .Entries.GroupBy(entry => entry.Name, StringComparer.OrdinalIgnoreCase)
                .SelectMany(same => same.Skip(1))
                .Select(entry =>
                    new Problem($"an earlier analysis is named '{entry.Name}' too. Give each its own name.").Within(entry.Place)
                )
        );
        return review;
    }

    /// <summary>The text of a file in <paramref name="folder"/> that gives the same review again.</summary>
    public static string Write(string? title, IReadOnlyList<ReviewEntry> entries, string folder)
    {
        var lines = entries
            .Select(entry =>
                Toml.WriteSettings(SettingsFile.SeenFrom(folder, entry.Settings).ToValues().Where(value => value.Key != "title")).ToList()
            )
            .ToList();
        string[] shared = [.. lines[0].Where(line => lines.TrueForAll(own => own.Contains(line)))];
        return string.Join(
            '\n',
            [
                "# A HazardMeta review, for `hazmeta review`. Paths are relative to this file.",
                Invariant($"{Toml.VersionKey} = {Version}"),
                .. title is null ? Array.Empty<string>() : [$"title = {Toml.Quote(title)}"],
                .. shared,
                .. entries
                    .Zip(lines)
                    .SelectMany(each =>
                        (string[])
                            [
                                "",
                                $"[[{Section}]]",
                                $"name = {Toml.Quote(each.First.Name)}",
                                $"command = {Toml.Quote(each.First.Verb.Keyword())}",
                                .. each.Second.Except(shared),
                            ]
                    ),
                "",
            ]
        );
    }

    // An unknown key counts as taken, so that it gets the error of any settings file.
    private static bool Takes(Verb verb, string key) => Setting.All.All(setting => setting.Key != key || (setting.TakenBy & verb) != 0);

    // The line of each key, by the number of its analysis, which is 0 at the top. The key "" is the section's own line.
    private static Dictionary<(int, string), int> Lines(DocumentSyntax document)
    {
        var lines = new Dictionary<(int, string), int>();
        static string[] Parts(KeySyntax? key) => [.. $"{key}".Split('\n')[^1].Split('.').Select(part => part.Trim().Trim('"', '\''))];
        void Note(int section, IEnumerable<KeyValueSyntax> items) =>
            items.ToList().ForEach(item => lines.TryAdd((section, Parts(item.Key)[0]), item.EqualToken!.Span.Start.Line + 1));
        Note(0, document.KeyValues);
        int count = 0;
        foreach (var table in document.Tables)
        {
            var (name, line) = (Parts(table.Name), table.CloseBracket!.Span.Start.Line + 1);
            lines.TryAdd((0, name[0]), line);
            if (name[0] == Section)
            {
                lines.TryAdd(name is [_] ? (++count, "") : (count, name[1]), line);
                Note(count, name is [_] ? table.Items : []);
            }
        }

        return lines;
    }

    private Verb Add(List<SettingValue> own, List<SettingValue> shared, IReadOnlyList<SettingValue> overrides, string place)
    {
        var (name, command) = (own.Find(value => value.Key == "name"), own.Find(value => value.Key == "command"));
        own.RemoveAll(value => value.Key is "name" or "command");
        var verb = command is null
            ? Verb.Fit
            : Array.Find(Commands, known => command.Values is [var word] && Spelling.Find(word, [known.Keyword()]) is not null);
        string? heading = name?.Values is [var only] && !string.IsNullOrWhiteSpace(only) ? only : null;
        if (heading is null)
        {
            Problems.Add(new Problem("the analysis has no name. Give it one, as in name = \"Stroke\".").Within(name?.Origin ?? place));
        }

        if (verb == 0)
        {
            Problems.Add(
                new Problem(
                    $"a review has no such command. Use one of: {string.Join(", ", Commands.Select(known => known.Keyword()))}."
                ).Within(command!.Origin!)
            );
        }

        var able = verb == 0 ? Verb.Reading : verb;
        bool Fits(SettingValue value) => Takes(able, value.Key) && !OfWhole.Contains(value.Key) && value.Key != "save-draws";
        Problems.AddRange(
            own.Concat(shared.Where(value => value.Key == "save-draws"))
                .Where(value => !Fits(value))
                .Select(value =>
                    OfWhole.Contains(value.Key)
                        ? new Problem($"it holds for the whole review. Move it above the first [[{Section}]].").Within(value.Origin!)
                        : new Problem(
                            $"it does not apply to {(value.Key == "save-draws" ? "a review" : $"the command {verb.Keyword()}")}. Remove it."
                        ).Within(value.Origin!)
                )
        );
        List<SettingValue> values = [.. shared.Concat(own).Concat(overrides).Where(Fits)];
        if (Settings(values, place) is { } settings && verb != 0)
        {
            Entries.Add(new(heading ?? place, verb, settings) { Place = place, Values = values });
        }

        return able;
    }

    private RunSettings? Settings(List<SettingValue> values, string place)
    {
        try
        {
            return RunSettings.From(values);
        }
        catch (InputException exception)
        {
            var entry = new ReviewEntry("", 0, new()) { Values = values };
            Problems.AddRange(
                exception.Faults.Select(problem => problem.Scopes is [] ? entry.AtItsKey(problem) ?? problem.Within(place) : problem)
            );
            return null;
        }
    }
}
