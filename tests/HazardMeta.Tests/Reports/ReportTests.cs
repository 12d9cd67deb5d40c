using System.IO.Compression;
using System.Xml.Linq;
using HazardMeta.Checks;
using HazardMeta.Reports;
using HazardMeta.Reports.Answers;
using HazardMeta.Reports.Documents;
using HazardMeta.Reports.Figures;
using MiniExcelLibs;

namespace HazardMeta.Tests.Reports;

/// <summary>One report, of trials whose names would be markup or formulas if they were not kept as text.</summary>
public sealed class HostileReport : IDisposable
{
    public static readonly string[] Names =
    [
        "<script>alert(1)</script>",
        "A & B",
        "=1+1",
        "@SUM(A1)",
        "試験 \"六\"",
        "a_{b}^{c} <img src=x>",
    ];

    public HostileReport()
    {
        var data = new TrialSet(
            Historical.Trials.Select((trial, i) => trial with { Name = Names[i] }),
            Historical.TimeUnit,
            Historical.HistoricalArms
        );
        var settings = new RunSettings { Analysis = Paper with { Covariates = ["weeks"] }, SaveDraws = true };
        Result = MetaAnalysis.Fit(data, settings.Analysis);
        new Report(Scratch.Folder, settings).Write(Result, LeaveOneOut.Run(Result));
    }

    public FitResult Result { get; }

    internal Scratch Scratch { get; } = new();

    public void Dispose() => Scratch.Dispose();
}

public class ReportTests(HostileReport report) : IClassFixture<HostileReport>
{
    private readonly Scratch scratch = report.Scratch;

    [Fact]
    public async Task The_page_shows_its_numbers_in_Chromium_with_no_error_and_no_request()
    {
        await using var browser = await Browser.Start();
        var page = await browser.Open(
            scratch["report.html"],
            "JSON.stringify([document.body.innerText, document.querySelectorAll('script, img').length + '', document.querySelectorAll('svg').length + ''])"
        );
        string[] found = System.Text.Json.JsonSerializer.Deserialize<string[]>(page.Value)!;
        var ratio = report.Result.HazardRatio;
        string[] expected =
        [
            Invariant($"estimated at {ratio.Median:F2} (95% credible interval {ratio.Lower:F2} to {ratio.Upper:F2})"),
            "Holzhauer (2017)",
            "non-stratified borrowing",
            "linearly on weeks",
            .. HostileReport.Names,
        ];
        Assert.All(expected, text => Assert.Contains(text, found[0], StringComparison.Ordinal));
        Assert.Equal(["0", "8"], found[1..]);
        Assert.Empty(page.Errors);
        Assert.Empty(page.Requests);

        // The same watch does see a page that misbehaves.
        var bad = await browser.Open(scratch.Write("bad.html", "<img src='missing.png'><script>console.error('x')</script>"), "''");
        Assert.NotEmpty(bad.Errors);
        Assert.NotEmpty(bad.Requests);
    }

    [Fact]
    public void Names_stay_text_in_SVG_CSV_and_xlsx()
    {
        var texts = XDocument
            .Load(scratch["forest.svg"])
            .Descendants()
            .Where(element => element.Name.LocalName == "text")
            .Select(element => element.Value)
            .ToList();
        Assert.All([.. HostileReport.Names, report.Result.HazardRatio.ToString()], text => Assert.Contains(text, texts));
        Assert.Equal(
            ["\"'=1+1\"", "\"'@SUM(A1)\"", "\"試験 \"\"六\"\"\""],
            File.ReadLines(scratch["trial-estimates.csv"]).Skip(3).Take(3).Select(line => line.Split(',')[0])
        );

        var rows = MiniExcel
            .Query(scratch["tables.xlsx"], useHeaderRow: true, sheetName: "trial-estimates")
            .Cast<IDictionary<string, object>>()
            .ToList();
        Assert.Equal(HostileReport.Names, rows.Select(row => row["trial"]));
        Assert.Equal(report.Result.Trials[0].HazardRatio.Median, (double)rows[0]["hazard_ratio"], 1e-12);
        using var workbook = ZipFile.OpenRead(scratch["tables.xlsx"]);
        Assert.DoesNotContain(
            workbook
                .Entries.Where(entry => entry.FullName.EndsWith(".xml", StringComparison.Ordinal))
                .SelectMany(entry => XDocument.Load(entry.Open()).Descendants()),
            element => element.Name.LocalName == "f"
        );
    }

    [Fact]
    public void Every_figure_comes_as_PNG_and_as_vector_PDF()
    {
        Scratch.Require(SkiaWriter.ForThisMachine().Obstacle is null, "This machine has no font.");
        Assert.All(["forest", "bubble", "prior-posterior", "map-prior", "predictive-checks", "leave-one-out", "trace", "rank"], name =>
        {
            using var image = SkiaSharp.SKBitmap.Decode(scratch[name + ".png"]);
            Assert.InRange(image.Pixels.Count(pixel => pixel.Red < 128) / (double)image.Pixels.Length, 0.002, 0.2);
            string pdf = File.ReadAllText(scratch[name + ".pdf"]);
            Assert.Contains("/Font", pdf, StringComparison.Ordinal);
            Assert.DoesNotContain("/Subtype /Image", pdf, StringComparison.Ordinal);
        });
    }

    [Fact]
    public void Without_a_font_the_SVG_is_the_same_and_the_rest_is_said_to_be_missing()
    {
        using var bare = new Scratch();
        var notes = new ReportFolder(bare.Folder, new()) { Painter = () => new SkiaWriter([]) }.Write(
            new(
                "",
                "",
                [new Picture(ForestFigures.Forest(report.Result))],
                [
                    new(
                        "one",
                        ["a"],
                        [
                            [1],
                        ]
                    ),
                ],
                []
            ),
            Token
        );
        Assert.Contains("no font", Assert.Single(notes), StringComparison.Ordinal);
        Assert.Equal(File.ReadAllText(scratch["forest.svg"]), File.ReadAllText(bare["forest.svg"]));
        Assert.False(File.Exists(bare["forest.png"]));
    }

    [Fact]
    public void Rstan_reads_the_draws_and_R_posterior_finds_our_diagnostics()
    {
        double[] theirs = Array.ConvertAll(
            scratch.R(
                """
                options(warn = 2)
                draws <- as.array(rstan::read_stan_csv(Sys.glob("draws/*.csv")))
                for (name in c("effect", "heterogeneity", "event_sd", "coefficient[1]", "trial_effect[2]"))
                  cat(sprintf("%.15g", sapply(list(posterior::ess_bulk, posterior::ess_tail, posterior::rhat, posterior::mcse_mean), function(f) f(draws[, , name]))), "\n")
                """,
                "rstan",
                "posterior"
            ),
            Number
        );
        var fit = report.Result;
        var ours = new[]
        {
            fit.LogHazardRatio,
            fit.Heterogeneity!,
            fit.Parameters["event.sd"],
            fit.Coefficients["weeks"],
            fit.Trials[1].LogHazardRatio,
        }.SelectMany(s => new[] { s.EssBulk, s.EssTail, s.RHat, s.Mcse });
        Assert.Equal(theirs, ours, (a, b) => Math.Abs(a / b - 1) < 1e-6);
    }
}
