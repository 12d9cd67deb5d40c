using HazardMeta.Reports.Answers;
using HazardMeta.Reports.Documents;

namespace HazardMeta.Tests.Reports;

/// <summary>A trial's name is only a name.</summary>
public sealed class NameTests : IDisposable
{
    private readonly Scratch scratch = new();

    [Fact]
    public void A_trial_named_after_an_author_adds_no_reference()
    {
        var data = new TrialSet(Oncology.Trials.Select((trial, i) => i == 0 ? trial with { Name = "Dias 2004" } : trial));
        var fit = Fit(data, Quick with { Exclude = ["Dias 2004"] });
        string text = TextRenderer.Render(new FitAnswer(fit, null).Report(new(), null, ".").Page);

        Assert.Contains("'Dias 2004'", text.Replace("\n ", "", StringComparison.Ordinal), StringComparison.Ordinal);
        Assert.Contains("Holzhauer B.", text, StringComparison.Ordinal);
        Assert.DoesNotContain("Dias S", text, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("Smith\n2004")]
    [InlineData("Smith \r\n2004")]
    [InlineData("Smith\u00A02004")]
    public void A_name_can_be_excluded_as_it_is_written(string name)
    {
        scratch.Write("t.csv", $"trial,arm,n,y\n\"{name}\",drug,90,9\n\"{name}\",placebo,90,4\nB,drug,80,7\nB,placebo,80,3\n");
        Assert.Equal(
            1,
            scratch.Hazmeta("fit", "t.csv", "--exclude", name, "--format", "json").Json.GetProperty("data").GetProperty("trials").GetInt32()
        );
    }

    [Fact]
    public void A_settings_file_gives_any_name_back_and_keeps_its_letters_readable()
    {
        string[] names = ["Náuseas 中 😀", "a\"b\\c'", "tab\tand\nline\u007F\u0001"];
        string text = SettingsFile.Write(new() { Analysis = new() { Exclude = names } }, scratch.Folder);
        Assert.Equal(names, RunSettings.From(SettingsFile.Read(scratch.Write("s.toml", text))).Analysis.Exclude);
        Assert.Contains(names[0], text, StringComparison.Ordinal);
    }

    [Fact]
    public void R_reads_any_name_back_from_the_printed_call()
    {
        const string Name = "a\u202Eb\n\"\\é1\u200F2";
        string call = Invocation.InR("fit", new() { Analysis = new() { Exclude = [Name] } });
        scratch.Variables["LC_ALL"] = "C.UTF-8";
        Assert.Equal(Name.Select(letter => Invariant($"{(int)letter}")), scratch.R($"cat(utf8ToInt(quote({call})$exclude))"));
    }

    public void Dispose() => scratch.Dispose();
}
