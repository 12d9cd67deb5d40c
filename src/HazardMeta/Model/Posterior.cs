using HazardMeta.Likelihood;
using HazardMeta.Numerics;
using HazardMeta.Priors;
using HazardMeta.Sampling;

namespace HazardMeta.Model;

/// <summary>The whole model as a log density in reshaped coordinates: the layers, then the likelihood, then the layers in reverse.</summary>
internal sealed class Posterior : ILogDensity
{
    private static readonly Share Unused = new(0.5, 0.5);

    private readonly ModelSpec spec;
    private readonly ArmLikelihood likelihood;
    private readonly MovingSites?[] moving;

    public Posterior(ModelSpec spec)
    {
        this.spec = spec;
        var coordinates = new Coordinates();
        Fatal = [.. spec.Fatal.Select((prior, side) => prior is null ? null : new FatalShare(prior, spec.Side(side), coordinates))];
        var arms = Enumerable
            .Range(0, spec.Sides)
            .SelectMany(side => spec.Side(side).Select((arm, trial) => new PlacedArm(arm, side == 1, spec.Slot(side, trial))))
            .ToArray();
        likelihood = new ArmLikelihood(arms, spec.Slot(spec.Sides, 0), spec.Dropout.Length > 0, spec.IsWeibull);
        Events = new Sites(spec.Sides * spec.Vectors + 1);
        Dropout = new Sites(spec.Sides * spec.Vectors + 1);
        StartSites(arms);
        moving = [MovingSites.For(spec, 0, Fatal[0], Dropout), MovingSites.For(spec, 1, Fatal[1], Dropout)];

        // A single drop-out prior covers both sides; of two, each covers its own.
        int sidesEach = spec.Dropout.Length == 1 ? spec.Sides : 1;
        Stratified =
        [
            .. spec.Event is StratifiedPrior events ? [new StratifiedTerm(events, Events, 0, 1, spec)] : Array.Empty<StratifiedTerm>(),
            .. spec
                .Dropout.Select(
                    (prior, side) => prior is StratifiedPrior dropout ? new StratifiedTerm(dropout, Dropout, side, sidesEach, spec) : null
                )
                .OfType<StratifiedTerm>(),
        ];
        Trials = spec.Effect is null ? null : new EventLayer(spec, Events, coordinates);
        Layers =
        [
            (Layer?)Trials ?? new HazardLayer(spec.Event, Events, 0, 1, spec, coordinates),
            .. spec.Dropout.Select(
                (prior, side) =>
                    new HazardLayer(
                        prior,
                        Dropout,
                        side,
                        sidesEach,
                        spec,
                        coordinates,
                        sidesEach == 1 ? moving[side] : moving[0] ?? moving[1]
                    )
            ),
        ];
        Dimension = coordinates.Count;
        Calibrate();
    }

    public int Dimension { get; }

    public Sites Events { get; }

    public Sites Dropout { get; }

    /// <summary>The event layer, then those of <see cref="ModelSpec.Dropout"/>.</summary>
    public Layer[] Layers { get; }

    /// <summary>Null in a fit of historical arms.</summary>
    public EventLayer? Trials { get; }

    public FatalShare?[] Fatal { get; }

    public StratifiedTerm[] Stratified { get; }

    [MethodImpl(Simd.Hot)]
    public double Evaluate(ReadOnlySpan<double> position, Span<double> gradient)
    {
        double logDensity = Place(position);
        if (Stratified.Length > 0)
        {
            // The terms add to the slopes, and the likelihood does not reset those of an arm that reports nothing.
            Array.Clear(Events.Hazards.Slope);
            Array.Clear(Dropout.Hazards.Slope);
        }

        logDensity += EvaluateLikelihood() + EvaluateStratified();
        Trials?.LikelihoodByShape = likelihood.ByShape;
        foreach (var layer in Layers)
        {
            layer.Reverse(gradient);
        }

        Fatal[0]?.Reverse(likelihood.ByControlFatal + (moving[0]?.ByShare ?? 0), gradient);
        Fatal[1]?.Reverse(likelihood.ByTreatmentFatal + (moving[1]?.ByShare ?? 0), gradient);
        return logDensity;
    }

    /// <summary>Sets every parameter from the coordinates, and returns the log density without the likelihood and the stratified terms.</summary>
    [MethodImpl(Simd.Hot)]
    public double Place(ReadOnlySpan<double> position)
    {
        double logDensity = (Fatal[0]?.Forward(position) ?? 0) + (Fatal[1]?.Forward(position) ?? 0);

        // Each step is a long chain of dependent operations; taking it in all layers at once lets the processor overlap them.
        foreach (var layer in Layers)
        {
            logDensity += layer.ReadScales(position);
        }

        foreach (var layer in Layers)
        {
            logDensity += layer.PlaceMeans(position);
        }

        foreach (var layer in Layers)
        {
            logDensity += layer.PlaceArms(position);
        }

        return logDensity;
    }

    [MethodImpl(Simd.Inline)]
    public double EvaluateStratified()
    {
        double logFactor = 0;
        foreach (var term in Stratified)
        {
            logFactor += term.Evaluate();
        }

        return logFactor;
    }

    /// <summary>Shows the sites the latest evaluation.</summary>
    public void Observe()
    {
        Events.Observe();
        Dropout.Observe();
    }

    /// <summary>Fits the coordinates to what was observed. The same coordinates then name another, equally typical, point.</summary>
    public void Reshape()
    {
        Events.Refit();
        Dropout.Refit();
        Calibrate();
    }

    [MethodImpl(Simd.Inline)]
    private double EvaluateLikelihood() =>
        likelihood.Evaluate(
            Events.Hazards,
            Dropout.Hazards,
            Fatal[0]?.Value ?? Unused,
            Fatal[1]?.Value ?? Unused,
            Trials?.Shape?.Value ?? spec.Shape
        );

    private void StartSites(PlacedArm[] arms)
    {
        bool[] hasEvents = [TreatmentEffect.HasEvents(spec.Controls), TreatmentEffect.HasEvents(spec.Treatments)];
        Dropout.Hazards.Log.Scalars().Fill(spec.Dropout.Length > 0 ? -1.5 : Cells.LowestLog);
        Events.Hazards.Log.Scalars().Fill(-3);
        foreach (var (arm, treated, slot) in arms)
        {
            Events.Offset.Scalars()[slot] = spec.Shape * Math.Log(arm.FollowUp);
            Dropout.Offset.Scalars()[slot] = Math.Log(arm.FollowUp);

            // A side without events has a flat likelihood towards zero hazard, which no normal site describes.
            if ((arm.Events ?? arm.FatalEvents) is { } events && hasEvents[treated ? 1 : 0])
            {
                Events.Start(slot, events, arm.Patients);
            }

            if (arm.DropOuts is { } dropOuts)
            {
                Dropout.Start(slot, dropOuts, arm.Patients);
            }
        }

        for (int step = 0; step < 12; step++)
        {
            EvaluateLikelihood();
            Events.MoveCentres();
            Dropout.MoveCentres();
        }
    }

    private void Calibrate()
    {
        var origin = new PhasePoint(Dimension);
        double Along(LogScale scale) =>
            scale.Calibrate(coordinate =>
            {
                origin.Position.Scalars()[scale.Coordinate] = coordinate;
                double logDensity = Evaluate(origin.Position.Scalars(), origin.Gradient.Scalars());
                origin.Position.Scalars()[scale.Coordinate] = 0;
                return logDensity;
            });

        Array.ForEach(Layers, layer => layer.LoadSites());
        Array.ForEach(Layers, layer => layer.Population.Calibrate(Along));
        foreach (var scale in new[] { Trials?.Effect.Scale, Trials?.Shape?.Scale, Fatal[0]?.Odds, Fatal[1]?.Odds })
        {
            if (scale is not null)
            {
                Along(scale);
            }
        }
    }
}
