using System.Text.Json.Serialization;
using HazardMeta.Analysis;
using HazardMeta.Diagnostics;
using static HazardMeta.IO.Json.Values;

namespace HazardMeta.IO.Json;

/// <summary>How the posterior was found, and whether its checks held.</summary>
internal sealed class DiagnosticsJson(Convergence of)
{
    public bool Converged => of.Converged;

    public int Divergences => of.Divergences;

    public int TreeDepthHits => of.TreeDepthHits;

    public double? LargestRHat => Finite(of.LargestRHat);

    public double? SmallestEss => Finite(of.SmallestEss);

    public int DrawsPerChain => of.DrawsPerChain;

    public int WarmUp => of.WarmUp;

    public double? TargetAcceptance => Finite(of.TargetAcceptance);

    public double? GradientsPerDraw => Finite(of.GradientsPerDraw);

    public string Sampler =>
        of.IsExact ? "quadrature"
        : of.HasShortTrajectories ? "split-hmc"
        : "nuts";
}

/// <summary>How far the posteriors of the effect and the heterogeneity move when a prior, or the likelihood, is raised to a power.</summary>
internal sealed record SensitivityJson(double? Effect, double? Heterogeneity, bool Reliable, string Reading)
{
    public static Dictionary<string, SensitivityJson> Of(Fitted fit) =>
        fit.PriorSensitivity.ByName(
            row => row.Name,
            row => new SensitivityJson(Finite(row.Effect), Finite(row.Heterogeneity), row.Reliable, row.Reading)
        );
}

/// <summary>The release that made a result, and the checksum of its data.</summary>
internal sealed record ProvenanceJson(string? InputSha256)
{
    [JsonPropertyOrder(-1)]
    public string Version { get; } = typeof(ProvenanceJson).Assembly.GetName().Version!.ToString(3);
}
