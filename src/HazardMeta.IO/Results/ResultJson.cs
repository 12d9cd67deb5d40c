using HazardMeta.Analysis;
using HazardMeta.Checks;
using HazardMeta.IO.Json;
using HazardMeta.IO.Settings;
using HazardMeta.Networks;
using HazardMeta.Screening;
using HazardMeta.Sensitivity;
using HazardMeta.Simulation;

namespace HazardMeta.IO.Results;

/// <summary>Results as versioned JSON, which follows docs/reference/result.schema.json. Equal runs give equal bytes.</summary>
public static class ResultJson
{
    /// <summary>One fit, with its refits without each trial if there are any.</summary>
    public static string Write(FitResult fit, LeaveOneOut? leaveOneOut = null) => JsonText.Text(new FitDocument(fit, leaveOneOut));

    /// <summary>A MAP prior as <see cref="MapPriorJson"/> reads it, followed by the fit that it came from.</summary>
    public static string Write(MapResult map) => JsonText.Text(SavedPriorJson.Of(map.Prior), new MapDocument(map));

    /// <summary>A sensitivity grid.</summary>
    public static string Write(SensitivityResult grid) => JsonText.Text(new GridDocument(grid));

    /// <summary>The sizes of the next trial, and the fit behind them.</summary>
    public static string Write(NextTrial next) => JsonText.Text(new DesignDocument(next));

    /// <summary>A network meta-analysis.</summary>
    public static string Write(NetworkResult network) => JsonText.Text(JsonText.WithOwnDoses(new(network), network));

    /// <summary>A network's sensitivity grid.</summary>
    public static string Write(NetworkSensitivity grid) => JsonText.Text(new NetworkGridDocument(grid));

    /// <summary>A screen of many outcomes.</summary>
    public static string Write(Screen screen) => JsonText.Text(new ScreenDocument(screen));

    /// <summary>A summary of safety.</summary>
    public static string Write(SafetySummary summary) => JsonText.Text(new SafetyDocument(summary));

    /// <summary>A simulation study.</summary>
    public static string Write(SimulationResult simulation) => JsonText.Text(new SimulationDocument(simulation));

    /// <summary>How a table was read.</summary>
    public static string Write(TrialTable table) => JsonText.Text(new CheckDocument(table, table.AllFaults()));
}
