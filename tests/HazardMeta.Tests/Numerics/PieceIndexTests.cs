using System.Runtime.Intrinsics;

namespace HazardMeta.Tests.Numerics;

/// <summary>The short ways to a curve's piece give what a plain search gives.</summary>
public class PieceIndexTests
{
    [Fact]
    public void The_index_is_at_most_a_piece_out_near_the_peak_and_the_lines_are_those_of_the_trail()
    {
        var (trail, knots) = (new Trail(), new List<double>());
        var curve = Tabulation.Of(
            x =>
            {
                trail.Note(x, Vector256.Create(Math.Sin(x), 0, x * x, 0));
                knots.Add(x);
                return 9 * x - 9 * Math.Exp(x);
            },
            centre: 0,
            width: 1.0 / 3,
            deepest: 200
        );
        var (index, lines) = (new PieceIndex(curve, 0, 1.0 / 3), trail.Lines(0, 2));

        for (double x = -40.003; x < 9; x += 0.01)
        {
            int piece = curve.PieceOf(x, index.Near(x));

            Assert.Equal(knots.Count(knot => knot < x), piece);
            Assert.True(Math.Abs(x) > 1.5 || Math.Abs(index.Near(x) - piece) <= 1);
            Assert.Equal(trail[x][0], lines[piece][0] + lines[piece][1] * x, 1e-9);
            Assert.Equal(trail[x][2], lines[piece][2] + lines[piece][3] * x, 1e-9);
        }
    }
}
