namespace HazardMeta.Model;

/// <summary>A part of the hierarchy that turns coordinates into the arms' log hazards, and their slopes back into a gradient.</summary>
internal abstract class Layer
{
    /// <summary>The mean and standard deviation of its log hazards across trials.</summary>
    public abstract Population Population { get; }

    /// <summary>Takes over the current sites.</summary>
    public abstract void LoadSites();

    /// <summary>Sets the arms' log cumulative hazards, and returns the log prior with the Jacobian.</summary>
    public abstract double Forward(ReadOnlySpan<double> position);

    /// <summary>After <see cref="Forward"/> and the likelihood: stores the gradient for this layer's coordinates.</summary>
    public abstract void Reverse(Span<double> gradient);
}
