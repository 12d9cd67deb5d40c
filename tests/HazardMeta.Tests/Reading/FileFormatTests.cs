using System.Text;
using static HazardMeta.Tests.Support.Reader;

namespace HazardMeta.Tests.Reading;

/// <summary>The files that tables come in: workbooks, XML and encodings, and the cause that is given for one that cannot be read.</summary>
public class FileFormatTests
{
    [Fact]
    public void What_a_workbook_does_not_show_is_said()
    {
        Refused(() => Read("formulas-without-values.xlsx"), "Line 2", "'=200-150', which is a formula");
        Refused(() => Read("formulas-stored-as-zero.xlsx"), "is a formula");
        Refused(() => Read("merged-n.xlsx"), "Line 3", "n is '390', which is merged", "z is '121', which is merged");
        var all = Reader.Read("hidden-rows.xlsx", "--hidden-rows read");
        Refused(() => Read("hidden-rows.xlsx"), "Lines 6 and 7", "--hidden-rows skip", "--hidden-rows read");
        Assert.Equal(["A", "B"], Reader.Read("hidden-rows.xlsx", "--hidden-rows skip").Trials.Select(trial => trial.Name));
        Assert.Equal(Brief(all), Brief(Read("strict.xlsx")));
        Assert.Equal(Brief(all), Brief(Read("formatted-last-row.xlsx")));

        static TrialSet With(string cell) =>
            Table(
                    Workbooks.Edit("files/strict.xlsx", (_, xml) =>
                        xml.Replace("<c r=\"E2\" t=\"n\"><v>50</v></c>", cell, StringComparison.Ordinal)
                    )
                )
                .ToTrialSet();
        Refused(() => With("<c r=\"E2\" t=\"e\"><f>X9</f><v>#REF!</v></c>"), "z is '#REF!', which is an Excel error");
        Assert.Null(With("<c r=\"E2\" t=\"e\"><v>#N/A</v></c>").Trials[0].Treatment.Leavers);
        Assert.Equal(49, With("<c r=\"E2\"><f>7*7</f><v>49</v></c>").Trials[0].Treatment.Leavers);
    }

    [Fact]
    public void An_xlsb_workbook_is_named_as_such() =>
        Refused(
            () =>
                Table(
                    Workbooks.Edit("extraction.xlsx", (name, xml) =>
                        name == "_rels/.rels" ? xml.Replace("workbook.xml", "workbook.bin", StringComparison.Ordinal) : xml
                    )
                ),
            "an xlsb workbook",
            "Save it as xlsx"
        );

    [Fact]
    public void XML_gets_no_entities_and_deep_nesting_costs_no_more_than_its_size()
    {
        string review = File.ReadAllText(Fixture("files/rm5.rm5"));
        Refused(
            () =>
                Table(
                    review.Replace(
                        "<COCHRANE_REVIEW",
                        "<!DOCTYPE r [<!ENTITY e SYSTEM \"secret.txt\">]><COCHRANE_REVIEW",
                        StringComparison.Ordinal
                    )
                ),
            "DOCTYPE"
        );
        Refused(
            () =>
                Table(
                    Workbooks.Edit("files/strict.xlsx", (name, xml) =>
                        name.Contains("sheet1", StringComparison.Ordinal)
                            ? "<!DOCTYPE r [<!ENTITY e \"x\">]>" + xml[xml.IndexOf("<worksheet", StringComparison.Ordinal)..]
                            : xml
                    )
                ),
            "damaged"
        );
        string nest = string.Concat(Enumerable.Repeat("<P>", 300_000)) + string.Concat(Enumerable.Repeat("</P>", 300_000));
        Assert.Equal(
            PublishedTableTests.Three,
            Brief(Table(review.Replace("Serious infection", nest + "Infection", StringComparison.Ordinal)).ToTrialSet())
        );
    }

    [Fact]
    public void An_accent_that_first_comes_late_in_a_long_file_is_read()
    {
        var rows = Enumerable
            .Range(0, 60_000)
            .Select(i =>
                Invariant(
                    $"{(i < 59_900 ? "Oak" : "Müller")},{(i % 2 == 0 ? "drug" : "placebo")},patient-number-{i},{i % 90 + 1},{i % 3 / 2}\n"
                )
            );
        byte[] file = Encoding.Latin1.GetBytes("trial,arm,patient,days,event\n" + string.Concat(rows));
        Assert.True(Array.IndexOf(file, (byte)'ü') > 2_000_000);
        Assert.Equal(["Oak", "Müller"], Table(file).ToTrialSet().Trials.Select(trial => trial.Name));
    }

    [Fact]
    public void An_accent_is_one_with_its_letter()
    {
        var table = Table("trial,arm,n,y\nMu\u0308ller,Drug,100,5\nMüller,Témoin,90,2\n", new() { Control = ["Te\u0301moin"] });
        Assert.Equal("Müller 90/2 100/5", Brief(table.ToTrialSet()));
        Assert.Equal("Việt й が", Accents.Joined("Vie\u0323\u0302t и\u0306 か\u3099"));
    }

    [Fact]
    public void Another_code_page_is_read_when_it_is_named()
    {
        Assert.Equal("王 2011", Read("gbk.csv", "--encoding gbk").Trials[0].Name);
        Refused(() => Read("gbk.csv", "--encoding utf-8"), "Line 2", "Check --encoding");
        Refused(() => Read("gbk.csv", "--encoding klingon"), "not a known encoding");
    }

    [Theory]
    [InlineData("n\u0002\u0001", "Stata", "export delimited")]
    [InlineData("$FL2@(#) SPSS DATA FILE", "SPSS", "SAVE TRANSLATE")]
    [InlineData("**COMPRESSED** **COMPRESSED**", "SAS", "proc export")]
    [InlineData("A,7,200,3,100\nB,1,60,0,50", "Line 1", "no header row")]
    [InlineData("study,n1i,m1i,sd1i,n2i,m2i,sd2i\nA,20,5.1,1.2,20,4.9,1.3", "continuous outcome")]
    [InlineData("study,n.e,mean.e,sd.e,n.c,mean.c,sd.c\nA,20,5.1,1.2,20,4.9,1.3", "continuous outcome")]
    [InlineData("study,arm,n,y\nA,drug,200,7 (12)\nA,placebo,100,3 (5)", "not its percentage")]
    [InlineData("study,arm,n,y\nA,drug,200,7/190\nA,placebo,100,3/100", "another total than n = 200")]
    [InlineData(
        "Comparison Number,Outcome Number,Name,Data Type,Events 1,Total 1,Events 2,Total 2\n1,1,Weight,CON,0,9,0,9\n1,1,A,,0,9,0,9",
        "'Weight' is continuous"
    )]
    public void What_cannot_be_read_gets_its_real_cause(string text, params string[] parts) =>
        Refused(() => Table(Encoding.UTF8.GetBytes(text)).ToTrialSet(), parts);

    [Theory]
    [InlineData("save(d, file = \"d.RData\", ascii = TRUE)", "d.RData")]
    [InlineData("saveRDS(d, \"d.rds\", ascii = TRUE)", "d.rds")]
    public void The_line_that_exports_R_data_does(string save, string name)
    {
        using var scratch = new Scratch();
        scratch.R($"d <- data.frame(study = c('A', 'B'), ai = c(7, 1), n1i = c(200, 60), ci = c(3, 0), n2i = c(100, 50))\n{save}");
        scratch.R(Assert.Throws<InputException>(() => TrialTable.Read(scratch[name])).Message.Split("with: ")[1]);
        Assert.Equal(PublishedTableTests.Two, Brief(TrialTable.Read(scratch["trials.csv"])));
    }

    [Fact]
    public void A_repeated_key_of_a_settings_file_is_refused() =>
        Refused(() => SettingsFile.Read(Fixture("files/repeated-key.toml")), "line 3", "exclude");

    [Fact]
    public void A_row_of_dashes_hard_spaces_and_a_review_in_UTF_16_change_nothing()
    {
        Assert.Equal("A 100/3 200/7", Brief(Read("study,Ee,Ne,Ec,Nc\n,-,-,-,-\nA,7,200,3,100")));
        Assert.Equal("A 100/3 200/7", Brief(Read("study ai n1i ci n2i\nA 7 200 3 100".Replace(' ', '\u00A0'))));
        string review = File.ReadAllText(Fixture("files/rm5.rm5"));
        byte[] wide =
        [
            0xFF,
            0xFE,
            .. System.Text.Encoding.Unicode.GetBytes(review[review.IndexOf("<COCHRANE", StringComparison.Ordinal)..]),
        ];
        Assert.Equal(Brief(Read("rm5.rm5")), Brief(Table(wide).ToTrialSet()));
        Refused(() => Read("study,arm,n,y\nA,,200,7\nA,,100,3"), "the arm has no name");
    }
}
