using HazardMeta.Reports.Wording;
using OxyPlot;

namespace HazardMeta.Reports.Figures;

/// <summary>
/// Stands between a figure and one of OxyPlot's renderers. It measures text without a font, so that every format has
/// the same layout on every machine, and lets the format choose a font for each piece of text. Plots keep their data
/// inside their axes, so nothing is clipped, and SVGs that share a page share no ids.
/// </summary>
internal sealed class Canvas(IRenderContext? target, Func<string, string> chooseFont) : ClippingRenderContext
{
    public const double FontSize = 12,
        Leading = 14;

    private static readonly EdgeRenderingMode Smooth = EdgeRenderingMode.PreferGeometricAccuracy;

    /// <summary>The height of a line of text, in ems.</summary>
    public double LineHeight { get; init; } = 1.2;

    /// <summary>Cuts a text into pieces that one font each can draw.</summary>
    public Func<string, string[]> Split { get; init; } = text => [text];

    /// <summary>About the width in DejaVu Sans, the widest of the usual fonts.</summary>
    public static double Measure(string text, double size = FontSize, bool bold = false)
    {
        double ems = 0;
        foreach (var letter in text.EnumerateRunes())
        {
            ems += letter.Value switch
            {
                ' ' or '.' or ',' or ':' or 'i' or 'j' or 'l' or 'I' or '/' or '\'' => 0.32,
                '(' or ')' or '-' or 'f' or 'r' or 't' => 0.4,
                'm' or 'w' or 'M' or 'W' or '%' or '@' => 0.94,
                (>= 'A' and <= 'Z') or '<' or '>' or '=' or '+' or '&' => 0.74,
                < 0x300 => 0.63,
                _ => Math.Min(1, 0.68 * Letters.Cells(letter)),
            };
        }

        return ems * size * (bold ? 1.12 : 1);
    }

    /// <summary>The text in lines of at most this width. The last is cut short if it needs more than so many.</summary>
    public static List<string> Wrap(string text, double width, bool bold = false, int mostLines = 3)
    {
        var lines = new List<string>();
        while (Measure(text, bold: bold) > width + 0.01)
        {
            int[] starts = StringInfo.ParseCombiningCharacters(text[..Math.Min(text.Length, 200)]);
            int fits = starts.Skip(1).TakeWhile(start => Measure(text[..start], bold: bold) <= width - 10).DefaultIfEmpty(1).Last();
            if (lines.Count == mostLines - 1)
            {
                return [.. lines, text[..fits] + "…"];
            }

            int end = text.LastIndexOf(' ', Math.Min(fits, text.Length - 1)) is var space && space > fits / 2 ? space : fits;
            lines.Add(text[..end]);
            text = text[end..].TrimStart();
        }

        return [.. lines, text];
    }

    /// <summary>Text centred vertically on <paramref name="y"/>.</summary>
    public void Text(
        double x,
        double y,
        string text,
        HorizontalAlignment align = HorizontalAlignment.Left,
        bool bold = false,
        OxyColor? colour = null
    ) =>
        DrawText(
            new ScreenPoint(x, y),
            text,
            colour ?? Palette.Ink,
            null,
            FontSize,
            bold ? FontWeights.Bold : FontWeights.Normal,
            0,
            align,
            VerticalAlignment.Middle,
            null
        );

    /// <summary>Lines of text, together centred vertically on <paramref name="y"/>.</summary>
    public void Lines(
        double x,
        double y,
        IReadOnlyList<string> lines,
        HorizontalAlignment align = HorizontalAlignment.Left,
        bool bold = false
    )
    {
        foreach (var (i, line) in lines.Index())
        {
            Text(x, y + Leading * (i - (lines.Count - 1) / 2.0), line, align, bold);
        }
    }

    public void Line(
        double x0,
        double y0,
        double x1,
        double y1,
        OxyColor colour,
        double thickness = 1,
        LineStyle style = LineStyle.Solid
    ) => DrawLine([new(x0, y0), new(x1, y1)], colour, thickness, Smooth, style.GetDashArray(), LineJoin.Miter);

    public void Shape(OxyColor fill, params ScreenPoint[] corners) =>
        DrawPolygon(corners, fill, OxyColors.Undefined, 0, Smooth, null, LineJoin.Miter);

    public void Box(double x, double y, double width, double height, OxyColor fill) =>
        DrawRectangle(new OxyRect(x, y, width, height), fill, OxyColors.Undefined, 0, Smooth);

    public void Ring(double x, double y, double radius, OxyColor colour) =>
        DrawEllipse(new OxyRect(x - radius, y - radius, 2 * radius, 2 * radius), OxyColors.White, colour, 1, Smooth);

    public void Plot(IPlotModel plot, OxyRect area)
    {
        plot.Update(true);
        plot.Render(this, area);
        if (((PlotModel)plot).GetLastPlotException() is { } failure)
        {
            throw new InvalidOperationException("A figure could not be drawn: " + failure.Message, failure);
        }
    }

    public override void DrawLine(
        IList<ScreenPoint> points,
        OxyColor stroke,
        double thickness,
        EdgeRenderingMode edgeRenderingMode,
        double[]? dashArray,
        LineJoin lineJoin
    ) => target?.DrawLine(points, stroke, thickness, Smooth, dashArray, lineJoin);

    public override void DrawPolygon(
        IList<ScreenPoint> points,
        OxyColor fill,
        OxyColor stroke,
        double thickness,
        EdgeRenderingMode edgeRenderingMode,
        double[]? dashArray,
        LineJoin lineJoin
    ) => target?.DrawPolygon(points, fill, stroke, thickness, Smooth, dashArray, lineJoin);

    public override void DrawEllipse(OxyRect rect, OxyColor fill, OxyColor stroke, double thickness, EdgeRenderingMode edgeRenderingMode) =>
        target?.DrawEllipse(rect, fill, stroke, thickness, Smooth);

    public override void DrawText(
        ScreenPoint p,
        string text,
        OxyColor fill,
        string? fontFamily,
        double fontSize,
        double fontWeight,
        double rotation,
        HorizontalAlignment horizontalAlignment,
        VerticalAlignment verticalAlignment,
        OxySize? maxSize
    )
    {
        if (target is null || string.IsNullOrWhiteSpace(text))
        {
            return;
        }

        text = Letters.Clean(text);
        if (rotation != 0 || Split(text) is not [_, _, ..] pieces)
        {
            target.DrawText(p, text, fill, chooseFont(text), fontSize, fontWeight, rotation, horizontalAlignment, verticalAlignment);
            return;
        }

        double[] widths = Array.ConvertAll(pieces, piece => target.MeasureText(piece, chooseFont(piece), fontSize, fontWeight).Width);
        double x = p.X - widths.Sum() * ((int)horizontalAlignment + 1) / 2;
        foreach (var (piece, width) in pieces.Zip(widths))
        {
            target.DrawText(
                new ScreenPoint(x, p.Y),
                piece,
                fill,
                chooseFont(piece),
                fontSize,
                fontWeight,
                0,
                HorizontalAlignment.Left,
                verticalAlignment
            );
            x += width;
        }
    }

    public override OxySize MeasureText(string text, string? fontFamily, double fontSize, double fontWeight) =>
        string.IsNullOrEmpty(text) ? OxySize.Empty : new(Measure(text, fontSize, fontWeight > FontWeights.Normal), fontSize * LineHeight);

    protected override void SetClip(OxyRect clippingRectangle) { }

    protected override void ResetClip() { }
}
