using System.Text;
using HazardMeta.Page.Data;
using HazardMeta.Page.Exchange;

namespace HazardMeta.Tests.Page;

/// <summary>Corrections, and the cells on which problems are marked.</summary>
public class DocumentTests
{
    public static TheoryData<string> Tables =>
        [
            .. Directory
                .GetFiles(Fixture("files"))
                .Select(path => "files/" + Path.GetFileName(path))
                .Where(name =>
                    Path.GetExtension(name) is not (".toml" or ".rda") && !name.Contains("hidden-sheet", StringComparison.Ordinal)
                )
                .Order(),
            "extraction.xlsx",
            "extraction.xls",
        ];

    [Theory]
    [MemberData(nameof(Tables))]
    public void A_correction_changes_nothing_else_and_hides_no_problem(string name)
    {
        byte[] bytes = File.ReadAllBytes(Fixture(name));
        var options = new ReadOptions { Encoding = name.Contains("gbk", StringComparison.Ordinal) ? "gbk" : null };
        var plain = new Document(bytes, name, [], options);
        var header = plain.Edited!.Shown.Rows.Single(row => row.Line == plain.Require().Parsed!.HeaderLine);
        var corrected = new Document(bytes, name, [new(plain.Edited.Shown.Name, header.Line, 0, header[0].Text)], options);
        static string[] Outcome(TrialTable table) =>
            [
                .. table.AllProblems().Select(problem => problem.Split(" is '")[0]),
                .. table.Outcomes.Select(outcome =>
                    outcome.Data is { } data
                        ? $"{outcome.Name} {string.Concat(data.Arms)} {string.Concat(data.Trials.Select(trial => trial.Name))} {string.Concat(data.Warnings)}"
                        : ""
                ),
            ];
        Assert.Contains("-corrected.", corrected.Analysed.Path, StringComparison.Ordinal);
        Assert.Equal(Outcome(plain.Require()), Outcome(corrected.Require()));
    }

    [Theory]
    [InlineData("trial,arm,n,y,z,m\nA,drug,10,x,1,0\nA,placebo,10,1,11,0\nB,drug,10,1,3,2\nB,placebo,0,0,0,0", "2:3 3:4 4:5 5:2")]
    [InlineData("study,ai,n1i,ci,n2i,weeks\nline 9,1,10,12,10,4\nB,1.5,10,2,10,4", "2:3 3:1")]
    [InlineData("study,t1,r1,n1,t2,r2,n2\nA,drug,1,10,placebo,20,10", "2:5")]
    [InlineData("study,hr,lower,upper\nA,-1,0.5,2", "2:1 2:2 2:3")]
    [InlineData("arm,trial,n,y\ndrug,A,10,1\nplacebo,A,10,1\ndrug,B,10,1", "4:1")]
    [InlineData("trial,arm,n,y\nA,drug,10,1\nA,placebo,10,1\nB,drug,10,1\nB,plaecbo,10,1", "5:1")]
    [InlineData("trial,arm,n,bleeders\nA,drug,10,1\nA,placebo,10,1", "1:3")]
    [InlineData("trial,arm,n,y\nO'Neil: y,drug,x,1\nO'Neil: y,placebo,10,1", "2:2")]
    public void A_problem_is_marked_on_its_cell(string text, string places) =>
        Assert.Equal(
            places,
            string.Join(
                ' ',
                Read(text)
                    .Issues.Where(issue => issue.IsProblem)
                    .SelectMany(issue => issue.Places)
                    .Select(place => Invariant($"{place.Line}:{place.Column}"))
            )
        );

    [Fact]
    public void A_merged_name_is_corrected_in_all_its_rows_and_other_programs_read_the_file()
    {
        using var scratch = new Scratch();
        var document = new Document(
            File.ReadAllBytes(InRoot("tests/browser/messy.xlsx")),
            "../../a:b.xlsx",
            [new("Extraction", 4, 0, "=1+1 _x0041_"), new("Read me", 5, 2, "1")],
            new()
        );
        Assert.Equal("data/a_b-corrected.xlsx", document.Analysed.Path);
        Assert.All(document.Require().Parsed!.Rows[..2], row => Assert.Equal("=1+1 _x0041_", row[0].Text));
        Assert.Equal("Müller 2019", Assert.Single(document.Edited!.Replaced).Value);
        File.WriteAllBytes(scratch["a.xlsx"], document.Analysed.Bytes);
        Assert.Equal(
            "s 410 e 6",
            scratch
                .Python(
                    "import openpyxl; s = openpyxl.load_workbook('a.xlsx')['Extraction']; print(s['A4'].data_type, s['C4'].value, s['E12'].data_type, len(s.merged_cells.ranges))",
                    "openpyxl"
                )
                .Trim()
        );
    }

    [Fact]
    public void A_corrected_text_keeps_its_lines_and_runs_nothing_in_a_spreadsheet()
    {
        var document = Open(
            "trial;arm;n;y;dose\n\nA;drug;10;1;-0,5\nA;placebo;10;1;0",
            new(null, 3, 0, "=A1;\"x\""),
            new(null, 4, 0, "=A1;\"x\"")
        );
        Assert.Equal(
            "\uFEFFtrial;arm;n;y;dose\n\n\"'=A1;\"\"x\"\"\";drug;10;1;\"-0,5\"\n\"'=A1;\"\"x\"\"\";placebo;10;1;0\n",
            Encoding.UTF8.GetString(document.Analysed.Bytes)
        );
        Assert.Equal("=A1;\"x\"", document.Require().ToTrialSet().Trials[0].Name);
    }

    [Fact]
    public void A_file_whose_cells_have_run_together_is_not_rewritten()
    {
        var document = Open("trial,arm,n,y\nA,drug,10,1\nA,placebo,10,1\n\"B,drug,10,1\nB,placebo,10,1\n", new Correction(null, 2, 3, "2"));
        Assert.False(document.CanCorrect);
        Assert.Contains("quotation mark", document.Require().Problems[0], StringComparison.Ordinal);
    }

    [Fact]
    public void Rows_and_columns_are_added_and_deleted_in_turn_and_each_change_is_listed()
    {
        var document = Open(
            "trial,arm,n,y,note\nA,drug,10,1,x\nTotal,,20,3,\nA,placebo,10,2,x",
            new(null, 3, 0, "", "delete-row"),
            new(null, 0, 4, "", "delete-column"),
            new(null, 2, 0, "", "add-row"),
            new(null, 2, 0, "B"),
            new(null, 4, 3, "5"),
            new(null, 1, 4, "z"),
            new(null, 0, 2, "", "ignore-column")
        );
        Assert.Equal("\uFEFFtrial,arm,,y,z\nB,,,,\nA,drug,,1,\nA,placebo,,5,\n", Encoding.UTF8.GetString(document.Analysed.Bytes));
        Assert.Equal(
            ["3 of the original|all|Total, 20, 3|deleted", "all|note||deleted", "all|n||not used", "1|z||z", "2|all|no such row|B", "4|y|2|5"],
            document.Changes.Select(edit => $"{edit.Line}|{edit.Column}|{edit.Was}|{edit.Is}")
        );
    }

    [Fact]
    public void Deleting_the_first_row_of_a_merged_name_leaves_the_next_row_in_its_own_trial()
    {
        byte[] bytes = File.ReadAllBytes(InRoot("tests/browser/messy.xlsx"));
        string[] Names(params Correction[] corrections) => [.. new Document(bytes, "a.xlsx", corrections, new()).Parsed!.Rows.Select(row => row[0].Text)];
        Assert.Equal(Names().Where((_, i) => i != 2), Names(new Correction("Extraction", 6, 0, "", "delete-row")));
    }

    [Theory]
    [InlineData("trial,arm,n,y\nA,drug,10,1\nA,placebo,10,1", true)]
    [InlineData("trial,arm,n,y\nA,zen,10,1\nA,ada,10,2\nB,ada,11,1\nB,ibu,12,1", true)]
    [InlineData("trial,arm,n,y\n", false)]
    [InlineData("trial,arm,n,bleeders\nA,drug,10,1\nA,placebo,10,1", false)]
    [InlineData("study,who,arm,N,y\nA,P1,drug,2,1\nA,P2,drug,1,0\nA,P3,placebo,0,0", false)]
    [InlineData("trial,patient,arm,days,event\nA,P1,drug,10,1\nA,P2,placebo,12,0", false)]
    [InlineData("wer,was,wann,ob\nP1,drug,10,1\nP2,placebo,12,0", false)]
    public void Only_what_is_read_as_trials_may_be_kept(string text, bool isKept) => Assert.Equal(isKept, Read(text).MayBeKept is [_]);

    [Fact]
    public void A_workbook_with_a_listing_on_another_sheet_is_not_kept()
    {
        var document = new Document(File.ReadAllBytes(Fixture("field/counts-beside-listing.xlsx")), "a.xlsx", [], new());
        Assert.Equal((0, 0), (document.Require().AllProblems().Count, document.Aggregate.Length));
    }

    [Fact]
    public void A_draft_is_cleared_only_where_it_stands_in_a_row_of_an_arm()
    {
        byte[] bytes = Encoding.UTF8.GetBytes("outcome,trial,arm,n,y\nrash,A,drug,10,1\nrash,A,placebo,10,2");
        Correction[] drafts =
        [
            new(null, 2, 4, "P1", Draft: "over"),
            new(null, 2, 4, "3", Draft: "count"),
            new(null, 4, 0, "P2", Draft: "row"),
            new(null, 4, 1, "B", Draft: "row"),
            new(null, 4, 2, "drug", Draft: "row"),
            new(null, 4, 3, "9", Draft: "row"),
            new(null, 4, 4, "1", Draft: "row"),
        ];
        Document Under(ReadOptions options) => new(bytes, "a.csv", drafts, options);
        Assert.Equal(["count"], Privacy.ClearedDrafts(Under(new() { Outcomes = ["rash"] }), Under(new())).Keys);
    }

    [Fact]
    public void A_filter_offers_no_identifier_and_no_value_of_a_few_patients()
    {
        var rows = Enumerable
            .Range(0, 20)
            .Select(i => Invariant($"A,P{i},{(i % 2 == 0 ? "drug" : "placebo")},{i + 1},{i % 3 / 2},{(i < 4 ? "rare" : "usual")}\n"));
        var document = Open("trial,patient,arm,days,event,site\n" + string.Concat(rows));
        Assert.DoesNotContain(Filters.Columns(document), column => column.Value == "patient");
        Assert.Empty(Filters.Values(document, "patient").Values);
        Assert.Equal(["usual"], Filters.Values(document, "site").Values);
    }

    [Fact]
    public void Corrections_that_a_file_of_patients_cannot_take_are_said_to_be_unused()
    {
        var document = Open("trial,patient,arm,days,event\nA,P1,drug,10,1\nA,P2,placebo,12,0", new Correction(null, 2, 3, "11"));
        var reading = ReadingView.Of(document, document, 0);
        Assert.Equal("patient", Assert.Single(reading.Table!.Lines).Cells[1]);
        Assert.Contains(reading.Issues, issue => issue.Text.Contains("corrections to them are not used", StringComparison.Ordinal));
    }

    [Fact]
    public void A_long_table_comes_in_windows()
    {
        var table = Read(
            "trial,arm,n,y\n" + string.Concat(Enumerable.Range(0, 240).Select(i => Invariant($"T{i / 2},{i % 2},10,1\n"))),
            150
        ).Table!;
        Assert.Equal([1, 101, 201], table.Pages);
        Assert.Equal((101, 200), (table.Lines[0].Number, table.Lines[^1].Number));
    }

    private static Document Open(string text, params Correction[] corrections) =>
        new(Encoding.UTF8.GetBytes(text), "a.csv", corrections, new());

    private static HazardMeta.Page.Exchange.Reading Read(string text, int line = 0) =>
        Open(text) is var document ? ReadingView.Of(document, document, line) : null!;
}
