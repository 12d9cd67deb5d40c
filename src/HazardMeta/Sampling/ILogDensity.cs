namespace HazardMeta.Sampling;

/// <summary>A differentiable log density on an unconstrained space. An instance belongs to one chain.</summary>
internal interface ILogDensity
{
    int Dimension { get; }

    /// <summary>
    /// The log density up to a constant, and its gradient. Both spans run at least one vector past
    /// <see cref="Dimension"/>; that padding is zero and must stay so.
    /// </summary>
    double Evaluate(ReadOnlySpan<double> position, Span<double> gradient);

    /// <summary>The gradient alone, for a point on the way. What the density holds is then unfit to read.</summary>
    void EvaluateSlope(ReadOnlySpan<double> position, Span<double> gradient) => Evaluate(position, gradient);
}
