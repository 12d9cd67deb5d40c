using System.Text.Json.Nodes;
using System.Text.Json.Serialization;
using HazardMeta.Data;
using HazardMeta.Networks;
using HazardMeta.Sensitivity;

namespace HazardMeta.IO.Json;

/// <summary>What <c>sensitivity</c> prints for two treatments.</summary>
internal sealed class GridDocument(SensitivityResult of) : Document
{
    private readonly TrialSet data = of.Analyses is [var first, ..] ? first.Fit.Data : new([]);

    public string Conclusion => of.Conclusion;

    public bool ConclusionChanges => of.ConclusionChanges;

    public GridFitJson[] Analyses => [.. of.Analyses.Select(analysis => new GridFitJson(analysis))];

    public ArmJson[] Arms => ArmJson.Of(data);

    public NoticeJson[] Warnings => NoticeJson.Of(of.Skipped);

    public ProvenanceJson Provenance => new(data.InputSha256);
}

internal sealed class GridFitJson(GridAnalysis of) : FitJson(of.Fit)
{
    [JsonPropertyOrder(-2)]
    public string Group => of.Group;

    [JsonPropertyOrder(-2)]
    public string Label => of.Label;
}

/// <summary>What <c>sensitivity</c> prints for a network.</summary>
internal sealed class NetworkGridDocument(NetworkSensitivity of) : Document
{
    public string Conclusion => of.Conclusion;

    public bool ConclusionChanges => of.ConclusionChanges;

    public IReadOnlyDictionary<string, string> Conclusions => of.Conclusions;

    public JsonObject[] Analyses =>
        [.. of.Analyses.Select(each => JsonText.Merge(JsonText.WithOwnDoses(new GridNetworkJson(each), each.Network)))];

    public NoticeJson[] Warnings => NoticeJson.Of(of.Skipped);

    public ProvenanceJson Provenance => new(of.Analyses[0].Network.Data.InputSha256);
}

internal sealed class GridNetworkJson(NetworkGridAnalysis of) : NetworkDocument(of.Network)
{
    public string Group => of.Group;

    public string Label => of.Label;
}
