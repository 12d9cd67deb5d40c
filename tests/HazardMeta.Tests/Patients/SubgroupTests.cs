using HazardMeta.Reports;

namespace HazardMeta.Tests.Patients;

/// <summary>Subgroups of patients.</summary>
public class SubgroupTests
{
    private static readonly AnalysisSettings Common = Quick with { Model = EffectModel.Common };

    [Fact]
    public void They_leave_the_headline_alone_and_each_level_is_its_own_fit()
    {
        var fit = Fit(Kidney(), Common with { Subgroups = ["RENALGR"] });
        Assert.Equal((Fit(Kidney(), Common).HazardRatio, 4), (fit.HazardRatio, fit.Data.Trials.Count));
        var subgroup = Assert.Single(fit.PatientSubgroups);
        Assert.Equal(["Impaired", "Normal"], subgroup.Levels.Select(level => level.Name));
        Assert.All(
            subgroup.Levels,
            level => Assert.Equal(Fit(Kidney($"RENALGR={level.Name}"), Common).HazardRatio, level.Fit!.HazardRatio)
        );

        // The reference integrates R's partial likelihoods on a grid.
        Assert.Equal(-0.838, Assert.Single(subgroup.Contrasts).LogRatio.Median, 0.1);
        Assert.Contains("The effect differs by RENALGR", TextSummary.Write(fit), StringComparison.Ordinal);
        Assert.Contains(
            "No difference in the effect by SEX is established",
            TextSummary.Write(Fit(Kidney(), Common with { Subgroups = ["SEX"] })),
            StringComparison.Ordinal
        );
    }

    [Theory]
    [InlineData(0)]
    [InlineData(0.7)]
    public void The_contrast_is_unbiased_where_a_trial_s_patients_go_with_its_effect(double difference)
    {
        const int Replicates = 60;
        var subgroups = Enumerable
            .Range(0, Replicates)
            .Select(seed => Fit(Simulate(seed, difference), Common with { Subgroups = ["age"] }).PatientSubgroups[0])
            .ToList();
        var contrasts = subgroups.ConvertAll(subgroup => subgroup.Contrasts[0].LogRatio);
        Assert.Equal(-difference, contrasts.Average(each => each.Median), 3 * contrasts.Average(each => each.Sd) / Math.Sqrt(Replicates));
        Assert.InRange(contrasts.Count(each => each.Lower > -difference || each.Upper < -difference), 0, 8);

        // Across trials the old seem to fare far worse.
        Assert.True(
            subgroups.Average(each => each.Levels[0].Fit!.LogHazardRatio.Median - each.Levels[1].Fit!.LogHazardRatio.Median)
                > difference + 0.4
        );
    }

    [Theory]
    [InlineData("AGE", "such as AGEGR1")]
    [InlineData("USUBJID", "could identify patients")]
    [InlineData("AESER", "divides events")]
    [InlineData("RENAL", "Did you mean 'RENALGR'?")]
    public void A_column_that_cannot_divide_them_says_why(string column, string expected) =>
        Refused(() => Fit(Kidney(), Common with { Subgroups = [column] }), expected);

    [Fact]
    public void A_rare_or_missing_value_is_counted_and_not_shown()
    {
        var rows = Enumerable
            .Range(0, 60)
            .Select(i =>
                Invariant(
                    $"T,{(i % 2 == 0 ? "drug" : "placebo")},{10 + i},{i % 3 / 2},{(i < 2 ? "RARE" : i < 5 ? "" : i < 30 ? "A" : "B")}\n"
                )
            );
        string told = TextSummary.Write(
            Fit(
                Table("trial,arm,days,event,race,patient\n" + string.Concat(rows.Select((row, i) => Invariant($"{row.TrimEnd()},{i}\n"))))
                    .ToTrialSet(),
                Common with
                {
                    Subgroups = ["race"],
                }
            )
        );
        Assert.DoesNotContain("RARE", told, StringComparison.Ordinal);
        Assert.Matches(@"in\s+5\s+patients", told);
    }

    private static TrialSet Kidney(params string[] conditions) =>
        TrialTable.Read(Fixture("sponsor/programme"), new() { Outcomes = ["Acute kidney injury"], Where = conditions });

    // The trials with many old patients have a ratio of 3 in everybody, and the others none.
    private static TrialSet Simulate(int seed, double difference)
    {
        var random = new RandomStream(seed);
        string Patient(int trial, int i)
        {
            bool isOld = random.Uniform() < (trial % 2 == 0 ? 0.85 : 0.15);
            double log = i % 2 == 0 ? 0 : (trial % 2 == 0 ? Math.Log(3) : 0) + (isOld ? difference : 0),
                time = -Math.Log(random.Uniform()) / (0.3 * Math.Exp(log));
            return Invariant(
                $"T{trial},{(i % 2 == 0 ? "placebo" : "drug")},{i},{Math.Min(time, 1):F4},{(time < 1 ? 1 : 0)},{(isOld ? "old" : "young")}\n"
            );
        }

        return Table("trial,arm,patient,years,event,age\n" + string.Concat(Enumerable.Range(0, 2400).Select(i => Patient(i / 400, i))))
            .ToTrialSet();
    }
}
