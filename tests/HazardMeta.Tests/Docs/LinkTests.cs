using System.Text.RegularExpressions;

namespace HazardMeta.Tests.Docs;

public sealed partial class LinkTests
{
    [Fact]
    public void Every_link_leads_somewhere() =>
        Assert.All(Manual.Pages, page => Assert.All(Link().Matches(Manual.Text(page)), link => AssertLeadsSomewhere(InRoot(page), link)));

    [Fact]
    public void The_index_names_every_page() =>
        Assert.All(
            Manual.Pages.Where(page => page.StartsWith("docs", StringComparison.Ordinal) && Path.GetFileName(page) != "README.md"),
            page =>
                Assert.Contains($"]({page["docs/".Length..].Replace('\\', '/')})", Manual.Text("docs/README.md"), StringComparison.Ordinal)
        );

    private static void AssertLeadsSomewhere(string page, Match link)
    {
        var (file, anchor) = (link.Groups[1].Value, link.Groups[2].Value);
        string target = file.Length == 0 ? page : Path.Combine(Path.GetDirectoryName(page)!, file);
        Assert.True(File.Exists(target), link.Value);
        if (anchor.Length > 0)
        {
            Assert.Contains(anchor, File.ReadLines(target).Where(line => line.StartsWith('#')).Select(AnchorOf));
        }
    }

    private static string AnchorOf(string heading) =>
        string.Concat(
            heading.Trim('#', ' ').ToLowerInvariant().Replace(' ', '-').Where(letter => char.IsLetterOrDigit(letter) || letter == '-')
        );

    [GeneratedRegex(@"\]\(([^:#)]*)(?:#([^)]*))?\)")]
    private static partial Regex Link();
}
