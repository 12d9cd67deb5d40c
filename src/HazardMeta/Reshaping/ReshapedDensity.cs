using HazardMeta.Model;
using HazardMeta.Model.Kernels;
using HazardMeta.Numerics;
using HazardMeta.Priors;
using HazardMeta.Sampling;

namespace HazardMeta.Reshaping;

/// <summary>The whole model as a log density in reshaped coordinates: the layers, then the likelihood, then the layers in reverse.</summary>
internal sealed class ReshapedDensity : ILogDensity
{
    private const int NewtonRounds = 8;

    // A coordinate that is meant to be standard normal has a wrong map if its draws' mean is further out than this.
    private const double Misplaced = 2.5;

    private readonly ModelSpec spec;
    private readonly Likelihood likelihood;
    private readonly MovingSites? moving;
    private readonly Censoring? censoring;
    private readonly Share[] shares;
    private readonly double[] byShare;

    // The treatments whose fatal share is a coordinate.
    private readonly int[] sampled;

    // The shape and the fatal shares act on the likelihood itself, and a curve is not linear, so the sites describe them least well.
    private readonly LogScale[] unsited;

    private readonly Coordinates coordinates;

    // By layer.
    private readonly StratifiedTerm?[] termOf;

    /// <param name="spec">The model.</param>
    /// <param name="opening">What the first chain found in setting up its <see cref="Coordinates"/>; empty for that chain.</param>
    public ReshapedDensity(ModelSpec spec, List<object>? opening = null)
    {
        (this.spec, coordinates) = (spec, new(opening));
        likelihood = new(spec);
        Fatal = [.. spec.Fatal.Select((prior, treatment) => prior is null ? null : likelihood.ShareOf(treatment, prior, coordinates))];
        shares = Array.ConvertAll(Fatal, fatal => fatal?.Value ?? default);
        byShare = new double[shares.Length];
        sampled = [.. Enumerable.Range(0, Fatal.Length).Where(treatment => Fatal[treatment] is { IsSampled: true })];

        Events = new Sites(spec.Arms.Vectors + 1);
        Dropout = new Sites(spec.Arms.Vectors + 1);
        StartSites();
        censoring =
            spec is { Effect: not null, Dropout: not [] } && (spec.FollowsDropout || Censoring.IsNeeded(spec))
                ? new(spec, Events, Dropout)
                : null;
        moving = spec.IsWithin ? null : MovingSites.For(spec, Dropout);

        // A single drop-out prior covers both sides; of two, each covers its own.
        int sidesEach = spec.Dropout.Length == 1 ? spec.Arms.Positions : 1;
        (HazardPrior Prior, Sites Sites, int FirstSide, int Sides)[] hazards =
        [
            (spec.Event, Events, 0, 1),
            .. spec.Dropout.Select((prior, side) => (prior, Dropout, side, sidesEach)),
        ];
        termOf = Array.ConvertAll(
            hazards,
            hazard =>
                hazard.Prior is StratifiedPrior prior
                    ? new StratifiedTerm(prior, hazard.Sites, hazard.FirstSide, hazard.Sides, spec, coordinates)
                    : null
        );
        Stratified = [.. termOf.OfType<StratifiedTerm>()];
        Layers = Array.ConvertAll(hazards, hazard => MakeLayer(hazard.Prior, hazard.FirstSide, hazard.Sides));
        Trials = Layers[0] as TrialLayer;
        (Dimension, SharedCoordinates) = (coordinates.Count, [.. coordinates.Shared]);
        unsited = [.. Fatal.Select(fatal => fatal?.Odds).Prepend(Trials?.Shape?.Scale).OfType<LogScale>(), .. Trials?.CurveScales ?? []];
        Calibrate();
        if (spec.IsWithin)
        {
            Recentre();
        }

        coordinates.Open();
    }

    public int Dimension { get; }

    /// <inheritdoc cref="Coordinates.Shared"/>
    public int[] SharedCoordinates { get; }

    public Sites Events { get; }

    public Sites Dropout { get; }

    /// <summary>The event layer, then those of <see cref="ModelSpec.Dropout"/>.</summary>
    public Layer[] Layers { get; }

    /// <summary>Null in a fit of historical arms.</summary>
    public TrialLayer? Trials { get; }

    public FatalShare?[] Fatal { get; }

    public StratifiedTerm[] Stratified { get; }

    /// <summary>The log density without the likelihood, after <see cref="Evaluate(ReadOnlySpan{double}, Span{double})"/>, or after <see cref="Place"/> and <see cref="EvaluatePrior"/>.</summary>
    public double LogPrior { get; private set; }

    /// <inheritdoc cref="Likelihood.LogConstant"/>
    public double LogConstant => likelihood.LogConstant;

    private double Shape => Trials?.Shape?.Value ?? spec.Shape;

    [MethodImpl(Simd.Hot)]
    public double Evaluate(ReadOnlySpan<double> position, Span<double> gradient) => Evaluate(position, gradient, wantsValue: true);

    /// <summary>The gradient, and a log density that is right only if it is wanted.</summary>
    [MethodImpl(Simd.Hot)]
    public double Evaluate(ReadOnlySpan<double> position, Span<double> gradient, bool wantsValue)
    {
        Place(position);
        if (Stratified.Length > 0 || censoring is not null)
        {
            // These add to the slopes, and the likelihood does not reset those of an arm that reports nothing.
            Array.Clear(Events.Hazards.Slope);
            Array.Clear(Dropout.Hazards.Slope);
        }

        double logDensity = EvaluateLikelihood(wantsValue) + EvaluatePrior(wantsValue);
        Trials?.LikelihoodByShape = likelihood.ByShape;
        for (int i = 0; i < Layers.Length; i++)
        {
            termOf[i]?.Reverse();
            Layers[i].Reverse(gradient);
        }

        double byShape = moving?.Reverse(byShare) ?? 0;
        Trials?.Shape?.Add(byShape, gradient);
        foreach (int treatment in sampled)
        {
            Fatal[treatment]!.Reverse(byShare[treatment], gradient);
        }

        return logDensity;
    }

    /// <summary>Sets every parameter from the coordinates.</summary>
    [MethodImpl(Simd.Hot)]
    public void Place(ReadOnlySpan<double> position)
    {
        foreach (int treatment in sampled)
        {
            Fatal[treatment]!.Forward(position);
            shares[treatment] = Fatal[treatment]!.Value;
        }

        // Each step is a long chain of dependent operations; taking it in all layers at once lets the processor overlap them.
        Layers[0].ReadScales(position);
        moving?.Update(shares, Shape);
        foreach (var layer in Layers.AsSpan(1))
        {
            layer.ReadScales(position);
        }

        var together = Layers.AsSpan(censoring is null ? 0 : 1);
        foreach (var layer in together)
        {
            layer.PlaceMeans(position);
        }

        for (int i = Layers.Length - together.Length; i < Layers.Length; i++)
        {
            Layers[i].PlaceArms(position);
            termOf[i]?.Place();
        }

        if (censoring is not null)
        {
            censoring.Update(Shape);
            Trials!.PlaceMeans(position);
            Trials.PlaceArms(position);
            termOf[0]?.Place();
        }
    }

    /// <summary>After <see cref="Place"/>: adds the stratified terms' slopes, and gives <see cref="LogPrior"/> if that is wanted.</summary>
    [MethodImpl(Simd.Hot)]
    public double EvaluatePrior(bool wantsValue = true)
    {
        double sum = 0;
        foreach (var term in Stratified)
        {
            sum += term.Evaluate(wantsValue);
        }

        if (wantsValue)
        {
            foreach (int treatment in sampled)
            {
                sum += Fatal[treatment]!.LogPrior();
            }

            foreach (var layer in Layers)
            {
                sum += layer.LogPrior();
            }
        }

        return LogPrior = sum;
    }

    /// <summary>Shows the sites the latest evaluation.</summary>
    public void Observe()
    {
        Events.Observe();
        Dropout.Observe();
    }

    /// <summary>Fits the coordinates to what was observed. The same coordinates then name another, equally typical, point.</summary>
    public void Reshape(GradientMoments draws, Span<double> position)
    {
        var misplaced = Array.FindAll(unsited, scale => scale.FollowsDraws || Math.Abs(draws.Mean(scale.Coordinate)) > Misplaced);
        foreach (var scale in misplaced)
        {
            scale.Follow(draws.Mean(scale.Coordinate), Math.Max(0.3, draws.Sd(scale.Coordinate)), position);
        }

        // The within-trial model is centred on its mode from the start, and needs no draws for that unless the mode was missed.
        if (!spec.IsWithin)
        {
            Events.Refit();
            Dropout.Refit();
            Calibrate();
        }
        else if (misplaced.Length > 0)
        {
            Recentre();
        }
    }

    [MethodImpl(Simd.Inline)]
    private double EvaluateLikelihood(bool wantsValue) =>
        likelihood.Evaluate(Events.Hazards, Dropout.Hazards, shares, byShare, Shape, wantsValue);

    private Layer MakeLayer(HazardPrior prior, int firstSide, int sides) =>
        prior switch
        {
            IndependentPrior events => new WithinLayer(spec, events, Events, coordinates),
            { Name: not PriorNames.Event } => new HazardLayer(prior, Dropout, firstSide, sides, spec, coordinates, moving),
            _ when spec.Effect is null => new HazardLayer(prior, Events, firstSide, sides, spec, coordinates),
            _ => new EventLayer(spec, Events, coordinates, censoring),
        };

    private void StartSites()
    {
        bool[] hasEvents = [.. Enumerable.Range(0, spec.Fatal.Length).Select(spec.HasEvents)];
        Dropout.Hazards.Log.Scalars().Fill(spec.Dropout.Length > 0 ? -1.5 : Cells.LowestLog);
        Events.Hazards.Log.Scalars().Fill(-3);
        foreach (var (arm, treatment, slot) in spec.Arms.All)
        {
            Events.Offset.Scalars()[slot] = arm.LogTime(spec.Timing);
            Dropout.Offset.Scalars()[slot] = Math.Log(arm.FollowUp);

            // A side without events has a flat likelihood towards zero hazard, which no normal site describes.
            if ((arm.StandIn.Events ?? arm.FatalEvents) is { } events && hasEvents[treatment])
            {
                Events.Start(
                    slot,
                    events,
                    arm.StandIn,
                    arm is not TimedArm ? 1 : arm.Patients * spec.Timing.Elapsed(arm.FollowUp) / spec.TimeAtRisk(arm)
                );
            }

            if (arm.DropOuts is { } dropOuts && !spec.IsWithin)
            {
                Dropout.Start(slot, dropOuts, arm);
            }
        }

        for (int step = 0; step < 12; step++)
        {
            EvaluateLikelihood(wantsValue: false);
            Events.MoveCentres();
            Dropout.MoveCentres();
        }
    }

    // Newton's method, until a step gains next to nothing.
    private void Recentre()
    {
        var origin = new PhasePoint(Dimension);
        double previous = double.NaN;
        Trials!.Bend(_ => null);
        for (var (round, isLast) = (1, false); !isLast; round++)
        {
            double logDensity = Evaluate(origin.Position.Scalars(), origin.Gradient.Scalars());
            if (!double.IsFinite(logDensity))
            {
                return;
            }

            (isLast, previous) = (round == NewtonRounds || Math.Abs(logDensity - previous) < 0.05, logDensity);
            Array.ForEach(Layers, layer => layer.Recentre(isLast));
            Calibrate();
        }

        Trials.Bend(coordinate => coordinates.Once(() => Transport.Of(DensityAlong(coordinate))));
    }

    // The log density along one axis, with all other coordinates at 0.
    private Func<double, double> DensityAlong(int coordinate)
    {
        var point = new PhasePoint(Dimension);
        return value =>
        {
            point.Position.Scalars()[coordinate] = value;
            return Evaluate(point.Position.Scalars(), point.Gradient.Scalars());
        };
    }

    private void Calibrate()
    {
        double Along(LogScale scale) => scale.Take(coordinates.Once(() => scale.Calibrate(DensityAlong(scale.Coordinate))));

        Array.ForEach(Layers, layer => layer.LoadSites());
        Array.ForEach(Layers, layer => layer.Population?.Calibrate(Along));
        foreach (var scale in unsited.Prepend(Trials?.HeterogeneityScale))
        {
            if (scale is { FollowsDraws: false })
            {
                Along(scale);
            }
        }

        foreach (var layer in Layers.OfType<HazardLayer>())
        {
            layer.FitWalls(() => Place(new PhasePoint(Dimension).Position.Scalars()));
        }
    }
}
