using DocumentFormat.OpenXml;
using DocumentFormat.OpenXml.Packaging;
using DocumentFormat.OpenXml.Validation;
using HazardMeta.IO.Tables;

namespace HazardMeta.Tests.Reports;

/// <summary>What the programs of our users make of a report.</summary>
public class OtherProgramTests(HostileReport report) : IClassFixture<HostileReport>
{
    private readonly Scratch scratch = report.Scratch;

    [Fact]
    public void The_Word_document_is_valid_for_Word_and_has_its_headings_captions_and_figures()
    {
        using var document = WordprocessingDocument.Open(scratch["report.docx"], false);
        Assert.Empty(
            new OpenXmlValidator(FileFormatVersions.Office2016)
                .Validate(document, Token)
                .Select(error => $"{error.Path?.XPath}: {error.Description}")
        );
        var body = document.MainDocumentPart!.Document!.Body!;
        string[] Styled(string style) =>
            [
                .. body.Elements<DocumentFormat.OpenXml.Wordprocessing.Paragraph>()
                    .Where(each => each.ParagraphProperties?.ParagraphStyleId?.Val == style)
                    .Select(each => each.InnerText),
            ];
        string page = File.ReadAllText(scratch["report.html"]);
        Assert.Equal(["Summary", "Summary of findings", "Methods", "Results", "Limitations", "References", "Appendix"], Styled("Heading1"));
        Assert.All(Styled("Heading1"), heading => Assert.Contains($"<h2>{heading}</h2>", page, StringComparison.Ordinal));
        int figures = page.Split("<figcaption>").Length - 1;
        Assert.Equal((figures, figures), (Styled("Caption").Count(caption => caption.StartsWith("Figure ", StringComparison.Ordinal)), document.MainDocumentPart.ImageParts.Count()));
        var findings = body.Descendants<DocumentFormat.OpenXml.Wordprocessing.TableRow>()
            .Take(2)
            .Select(row => row.Elements<DocumentFormat.OpenXml.Wordprocessing.TableCell>().Select(cell => cell.InnerText.Replace('\u00A0', ' ')).ToArray())
            .ToArray();
        Assert.Equal(("Hazard ratio", report.Result.HazardRatio.ToString()), (findings[0][3], findings[1][3]));
    }

    [Fact]
    public void LibreOffice_shows_the_names_in_the_document_and_in_a_CSV_file_as_text()
    {
        Scratch.Require("soffice");
        string Convert(string file, string filter, string result, params string[] options)
        {
            scratch
                .Run(
                    "soffice",
                    [
                        $"-env:UserInstallation={new Uri(scratch["profile"]).AbsoluteUri}",
                        "--headless",
                        .. options,
                        "--convert-to",
                        filter,
                        "--outdir",
                        "converted",
                        file,
                    ]
                )
                .Succeeded();
            return File.ReadAllText(scratch["converted/" + result]);
        }

        string text = Convert("report.docx", "txt:Text (encoded):UTF8", "report.txt");
        Assert.All([.. HostileReport.Names, "Figure 8. ", "Table 1. Hazard ratios"], name =>
            Assert.Contains(name, text, StringComparison.Ordinal)
        );
        string sheet = Convert("trial-estimates.csv", "fods", "trial-estimates.fods", "--infilter=CSV:44,34,76");
        Assert.Contains("試験", sheet, StringComparison.Ordinal);
        Assert.DoesNotContain("table:formula", sheet, StringComparison.Ordinal);
    }

    [Fact]
    public void Pandas_reads_the_workbook_through_openpyxl_and_the_CSV_files_and_R_does_too()
    {
        string[] lines = scratch
            .Python(
                """
                import pandas
                sheet = pandas.read_excel("tables.xlsx", sheet_name=None)["trial-estimates"]
                print(*sheet["trial"], repr(float(sheet["hazard_ratio"][0])), pandas.read_csv("trial-estimates.csv")["trial"][4], sep="\n")
                """,
                "pandas",
                "openpyxl"
            )
            .TrimEnd()
            .Split('\n');
        Assert.Equal([.. HostileReport.Names, HostileReport.Names[4]], [.. lines[..6], lines[7]]);
        Assert.Equal(report.Result.Trials[0].HazardRatio.Median, Number(lines[6]), 1e-12);
        Assert.Equal([0xEF, 0xBB, 0xBF], File.ReadAllBytes(scratch["trial-estimates.csv"])[..3]);
        Assert.Equal(["quantity"], scratch.R("cat(names(read.csv('estimates.csv', fileEncoding = 'UTF-8-BOM'))[1])"));
    }

    [Fact]
    public void CmdStanPy_reads_the_draws_and_finds_our_medians()
    {
        string? python = Environment.GetEnvironmentVariable("CMDSTANPY_PYTHON");
        Scratch.Require(python is not null, "CMDSTANPY_PYTHON does not name a Python that has CmdStanPy.");
        const string Code = """
            import cmdstanpy, numpy
            fit = cmdstanpy.from_csv("draws")
            print(fit.chains, sum(fit.divergences), numpy.median(fit.stan_variable("effect")), numpy.median(fit.stan_variable("trial_effect")[:, 1]))
            """;
        var fit = report.Result;
        Assert.Equal(
            [4, 0, fit.LogHazardRatio.Median, fit.Trials[1].LogHazardRatio.Median],
            scratch.Run(python!, ["-W", "error", "-c", Code]).Succeeded().Output.Split(' ').Select(Number),
            (ours, theirs) => Math.Abs(ours - theirs) < 1e-12
        );
    }

    [Fact]
    public void The_draws_give_their_metric_where_CmdStan_does()
    {
        string[] lines = [.. File.ReadLines(scratch["draws/chain-1.csv"]).SkipWhile(line => line != "# Adaptation terminated").Take(5)];
        Assert.Equal("# Diagonal elements of inverse mass matrix:", lines[2]);
        Assert.All(lines[3][2..].Split(", "), variance => Assert.InRange(Number(variance), 0.05, 20));
        Assert.False(lines[4].StartsWith('#'));
    }

    [Fact]
    public void A_checksum_is_the_framework_s_SHA_256_at_every_length()
    {
        var random = new RandomStream(1);
        Assert.All(Enumerable.Range(0, 200).Select(length => Array.ConvertAll(new byte[length], _ => (byte)random.Bits())), bytes =>
            Assert.Equal(System.Convert.ToHexStringLower(System.Security.Cryptography.SHA256.HashData(bytes)), Sha256.Of(bytes))
        );
    }

    // release/check runs such a command in cmd.exe.
    [Theory]
    [InlineData("effect=cauchy(0,1)", "\"effect=cauchy(0,1)\"")]
    [InlineData("a & b 100%", "\"a & b 100%\"")]
    [InlineData("a%PATH%", "\"a\"^%\"PATH\"^%")]
    [InlineData("say \"no\" in C:\\", "\"say \"\"no\"\" in C:\\\\\"")]
    public void An_argument_is_quoted_for_Windows(string argument, string typed) => Assert.Equal(typed, Shell.ForWindows([argument]));

    [Fact]
    public void The_notices_name_every_package_that_the_tool_bundles()
    {
        string notices = File.ReadAllText(InRoot("THIRD-PARTY-NOTICES.txt"));
        string[] packages =
        [
            .. System
                .Text.Json.JsonDocument.Parse(File.ReadAllText(Path.ChangeExtension(Scratch.Tool, ".deps.json")))
                .RootElement.GetProperty("libraries")
                .EnumerateObject()
                .Where(library => library.Value.GetProperty("type").GetString() == "package")
                .Select(library => library.Name.Split('/')[0]),
        ];
        Assert.Contains("Tomlyn", packages);
        Assert.All(packages, name =>
            Assert.Matches(
                $@"(?m)(^|, ){(name.StartsWith("System.", StringComparison.Ordinal) ? name : name.Split('.')[0])}\b.*Copyright",
                notices
            )
        );
    }
}
