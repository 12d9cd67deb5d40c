using System.Text.RegularExpressions;

namespace HazardMeta.Tests.Docs;

/// <summary>Holds the order of every project's folders: each uses only those before it.</summary>
public partial class LayerTests
{
    // "." is the project's own folder.
    private static readonly Dictionary<string, string> Orders = new()
    {
        ["HazardMeta"] =
            "Numerics Data Priors Sampling Diagnostics Inference Model/Forms Model/Kernels Model Quadrature Reshaping Analysis/Planning Analysis/Results Borrowing Analysis Checks Sensitivity Screening Networks Simulation",
        ["HazardMeta.IO"] =
            ". Tables Reading/Layouts Reading/Records Reading/Trials Registry Patients Reading Safety Files Settings Json Results Studies",
        ["HazardMeta.Reports"] = "Wording Figures Documents Documents/Word Sections Tables Manuscripts Answers .",
        ["HazardMeta.Page"] = "Exchange Data Results Http .",
        ["HazardMeta.Cli"] = "Output Commands .",
    };

    public static TheoryData<string> Projects => [.. Directory.GetDirectories(InRoot("src")).Select(path => Path.GetFileName(path))];

    [Theory]
    [MemberData(nameof(Projects))]
    public void A_folder_uses_only_those_before_it(string project)
    {
        var order = Orders[project].Split(' ').ToList();
        var files = Sources(project);
        Assert.Equal(order.Order(), files.Select(file => file.Folder).Distinct().Order());

        // Folders may share a namespace, so uses are found by the types' names.
        var backwards =
            from file in files
            from other in files
            where order.IndexOf(other.Folder) > order.IndexOf(file.Folder) && file.Sees(other.Namespace)
            from type in other.Types.Intersect(file.Names).Except(file.Types)
            select $"{file.Folder}/{file.Name} uses {other.Folder}/{type}";
        Assert.False(backwards.Any(), string.Join('\n', backwards));
    }

    [Theory]
    [MemberData(nameof(Projects))]
    public void A_file_has_the_namespace_of_its_folder_or_of_one_above(string project) =>
        Assert.All(
            Sources(project).Where(file => file.Namespace != ""),
            file => Assert.StartsWith(file.Namespace + ".", $"{project}.{file.Folder.Replace('/', '.')}.", StringComparison.Ordinal)
        );

    // Phrase.Say stands beside Invariant, and every folder that words anything comes after Data.
    [Fact]
    public void No_project_wide_using_hides_what_a_file_uses() =>
        Assert.All(
            Directory
                .GetDirectories(InRoot("src"))
                .SelectMany(project => Directory.GetFiles(project, "*.csproj"))
                .Append(InRoot("src/Directory.Build.props")),
            file => Assert.DoesNotMatch("<Using Include=\"HazardMeta(?!\\.Data\\.Phrase\")", File.ReadAllText(file))
        );

    private static List<Source> Sources(string project) =>
        [
            .. from path in Directory.GetFiles(InRoot($"src/{project}"), "*.cs", SearchOption.AllDirectories)
            let folder = Path.GetRelativePath(InRoot($"src/{project}"), Path.GetDirectoryName(path)!).Replace('\\', '/')
            where folder.Split('/')[0] is not ("bin" or "obj")
            select new Source(folder, Path.GetFileName(path), File.ReadAllText(path)),
        ];

    // Comments, plain strings, and the text between the holes of interpolated ones.
    [GeneratedRegex("""//.*|(?<!\$)"(?:[^"\\\n{]|\\.)*"|(?<=\$"|\})[^"{}\n]*(?=["{])""")]
    private static partial Regex CommentOrText();

    [GeneratedRegex(@"^(?:public|internal) (?:\w+ )*(?:class|struct|enum|interface|record) (\w+)", RegexOptions.Multiline)]
    private static partial Regex Declaration();

    // A name where a type can stand: before a variable, a member or a type argument's end, or after new, is or as.
    [GeneratedRegex(
        @"(?<![\w.])(?:(?:new|is|as) ([A-Z]\w+)|([A-Z]\w+)(?=\??(?:\[\])*\?? (?!is |with |and |or |switch|when )[A-Za-z]|\.[A-Z]|>))"
    )]
    private static partial Regex Use();

    private sealed class Source(string folder, string name, string text)
    {
        public string Folder => folder;

        public string Name => name;

        public string Namespace { get; } =
            text.Split('\n').FirstOrDefault(line => line.StartsWith("namespace ", StringComparison.Ordinal))?[10..^1] ?? "";

        public string[] Types { get; } = [.. Declaration().Matches(text).Select(match => match.Groups[1].Value)];

        public HashSet<string> Names { get; } =
        [.. Use().Matches(CommentOrText().Replace(text, " ")).Select(match => match.Groups[1].Value + match.Groups[2].Value)];

        public bool Sees(string other) =>
            $"{Namespace}.".StartsWith($"{other}.", StringComparison.Ordinal)
            || text.Contains($"{other};", StringComparison.Ordinal)
            || text.Contains($"{other}.", StringComparison.Ordinal);
    }
}
