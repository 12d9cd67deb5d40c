using System.Text.Json.Nodes;
using HazardMeta.IO.Files;
using HazardMeta.Reports;

namespace HazardMeta.Tests.Reports;

/// <summary>An untouched folder verifies wherever it is moved, and a touched one does not.</summary>
public sealed class VerifyFolderTests : IDisposable
{
    private static readonly Dictionary<string, string[]> Forms = new()
    {
        ["counts"] = ["oncology.csv"],
        ["history"] = ["historical.csv", "--anchor", "control"],
        ["exposure"] = ["exposure.csv"],
        ["ratios"] = ["ratios.csv"],
        ["bounds"] = [Fixture("cases/below-threshold.csv")],
        ["times on study"] = [Fixture("cases/median-time.csv")],
        ["deaths"] = [Fixture("cases/competing.csv")],
        ["patients beside counts"] = ["own/patients.csv", "published.csv"],
    };

    private readonly Scratch scratch = new();

    public VerifyFolderTests()
    {
        Directory.CreateDirectory(scratch["own"]);
        foreach (string name in (string[])["oncology", "historical", "published", "own/patients", "own/adsl", "own/adae"])
        {
            scratch.Write(name + ".csv", Examples.Text(Path.GetFileName(name)));
        }

        scratch.Write("exposure.csv", "trial,arm,y,patient-years\nA,drug,9,300\nA,placebo,3,280\nB,drug,0,90\nB,placebo,0,95\n");
        scratch.Write("ratios.csv", "trial,log-hr,se\nA,0.4,0.2\nB,0,0.4\nC,-0.1,0.2\n");
    }

    public static TheoryData<string, string> Runs =>
        [
            .. from command in (string[])["fit", "sensitivity", "screen", "network", "design"]
            from form in Forms.Keys
            where (command, form) != ("network", "history")
            select (command, form),
            ("map", "history"),
        ];

    [Theory]
    [MemberData(nameof(Runs))]
    public void Every_command_and_form_verifies_after_a_move(string command, string form)
    {
        Scratch.RequireTime();
        string[] more = command switch
        {
            "design" => ["--margin", "2", "--events", "100"],
            "sensitivity" => ["--vary", "model=common;random"],
            _ => [],
        };
        scratch.Hazmeta([command, .. Forms[form], .. more, "--out", "report"]).Succeeded();
        AssertVerifiesElsewhere(Forms[form][0].StartsWith("own", StringComparison.Ordinal) ? ["patients.csv"] : []);
    }

    [Fact]
    public void So_does_a_review_of_patients_and_counts()
    {
        scratch.Write(
            "plan.toml",
            "[[analysis]]\nname = 'Both'\ndata = ['own/patients.csv', 'published.csv']\n[[analysis]]\nname = 'Counts'\ndata = 'oncology.csv'\n[[analysis]]\nname = 'All'\ncommand = 'safety'\ndata = 'own'\n"
        );
        scratch.Hazmeta("review", "plan.toml", "--out", "report").Succeeded();
        AssertVerifiesElsewhere(["patients.csv", "adsl.csv", "adae.csv"]);
    }

    [Theory]
    [InlineData("report.html", "report.html has been changed")]
    [InlineData("settings.toml", "settings.toml has been changed")]
    [InlineData("-report.docx", "report.docx is missing")]
    [InlineData("-" + FileList.Name, "is missing")]
    public void An_edited_or_missing_file_does_not_verify(string file, string expected)
    {
        Scratch.RequireTime();
        scratch.Hazmeta("fit", "ratios.csv", "--out", "report").Succeeded();
        if (file[0] == '-')
        {
            File.Delete(scratch["report/" + file[1..]]);
        }
        else
        {
            File.AppendAllText(scratch["report/" + file], "\ncertainty = \"high\"\n");
        }

        Assert.Contains(expected, Assert.Single(Verification.Run(scratch["report"], null, Token).Differences), StringComparison.Ordinal);
    }

    [Fact]
    public void Nor_does_another_headline_under_a_new_checksum()
    {
        scratch.Hazmeta("fit", "--example", "oncology", "--out", "report").Succeeded();
        var result = JsonNode.Parse(File.ReadAllText(scratch["report/result.json"]))!;
        (result["hazardRatio"]!["median"], result["logHazardRatio"]!["mcse"]) = (5, 0.001);
        scratch.Write("report/result.json", result.ToJsonString());
        scratch.Write("report/" + FileList.Name, FileList.Text([(FileList.Checksum(scratch["report/result.json"]), "result.json")]));
        Assert.StartsWith(
            "hazardRatio/median is 5",
            Assert.Single(Verification.Run(scratch["report"], null, Token).Differences),
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void Nor_does_a_folder_that_was_left_between_two_runs()
    {
        scratch.Hazmeta("fit", "ratios.csv", "--out", "report").Succeeded();
        scratch.Write("report/" + FileList.Name, FileList.Text([.. FileList.In(scratch["report"]), (new string('0', 64), "report.html")]));
        Assert.StartsWith(
            "A run was stopped",
            Assert.Single(Verification.Run(scratch["report"], null, Token).Differences),
            StringComparison.Ordinal
        );
    }

    public void Dispose() => scratch.Dispose();

    private void AssertVerifiesElsewhere(string[] uncopied)
    {
        Directory.CreateDirectory(scratch["far/away"]);
        Directory.Move(scratch["report"], scratch["far/away/report"]);
        Directory.Move(scratch["own"], scratch["far/patients"]);
        Array.ForEach(Directory.GetFiles(scratch.Folder), File.Delete);
        var verdict = Verification.Run(
            scratch["far/away/report"],
            [new("data", [.. uncopied.Select(name => scratch["far/patients/" + name])])],
            Token
        );
        Assert.True(verdict.Agreement == Agreement.Equal, verdict.ToString());
    }
}
