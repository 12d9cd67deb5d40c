using HazardMeta.Checks;
using static HazardMeta.IO.Json.Values;

namespace HazardMeta.IO.Json;

/// <summary>What <c>design</c> prints.</summary>
internal sealed class DesignDocument(NextTrial of) : Document
{
    public double Margin => of.Margin;

    public DesignJson[] Designs =>
        [.. of.Sizes.Select(size => new DesignJson(size.Events, Finite(size.Patients), Finite(size.Alone), Finite(size.Pooled)))];

    public AloneOrPooledJson Needed => new(of.NeededAlone, of.NeededPooled);

    public AloneOrPooledJson Ceiling => new(Finite(of.AloneCeiling), Finite(of.PooledCeiling));

    public FitJson Fit => new(of.Fit);

    public NoticeJson[] Warnings => NoticeJson.Of(of.Fit.Warnings);

    public ProvenanceJson Provenance => new(of.Fit.Data.InputSha256);
}

/// <summary>The chance that a trial of this size rules out the margin, alone and pooled with the others.</summary>
internal sealed record DesignJson(int Events, double? Patients, double? Alone, double? Pooled);

internal sealed record AloneOrPooledJson(double? Alone, double? Pooled);
