using HazardMeta.Analysis;
using HazardMeta.Data;
using HazardMeta.Sensitivity;

namespace HazardMeta.Networks;

/// <summary>Network meta-analysis: the within-trial model, for any number of treatments and doses. Thread-safe.</summary>
public static class NetworkAnalysis
{
    /// <summary>Fits the network, and one more model for each split.</summary>
    /// <param name="data">The trials.</param>
    /// <param name="settings">The choices; null for the defaults. A network takes no borrowing.</param>
    /// <param name="options">The reference and the splits; null for the defaults.</param>
    /// <param name="progress">Receives the share that is done, on any thread. It starts again at each stage or retry.</param>
    /// <param name="cancellation">Stops the fit within one transition.</param>
    /// <returns>The result, converged or not: see <see cref="NetworkResult.Converged"/>.</returns>
    /// <exception cref="InputException">The settings are wrong or do not suit the data, or the network is in separate parts.</exception>
    public static NetworkResult Fit(
        TrialNetwork data,
        AnalysisSettings? settings = null,
        NetworkOptions? options = null,
        IProgress<double>? progress = null,
        CancellationToken cancellation = default
    )
    {
        options ??= new();
        var plan = new AnalysisPlan(data, settings ?? new(), options.Reference);
        var engine = new Engine();
        var splits = NodeSplitting.Run(plan, NodeSplitting.Plan(plan, options.Splits), engine, progress, cancellation);
        var result = NetworkSummary.Fit(plan, splits, Effort.Single(plan.Settings, plan.Columns), engine, progress, cancellation);
        Notice[] noSplits =
            splits is [] && options.Splits.Count > 0
                ?
                [
                    new(
                        NodeSplitting.Impossible,
                        "No comparison has both direct evidence and a path through the other trials, so none can be split, and consistency cannot be checked."
                    ),
                ]
                : [];
        var unused = UnusedSettings.Warnings(result.Settings, [result.Fitted]);
        return result with { Fitted = result.Fitted with { Warnings = [.. noSplits, .. result.Warnings, .. unused] } };
    }

    /// <summary>Says what would stop <see cref="Fit"/> before it samples. Data and settings that suit each other give nothing.</summary>
    internal static IReadOnlyList<Problem> FindProblems(TrialNetwork data, AnalysisSettings settings, NetworkOptions options)
    {
        try
        {
            var plan = new AnalysisPlan(data, settings, options.Reference);
            plan.Build(null);
            NodeSplitting.Plan(plan, options.Splits);
            return [];
        }
        catch (InputException exception)
        {
            return exception.Faults;
        }
    }

    /// <summary>Runs the crossed <paramref name="variations"/> or, without any, changes one thing at a time. Each analysis equals the same network fitted alone.</summary>
    /// <exception cref="InputException">The main analysis, or a combination that was asked for, does not suit the data.</exception>
    public static NetworkSensitivity RunSensitivity(
        TrialNetwork data,
        AnalysisSettings? settings = null,
        string? reference = null,
        IReadOnlyList<Variation>? variations = null,
        IProgress<double>? progress = null,
        CancellationToken cancellation = default
    )
    {
        settings ??= new();
        if (variations?.FirstOrDefault(variation => variation.Name is "map-weight" or Priors.PriorNames.Inconsistency) is { } idle)
        {
            throw new InputException(
                $"{Mention.Variations} {idle.Name} would change nothing, because a network's grid neither borrows nor splits. Vary something else."
            );
        }

        var engine = new Engine();
        var (analyses, warnings) = GridRunner.Run(
            settings with
            {
                Anchor = settings.StatedAnchor ?? Anchor.Within,
            },
            variations,
            each => new(data, each, reference),
            (plan, _, effort) => NetworkSummary.Fit(plan, [], effort, engine, null, cancellation),
            network => network.Fitted,
            progress,
            cancellation
        );
        return new(
            Array.ConvertAll(analyses, each => new NetworkGridAnalysis(each.Point.Group, each.Point.Label, each.Result)
            {
                FrailtySeries = each.Point.FrailtySeries,
            }),
            warnings
        );
    }
}
