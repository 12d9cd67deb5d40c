namespace HazardMeta.Reshaping;

/// <summary>A column of the draws, and how to read its value off a posterior that has been placed.</summary>
internal sealed record Column(string Name, Func<double> Read);

/// <summary>A part of the hierarchy that turns coordinates into the arms' log hazards, and their slopes back into a gradient.</summary>
internal abstract class Layer
{
    /// <summary>The mean and standard deviation of its log hazards across trials; null if the trials share none.</summary>
    public abstract Population? Population { get; }

    /// <summary>Its parameters, on which convergence is judged.</summary>
    public abstract IEnumerable<Column> Monitored { get; }

    /// <summary>What else the draws keep of it.</summary>
    public virtual IEnumerable<Column> Recorded => [];

    /// <summary>After an evaluation at the origin: one Newton step towards the posterior's mode, for a layer that is centred so.</summary>
    public virtual void Recentre(bool isLast) { }

    /// <summary>Takes over the current sites.</summary>
    public abstract void LoadSites();

    /// <summary>The first of three steps forward: sets the standard deviations.</summary>
    public abstract void ReadScales(ReadOnlySpan<double> position);

    /// <summary>Sets the means.</summary>
    public abstract void PlaceMeans(ReadOnlySpan<double> position);

    /// <summary>Sets the arms' log cumulative hazards.</summary>
    public abstract void PlaceArms(ReadOnlySpan<double> position);

    /// <summary>After the steps forward: its part of the log prior and the Jacobian. Most evaluations need only the gradient, and skip this.</summary>
    public abstract double LogPrior();

    /// <summary>After the steps forward and the likelihood: stores the gradient for this layer's coordinates.</summary>
    public abstract void Reverse(Span<double> gradient);
}

/// <summary>The layer of the event hazards in randomised trials, which holds the treatment effects.</summary>
internal abstract class TrialLayer : Layer
{
    /// <summary>φ_i, the second arm's log hazard ratio to the first's, after <see cref="Layer.PlaceArms"/>.</summary>
    public abstract Lanes[] TrialEffects { get; }

    /// <summary>The Weibull shape, where it is estimated.</summary>
    public abstract PositiveParameter? Shape { get; }

    /// <summary>The coordinate of η; null for a common effect.</summary>
    public abstract LogScale? HeterogeneityScale { get; }

    /// <summary>The coordinates of the Emax curves' h.</summary>
    public virtual IEnumerable<LogScale> CurveScales => [];

    /// <summary>Once it is centred: fits the coordinates that are far from normal, by the map that <paramref name="along"/> gives for one.</summary>
    public virtual void Bend(Func<int, Transport?> along) { }

    /// <summary>The likelihood's derivative by the shape at fixed cumulative hazards; set it before <see cref="Layer.Reverse"/>.</summary>
    public double LikelihoodByShape { get; set; }
}
