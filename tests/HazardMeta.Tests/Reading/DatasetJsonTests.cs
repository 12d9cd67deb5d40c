using System.IO.Compression;
using System.Text;

namespace HazardMeta.Tests.Reading;

/// <summary>Dataset-JSON in its three forms, and Parquet.</summary>
public sealed class DatasetJsonTests
{
    private const string Members = """
        "datasetJSONVersion": "1.1.0", "records": 2, "name": "ADSL", "sourceSystem": { "name": "SAS" },
        "columns": [{ "name": "USUBJID" }, { "name": "DOSE", "dataType": "decimal" }, { "name": "TRTSDT", "displayFormat": "DATE9." }, { "name": "FLAG" }]
        """;
    private const string First = """["M\u00fcller, \"A\"", "1.125", "2020-02-29", true]""";
    private const string Second = """["B", null, 21974, false]""";

    public static TheoryData<string> Forms => ["plain", "rows first", "lines", "zlib", "gzip"];

    [Theory]
    [MemberData(nameof(Forms))]
    public void Every_form_has_the_same_cells(string form)
    {
        byte[] file = Write(form);
        Assert.Equal(["USUBJID|DOSE|TRTSDT|FLAG", "Müller, \"A\"|1.125|2020-02-29|TRUE", "B||2020-02-29|FALSE"], Frames.Lines(file));
        Assert.Equal(1.125, Frames.Rows(file)[1][1].Number);
        Frames.AssertDamageIsOnlyRefused(file, 1000);
    }

    [Theory]
    [InlineData($"{{{Members}}}\n{First}\n", "cut short")]
    [InlineData($"{{{Members}}}\n{First}\n{First}\n{First}\n", "damaged")]
    [InlineData($"{{{Members}}}\n{First}\n[1]\n", "damaged")]
    [InlineData("""{"datasetJSONVersion": "1.0.0", "clinicalData": {}}""", "Dataset-JSON 1.0")]
    [InlineData("""[{"USUBJID": "SECRET"}]""", "neither Dataset-JSON")]
    public void Other_JSON_is_refused_by_its_cause(string text, string cause) => Refused(() => Table(text).ToTrialSet(), cause);

    [Fact]
    public void Parquet_has_the_cells_that_pyarrow_reads()
    {
        byte[] file = File.ReadAllBytes(Fixture("field/parquet.parquet"));
        Assert.Equal(
            ["STUDYID|USUBJID|TRTA|PARAM|AVAL|CNSR", "VEL-201|VEL-201-001|Placebo|Time to first syncope|4|0"],
            Frames.Lines(file)[..2]
        );
        Frames.AssertDamageIsOnlyRefused(file);
    }

    private static byte[] Write(string form)
    {
        byte[] text = Encoding.UTF8.GetBytes(
            form switch
            {
                "plain" => $"\uFEFF{{{Members}, \"rows\": [{First},\r\n{Second}]}}",
                "rows first" => $"{{\"rows\": [{First}, {Second}], {Members}}}",
                _ => $"{{{Members}}}\n{First}\n{Second}\n",
            }
        );
        if (form is not ("zlib" or "gzip"))
        {
            return text;
        }

        using var packed = new MemoryStream();
        using (
            Stream packing =
                form == "zlib" ? new ZLibStream(packed, CompressionLevel.SmallestSize) : new GZipStream(packed, CompressionLevel.Optimal)
        )
        {
            packing.Write(text);
        }

        return packed.ToArray();
    }
}
