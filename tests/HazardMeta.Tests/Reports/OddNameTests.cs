using System.IO.Compression;
using System.Net;
using System.Text.Json;
using System.Text.RegularExpressions;
using System.Xml.Linq;

namespace HazardMeta.Tests.Reports;

/// <summary>A name that reads like a sentence, a symbol or an option comes out of every output whole, and changes nothing around it.</summary>
public sealed partial class OddNameTests : IDisposable
{
    private static readonly string[] Pieces =
    [
        "Infection: lower tract",
        "Náuseas y vómitos",
        "a; check b",
        "x. Add more",
        "Line 3",
        "the z (n)",
        "--seed 1",
        "O'Neil",
        "JSON",
        "a column",
        "<b>&amp;",
        "tau é",
        "`hazmeta fit`",
        "If so, use",
    ];

    private static readonly string[] Plain = ["Qtrial", "Qoutcome", "Qdrug"];

    private readonly Scratch scratch = new();

    [Theory]
    [InlineData("fit", 1)]
    [InlineData("fit", 2)]
    [InlineData("network", 3)]
    [InlineData("screen", 4)]
    [InlineData("sensitivity", 5)]
    public void Outputs_differ_from_those_under_plain_names_in_nothing_but_the_names(string command, int seed)
    {
        string[] pieces = [.. Pieces];
        new Random(seed).Shuffle(pieces);

        // Each name starts as its plain one does, so that sorting and capitals treat the two alike.
        string[] odd = [.. Plain.Select((name, i) => $"{name} {string.Join(' ', pieces.Where((_, j) => j % 5 == i))} end")];
        foreach (var (expected, actual) in Outputs(command, Plain, "plain").Zip(Outputs(command, odd, "odd")))
        {
            Assert.Contains(Plain[0], expected, StringComparison.Ordinal);
            Assert.Equal(
                expected,
                odd.Zip(Plain).Aggregate(actual, (text, name) => text.Replace(name.First, name.Second, StringComparison.Ordinal))
            );
        }
    }

    [Fact]
    public void The_JSON_gives_a_warning_in_parts_and_the_report_only_its_finding()
    {
        scratch.Write(
            "t.csv",
            "trial,arm,n,y\nA: see y,drug,90,9 (50%)\nA: see y,placebo,90,4\nB,drug,80,7\nB,placebo,80,3\nC,drug,70,\nC,placebo,70,\n"
        );
        var warnings = scratch
            .Hazmeta("fit", "t.csv", "--draws", "500", "--format", "json", "--out", "report")
            .Json.GetProperty("warnings");
        JsonElement Coded(string code) => warnings.EnumerateArray().Single(warning => warning.GetProperty("code").GetString() == code);
        string report = TextOf(File.ReadAllText(scratch["report/report.html"]));
        report = report[..report.LastIndexOf("Appendix", StringComparison.Ordinal)];

        Assert.Equal("C", Assert.Single(Coded("trials-set-aside").GetProperty("trials").EnumerateArray()).GetString());
        Assert.Equal(2, Coded("percentage-differs").GetProperty("place").GetProperty("lines")[0].GetInt32());
        Assert.Equal("A: see y", Coded("percentage-differs").GetProperty("place").GetProperty("trial").GetString());
        Assert.Equal("Compare with --model common.", Coded("few-trials").GetProperty("remedy").GetString());
        Assert.Contains(Coded("few-trials").GetProperty("finding").GetString()!, report, StringComparison.Ordinal);
        Assert.Contains("In the trial 'A: see y', ", report, StringComparison.Ordinal);
        Assert.DoesNotContain("--model common", report, StringComparison.Ordinal);
    }

    [Fact]
    public void A_problem_has_its_place_whatever_the_names_say()
    {
        scratch.Write(
            "t.csv",
            "trial,arm,n,y\nLine 9,drug,90,9\nLine 9,placebo,90,400\n\"a': line 1\",drug,80,x\n\"a': line 1\",placebo,80,3\n"
        );
        var ran = scratch.Hazmeta("check", "t.csv", "--format", "json");
        var places = JsonDocument
            .Parse(ran.Output)
            .RootElement.GetProperty("problemDetails")
            .EnumerateArray()
            .Select(each => each.GetProperty("place"));

        Assert.Equal(
            [("Line 9", 3), ("a': line 1", 4)],
            places.Select(place =>
                (place.GetProperty("trial").GetString(), Assert.Single(place.GetProperty("lines").EnumerateArray()).GetInt32())
            )
        );
    }

    public void Dispose() => scratch.Dispose();

    private static string Spaced(string text) => Spaces().Replace(text, " ");

    private static string TextOf(string html) => Spaced(WebUtility.HtmlDecode(Markup().Replace(html, " ")));

    // The command that reproduces a report quotes names for a shell, and the input's checksum follows the names.
    private static string BeforeReproduction(string report) => report[..report.LastIndexOf("Reproduc", StringComparison.Ordinal)];

    [GeneratedRegex(@"(\s|-{3,})+")]
    private static partial Regex Spaces();

    [GeneratedRegex("<(svg|style|script).*?</\\1>|<[^>]*>", RegexOptions.Singleline)]
    private static partial Regex Markup();

    // The terminal's text, the JSON's messages, and the text of the report in HTML and in Word.
    private string[] Outputs(string command, string[] names, string folder)
    {
        var (trial, outcome, drug) = (names[0], names[1], names[2]);
        string[] outcomes = command == "screen" ? [outcome, "Rash"] : [outcome];
        (string Trial, string Arm, int? Events)[] arms =
        [
            (trial, drug, null),
            (trial, "placebo", null),
            ("B", drug, 17),
            ("B", "placebo", 3),
            ("C", drug, 9),
            ("C", "placebo", 4),
            .. command == "network" ? [("C", "other", 5)] : Array.Empty<(string, string, int?)>(),
        ];
        var rows = outcomes.SelectMany(each => arms.Select(arm => Invariant($"\"{each}\",\"{arm.Trial}\",\"{arm.Arm}\",100,{arm.Events}")));
        scratch.Write("t.csv", string.Join('\n', rows.Prepend("outcome,trial,arm,n,y")));
        string[] options = command switch
        {
            "sensitivity" => ["--vary", "model=common;random"],
            "fit" => ["--leave-one-out"],
            _ => [],
        };
        var ran = scratch.Hazmeta([command, "t.csv", "--draws", "500", "--out", folder, .. options]).Succeeded();
        var messages = Leaves(JsonDocument.Parse(File.ReadAllText(scratch[$"{folder}/result.json"])).RootElement, "message");
        using var word = ZipFile.OpenRead(scratch[$"{folder}/report.docx"]);
        var paragraphs = XDocument.Load(word.GetEntry("word/document.xml")!.Open()).Descendants().Where(each => each.Name.LocalName == "p");
        return
        [
            Spaced(ran.Output + ran.Errors.Replace(folder, "", StringComparison.Ordinal)),
            string.Join(' ', messages),
            BeforeReproduction(TextOf(File.ReadAllText(scratch[$"{folder}/report.html"]))),
            BeforeReproduction(Spaced(string.Join(' ', paragraphs.Select(paragraph => paragraph.Value)))),
        ];
    }

    private static IEnumerable<string?> Leaves(JsonElement json, string key) =>
        json.ValueKind switch
        {
            JsonValueKind.Array => json.EnumerateArray().SelectMany(item => Leaves(item, key)),
            JsonValueKind.Object => json.EnumerateObject()
                .SelectMany(each => each.Name == key ? [each.Value.GetString()] : Leaves(each.Value, key)),
            _ => [],
        };
}
