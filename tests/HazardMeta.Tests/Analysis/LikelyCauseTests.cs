namespace HazardMeta.Tests.Analysis;

/// <summary>What a fit that does not converge gives as the cause and the fix.</summary>
public class LikelyCauseTests
{
    private const string Spread = "dropout.treatment.sd";

    // Thousands of events, most of them in arms without z, so that the spread of drop-out has two modes.
    [Theory]
    [InlineData(61_455, "16 of 24 arms")]
    [InlineData(61_606, "46 of 54 arms")]
    public void Slow_drop_out_beside_arms_without_leavers_points_to_a_model_that_converges(int number, string unknown)
    {
        var (data, settings, _) = PlausibleData.DrawMixed(number);
        Assert.Matches($"^z is unknown in {unknown}.*Anchor = within", Cause(data, settings, Spread));
        Assert.DoesNotContain("z is unknown", Cause(data, settings, "event.sd"), StringComparison.Ordinal);
        Assert.True(Fit(data, settings with { Anchor = Anchor.Within }).Convergence.Converged);
    }

    [Theory]
    [InlineData(EffectModel.Random, true)]
    [InlineData(EffectModel.Common, false)]
    public void A_common_effect_is_proposed_only_in_place_of_random_ones(EffectModel model, bool isProposed)
    {
        string cause = Cause(Oncology.Edit(arm => arm with { Leavers = arm.Patients / 2 }), new() { Model = model }, Spread);
        Assert.Contains("very wide prior", cause, StringComparison.Ordinal);
        Assert.Equal(isProposed, cause.Contains("Model = common", StringComparison.Ordinal));
    }

    private static string Cause(TrialSet data, AnalysisSettings settings, string slowest) =>
        ConvergenceWarnings.LikelyCause(new AnalysisPlan(data, settings).Build(null).Spec, slowest).ToString();
}
