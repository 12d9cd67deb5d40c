using HazardMeta.Analysis;
using HazardMeta.Priors;
using OxyPlot;
using OxyPlot.Axes;

namespace HazardMeta.Reports.Figures;

/// <summary>The figures that show whether the chains agree.</summary>
internal static class ChainFigures
{
    private const int MostPanels = 12,
        MostChains = 8,
        TracePoints = 150,
        RankBins = 20;

    public static Figure Trace(PosteriorDraws draws)
    {
        int every = Math.Max(1, draws.PerChain / TracePoints);
        return Arrange(
            draws,
            "trace",
            Invariant($"Trace plots{(every > 1 ? $", one draw in {every}" : "")}. Chains that agree overlap and show no trend."),
            false,
            name =>
            {
                double[] values = draws[name].ToArray();
                DataPoint[][] lines =
                [
                    .. Chains(draws)
                        .Select(chain =>
                            Enumerable
                                .Range(0, draws.PerChain / every)
                                .Select(i => new DataPoint(i * every, values[chain * draws.PerChain + i * every]))
                                .ToArray()
                        ),
                ];
                return (
                    lines,
                    lines.Min(line => line.Min(point => point.Y)),
                    lines.Max(line => line.Max(point => point.Y)),
                    draws.PerChain
                );
            }
        );
    }

    public static Figure Rank(PosteriorDraws draws) =>
        Arrange(
            draws,
            "rank",
            "Rank plots: each chain's share of the draws in every twentieth of the pooled ranks, against an even share. Chains that agree stay near 1.",
            true,
            name =>
            {
                double[] values = draws[name].ToArray();
                int[] order = [.. Enumerable.Range(0, values.Length)];
                Array.Sort(values, order);
                var shares = new double[draws.Chains, RankBins];
                for (int rank = 0; rank < order.Length; rank++)
                {
                    shares[order[rank] / draws.PerChain, (long)rank * RankBins / order.Length] += (double)RankBins / draws.PerChain;
                }

                DataPoint[][] lines =
                [
                    .. Chains(draws)
                        .Select(chain =>
                            Enumerable
                                .Range(0, 2 * RankBins)
                                .Select(i => new DataPoint((i + 1) / 2 * 100.0 / RankBins, shares[chain, i / 2]))
                                .ToArray()
                        ),
                ];
                return (
                    lines,
                    Math.Min(0.5, lines.Min(line => line.Min(point => point.Y))),
                    Math.Max(1.5, lines.Max(line => line.Max(point => point.Y))),
                    100
                );
            }
        );

    private static IEnumerable<int> Chains(PosteriorDraws draws) => Enumerable.Range(0, Math.Min(draws.Chains, MostChains));

    private static Figure Arrange(
        PosteriorDraws draws,
        string name,
        string caption,
        bool dashed,
        Func<string, (DataPoint[][] Lines, double Low, double High, double End)> measure
    )
    {
        LineStyle Dash(int chain) => dashed ? Palette.Series(chain).Dash : LineStyle.Solid;
        var all = draws
            .Names.Where(quantity => !quantity.StartsWith("effect[", StringComparison.Ordinal) && quantity != "log-likelihood")
            .ToList();
        var panels = all.OrderBy(quantity => all.Count > MostPanels && quantity is not (PriorNames.Effect or PriorNames.Heterogeneity))
            .Take(MostPanels)
            .Select(quantity =>
            {
                var (lines, low, high, end) = measure(quantity);
                return (
                    quantity,
                    (Func<PlotModel>)(
                        () =>
                        {
                            var plot = Panels.Plot(Panels.Linear(AxisPosition.Bottom, 0, end), Panels.Linear(AxisPosition.Left, low, high));
                            foreach (var (chain, line) in lines.Index())
                            {
                                plot.Series.Add(Panels.Line(line, Palette.Series(chain).Colour, Dash(chain), dashed ? 1.2 : 0.5));
                            }

                            return plot;
                        }
                    )
                );
            });
        return new Figure(
            name,
            caption + (all.Count > MostPanels ? Invariant($" Of {all.Count} parameters, {MostPanels} are shown.") : ""),
            Panels.Arrange(
                [.. panels],
                3,
                120,
                [.. Chains(draws).Select(chain => new Key(Invariant($"Chain {chain + 1}"), Palette.Series(chain).Colour, Dash(chain)))]
            )
        );
    }
}
