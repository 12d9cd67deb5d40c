using System.Text.Json;

namespace HazardMeta.Tests.Reading;

public sealed class SeveralFileTests : IDisposable
{
    private const string Own = "trial,arm,n,rashes,weeks\nA,Placebo,100,2,26\nA,Zentamab,100,6,26\n",
        Published = "study,ai,n1i,ci,n2i,years\nB,5,200,1,190,2\n";
    private readonly Scratch scratch = new();

    [Fact]
    public void Each_option_serves_the_files_that_it_fits_and_times_take_one_unit()
    {
        var data = Open(
                new()
                {
                    Columns = new Dictionary<string, string> { ["y"] = "rashes" },
                    Treatment = ["Zentamab"],
                },
                Own,
                Published
            )
            .ToTrialSet();
        Assert.Equal(("A 100/2 100/6; B 190/1 200/5", TimeUnit.Weeks), (Brief(data), data.TimeUnit));
        Assert.Equal(2 * 365.2425 / 7, data.Trials[1].Control.FollowUp, 1e-9);
    }

    [Fact]
    public void Another_drug_is_not_taken_for_the_one_that_was_named() =>
        Refused(
            () =>
                Open(
                        new() { Treatment = ["Zentamab"] },
                        Own.Replace("rashes", "y", StringComparison.Ordinal),
                        "trial,arm,n,y,weeks\nB,Placebo,90,1,26\nB,Orvastat,90,3,26\n"
                    )
                    .ToTrialSet(),
            "1.csv",
            "No trial has counts"
        );

    [Theory]
    [InlineData("study,ai,n1i,ci,n2i,years\nb,1,20,1,19,1\n", "stands in", "0.csv and in", "1.csv")]
    [InlineData("study,ai,n1i,ci,n2i,tau\nC,1,20,1,19,12\n", "1.csv does not give the unit")]
    [InlineData("study,ai,n1i,ci,n2i,years\nC,21,20,1,19,1\n", "1.csv: Line 2")]
    [InlineData("outcome,study,ai,n1i,ci,n2i,years\nRash,C,2,20,1,19,1\nCough,C,2,20,1,19,1\n", "0.csv names no outcome")]
    public void A_refusal_names_the_file(string second, params string[] parts) =>
        Refused(() => Open(new(), Published, second).ToTrialSet(), parts);

    [Fact]
    public void An_option_that_fits_no_file_is_refused() =>
        Refused(
            () =>
                Open(
                        new()
                        {
                            Columns = new Dictionary<string, string> { ["z"] = "left" },
                            Control = ["sham"],
                            Outcomes = ["pain"],
                        },
                        Published,
                        Published.Replace("B,", "C,", StringComparison.Ordinal)
                    )
                    .ToTrialSet(),
            "z=left: no file",
            "--control 'sham'",
            "--outcome 'pain'"
        );

    [Fact]
    public void Outcomes_are_matched_by_their_names()
    {
        const string Header = "outcome,study,ai,n1i,ci,n2i\n";
        string[] files = [Header + "Rash,A,2,20,1,19\nCough,A,3,20,1,19\n", Header + "COUGH,B,4,30,1,29\nExanthema,B,5,30,1,29\n"];
        Assert.Equal(
            [("Rash", 1), ("Cough", 2), ("Exanthema", 1)],
            Open(new(), files).Outcomes.Select(outcome => (outcome.Name, outcome.Data!.Trials.Count))
        );
        Assert.Contains("file-set-aside", Open(new() { Outcomes = ["Rash"] }, files).ToTrialSet().Warnings.Codes());
        Assert.Equal(
            "A 19/1 20/2; B 29/1 30/5",
            Brief(Open(new() { Outcomes = ["Rash"], SameTerms = ["Rash;Exanthema"] }, files).ToTrialSet())
        );
    }

    [Fact]
    public void A_report_of_several_files_is_run_again_from_its_settings()
    {
        scratch.Write("a.csv", Own);
        scratch.Write("b.csv", Published);
        string first = scratch
            .Hazmeta("fit", "a.csv", "b.csv", "--column", "y=rashes", "--out", "out", "--format", "json")
            .Json.GetProperty("hazardRatio")
            .GetRawText();
        Assert.Equal(
            first,
            scratch.Hazmeta("fit", "--settings", "out/settings.toml", "--format", "json").Json.GetProperty("hazardRatio").GetRawText()
        );
    }

    [Theory]
    [InlineData("missing.csv")]
    [InlineData("b.csv", "--no-such-option")]
    [InlineData("b.csv", "--exclude", "Z")]
    [InlineData("b.csv", "--reference", "nothing")]
    public void A_check_gives_JSON_whatever_went_wrong(params string[] arguments)
    {
        scratch.Write("b.csv", Published);
        var ran = scratch.Hazmeta(["check", "--format", "json", .. arguments]);
        Assert.Equal((2, 1), (ran.ExitCode, JsonDocument.Parse(ran.Output).RootElement.GetProperty("problems").GetArrayLength()));
    }

    public void Dispose() => scratch.Dispose();

    private TrialTable Open(ReadOptions options, params string[] files) =>
        TrialTable.OpenAll([.. files.Select((text, i) => scratch.Write(Invariant($"{i}.csv"), text))], options);
}
