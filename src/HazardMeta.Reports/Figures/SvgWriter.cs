using System.Text;
using OxyPlot;

namespace HazardMeta.Reports.Figures;

/// <summary>Writes a drawing as SVG, whose text stays text and needs no font on this machine.</summary>
internal static class SvgWriter
{
    private const string Fonts = "Arial, Helvetica, 'Liberation Sans', sans-serif";

    /// <summary>The svg element alone, which is both a file and a part of a page.</summary>
    public static string Write(Drawing drawing, string label)
    {
        var stream = new MemoryStream();

        // The writer places a baseline by the measured height, so that is the height of a capital.
        using (
            var svg = new SvgRenderContext(
                stream,
                drawing.Width,
                drawing.Height,
                false,
                new Canvas(null, text => text) { LineHeight = 0.72 },
                OxyColors.White,
                true
            )
        )
        {
            drawing.Draw(new Canvas(svg, _ => Fonts));
            svg.Complete();
        }

        // OxyPlot's opening tag has no viewBox, without which the figure cannot scale.
        string text = Encoding.UTF8.GetString(stream.ToArray());
        return Invariant(
                $"<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{drawing.Width:0}\" height=\"{drawing.Height:0}\" viewBox=\"0 0 {drawing.Width:0} {drawing.Height:0}\" role=\"img\" aria-label=\"{label}\">"
            )
            + text[(text.IndexOf('>', text.IndexOf("<svg", StringComparison.Ordinal)) + 1)..]
            + "\n";
    }
}
