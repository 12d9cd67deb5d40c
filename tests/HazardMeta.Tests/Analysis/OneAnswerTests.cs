namespace HazardMeta.Tests.Analysis;

public sealed class OneAnswerTests
{
    [Fact]
    public void A_sampled_within_trial_model_has_one_answer_alone_and_beside_the_papers()
    {
        var data = Oncology;
        var settings = new AnalysisSettings { EventTimes = EventTimes.Parse("weibull") };
        var alone = MetaAnalysis.Fit(data, settings with { Anchor = Anchor.Within }, null, Token);
        var paper = MetaAnalysis.Fit(data, settings with { Anchor = Anchor.Control }, null, Token);
        Assert.Equal(alone.HazardRatio, paper.WithinTrial!.HazardRatio);
    }
}
