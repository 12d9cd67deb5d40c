using HazardMeta.Reshaping;
using MathNet.Numerics;

namespace HazardMeta.Tests.Model;

/// <summary>Each map of one coordinate, and the rule that chains them, against finite differences.</summary>
public class MapTests
{
    private const double Step = 1e-6;

    private static readonly Dictionary<string, IMap> Maps = new()
    {
        ["a plain log"] = new LogScale(0, -1),
        ["a bent log"] = Bent(),
        ["a transport"] = Transport.Of(x => x - Math.Exp(x)),
        ["long tails"] = default(LongTails),
        ["a ceiling"] = new FatalCeiling(0.4, 0.1),
        ["an end that is open below"] = new OpenEnd([0], below: true, above: false),
        ["two open ends"] = Fitted(new OpenEnd([0], below: true, above: true)),
    };

    public static TheoryData<string> Names => [.. Maps.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void A_map_rises_and_a_chain_through_it_gives_the_gradient_with_the_Jacobian(string name)
    {
        Mapped At(double x) => Maps["a bent log"].At(x).Then(Maps[name]).Scaled(0.3, 0.5);
        double LogDensity(double x) => Math.Sin(At(x).Value) + Math.Log(At(x).Slope);
        Assert.All(Generate.LinearSpaced(23, -2.51, 2.49), x =>
        {
            Assert.True(At(x).Slope > 0);
            Assert.Equal((At(x + Step).Value - At(x - Step).Value) / (2 * Step), At(x).Slope, 1e-6);
            Assert.Equal((LogDensity(x + Step) - LogDensity(x - Step)) / (2 * Step), At(x).Reverse(Math.Cos(At(x).Value)), 1e-6);
        });
    }

    private static LogScale Bent()
    {
        var scale = new LogScale(0, -1);
        scale.Take(new(Centre: 0.2, Spread: 0.6, Bend: 0.5, LogMass: 0));
        return scale;
    }

    private static OpenEnd Fitted(OpenEnd end)
    {
        end.Fit(
            [
                [1],
            ],
            [0.7],
            [2]
        );
        return end;
    }
}
