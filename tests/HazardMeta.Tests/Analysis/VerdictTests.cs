using HazardMeta.Checks;
using HazardMeta.Reports.Sections;

namespace HazardMeta.Tests.Analysis;

public class VerdictTests
{
    [Theory]
    [InlineData(1000, true)]
    [InlineData(620, false)]
    public void A_large_trial_is_named_only_where_it_excludes_the_pooled_ratio(int events, bool warns)
    {
        var data = new TrialSet([
            new("Big", new(20_000, 1000), new(20_000, events)),
            .. Enumerable.Range(0, 10).Select(i => new Trial(Invariant($"{i}"), new(300, 20), new(300, 9 + i % 3))),
        ]);
        var fit = Fit(data, Paper with { Anchor = Anchor.Within });
        Assert.Equal(warns, fit.Warnings.Codes().Contains("largest-trial-differs"));
        Assert.Equal(warns, EffectSections.Finding(fit).Contains("the largest trial, 'Big', disagrees", StringComparison.Ordinal));
        if (warns)
        {
            // Of 2,299 events, 1,099 are under treatment: 0.92.
            Assert.Matches(
                @"'Big' holds 87% of the events, and alone gives 1\.00 .* a common effect is 0\.9[12] ",
                fit.Warning("largest-trial-differs")
            );
            Assert.DoesNotContain(
                "No single trial decides",
                LeaveOneOut.Run(fit, null, Token).Conclusion(fit).ToString(),
                StringComparison.Ordinal
            );
        }
    }

    [Fact]
    public void A_sampled_end_within_its_error_of_a_margin_is_said_to_be_open_and_an_exact_one_never_is()
    {
        FitResult Against(AnalysisSettings settings, double factor) =>
            Fit(Oncology, settings with { Margins = [factor * Fit(Oncology, settings).HazardRatio.Upper] });
        var common = Paper with { Model = EffectModel.Common };
        FitResult[] fits = [Against(common, 1.1), Against(common, 1), Against(Quick, 1)];

        Assert.Equal([false, true, false], fits.Select(fit => fit.Warns("borderline")));
        Assert.Equal(1000, fits[1].Convergence.DrawsPerChain);
    }

    [Fact]
    public void Refits_of_the_same_trials_do_not_share_their_random_numbers()
    {
        var twins = new TrialSet([.. Enumerable.Range(0, 3).Select(i => new Trial(Invariant($"{i}"), new(300, 20), new(300, 60)))]);
        Assert.Equal(
            3,
            LeaveOneOut.Run(Fit(twins), null, Token).Omissions.DistinctBy(omission => omission.Fit!.LogHazardRatio.Median).Count()
        );
    }

    [Theory]
    [InlineData(Anchor.Control)]
    [InlineData(Anchor.Within)]
    public void With_events_on_one_side_the_effect_is_not_called_informed(Anchor anchor)
    {
        string Reading(int control) =>
            Fit(Oncology.Edit(arm => arm with { Events = control, FatalEvents = 0 }, arm => arm), Paper with { Anchor = anchor })
                .PriorSensitivity[^1]
                .Reading;
        Assert.StartsWith("effect: informed by the data", Reading(3), StringComparison.Ordinal);
        Assert.DoesNotContain("effect: informed", Reading(0), StringComparison.Ordinal);
    }
}
