using HazardMeta.Numerics;

namespace HazardMeta.Model.Kernels;

/// <summary>
/// The cells under a piecewise hazard. A piece has the share h of an arm's cumulative event hazard and the share u of its time, and is
/// exponential with (a h, b u). With F and W the chances of no event and of no drop-out time before it, and g(x) = (1 − e^−x)/x:
/// Seen = Σ h F W g(ah + bu), Left = Σ u F W g(ah + bu), and Both = Σ u W ((1 − F)/a · g(bu) + h F · its own Both).
/// </summary>
internal sealed class PiecewiseCells(Pieces pieces, int blocks)
{
    // A piece without hazard or without time adds nothing, but its cells must stay finite.
    private const double Least = 1e-140;

    private readonly (Lanes Hazard, Lanes Time)[][] shares = new (Lanes, Lanes)[blocks][];
    private readonly Cells[] parts = new Cells[pieces.Count];

    public void SetFollowUp(int block, Lanes followUp)
    {
        // A lane that no hazard reaches is spare, or not of counts. Any follow-up serves for it.
        double[] times =
        [
            .. Enumerable
                .Range(0, Simd.Width)
                .Select(lane => followUp[lane] > 0 && pieces.Integral(followUp[lane]) > 0 ? followUp[lane] : 1e12),
        ];
        Lanes Of(Func<double, double> share) => new(Array.ConvertAll(times, time => share(time)));
        shares[block] =
        [
            .. Enumerable
                .Range(0, pieces.Count)
                .Select(j =>
                    (
                        Hazard: Of(time => pieces.Before(j, time) is var piece ? piece.Level * piece.Width / pieces.Integral(time) : 0),
                        Time: Of(time => pieces.Before(j, time).Width / time)
                    )
                ),
        ];
    }

    [MethodImpl(Simd.Hot)]
    public void Fill(Span<Cells> cells)
    {
        for (int i = 0; i < cells.Length; i++)
        {
            ref var c = ref cells[i];
            var own = shares[i];
            for (int j = 0; j < parts.Length; j++)
            {
                (parts[j].A, parts[j].B) = (
                    Vector.MaxNative(c.A * own[j].Hazard, Simd.All(Least)),
                    Vector.MaxNative(c.B * own[j].Time, Simd.All(Least))
                );
            }

            Cells.FillExponential(parts);
            Sum(ref c, own);
        }
    }

    // Each sum first gathers its plain derivatives, and then divides them by itself.
    [MethodImpl(Simd.Inline)]
    private static void Add(ref Elastic sum, Lanes term, Lanes byEvent, Lanes byDropout) =>
        (sum.Value, sum.ByEvent, sum.ByDropout) = (
            sum.Value + term,
            Simd.MultiplyAdd(term, byEvent, sum.ByEvent),
            Simd.MultiplyAdd(term, byDropout, sum.ByDropout)
        );

    [MethodImpl(Simd.Inline)]
    private static Elastic ToElasticities(in Elastic sum) =>
        Vector.MaxNative(sum.Value, Simd.All(1e-150)) is var value
            ? new()
            {
                Value = value,
                ByEvent = sum.ByEvent / value,
                ByDropout = sum.ByDropout / value,
            }
            : default;

    [MethodImpl(Simd.Hot)]
    private void Sum(ref Cells c, (Lanes Hazard, Lanes Time)[] own)
    {
        // Struck is (1 − F)/a. The two sums of shares are those of the pieces before.
        Lanes free = Lanes.One,
            stays = Lanes.One,
            struck = default,
            left = default,
            hazardBefore = default,
            timeBefore = default;
        Elastic seen = default,
            both = default,
            gone = default;
        for (int j = 0; j < parts.Length; j++)
        {
            ref var part = ref parts[j];
            var (h, u) = own[j];
            Lanes byEvent = -c.A * hazardBefore,
                byDropout = -c.B * timeBefore,
                ends = free * stays * part.Seen.Value,
                leaves = part.Leaves / part.B;
            Add(ref seen, h * ends, byEvent + part.Seen.ByEvent, byDropout + part.Seen.ByDropout);
            Add(ref gone, u * ends, byEvent + part.Seen.ByEvent, byDropout + part.Seen.ByDropout);
            Add(ref both, u * stays * h * free * part.Both.Value, byEvent + part.Both.ByEvent, byDropout + part.Both.ByDropout);
            Add(ref both, u * stays * leaves * struck, default, byDropout + part.Stays / leaves - Lanes.One);
            both.ByEvent += u * stays * leaves * (hazardBefore * free - struck);

            (struck, left) = (struck + free * h * part.Ever, left + stays * part.Leaves);
            (free, stays) = (
                Vector.MaxNative(free * part.EventFree, Simd.All(1e-150)),
                Vector.MaxNative(stays * part.Stays, Simd.All(1e-150))
            );
            (hazardBefore, timeBefore) = (hazardBefore + h, timeBefore + u);
        }

        (c.EventFree, c.Stays, c.Leaves, c.Ever) = (Simd.Decay(c.A, out _), Simd.Decay(c.B, out _), left, struck);
        c.EverByEvent = c.EventFree / struck - Lanes.One;
        (c.Seen, c.Both, c.Left) = (ToElasticities(seen), ToElasticities(both), ToElasticities(gone));
    }
}
