using HazardMeta.Numerics;

namespace HazardMeta.Model.Kernels;

/// <summary>A positive quantity with the derivatives of its logarithm by log a, log b and the Weibull shape.</summary>
internal struct Elastic
{
    public Lanes Value,
        ByEvent,
        ByDropout,
        ByShape;
}

/// <summary>
/// What the five cell probabilities are made of, for a vector of arms with cumulative event hazard a and cumulative
/// drop-out hazard b. Each part is divided by its leading power of a and b, so that none underflows or cancels:
/// p1 = q·a·Seen, p2 = (1−q)·a·Ever·e^−b, p3 = (1−q)·a·b·Both, p4 = e^−a·e^−b, p5 = b·Left.
/// </summary>
internal struct Cells
{
    /// <summary>Log hazards are clamped to this range: beyond it a likelihood is flat or the posterior has no mass.</summary>
    public const double LowestLog = -300,
        HighestLog = 150;

    public Lanes LogA,
        LogB,
        A,
        B;

    /// <summary>Whether a block may leave its value out.</summary>
    public bool IsSlopeOnly;

    /// <summary>Whether only <see cref="Seen"/> and <see cref="Left"/> will be read, which depend on the first of a patient's two times.</summary>
    public bool IsFirstTimeOnly;

    /// <summary>e^−a and e^−b.</summary>
    public Lanes EventFree,
        Stays;

    /// <summary>1 − e^−b.</summary>
    public Lanes Leaves;

    /// <summary>(1 − e^−a)/a, and its log's derivative by log a.</summary>
    public Lanes Ever,
        EverByEvent;

    /// <summary>E/a, (E − S)/(ab) and p5/b.</summary>
    public Elastic Seen,
        Both,
        Left;

    [MethodImpl(Simd.Inline)]
    public void SetHazards(Lanes logA, Lanes logB)
    {
        A = Simd.ExpOfClamped(LogA = Simd.Clamp(logA, LowestLog, HighestLog));
        B = Simd.ExpOfClamped(LogB = Simd.Clamp(logB, LowestLog, HighestLog));
    }

    /// <summary>Fills in the parts that follow from <see cref="SetHazards"/>, for independent exponential times.</summary>
    [MethodImpl(Simd.Hot)]
    public static void FillExponential(Span<Cells> blocks)
    {
        // Short loops let the processor work on several blocks at once.
        foreach (ref var c in blocks)
        {
            if (c.IsFirstTimeOnly)
            {
                var perS = Lanes.One / (c.A + c.B);
                var neither = Simd.Decay(c.A + c.B, out var either);
                c.SetFirstTime(neither, either, perS);
                continue;
            }

            c.EventFree = Simd.Decay(c.A, out c.Ever);
            c.Stays = Simd.Decay(c.B, out c.Leaves);
        }

        foreach (ref var c in blocks)
        {
            if (c.IsFirstTimeOnly)
            {
                continue;
            }

            // With g(x) = (1 − e^−x)/x and s = a + b: Ever = g(a), Seen = Left = g(s), and x·g′(x) = e^−x − g(x).
            Lanes a = c.A,
                b = c.B,
                s = a + b,
                perS = Lanes.One / s;
            var (eventFree, struck, stays, leaves) = (c.EventFree, c.Ever, c.Stays, c.Leaves);
            var perAB = Lanes.One / (a * b);
            Lanes ga = struck * b * perAB,
                gb = leaves * a * perAB;
            c.Ever = ga;
            c.EverByEvent = eventFree / ga - Lanes.One;
            c.SetFirstTime(eventFree * stays, Simd.MultiplyAdd(eventFree, leaves, struck), perS);

            // Both is the second divided difference of exp at 0, −b and −s. It cancels only as s → 0: a series takes over.
            var both = (gb - stays * ga) * perS;
            var byEvent = (stays * (ga - eventFree) - a * both) * perS;
            var byDropout = (stays - gb + b * (stays * ga - both)) * perS;
            var small = Vector.LessThan(s, Simd.All(1e-3));
            if (small != Vector<long>.Zero)
            {
                Lanes h1 = b + s,
                    h2 = b * h1 + s * s,
                    h3 = h1 * (b * b + s * s);
                both = Vector.ConditionalSelect(small, Simd.All(0.5) - h1 * (1 / 6.0) + h2 * (1 / 24.0) - h3 * (1 / 120.0), both);
                byEvent = Vector.ConditionalSelect(small, a * ((h1 + s) * (1 / 24.0) - Simd.All(1 / 6.0)), byEvent);
                byDropout = Vector.ConditionalSelect(small, b * (h1 * (1 / 8.0) - Simd.All(1 / 3.0)), byDropout);
            }

            var perBoth = Lanes.One / both;
            c.Both.Value = both;
            c.Both.ByEvent = byEvent * perBoth;
            c.Both.ByDropout = byDropout * perBoth;
        }
    }

    // From e^−s, 1 − e^−s and 1/s.
    [MethodImpl(Simd.Inline)]
    private void SetFirstTime(Lanes neither, Lanes either, Lanes perS)
    {
        var slope = neither / either - perS;
        Seen.Value = Left.Value = either * perS;
        Seen.ByEvent = Left.ByEvent = slope * A;
        Seen.ByDropout = Left.ByDropout = slope * B;
    }
}
