using System.Reflection;
using System.Text.RegularExpressions;
using HazardMeta.Page.Exchange;
using HazardMeta.Reports;

namespace HazardMeta.Tests.Reports;

/// <summary>The core names no option, and each front words what it mentions.</summary>
public partial class MentionTests
{
    private static Mention[] All =>
        [.. typeof(Mention).GetFields(BindingFlags.Public | BindingFlags.Static).Select(each => (Mention)each.GetValue(null)!)];

    [Fact]
    public void No_file_of_the_core_names_an_option_or_a_command() =>
        Assert.Empty(
            Directory
                .GetFiles(InRoot("src/HazardMeta"), "*.cs", SearchOption.AllDirectories)
                .Where(file => !file.Contains($"{Path.DirectorySeparatorChar}obj", StringComparison.Ordinal))
                .SelectMany(File.ReadLines)
                .Where(line => Option().IsMatch(line))
                .Select(line => line.Trim())
        );

    [Fact]
    public void Each_mention_is_a_public_member_of_the_library_and_has_words_in_both_fronts() => Assert.All(All, mention =>
        {
            string[] name = mention.Name.Split('.');
            var types = new[] { typeof(Arm), typeof(Setting), typeof(Report) }.SelectMany(type => type.Assembly.ExportedTypes);
            Assert.NotEmpty(types.Single(type => type.Name == name[0]).GetMember(name[1]));
            Assert.Matches("^(--[a-z-]+|`hazmeta [a-z -]+`)$", CommandLineWords.Of($"{mention}"));
            Assert.DoesNotContain(mention.Name, PageWords.Of($"{mention}"), StringComparison.Ordinal);
        });

    [Fact]
    public void Each_label_stands_beside_its_own_control_on_the_page() =>
        Assert.All(PageWords.Labels, pair =>
            Assert.Matches(
                $">{pair.Value}\\s+<\\w+ [^>]*data-option=\"(\\w+:)?{CommandLineWords.Key(pair.Key)}\"",
                File.ReadAllText(InRoot("src/HazardMeta.Page/Browser/index.html"))
            )
        );

    [Fact]
    public void One_warning_reads_in_three_ways()
    {
        string message = Assert.Single(Fit(Oncology.Select(["1", "2"], [])).Warnings, warning => warning.Code == "few-trials").Message;

        Assert.EndsWith("Compare with `AnalysisSettings.Model = common`.", message, StringComparison.Ordinal);
        Assert.EndsWith("Compare with --model common.", CommandLineWords.Of(message), StringComparison.Ordinal);
        Assert.EndsWith("Compare with “Effects” set to common.", PageWords.Of(message), StringComparison.Ordinal);
    }

    [Fact]
    public void A_users_own_backticks_stay() =>
        Assert.Equal(
            "'a`b' or '`Model`': --exclude, --event-times 'weibull(2)' `",
            CommandLineWords.Of($"'a`b' or '`Model`': {Mention.Exclude}, {Mention.EventTimes.Is("weibull(2)")} `")
        );

    [GeneratedRegex(@"(?<![\w-])--[a-z]{3}|hazmeta [a-z]")]
    private static partial Regex Option();
}
