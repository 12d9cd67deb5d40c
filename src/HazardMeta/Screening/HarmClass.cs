using System.Buffers;
using HazardMeta.Numerics;

namespace HazardMeta.Screening;

/// <summary>
/// The outcomes of one class on the <see cref="HarmGrid"/>. With its φ summed out, outcome o has the likelihood
/// π·none_o + (1 − π)·M_o, where M_o is the mean of its likelihood under N(θ_c, ω_c²).
/// </summary>
internal sealed class HarmClass
{
    // An outcome's likelihood has its peak at 1. A floor keeps the product of a run from underflowing.
    private const double Floor = 1e-35;
    private const int Run = 4;

    // From so many outcomes with one likelihood, its logarithm is cheaper than its power.
    private const int Many = 16;
    private static readonly int ShareVectors = HarmGrid.NoEffect.Length;

    private readonly (CellLikelihood Likelihood, int Count)[] outcomes;

    // The likelihoods that fewer than Many outcomes have, once for each of those.
    private readonly CellLikelihood[] singles;
    private readonly double logPeak;

    /// <param name="outcomes">Each distinct likelihood, with the number of outcomes that have it.</param>
    [MethodImpl(Simd.Hot)]
    public HarmClass((CellLikelihood Likelihood, int Count)[] outcomes)
    {
        this.outcomes = outcomes;
        singles = [.. outcomes.Where(alike => alike.Count < Many).SelectMany(alike => Enumerable.Repeat(alike.Likelihood, alike.Count))];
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
        var posterior = new Lanes[ShareVectors];
        var slabs = new Lanes[HarmGrid.Spreads.Length][];
        double[][] weights = Array.ConvertAll(outcomes, _ => new double[slabs.Length]);
        for (int mean = 0; mean < HarmGrid.Means; mean++)
        {
            int used = 0;
            for (int spread = 0; spread < slabs.Length && Simd.Dot(prior[mean], Evidence[mean]) > HarmGrid.Negligible; spread++)
            {
                int node = mean * slabs.Length + spread;
                Relative(LogLikelihood(node, posterior), posterior);
                var mass = Lanes.Zero;
                for (int i = 0; i < posterior.Length; i++)
                {
                    mass += posterior[i] *= prior[mean][i] * HarmGrid.Spreads[spread].Weight;
                }

                if (Vector.Sum(mass) > HarmGrid.Negligible)
                {
                    for (int o = 0; o < outcomes.Length; o++)
                    {
                        (double none, weights[o][used]) = Without(outcomes[o].Likelihood, node, posterior);
                        priors[o].None += none;
                    }

                    slabs[used++] = HarmGrid.Slabs[node];
                }
            }

            for (int o = 0; o < outcomes.Length; o++)
            {
                Simd.AddScaled(priors[o].Cells, weights[o], slabs.AsSpan(0, used));
            }
        }

        return priors;
    }

    // What the posterior by π_c at one node gives to no effect and to the slab, once an outcome's own likelihood is taken out of it.
    [MethodImpl(Simd.Inline)]
    private static (double None, double Slab) Without(CellLikelihood likelihood, int node, Lanes[] posterior)
    {
        var (shares, ofNone, ofSlab) = (HarmGrid.NoEffect, likelihood.None, likelihood.SlabMeans[node]);
        Lanes all = default,
            none = default;
        for (int i = 0; i < shares.Length; i++)
        {
            var weight = posterior[i] / Factor(shares[i], ofNone, ofSlab);
            (all, none) = (all + weight, Simd.MultiplyAdd(weight, shares[i], none));
        }

        return (Vector.Sum(none), Vector.Sum(all - none));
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
        for (int first = 0; first < singles.Length; first += Run)
        {
            [MethodImpl(Simd.Inline)]
            (double None, double Slab) At(int o) => o < singles.Length ? (singles[o].None, singles[o].SlabMeans[node]) : (1, 1);
            var (a, b, c, d) = (At(first), At(first + 1), At(first + 2), At(first + 3));
            for (int i = 0; i < shares.Length; i++)
            {
                var share = shares[i];
                var bits = Vector.AsVectorInt64(
                    Factor(share, a.None, a.Slab) * Factor(share, b.None, b.Slab) * (Factor(share, c.None, c.Slab) * Factor(share, d.None, d.Slab)) * products[i]
                );

                // Moving the binary exponent into a count is much cheaper than a logarithm.
                var exponent = (bits >>> 52) - new Vector<long>(1023);
                (products[i], twos[i]) = (Vector.AsVectorDouble(bits - (exponent << 52)), twos[i] + exponent);
            }
        }

        for (int i = 0; i < logs.Length; i++)
        {
            logs[i] = Simd.Log(products[i]) + Vector.ConvertToDouble(twos[i]) * Math.Log(2);
        }

        foreach (var (likelihood, count) in outcomes)
        {
            for (int i = 0; count >= Many && i < shares.Length; i++)
            {
                logs[i] += count * Simd.Log(Factor(shares[i], likelihood.None, likelihood.SlabMeans[node]));
            }
        }

        return logs;
    }
}
