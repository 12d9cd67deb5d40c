using HazardMeta.Diagnostics;
using HazardMeta.Networks;
using HazardMeta.Reports.Wording;
using OxyPlot;

namespace HazardMeta.Reports.Figures;

/// <summary>The figures of a network that have a row for each treatment and a shaded cell in each column.</summary>
internal static class MatrixFigures
{
    private const double Margin = 10,
        NameWidth = 220,
        PageWidth = 960;

    /// <summary>The lower triangle, in blocks of as many columns as a page holds.</summary>
    public static Figure League(NetworkResult network)
    {
        int count = network.Treatments.Count;
        var pair = NetworkWords.Pairs(network);
        var (names, left) = Names(network.Treatments.Select(each => each.Name), 2 * Canvas.Leading + 6);
        static string[] Cell(NetworkComparison each) =>
            [
                NetworkWords.Marked(Invariant($"{Estimate.Format(each.HazardRatio.Median)} [{each.DirectTrials}]"), each.RestsOnPrior),
                $"{Estimate.Format(each.HazardRatio.Lower)} to {Estimate.Format(each.HazardRatio.Upper)}",
            ];
        double needed =
            10
            + network
                .Comparisons.SelectMany(Cell)
                .Concat(network.Treatments.SkipLast(1).Select(each => Words.Cut(each.Name, 14)))
                .Max(line => Canvas.Measure(line, bold: true));
        int blocks = (int)Math.Ceiling((count - 1) / Math.Floor((PageWidth - left) / needed)),
            perBlock = (count - 2) / blocks + 1;
        double width = Math.Clamp(
            10 + network.Treatments.SkipLast(1).Max(each => Canvas.Measure(each.Name, bold: true)),
            needed,
            (PageWidth - left) / perBlock
        );

        (double Height, Action<Canvas, double> Draw) Block(int[] columns)
        {
            var headers = Array.ConvertAll(columns, column =>
                Canvas.Wrap(network.Treatments[column].Name, width - 8, bold: true, mostLines: 7)
            );
            double top = Margin + 6 + Canvas.Leading * headers.Max(lines => lines.Count);
            void Draw(Canvas canvas, double y)
            {
                foreach (var (i, lines) in headers.Index())
                {
                    canvas.Lines(
                        left + (i + 0.5) * width,
                        y + top - 5 - Canvas.Leading * lines.Count / 2,
                        lines,
                        HorizontalAlignment.Center,
                        bold: true
                    );
                }

                canvas.Line(Margin, y += top, left + columns.Length * width, y, Palette.Ink);
                for (int row = columns[0] + 1; row < count; y += names[row++].Height)
                {
                    double middle = y + names[row].Height / 2 + 1;
                    canvas.Lines(Margin, middle, names[row].Lines);
                    foreach (var (i, each) in columns.Where(column => column < row).Select(column => pair(row, column)).Index())
                    {
                        int side = each.LogHazardRatio.IsBorderline ? 0 : each.LogHazardRatio.Side;
                        canvas.Box(
                            left + i * width + 1,
                            y + 2,
                            width - 2,
                            names[row].Height - 2,
                            side > 0 ? Palette.PaleOrange
                                : side < 0 ? Palette.PaleBlue
                                : Palette.Faint
                        );
                        canvas.Lines(left + (i + 0.5) * width, middle, Cell(each), HorizontalAlignment.Center, bold: side != 0);
                    }
                }
            }

            return (top + names.Skip(columns[0] + 1).Sum(name => name.Height) + Margin, Draw);
        }

        var parts = Enumerable.Range(0, count - 1).Chunk(perBlock).Select(Block).ToList();
        double whole = Math.Ceiling(left + perBlock * width + Margin);
        void DrawAll(Canvas canvas)
        {
            double y = 0;
            foreach (var (height, draw) in parts)
            {
                draw(canvas, y);
                y += height;
            }
        }

        return new Figure(
            "league",
            $"The hazard ratio of the row over the column from the whole network, with its {Words.Percent(network.Settings.Level)} credible interval. In square brackets: the trials that compare the two directly. Bold cells exclude 1 by more than Monte Carlo error: orange above it, and blue below. No interval is adjusted for the number of pairs."
                + (network.Comparisons.Any(each => each.RestsOnPrior) ? " " + NetworkWords.PriorNote : ""),
            new(whole, parts.Sum(part => part.Height), DrawAll)
        )
        {
            Pages = parts.ConvertAll(part => new Drawing(whole, part.Height, canvas => part.Draw(canvas, 0))),
        };
    }

    public static Figure Ranks(NetworkResult network)
    {
        const double Top = 48,
            SucraWidth = 64;
        var order = network.Treatments.OrderByDescending(each => each.Sucra).ToList();
        var (names, left) = Names(order.Select(NetworkWords.Name), 24);
        double width = Math.Min(56, (PageWidth - left - SucraWidth) / order.Count),
            right = left + order.Count * width;
        bool hasFigures = width >= 24;
        int every = hasFigures ? 1 : 5 * (int)Math.Ceiling(6 / width);
        double darkest = hasFigures ? 1 : order.Max(each => each.RankProbabilities.Max());
        void Draw(Canvas canvas)
        {
            canvas.Text((left + right) / 2, 16, "Rank (1 = lowest hazard)", HorizontalAlignment.Center, bold: true);
            canvas.Text(right + SucraWidth, Top - 12, "SUCRA", HorizontalAlignment.Right, bold: true);
            foreach (int rank in Enumerable.Range(1, order.Count).Where(rank => rank == 1 || rank % every == 0))
            {
                canvas.Text(left + (rank - 0.5) * width, Top - 12, Words.Known(rank), HorizontalAlignment.Center);
            }

            double y = Top;
            foreach (var (treatment, (lines, height)) in order.Zip(names))
            {
                canvas.Lines(Margin, y + height / 2, lines);
                canvas.Text(right + SucraWidth, y + height / 2, Words.Fixed(treatment.Sucra, 2), HorizontalAlignment.Right);
                canvas.Box(left, y + 1, right - left, height - 2, Palette.Faint);
                foreach (var (rank, probability) in treatment.RankProbabilities.Index().Where(pair => pair.Item > 0.005))
                {
                    double shade = Math.Sqrt(probability / darkest);
                    canvas.Box(left + rank * width, y + 1, width, height - 2, OxyColor.Interpolate(Palette.Faint, Palette.Blue, shade));
                    canvas.Text(
                        left + (rank + 0.5) * width,
                        y + height / 2,
                        hasFigures ? Words.Fixed(100 * probability, 0) : "",
                        HorizontalAlignment.Center,
                        colour: shade > 0.62 ? OxyColors.White : null
                    );
                }

                y += height;
            }
        }

        return new(
            "ranking",
            $"The probability of each rank{(hasFigures ? ", in per cent" : "; darker is likelier")}. Cells under 0.5% are blank. A row that is spread over many ranks is a treatment whose place is unknown.",
            new(Math.Ceiling(right + SucraWidth + Margin), Top + names.Sum(name => name.Height) + Margin, Draw)
        );
    }

    // Each row's name in lines with the row's height, and where the cells begin.
    private static ((List<string> Lines, double Height)[] Rows, double Left) Names(IEnumerable<string> names, double leastHeight)
    {
        var wrapped = names.Select(name => Canvas.Wrap(name, NameWidth, mostLines: 4)).ToList();
        return (
            [.. wrapped.Select(lines => (lines, Math.Max(leastHeight, lines.Count * Canvas.Leading + 8)))],
            Margin + wrapped.SelectMany(lines => lines).Max(line => Canvas.Measure(line)) + 10
        );
    }
}
