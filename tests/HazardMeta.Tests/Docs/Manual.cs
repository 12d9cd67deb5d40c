using System.Text.RegularExpressions;

namespace HazardMeta.Tests.Docs;

/// <summary>The pages of the docs, each named by its path from the repository's root.</summary>
internal static partial class Manual
{
    public static IEnumerable<string> Pages =>
        Directory
            .GetFiles(InRoot("docs"), "*.md", SearchOption.AllDirectories)
            .Select(path => Path.GetRelativePath(InRoot(""), path))
            .Append("README.md")
            .Append("CHANGELOG.md");

    public static string Text(string page) => File.ReadAllText(InRoot(page));

    public static string[] Blocks(string page, string language) =>
        [.. Fenced().Matches(Text(page)).Where(block => block.Groups[1].Value == language).Select(block => block.Groups[2].Value)];

    /// <summary>Lets a script in the scratch folder call the tool as <c>hazmeta</c>.</summary>
    public static void PutToolOnPath(Scratch scratch)
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "It needs a POSIX shell.");
        string script = scratch.Write("hazmeta", $"#!/bin/sh\nexec {Shell.Join(["dotnet", Scratch.Tool])} \"$@\"\n");
        scratch.Run("chmod", ["+x", script]).Succeeded();
        scratch.Variables["PATH"] = $"{scratch.Folder}:{Environment.GetEnvironmentVariable("PATH")}";
    }

    [GeneratedRegex(@"^```(\w+)\n(.*?)^```", RegexOptions.Multiline | RegexOptions.Singleline)]
    private static partial Regex Fenced();
}
