using System.Runtime.InteropServices;
using System.Text.RegularExpressions;
using static HazardMeta.Tests.Docs.Manual;

namespace HazardMeta.Tests.Docs;

/// <summary>Types each page's commands in turn into a shell, and holds their output to what the page shows.</summary>
public sealed class WorkedExampleTests : IDisposable
{
    private readonly Scratch scratch = new();

    public static TheoryData<string> PagesWithCommands => [.. Pages.Where(page => Blocks(page, "console") is not [])];

    [Theory]
    [MemberData(nameof(PagesWithCommands))]
    public void A_page_shows_the_real_output(string page)
    {
        Scratch.RequireTime();
        Assert.SkipUnless(RuntimeInformation.ProcessArchitecture == Architecture.X64, "A seed gives other draws on other processors.");
        PutToolOnPath(scratch);
        SaveFilesOf(page);
        foreach (string step in ("\n" + string.Concat(Blocks(page, "console"))).Split("\n$ ").Skip(1))
        {
            string[] lines = step.TrimEnd('\n').Split('\n');
            string output = scratch.Run("sh", ["-ec", lines[0]]).Succeeded().Output;
            string shown = string.Concat(lines[1..].Select(line => line == "…" ? @"(.*\n)+" : Regex.Escape(line) + @"\n"));
            Assert.True(Regex.IsMatch(output, $@"\A{shown}\z", RegexOptions.NonBacktracking), $"{lines[0]} now prints:\n{output}");
        }
    }

    [Fact]
    public void The_commands_for_the_paper_s_rosiglitazone_example_run()
    {
        Scratch.RequireTime();
        File.Copy(SharedData("rosiglitazone.csv"), scratch["rosiglitazone.csv"]);
        PutToolOnPath(scratch);
        string output = scratch.Run("sh", ["-ec", Blocks("docs/guides/paper.md", "sh")[0]]).Succeeded().Output;
        Assert.Contains("the 32 analyses", output, StringComparison.Ordinal);
        Assert.Contains("all 8 analyses", output, StringComparison.Ordinal);
        Assert.True(File.Exists(scratch["report/prior-posterior.png"]));
    }

    public void Dispose() => scratch.Dispose();

    // The folder of examples, and the block after each "Save this as `NAME`".
    private void SaveFilesOf(string page)
    {
        Directory.CreateSymbolicLink(scratch["examples"], InRoot("examples"));
        foreach (Match file in Regex.Matches(Text(page), @"Save this as `(.+?)`:\s+```\w+\n(.*?)```", RegexOptions.Singleline))
        {
            scratch.Write(file.Groups[1].Value, file.Groups[2].Value);
        }
    }
}
