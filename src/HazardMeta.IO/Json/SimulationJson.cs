using HazardMeta.Data;
using HazardMeta.Simulation;
using static HazardMeta.IO.Json.Values;

namespace HazardMeta.IO.Json;

/// <summary>What <c>simulate</c> prints.</summary>
internal sealed class SimulationDocument(SimulationResult of) : Document
{
    public string Study => of.Study.Name;

    public long Seed => of.Study.Seed;

    public CharacteristicsJson[] Results =>
        [.. of.Rows.Select(row => new CharacteristicsJson(row, of.Study.Scenarios[row.Scenario - 1], of.Study.Truth.EventTimes))];

    public ProvenanceJson Provenance { get; } = new(InputSha256: null);
}

/// <summary>How one analysis does in one scenario.</summary>
internal sealed class CharacteristicsJson(OperatingCharacteristics of, Scenario truth, EventTimes times)
{
    public int Scenario => of.Scenario;

    public string Analysis => of.Analysis;

    public double Effect => truth.Effect;

    public double Heterogeneity => truth.Heterogeneity;

    public double Shape => truth.Shape;

    public string EventTimes => (truth.Shape == 1 ? times : new(truth.Shape)).ToString();

    public int Replicates => of.Replicates;

    public double? Coverage => Finite(of.Coverage.Value);

    public double? CoverageMcse => Finite(of.Coverage.Error);

    public double? Rejection => Finite(of.Rejection.Value);

    public double? RejectionMcse => Finite(of.Rejection.Error);

    public double? MeanEstimate => Finite(of.MeanEstimate.Value);

    public double? MeanEstimateMcse => Finite(of.MeanEstimate.Error);

    public double? SdEstimate => Finite(of.SdEstimate.Value);

    public double? SdEstimateMcse => Finite(of.SdEstimate.Error);

    public double? Bias => Finite(of.Bias.Value);

    public double? BiasMcse => Finite(of.Bias.Error);

    public double? IntervalWidth => Finite(of.Width.Value);

    public double? IntervalWidthMcse => Finite(of.Width.Error);

    public PowerJson[] Margins =>
        [.. of.Margins.Select(each => new PowerJson(each.Margin, Finite(each.RuledOut.Value), Finite(each.RuledOut.Error)))];

    public double? MedianEss => Finite(of.MedianEss);

    public int Retried => of.Retried;

    public int NotConverged => of.NotConverged;
}

internal sealed record PowerJson(double Margin, double? RuledOut, double? RuledOutMcse);
