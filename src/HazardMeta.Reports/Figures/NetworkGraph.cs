using HazardMeta.Networks;
using HazardMeta.Reports.Wording;
using OxyPlot;

namespace HazardMeta.Reports.Figures;

/// <summary>The treatments on a circle, joined where trials compare them. The names stand to either side, where they cannot collide.</summary>
internal static class NetworkGraph
{
    private const double Margin = 12,
        NameWidth = 200,
        Gap = 6;
    private const int MostNumberedLines = 21;

    private static readonly double[] Stops = [0.5, 0.43, 0.57, 0.36, 0.64, 0.29, 0.71, 0.22, 0.78];

    public static Figure Of(NetworkResult network)
    {
        int count = network.Treatments.Count;
        double radius = Math.Clamp(14 * count + 50, 130, 240),
            largest = Math.Min(20, Math.PI * radius / count * 0.6);
        int[] trials = [.. network.Treatments.Select(each => network.Data.TrialsOf(each.Name))];
        var names = network
            .Treatments.Select(
                (each, i) => Canvas.Wrap(Invariant($"{NetworkWords.Name(each)} ({trials[i]})"), NameWidth, bold: i == 0, mostLines: 4)
            )
            .ToList();

        // Half a step from the top, so that each treatment is on one side. With an odd number, the last on the right is at the bottom.
        ScreenVector[] nodes =
        [
            .. Enumerable
                .Range(0, count)
                .Select(i => 2 * Math.PI * (i + 0.5) / count)
                .Select(angle => new ScreenVector(Math.Sin(angle), -Math.Cos(angle)) * radius),
        ];
        int onRight = (count + 1) / 2;
        var heights = new double[count];
        Spread([.. Enumerable.Range(0, onRight)], nodes, names, heights);
        Spread([.. Enumerable.Range(onRight, count - onRight).Reverse()], nodes, names, heights);

        // A name starts where the circle, with room for its nodes, has ended at the name's nearest edge.
        double outer = radius + largest + 10;
        double Start(int i) =>
            Math.Max(
                Math.Abs(nodes[i].X) + largest + 10,
                Math.Sqrt(Math.Max(0, outer * outer - Math.Pow(Math.Max(0, Math.Abs(heights[i]) - Half(names[i])), 2)))
            );
        double Reach(IEnumerable<int> side) => Margin + side.Max(i => Start(i) + names[i].Max(line => Canvas.Measure(line, bold: i == 0)));
        double up =
            Margin + Enumerable.Range(0, count).Max(i => Math.Max(Math.Abs(nodes[i].Y) + largest, Math.Abs(heights[i]) + Half(names[i])));
        var centre = new ScreenPoint(Reach(Enumerable.Range(onRight, count - onRight)), up);

        var place = network.Treatments.Index().ToDictionary(pair => pair.Item.Name, pair => pair.Index);
        var lines = network
            .Comparisons.Where(pair => pair.DirectTrials > 0)
            .Select(pair =>
                (From: centre + nodes[place[pair.Treatment]], To: centre + nodes[place[pair.Control]], Trials: pair.DirectTrials)
            )
            .OrderBy(line => line.Trials)
            .ToList();
        bool isNumbered = lines.Count <= MostNumberedLines && count <= 12;
        void Draw(Canvas canvas)
        {
            foreach (var (from, to, direct) in lines)
            {
                canvas.Line(
                    from.X,
                    from.Y,
                    to.X,
                    to.Y,
                    OxyColor.FromAColor(150, Palette.Grey),
                    0.8 + 7 * (direct - 1.0) / Math.Max(8, lines[^1].Trials - 1)
                );
            }

            foreach (var (from, to, direct) in isNumbered ? lines : [])
            {
                // As near the middle as the other lines leave room for.
                var at = Stops
                    .Select(share => from + (to - from) * share)
                    .MaxBy(point =>
                        lines
                            .Where(line => !(line.From.Equals(from) && line.To.Equals(to)))
                            .Select(line => point.DistanceTo(ScreenPointHelper.FindPointOnLine(point, line.From, line.To)))
                            .Append(16)
                            .Min()
                    );
                canvas.Ring(at.X, at.Y, 10, Palette.Grey);
                canvas.Text(at.X, at.Y, Words.Known(direct), HorizontalAlignment.Center);
            }

            foreach (var (i, node) in nodes.Select(node => centre + node).Index())
            {
                double side = i < onRight ? 1 : -1,
                    size = Math.Max(Math.Min(3, largest), largest * Math.Sqrt((double)trials[i] / trials.Max()));
                var name = centre + new ScreenVector(side * Start(i), heights[i]);
                canvas.Line(node.X, node.Y, name.X - side * 4, name.Y, Palette.Grey, 0.7, LineStyle.Dot);
                canvas.DrawEllipse(
                    new(node.X - size, node.Y - size, 2 * size, 2 * size),
                    i == 0 ? Palette.Orange : Palette.Blue,
                    OxyColors.White,
                    1,
                    EdgeRenderingMode.Automatic
                );
                canvas.Lines(name.X, name.Y, names[i], side > 0 ? HorizontalAlignment.Left : HorizontalAlignment.Right, bold: i == 0);
            }
        }

        return new(
            "network",
            $"The network. A treatment's area goes with its number of trials, which follows its name; the reference is in bold. A line joins two that trials compare directly, and is wider for more trials{(isNumbered ? ", whose number it carries" : Invariant($", up to {lines[^1].Trials}"))}.",
            new(Math.Ceiling(centre.X + Reach(Enumerable.Range(0, onRight))), Math.Ceiling(2 * up), Draw)
        );
    }

    private static double Half(List<string> lines) => (lines.Count * Canvas.Leading + Gap) / 2;

    // The heights nearest to the nodes' own at which no two names overlap: isotonic regression, by pooling neighbours that would.
    private static void Spread(int[] downwards, ScreenVector[] nodes, List<List<string>> names, double[] heights)
    {
        var pools = new List<(double Sum, int Count)>();
        double stacked = 0;
        foreach (int i in downwards)
        {
            heights[i] = stacked + Half(names[i]);
            stacked += 2 * Half(names[i]);
            pools.Add((1.12 * nodes[i].Y - heights[i], 1));
            for (
                ;
                pools is [.., var above, var below] && above.Sum / above.Count > below.Sum / below.Count;
                pools.RemoveAt(pools.Count - 1)
            )
            {
                pools[^2] = (above.Sum + below.Sum, above.Count + below.Count);
            }
        }

        foreach (var (i, shift) in downwards.Zip(pools.SelectMany(pool => Enumerable.Repeat(pool.Sum / pool.Count, pool.Count))))
        {
            heights[i] += shift;
        }
    }
}
