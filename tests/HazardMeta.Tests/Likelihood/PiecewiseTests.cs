using HazardMeta.Model;
using MathNet.Numerics.Distributions;

namespace HazardMeta.Tests.Likelihood;

public class PiecewiseTests
{
    private const int Patients = 400_000;

    // Every arm of one patient: y, z and m.
    private static readonly (int Y, int Z, int M)[] Fates = [(1, 1, 1), (1, 1, 0), (1, 0, 0), (0, 1, 0), (0, 0, 0)];

    [Theory]
    [InlineData(3.0, 1.0, 0.2, 2.0)]
    [InlineData(1.0, 0.0, 0.0, 2.0)]
    [InlineData(0.0, 2.0, 0.5, 0.8)]
    public void The_cells_of_a_piecewise_hazard_are_those_of_simulated_patients(double first, double second, double third, double followUp)
    {
        const double Hazard = 0.6,
            Dropout = 0.9,
            FatalShare = 0.3;
        double Elapsed(double time) =>
            first * Math.Min(time, 0.25) + second * Math.Clamp(time - 0.25, 0, 0.75) + third * Math.Max(0, time - 1);
        AssertAgrees(new([0, 0.25, 1], [first, second, third]), Elapsed, Hazard, Dropout, FatalShare, followUp);
    }

    [Fact]
    public void Immediate_events_are_binomial_whatever_the_follow_up()
    {
        var arm = new Arm(40, 7, FollowUp: 3);
        Assert.Equal(
            Binomial.PMFLn(1 - Math.Exp(-0.2), 40, 7),
            OneArm.At(arm, Math.Log(0.2), -100, 0.5, pieces: Pieces.Immediate).Value,
            1e-9
        );
    }

    [Theory]
    [InlineData(4.0, null, 12.0)]
    [InlineData(null, 3.0, 12.0)]
    [InlineData(null, 3.0, null)]
    [InlineData(4.0, null, null)]
    public void A_time_on_study_gives_the_drop_out_at_which_patients_stay_that_long(double? mean, double? median, double? followUp)
    {
        double dropout = TimedArm
            .DropoutOf(
                new Arm(100, 5, FollowUp: followUp ?? 1)
                {
                    MeanTime = mean,
                    MedianTime = median,
                    HasFollowUp = followUp is not null,
                }
            )!
            .Value;
        var random = new Random(1);
        double[] stays =
        [
            .. Enumerable
                .Range(0, Patients)
                .Select(_ => Math.Min(followUp ?? double.MaxValue, Exponential.Sample(random, dropout)))
                .Order(),
        ];
        Assert.Equal(mean ?? median!.Value, mean is null ? stays[Patients / 2] : stays.Average(), 0.03);
    }

    private static void AssertAgrees(
        Pieces pieces,
        Func<double, double> elapsed,
        double hazard,
        double dropout,
        double fatalShare,
        double followUp
    )
    {
        var random = new Random(1);
        var seen = Enumerable
            .Range(0, Patients)
            .Select(_ => Calibration.DrawArm(random, 0, 1, followUp, Math.Log(hazard), 1, dropout, fatalShare, elapsed))
            .CountBy(arm => (arm.Events!.Value, arm.Leavers!.Value, arm.FatalEvents!.Value))
            .ToDictionary();
        Assert.All(Fates, fate =>
        {
            double chance = Math.Exp(
                OneArm
                    .At(
                        new(1, fate.Y, fate.Z, fate.M, followUp),
                        Math.Log(hazard * elapsed(followUp)),
                        Math.Log(dropout * followUp),
                        fatalShare,
                        pieces: pieces
                    )
                    .Value
            );
            Assert.Equal(chance, (double)seen[fate] / Patients, 4 * Math.Sqrt(chance * (1 - chance) / Patients));
        });
    }
}
