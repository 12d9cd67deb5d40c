using System.IO.Compression;
using System.Text;
using HazardMeta.IO.Results;
using HazardMeta.Reports;
using HazardMeta.Screening;

namespace HazardMeta.Tests.Registry;

/// <summary>The forms in which records come, and what is made of them.</summary>
public sealed class DownloadTests : IDisposable
{
    private const string Hostile = "=cmd|\"<img src=x>\", 試験";
    private static readonly ReadOptions Options = new() { Treatment = ["zentamab"] };
    private static readonly Study[] Studies =
    [
        new("NCT1", "Placebo", "Zentamab 1 mg", "Zentamab 2 mg")
        {
            Other = [("Nausea", [3, 30, 41]), (Hostile, [9, 8, 9])],
            Deaths = [1, 0, 2],
        },
        new("NCT2", "Zentamab", "Placebo")
        {
            Threshold = "0",
            TimeFrame = "@ about " + new string('x', 70_000),
            Other = [("nausea", [25, 2])],
        },
        new("NCT3"),
    ];

    private readonly Scratch scratch = new();

    [Fact]
    public void Every_form_gives_the_same_table()
    {
        string[] each = Array.ConvertAll(Studies, study => study.Json());
        string first = $"{{\"totalCount\":3,\"studies\":[{each[1]}],\"nextPageToken\":\"x\"}}",
            last = $"{{\"studies\":[{each[0]},{each[2]}]}}",
            expected = Imported(Table(Study.Array(Studies), Options));
        Directory.CreateDirectory(scratch["pages"]);
        scratch.Write("pages/1.json", first);
        Assert.Contains("download-incomplete", new RecordTable(TrialTable.Open(scratch["pages"], Options)).Warnings.Codes());
        scratch.Write("pages/2.JSON", last);
        ZipFile.CreateFromDirectory(scratch["pages"], scratch["ctg-studies.zip"]);
        File.WriteAllText(scratch["wide.json"], Study.Array(Studies), Encoding.Unicode);
        File.WriteAllText(scratch["marked.json"], first + "\r\n" + last, Encoding.UTF8);
        scratch.Write(
            "twice.json",
            Study.Array([
                Studies[0] with
                {
                    Updated = "2019-01-01",
                    Deaths = null,
                },
                .. Studies,
                Studies[0] with
                {
                    Updated = "2018-01-01",
                    Deaths = null,
                },
            ])
        );
        Assert.All(["pages", "ctg-studies.zip", "wide.json", "marked.json", "twice.json"], name =>
        {
            var table = TrialTable.Open(scratch[name], Options);
            Assert.Equal(expected, Imported(table));
            Assert.Empty(new RecordTable(table).Warnings);
        });
        Assert.Single(Table(each[0], Options).Records!.Used);
    }

    [Theory]
    [InlineData("trials.csv")]
    [InlineData("trials.xlsx")]
    public void The_imported_table_gives_the_same_screen_and_is_never_overwritten(string name)
    {
        var records = Table(Study.Array(Studies), Options);
        Assert.ThrowsAny<OperationCanceledException>(() => new RecordTable(records).Save(scratch[name], new(canceled: true)));
        Assert.Empty(Directory.GetFileSystemEntries(scratch.Folder));
        new RecordTable(records).Save(scratch[name], Token);
        string Screened(TrialTable table) =>
            ResultJson.Write(Screen.Run(table.Outcomes, null, null, Token)).Replace(table.Checksum, "", StringComparison.Ordinal);
        Assert.Equal(Screened(records), Screened(TrialTable.Open(scratch[name])));
        Assert.Contains("\"'=cmd|", Imported(records), StringComparison.Ordinal);
        Assert.Contains(
            "exists",
            Assert.Throws<InputException>(() => new RecordTable(records).Save(scratch[name], Token)).Message,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void The_tool_fits_records_and_their_table_alike()
    {
        string path = scratch.Write("ctg-studies.json", Study.Array(Studies));
        scratch.Write("trials.csv", scratch.Hazmeta("import", path, "--treatment", "zentamab").Succeeded().Output);
        string Effect(params string[] source) =>
            scratch
                .Hazmeta(["fit", .. source, "--outcome", "nausea (non-serious)", "--draws", "500", "--format", "json"])
                .Json.GetProperty("logHazardRatio")
                .GetRawText();
        Assert.Equal(Effect(path, "--treatment", "zentamab"), Effect("trials.csv"));
        var unnamed = scratch.Hazmeta("check", path);
        Assert.Equal(2, unnamed.ExitCode);
        Assert.Contains("--treatment WORD. The titles are 'Placebo'", unnamed.Errors, StringComparison.Ordinal);
    }

    [Fact]
    public async Task The_report_s_table_sorts_and_searches_and_its_text_stays_text()
    {
        var table = Table(Study.Array(Studies), Options);
        new Report(scratch.Folder, new(), table).Write(Screen.Run(table.Outcomes, null, null, Token), Token);
        await using var browser = await Browser.Start();
        var page = await browser.Open(
            scratch["report.html"],
            """
            const table = document.querySelector('.searchable'), names = () => [...table.tBodies[0].rows].filter(row => !row.hidden).map(row => row.cells[1].textContent);
            const ranked = names(), search = document.querySelector('input');
            [...table.querySelectorAll('button')].find(button => button.textContent === 'Treated, n/N').click();
            const sorted = names();
            search.value = 'IMG';
            search.dispatchEvent(new Event('input'));
            [ranked[0], sorted[0], sorted.at(-1), names(), document.querySelectorAll('img').length, document.querySelectorAll('svg').length].join(';')
            """
        );
        Assert.Equal($"Nausea (non-serious);Nausea (non-serious);Death from any cause;{Hostile} (non-serious);0;2", page.Value);
        Assert.Empty(page.Errors);
        Assert.Empty(page.Requests);
    }

    [Theory]
    [InlineData("{\"name\": \"a package\"}", "nor a download of registry records")]
    [InlineData("[{\"a\": 1}]", "nor a download of registry records")]
    [InlineData("{\"studies\": 3}", "not ClinicalTrials.gov records")]
    [InlineData("{\"FullStudiesResponse\": {}}", "retired API")]
    [InlineData("{\"studies\": [],\n\n oops}", "not valid JSON, on line 3")]
    [InlineData("{\"studies\": []}", "There are no records")]
    [InlineData("NCT Number,Study Title,Study URL\nNCT1,A,B", "Download the same search as JSON")]
    public void Other_files_get_their_cause(string text, string cause) => Refused(() => Table(text, Options).ToTrialSet(), cause);

    [Fact]
    public void A_file_cut_anywhere_says_so_and_damaged_bytes_never_crash()
    {
        byte[] whole = Encoding.UTF8.GetBytes($"{{\"studies\":{Study.Array(Studies[0])}}}");
        Assert.All(Enumerable.Range(2, whole.Length - 2), length => Refused(() => Table(whole[..length], Options), "cut short"));
        var random = new RandomStream(13);
        for (int round = 0; round < 400; round++)
        {
            byte[] damaged = [.. whole];
            damaged[random.Bits() % (ulong)whole.Length] = round % 2 == 0 ? (byte)random.Bits() : "0123456789-"u8[round % 11];
            Assert.True(
                Xunit.Record.Exception(() => TextSummary.Write(Table(damaged, Options)) + Table(damaged, Options).Outcomes.ToList().Count)
                    is null
                        or InputException
            );
        }
    }

    public void Dispose() => scratch.Dispose();

    private static string Imported(TrialTable table)
    {
        using var stream = new MemoryStream();
        new RecordTable(table).Write(stream);
        return Encoding.UTF8.GetString(stream.ToArray());
    }
}
