using HazardMeta.Reports;
using HazardMeta.Screening;

namespace HazardMeta.Tests.Patients;

/// <summary>Grouped terms, from a file and from ADAE's own queries.</summary>
public sealed class GroupTests : IDisposable
{
    private readonly Scratch scratch = new();

    // The figures are R's.
    [Theory]
    [InlineData("Hepatic injury (narrow)", 82, 65, 0.454)]
    [InlineData("hepatic injury (broad)", 124, 95, 0.318)]
    public void A_group_s_event_is_a_patient_s_first_of_any_member(string outcome, int events, int treated, double logRatio)
    {
        var data = Programme(Fixture("sponsor/groups.csv"), outcome).ToTrialSet();
        Assert.Equal((events, treated), (data.Events, data.TreatmentEvents));
        Assert.Equal(logRatio, Fit(data, Quick with { Model = EffectModel.Common }).LogHazardRatio.Median, 0.04);
    }

    [Theory]
    [InlineData("OCMQ,PT,FMQCAT\nGut,NAUSEA,Narrow\nGut,Never seen,Narrow\n", "Gut (narrow)")]
    [InlineData(
        "PREFIX;GRPNAME;SRCVAR;TERMCHAR;SCOPE\nSMQ01;Gut;AEDECOD;Nausea;BROAD\nSMQ01;Gut;AEDECOD;Never seen;NARROW\n",
        "Gut (broad)"
    )]
    [InlineData("Our groups\n\nPreferred term\tGroup\nnausea\tGut\nNever seen\tGut\n", "Gut (group)")]
    public void Each_layout_is_read_and_its_members_are_counted(string text, string outcome)
    {
        var table = Programme(scratch.Write("g.csv", text), outcome);
        Assert.Equal(Programme(null, "Nausea").ToTrialSet().Events, table.ToTrialSet().Events);
        Assert.Contains($"The event '{outcome}' was a patient's first of any of its 2 terms, of which 1 occurred: 'Nausea'.", table.Notes);
    }

    [Theory]
    [InlineData("a,b\nGut,Nausea\n", "no table of groups")]
    [InlineData("group,term,scope\nGut,Nausea,wide\n", "Line 2: the scope 'wide' is neither")]
    [InlineData("group,term\nGut,Nausea\n,Vomiting\n", "Line 3: the group or the term is missing")]
    [InlineData("group,term\nGut,Nausea\nLiver,Liver injury, drug-induced\n", "Line 3: the row has more cells")]
    [InlineData("GRPNAME,SRCVAR,TERMCHAR\nGut,AEBODSYS,Gastrointestinal\n", "chooses events by AEBODSYS")]
    public void A_file_that_could_be_misread_is_refused(string text, string expected) =>
        Refused(() => Programme(scratch.Write("g.csv", text), "Nausea"), "--groups", expected);

    [Fact]
    public void Counts_cannot_be_grouped() =>
        Refused(
            () => TrialTable.Read(InRoot("examples/oncology.csv"), new() { Groups = Fixture("sponsor/groups.csv") }),
            "cannot be added"
        );

    [Fact]
    public void Queries_in_ADAE_need_no_file()
    {
        scratch.Write(
            "adsl.csv",
            "STUDYID,USUBJID,TRT01A,SAFFL,TRTSDT,TRTEDT\nS,1,Drug,Y,2020-01-01,2020-03-10\nS,2,Placebo,Y,2020-01-01,2020-03-10\n"
        );
        scratch.Write(
            "adae.csv",
            "STUDYID,USUBJID,AEDECOD,ASTDT,TRTEMFL,SMQ01NAM,SMQ01SC,CQ01NAM\nS,1,Rash,2020-01-09,Y,Skin,NARROW,Ours\nS,1,Itch,2020-01-05,Y,Skin,BROAD,\nS,2,Itch,2020-01-30,Y,Skin,BROAD,\n"
        );
        Assert.Equal(
            [("Ours (group)", 1, 9), ("Skin (broad)", 2, 5), ("Skin (narrow)", 1, 9)],
            TrialTable
                .Open(scratch.Folder)
                .Outcomes.TakeLast(3)
                .Select(each => (each.Name, each.Data!.Events, each.Data.Trials[0].Treatment.Exposure!.Value))
        );
    }

    [Fact]
    public void Groups_change_no_term_s_probability_of_harm()
    {
        static (string, double?, bool)[] Terms(string? groups) =>
            [
                .. Screen
                    .Run(Programme(groups).Outcomes, null, null, Token)
                    .Outcomes.Where(each => each.Family is null)
                    .Select(each => (each.Name, each.ProbabilityOfHarm, each.Flagged)),
            ];
        Assert.Equal(Terms(null), Terms(Fixture("sponsor/groups.csv")));
    }

    [Fact]
    public void A_folder_keeps_its_groups_and_notices_a_change_in_them()
    {
        File.Copy(Fixture("sponsor/groups.csv"), scratch["g.csv"]);
        scratch
            .Hazmeta("fit", Fixture("sponsor/programme"), "--groups", "g.csv", "--outcome", "Hepatic injury (broad)", "--out", "report")
            .Succeeded();
        File.Delete(scratch["g.csv"]);
        Assert.Equal(Agreement.Equal, Verification.Run(scratch["report"], null, Token).Agreement);
        File.AppendAllText(scratch["report/data/g.csv"], "Other,Rash,Narrow\n");
        Assert.Equal(Agreement.Differs, Verification.Run(scratch["report"], null, Token).Agreement);
    }

    public void Dispose() => scratch.Dispose();

    private static TrialTable Programme(string? groups, params string[] outcomes) =>
        TrialTable.Open(Fixture("sponsor/programme"), new() { Outcomes = outcomes, Groups = groups });
}
