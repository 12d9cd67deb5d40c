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
    [Fact]
    public void No_file_of_the_core_names_an_option_or_a_command() => Assert.Empty(LinesThatNameOptions("src/HazardMeta"));

    [Fact]
    public void Each_mention_is_a_public_member_of_the_library_and_has_words_in_both_fronts() =>
        Assert.All(
            Fields(typeof(Mention)),
            mention =>
            {
                string[] name = mention.Name.Split('.');
                var types = new[] { typeof(Arm), typeof(Setting), typeof(Report) }.SelectMany(type => type.Assembly.ExportedTypes);
                Assert.NotEmpty(types.Single(type => type.Name == name[0]).GetMember(name[1]));
                Assert.Matches("^(--[a-z-]+|`hazmeta [a-z. -]+`)$", CommandLineWords.Of(mention));
                Assert.DoesNotContain(mention.Name, PageWords.Of(mention), StringComparison.Ordinal);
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

    [Fact]
    public void The_page_names_its_controls_where_a_reader_names_options()
    {
        Assert.Equal("Say so with the “Role” of 'Bled' set to Events.", PageWords.Of($"Say so with {Flag.Column.ToType("y=Bled")}."));
        Assert.Equal("Give “Control” set to 'Usual care'.", PageWords.Of($"Give {Flag.Control.Quoting("Usual care")}."));
        Assert.Equal(
            "Pick one with “Outcome”, or fit all with the “Screen” view. The “Data” view lists them.",
            PageWords.Of(
                $"Pick one with {Flag.Outcome.Taking("NAME")}, or fit all with {Subcommand.Screen}. {Subcommand.Check} lists them."
            )
        );
    }

    [Fact]
    public void A_phrase_says_which_controls_and_edits_it_speaks_of()
    {
        Phrase phrase = $"Use {Mention.Exclude} or {Flag.Exclude}, see {Subcommand.Check}, or {RowEdit.Delete.Is("delete it")}.";

        Assert.Equal(["Trials", "Data"], PageWords.ControlsIn(phrase));
        Assert.Equal(["Delete row"], PageWords.EditsIn(phrase));
        Assert.Equal("Use --exclude or --exclude, see `hazmeta check`, or delete it.", CommandLineWords.Of(phrase));
    }

    [Fact]
    public void Each_option_and_command_that_a_reader_can_mention_has_words_on_the_page() =>
        Assert.All(
            [.. Fields(typeof(Flag)), .. Fields(typeof(Subcommand))],
            mention => Assert.Matches("^(The )?“[^”]+”( view)?$", PageWords.Of(mention))
        );

    [Fact]
    public void No_reader_writes_an_option_as_plain_text() => Assert.Empty(LinesThatNameOptions("src/HazardMeta.IO/Reading"));

    [Fact]
    public void One_warning_reads_in_three_ways()
    {
        var warning = Assert.Single(Fit(Oncology.Select(["1", "2"], [])).Warnings, warning => warning.Code == "few-trials");

        Assert.EndsWith("Compare with `AnalysisSettings.Model = common`.", warning.Message, StringComparison.Ordinal);
        Assert.EndsWith("Compare with --model common.", CommandLineWords.Of(warning.Phrase), StringComparison.Ordinal);
        Assert.EndsWith("Compare with “Effects” set to common.", PageWords.Of(warning.Phrase), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("`AnalysisSettings.Model = common`")]
    [InlineData("a --seed 1")]
    [InlineData("`hazmeta screen`")]
    public void A_name_that_reads_like_a_setting_stays_as_it_is(string name)
    {
        Phrase phrase = $"Leave {name} out with {Mention.Exclude}.";

        Assert.Equal($"Leave {name} out with --exclude.", CommandLineWords.Of(phrase));
        Assert.Equal($"Leave {name} out with “Trials”.", PageWords.Of(phrase));
    }

    private static Referent[] Fields(Type type) =>
        [.. type.GetFields(BindingFlags.Public | BindingFlags.Static).Select(each => (Referent)each.GetValue(null)!)];

    private static IEnumerable<string> LinesThatNameOptions(string folder) =>
        Directory
            .GetFiles(InRoot(folder), "*.cs", SearchOption.AllDirectories)
            .Where(file => !file.Contains($"{Path.DirectorySeparatorChar}obj", StringComparison.Ordinal))
            .SelectMany(File.ReadLines)
            .Select(line => line.Trim())
            .Where(line => !line.StartsWith("//", StringComparison.Ordinal) && Option().IsMatch(line));

    [GeneratedRegex(@"(?<![\w-])--[a-z{]|hazmeta [a-z]")]
    private static partial Regex Option();
}
