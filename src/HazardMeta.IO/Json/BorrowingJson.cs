using System.Text.Json.Nodes;
using HazardMeta.Analysis;
using HazardMeta.Borrowing;
using static HazardMeta.IO.Json.Values;

namespace HazardMeta.IO.Json;

/// <summary>What was borrowed from historical controls.</summary>
internal sealed class BorrowingJson(BorrowingSummary of)
{
    public int HistoricalArms => of.Prior.HistoricalArms;

    public double? PatientYears => Finite(of.Prior.PatientYears);

    public Dictionary<string, WeightJson> Weights => of.Weights.ByName(weight => weight.Name, weight => new WeightJson(weight));

    public HistoryJson? History => of.History is { } history ? new(history) : null;
}

/// <summary>The weight of a MAP prior before and after the data, and that of each part of its mixture. Any vague part is the last.</summary>
internal sealed class WeightJson(BorrowedWeight of)
{
    public double? Prior => Finite(of.PriorWeight);

    public double? Posterior => Finite(of.PosteriorWeight);

    public ComponentJson[] Components => [.. of.Components.Select(share => new ComponentJson(Finite(share)))];
}

internal sealed record ComponentJson(double? Posterior);

/// <summary>The fit of the historical arms.</summary>
internal class HistoryJson(MapResult of)
{
    public Dictionary<string, string> Priors => of.Priors.ByName(prior => prior.Key, prior => prior.Value.ToString());

    public Dictionary<string, SummaryJson> Parameters => SummaryJson.Of(of.Parameters);

    public double? MixtureMisfit => Finite(of.Misfit);

    public DiagnosticsJson Diagnostics => new(of.Convergence);
}

/// <summary>What <c>map</c> prints after the members of the saved prior.</summary>
internal sealed class MapDocument(MapResult of) : HistoryJson(of)
{
    public JsonObject Settings => SettingsJson.Of(of.Settings, of.Data.TimeUnit, of.Priors);

    public NewArmJson? Risk => NewArmRisk.Of(of) is { } risk ? new(risk) : null;

    public NoticeJson[] Warnings => NoticeJson.Of([.. of.Warnings, .. of.Data.Warnings]);

    public ProvenanceJson Provenance => new(of.Data.InputSha256);
}

/// <summary>The risk in a new control arm, and how many patients the prior is worth.</summary>
internal sealed class NewArmJson(NewArmRisk of) : EstimateJson(of.Risk)
{
    public string? Horizon => of.Horizon?.ToString();

    public double? Patients => Finite(of.Patients);
}
