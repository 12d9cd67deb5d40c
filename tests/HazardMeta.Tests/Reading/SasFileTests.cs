using System.Text;
using HazardMeta.IO.Tables;

namespace HazardMeta.Tests.Reading;

/// <summary>sas7bdat files that SAS itself wrote.</summary>
public sealed class SasFileTests
{
    // These are the test files of Parso: compressed, with deleted rows, of both byte orders and word sizes.
    [Theory]
    [InlineData("all_rand_normal")]
    [InlineData("all_rand_normal_with_deleted")]
    [InlineData("comp_deleted")]
    [InlineData("data_page_with_deleted")]
    [InlineData("extend_yes")]
    [InlineData("mix_and_missing")]
    public void A_file_has_the_values_that_SAS_exports(string name)
    {
        byte[] file = File.ReadAllBytes(SharedData($"sas7bdat/{name}.sas7bdat"));
        var expected = DelimitedText.Read(File.ReadAllText(SharedData($"sas7bdat/{name}.csv")), _ => 0).Rows;
        var read = Frames.Rows(file);
        Assert.Equal(expected.Count, read.Count);
        foreach (var (want, got) in expected.Zip(read).SelectMany(rows => rows.First.Cells.Zip(rows.Second.Cells)))
        {
            if (got.Number is { } number)
            {
                Assert.Equal(want.Ungrouped!.Value, number, 1e-6 * Math.Max(1, Math.Abs(number)));
            }
            else
            {
                Assert.Equal(want.Text, got.Text);
            }
        }

        Frames.AssertDamageIsOnlyRefused(file, file.Length < 30_000 ? 600 : 30);
    }

    [Fact]
    public void Text_is_in_the_encoding_that_the_file_states() =>
        Assert.Equal(["测试", "123"], Frames.Lines(File.ReadAllBytes(SharedData("sas7bdat/chinese_column_works.sas7bdat"))));

    [Theory]
    [InlineData("adam-sas")]
    [InlineData("adam-json")]
    public void The_CDISC_pilot_gives_the_same_arms_in_each_format(string folder)
    {
        Arm[] Arms(string name) => [.. TrialTable.Read(SharedData(name), new() { Outcomes = ["Pruritus"] }).Arms];
        Assert.Equal(
            Arms("adam").Select(arm => (arm.Patients, arm.Events, arm.Exposure)),
            Arms(folder).Select(arm => (arm.Patients, arm.Events, arm.Exposure))
        );
    }

    [Fact]
    public void Runs_unpack()
    {
        byte[] packed = [0x81, .. "ab"u8, 0xC0, (byte)'c', 0xE1, 0x40, 0, (byte)'d', 0xD0];
        Assert.Equal("abccc   " + new string('d', 18) + "@@", Encoding.ASCII.GetString(SasCompression.UnpackRuns(packed, new byte[28])));
    }

    [Fact]
    public void Binary_compression_refers_back()
    {
        // Three plain bytes; then four and seventeen from three back; then a short and a long run.
        byte[] packed = [0b0001_1110, 0, .. "abc"u8, 0x40, 0, 0x20, 0, 1, 0x01, (byte)'x', 0x11, 0, (byte)'y'];
        Assert.Equal(
            string.Concat(Enumerable.Repeat("abc", 8)) + "xxxx" + new string('y', 20),
            Encoding.ASCII.GetString(SasCompression.UnpackBinary(packed, new byte[48]))
        );
    }
}
