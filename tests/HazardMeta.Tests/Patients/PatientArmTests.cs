using System.Text;

namespace HazardMeta.Tests.Patients;

/// <summary>Patients' arms are what their rows say. What a table of counts would be suspected of does not apply to them.</summary>
public sealed class PatientArmTests
{
    [Theory]
    [InlineData("Pooled phase 2", "drug")]
    [InlineData("Total", "drug")]
    [InlineData("C", "All")]
    public void No_patients_are_taken_for_a_total(string trial, string arm)
    {
        string[] arms = [$"A,{arm},1", "A,placebo,0", $"B,{arm},1", "B,placebo,0"];
        string rows = Rows(',', [.. arms.Select(each => (each, 20)), ($"{trial},{arm},1", 40), ($"{trial},placebo,0", 40)]);
        var data = Open(rows, new()).ToTrialSet();
        Assert.Equal(["A", "B", trial], data.Trials.Select(each => each.Name));
        Assert.Equal(160, data.Arms.Sum(each => each.Patients));
    }

    [Fact]
    public void A_dose_s_comma_between_semicolons_is_asked_about()
    {
        string rows = Rows(';', [("A;drug;1,250", 20), ("A;drug;2,500", 21), ("A;placebo;0", 20)]);
        Assert.Throws<InputException>(() => Open(rows, new() { Dose = "dose" }).ToNetwork());
        var network = Open(rows, new() { Dose = "dose", DecimalMark = DecimalMark.Comma }).ToNetwork();
        Assert.Equal([1.25, 2.5], network.Trials[0].Arms.Select(arm => arm.Arm.Dose?.Amount).OfType<double>().Order());
    }

    private static string Rows(char delimiter, (string Names, int Patients)[] arms) =>
        string.Join(delimiter, "trial", "arm", "dose", "days", "event\n")
        + string.Concat(
            from arm in arms
            from patient in Enumerable.Range(0, arm.Patients)
            select string.Join(delimiter, arm.Names, 10 + patient, patient % 3 == 0 ? "1\n" : "0\n")
        );

    private static TrialTable Open(string rows, ReadOptions options) =>
        TrialTable.FromBytes(Encoding.UTF8.GetBytes(rows), "patients.csv", options);
}
