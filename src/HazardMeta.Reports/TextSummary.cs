using HazardMeta.Analysis;
using HazardMeta.Checks;
using HazardMeta.Data;
using HazardMeta.IO;
using HazardMeta.Networks;
using HazardMeta.Reports.Answers;
using HazardMeta.Reports.Documents;
using HazardMeta.Reports.Sections;
using HazardMeta.Reports.Wording;
using HazardMeta.Screening;
using HazardMeta.Sensitivity;
using HazardMeta.Simulation;

namespace HazardMeta.Reports;

/// <summary>Results as plain text to read in a terminal. Where a source table is given, the text says how it was read.</summary>
public static class TextSummary
{
    /// <summary>One fit: the hazard ratio first, then its warnings, data, model, priors and checks.</summary>
    public static string Write(FitResult fit, TrialTable? source = null, LeaveOneOut? leaveOneOut = null) =>
        new FitAnswer(fit, leaveOneOut).ForTerminal(source);

    /// <summary>A MAP prior and the fit behind it.</summary>
    public static string Write(MapResult map, TrialTable? source) => new MapAnswer(map).ForTerminal(source);

    /// <summary>A sensitivity grid, ending with whether the conclusion changes.</summary>
    public static string Write(SensitivityResult grid, TrialTable? source) => GridAnswer.Of(grid).ForTerminal(source);

    /// <summary>A network: each treatment against the reference, then its warnings, all pairs, ranks, splits, data, model and checks.</summary>
    public static string Write(NetworkResult network, TrialTable? source) => new NetworkAnswer(network).ForTerminal(source);

    /// <summary>A network's sensitivity grid, ending with whether the conclusions change.</summary>
    public static string Write(NetworkSensitivity grid, TrialTable? source) => GridAnswer.Of(grid).ForTerminal(source);

    /// <summary>A screen: the flagged outcomes, the next few, and a count of the rest.</summary>
    public static string Write(Screen screen, TrialTable? source) => new ScreenAnswer(screen).ForTerminal(source);

    /// <summary>The overview and the flagged harms of a summary of safety.</summary>
    public static string Write(SafetySummary summary, TrialTable? source) =>
        new SafetyAnswer(summary, Names.Of(new(), source)).ForTerminal(source);

    /// <summary>The sizes of the next trial, and the evidence behind them.</summary>
    public static string Write(NextTrial next, TrialTable? source) => new DesignAnswer(next).ForTerminal(source);

    /// <summary>A simulation study.</summary>
    public static string Write(SimulationResult simulation) => new SimulationAnswer(simulation, []).ForTerminal(null);

    /// <summary>How a table was read; <paramref name="asNetwork"/>, without what holds only for one comparison.</summary>
    internal static IReadOnlyList<Phrase> Reading(TrialTable table, bool asNetwork = false) =>
        DataSections.Source(table, asNetwork: asNetwork).ConvertAll(fact => Say($"{fact.Item1}: {fact.Item2}"));

    /// <summary>How a table was read, with its totals. Its problems are in <see cref="TrialTable.AllProblems"/>.</summary>
    public static string Write(TrialTable table) => TextRenderer.Render(ReadingSections.Check(table));

    /// <summary>How a table was read as a network, with each treatment's totals.</summary>
    internal static string WriteCheck(TrialNetwork network, TrialTable table) => TextRenderer.Render(ReadingSections.Check(network, table));
}
