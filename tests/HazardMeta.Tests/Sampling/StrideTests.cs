using HazardMeta.Sampling;

namespace HazardMeta.Tests.Sampling;

public class StrideTests
{
    [Fact]
    public void A_trajectory_reads_the_same_backwards_and_its_kicks_and_drifts_each_last_its_length()
    {
        Assert.All(
            Enumerable.Range(1, 12),
            steps =>
            {
                Stride[] strides = [.. Enumerable.Range(0, steps).Select(i => Stride.Of(i, steps, 1.7))];
                double[] times = [.. strides.SelectMany(stride => new[] { stride.KickBefore, stride.Drift, stride.KickAfter })];

                Assert.Equal(times, Enumerable.Reverse(times), (a, b) => Math.Abs(a - b) < 1e-14);
                Assert.All(times, time => Assert.True(time > 0));
                Assert.Equal(1.7, strides.Sum(stride => stride.Drift), 1e-14);
                Assert.Equal(1.7, strides.Sum(stride => stride.KickBefore + stride.KickAfter), 1e-14);
            }
        );
    }
}
