using OxyPlot;

namespace HazardMeta.Reports.Figures;

/// <summary>Something drawn at a size in CSS pixels. The same description serves SVG, PNG and PDF.</summary>
internal sealed record Drawing(double Width, double Height, Action<Canvas> Draw);

/// <summary>A drawing with its file name and its caption.</summary>
internal sealed record Figure(string Name, string Caption, Drawing Whole)
{
    /// <summary>The heights at which a page may break it, from the top. All above the first is its header, which each page repeats.</summary>
    public IReadOnlyList<double> Breaks { get; init; } = [];

    /// <summary>The drawing in parts that each fit a printed page.</summary>
    public IReadOnlyList<Drawing> Pages { get; init; } = [Whole];
}

/// <summary>Colours after Okabe and Ito. Blue and orange also differ in lightness, and no meaning rests on colour alone.</summary>
internal static class Palette
{
    public static readonly OxyColor Ink = OxyColor.FromRgb(0x1A, 0x1A, 0x1A),
        Grey = OxyColor.FromRgb(0x76, 0x76, 0x76),
        Faint = OxyColor.FromRgb(0xF3, 0xF3, 0xF3);
    public static readonly OxyColor Blue = OxyColor.FromRgb(0x00, 0x53, 0x8A),
        PaleBlue = OxyColor.FromRgb(0xC4, 0xDC, 0xEE),
        Orange = OxyColor.FromRgb(0xD5, 0x5E, 0x00),
        PaleOrange = OxyColor.FromRgb(0xF5, 0xCD, 0xAA);

    private static readonly OxyColor[] Colours =
    [
        Blue,
        OxyColor.FromRgb(0xE6, 0x9F, 0x00),
        OxyColor.FromRgb(0x00, 0x9E, 0x73),
        Ink,
        OxyColor.FromRgb(0xCC, 0x79, 0xA7),
        OxyColor.FromRgb(0x56, 0xB4, 0xE9),
    ];
    private static readonly LineStyle[] Dashes = [LineStyle.Solid, LineStyle.Dash, LineStyle.DashDot, LineStyle.Dot];
    private static readonly MarkerType[] Markers =
    [
        MarkerType.Circle,
        MarkerType.Square,
        MarkerType.Triangle,
        MarkerType.Diamond,
        MarkerType.Cross,
    ];

    /// <summary>The traffic light of a judgement of the risk of bias; null for words that it does not know.</summary>
    public static OxyColor? OfBias(string? judgement) =>
        judgement?.ToLowerInvariant().Split(' ')[0] switch
        {
            "low" => Colours[2],
            "some" or "unclear" or "moderate" => Colours[1],
            "high" or "serious" or "critical" => Orange,
            _ => null,
        };

    /// <summary>The look of the <paramref name="index"/>-th of several series.</summary>
    public static (OxyColor Colour, LineStyle Dash, MarkerType Marker) Series(int index) =>
        (Colours[index % Colours.Length], Dashes[index % Dashes.Length], Markers[index % Markers.Length]);
}
