using HazardMeta.Model;
using HazardMeta.Model.Kernels;
using HazardMeta.Numerics;

namespace HazardMeta.Analysis;

/// <summary>The chance of the event by a time under one timing, before whatever has another, constant, hazard. Immediate events come before anything.</summary>
internal sealed class Incidences(Timing timing)
{
    private const double Highest = 1 - 1e-12;

    public double By(double time, double hazard, double other) =>
        other == 0 || hazard == 0 || time == 0 || timing.IsImmediate
            ? Math.Min(GammaFrailty.Risk(hazard * timing.Elapsed(time), timing.Frailty), Highest)
            : Fates.Of(new(Math.Log(Math.Min(hazard, 1e100)), Math.Log(other), 0, timing.Shape, timing), time).Seen.Value;

    /// <summary>The same at many log ratios to those two hazards, by the likelihood's kernel.</summary>
    [MethodImpl(Simd.Hot)]
    public double[] By(double time, double hazard, double other, double[] ofEvent, double[] ofOther)
    {
        var model = new CellModel(timing).For(Simd.All(time));
        Lanes[] risks = Simd.Pack(ofEvent),
            others = Simd.Pack(ofOther);
        Lanes logA = Simd.All(Math.Log(hazard * timing.Elapsed(time))),
            logB = Simd.All(Math.Log(timing.IsImmediate ? 0 : other * time));
        for (int i = 0; i < risks.Length; i++)
        {
            ref readonly var cells = ref model.At(logA + risks[i], logB + others[i], timing.Shape);
            risks[i] = logA[0] > double.MinValue ? Vector.Min(cells.A * cells.Seen.Value, Simd.All(Highest)) : Lanes.Zero;
        }

        return [.. risks.Scalars()[..ofEvent.Length]];
    }

    /// <summary>The event hazard that gives a risk, by bisection on its log.</summary>
    public double HazardOf(double risk, double time, double other)
    {
        double low = -100,
            high = 100;
        for (int step = 0; step < 64; step++)
        {
            double middle = (low + high) / 2;
            (low, high) = By(time, Math.Exp(middle), other) < risk ? (middle, high) : (low, middle);
        }

        return risk > 0 ? Math.Exp(high) : 0;
    }
}
