namespace HazardMeta.Model;

/// <summary>A part of the hierarchy that turns coordinates into the arms' log hazards, and their slopes back into a gradient.</summary>
internal abstract class Layer
{
    /// <summary>The mean and standard deviation of its log hazards across trials.</summary>
    public abstract Population Population { get; }

    /// <summary>Takes over the current sites.</summary>
    public abstract void LoadSites();

    /// <summary>The first of three steps forward, each of which returns its part of the log prior and the Jacobian: sets the standard deviations.</summary>
    public abstract double ReadScales(ReadOnlySpan<double> position);

    /// <summary>Sets the means.</summary>
    public abstract double PlaceMeans(ReadOnlySpan<double> position);

    /// <summary>Sets the arms' log cumulative hazards.</summary>
    public abstract double PlaceArms(ReadOnlySpan<double> position);

    /// <summary>After the steps forward and the likelihood: stores the gradient for this layer's coordinates.</summary>
    public abstract void Reverse(Span<double> gradient);
}
