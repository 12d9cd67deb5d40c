using System.Reflection;
using System.Text.RegularExpressions;
using HazardMeta.IO.Settings;
using HazardMeta.Page.Data;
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
        Assert.All(
            Options.Scopes.Keys.Except(["prior", "column", "include", "exclude"]),
            key =>
                Assert.Matches(
                    $">{PageWords.Labels[key]}(,[^<]*)?\\s+<\\w+ [^>]*(data-option=\"(\\w+:)?{key}|data-label=\"{PageWords.Labels[key]})\"",
                    Controls.AddTo(File.ReadAllText(InRoot("src/HazardMeta.Page/Browser/index.html")))
                )
        );

    [Theory]
    [InlineData("If 'Bled' is that, say so with --column y=Bled.", "If 'Bled' is that, say so with the “Role” of 'Bled' set to Events.")]
    [InlineData("Say so with --control 'Usual care' or --control drug.", "Say so with “Control” set to 'Usual care' or “Control” set to drug.")]
    [InlineData("Pick one with --outcome NAME, or fit all with `hazmeta screen`.", "Pick one with “Outcome”, or fit all with the “Screen” view.")]
    [InlineData("Pick one with --control LABEL --treatment LABEL.", "Pick one with “Control” and “Treatment”.")]
    [InlineData("--risk-window applies to ADSL. `hazmeta check` lists them.", "“Risk window” applies to ADSL. The “Data” view lists them.")]
    [InlineData("Trial 'a --seed 1' has no arms; use --exclude or delete its rows.", "Trial 'a --seed 1' has no arms; use “Trials” or delete its rows.")]
    public void The_page_names_its_controls_where_a_reader_names_options(string message, string expected) => Assert.Equal(expected, PageWords.Of(message));

    [Fact]
    public void No_option_that_the_readers_advise_is_left_on_the_page() =>
        Assert.All(
            Directory.GetFiles(InRoot("src/HazardMeta.IO/Reading"), "*.cs", SearchOption.AllDirectories).SelectMany(File.ReadLines).SelectMany(line => WholeOption().Matches(line)).Select(match => match.Value).Distinct(),
            option => Assert.DoesNotContain("--", PageWords.Of($"Give {option} here."), StringComparison.Ordinal)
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

    [GeneratedRegex("(?<=[ \"])--[a-z][a-z-]+")]
    private static partial Regex WholeOption();
}
