using System.Text.RegularExpressions;

namespace HazardMeta.Tests.Docs;

/// <summary>Holds the order of the core's folders: each uses only those before it.</summary>
public partial class LayerTests
{
    private static readonly string[] Order =
    [
        "Numerics",
        "Data",
        "Priors",
        "Sampling",
        "Diagnostics",
        "Model",
        "Reshaping",
        "Borrowing",
        "Analysis",
        "Checks",
        "Sensitivity",
        "Screening",
        "Networks",
        "Simulation",
    ];

    // Signatures of release 0.1 name these from further down. A file takes each by an alias, and the list never grows.
    private static readonly (string Folder, string Type)[] Released =
    [
        ("Analysis", "Checks.PredictiveCheck"),
        ("Analysis", "Sensitivity.PriorSensitivity"),
        ("Borrowing", "Analysis.AnalysisSettings"),
        ("Borrowing", "Analysis.Convergence"),
        ("Borrowing", "Analysis.PosteriorDraws"),
    ];

    [Fact]
    public void A_folder_uses_only_those_before_it()
    {
        var backwards = new SortedSet<(string, string)>();
        foreach (
            string folder in Directory
                .GetDirectories(InRoot("src/HazardMeta"))
                .Select(path => Path.GetFileName(path))
                .Except(["bin", "obj"])
        )
        {
            Assert.Contains(folder, Order);
            foreach (string file in Directory.GetFiles(InRoot($"src/HazardMeta/{folder}"), "*.cs", SearchOption.AllDirectories))
            {
                string code = File.ReadAllText(file);
                Assert.Contains($"namespace HazardMeta.{folder}", code, StringComparison.Ordinal);
                backwards.UnionWith(
                    Reference()
                        .Matches(CommentOrText().Replace(code, ""))
                        .Where(match => Array.IndexOf(Order, match.Groups["folder"].Value) > Array.IndexOf(Order, folder))
                        .Select(match => (folder, match.Groups["name"].Value))
                );
            }
        }

        Assert.Equal(Released, backwards);
    }

    [Fact]
    public void No_project_wide_using_hides_what_a_file_uses() =>
        Assert.All(
            Directory
                .GetDirectories(InRoot("src"))
                .SelectMany(project => Directory.GetFiles(project, "*.csproj"))
                .Append(InRoot("src/Directory.Build.props")),
            file => Assert.DoesNotContain("<Using Include=\"HazardMeta", File.ReadAllText(file), StringComparison.Ordinal)
        );

    // A using, or a type named through its folder.
    [GeneratedRegex(
        @"HazardMeta\.(?<name>(?<folder>\w+)[\w.]*)|(?<![\w.])(?<name>(?<folder>Checks|Sensitivity|Screening|Simulation|Networks|Analysis)\.\w+)"
    )]
    private static partial Regex Reference();

    [GeneratedRegex("//.*|\"(?:[^\"\\\\\n]|\\\\.)*\"")]
    private static partial Regex CommentOrText();
}
