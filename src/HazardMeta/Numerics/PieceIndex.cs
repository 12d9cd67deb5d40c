namespace HazardMeta.Numerics;

/// <summary>
/// Says at once in which piece of a <see cref="LogCurve"/> a point near its peak lies, or very nearly. A chain jumps about,
/// so a search from the last piece would walk a different way each time, and the processor would guess most of its steps wrongly.
/// </summary>
internal struct PieceIndex
{
    // The cells cover so many widths on each side of the centre.
    private const int Cells = 128,
        Reach = 5;

    private readonly double origin,
        perUnit;
    private Starts starts;

    /// <param name="curve">The curve.</param>
    /// <param name="centre">About where it peaks.</param>
    /// <param name="width">About its standard error.</param>
    public PieceIndex(LogCurve curve, double centre, double width)
    {
        (origin, perUnit) = (centre - Reach * width, Cells / (2 * Reach * width));
        for (int cell = 0, piece = 0; cell < Cells; cell++)
        {
            piece = curve.PieceOf(origin + (cell + 0.5) / perUnit, piece);
            starts[cell] = (byte)Math.Min(piece, byte.MaxValue);
        }
    }

    /// <summary>The piece from which to search for a point.</summary>
    [MethodImpl(Simd.Inline)]
    public readonly int Near(double x) => starts[Math.Clamp(double.ConvertToIntegerNative<int>((x - origin) * perUnit), 0, Cells - 1)];

    [InlineArray(Cells)]
    private struct Starts
    {
        private byte first;
    }
}
