using System.Collections.Concurrent;
using OxyPlot.SkiaSharp;
using SkiaSharp;

namespace HazardMeta.Reports.Figures;

/// <summary>Writes drawings as PNG and vector PDF, with the system's fonts. Thread-safe.</summary>
internal sealed class SkiaWriter
{
    private const double PointsPerPixel = 0.75,
        LongestPngSide = 30_000;
    private static readonly string[] Preferred = ["Arial", "Helvetica", "Liberation Sans", "DejaVu Sans", "Noto Sans", "Segoe UI"];

    private readonly string[] families;
    private readonly ConcurrentDictionary<string, string?> fontOfText = new();

    public SkiaWriter(IEnumerable<string> installed) =>
        families = [
            .. installed
                .OrderBy(family =>
                    Array.IndexOf(Preferred, family) is >= 0 and var rank ? rank
                    : family.Contains("Sans", StringComparison.Ordinal) && !family.Contains("Mono", StringComparison.Ordinal) ? 50
                    : 100
                )
                .ThenBy(family => family, StringComparer.Ordinal),
        ];

    /// <summary>Why no PNG or PDF can be made; null if they can.</summary>
    public string? Obstacle
    {
        get => field ?? (families.Length == 0 ? "this machine has no font. Install one, such as the package fonts-dejavu-core" : null);
        private init;
    }

    /// <summary>The letters drawn so far that no font has.</summary>
    public IEnumerable<string> Undrawable =>
        fontOfText
            .Where(pair => pair.Value is null && new StringInfo(pair.Key).LengthInTextElements == 1)
            .Select(pair => pair.Key)
            .Order(StringComparer.Ordinal);

    public static SkiaWriter ForThisMachine()
    {
        try
        {
            return new SkiaWriter(SKFontManager.Default.FontFamilies.Where(family => !string.IsNullOrEmpty(family)));
        }
        catch (Exception exception) when (exception is TypeInitializationException or DllNotFoundException)
        {
            return new SkiaWriter([]) { Obstacle = "the Skia graphics library does not load on this platform" };
        }
    }

    public byte[] Png(Drawing drawing)
    {
        double scale = Math.Min(2, LongestPngSide / drawing.Height);
        using var bitmap = new SKBitmap(
            (int)(drawing.Width * scale),
            (int)(drawing.Height * scale),
            SKColorType.Rgba8888,
            SKAlphaType.Opaque
        );
        using (var canvas = new SKCanvas(bitmap))
        {
            Draw(drawing, canvas, RenderTarget.PixelGraphic, scale);
        }

        // Figures are flat colour, which packs well and quickly without a filter. The flag NoFilters would leave libpng to try them all.
        using var pixels = bitmap.PeekPixels();
        using var png = pixels.Encode(new SKPngEncoderOptions(SKPngEncoderFilterFlags.None, zLibLevel: 2))!;
        return png.ToArray();
    }

    // Skia writes to memory first: an exception from a full disk could not pass through its native code.
    public void WritePdf(Drawing drawing, Stream stream)
    {
        using var memory = new SKDynamicMemoryWStream();
        using (var document = SKDocument.CreatePdf(memory))
        {
            Draw(
                drawing,
                document.BeginPage((float)(drawing.Width * PointsPerPixel), (float)(drawing.Height * PointsPerPixel)),
                RenderTarget.VectorGraphic,
                PointsPerPixel
            );
            document.Close();
        }

        using var data = memory.DetachAsData();
        data.SaveTo(stream);
    }

    private void Draw(Drawing drawing, SKCanvas canvas, RenderTarget target, double scale)
    {
        using var context = new SkiaRenderContext
        {
            SkCanvas = canvas,
            RenderTarget = target,
            DpiScale = (float)scale,
        };
        canvas.Clear(SKColors.White);
        drawing.Draw(new Canvas(context, text =>
            {
                // Only scripts such as Arabic need shaping, which is slow.
                context.UseTextShaping = text.Any(letter => letter is (>= '\u0590' and < '\u2000') or (>= '\u0300' and < '\u0370'));
                return FindFont(text) ?? families[0];
            })
        { Split = Split });
    }

    private string? FindFont(string text) =>
        fontOfText.GetOrAdd(System.Text.Ascii.IsValid(text) ? "Az09" : text, wanted =>
            Array.Find(families, family => SKTypeface.FromFamilyName(family).ContainsGlyphs(wanted))
        );

    // Each piece is as long as one font can make it.
    private string[] Split(string text)
    {
        if (FindFont(text) is not null)
        {
            return [text];
        }

        List<string> pieces = [];
        for (var letters = StringInfo.GetTextElementEnumerator(text); letters.MoveNext();)
        {
            string letter = letters.GetTextElement();
            if (FindFont(letter) is not null && pieces.Count > 0 && FindFont(pieces[^1] + letter) is not null)
            {
                pieces[^1] += letter;
            }
            else
            {
                pieces.Add(letter);
            }
        }

        return [.. pieces];
    }
}
