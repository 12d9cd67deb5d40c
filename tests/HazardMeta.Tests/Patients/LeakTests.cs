using System.IO.Compression;
using System.Text;
using HazardMeta.IO.Results;
using HazardMeta.Page.Data;
using HazardMeta.Reports;

namespace HazardMeta.Tests.Patients;

/// <summary>No patient's identifier or row gets out, also where the file was not understood.</summary>
public sealed class LeakTests : IDisposable
{
    private const string Counts = "trial,arm,n,y\nA,drug,200,7\nA,placebo,100,3\nB,drug,60,1\nB,placebo,50,2\n";

    private readonly Scratch scratch = new();

    [Theory]
    [InlineData("", "T,{arm},SECRET-{i},{days},{event}", "")]
    [InlineData("", "T,SECRET-{i},{arm},Y,2020-01-01,Rash", "")]
    [InlineData("", "T,{arm},SECRET-{i},{days},{event}", "--column time=days")]
    [InlineData("trial,arm,patient,days,event", "T,{arm},SECRET-{i},{days},{event}", "--header-line 2")]
    [InlineData("trial,arm,code,n,y", "T,{arm},SECRET-{i},1,{event}", "")]
    [InlineData("trial,arm,code,n,y", "T,{arm},SECRET-{i},{days},{event}", "")]
    [InlineData("id,arm,n,y", "SECRET-{i},{arm},1,{event}", "")]
    [InlineData("trial,arm,pt,days,event", "T,{arm},SECRET-{few},{days},{event}", "")]
    public void A_file_that_is_not_understood_shows_no_patient(string header, string row, string options)
    {
        var text = new StringBuilder(header == "" ? "" : header + "\n");
        for (int i = 0; i < 40; i++)
        {
            (string, object)[] cells =
            [
                ("arm", i % 2 == 0 ? "drug" : "placebo"),
                ("i", 100 + i),
                ("few", i % 6),
                ("days", 10 + i),
                ("event", i % 5 / 4),
            ];
            text.AppendLine(cells.Aggregate(row, (line, cell) => line.Replace($"{{{cell.Item1}}}", Invariant($"{cell.Item2}"))));
        }

        var table = Reader.Open(text.ToString(), options);
        Assert.NotEmpty(table.AllProblems());
        Assert.DoesNotContain(
            "SECRET",
            string.Concat(table.AllProblems()) + TextSummary.Write(table) + ResultJson.Write(table),
            StringComparison.Ordinal
        );
    }

    [Theory]
    [InlineData("both.xlsx")]
    [InlineData("both.rda")]
    [InlineData("below.csv")]
    public void A_folder_holds_only_the_table_that_was_read_and_still_verifies(string name)
    {
        Write(name);
        string told = scratch.Hazmeta("fit", name, "--draws", "500", "--out", "report").Succeeded().Output;
        string stored = File.ReadAllText(scratch["report/result.json"]);
        File.Delete(scratch[name]);
        var files = Directory.GetFiles(scratch["report"], "*", SearchOption.AllDirectories).Select(File.ReadAllBytes);
        Assert.DoesNotContain("SECRET", told + string.Concat(files.Select(Unpacked)), StringComparison.Ordinal);
        Assert.Equal(Agreement.Equal, Verification.Run(scratch["report"], null, Token).Agreement);
        Assert.Equal(stored, scratch.Hazmeta("fit", "--settings", "report/settings.toml", "--format", "json").Succeeded().Output);

        // A copy that has been changed no longer passes for its source.
        File.WriteAllText(Directory.GetFiles(scratch["report/data"]).Order(StringComparer.Ordinal).First(), Counts);
        Assert.Equal(Agreement.Differs, Verification.Run(scratch["report"], null, Token).Agreement);
    }

    [Fact]
    public void A_review_does_not_copy_a_file_that_it_could_not_read()
    {
        scratch.Write("who.csv", "code,got,seen,ill\nSECRET-1,drug,20,1\nSECRET-2,placebo,30,0\n");
        var copies = new IO.Settings.InputCopies(scratch["report"]);
        copies.Add(new() { Data = [scratch["who.csv"]] }, TrialTable.Open(scratch["who.csv"]));
        Assert.Equal((0, "who.csv"), (copies.Files.Count, copies.Left.Keys.Single()));
    }

    [Fact]
    public void A_download_of_the_page_holds_only_the_table_too()
    {
        Write("both.xlsx");
        var copies = new Document(File.ReadAllBytes(scratch["both.xlsx"]), "both.xlsx", [], new()).Copies.Values.Single();
        Assert.Equal("A 100/3 200/7; B 50/2 60/1", Brief(Table(copies[0].Bytes).ToTrialSet()));
        Assert.DoesNotContain("SECRET", string.Concat(copies.Select(file => Unpacked(file.Bytes))), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(4, true)]
    [InlineData(5, false)]
    public void Strata_that_leave_a_tiny_arm_are_not_shared(int fewest, bool isRefused)
    {
        var rows = Enumerable
            .Range(0, 60)
            .Select(i => Invariant($"T,{(i % 2 == 0 ? "drug" : "placebo")},{i},{10 + i},{i % 5 / 4},{(i < 2 * fewest ? "X" : "Y")}\n"));
        var table = Reader.Open("trial,arm,patient,days,event,race\n" + string.Concat(rows), "--strata race");
        Assert.Equal(isRefused, Record.Exception(() => new RecordTable(table)) is InputException);
    }

    public void Dispose() => scratch.Dispose();

    private static string Unpacked(byte[] file)
    {
        if (file is not [0x50, 0x4B, ..])
        {
            return Encoding.Latin1.GetString(file);
        }

        using var zip = new ZipArchive(new MemoryStream(file));
        return string.Concat(zip.Entries.Select(entry => new StreamReader(entry.Open()).ReadToEnd()));
    }

    // The listing has headers that say nothing of patients.
    private void Write(string name)
    {
        scratch.Write("counts.csv", Counts);
        scratch.Write("below.csv", Counts + "\nWho had it:\nSECRET-1,61 years\nSECRET-2,70 years\n");
        if (name == "both.rda")
        {
            scratch.R("counts <- read.csv('counts.csv'); who <- data.frame(code = 'SECRET-1', age = 61); save(counts, who, file = 'both.rda', compress = FALSE)");
        }
        else if (name == "both.xlsx")
        {
            scratch.Python(
                """
                import pandas
                with pandas.ExcelWriter('both.xlsx') as book:
                    pandas.read_csv('counts.csv').to_excel(book, sheet_name='Counts', index=False)
                    pandas.DataFrame({'code': ['SECRET-1'], 'age': [61]}).to_excel(book, sheet_name='Who', index=False)
                """,
                "pandas",
                "openpyxl"
            );
        }
    }
}
