using System.Buffers;
using HazardMeta.Numerics;

namespace HazardMeta.Screening;

/// <summary>
/// The outcomes of one class on the <see cref="HarmGrid"/>. With its φ summed out, outcome o has the likelihood
/// π·none_o + (1 − π)·M_o, where M_o is the mean of its likelihood under N(θ_c, ω_c²).
/// </summary>
internal sealed class HarmClass
{
    // An outcome's likelihood has its peak at 1. A floor keeps the product of eight from underflowing.
    private const double Floor = 1e-35;
    private const int Run = 8;

    // From so many outcomes with one likelihood, its logarithm is cheaper than its power.
    private const int Many = 12;
    private static readonly int ShareVectors = HarmGrid.NoEffect.Length;

    private readonly (CellLikelihood Likelihood, int Count)[] outcomes;
    private readonly double logPeak;

    /// <param name="outcomes">Each distinct likelihood, with the number of outcomes that have it.</param>
    [MethodImpl(Simd.Hot)]
    public HarmClass((CellLikelihood, int)[] outcomes)
    {
        this.outcomes = outcomes;
        Lanes[] logs = ArrayPool<Lanes>.Shared.Rent(HarmGrid.Slabs.Length * ShareVectors),
            relative = new Lanes[ShareVectors];
        var peaks = Simd.All(double.NegativeInfinity);
        for (int node = 0; node < HarmGrid.Slabs.Length; node++)
        {
            foreach (var log in LogLikelihood(node, logs.AsSpan(node * ShareVectors, ShareVectors)))
            {
                peaks = Vector.MaxNative(peaks, log);
            }
        }

        logPeak = new[] { peaks }.Scalars().ToArray().Max();
        Evidence = new Lanes[HarmGrid.Means][];
        for (int node = 0; node < HarmGrid.Slabs.Length; node++)
        {
            var (mean, spread) = Math.DivRem(node, HarmGrid.Spreads.Length);
            Relative(logs.AsSpan(node * ShareVectors, ShareVectors), relative);
            Simd.AddScaled(Evidence[mean] ??= new Lanes[ShareVectors], HarmGrid.Spreads[spread].Weight, relative);
        }

        ArrayPool<Lanes>.Shared.Return(logs);
    }

    /// <summary>By θ_c and then π_c: the class's likelihood with ω_c summed out, up to a factor.</summary>
    public Lanes[][] Evidence { get; }

    /// <summary>For each outcome, the prior that all other outcomes give it: of no effect, and of each cell. It is scaled so that the posterior sums to 1.</summary>
    /// <param name="prior">By θ_c and then π_c: the prior that the other classes give, scaled so that its product with <see cref="Evidence"/> sums to 1.</param>
    [MethodImpl(Simd.Hot)]
    public (double None, Lanes[] Cells)[] Priors(Lanes[][] prior)
    {
        var priors = Array.ConvertAll(outcomes, _ => (None: 0.0, Cells: new Lanes[Simd.VectorsFor(HarmGrid.Cells)]));
        Lanes[] shares = HarmGrid.NoEffect,
            posterior = new Lanes[ShareVectors];
        for (int node = 0; node < HarmGrid.Slabs.Length; node++)
        {
            var (mean, spread) = Math.DivRem(node, HarmGrid.Spreads.Length);
            if (Simd.Dot(prior[mean], Evidence[mean]) < 1e-12)
            {
                continue;
            }

            Lanes[] slab = HarmGrid.Slabs[node];
            Relative(LogLikelihood(node, posterior), posterior);
            double mass = Simd.Dot(posterior, prior[mean]) * HarmGrid.Spreads[spread].Weight;
            for (int o = 0; o < outcomes.Length && mass > 1e-14; o++)
            {
                var likelihood = outcomes[o].Likelihood;
                Lanes all = default,
                    none = default;
                for (int i = 0; i < shares.Length; i++)
                {
                    var weight = posterior[i] * prior[mean][i] / Factor(shares[i], likelihood.None, likelihood.SlabMeans[node]);
                    (all, none) = (all + weight, Simd.MultiplyAdd(weight, shares[i], none));
                }

                priors[o].None += HarmGrid.Spreads[spread].Weight * Vector.Sum(none);
                Simd.AddScaled(priors[o].Cells, HarmGrid.Spreads[spread].Weight * Vector.Sum(all - none), slab);
            }
        }

        return priors;
    }

    [MethodImpl(Simd.Inline)]
    private static Lanes Factor(Lanes share, double none, double slabMean) =>
        Simd.MultiplyAdd(share, Simd.All(none - slabMean), Simd.All(slabMean + Floor));

    [MethodImpl(Simd.Inline)]
    private void Relative(ReadOnlySpan<Lanes> logs, Lanes[] into)
    {
        for (int i = 0; i < into.Length; i++)
        {
            into[i] = Simd.Exp(Vector.MaxNative(logs[i] - Simd.All(logPeak), Simd.All(-300)));
        }
    }

    // By π_c, at one (θ_c, ω_c).
    [MethodImpl(Simd.Hot)]
    private Span<Lanes> LogLikelihood(int node, Span<Lanes> logs)
    {
        Lanes[] shares = HarmGrid.NoEffect;
        Span<Lanes> products = stackalloc Lanes[shares.Length];
        Span<Vector<long>> twos = stackalloc Vector<long>[shares.Length];
        products.Fill(Lanes.One);
        logs.Clear();
        int factors = 0;
        for (int o = 0; o < outcomes.Length; o++)
        {
            var (likelihood, count) = outcomes[o];
            double slabMean = likelihood.SlabMeans[node];
            for (int i = 0; count >= Many && i < shares.Length; i++)
            {
                logs[i] += count * Simd.Log(Factor(shares[i], likelihood.None, slabMean));
            }

            for (int copy = 0; count < Many && copy < count; copy++)
            {
                for (int i = 0; i < shares.Length; i++)
                {
                    products[i] *= Factor(shares[i], likelihood.None, slabMean);
                }

                if (++factors % Run == 0)
                {
                    TakeOutTwos(products, twos);
                }
            }
        }

        for (int i = 0; i < logs.Length; i++)
        {
            logs[i] += Simd.Log(products[i]) + Vector.ConvertToDouble(twos[i]) * Math.Log(2);
        }

        return logs;
    }

    // Moves each product's binary exponent into a count, which is much cheaper than its logarithm.
    [MethodImpl(Simd.Inline)]
    private static void TakeOutTwos(Span<Lanes> products, Span<Vector<long>> twos)
    {
        for (int i = 0; i < products.Length; i++)
        {
            var bits = Vector.AsVectorInt64(products[i]);
            var exponent = (bits >>> 52) - new Vector<long>(1023);
            (products[i], twos[i]) = (Vector.AsVectorDouble(bits - (exponent << 52)), twos[i] + exponent);
        }
    }
}
