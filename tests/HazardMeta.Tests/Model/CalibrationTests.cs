namespace HazardMeta.Tests.Model;

public class CalibrationTests
{
    public static TheoryData<string> Variants => [.. Calibration.Variants];

    // About 400 parameters are tested in all, so at this level a right sampler fails for about four seeds in a hundred.
    [Theory]
    [MemberData(nameof(Variants))]
    public void The_truth_ranks_uniformly_among_the_draws(string variant)
    {
        Scratch.RequireTime();
        var (pValues, _) = Calibration.Run(variant, 100, 1);
        Assert.True(pValues.ContainsKey("effect") || pValues.ContainsKey("treatment[B]"));
        Assert.All(pValues, pair => Assert.True(pair.Value > 1e-4, Invariant($"{pair.Key}: p = {pair.Value}")));
    }
}
