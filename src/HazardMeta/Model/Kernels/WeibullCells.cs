using System.Collections.Concurrent;
using HazardMeta.Numerics;
using MathNet.Numerics.Integration;

namespace HazardMeta.Model.Kernels;

/// <summary>
/// The cells under Weibull event times. With u the share of the follow-up and H = a·u^k,
/// a·Both = ∫₀¹ e^−bu (1 − e^−H) du and Left = ∫₀¹ e^−bu e^−H du. Each is integrated directly, so neither cancels.
/// </summary>
/// <param name="isSquare">Whether k is always 2, as for late events. Then the integrands are smooth, and fewer nodes are as exact.</param>
internal sealed class WeibullCells(bool isSquare)
{
    // Beyond this cumulative hazard an integrand is below the rounding error of what came before.
    private const double Spent = 40;

    private readonly Rule usual = isSquare ? new(8, 1) : new(16, 3),
        fine = isSquare ? new(24, 1) : new(64, 5);

    [MethodImpl(Simd.Hot)]
    public void Fill(Span<Cells> blocks, double shape)
    {
        foreach (ref var c in blocks)
        {
            c.EventFree = Simd.Decay(c.A, out var struck);
            c.Stays = Simd.Decay(c.B, out c.Leaves);
            c.Ever = struck / c.A;
            c.EverByEvent = c.EventFree / c.Ever - Lanes.One;
            if (shape is >= 0.3 and <= 3 && Vector.LessThanAll(c.A, Simd.All(2)) && Vector.LessThanAll(c.B, Simd.All(5)))
            {
                Integrate(ref c, usual.At(shape), Lanes.Zero, Lanes.One, c.A);
            }
            else
            {
                IntegrateSteep(ref c, shape);
            }

            ToElasticities(ref c);
        }
    }

    // Leaves the two integrals over (0, end), and their plain derivatives, in Both and Left. endHazard is H(end).
    [MethodImpl(Simd.Hot)]
    private static void Integrate(ref Cells c, Rule rule, Lanes logEnd, Lanes end, Lanes endHazard)
    {
        Lanes struckSum = default,
            struckTime = default,
            freeSum = default,
            freeTime = default,
            density = default,
            densityLog = default;
        var endDropout = c.B * end;
        var decays = rule.Decays(endHazard);
        for (int i = 0; i < rule.Nodes.Length; i++)
        {
            Lanes dropout = endDropout * rule.Nodes[i],
                hazard = endHazard * rule.Powers[i];
            var weight = Simd.Decay(dropout, out _) * rule.Weights[i];
            var (free, struck) = (weight * decays[i].Free, weight * decays[i].Struck);
            struckSum += struck;
            freeSum += free;
            struckTime = Simd.MultiplyAdd(struck, dropout, struckTime);
            freeTime = Simd.MultiplyAdd(free, dropout, freeTime);
            free *= hazard;
            density += free;
            densityLog = Simd.MultiplyAdd(free, Simd.All(rule.Logs[i]), densityLog);
        }

        Lanes byEvent = density * end,
            byShape = Simd.MultiplyAdd(density, logEnd, densityLog) * end;
        c.Both = new Elastic
        {
            Value = struckSum * end,
            ByEvent = byEvent,
            ByDropout = -struckTime * end,
            ByShape = byShape,
        };
        c.Left = new Elastic
        {
            Value = freeSum * end,
            ByEvent = -byEvent,
            ByDropout = -freeTime * end,
            ByShape = -byShape,
        };
    }

    [MethodImpl(Simd.Hot)]
    private static void ToElasticities(ref Cells c)
    {
        Lanes perBoth = Lanes.One / c.Both.Value,
            perLeft = Lanes.One / c.Left.Value;
        c.Both = new Elastic
        {
            Value = c.Both.Value / c.A,
            ByEvent = c.Both.ByEvent * perBoth - Lanes.One,
            ByDropout = c.Both.ByDropout * perBoth,
            ByShape = c.Both.ByShape * perBoth,
        };
        c.Left = new Elastic
        {
            Value = c.Left.Value,
            ByEvent = c.Left.ByEvent * perLeft,
            ByDropout = c.Left.ByDropout * perLeft,
            ByShape = c.Left.ByShape * perLeft,
        };

        // E = S + D, so Seen = Ever·e^−b + b·Both.
        Lanes completed = c.Ever * c.Stays,
            left = c.B * c.Both.Value,
            seen = completed + left;
        completed /= seen;
        left /= seen;
        c.Seen = new Elastic
        {
            Value = seen,
            ByEvent = completed * c.EverByEvent + left * c.Both.ByEvent,
            ByDropout = left * (Lanes.One + c.Both.ByDropout) - completed * c.B,
            ByShape = left * c.Both.ByShape,
        };
    }

    // Stops where either hazard is spent. From there on everybody has had the event, or nobody is left.
    [MethodImpl(Simd.Hot)]
    private void IntegrateSteep(ref Cells c, double shape)
    {
        // A factor u^k delays the fall of e^−bu.
        var logSpent = Simd.All(Math.Log(Spent + 3 * shape));
        var logEnd = Simd.Clamp(Vector.MinNative(logSpent - c.LogB, (logSpent - c.LogA) / shape), -200, 0);
        Lanes end = Simd.Exp(logEnd),
            endHazard = Simd.Exp(c.LogA + logEnd * shape);
        Integrate(ref c, fine.At(shape), logEnd, end, endHazard);

        Simd.Decay(endHazard, out var struck);
        Simd.Decay(c.B * (Lanes.One - end), out var leavesLater);
        var reachesEnd = Simd.Decay(c.B * end, out _);
        var rest = reachesEnd * leavesLater / c.B;
        c.Both.Value = Vector.MaxNative(c.Both.Value + struck * rest, Simd.All(1e-300));
        c.Both.ByDropout += struck * (c.Stays - end * reachesEnd - rest);
        c.Left.Value = Vector.MaxNative(c.Left.Value, Simd.All(1e-150));
    }

    /// <summary>Gauss-Legendre in v, where u = v^power, which smooths the root-like start of u^k.</summary>
    private sealed class Rule
    {
        public readonly double[] Nodes,
            Weights,
            Logs,
            Powers;

        // Finding the nodes takes longer than a whole arm's curve.
        private static readonly ConcurrentDictionary<(int Order, int Power), (double[] Nodes, double[] Weights, double[] Logs)> Known = [];

        private readonly (Lanes Free, Lanes Struck)[] decays;
        private double shape;
        private Lanes decayed;

        public Rule(int order, int power)
        {
            (Nodes, Weights, Logs) = Known.GetOrAdd((order, power), key => Find(key.Order, key.Power));
            (Powers, decays) = (new double[order], new (Lanes, Lanes)[order]);
        }

        private static (double[] Nodes, double[] Weights, double[] Logs) Find(int order, int power)
        {
            var rule = new GaussLegendreRule(0, 1, order);
            double[] nodes = Array.ConvertAll(rule.Abscissas, v => Math.Pow(v, power));
            return (
                nodes,
                [.. rule.Abscissas.Zip(rule.Weights, (v, weight) => power * Math.Pow(v, power - 1) * weight)],
                Array.ConvertAll(nodes, Math.Log)
            );
        }

        [MethodImpl(Simd.Hot)]
        public Rule At(double newShape)
        {
            for (int i = 0; newShape != shape && i < Powers.Length; i += Simd.Width)
            {
                Simd.Exp(new Lanes(Logs, i) * newShape).CopyTo(Powers, i);
            }

            (shape, decayed) = (newShape, newShape == shape ? decayed : Simd.All(double.NaN));
            return this;
        }

        /// <summary>e^−H and 1 − e^−H at each node. An arm's curve asks for the same ones at every drop-out hazard, so the last are kept.</summary>
        [MethodImpl(Simd.Inline)]
        public (Lanes Free, Lanes Struck)[] Decays(Lanes endHazard)
        {
            for (int i = 0; endHazard != decayed && i < decays.Length; i++)
            {
                decays[i].Free = Simd.Decay(endHazard * Powers[i], out decays[i].Struck);
            }

            decayed = endHazard;
            return decays;
        }
    }
}
